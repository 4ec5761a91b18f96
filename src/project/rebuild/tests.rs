use proptest::prelude::*;

use super::*;
use crate::emulator::{Readings, Rig};
use crate::kit::{KitModel, Record, Setup, Variant, digest, hex};
use crate::project::compile;
use crate::project::testing::*;
use crate::protocol::{Outcome, ReadScope, Request};

fn read(flash: Flash, scope: ReadScope) -> Flash {
    let Ok(Outcome::Read(_, flash)) = Rig::holding(flash, Readings::default()).perform(Request::Read(scope)) else {
        panic!()
    };
    flash
}

fn pushed(project: &Project) -> Flash {
    let mut rig = Rig::new(project.model(), Readings::default());
    rig.load(&compile(project).unwrap().target()).unwrap();
    if project.settings.customer_bytes.is_some() { rig.flash() } else { rig.unmarked_flash() }
}

/// Overlapping loops, links into loops, missing blocks, links to nothing, odd codes and often no setup.
fn foreign_flash(seed: u64, model: KitModel) -> Flash {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut flash = Flash::erased(model);
    if random.bool() {
        let setup = Setup {
            key_two_start: Address::new(random.u16(1..14)).unwrap(),
            level: model.level_from_low_bits(random.u8(..)),
            customer: 7,
        };
        flash.replace(Record::Setup, setup.to_bytes());
    }
    for address in Address::all().take(12) {
        for &display in model.displays() {
            let picture = numbered_for(display, address.number().into());
            flash.replace(Record::Image(display, address), display.image_bytes(&picture, Colour::BLUE));
        }
        let mut links =
            || PerKey::from_fn(|_| Link([0, 0, random.u16(1..15), random.u16(1..13), 0xFFFF][random.usize(..5)]));
        let (on_press, on_rock, at_end) = (links(), PerSide(links().0), links());
        let timer = [Timer::OFF, Timer(1, 100), Timer(10, 10), Timer(7, 30), Timer(2, 0)][random.usize(..5)];
        let block = Block {
            address,
            end: Link(address.number() + random.u16(..4)),
            timer,
            on_press,
            on_rock,
            at_end,
            backlight: [Phases { on: random.u8(..), off: random.u8(..) }, Phases::steady(0)][random.usize(..8) / 7],
        };
        if random.u8(..5) > 0 || address == Address::FIRST {
            flash.set_block(block);
        }
    }
    flash
}

#[test]
fn an_uneven_clip_comes_back_whole() {
    let mut project = project_of(&[&[100, 100, 200, 50], &[100, 100, 100]]);
    project.clips[1].at_end = AtEnd::Hold;
    let rebuilt = rebuild(&pushed(&project), "Read", project.hardware(), Reach::Linked).unwrap();
    let outline = |clip: &Clip| (clip.pin.map(Address::number), clip.frames.len(), clip.at_end);
    assert_eq!(
        rebuilt.clips.iter().map(outline).collect::<Vec<_>>(),
        [(Some(1), 4, AtEnd::Loop), (Some(5), 3, AtEnd::Hold)]
    );
    assert_eq!(rebuilt.clips[0].frames, project.clips[0].frames);
}

#[test]
fn a_clip_that_was_stored_frame_by_frame_comes_back_whole_linked_or_not() {
    let project = project_of(&[&[100; 4], &[100; 3], &[100; 2]]);
    let rebuilt = rebuild(&pushed(&project), "Read", project.hardware(), Reach::Everything).unwrap();
    let outline = |clip: &Clip| (clip.frames.clone(), clip.at_end);
    assert_eq!(
        rebuilt.clips.iter().map(outline).collect::<Vec<_>>(),
        project.clips.iter().map(outline).collect::<Vec<_>>()
    );
    assert_eq!(compile(&rebuilt).unwrap().compromises, []);
}

