use std::time::Duration;

use super::*;
use crate::kit::{Address, BacklightKind, Bitmap, Display, KitModel, Phases, TimerUnit};
use crate::project::testing::{project_for, project_of};
use crate::project::{AtEnd, Compromise, Item, Storage, Zone, compile};

/// Each press of key 2 swaps it between the first two clips.
fn lively(durations: &[&[u32]]) -> Project {
    let mut project = project_of(durations);
    project.clips[0].on_press[Key::Two] = Some(ClipId(1));
    project.clips[1].on_press[Key::Two] = Some(ClipId(0));
    project
}

fn problems(project: &Project) -> Vec<(Problem, u32, usize)> {
    check(project, &compile(project)).iter().map(|finding| (finding.problem, finding.clip.0, finding.frame)).collect()
}

#[test]
fn a_sound_project_has_no_findings() {
    assert_eq!(problems(&lively(&[&[50, 65_025], &[1]])), []);
}

#[test]
fn an_empty_clip_is_an_error_only_if_it_is_shown() {
    let error = Problem::Error(CompileError::EmptyClip(ClipId(1)));
    assert_eq!(problems(&lively(&[&[99], &[], &[]])), [(error, 1, 0), (Problem::EmptyUnusedClip, 2, 0)]);
}

#[test]
fn clips_that_only_link_to_each_other_are_unreachable_until_one_is_pinned() {
    let mut project = lively(&[&[99], &[99], &[99], &[99]]);
    project.clips[2].on_press[Key::One] = Some(ClipId(3));
    project.clips[3].on_press[Key::One] = Some(ClipId(2));
    assert_eq!(problems(&project), [(Problem::Unreachable, 2, 0), (Problem::Unreachable, 3, 0)]);
    project.clips[3].pin = Address::new(9);
    assert_eq!(problems(&project), []);
}

#[test]
fn a_dead_end_is_found_until_a_timer_leaves_it() {
    let mut project = project_of(&[&[99], &[99], &[99]]);
    project.clips[0].on_press[Key::One] = Some(ClipId(2));
    assert_eq!(problems(&project), [(Problem::DeadEnd(PerKey([ClipId(2), ClipId(1)])), 2, 0)]);
    project.clips[2].at_end = AtEnd::GoTo(PerKey([Some(ClipId(0)), None]));
    assert_eq!(problems(&project), []);
}

#[test]
fn durations_and_colours_lead_to_their_frame() {
    assert_eq!(
        problems(&lively(&[&[99, 49], &[99, 99, 5]])),
        [(Problem::TooFastForLcd, 0, 1), (Problem::TooFastForLine(None), 1, 2)]
    );
    let mut project = lively(&[&[99, 40_000], &[99, 99]]);
    project.settings.hardware.timer_unit = TimerUnit::HalfMillisecond;
    project.settings.hardware.backlights[Key::Two] = BacklightKind::RedGreenCompact;
    project.clips[1].frames_mut()[1].backlight = Phases { on: Colour::RED, off: Colour::CYAN };
    project.clips[1].frames_mut()[1].milliseconds = 2000;
    let colour = Problem::ColourNotShown { key: Key::Two, wanted: Colour::CYAN, shown: Colour::GREEN };
    assert_eq!(problems(&project), [(Problem::TooLong(Duration::from_micros(32_512_500)), 0, 1), (colour, 1, 1)]);
}

#[test]
fn both_keys_share_the_line_at_six_bytes_a_frame() {
    let rate = |one, two| {
        let found = problems(&project_of(&[&[one, one], &[two, two]]));
        found.into_iter().find_map(|(problem, clip, _)| match problem {
            Problem::TooFastForLine(other) => Some((clip, other)),
            _ => None,
        })
    };
    assert_eq!([rate(12, 12), rate(8, 24), rate(7, 1000)], [None; 3]);
    assert_eq!([rate(11, 12), rate(23, 8)], [Some((0, Some(ClipId(1)))), Some((1, Some(ClipId(0))))]);
}

#[test]
fn a_backlight_that_cannot_alternate_is_named() {
    let blinks = |durations: &[u32]| {
        let mut project = lively(&[durations, &[99]]);
        project.clips[0].frames_mut()[0].backlight = Phases { on: Colour::RED, off: Colour::GREEN };
        problems(&project)
    };
    assert_eq!([blinks(&[300, 300]), blinks(&[1000, 5000])], [[(Problem::TooShortToBlink, 0, 0)]; 2]);
    assert_eq!([blinks(&[1001, 300]), blinks(&[300])], [[]; 2]);
}

