use super::world::{Tab, blank, file, file_of, has_clip};
use crate::formats::stored::listing;
use crate::kit::{KitModel, Record};
use crate::project::compile;
use crate::project::testing::project_of;
use crate::protocol::{Erasure, JobError, ReadScope, Request};
use crate::workspace::*;

/// The kit holds the open project, “Test”.
fn pushed() -> Tab {
    let mut tab = asked_to_erase();
    tab.answer(Answer::Confirm);
    tab.let_kit_answer();
    tab
}

fn asked_to_erase() -> Tab {
    let mut tab = Tab::fresh();
    tab.import(file_of(&project_of(&[&[100, 100]])));
    tab.connect(KitModel::Lcd64x32);
    tab.send(KitCommand::SetVerifying(false));
    tab.send(KitCommand::Push);
    tab.let_kit_answer();
    tab
}

fn assert_test_project_is_being_written(tab: &Tab) {
    let wanted = compile(&project_of(&[&[100, 100]])).unwrap().target();
    assert!(matches!(tab.for_kit.front(), Some(Request::Push(target, Erasure::Confirmed, _)) if *target == wanted));
}

#[test]
fn the_kit_gets_the_project_that_the_erase_question_named() {
    let mut tab = asked_to_erase();
    tab.import(file_of(&blank(KitModel::Lcd64x32, "Dropped")));
    assert!(matches!(&*tab.dialog(), DialogKind::Erase(question) if question.paragraphs[1].contains("“Test”")));
    tab.answer(Answer::Confirm);
    assert_test_project_is_being_written(&tab);
}

#[test]
fn a_repair_writes_what_was_being_written() {
    let mut tab = pushed();
    tab.send(ProjectCommand::New);
    tab.send(KitCommand::Verify);
    tab.let_kit_fail(JobError::Mismatch(Record::Setup));
    tab.send(NoticeCommand::Accept(Offer::Repair));
    tab.answer(Answer::Confirm);
    assert_test_project_is_being_written(&tab);
}

#[test]
fn an_erase_question_does_not_carry_over_to_the_next_kit() {
    let mut tab = asked_to_erase();
    let question = tab.workspace.dialog().unwrap().id;
    tab.close_port(true);
    tab.connect(KitModel::Lcd64x32);
    tab.send(Reply(question, Answer::Confirm));
    assert!(tab.workspace.dialog().is_none() && tab.for_kit.is_empty());
}

#[test]
fn an_offer_starts_one_job_however_often_it_is_clicked() {
    let mut tab = pushed();
    for wanted in [Request::Verify, Request::Read(ReadScope::AllBlocks)] {
        let offer = tab.offer().unwrap();
        for _ in 0..3 {
            tab.send(NoticeCommand::Accept(offer.clone()));
        }
        assert_eq!(format!("{:?}", tab.for_kit), format!("[{wanted:?}]"));
        tab.let_kit_fail(JobError::Cancelled);
        tab.send(KitCommand::Read(ReadScope::Linked));
        tab.let_kit_answer();
    }
}

#[test]
fn a_read_opens_only_if_the_user_has_left_the_project_alone() {
    let mut tab = pushed();
    tab.send(KitCommand::Read(ReadScope::Linked));
    tab.add_clip("Meanwhile");
    tab.let_kit_answer();
    tab.settle();
    assert!(has_clip(&tab.project(), "Meanwhile") && tab.workspace.editor().can_undo());
    assert_eq!(tab.storage.borrow().names(), ["Read from kit", "Test"]);

    tab.send(KitCommand::Read(ReadScope::Linked));
    tab.let_kit_answer();
    assert_eq!(tab.name(), "Read from kit");
}

#[test]
fn a_read_does_not_take_the_project_from_under_a_question() {
    let mut tab = pushed();
    tab.add_clip("Second");
    tab.send(KitCommand::Read(ReadScope::Linked));
    tab.send(ProjectCommand::DeleteClips(vec![tab.project().clips[0].id]));
    tab.let_kit_answer();
    tab.answer(Answer::Confirm);
    assert_eq!(tab.project().clips.iter().map(|clip| &clip.name[..]).collect::<Vec<_>>(), ["Second"]);
}

#[test]
fn with_storage_blocked_a_project_read_from_a_kit_is_not_replaced_unasked() {
    let mut tab = pushed();
    tab.block_storage(true);
    tab.send(KitCommand::Read(ReadScope::Linked));
    tab.let_kit_answer();
    tab.settle();
    tab.send(ProjectCommand::New);
    assert!(matches!(&*tab.dialog(), DialogKind::Unsaved { name, .. } if name == "Read from kit"));
}

#[test]
fn a_backup_can_be_downloaded_again_after_anything_else() {
    let mut tab = Tab::fresh();
    tab.connect(KitModel::Lcd36x24);
    let flash = compile(&blank(KitModel::Lcd36x24, "Old")).unwrap().flash;
    tab.import(file("old.txt", listing::backup_text(&flash)));
    tab.answer(Answer::BackUpFirst);
    tab.let_kit_answer();
    assert!(matches!(&*tab.dialog(), DialogKind::Backup { name, .. } if name == "old.txt"));
    tab.close_port(true);
    tab.send(ProjectCommand::New);
    tab.send(FileCommand::DownloadBackupAgain(0));
    assert!(tab.downloads.len() == 2 && tab.downloads[0] == tab.downloads[1]);
}

#[test]
fn that_the_kit_holds_the_project_is_said_only_until_the_next_edit() {
    let mut tab = pushed();
    assert!(tab.offer().is_some() && !tab.status().is_empty());
    tab.add_clip("More");
    assert_eq!((tab.status(), tab.offer()), (String::new(), None));
}
