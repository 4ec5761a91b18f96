use super::*;
use crate::editor::text::{Alignment, FONTS, fit, render};

#[test]
fn text_is_previewed_then_applied_with_its_alignment() {
    let mut editor = editor();
    editor.set_tool(Tool::Text);
    (editor.text.text, editor.text.font, editor.text.alignment) = ("LT\nL".to_owned(), Some(0), Alignment::Right);
    let preview = editor.canvas().unwrap();
    editor.assert_picture("");
    editor.apply_text().unwrap();
    assert_eq!(editor.picture(), preview);
    assert_eq!(preview.dark_area().and_then(|area| area.bottom_right()), Some(Point::new(35, 16)));
    let expected = "#...###
                    #....#.
                    #....#.
                    #....#.
                    ###..#.
                    .......
                    ....#..
                    ....#..
                    ....#..
                    ....#..
                    ....###";
    assert_eq!(preview.trimmed(), Bitmap::from_art(expected));
}

#[test]
fn text_replaces_the_picture_unless_told_not_to() {
    for replaces in [true, false] {
        let mut editor = editor_with("#");
        (editor.text.text, editor.text.replaces) = ("I".to_owned(), replaces);
        editor.apply_text().unwrap();
        assert_eq!(editor.picture().is_dark(Point::zero()), !replaces);
    }
}

#[test]
fn leaving_the_text_tool_keeps_what_was_typed() {
    let mut editor = editor();
    editor.set_tool(Tool::Text);
    editor.text.text = "I".to_owned();
    let preview = editor.canvas();
    editor.set_tool(Tool::Pencil);
    assert_eq!(Some(editor.picture()), preview);
}

#[test]
fn fitting_takes_the_largest_font_and_wraps_between_words() {
    let fitted = |text| fit(text, Model::Lcd36x24.size(), Alignment::Center);
    assert_eq!(fitted("ON"), Ok(render("ON", FONTS[10].1, Alignment::Center)));
    assert_eq!(fitted("Coolant pressure"), Ok(render("Coolant\npressure", FONTS[0].1, Alignment::Center)));
    assert_eq!(fitted("Temperatures"), Ok(render("Temper\natures", FONTS[5].1, Alignment::Center)));
    assert!(matches!(fitted(&"word ".repeat(20)), Err(EditError::DoesNotFit(_))));
}

#[test]
fn latin_1_is_drawn_and_other_glyphs_are_named() {
    let mut editor = editor();
    editor.text.text = "25°C Größe ñ".to_owned();
    assert_eq!(editor.text_problem(), None);
    editor.text.text = "5 € Ω €".to_owned();
    assert_eq!(editor.apply_text(), Err(EditError::MissingGlyphs("“€” (U+20AC), “Ω” (U+03A9)".to_owned())));
}

#[test]
fn thirty_lines_give_thirty_frames_and_a_bad_one_gives_none() {
    let mut editor = editor();
    let list: String = (1..=30).map(|number| format!("Zone {number}\r\n\r\n")).collect();
    assert!(editor.generate(&Generator::Labels(format!("{list}→")), 1000).is_err());
    assert!(!editor.can_undo());
    editor.generate(&Generator::Labels(list), 1000).unwrap();
    let pictures: std::collections::HashSet<_> =
        editor.clip().frames.iter().map(|frame| frame.picture.clone()).collect();
    assert_eq!((editor.clip().frames.len(), pictures.len()), (30, 30));
}
