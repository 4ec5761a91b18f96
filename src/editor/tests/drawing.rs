use super::*;

#[test]
fn a_fast_stroke_has_no_gaps_and_is_one_undo_step() {
    let mut editor = editor();
    editor.drag(Tool::Pencil, &[(0, 0), (4, 0), (1, 3)]);
    editor.assert_picture(
        "#####
         ...#.
         ..#..
         .#...",
    );
    editor.undo();
    editor.assert_picture("");
    assert!(!editor.can_undo());
}

#[test]
fn the_eraser_and_the_right_button_erase_at_the_chosen_size() {
    let mut editor = editor_with("###### ###### ######");
    editor.gesture(Tool::Pencil, Ink::Clear, Constraint::Free, &[(0, 0)]);
    editor.options.size = 2;
    editor.drag(Tool::Eraser, &[(2, 1), (3, 1)]);
    editor.assert_picture(
        ".#####
         ##...#
         ##...#",
    );
}

#[test]
fn shift_straightens_a_drag_and_joins_a_click_to_the_last_stroke() {
    let mut editor = editor();
    editor.gesture(Tool::Pencil, Ink::Solid, Constraint::Straight, &[(0, 0), (1, 5), (3, 0)]);
    editor.gesture(Tool::Pencil, Ink::Solid, Constraint::Straight, &[(3, 2)]);
    editor.assert_picture(
        "####
         ...#
         ...#",
    );
}

#[test]
fn escape_rolls_a_gesture_back() {
    let mut editor = editor();
    editor.press(Point::zero(), Ink::Solid, Constraint::Free);
    assert_eq!(editor.canvas(), Some(corner("#")));
    editor.escape();
    editor.release();
    assert_eq!((editor.canvas(), editor.can_undo()), (Some(corner("")), false));
}

#[test]
fn undo_in_mid_stroke_leaves_the_stroke_before() {
    let mut editor = editor_with("#");
    editor.press(Point::new(2, 2), Ink::Solid, Constraint::Free);
    editor.undo();
    editor.release();
    editor.assert_picture("#");
}

#[test]
fn shapes_are_drawn_in_outline_or_filled() {
    let mut editor = editor();
    editor.drag(Tool::Rectangle, &[(3, 2), (9, 9), (0, 0)]);
    editor.drag(Tool::Ellipse, &[(5, 0), (9, 4)]);
    editor.gesture(Tool::Line, Ink::Solid, Constraint::Straight, &[(0, 4), (3, 5)]);
    editor.options.is_filled = true;
    editor.gesture(Tool::Rectangle, Ink::Solid, Constraint::Straight, &[(11, 0), (12, 2)]);
    editor.drag(Tool::Ellipse, &[(15, 0), (19, 4)]);
    editor.assert_picture(
        "####..###..###..###.
         #..#.##.##.###.#####
         ####.#...#.###.#####
         .....##.##.....#####
         ####..###.......###.",
    );
}

#[test]
fn a_patterned_fill_stays_inside_a_diagonal_outline() {
    let mut editor = editor_with(".####. #....# #....# .####.");
    editor.options.pattern = Pattern::Half;
    editor.drag(Tool::Fill, &[(2, 2)]);
    editor.assert_picture(
        ".####.
         ##.#.#
         #.#.##
         .####.",
    );
}

#[test]
fn mirrors_draw_in_all_four_corners() {
    let mut editor = editor();
    (editor.options.mirrors_left_right, editor.options.mirrors_top_bottom) = (true, true);
    editor.drag(Tool::Pencil, &[(1, 2)]);
    assert_eq!(
        editor.picture().inked_points().collect::<Vec<_>>(),
        [(1, 2), (34, 2), (1, 21), (34, 21)].map(Point::from)
    );
}

#[test]
fn the_keyboard_pen_draws_and_stops_at_the_edge() {
    let mut editor = editor();
    editor.move_to(Point::new(1, 0), Constraint::Free);
    editor.press(editor.cursor().unwrap(), Ink::Solid, Constraint::Free);
    for step in [(-1, 0), (-1, 0), (0, 1)] {
        editor.move_cursor(step.into(), Constraint::Free);
    }
    editor.release();
    editor.assert_picture("## #.");
}
