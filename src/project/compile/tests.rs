use proptest::prelude::*;

use super::*;
use crate::emulator::{Readings, Rig};
use crate::kit::{BacklightKind, Colour, KitModel, Phases, Variant, hex};
use crate::project::testing::*;
use crate::project::{Hardware, Storage};

fn blocks(project: &Project) -> Vec<String> {
    let flash = compile(project).unwrap().flash;
    let blocks = flash.records().filter(|(record, _)| !record.is_image());
    blocks.map(|(_, bytes)| bytes.chunks(2).map(hex::encode).collect::<Vec<_>>().join(" ")).collect()
}

fn pin(project: &mut Project, clip: usize, address: u16) {
    project.clips[clip].pin = Address::new(address);
}

#[test]
fn an_even_loop_that_every_press_replaces_is_one_run_that_both_keys_share() {
    let mut project = project_of(&[&[510, 510]]);
    project.clips[0].on_press = PerKey::both(Some(ClipId(0)));
    assert_eq!(
        blocks(&project),
        [
            "0000 0001 0600 0000 0000 0000 0000 0000",
            "0001 0002 02FF 0001 0001 0000 0000 FFFF",
            "0002 0002 02FF 0001 0001 0000 0000 FFFF"
        ]
    );
}

#[test]
fn an_even_loop_that_a_press_can_leave_showing_is_stored_frame_by_frame_for_each_key() {
    assert_eq!(
        blocks(&project_of(&[&[100, 100]])),
        [
            "0000 0003 0600 0000 0000 0000 0000 0000",
            "0001 0001 0164 0000 0000 0002 0000 FFFF",
            "0002 0002 0164 0000 0000 0001 0000 FFFF",
            "0003 0003 0164 0000 0000 0000 0004 FFFF",
            "0004 0004 0164 0000 0000 0000 0003 FFFF",
        ]
    );
}

/// The addresses that each key shows, sampled every 100 ms.
fn watch(rig: &mut Rig, samples: usize) -> Vec<[u16; 2]> {
    let sample = |_| {
        rig.run_for(std::time::Duration::from_millis(100));
        Key::BOTH.map(|key| rig.kit().shown(key).unwrap().0)
    };
    (0..samples).map(sample).collect()
}

fn running(project: &Project) -> Rig {
    let mut rig = Rig::new(project.model(), Readings::default());
    rig.load(&compile(project).unwrap().target()).unwrap();
    rig
}

#[test]
fn a_press_on_key_2_leaves_key_1s_countdown_at_its_fourth_frame() {
    let after_press = |storage| {
        let mut project = project_of(&[&[100; 8], &[100]]);
        project.clips[0].storage = storage;
        let mut rig = running(&project);
        assert_eq!(watch(&mut rig, 3), [[2, 9], [3, 9], [4, 9]]);
        rig.move_key(Key::Two, true);
        (rig.kit().shown(Key::One), watch(&mut rig, 1)[0][0])
    };
    assert_eq!(after_press(Storage::ForEitherKey), (Some(Link(4)), 5));
    assert_eq!(after_press(Storage::WholeLoops), (Some(Link(1)), 2));
}

#[test]
fn a_pinned_clip_plays_from_its_pin_on_either_key_linked_or_not() {
    for link in [None, Some(ClipId(2))] {
        let mut project = project_of(&[&[100], &[100], &[100; 3]]);
        project.clips[0].on_press[Key::One] = link;
        pin(&mut project, 2, 0x40);
        let mut rig = running(&project);
        let [still, pinned] = [2, 0x40].map(|number| Address::new(number).unwrap());
        rig.show(PerKey([still, pinned])).unwrap();
        assert_eq!(watch(&mut rig, 3), [[2, 0x41], [2, 0x42], [2, 0x40]]);
        rig.show(PerKey([pinned, still])).unwrap();
        assert_eq!(watch(&mut rig, 3), [[0x41, 2], [0x42, 2], [0x40, 2]]);
    }
}

