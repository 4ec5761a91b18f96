use embedded_graphics::geometry::Point;

use super::*;
use crate::kit::{Bitmap, Colour, Display, Face};

const MODEL: KitModel = KitModel::Lcd64x32;

fn dot(x: i32) -> PreviewFrame {
    let picture = Bitmap::from_fn(Display::Lcd64x32.size(), |point| point == Point::new(x, 0));
    preview_of(MODEL, Key::One, Display::Lcd64x32.image_bytes(&picture, Colour::OFF))
}

fn pushed(frames: u16, readings: Readings, browser: &Browser) -> TestRig {
    let mut rig = Rig::connect(Flash::erased(MODEL), readings, browser);
    rig.load(&marked(&animation(MODEL, frames, 0))).unwrap();
    rig.commands();
    rig
}

fn assert_shows(rig: &TestRig, frame: PreviewFrame) {
    let expected = Face {
        picture: frame.display.picture(frame.image),
        backlight: frame.backlights[Key::Two].on,
        level: frame.level,
    };
    assert_eq!(*rig.kit.face(Key::Two), expected);
}

#[test]
fn a_stroke_is_on_the_key_within_100_ms_and_only_the_newest_is_sent() {
    let mut rig = pushed(2, Readings::default(), &Browser::default());
    rig.perform(Request::Preview(dot(0))).unwrap();
    rig.commands();
    for x in 1..=5 {
        rig.session.handle_request(Request::Preview(dot(x)), rig.now);
    }
    rig.run_for(Duration::from_millis(60));
    assert_eq!(rig.kit.face(Key::One).picture, Display::Lcd64x32.picture(dot(1).image));
    rig.finish();
    assert_shows(&rig, dot(5));
    assert_eq!(rig.changes(), ["write image 07FE", "write block 07FE", "write image 07FD", "write block 07FD"]);
}

#[test]
fn colour_level_and_undo_cost_no_address_and_leaving_reboots() {
    let mut rig = pushed(2, Readings::default(), &Browser::default());
    rig.perform(Request::Preview(dot(0))).unwrap();
    rig.perform(Request::Preview(dot(1))).unwrap();
    rig.commands();
    let changed =
        PreviewFrame { backlights: PerKey::both(Phases::steady(0x33)), level: MODEL.facts().highest_level, ..dot(0) };
    rig.perform(Request::Preview(changed.clone())).unwrap();
    assert_shows(&rig, changed);
    assert!(rig.changes().is_empty());
    assert_eq!(rig.session.preview_addresses_left(), Some(2047 - 2 - 2));
    rig.perform(Request::LeavePreview).unwrap();
    rig.assert_running();
    assert_eq!(rig.session.mirror().shown[Key::One], Some(Link(1)));
}

#[test]
fn used_addresses_are_never_reused_even_after_a_killed_tab() {
    let browser = Browser::default();
    let mut rig = pushed(2, Readings::default(), &browser);
    rig.perform(Request::Preview(dot(0))).unwrap();
    let flash = rig.flash();
    std::mem::forget(rig);
    let mut rig = Rig::connect(flash, Readings::default(), &browser);
    rig.perform(Request::Preview(dot(1))).unwrap();
    assert_shows(&rig, dot(1));
}

#[test]
fn running_out_and_unknown_contents_are_errors_that_leave_the_kit_running() {
    let mut rig = pushed(2046, Readings::default(), &Browser::default());
    rig.perform(Request::Preview(dot(0))).unwrap();
    assert_eq!(rig.perform(Request::Preview(dot(1))), Err(JobError::NoFreeAddress));
    rig.assert_running();
    let mut rig = Rig::holding(animation(MODEL, 2, 0), Readings::default());
    assert_eq!(rig.perform(Request::Preview(dot(0))), Err(JobError::ContentsUnknown));
    assert!(rig.changes().is_empty());
}

#[test]
fn a_kit_that_ignores_show_while_stopped_is_rebooted_for_each_stroke() {
    let mut rig = pushed(2, Readings::default().with("no-show-while-stopped").unwrap(), &Browser::default());
    for x in 0..2 {
        assert_eq!(rig.perform(Request::Preview(dot(x))), Ok(Outcome::Previewed { needs_reboot_to_show: true }));
        assert_shows(&rig, dot(x));
    }
}

#[test]
fn a_typed_command_ends_the_preview_with_a_reboot() {
    let mut rig = pushed(2, Readings::default(), &Browser::default());
    rig.perform(Request::Preview(dot(0))).unwrap();
    rig.perform(Request::Run(Command::Ping.into())).unwrap();
    rig.assert_running();
}
