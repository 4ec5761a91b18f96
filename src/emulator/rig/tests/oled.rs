//! What differs on the OLED kits, where a frame takes seconds and an erase minutes.

use super::*;
use crate::kit::Display;
use crate::protocol::{EraseReason, ReadScope, Script};

fn every_kit_and_reading() -> impl Iterator<Item = (KitModel, Readings)> {
    KitModel::OLEDS.into_iter().flat_map(|model| Readings::assorted_for(model).into_iter().map(move |it| (model, it)))
}

fn pushed(target: &Flash, browser: &Browser) -> TestRig {
    let mut rig = Rig::blank(target.model(), browser);
    rig.push(target, Erasure::Confirmed).unwrap();
    rig.commands();
    rig
}

#[test]
fn every_job_works_under_every_reading_and_none_sends_a_kit_code_or_2e() {
    for (model, readings) in every_kit_and_reading() {
        println!("{model} {readings:?}");
        let (target, mut rig) = (animation(model, 2, 0x5A), Rig::holding(animation(model, 3, 0), readings));
        assert_eq!(rig.session.model(), Some(model));
        rig.cable.rewrite_commands = Some(Box::new(|bytes| {
            assert!(!bytes.starts_with(&[0x26, 0x44]) && bytes[0] != 0x2E);
            bytes
        }));
        assert!(matches!(rig.push(&target, Erasure::Confirmed), Ok(Pushed::Done(..))));
        assert!(rig.unmarked_flash() == target);
        assert_eq!(rig.perform(Request::Verify), Ok(Outcome::Verified));
        assert!(rig.perform(Request::Read(ReadScope::Linked)) == Ok(Outcome::Read(ReadScope::Linked, target)));
        rig.assert_running();

        let key = *model.keys().last().unwrap();
        let frame = preview_of(model, key, vec![0x0F; model.display(key).image_length()].into());
        rig.perform(Request::Preview(frame.clone())).unwrap();
        assert_eq!(rig.kit.face(key).picture, frame.display.picture(frame.image));
        rig.perform(Request::Check(Checkup::new())).unwrap();
        rig.assert_running();
    }
}

#[test]
fn the_kit_check_finds_the_readings_that_the_line_shows() {
    for (model, readings) in every_kit_and_reading() {
        let mut flash = animation(model, 2, 0);
        for block in flash.clone().blocks() {
            flash.set_block(Block { timer: Timer(2, 125), ..block });
        }
        let outcome = Rig::holding(flash, readings).perform(Request::Check(Checkup::new()));
        let Ok(Outcome::Checked(report)) = outcome else { panic!("{model} {readings:?} {outcome:?}") };
        assert_eq!(
            (report.timer_unit, report.address_form, report.show_code, report.byte_time),
            (
                Some(readings.timer_unit),
                Some(readings.address_form()),
                readings.dialect(model).show_code,
                readings.byte_time(model)
            ),
            "{model} {readings:?}"
        );
        assert!(report.to_string().contains(&format!("Kit code: 0{}, {model}", model.facts().code)));
    }
}

#[test]
fn the_times_that_are_promised_are_kept() {
    for model in KitModel::OLEDS {
        let (mut rig, target) = (Rig::blank(model, &Browser::default()), animation(model, 20, 0x5A));
        let forecast = rig.session.forecast(&marked(&target));
        assert!(forecast.promise(Verification::WhenQuick).starts_with("Erase (up to 3 min), then write 20 frames"));
        rig.start(push_request(&target, Erasure::Confirmed));
        rig.run_for(Duration::from_millis(60_500));
        assert_eq!(rig.session.progress().unwrap().description(), "Erasing: up to 2 min left");
        rig.run_until(Activity::Writing);
        let erased = rig.now;
        rig.finish();
        let written = rig.now;
        rig.perform(Request::Verify).unwrap();
        let taken = [written - erased, rig.now - written];
        for (promised, taken) in [forecast.write_time, forecast.verify_time].into_iter().zip(taken) {
            assert!(promised.abs_diff(taken) < Duration::from_secs(1), "{model}: {promised:?} {taken:?}");
        }
    }
}

#[test]
fn progress_moves_within_one_frame_that_is_written_or_read() {
    let (target, mut rig) = (
        animation(KitModel::OledFf, 1, 0),
        Rig::holding(Flash::erased(KitModel::OledFf), Readings::of(&["quick-erase"])),
    );
    let jobs = [(push_request(&target, Erasure::Confirmed), Activity::Writing), (Request::Verify, Activity::Verifying)];
    for (request, activity) in jobs {
        rig.start(request);
        rig.run_until(activity);
        let mut last = Duration::ZERO;
        for _ in 0..4 {
            rig.run_for(Duration::from_millis(450));
            assert!(std::mem::replace(&mut last, rig.session.progress().unwrap().done) < last, "{activity:?}");
        }
        rig.finish();
    }
}