#[test]
fn copies_that_only_guard_against_a_restart_never_move_a_clip_or_block_a_push() {
    let mut project = project_of(&[&[100; 1000], &[100; 20], &[100; 1000]]);
    project.clips[0].on_press = PerKey([Some(ClipId(1)), Some(ClipId(0))]);
    let compiled = compile(&project).unwrap();
    let outline = |copy: &Placement| (copy.clip.0, copy.first.number(), copy.keys.0);
    assert_eq!(
        compiled.placements.iter().map(outline).collect::<Vec<_>>(),
        [(0, 1, [true, true]), (1, 1001, [true, false]), (1, 2021, [false, true]), (2, 1021, [true, false])]
    );
    assert_eq!(compiled.compromises, [(ClipId(0), Compromise::NoRoomForCopy(Key::Two))]);
}

#[test]
fn a_pin_is_explained_by_what_was_really_placed() {
    let mut project = project_of(&[&[100], &[100, 100]]);
    pin(&mut project, 1, 0x100);
    let explained = |project: &Project| compile(project).unwrap().explain_pin(project, &project.clips[1]).unwrap();
    assert_eq!(explained(&project), "A host can show 0100 on either key. Links for key 2 lead to a copy at 0002.");
    project.clips[1].at_end = AtEnd::Hold;
    assert_eq!(explained(&project), "A host can show 0100 on key 2 only. Links for key 2 lead there.");
}

