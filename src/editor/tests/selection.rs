use super::*;

#[test]
fn moving_over_other_pixels_and_off_the_edge_destroys_nothing() {
    let mut editor = editor_with("##.#.. #..#..");
    editor.drag(Tool::Select, &[(0, 0), (1, 1)]);
    editor.drag(Tool::Select, &[(0, 0), (2, 0)]);
    editor.assert_picture("..## ..#.");
    editor.nudge(Point::new(0, -1));
    editor.nudge(Point::new(3, 1));
    editor.assert_picture(
        "...#.##
         ...#.#.",
    );
}

#[test]
fn cut_and_paste_work_across_clips() {
    let mut editor = editor_with(".##.# .#..#");
    editor.drag(Tool::Select, &[(1, 0), (2, 1)]);
    editor.cut();
    editor.assert_picture("....# ....#");
    editor.go_to(editor.project().clips[1].id, 0);
    editor.paste();
    editor.nudge(Point::new(1, 0));
    editor.assert_picture("..## ..#.");
}

#[test]
fn transforms_act_on_the_selection_alone() {
    let cases = [
        (Transform::Invert, "....# .##.# ###.#"),
        (Transform::FlipLeftRight, "###.# ..#.# ....#"),
        (Transform::FlipTopBottom, "....# #...# ###.#"),
        (Transform::Rotate, ".##.# ..#.# ..#.#"),
        (Transform::Shift(Point::new(-1, -1)), "..#.# ....# ###.#"),
        (Transform::Clear, "....# ....# ....#"),
    ];
    for (transform, expected) in cases {
        let mut editor = editor_with("###.# #...# ....#");
        editor.drag(Tool::Select, &[(0, 0), (2, 2)]);
        editor.transform(transform).unwrap();
        editor.assert_picture(expected);
    }
}

#[test]
fn transforms_act_on_every_picked_frame_in_one_step() {
    let mut editor = editor_with("## ##");
    editor.duplicate_frames().unwrap();
    editor.add_frame().unwrap();
    editor.pick_all_frames();
    editor.transform(Transform::Centre).unwrap();
    let areas = |editor: &Editor| {
        editor
            .clip()
            .frames
            .iter()
            .map(|frame| frame.picture.inked_area().map(|area| area.top_left))
            .collect::<Vec<_>>()
    };
    assert_eq!(areas(&editor), [Some(Point::new(17, 11)), Some(Point::new(17, 11)), None]);
    editor.undo();
    assert_eq!(areas(&editor), [Some(Point::zero()), Some(Point::zero()), None]);
}

#[test]
fn a_whole_frame_shifts_with_wrap() {
    let mut editor = editor_with("#");
    editor.transform(Transform::Shift(Point::new(-1, -1))).unwrap();
    assert_eq!(editor.picture().inked_points().collect::<Vec<_>>(), [Point::new(35, 23)]);
}

#[test]
fn four_turns_of_a_whole_frame_lose_nothing() {
    let mut editor = editor_with("##");
    (0..4).for_each(|_| editor.transform(Transform::Rotate).unwrap());
    editor.assert_picture("##");
}
