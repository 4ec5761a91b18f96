use super::*;
use crate::editor::text::label;
use crate::kit::Key;
use crate::project::{Frame, check, compile};

fn pictures(generator: &Generator) -> Vec<Bitmap> {
    let mut editor = editor();
    editor.generate(generator, 100).unwrap();
    editor.clip().frames.iter().map(|frame| frame.picture.clone()).collect()
}

#[test]
fn scrolling_text_moves_by_its_step_and_loops_without_a_seam() {
    let frames = pictures(&Generator::Scroll { text: "Hello, panel".to_owned(), font: 3, step: 3 });
    let window = |x| Rectangle::new(Point::new(x, 0), Size::new(33, 24));
    assert!(frames[0].dark_area().is_some());
    for (frame, next) in frames.iter().zip(frames.iter().cycle().skip(1)) {
        assert_eq!(frame.cropped(window(3)), next.cropped(window(0)));
    }
}

#[test]
fn a_wipe_uncovers_and_a_slide_pushes() {
    let (from, to) = (Frame::new(corner("#")), Frame::new(corner(".#")));
    let run = |transition| {
        pictures(&Generator::Between {
            from: from.clone(),
            to: to.clone(),
            transition,
            direction: Direction::Right,
            steps: 12,
        })
    };
    assert_eq!(run(Transition::Wipe)[0], corner(".#"));
    assert_eq!(run(Transition::Slide)[0], corner("...#"));
    assert_eq!(run(Transition::Slide)[11], to.picture);
}

#[test]
fn blink_counter_and_progress() {
    assert_eq!(pictures(&Generator::Blink(Frame::new(corner("#")))), [corner("#"), corner("")]);
    assert_eq!(
        pictures(&Generator::Counter { from: 1, to: -1 }),
        ["1", "0", "-1"].map(|text| label(text, Model::Lcd36x24.size()).unwrap())
    );
    assert_eq!(
        editor().generate(&Generator::Counter { from: i32::MIN, to: i32::MAX }, 100),
        Err(EditError::TooManyFrames)
    );
    let filled = |picture: &Bitmap| (3..33).filter(|x| picture.is_dark(Point::new(*x, 18))).count();
    assert_eq!(pictures(&Generator::Progress { steps: 3 }).iter().map(filled).collect::<Vec<_>>(), [0, 10, 20, 30]);
}

#[test]
fn a_toggle_is_two_clips_that_lead_to_each_other() {
    let mut editor = editor();
    editor.generate(&Generator::Toggle { off: "Off".to_owned(), on: "On".to_owned(), key: Key::Two }, 100).unwrap();
    let [off, on] = &editor.project().clips[2..] else { panic!() };
    assert_eq!((off.on_press[Key::Two], on.on_press[Key::Two]), (Some(on.id), Some(off.id)));
}

#[test]
fn the_examples_cover_both_kits_and_pass_every_check() {
    let projects = examples::EXAMPLES.map(|example| (example.build)().unwrap());
    assert!(Model::ALL.iter().all(|model| projects.iter().any(|project| project.model() == *model)));
    for project in projects {
        assert_eq!(check(&project, &compile(&project)), [], "{}", project.settings.name);
    }
}