#[test]
fn the_customer_bytes_end_the_setup() {
    let mut project = project_of(&[&[100]]);
    project.settings.customer_bytes = Some(0x01A5);
    assert_eq!(blocks(&project)[0], "0000 0001 0600 0000 0000 0000 0000 01A5");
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
    project.settings.hardware.backlights[Key::Two] = BacklightKind::RedGreenCompact;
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

#[test]
fn a_colour_kits_blocks_have_zeros_for_a_backlight_and_each_key_has_its_own_image() {
    let mut project = project_for(KitModel::OledFs, &[&[100], &[100]]);
    project.clips[0].on_press[Key::Two] = Some(ClipId(1));
    project.clips[1].frames_mut()[0].backlight = Phases::steady(Colour::RED);
    assert_eq!(
        blocks(&project),
        [
            "0000 0002 0F00 0000 0000 0000 0000 0000",
            "0001 0001 0000 0000 0002 0000 0000 0000",
            "0002 0002 0000 0000 0000 0000 0000 0000"
        ]
    );
    let flash = compile(&project).unwrap().flash;
    let images = flash.records().filter(|(record, _)| record.is_image());
    assert_eq!(
        images
            .map(|(record, bytes)| format!("{record} {} {}", bytes.len(), hex::encode(&bytes[..2])))
            .collect::<Vec<_>>(),
        ["image-56 0001 12288 0000", "image-53 0002 6144 001F"]
    );
}

#[test]
fn the_rockers_block_has_its_three_presses_and_then_its_end() {
    let mut project = project_for(KitModel::Rocker, &[&[100], &[100], &[100], &[100]]);
    let first = &mut project.clips[0];
    (first.on_rock.0, first.on_press[Key::One]) = ([Some(ClipId(1)), Some(ClipId(3))], Some(ClipId(2)));
    first.at_end = AtEnd::GoTo(PerKey([Some(ClipId(3)), None]));
    assert_eq!(blocks(&project)[1], "0001 0001 0164 0002 0003 0004 0004 0000");
}

#[test]
fn a_mixed_kits_keys_can_share_a_pinned_address_only_with_the_same_block() {
    let mut project = project_for(KitModel::OledDs, &[&[100], &[100]]);
    pin(&mut project, 1, 1);
    assert_eq!(blocks(&project).len(), 2);
    project.clips[1].on_press[Key::Two] = Some(ClipId(1));
    assert_eq!(compile(&project).err(), Some(CompileError::PinClash(ClipId(1), ClipId(0))));
}

#[test]
fn an_oled_kit_holds_511_frames_and_a_clip_that_is_added_moves_none_of_the_others() {
    let compiled = |durations: &[&[u32]]| compile(&project_for(KitModel::Rocker, durations));
    assert!(compiled(&[&[9; 510], &[9]]).is_ok());
    assert_eq!(compiled(&[&[9; 511], &[9]]).err(), Some(CompileError::OverCapacity(512)));
    let on_both_keys = |durations: &[&[u32]]| {
        let mut project = project_for(KitModel::OledFf, durations);
        project.settings.start = PerKey::both(ClipId(0));
        compile(&project).unwrap().flash
    };
    let (before, after) = (on_both_keys(&[&[100; 3]]), on_both_keys(&[&[100; 3], &[100; 2]]));
    assert!(before.records().all(|(record, bytes)| after.read(record) == &bytes[..]));
}

/// Plays a project as its documentation reads, knowing nothing of addresses, runs or timers.
fn film_plainly(project: &Project, presses: &Presses, readings: Readings) -> Film {
    #[derive(Clone, Copy)]
    struct Playing<'a> {
        clip: &'a Clip,
        frame: usize,
        since: u64,
    }
    let start = |id, since| Playing { clip: project.clip(id).unwrap(), frame: 0, since };
    let mut playing = project.settings.start.map(|id| start(id, 0));
    film(project.model(), |time| {
        let go_to = |playing: &mut PerKey<_>, targets: PerKey<Option<ClipId>>| {
            for key in Key::BOTH {
                playing[key] = targets[key].map_or(playing[key], |id| start(id, time));
            }
        };
        for &key in project.model().keys() {
            let Playing { clip, frame, since } = playing[key];
            let least = if clip.display == Display::Oled96x64 { 100 } else { 0 };
            if time != since + u64::from(clip.frames[frame].milliseconds.max(least)) {
                continue;
            }
            if frame + 1 < clip.frames.len() {
                playing[key] = Playing { clip, frame: frame + 1, since: time };
            } else if clip.is_timed(frame) {
                playing[key] = start(clip.id, time);
                go_to(&mut playing, clip.end_links());
            }
        }
        for input in pressed_at(time, presses, project.model()) {
            let targets = playing[input.key()].clip.targets(input.trigger());
            // The firmware gives the current frame its full time again.
            if !readings.follows_manuals {
                playing = playing.map(|playing| Playing { since: time, ..playing });
            }
            go_to(&mut playing, targets);
        }
        PerKey::from_fn(|key| {
            let frame = &playing[key].clip.frames[playing[key].frame];
            let blinking = if readings.follows_manuals { time } else { time - playing[key].since };
            let colour = if blinking / 1000 % 2 == 0 { frame.backlight.on } else { frame.backlight.off };
            let shown =
                if project.model().is_oled() { colour } else { project.hardware().backlights[key].nearest(colour) };
            (frame.picture.clone(), shown, project.settings.level)
        })
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_kit_plays_a_project_as_it_reads_under_every_reading(mut project in any_project(&KitModel::LCDS), presses in any_presses()) {
        let [by_firmware, by_manuals] = [&[][..], &["manuals"]].map(|switches| film_plainly(&project, &presses, Readings::of(switches)));
        for readings in Readings::assorted() {
            project.settings.hardware.timer_unit = readings.timer_unit;
            let mut rig = Rig::new(project.model(), readings);
            rig.load(&compile(&project).unwrap().target()).unwrap();
            let expected = if readings.follows_manuals { &by_manuals } else { &by_firmware };
            prop_assert_eq!(&film_kit(rig.flash(), readings, project.hardware(), &presses), expected, "{:?}", readings);
        }
    }

    #[test]
    fn an_oled_kit_plays_a_project_as_it_reads(mut project in any_project(&KitModel::OLEDS), presses in any_presses()) {
        let model = project.model();
        for readings in Readings::assorted_for(model).into_iter().rev().take(3).chain([Readings::default().for_model(model)]) {
            project.settings.hardware.timer_unit = readings.timer_unit;
            let mut rig = Rig::new(model, readings);
            rig.load(&compile(&project).unwrap().target()).unwrap();
            let mut shown = project.clone();
            if readings.ignores_rocker_setup && model == KitModel::Rocker {
                // The film is of a kit that boots with no host to tell it the level.
                shown.settings.level = model.level(15).unwrap();
            }
            let expected = film_plainly(&shown, &presses, readings);
            prop_assert_eq!(film_kit(rig.flash(), readings, project.hardware(), &presses), expected, "{:?}", readings);
        }
    }
}
