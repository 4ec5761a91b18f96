use super::*;
use crate::kit::{Colour, Key, PerKey, Phases};
use crate::project::{AtEnd, LinkSlot};

/// Frames told apart by their durations, 1 to `count`.
fn numbered(count: u32) -> Editor {
    let mut editor = editor();
    editor.set_duration(1);
    for milliseconds in 2..=count {
        editor.add_frame().unwrap();
        editor.set_duration(milliseconds);
    }
    editor
}

fn order(editor: &Editor) -> Vec<u32> {
    editor.clip().frames.iter().map(|frame| frame.milliseconds).collect()
}

#[test]
fn picked_frames_are_moved_copied_and_deleted_together() {
    let mut editor = numbered(5);
    editor.pick_frame(0, Picking::Only);
    editor.pick_frame(2, Picking::Toggle);
    editor.move_frames(4);
    assert_eq!(order(&editor), [2, 4, 1, 3, 5]);
    editor.move_frames_later();
    editor.move_frames_later();
    editor.duplicate_frames().unwrap();
    assert_eq!(order(&editor), [2, 4, 5, 1, 3, 1, 3]);
    editor.pick_frame(1, Picking::Only);
    editor.pick_frame(4, Picking::Range);
    editor.delete_frames();
    editor.move_frames_earlier();
    assert_eq!(order(&editor), [1, 2, 3]);
    editor.move_frames_to_clip(editor.project().clips[1].id);
    assert_eq!((order(&editor), editor.project().clips[0].frames.len()), (vec![250, 1], 2));
}

#[test]
fn reverse_and_ping_pong_take_the_whole_clip_unless_several_frames_are_picked() {
    let mut editor = numbered(4);
    editor.reverse_frames();
    editor.ping_pong_frames().unwrap();
    assert_eq!(order(&editor), [4, 3, 2, 1, 2, 3]);
    editor.reverse_frames();
    assert_eq!(order(&editor), [4, 3, 2, 1, 3, 2]);
}

#[test]
fn durations_are_read_in_any_usual_unit() {
    for (typed, milliseconds) in
        [("250", 250), (" 40ms", 40), ("1.5 s", 1500), ("1,5 S", 1500), ("12 fps", 83), ("65025", 65_025)]
    {
        assert_eq!(parse_duration(typed), Ok(milliseconds));
    }
    for typed in ["", "0", "-4", "0 fps", "65026", "soon", "1,500", "NaN"] {
        assert!(parse_duration(typed).is_err(), "{typed}");
    }
}

#[test]
fn durations_are_read_as_other_countries_write_them() {
    let read = include_str!("../../../tests/fixtures/cases/durations.txt").lines().map(parse_duration);
    let ambiguous = Err(EditError::AmbiguousDuration("1.000".to_owned()));
    assert_eq!(read.collect::<Vec<_>>(), [ambiguous, Ok(125), Ok(1000), Ok(2000), Ok(250), Ok(250)]);
    assert_eq!(["1\u{202F}500 ms", "1.500 s", "29,970 fps"].map(parse_duration), [Ok(1500), Ok(1500), Ok(33)]);
    assert!(["1 5", "1,000.5", "+5", "5 m"].iter().all(|typed| parse_duration(typed).is_err()));
}

#[test]
fn deleting_a_clip_clears_what_led_to_it() {
    let mut editor = editor();
    let [first, second] = editor.project().settings.start.0;
    editor.set_link(first, LinkSlot::OF_KEYS[1], Some(second));
    editor.set_at_end(AtEnd::Hold);
    assert_eq!(editor.clip().on_press[Key::Two], Some(second));
    editor.go_to(second, 0);
    editor.delete_clips(&[editor.focus().clip]);
    assert_eq!(editor.project().settings.start, PerKey::both(first));
    assert_eq!((editor.clip().on_press[Key::Two], editor.clip().at_end), (None, AtEnd::Hold));
    editor.delete_clips(&[editor.focus().clip]);
    assert_eq!(editor.project().settings.start, PerKey::both(editor.clip().id));
}

#[test]
fn names_are_tidy_and_distinct() {
    let mut editor = editor();
    editor.rename_clip("  Main\nmenu ");
    editor.duplicate_clips().unwrap();
    editor.duplicate_clips().unwrap();
    editor.rename_clip("   ");
    let names: Vec<&str> = editor.project().clips.iter().map(|clip| clip.name.as_str()).collect();
    assert_eq!(names, ["Main menu", "Main menu 2", "Main menu 3", "Clip 2"]);
}

#[test]
fn switching_kit_keeps_pixels_that_fit_and_can_be_undone() {
    let mut editor = editor_with("#.# .#.");
    editor.transform(Transform::Invert).unwrap();
    let original = editor.project().clone();
    editor.set_hardware(Hardware::default_for(KitModel::Lcd64x32));
    assert_eq!(
        editor.picture().inverted().inked_points().collect::<Vec<_>>(),
        [(14, 4), (16, 4), (15, 5)].map(Point::from)
    );
    editor.set_hardware(Hardware::default_for(KitModel::Lcd36x24));
    assert_eq!(*editor.project(), original);
    editor.undo();
    editor.undo();
    assert_eq!(*editor.project(), original);
}

#[test]
fn switching_to_the_small_kit_scales_what_does_not_fit_and_takes_its_colours() {
    let mut editor = Editor::new(Project::blank(Hardware::default_for(KitModel::Lcd64x32)));
    editor.options.is_filled = true;
    editor.drag(Tool::Rectangle, &[(0, 0), (15, 3)]);
    editor.set_backlight(Phases::steady(Colour::ORANGE));
    editor.set_hardware(Hardware::default_for(KitModel::Lcd36x24));
    editor.assert_picture(&"######### ".repeat(3));
    assert_eq!(editor.frame().unwrap().backlight.on, Colour::RED);
}
