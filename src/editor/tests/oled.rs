//! Drawing in colour, and moving between kinds of display.

use super::*;
use crate::kit::{Colour, Key, LinkSlot, PerKey, Phases};
use crate::project::{ClipId, Invalid, Menu, Role, compile};

impl Editor {
    /// As the key shows it.
    fn colour_at(&self, x: i32, y: i32) -> Colour {
        self.picture().ink(Point::new(x, y)).colour().unwrap_or(self.frame().unwrap().backlight.on)
    }

    fn colours_of_ink(&self) -> Vec<Colour> {
        let picture = self.picture();
        let mut colours: Vec<Colour> = picture.inked_points().filter_map(|point| picture.ink(point).colour()).collect();
        colours.sort_unstable();
        colours.dedup();
        colours
    }

    fn switch_to(&mut self, model: KitModel) {
        self.set_hardware(Hardware::default_for(model));
        assert_eq!((self.take_refusal(), self.project().model()), (None, model));
    }
}

#[test]
fn the_tools_paint_in_the_chosen_colour_and_a_fill_stops_at_any_other() {
    let mut editor = editor_for(KitModel::OledFf);
    editor.set_backlight(Phases::steady(Colour::BLUE));
    editor.set_colour(Colour::RED);
    editor.drag(Tool::Line, &[(10, 0), (10, 63)]);
    editor.set_colour(Colour::GREEN);
    editor.drag(Tool::Fill, &[(0, 0)]);
    editor.set_colour(Colour::YELLOW);
    editor.drag(Tool::Fill, &[(10, 5)]);
    editor.drag(Tool::Eraser, &[(0, 0)]);
    assert_eq!(
        [0, 9, 10, 11].map(|x| editor.colour_at(x, 0)),
        [Colour::BLUE, Colour::GREEN, Colour::YELLOW, Colour::BLUE]
    );
}

#[test]
fn the_eyedropper_takes_paint_or_the_background_and_hands_back_to_the_last_tool() {
    let mut editor = editor_for(KitModel::OledDs);
    editor.set_backlight(Phases::steady(Colour::BLUE));
    editor.set_colour(Colour::RED);
    editor.drag(Tool::Line, &[(0, 0), (5, 0)]);
    for (point, expected) in [((9, 9), Colour::BLUE), ((2, 0), Colour::RED)] {
        editor.drag(Tool::Eyedropper, &[point]);
        assert_eq!((editor.colour(), editor.tool()), (expected, Tool::Line));
    }
    let mut on_an_lcd = editor_for(KitModel::Lcd64x32);
    on_an_lcd.set_tool(Tool::Eyedropper);
    assert_eq!(on_an_lcd.tool(), Tool::Pencil);
}

#[test]
fn a_label_takes_a_colour_that_shows_and_a_run_of_colours_is_one_undo_step() {
    let mut editor = editor_for(KitModel::OledFf);
    editor.set_colour(Colour::OFF);
    editor.write("GO");
    assert_eq!(editor.colours_of_ink(), [Colour::WHITE]);
    [Colour::RED, Colour::ORANGE, Colour::AMBER].into_iter().for_each(|colour| editor.set_colour(colour));
    assert_eq!(editor.colours_of_ink(), [Colour::AMBER]);
    editor.undo();
    assert_eq!(editor.colours_of_ink(), [Colour::WHITE]);
}

#[test]
fn a_selection_keeps_its_colours_when_it_is_moved() {
    let mut editor = editor_for(KitModel::OledFf);
    for (x, colour) in [(0, Colour::RED), (1, Colour::GREEN)] {
        editor.set_colour(colour);
        editor.drag(Tool::Pencil, &[(x, 0)]);
    }
    editor.drag(Tool::Select, &[(0, 0), (1, 1)]);
    editor.nudge(Point::new(4, 0));
    editor.escape();
    assert_eq!([0, 4, 5].map(|x| editor.colour_at(x, 0)), [Colour::OFF, Colour::RED, Colour::GREEN]);
}

#[test]
fn the_palette_takes_a_colour_once_and_has_a_limit() {
    let mut editor = editor_for(KitModel::OledFf);
    [Colour::RED, Colour::BLUE, Colour::RED].into_iter().for_each(|colour| editor.toggle_in_palette(colour).unwrap());
    assert_eq!(*editor.project().settings.palette, [Colour::BLUE]);
    assert_eq!((0..48).filter(|word| editor.toggle_in_palette(Colour(*word)).is_err()).count(), 1);
}

