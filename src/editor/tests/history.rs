use super::*;
use crate::formats::stored::project_file;
use crate::kit::{Colour, Key, Phases};
use crate::lettering::Icon;
use crate::project::{Clip, ClipId, Frame, LinkSlot, Role, compile};

fn act(editor: &mut Editor, random: &mut fastrand::Rng) {
    let clip = editor.project().clips[random.usize(..editor.project().clips.len())].id;
    let mut point = || (random.i32(-5..70), random.i32(-5..40));
    let points = [point(), point()];
    let tools = [Tool::Pencil, Tool::Ellipse, Tool::Fill, Tool::Select, Tool::Select, Tool::Text];
    let transforms =
        [Transform::Invert, Transform::Rotate, Transform::Centre, Transform::Clear, Transform::Shift(Point::new(1, 1))];
    match random.u8(..38) {
        0..=3 => editor.drag(tools[random.usize(..6)], &points),
        4 => _ = editor.transform(transforms[random.usize(..5)]),
        5 => editor.add_frame().unwrap(),
        6 => editor.duplicate_frames().unwrap(),
        7 => editor.delete_frames(),
        8 => editor.move_frames(random.usize(..9)),
        9 => editor.move_frames_to_clip(clip),
        10 => editor.reverse_frames(),
        11 => editor.add_clip().unwrap(),
        12 => editor.duplicate_clips().unwrap(),
        13 => editor.delete_clips(&editor.focus().clips.clone()),
        14 => {
            editor.set_link(editor.focus().clip, editor.project().model().facts().links[random.usize(..4)], Some(clip))
        }
        15 => editor.set_start(Key::Two),
        16 => editor.go_to(clip, random.usize(..4)),
        17 => editor.pick_frame(random.usize(..9), [Picking::Toggle, Picking::Range][random.usize(..2)]),
        18 => editor.cut(),
        19 => editor.paste(),
        20 => editor.set_duration(random.u32(1..999)),
        21 | 22 => {
            editor.set_tool(Tool::Text);
            let _ = editor.type_text(["", "GO", "16 °C", "Стоп\n開始", "A far longer label"][random.usize(..5)]);
        }
        23 => _ = editor.set_icon(Icon::named("fan")),
        24 => editor.share_item(random.bool()),
        25 => editor.options.paints_all_frames = random.u8(..3) == 0,
        26 => editor.pick_clip(clip, [Picking::Toggle, Picking::Range][random.usize(..2)]),
        27 => editor.move_clips(random.usize(..5)),
        28 => editor.set_item_height(Some(random.u32(1..40))),
        29 => _ = editor.flatten_item(),
        30 => {
            let mut form = MenuForm::new(editor.project(), editor.clip().display);
            form.set_labels(&["One".to_owned(), "Two".to_owned()]);
            let last = *editor.project().model().facts().inputs.last().unwrap();
            (*form.menu.role_mut(last), form.gives_rows_clips) = (Role::Choose, random.bool());
            editor.apply_menu(&form).unwrap();
        }
        31 => editor.set_row_link(Key::One, Some(clip)),
        32 => _ = editor.turn_menu_into_clips(),
        33 => editor.set_colour(Colour(random.u16(..))),
        34 if editor.clip().display.is_in_colour() => editor.set_backlight(Phases::steady(Colour(random.u16(..)))),
        35 if editor.project().model().is_mixed() => editor.redraw_clip_for_other_key().unwrap(),
        _ => editor.set_hardware(Hardware::default_for(KitModel::ALL[random.usize(..6)])),
    }
    // Colours that follow each other would be one step.
    editor.run = None;
    if let Some(misfit) = editor.take_misfit().filter(|_| random.bool()) {
        editor.convert_to_fit(misfit).unwrap();
    }
}

#[test]
fn any_run_of_edits_is_stored_undone_and_redone_exactly() {
    for seed in 0..30 {
        let (mut editor, mut random) = (editor(), fastrand::Rng::with_seed(seed));
        let mut states = vec![editor.project().clone()];
        for _ in 0..120 {
            act(&mut editor, &mut random);
            states.push(editor.project().clone());
            crate::project::check(editor.project(), &compile(editor.project()));
            let stored = project_file::load_compact(&project_file::to_compact(editor.project())).unwrap();
            assert_eq!((&stored.project, stored.repair), (&**editor.project(), None), "seed {seed}");
        }
        assert_eq!(
            project_file::from_json(project_file::to_json(editor.project()).as_bytes()).as_ref(),
            Ok(&**editor.project())
        );
        states.dedup();
        for state in states.iter().rev().skip(1) {
            editor.undo();
            assert_eq!(editor.project(), state, "seed {seed}");
        }
        for state in &states[1..] {
            editor.redo();
            assert_eq!(editor.project(), state, "seed {seed}");
        }
    }
}

#[test]
fn six_hundred_steps_in_a_full_project_keep_one_frame_each() {
    let mut editor = editor();
    let frames = (1..=2045).map(|milliseconds| Frame { milliseconds, ..Frame::new(corner("")) });
    editor.add_clips(vec![Clip::new(ClipId(0), "Long", frames.collect())]).unwrap();
    let before = editor.project().clone();
    for step in 0..300 {
        editor.pick_frame(step, Picking::Only);
        editor.drag(Tool::Pencil, &[(0, 0)]);
        editor.move_frames(2045);
    }
    assert_eq!(editor.history.frames_kept(), 600);
    (0..600).for_each(|_| editor.undo());
    assert_eq!(*editor.project(), before);
}
