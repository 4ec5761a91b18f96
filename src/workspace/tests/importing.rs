use super::world::{Tab, blank, file, file_of, has_clip, picture_file};
use crate::editor::{Editor, Tool};
use crate::formats::pictures::Conversion;
use crate::kit::KitModel;
use crate::project::testing::project_of;
use crate::project::{ClipId, Hardware};
use crate::workspace::*;

fn suited_conversions(tab: &Tab) -> Vec<Conversion> {
    let DialogKind::Pictures(pictures) = &*tab.dialog() else { panic!("the pictures are asked about") };
    pictures.suited_conversions(tab.project().model(), tab.workspace.editor().clip().display)
}

#[test]
fn pictures_that_wait_behind_projects_are_converted_for_the_project_that_is_opened() {
    let mut tab = Tab::fresh();
    for (model, name) in [(KitModel::Lcd36x24, "Small"), (KitModel::Lcd64x32, "Large")] {
        tab.import(file_of(&blank(model, name)));
    }
    tab.show_projects();
    tab.import(picture_file(100, 80));
    tab.send(LibraryCommand::Open(tab.entry_named("Small")));
    tab.settle();
    tab.answer(Answer::Convert(suited_conversions(&tab), Destination::NewClip));
    tab.settle();
    tab.reload();
    assert!(tab.name() == "Small" && has_clip(&tab.project(), "stripes") && !tab.status().contains("converted"));
}

#[test]
fn pictures_that_fit_are_asked_about_if_another_project_was_opened_meanwhile() {
    let mut tab = Tab::fresh();
    tab.send(FileCommand::Import(vec![picture_file(64, 32)]));
    tab.send(ProjectCommand::New);
    tab.settle();
    assert!(matches!(*tab.dialog(), DialogKind::Pictures(_)) && !has_clip(&tab.project(), "stripes"));
}

#[test]
fn a_project_file_that_arrives_during_an_edit_is_stored_and_offered() {
    let mut tab = Tab::fresh();
    tab.send(FileCommand::Import(vec![file_of(&blank(KitModel::Lcd36x24, "Slow"))]));
    tab.add_clip("Meanwhile");
    tab.settle();
    assert!(has_clip(&tab.project(), "Meanwhile"));
    tab.send(NoticeCommand::Accept(tab.offer().unwrap()));
    tab.settle();
    assert_eq!(tab.name(), "Slow");
}

#[test]
fn a_question_about_a_clip_goes_with_its_project() {
    let mut tab = Tab::fresh();
    tab.send(ProjectCommand::DeleteClips(vec![tab.project().settings.start.0[0]]));
    let question = tab.workspace.dialog().unwrap().id;
    tab.import(file_of(&project_of(&[&[100], &[100], &[100]])));
    assert_eq!(tab.workspace.dialog(), None);
    tab.send(Reply(question, Answer::Confirm));
    assert!((0..3).all(|id| tab.project().clip(ClipId(id)).is_some()));
}

#[test]
fn a_cancelled_import_ends_its_worker_and_its_late_answer_is_dropped() {
    let mut tab = Tab::fresh();
    let before = tab.project();
    tab.send(FileCommand::Import(vec![picture_file(64, 32), picture_file(64, 32)]));
    tab.let_worker_answer();
    assert_eq!(tab.workspace.work_progress().unwrap().fraction, Some(0.5));
    tab.send(FileCommand::Cancel);
    tab.settle();
    assert_eq!((tab.project(), tab.workspace.work_progress(), tab.ended_jobs.len()), (before, None, 1));
}

#[test]
fn a_file_that_crashes_the_worker_is_named_and_the_rest_come_in() {
    let mut tab = Tab::fresh();
    tab.send(FileCommand::Import(vec![file("bad.png", ""), picture_file(64, 32)]));
    let (job, bad, _) = tab.for_worker.pop_front().unwrap();
    tab.send(WorkerNews::FileRead(job, vec![(bad.name, Err("It stopped.".to_owned()))]));
    tab.settle();
    assert!(has_clip(&tab.project(), "stripes") && tab.alert().contains("bad.png: It stopped."), "{}", tab.alert());
}

