use std::time::Duration;

use super::*;
use crate::emulator::{Readings, Rig};
use crate::kit::KitModel;
use crate::project::testing::project_for;
use crate::project::{ClipId, Menu, Role, Storage, compile};
use crate::protocol::Request;

struct Watched<'a> {
    rig: Rig,
    monitor: Monitor<'a>,
}

impl Watched<'_> {
    /// What has happened since the last call.
    fn events(&mut self) -> Vec<String> {
        self.rig.run_for(Duration::from_millis(30));
        let name = |Place { key, clip, row, .. }: &Place| {
            format!(
                "{} {}{}",
                key.number(),
                clip.as_deref().unwrap_or("?"),
                row.as_ref().map_or(String::new(), |row| format!(": {row}"))
            )
        };
        let describe = |event| match event {
            Event::Showing(place) => name(&place),
            Event::Pressed(input, place) => format!("{input} down on {}", name(&place)),
            Event::Released(_, place) => format!("up on {}", name(&place)),
            other => format!("{other:?}"),
        };
        self.rig.session().with_transcript(|transcript| {
            let events =
                transcript.entries().flat_map(|entry| self.monitor.handle(&entry.meaning)).map(describe).collect();
            transcript.clear();
            events
        })
    }

    fn tap(&mut self, input: Input) -> Vec<String> {
        self.rig.move_key(input, true);
        self.rig.move_key(input, false);
        self.events()
    }

    fn order(&mut self, line: &str) -> Vec<String> {
        self.rig.perform(Request::Run(self.monitor.command_for(line).unwrap().into())).unwrap();
        let events = self.events();
        assert!(!self.monitor.awaits_reports());
        events
    }
}

fn watch(project: &Project, readings: Readings, check: impl FnOnce(&mut Watched)) {
    let (compiled, mut rig) = (compile(project).unwrap(), Rig::new(project.model(), readings));
    rig.load(&compiled.target()).unwrap();
    rig.session().with_transcript(|transcript| transcript.clear());
    let monitor = Monitor::new(project, &compiled);
    rig.perform(Request::Run(monitor.first_command().into())).unwrap();
    check(&mut Watched { rig, monitor });
}

/// A is a menu of three rows that key 1 steps. Key 2 shows B, and chooses C on row 2.
fn menu_project(model: KitModel) -> Project {
    let mut project = project_for(model, &[&[100; 3], &[5000; 2], &[5000]]);
    project.clips[0].menu = Some(Menu { presses: PerKey([Role::Next, Role::Choose]), ..Menu::default() });
    project.clips[0].frames_mut()[1].leads_to[Key::One] = Some(ClipId(2));
    project
}

#[test]
fn a_press_names_what_was_pressed_and_comes_before_what_it_brings_under_every_reading() {
    for model in [KitModel::Lcd36x24, KitModel::OledDs] {
        for readings in Readings::assorted_for(model) {
            watch(&menu_project(model), readings, |kit| {
                assert_eq!(kit.events(), ["Ready", "1 A: row 1", "2 B"], "{readings:?}");
                assert_eq!(
                    kit.tap(Input::Key1),
                    ["key 1 down on 1 A: row 1", "1 A: row 2", "up on 1 A: row 1"],
                    "{readings:?}"
                );
                kit.rig.skip_to_next_change();
                assert_eq!(kit.tap(Input::Key2), ["key 2 down on 2 B", "1 C", "up on 2 B"], "{readings:?}");
            });
        }
    }
}

#[test]
fn a_row_that_is_shown_by_name_is_the_one_that_the_other_key_chooses() {
    for readings in [Readings::default(), Readings::of(&["manuals"])] {
        watch(&menu_project(KitModel::Lcd64x32), readings, |kit| {
            kit.events();
            assert_eq!(kit.order("show 1 a: ROW 2"), ["1 A: row 2"]);
            assert_eq!(kit.tap(Input::Key2)[1], "1 C");
            assert_eq!(kit.order("show  1  A: row 2 "), ["1 A: row 2"]);
            assert_eq!(kit.order("SHOW 1 C"), ["1 C"]);
            assert_eq!(kit.order("show 1 A"), ["1 A: row 1"]);
        });
    }
}

#[test]
fn the_other_key_keeps_its_frame_or_at_least_its_whole_loop() {
    for (storage, expected) in [(Storage::ForEitherKey, 3), (Storage::WholeLoops, 2)] {
        let mut project = project_for(KitModel::Lcd64x32, &[&[100], &[900; 3], &[100]]);
        project.clips[1].storage = storage;
        watch(&project, Readings::default(), |kit| {
            kit.rig.skip_to_next_change();
            kit.events();
            assert_eq!(kit.order("show 1 C"), ["1 C"]);
            assert_eq!(kit.rig.kit().shown(Key::Two), Some(Link(expected)));
        });
    }
}

#[test]
fn a_backlight_changes_on_one_key_alone() {
    let mut project = project_for(KitModel::Lcd64x32, &[&[100], &[100]]);
    project.clips[1].frames_mut()[0].backlight = Phases::steady(Colour::BLUE);
    watch(&project, Readings::default(), |kit| {
        kit.events();
        for (line, expected) in [("backlight 1 Red", [0xC3, 0x0F]), ("backlight 2 #00FF00/off", [0xC3, 0x33])] {
            kit.order(line);
            assert_eq!(Key::BOTH.map(|key| kit.rig.kit().face(key).backlight), expected);
        }
    });
}

#[test]
fn the_rocker_says_where_it_was_pressed() {
    let mut project = project_for(KitModel::Rocker, &[&[100; 3]]);
    project.clips[0].menu = Some(Menu::usual_for(KitModel::Rocker));
    watch(&project, Readings::default(), |kit| {
        assert_eq!(kit.events(), ["Ready", "1 A: row 1"]);
        assert_eq!(kit.tap(Input::Top)[..2], ["top down on 1 A: row 1", "1 A: row 3"]);
        assert_eq!(kit.order("show 1 A: row 2"), ["1 A: row 2"]);
    });
}

#[test]
fn a_line_that_cannot_be_obeyed_says_why() {
    let mut project = menu_project(KitModel::OledFs);
    project.clips[2].name = "B".to_owned();
    let compiled = compile(&project).unwrap();
    for (line, cause) in [
        ("show", "Use `show KEY CLIP`"),
        ("hide 1 A", "Use `show KEY CLIP`"),
        ("show 3 A", "no key “3”"),
        ("show 1 Z", "No clip is named “Z”"),
        ("show 1 B", "Several clips or rows"),
        ("show 2 A", "not made for the 64x48 display of key 2"),
        ("backlight 1 red", "no backlight"),
    ] {
        assert!(Monitor::new(&project, &compiled).command_for(line).unwrap_err().contains(cause), "{line}");
    }
    assert!(colour_named("reddish").unwrap_err().contains("not a colour"));
}
