use super::world::{SharedStorage, Tab, blank, file, file_of, has_clip};
use crate::editor::Editor;
use crate::formats::stored::project_file;
use crate::kit::KitModel;
use crate::workspace::*;

fn with_open(name: &str) -> Tab {
    let mut tab = Tab::fresh();
    tab.import(file_of(&blank(KitModel::Lcd64x32, name)));
    tab
}

fn stored_has_clip(tab: &Tab, name: &str) -> bool {
    tab.storage.borrow().projects().iter().any(|project| has_clip(project, name))
}

#[test]
fn a_failed_save_is_tried_again_without_another_edit() {
    let mut tab = with_open("Panel");
    tab.block_storage(true);
    tab.add_clip("Late");
    tab.settle();
    assert_eq!((tab.workspace.save_state(), tab.workspace.would_lose_work()), (SaveState::Failed, true));
    assert!(tab.alert().contains("full or blocked"));
    tab.block_storage(false);
    tab.wait(1000);
    tab.settle();
    assert_eq!((tab.workspace.save_state(), tab.alert()), (SaveState::Saved, String::new()));
    assert!(stored_has_clip(&tab, "Late") && !tab.workspace.would_lose_work());
}

#[test]
fn an_edit_outlives_a_switch_or_a_reload_that_comes_before_its_save() {
    let leavings: [fn(&mut Tab); 2] = [|tab| tab.send(ProjectCommand::New), Tab::reload];
    for leave in leavings {
        let mut tab = with_open("Panel");
        tab.add_clip("Last");
        leave(&mut tab);
        tab.settle();
        assert!(stored_has_clip(&tab, "Last") && tab.storage.borrow().leftovers.is_empty());
    }
}

#[test]
fn a_project_whose_download_may_have_been_cancelled_can_still_be_had() {
    let mut tab = with_open("Only copy");
    tab.block_storage(true);
    tab.add_clip("Precious");
    tab.settle();
    tab.send(ProjectCommand::New);
    assert!(matches!(&*tab.dialog(), DialogKind::Unsaved { name, .. } if name == "Only copy"));
    tab.answer(Answer::SaveToFile);
    assert!(tab.name() == "Untitled" && tab.workspace.would_lose_work());

    tab.show_projects();
    tab.send(LibraryCommand::Download(tab.entry_named("Only copy")));
    assert_eq!(tab.downloads.len(), 2);
    assert!(has_clip(&project_file::from_json(&tab.downloads[1].bytes).unwrap(), "Precious"));
}

#[test]
fn a_discarded_project_is_let_go_of() {
    let mut tab = with_open("Panel");
    tab.block_storage(true);
    tab.add_clip("Unwanted");
    tab.settle();
    tab.send(ProjectCommand::New);
    tab.answer(Answer::Confirm);
    tab.block_storage(false);
    tab.wait(10_000);
    tab.settle();
    assert!(!stored_has_clip(&tab, "Unwanted") && !tab.workspace.would_lose_work());
}

#[test]
fn after_a_fork_undo_takes_back_the_edit_and_keeps_the_new_name() {
    let mut tab = with_open("Panel");
    let mut other = Tab::open(&tab.storage);
    other.add_clip("Theirs");
    other.settle();
    tab.edit(|editor| editor.add_frame().unwrap());
    tab.settle();
    assert_eq!(tab.storage.borrow().names(), ["Panel", "Panel (copy)"]);
    tab.edit(Editor::undo);
    assert_eq!(*tab.project(), blank(KitModel::Lcd64x32, "Panel (copy)"));
    assert!(stored_has_clip(&tab, "Theirs"));
}

#[test]
fn a_stored_project_with_misfit_pictures_opens_and_they_are_named() {
    let storage = SharedStorage::default();
    storage.borrow_mut().put("damaged", include_bytes!("../../../tests/fixtures/v1.misfit.library.bin").to_vec());
    storage.borrow_mut().last_open = Some("damaged".to_owned());
    let tab = Tab::open(&storage);
    assert_eq!((tab.project().model(), tab.alert()), (KitModel::Lcd36x24, String::new()));
    assert!(tab.status().contains("converted"), "{}", tab.status());
}

#[test]
fn an_entry_that_cannot_be_read_can_be_downloaded_and_deleted() {
    let mut tab = Tab::fresh();
    tab.storage.borrow_mut().put("broken", b"not a project".to_vec());
    tab.show_projects();
    let id = tab.entry_named("Unreadable project");
    tab.send(LibraryCommand::Open(id.clone()));
    tab.settle();
    assert!(tab.workspace.library().problem.unwrap().contains("downloaded or deleted"));
    for command in [LibraryCommand::Download(id.clone()), LibraryCommand::Delete(id), LibraryCommand::UndoDelete] {
        tab.send(command);
        tab.settle();
    }
    assert!(tab.rows().is_empty());
    assert_eq!(tab.downloads.iter().map(|download| &download.bytes[..]).collect::<Vec<_>>(), [b"not a project"; 2]);
}

#[test]
fn a_downloaded_library_entry_imports() {
    let mut tab = Tab::fresh();
    tab.import(file("entry.keyflip.bin", project_file::to_compact(&blank(KitModel::Lcd36x24, "Entry"))));
    assert_eq!(tab.name(), "Entry");
}

#[test]
fn undoing_the_deletion_of_the_open_project_brings_back_its_last_edit() {
    let mut tab = with_open("Panel");
    tab.show_projects();
    tab.add_clip("Last");
    tab.send(LibraryCommand::Delete(tab.entry_named("Panel")));
    tab.settle();
    assert!(tab.storage.borrow().entries.is_empty());
    tab.send(LibraryCommand::UndoDelete);
    tab.settle();
    assert!(stored_has_clip(&tab, "Last"));
}

#[test]
fn only_the_last_project_that_was_asked_for_opens() {
    let mut tab = with_open("First");
    tab.import(file_of(&blank(KitModel::Lcd64x32, "Second")));
    tab.show_projects();
    tab.send(LibraryCommand::Open(tab.entry_named("First")));
    tab.send(ProjectCommand::New);
    tab.settle();
    assert_eq!(tab.name(), "Untitled");
}

#[test]
fn a_status_about_the_project_goes_with_the_next_edit() {
    let mut tab = with_open("Panel");
    assert!(tab.status().contains("Opened “Panel”"));
    tab.add_clip("More");
    assert_eq!(tab.status(), "");
}

#[test]
fn the_question_about_an_unstored_project_goes_once_it_is_stored() {
    let mut tab = with_open("Panel");
    tab.block_storage(true);
    tab.add_clip("Late");
    tab.settle();
    tab.send(ProjectCommand::New);
    tab.block_storage(false);
    tab.wait(1000);
    tab.settle();
    assert!(tab.workspace.dialog().is_none() && tab.name() == "Untitled" && stored_has_clip(&tab, "Late"));
}

#[test]
fn copies_get_names_of_their_own_and_rows_that_are_showing_keep_their_order() {
    let mut tab = with_open("Panel");
    tab.show_projects();
    for _ in 0..2 {
        tab.send(LibraryCommand::Duplicate(tab.entry_named("Panel")));
        tab.settle();
    }
    tab.send(LibraryCommand::Rename(tab.entry_named("Panel"), "Renamed".to_owned()));
    tab.settle();
    assert_eq!(
        tab.rows().iter().map(|row| &row.name).collect::<Vec<_>>(),
        ["Panel (copy) 2", "Panel (copy)", "Renamed"]
    );
}
