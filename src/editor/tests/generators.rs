use super::*;
use crate::kit::Key;
use crate::project::{Clip, Frame, check, compile};

fn pictures(generator: &Generator) -> Vec<Bitmap> {
    let mut editor = editor();
    editor.generate(generator, 100).unwrap();
    editor.clip().frames.iter().map(|frame| frame.picture.clone()).collect()
}

#[test]
fn scrolling_text_moves_by_its_step_and_loops_without_a_seam() {
    let frames = pictures(&Generator::Scroll { text: "Hello, panel".to_owned(), step: 3 });
    let window = |x| Rectangle::new(Point::new(x, 0), Size::new(33, 24));
    assert!(frames[0].inked_area().is_some());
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
fn blink_and_progress() {
    assert_eq!(pictures(&Generator::Blink(Frame::new(corner("#")))), [corner("#"), corner("")]);
    let filled = |picture: &Bitmap| (3..33).filter(|x| picture.is_inked(Point::new(*x, 18))).count();
    assert_eq!(pictures(&Generator::Progress { steps: 3 }).iter().map(filled).collect::<Vec<_>>(), [0, 10, 20, 30]);
}

#[test]
fn generated_labels_stay_editable_and_have_one_size() {
    let mut editor = editor();
    editor.generate(&Generator::Counter(NumberRange::of(100, 99)), 100).unwrap();
    assert_eq!(editor.labels(), ["100", "99"]);
    let heights: Vec<_> = editor.clip().items().map(|(_, label)| label.pixels.height()).collect();
    assert_eq!(heights[0], heights[1]);
    let list: String = (1..=30).map(|number| format!("Zone {number}\r\n\r\n")).collect();
    editor.generate(&Generator::Labels(list), 1000).unwrap();
    assert_eq!((editor.labels().len(), editor.labels()[29].as_str()), (30, "Zone 30"));
}

#[test]
fn a_toggle_is_two_clips_that_lead_to_each_other() {
    let mut editor = editor();
    editor.generate(&Generator::Toggle { off: "Off".to_owned(), on: "On".to_owned(), key: Key::Two }, 100).unwrap();
    let [off, on] = &editor.project().clips[2..] else { panic!() };
    assert_eq!((off.on_press[Key::Two], on.on_press[Key::Two]), (Some(on.id), Some(off.id)));
}

#[test]
fn the_examples_cover_every_kit_and_pass_every_check() {
    let projects = examples::EXAMPLES.map(|example| example.build(&Fonts::all()).unwrap());
    assert_eq!(examples::STARTER.build(&Fonts::default()).as_ref(), Ok(&projects[0]));
    assert_eq!(projects.iter().filter(|project| project.clips.iter().any(|clip| clip.menu.is_some())).count(), 5);
    assert!(KitModel::ALL.iter().all(|model| projects.iter().any(|project| project.model() == *model)));
    for project in projects {
        assert!(project.clips.iter().flat_map(Clip::items).all(|(_, item)| !item.pixels.is_blank()));
        assert_eq!(check(&project, &compile(&project)), [], "{}", project.settings.name);
    }
}
