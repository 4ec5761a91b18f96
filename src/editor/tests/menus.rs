use super::*;
use crate::kit::{Colour, Key, PerKey};
use crate::lettering::Icon;
use crate::project::{Graph, Kind, Role, check, compile};

fn form_of(editor: &Editor, lines: &str) -> MenuForm {
    let mut form = MenuForm::new(editor.project(), editor.clip().display);
    form.set_labels(&labels_of_lines(lines).unwrap());
    form
}

#[test]
fn a_first_menu_takes_the_place_of_the_blank_clip_on_key_1_and_is_one_node() {
    let mut editor = editor();
    editor.apply_menu(&form_of(&editor, "Start\r\n\r\n Stop \r\nPump|1")).unwrap();
    assert_eq!(
        (editor.clip_names(), editor.labels()),
        (vec!["Menu", "Clip 2"], ["Start", "Stop", "Pump\n1"].map(String::from).into())
    );
    assert_eq!(
        (editor.project().keys_of(editor.clip().id), Graph::of(editor.project()).nodes.len()),
        (vec![Key::One], 2)
    );
    assert_eq!(check(editor.project(), &compile(editor.project())), []);
}

#[test]
fn a_range_counts_either_way_by_its_step_with_its_words() {
    let range = NumberRange { step: 4, before: "T ".to_owned(), unit: "°C".to_owned(), ..NumberRange::of(5, -4) };
    assert_eq!(range.labels().unwrap(), ["T 5 °C", "T 1 °C", "T -3 °C"]);
    let found = NumberRange::of_lines("Bay 2 T 5 °C\nBay 2 T 1 °C\nBay 2 T -3 °C");
    assert_eq!(found, Some(NumberRange { to: -3, before: "Bay 2 T".to_owned(), ..range }));
    assert_eq!(["1", "1\n2\n4", "A 1\nB 2", "01\n02"].map(NumberRange::of_lines), [None, None, None, None]);
    assert_eq!(NumberRange::of(i32::MIN, i32::MAX).labels(), Err(EditError::TooManyFrames));
}

#[test]
fn a_row_keeps_its_colour_through_moving_renaming_and_retyping_the_list() {
    let mut form = form_of(&editor(), "A\nB\nC");
    form.set_colour(Some(1), Colour::RED);
    let mut red_after = |lines| {
        form.set_labels(&labels_of_lines(lines).unwrap());
        form.to_clip().frames.iter().position(|row| row.backlight.on == Colour::RED)
    };
    assert_eq!(
        ["C\nnew\nA\nB", "C\nnew\nA\nBee", "C", "C\nBee"].map(&mut red_after),
        [Some(3), Some(3), None, Some(1)]
    );
}

#[test]
fn all_rows_have_one_layout_whether_it_is_changed_in_the_list_or_on_the_canvas() {
    let mut editor = editor();
    let mut form = form_of(&editor, "I\nIllumination");
    form.set_icon(None, Some(Icon::named("fan")));
    editor.apply_menu(&form).unwrap();
    let areas = |editor: &Editor, kind| {
        editor.clip().frames.iter().map(|row| row.first(kind).unwrap().area(editor.size())).collect::<Vec<_>>()
    };
    let first_height = |editor: &Editor| editor.clip().frames[0].first(Kind::Label).unwrap().pixels.trimmed().height();
    assert_eq!(first_height(&editor), 5);
    editor.set_tool(Tool::Icon);
    editor.move_item_to(Point::zero());
    assert!(areas(&editor, Kind::Icon).iter().all(|area| area.top_left == Point::zero()));
    let mut form = MenuForm::of(editor.clip());
    assert_eq!(form.lines(), "I\nIllumination");
    form.set_labels(&["I".to_owned()]);
    editor.apply_menu(&form).unwrap();
    assert_eq!(areas(&editor, Kind::Icon)[0].top_left, Point::zero());
    assert_eq!(first_height(&editor), 8);
}

