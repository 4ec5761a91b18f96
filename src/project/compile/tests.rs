use proptest::prelude::*;

use super::*;
use crate::emulator::{Emulator, Readings, Rig};
use crate::kit::{Colour, Moment, Phases, Variant, hex};
use crate::project::Hardware;
use crate::project::testing::*;

fn blocks(project: &Project) -> Vec<String> {
    let flash = compile(project).unwrap().flash;
    let blocks = flash.records().filter(|(record, _)| !matches!(record, Record::Image(_)));
    blocks.map(|(_, bytes)| bytes.chunks(2).map(hex::encode).collect::<Vec<_>>().join(" ")).collect()
}

fn pin(project: &mut Project, clip: usize, address: u16) {
    project.clips[clip].pin = Address::new(address);
}

#[test]
fn an_even_loop_is_one_run_that_both_keys_share() {
    let mut project = project_of(&[&[510, 510]]);
    project.clips[0].on_press[Key::Two] = Some(ClipId(0));
    assert_eq!(
        blocks(&project),
        [
            "0000 0001 0600 0000 0000 0000 0000 0000",
            "0001 0002 02FF 0000 0001 0000 0000 FFFF",
            "0002 0002 02FF 0000 0001 0000 0000 FFFF"
        ]
    );
}

#[test]
fn an_uneven_clip_on_both_keys_is_chained_and_copied() {
    assert_eq!(
        blocks(&project_of(&[&[100, 200]])),
        [
            "0000 0003 0600 0000 0000 0000 0000 0000",
            "0001 0001 0164 0000 0000 0002 0000 FFFF",
            "0002 0002 01C8 0000 0000 0001 0000 FFFF",
            "0003 0003 0164 0000 0000 0000 0004 FFFF",
            "0004 0004 01C8 0000 0000 0000 0003 FFFF",
        ]
    );
}

#[test]
fn hold_is_a_last_frame_with_no_timer_and_a_pin_is_kept() {
    let mut project = project_of(&[&[100], &[100, 100]]);
    project.clips[1].at_end = AtEnd::Hold;
    pin(&mut project, 1, 0x100);
    assert_eq!(
        blocks(&project),
        [
            "0000 0100 0600 0000 0000 0000 0000 0000",
            "0001 0001 0000 0000 0000 0000 0000 FFFF",
            "0100 0100 0164 0000 0000 0000 0101 FFFF",
            "0101 0101 0000 0000 0000 0000 0000 FFFF",
        ]
    );
}

#[test]
fn differently_wired_keys_each_get_their_own_code() {
    let mut project = Project::blank(Hardware::of(Variant::ALL[11]));
    project.clips.truncate(1);
    project.settings.start = PerKey::both(project.clips[0].id);
    project.clips[0].frames_mut()[0].backlight = Phases::steady(Colour::GREEN);
    assert_eq!(
        blocks(&project)[1..],
        ["0001 0001 0000 0000 0000 0000 0000 0F0F", "0002 0002 0000 0000 0000 0000 0000 C3C3"]
    );
}

#[test]
fn what_cannot_be_placed_is_named() {
    let error = |durations: &[&[u32]], pins: &[(usize, u16)]| {
        let mut project = project_of(durations);
        pins.iter().for_each(|(clip, address)| pin(&mut project, *clip, *address));
        compile(&project).err()
    };
    assert_eq!(error(&[&[9; 2046], &[9]], &[]), None);
    assert_eq!(error(&[&[9; 2047], &[9]], &[]), Some(CompileError::OverCapacity(2048)));
    assert_eq!(error(&[&[9], &[]], &[]), Some(CompileError::EmptyClip(ClipId(1))));
    assert_eq!(error(&[&[9], &[9], &[]], &[]), None);
    assert_eq!(error(&[&[9, 9], &[9]], &[(1, 2)]), Some(CompileError::PinClash(ClipId(1), ClipId(0))));
    assert_eq!(error(&[&[9], &[9, 9]], &[(1, 0x7FF)]), Some(CompileError::PinPastEnd(ClipId(1))));
    assert_eq!(error(&[&[9], &[9], &[9; 1500]], &[(1, 0x400)]), Some(CompileError::NoGap(ClipId(2))));
}

/// Plays a project as its documentation reads, knowing nothing of addresses, runs or timers.
fn film_plainly(project: &Project, presses: &Presses) -> Film {
    #[derive(Clone, Copy)]
    struct Playing<'a> {
        clip: &'a Clip,
        frame: usize,
        since: u64,
    }
    let start = |id, since| Playing { clip: project.clip(id).unwrap(), frame: 0, since };
    let mut playing = project.settings.start.map(|id| start(id, 0));
    film(|time| {
        let go_to = |playing: &mut PerKey<_>, targets: PerKey<Option<ClipId>>| {
            for key in Key::BOTH {
                playing[key] = targets[key].map_or(playing[key], |id| start(id, time));
            }
        };
        for key in Key::BOTH {
            let Playing { clip, frame, since } = playing[key];
            if time != since + u64::from(clip.frames[frame].milliseconds) {
                continue;
            }
            if frame + 1 < clip.frames.len() {
                playing[key] = Playing { clip, frame: frame + 1, since: time };
            } else if clip.at_end != AtEnd::Hold {
                playing[key] = start(clip.id, time);
                go_to(&mut playing, clip.end_links());
            }
        }
        for (_, key) in presses.iter().filter(|(at, _)| *at == time) {
            let targets = playing[*key].clip.on_press;
            go_to(&mut playing, targets);
        }
        PerKey::from_fn(|key| {
            let frame = &playing[key].clip.frames[playing[key].frame];
            let colour = if time / 1000 % 2 == 0 { frame.backlight.on } else { frame.backlight.off };
            (frame.picture.clone(), project.hardware().backlights[key].nearest(colour), project.settings.level)
        })
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_kit_plays_a_project_as_it_reads_under_every_reading(mut project in any_project(), presses in any_presses()) {
        let expected = film_plainly(&project, &presses);
        for readings in Readings::assorted() {
            project.settings.hardware.timer_unit = readings.timer_unit;
            let mut rig = Rig::new(project.model(), readings);
            rig.load(&compile(&project).unwrap().flash).unwrap();
            let mut kit = Emulator::with_flash(rig.flash(), readings);
            prop_assert_eq!(&film_kit(&mut kit, Moment::ZERO, project.hardware(), &presses), &expected, "{:?}", readings);
        }
    }
}
