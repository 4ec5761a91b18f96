use super::world::*;
use crate::editor::Tool;
use crate::formats::stored::share;
use crate::formats::task::Export;
use crate::kit::{Key, KitModel};
use crate::workspace::*;

fn write(tab: &mut Tab, text: &'static str) {
    tab.edit(|editor| {
        editor.set_tool(Tool::Text);
        editor.type_text(text).unwrap();
    });
}

fn connected() -> Tab {
    let mut tab = Tab::fresh();
    tab.send(ProjectCommand::New);
    tab.connect(KitModel::Lcd64x32);
    tab
}

fn question(tab: &mut Tab) -> EraseQuestion {
    tab.send(KitCommand::Push);
    tab.let_kit_answer();
    let DialogKind::Erase(question) = &*tab.dialog() else { panic!("no erase question") };
    question.clone()
}

fn assert_kit_has_the_label(tab: &Tab) {
    let label = tab.project().clips[0].frames[0].picture.clone();
    assert!(!label.is_blank());
    assert_eq!(tab.rig.kit().face(Key::One).picture, label);
}

#[test]
fn a_push_waits_for_the_font_of_what_was_typed() {
    let mut tab = connected();
    write(&mut tab, "Стоп");
    tab.send(KitCommand::Push);
    assert!(tab.requests.is_empty());
    (0..2).for_each(|_| tab.let_network_answer(true));
    tab.let_kit_answer();
    tab.answer(Answer::Confirm);
    tab.let_kit_answer();
    assert_kit_has_the_label(&tab);
}

#[test]
fn while_a_font_cannot_be_had_nothing_goes_out_and_the_text_is_kept() {
    let mut tab = connected();
    write(&mut tab, "開始");
    tab.let_network_answer(false);
    assert!(tab.alert().contains("did not load"));
    for event in [Event::from(KitCommand::Push), FileCommand::Export(Export::AddressCsv, "map".to_owned()).into()] {
        tab.send(NoticeCommand::DismissAlert);
        tab.send(event);
        assert!(tab.alert().contains("waiting for its font") && tab.requests.is_empty());
    }
    tab.settle();
    tab.reload();
    tab.let_network_answer(false);
    assert!(tab.for_network.is_empty());
    tab.wait(4000);
    tab.let_network_answer(true);
    tab.settle();
    assert!(tab.alert().is_empty() && !tab.storage.borrow().projects()[0].clips[0].frames[0].picture.is_blank());
}

#[test]
fn only_a_question_about_this_browsers_own_push_is_calm_and_can_be_turned_off() {
    let mut tab = connected();
    write(&mut tab, "ONE");
    assert!(!question(&mut tab).replaces_own_push);
    tab.answer(Answer::Confirm);
    tab.let_kit_answer();
    write(&mut tab, "TWO");
    assert!(question(&mut tab).replaces_own_push);
    tab.answer(Answer::ConfirmAlways);
    tab.let_kit_answer();
    write(&mut tab, "SIX");
    tab.send(KitCommand::Push);
    (0..2).for_each(|_| tab.let_kit_answer());
    assert_kit_has_the_label(&tab);

    tab.close_port(true);
    tab.connect(KitModel::Lcd64x32);
    tab.add_clip("Spare");
    let question = question(&mut tab);
    assert!(!question.replaces_own_push);
    assert_eq!(question.paragraphs[2], "No key will show 1 picture of it, as nothing leads to “Spare”.");
}

#[test]
fn a_link_that_is_opened_again_makes_no_twin_and_never_takes_back_a_change() {
    let link = share::fragment(&blank(KitModel::Lcd36x24, "Shared")).unwrap();
    let mut tab = Tab::fresh();
    let open_twice = |tab: &mut Tab| {
        for _ in 0..2 {
            tab.reload();
            tab.send(ProjectCommand::OpenLink(link.clone()));
            tab.settle();
            assert_eq!(tab.name(), "Shared");
        }
    };
    open_twice(&mut tab);
    assert_eq!(tab.storage.borrow().names(), ["Shared"]);
    tab.edit(|editor| editor.rename_project("Mine"));
    tab.settle();
    open_twice(&mut tab);
    assert_eq!(tab.storage.borrow().names(), ["Mine", "Shared"]);
}

#[test]
fn a_bdf_file_becomes_a_font_of_the_project() {
    let mut tab = Tab::fresh();
    tab.import(file("Blocks.txt", *include_bytes!("../../../tests/fixtures/blocks.bdf")));
    assert_eq!(tab.project().settings.fonts[0].name, "Blocks");
    assert!(tab.status().contains("with 2 characters") && tab.status().contains("Left out: 1 glyph"));
}