#[test]
fn rows_can_each_be_given_a_clip_that_leads_back_and_deleting_one_clears_its_row() {
    let mut editor = editor();
    let mut form = form_of(&editor, "Tea\nMilk");
    (form.menu.presses[Key::Two], form.gives_rows_clips) = (Role::Choose, true);
    editor.apply_menu(&form).unwrap();
    assert_eq!(editor.clip_names(), ["Menu", "Tea", "Milk", "Clip 2"]);
    assert_eq!(check(editor.project(), &compile(editor.project())), []);
    let [menu, tea, ..] = &editor.project().clone().clips[..] else { panic!() };
    assert_eq!((&tea.frames[0].picture, tea.on_press[Key::One]), (&menu.frames[0].picture.inverted(), Some(menu.id)));
    editor.delete_clips(&[tea.id]);
    assert_eq!(editor.project().clips[0].frames[0].leads_to, PerKey::default());
}

#[test]
fn a_menu_is_turned_into_clips_whose_labels_stay_editable() {
    let mut editor = editor();
    editor.apply_menu(&form_of(&editor, "T 16")).unwrap();
    editor.duplicate_frames().unwrap();
    editor.turn_menu_into_clips().unwrap();
    assert_eq!(
        (editor.clip_names(), editor.labels()),
        (vec!["Menu: T 16", "Menu: T 17", "Clip 2"], vec!["T 16".to_owned()])
    );
    assert_eq!(editor.clip().on_press, PerKey([Some(editor.project().clips[1].id), None]));
}

#[test]
fn a_new_row_gets_only_what_all_rows_have() {
    let mut editor = editor();
    let mut form = form_of(&editor, "One\nTwo\nSix");
    form.set_icon(None, Some(Icon::named("fan")));
    editor.apply_menu(&form).unwrap();
    let plain = editor.clip().frames[0].picture.clone();
    editor.go_to(editor.clip().id, 2);
    editor.set_tool(Tool::Text);
    editor.flatten_item().unwrap();
    let mut form = MenuForm::of(editor.clip());
    form.set_labels(&labels_of_lines(&(form.lines() + "\nOne")).unwrap());
    editor.apply_menu(&form).unwrap();
    assert_eq!(editor.clip().frames[3].picture, plain);

    form.set_icon(Some(3), Some(Icon::named("cog")));
    form.set_labels(&labels_of_lines(&(form.lines() + "\nTen")).unwrap());
    assert_eq!(form.look(Some(4)).icon, None);
}

#[test]
fn a_row_that_is_pasted_against_another_and_then_split_from_it_changes_neither() {
    let mut form = form_of(&editor(), "New\nPlay\nSetup");
    form.set_colour(Some(0), Colour::GREEN);
    form.set_icon(Some(2), Some(Icon::named("cog")));
    for lines in ["New\nPlay", "SetupNew\nPlay", "Setup\nNew\nPlay"] {
        form.set_labels(&labels_of_lines(lines).unwrap());
    }
    let looks = [0, 1, 2].map(|row| (form.look(Some(row)).icon.is_some(), form.look(Some(row)).colour));
    assert_eq!(looks, [(true, Colour::WHITE), (false, Colour::GREEN), (false, Colour::WHITE)]);
}

#[test]
fn a_submenu_is_worked_like_its_menu_and_a_row_that_leads_nowhere_is_named() {
    let mut editor = editor();
    let mut form = form_of(&editor, "Tea\nMilk");
    form.menu.presses[Key::Two] = Role::Choose;
    form.set_leads_to(0, Key::One, Some(editor.project().settings.start[Key::Two]));
    editor.apply_menu(&form).unwrap();
    assert_eq!(MenuForm::new(editor.project(), editor.clip().display).menu.presses, PerKey([Role::Next, Role::Choose]));
    let findings = check(editor.project(), &compile(editor.project()));
    assert!(findings[0].message.starts_with("Choosing “Menu: Milk” leads nowhere"), "{findings:?}");
    editor.add_clip().unwrap();
    let works =
        |name| editor.project().clips.iter().any(|clip| clip.name == name && editor.project().works_a_menu(clip.id));
    assert_eq!(["Menu", "Clip 2", &editor.clip().name].map(works), [true, true, false]);
}