#[test]
fn a_long_change_of_kit_shows_progress_and_is_all_or_nothing() {
    let mut tab = Tab::fresh();
    tab.import(file_of(&project_of(&[&[100; 200]])));
    let before = tab.project();
    let start = |tab: &mut Tab| {
        tab.send(Panel::KitSettings);
        tab.answer(Answer::KitSettings(Hardware::default_for(KitModel::Lcd36x24), None));
        assert!(tab.workspace.work_progress().is_some_and(|progress| progress.fraction < Some(0.5)));
    };
    start(&mut tab);
    tab.send(FileCommand::Cancel);
    tab.settle();
    assert_eq!(tab.project(), before);

    start(&mut tab);
    tab.add_clip("Meanwhile");
    let edited = tab.project();
    tab.settle();
    assert!(tab.project().model() == KitModel::Lcd36x24 && has_clip(&tab.project(), "Meanwhile"));
    tab.edit(Editor::undo);
    assert_eq!(tab.project(), edited);
}

#[test]
fn a_project_that_is_dropped_on_a_form_leaves_the_form_open() {
    let mut tab = Tab::fresh();
    tab.send(Panel::Generate);
    tab.import(file_of(&blank(KitModel::Lcd36x24, "Dropped")));
    assert!(tab.dialog().is_form() && matches!(tab.offer(), Some(Offer::Open(_))));
}

#[test]
fn a_file_that_is_only_named_as_a_picture_is_called_damaged() {
    let mut tab = Tab::fresh();
    tab.import(file("bad.png", "no"));
    assert!(tab.alert().contains("bad.png: It is named as a picture"), "{}", tab.alert());
}

#[test]
fn the_first_import_of_an_empty_project_is_what_key_1_shows_and_a_later_one_is_not() {
    let mut tab = Tab::fresh();
    tab.send(ProjectCommand::New);
    tab.settle();
    let names = |tab: &Tab| tab.project().clips.iter().map(|clip| clip.name.clone()).collect::<Vec<_>>();
    for expected in [&["stripes", "Clip 2"][..], &["stripes", "Clip 2", "stripes 2"]] {
        tab.import(picture_file(64, 32));
        assert_eq!(names(&tab), expected);
        assert_eq!(tab.project().clip_name(tab.project().settings.start.0[0]), "stripes");
    }
}

#[test]
fn a_picture_goes_under_the_labels_of_the_current_frame_from_the_dialog_or_by_the_offer() {
    for side in [64, 128] {
        let mut tab = Tab::fresh();
        tab.send(ProjectCommand::New);
        tab.settle();
        tab.edit(|editor| editor.set_tool(Tool::Text));
        tab.edit(|editor| editor.type_text("i").unwrap());
        let before = tab.project();
        tab.import(picture_file(side, side / 2));
        match tab.offer() {
            Some(offer) => tab.send(NoticeCommand::Accept(offer)),
            None => tab.answer(Answer::Convert(suited_conversions(&tab), Destination::CurrentFrame)),
        }
        tab.settle();
        let (project, artwork) = (tab.project(), tab.project().clips[0].frames[0].artwork());
        assert_eq!((project.clips.len(), artwork.items[0].name(), artwork.paint.is_blank()), (2, "i", false));
        tab.edit(Editor::undo);
        assert_eq!(tab.project(), before);
    }
}

#[test]
fn arrays_of_several_files_are_asked_about_together_and_other_sizes_go_on_to_the_preview() {
    let mut tab = Tab::fresh();
    let icon = |name| file(name, "/* 8x8 */ char dot[] = { 0, 24, 60, 126, 126, 60, 24, 0 };");
    tab.send(FileCommand::Import(vec![icon("icons/b.h"), icon("icons/a.h")]));
    tab.settle();
    let DialogKind::Arrays { arrays, .. } = &*tab.dialog() else { panic!("the arrays are asked about") };
    assert_eq!(arrays.arrays.iter().map(|array| array.name.as_str()).collect::<Vec<_>>(), ["dot (a)", "dot (b)"]);
    tab.answer(Answer::Readings(arrays.guesses()));
    tab.answer(Answer::Convert(suited_conversions(&tab), Destination::NewClip));
    tab.settle();
    assert!(tab.status().starts_with("Imported 2 frames as the clip “icons”"), "{}", tab.status());
}