#[test]
fn an_lcd_project_gets_its_backlight_as_the_background_and_comes_back() {
    let mut editor = editor_for(KitModel::Lcd64x32);
    editor.set_backlight(Phases::steady(Colour::GREEN));
    editor.drag(Tool::Pencil, &[(0, 0)]);
    let drawn = editor.frame().unwrap().clone();
    editor.switch_to(KitModel::OledFf);
    assert_eq!([editor.colour_at(16, 16), editor.colour_at(0, 0)], [Colour::OFF, Colour::GREEN]);
    editor.switch_to(KitModel::Lcd64x32);
    assert_eq!(editor.frame(), Some(&drawn));

    editor.write("ON");
    editor.switch_to(KitModel::OledDs);
    assert_eq!((editor.labels(), editor.colours_of_ink()), (vec!["ON".to_owned()], vec![Colour::OFF]));
}

#[test]
fn a_link_to_the_other_display_is_stopped_and_can_be_made_with_a_converted_copy() {
    let mut editor = editor_for(KitModel::OledFs);
    editor.write("BIG");
    let (before, big) = (editor.project().clone(), editor.focus().clip);
    editor.set_link(big, LinkSlot::OF_KEYS[1], Some(big));
    assert!(matches!(editor.take_refusal(), Some(Invalid::WrongDisplay { key: Key::Two, .. })));
    assert_eq!(*editor.project(), before);

    let misfit = editor.take_misfit().unwrap();
    assert_eq!((misfit.from, misfit.to, misfit.needs_copy), (Display::Oled96x64, Display::Oled64x48, true));
    editor.convert_to_fit(misfit).unwrap();
    let copy = editor.project().clip(editor.clip().on_press[Key::Two].unwrap()).unwrap();
    assert_eq!((copy.display, copy.frames[0].items()[0].name()), (Display::Oled64x48, "BIG"));
    editor.undo();
    assert_eq!(*editor.project(), before);
}

#[test]
fn a_clip_that_both_keys_showed_gets_a_copy_on_a_mixed_kit() {
    let mut editor = editor_for(KitModel::Lcd64x32);
    editor.set_start(Key::Two);
    editor.switch_to(KitModel::OledDs);
    let displays = editor.project().settings.start.map(|id| editor.project().clip(id).unwrap().display);
    assert_eq!(displays, PerKey([Display::Oled52x36, Display::Oled64x48]));
}

#[test]
fn a_menu_on_the_rocker_steps_with_top_and_bottom_and_chooses_in_the_middle() {
    let mut editor = editor_for(KitModel::Lcd64x32);
    let mut form = MenuForm::new(editor.project(), editor.clip().display);
    form.set_labels(&["One".to_owned(), "Two".to_owned()]);
    form.menu.presses = PerKey([Role::Next, Role::Choose]);
    editor.apply_menu(&form).unwrap();
    editor.set_link(ClipId(2), LinkSlot::OF_KEYS[1], Some(ClipId(2)));
    assert!(editor.project().links_foreign_to(KitModel::Rocker) >= 2);
    editor.switch_to(KitModel::Rocker);
    let Menu { presses, rocks, .. } = editor.clip().menu.unwrap();
    assert_eq!((rocks.0, presses[Key::One]), ([Role::Previous, Role::Next], Role::Choose));
}

#[test]
fn every_example_goes_to_every_kit_with_its_labels_and_can_be_pushed_there() {
    let labels = |project: &Project| {
        let items = project.clips.iter().flat_map(|clip| clip.items());
        items.map(|(_, item)| item.name().to_owned()).collect::<std::collections::BTreeSet<_>>()
    };
    for (example, model) in examples::EXAMPLES.iter().flat_map(|example| KitModel::ALL.map(|model| (example, model))) {
        let (mut editor, project) = (editor(), std::sync::Arc::new(example.build(&Fonts::all()).unwrap()));
        editor.open(project.clone());
        editor.switch_to(model);
        assert_eq!(labels(editor.project()), labels(&project));
        assert_eq!(compile(editor.project()).err(), None, "{} on {model}", project.settings.name);
    }
}