#[test]
fn another_programs_customer_bytes_are_kept_and_keyflips_mark_is_not() {
    let mut project = project_of(&[&[100]]);
    let read_back = |project: &Project| {
        let mut rig = Rig::new(project.model(), Readings::default());
        rig.load(&compile(project).unwrap().target()).unwrap();
        assert_ne!(rig.flash().customer_bytes(), Some(0));
        let Ok(Outcome::Read(_, flash)) = rig.perform(Request::Read(ReadScope::Linked)) else { panic!() };
        rebuild(&flash, "Read", project.hardware(), Reach::Linked).unwrap().settings.customer_bytes
    };
    assert_eq!(read_back(&project), None);
    project.settings.customer_bytes = Some(0x1234);
    assert_eq!(read_back(&project), Some(0x1234));
}

#[test]
fn a_loop_that_never_meets_its_end_runs_to_the_top_and_holds() {
    let mut flash = Flash::erased(KitModel::Lcd36x24);
    let head = Address::new(0x7FD).unwrap();
    flash.set_block(Block { end: Link(0), timer: Timer(1, 50), ..Block::still(head, Phases::steady(3)) });
    let project = rebuild(&flash, "Read", Hardware::default_for(KitModel::Lcd36x24), Reach::Everything).unwrap();
    assert_eq!((project.clips[1].frames.len(), project.clips[1].at_end), (3, AtEnd::Hold));
}

#[test]
fn endless_overlap_is_refused() {
    let mut flash = Flash::erased(KitModel::Lcd36x24);
    for address in Address::all() {
        let on_press = PerKey::both(Link(address.number() + 1));
        let block = Block {
            end: Address::LAST.into(),
            timer: Timer(1, 50),
            on_press,
            ..Block::still(address, Phases::steady(3))
        };
        flash.set_block(block);
    }
    assert_eq!(rebuild(&flash, "Read", Hardware::default_for(KitModel::Lcd36x24), Reach::Linked), Err(TooTangled));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn push_read_and_push_again_gives_the_same_flash(project in any_project_that_flash_describes(&KitModel::LCDS)) {
        let first = pushed(&project);
        let rebuilt = rebuild(&read(first.clone(), ReadScope::AllBlocks), "Read", project.hardware(), Reach::Everything).unwrap();
        prop_assert_eq!(pushed(&rebuilt).to_string(), first.to_string());
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn foreign_flash_read_and_recompiled_behaves_the_same(seed: u64, variant in prop::sample::select(&[0, 9, 11, 12][..]), presses in any_presses()) {
        let hardware = Hardware::of(Variant::ALL[variant]);
        let foreign = foreign_flash(seed, hardware.model());
        let rebuilt = rebuild(&read(foreign.clone(), ReadScope::Linked), "Read", hardware, Reach::Linked).unwrap();
        let play = |flash| film_kit(flash, Readings::default(), hardware, &presses);
        prop_assert_eq!(play(compile(&rebuilt).unwrap().flash), play(foreign));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn an_oled_kit_that_is_read_and_pushed_again_has_the_same_flash(project in any_project(&KitModel::OLEDS)) {
        let first = pushed(&project);
        let rebuilt = rebuild(&read(first.clone(), ReadScope::AllBlocks), "Read", project.hardware(), Reach::Everything).unwrap();
        let outline = |flash: Flash| flash.records().map(|(record, bytes)| format!("{record} {}", if record.is_image() { digest(bytes).to_string() } else { hex::encode(bytes) })).collect::<Vec<_>>();
        prop_assert_eq!(outline(pushed(&rebuilt)), outline(first));
    }

    #[test]
    fn an_oled_kits_foreign_flash_read_and_recompiled_behaves_the_same(seed: u64, model in prop::sample::select(&KitModel::OLEDS[..]), presses in any_presses()) {
        let (hardware, foreign) = (Hardware::default_for(model), foreign_flash(seed, model));
        // A key that starts at no block shows nothing, and is read as a blank clip to draw on.
        prop_assume!(model.keys().iter().all(|key| foreign.start()[*key].target().and_then(|start| foreign.block(start)).is_some()));
        let rebuilt = rebuild(&read(foreign.clone(), ReadScope::Linked), "Read", hardware, Reach::Linked).unwrap();
        let play = |flash| film_kit(flash, Readings::default(), hardware, &presses);
        prop_assert_eq!(play(compile(&rebuilt).unwrap().flash), play(foreign));
    }
}
