use super::*;
use crate::kit::Key;
use crate::project::{Clip, ClipId, Frame, LinkSlot, compile};

fn act(editor: &mut Editor, random: &mut fastrand::Rng) {
    let clip = editor.project().clips[random.usize(..editor.project().clips.len())].id;
    let mut point = || (random.i32(-5..70), random.i32(-5..40));
    let points = [point(), point()];
    let tools = [Tool::Pencil, Tool::Ellipse, Tool::Fill, Tool::Select, Tool::Select, Tool::Stamp];
    let transforms = [Transform::Rotate, Transform::Centre, Transform::Clear, Transform::Shift(Point::new(1, 1))];
    match random.u8(..22) {
        0..=3 => editor.drag(tools[random.usize(..6)], &points),
        4 => editor.transform(transforms[random.usize(..4)]),
        5 => editor.add_frame().unwrap(),
        6 => editor.duplicate_frames().unwrap(),
        7 => editor.delete_frames(),
        8 => editor.move_frames(random.usize(..9)),
        9 => editor.move_frames_to_clip(clip),
        10 => editor.reverse_frames(),
        11 => editor.add_clip().unwrap(),
        12 => editor.duplicate_clip().unwrap(),
        13 => editor.delete_clip(editor.focus().clip),
        14 => editor.set_link(editor.focus().clip, LinkSlot::ALL[random.usize(..4)], Some(clip)),
        15 => editor.set_start(Key::Two),
        16 => editor.go_to(clip, random.usize(..4)),
        17 => editor.pick_frame(random.usize(..9), [Picking::Toggle, Picking::Range][random.usize(..2)]),
        18 => drop(editor.cut()),
        19 => editor.paste(),
        20 => editor.set_duration(random.u32(1..999)),
        _ => editor.set_hardware(Hardware::default_for(Model::ALL[random.usize(..2)])),
    }
}

#[test]
fn any_run_of_edits_is_undone_and_redone_exactly() {
    for seed in 0..30 {
        let (mut editor, mut random) = (editor(), fastrand::Rng::with_seed(seed));
        let mut states = vec![editor.project().clone()];
        for _ in 0..120 {
            act(&mut editor, &mut random);
            states.push(editor.project().clone());
            crate::project::check(editor.project(), &compile(editor.project()));
        }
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
