use super::world::{Tab, blank, file, file_of};
use crate::kit::{Display, Key, KitModel};
use crate::protocol::{Request, Script};
use crate::workspace::*;

fn attached(model: KitModel) -> Tab {
    let mut tab = Tab::fresh();
    tab.import(file_of(&blank(model, "Panel")));
    tab.connect(model);
    tab
}

fn type_in(tab: &mut Tab, bytes: &[u8]) {
    tab.send(KitCommand::Run(Script::from_lines([bytes], KitModel::OledFf)));
}

#[test]
fn connect_names_the_variant_and_the_project_can_be_taken_there() {
    for model in KitModel::OLEDS {
        let mut tab = Tab::fresh();
        tab.connect(model);
        assert!(tab.status().ends_with(&format!("an {model}.")), "{}", tab.status());
        tab.send(KitCommand::SwitchProjectToKit);
        tab.settle();
        assert_eq!(tab.project().model(), model);
    }
}

#[test]
fn a_typed_kit_code_is_sent_only_after_its_own_confirmation() {
    let mut tab = attached(KitModel::OledFf);
    type_in(&mut tab, b"\x26\x4403");
    assert!(matches!(*tab.dialog(), DialogKind::KitCode(_)));
    tab.answer(Answer::Dismiss);
    assert!(tab.requests.is_empty());

    type_in(&mut tab, b"\x26\x4403");
    tab.answer(Answer::Confirm);
    tab.let_kit_answer();
    assert_eq!(tab.workspace.attached_model(), KitModel::Rocker);
}

#[test]
fn agreeing_to_an_erase_or_to_a_kit_code_is_not_agreeing_to_the_other() {
    let mut tab = attached(KitModel::OledFf);
    type_in(&mut tab, b"\x21\x55\xAA\x52\x52\x26\x4403");
    assert!(matches!(*tab.dialog(), DialogKind::KitCode(_)));
    tab.answer(Answer::Confirm);
    assert!(matches!(*tab.dialog(), DialogKind::Erase(_)) && tab.requests.is_empty());
}

#[test]
fn the_question_does_not_carry_over_to_the_next_kit() {
    let mut tab = attached(KitModel::OledFf);
    type_in(&mut tab, b"\x26\x4403");
    let question = tab.workspace.dialog().unwrap().id;
    tab.close_port(true);
    tab.connect(KitModel::OledFs);
    tab.send(Reply(question, Answer::Confirm));
    assert!(tab.requests.is_empty());
}

#[test]
fn a_kit_code_in_a_sheet_is_asked_about_after_the_sheet() {
    let mut tab = attached(KitModel::OledFf);
    tab.import(file("a.csv", "RAW DATA\nCHARACTER\n&D,01\n*V,1,1,0,0,0,0,0,0,0,0"));
    tab.answer(Answer::Confirm);
    assert!(matches!(*tab.dialog(), DialogKind::KitCode(_)) && tab.requests.is_empty());
    tab.answer(Answer::Confirm);
    assert!(matches!(&tab.requests[..], [Request::Run(script)] if script.may_set_kit_code()));
}

#[test]
fn a_clip_for_the_wrong_display_brings_an_offer_to_convert_and_no_alert() {
    let mut tab = attached(KitModel::OledDs);
    let before = tab.project();
    tab.edit(|editor| editor.set_start(Key::Two));
    assert!(matches!(*tab.dialog(), DialogKind::Misfit(_)) && tab.project() == before && tab.alert().is_empty());
    tab.answer(Answer::Confirm);
    let project = tab.project();
    assert_eq!(project.clip(project.settings.start[Key::Two]).unwrap().display, Display::Oled64x48);
    assert_eq!(tab.status(), "A copy of “Clip 1” was redrawn at 64x48 for key 2. Undo takes that back.");
}