#[test]
fn a_cancelled_push_and_a_cancelled_read_carry_on_where_they_stopped() {
    let (browser, target) = (Browser::default(), animation(KitModel::OledFf, 10, 0x5A));
    let mut rig = Rig::blank(KitModel::OledFf, &browser);
    rig.start(push_request(&target, Erasure::Confirmed));
    rig.run_until(Activity::Writing);
    rig.run_for(Duration::from_secs(8));
    rig.cancel();
    assert_eq!(rig.next_outcome(), Err(JobError::Cancelled));
    let mut rig = rig.reconnect(&browser);
    rig.push(&target, Erasure::Ask).unwrap();
    assert_eq!(rig.changes()[..2], ["write block 0004", "write image-56 0005"]);
    assert!(rig.unmarked_flash() == target);

    rig.start(Request::Read(ReadScope::Linked));
    rig.run_for(Duration::from_secs(90));
    rig.cancel();
    assert_eq!(rig.next_outcome(), Err(JobError::Cancelled));
    rig.commands();
    assert!(rig.perform(Request::Read(ReadScope::Linked)) == Ok(Outcome::Read(ReadScope::Linked, target)));
    assert_eq!(rig.commands().iter().filter(|command| command.to_string().contains("image")).count(), 2);
}

#[test]
fn after_a_reload_the_kit_is_known_by_its_blocks_and_takes_additions_with_no_erase() {
    for model in KitModel::OLEDS {
        let (browser, mut target) = (Browser::default(), animation(model, 5, 0x5A));
        let mut rig = pushed(&target, &browser).reconnect(&browser);
        target.replace(image(model, 6), vec![0x11; image(model, 6).length()]);
        target.set_block(Block::still(address(6), Phases::steady(0)));
        rig.perform(Request::Push(marked(&target), Erasure::Ask, Verification::Overwrites)).unwrap();
        let mut commands: Vec<String> = rig.commands().iter().map(Command::to_string).collect();
        commands.retain(|command| {
            command.contains("image") || command.starts_with("write") || command.starts_with("erase")
        });
        assert_eq!(commands, [format!("write {}", image(model, 6)), "write block 0006".to_owned()]);
        assert!(rig.unmarked_flash() == target);

        // It only clears bits, but a hash cannot show that.
        target.replace(image(model, 2), vec![0x10; image(model, 2).length()]);
        let mut rig = rig.reconnect(&browser);
        let Ok(Pushed::NeedsErase(forecast)) = rig.push(&target, Erasure::Ask) else { panic!("{model}") };
        assert_eq!(forecast.erase, Some(EraseReason::BitsMustBeSet));

        rig.kit.flash_mut().program(Record::Block(address(3)), &[0x00, 0x03, 0x00, 0x00]);
        let Ok(Pushed::NeedsErase(forecast)) = rig.reconnect(&browser).push(&target, Erasure::Ask) else { panic!() };
        assert_eq!(forecast.erase, Some(EraseReason::ContentsUnknown));
    }
}

#[test]
fn the_stored_ledger_of_a_full_kit_is_under_64_kb() {
    let browser = Browser::default();
    drop(pushed(&animation(KitModel::OledFf, 511, 0x5A), &browser));
    assert!((30_000..64_000).contains(&browser.0.borrow()[0].1.len()));
}

#[test]
fn a_backup_restores_both_keys_images() {
    let mut original = animation(KitModel::OledDs, 2, 0x5A);
    original.replace(Record::Image(Display::Oled64x48, address(0x1FF)), vec![0x33; 6144]);
    let mut rig = Rig::holding(Flash::erased(KitModel::OledDs), Readings::default());
    original.remove(Record::Block(address(1)));
    original.remove(Record::Setup);
    rig.perform(Request::Restore(original.clone(), Verification::Never)).unwrap();
    assert!(rig.perform(Request::Read(ReadScope::Everything)) == Ok(Outcome::Read(ReadScope::Everything, original)));
}

#[test]
fn live_preview_sends_only_the_newest_edit_and_leaves_the_other_display_its_start() {
    let model = KitModel::OledFs;
    let mut rig = pushed(&animation(model, 1, 0x5A), &Browser::default());
    for fill in 1..=5 {
        rig.start(Request::Preview(preview_of(model, Key::Two, vec![fill; 6144].into())));
        rig.run_for(Duration::from_millis(150));
    }
    rig.finish();
    assert_eq!(rig.changes(), ["write image-53 01FF", "write block 01FF", "write image-53 01FE", "write block 01FE"]);
    assert_eq!(Key::BOTH.map(|key| rig.kit.face(key).picture.words().unwrap()[0]), [0x5A, 5]);
}

#[test]
fn a_rocker_that_ignores_its_setup_is_told_its_level() {
    let mut target = animation(KitModel::Rocker, 1, 0);
    target.replace(Record::Setup, Setup { level: Level::LOWEST, ..target.setup().unwrap() }.to_bytes());
    let mut rig = Rig::holding(Flash::erased(KitModel::Rocker), Readings::of(&["no-rocker-setup"]));
    rig.push(&target, Erasure::Confirmed).unwrap();
    assert_eq!(rig.kit.face(Key::One).level, Level::LOWEST);
}

#[test]
fn a_kit_code_is_sent_once_whatever_happens_and_the_kit_is_then_asked_what_it_is() {
    let request = Request::Run(Script::from_lines([&b"\x26\x4403"[..]], KitModel::OledFf));
    let mut rig = Rig::blank(KitModel::OledFf, &Browser::default());
    rig.cable.damage(b"\x26\x44", 1, |bytes| _ = bytes.pop());
    assert!(matches!(rig.perform(request.clone()), Err(JobError::Line { .. })));
    assert_eq!(rig.commands().iter().filter(|command| matches!(command, Command::SetKitCode(_))).count(), 1);
    assert!(matches!(rig.perform(request), Ok(Outcome::Identified(_))));
    assert_eq!(rig.session.model(), Some(KitModel::Rocker));
}