#[test]
fn a_clip_that_a_press_can_still_restart_is_named() {
    let compromises = |frames: usize, pin, storage| {
        let mut project = lively(&[&vec![99; frames], &[99]]);
        project.clips[0].on_press[Key::Two] = None;
        (project.clips[0].pin, project.clips[0].storage) = (Address::new(pin), storage);
        let compromise =
            |(problem, _, _)| if let Problem::Compromise(compromise) = problem { Some(compromise) } else { None };
        problems(&project).into_iter().filter_map(compromise).collect::<Vec<_>>()
    };
    let copy = |key, address| Compromise::LinksLeadToCopy(key, Address::new(address).unwrap());
    assert_eq!(compromises(1023, 0, Storage::ForEitherKey), []);
    assert_eq!(compromises(1024, 0, Storage::ForEitherKey), [Compromise::NoRoomForCopy(Key::Two)]);
    assert_eq!(compromises(2, 1, Storage::ForEitherKey), [Compromise::PinnedAtBoot, copy(Key::Two, 4)]);
    assert_eq!(compromises(2, 0x10, Storage::ForEitherKey), [copy(Key::One, 1), copy(Key::Two, 4)]);
    assert_eq!(compromises(2, 1, Storage::ForKey(Key::One)), []);
    assert_eq!(compromises(2, 0x10, Storage::WholeLoops), [Compromise::WholeLoops]);
}

#[test]
fn a_bright_picture_that_stays_may_burn_in_and_one_that_changes_or_is_dark_does_not() {
    let burn_in = |model, durations: &[u32], look: &dyn Fn(&mut Frame)| {
        let mut project = project_for(model, &[durations, &[500]]);
        project.clips[0].frames_mut().iter_mut().for_each(look);
        problems(&project).iter().any(|(problem, ..)| matches!(problem, Problem::BurnIn(_)))
    };
    let on = |colour| move |frame: &mut Frame| frame.backlight = Phases::steady(colour);
    assert!(burn_in(KitModel::OledFf, &[500], &on(Colour::BLUE)));
    assert!(burn_in(KitModel::OledDs, &[500, 60_000], &on(Colour::WHITE)));
    assert!(burn_in(KitModel::Rocker, &[500], &|frame| frame.picture = frame.picture.inverted()));
    assert!(!burn_in(KitModel::OledFf, &[500, 500], &on(Colour::WHITE)));
    assert!(!burn_in(KitModel::OledFf, &[500], &on(Colour::of_rgb([0, 0, 80]))));
    assert!(!burn_in(KitModel::Rocker, &[500], &|_| ()) && !burn_in(KitModel::Lcd64x32, &[500], &on(Colour::WHITE)));
}

#[test]
fn a_lower_brightness_ends_the_warning_and_black_on_black_brings_one() {
    let mut project = project_for(KitModel::OledFf, &[&[500]]);
    project.clips[0].on_press[Key::Two] = Some(ClipId(0));
    let label = Item {
        ink: Ink::Colour(Colour::OFF),
        pixels: Bitmap::from_art("#"),
        is_stale: false,
        ..Item::label("A", Zone::WHOLE)
    };
    project.clips[0].frames_mut()[0] =
        Frame { backlight: Phases::steady(Colour::WHITE), ..Frame::of_items(Display::Oled96x64, vec![label]) };
    let first = |project: &Project| problems(project)[0].0;
    assert!(matches!(first(&project), Problem::BurnIn(99..)));
    project.settings.level = KitModel::OledFf.level(5).unwrap();
    assert!(matches!(first(&project), Problem::DeadEnd(_)));
    project.clips[0].frames_mut()[0].backlight = Phases::steady(Colour::OFF);
    assert_eq!(first(&project), Problem::SameAsBackground);
}

#[test]
fn only_the_frameless_key_is_held_to_ten_frames_a_second() {
    let mut found = problems(&project_for(KitModel::OledFs, &[&[100, 99], &[20, 20]]));
    found.retain(|(problem, ..)| !matches!(problem, Problem::DeadEnd(_)));
    assert_eq!(found, [(Problem::TooFastToDraw(Duration::from_millis(100)), 0, 1)]);
}

#[test]
fn a_pin_for_a_key_that_never_shows_the_clip_is_named() {
    let mut project = lively(&[&[99], &[99, 99]]);
    (project.clips[1].pin, project.clips[1].storage) = (Address::new(0x100), Storage::ForKey(Key::One));
    assert_eq!(problems(&project), [(Problem::PinnedForUnusedKey(Key::One), 1, 0)]);
}
