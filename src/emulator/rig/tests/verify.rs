use super::*;
use crate::protocol::{EraseReason, ReadScope};

fn assurance(outcome: Result<Outcome, JobError>) -> Assurance {
    match outcome {
        Ok(Outcome::Pushed(Pushed::Done(_, assurance))) => assurance,
        other => panic!("{other:?}"),
    }
}

fn stills(model: KitModel, frames: u16) -> Flash {
    let mut flash = animation(model, frames, 0x5A);
    for address in (1..=frames).map(address) {
        let block = Block { on_press: PerKey([Link(2), Link(0)]), ..Block::still(address, Phases::steady(3)) };
        flash.set_block(block);
    }
    flash
}

fn assert_keys_work(rig: &mut TestRig) {
    rig.move_key(Key::One, true);
    assert_eq!(rig.kit.shown(Key::One), Some(Link(2)));
}

#[test]
fn an_18_frame_push_runs_within_half_a_second_of_its_last_write_and_is_verified_meanwhile() {
    for model in KitModel::LCDS {
        let mut rig = Rig::blank(model, &Browser::default());
        rig.session.handle_request(push_request(&stills(model, 18), Erasure::Confirmed), rig.now);
        assert_eq!(assurance(rig.next_outcome()), Assurance::Verifying);
        let last_write = rig.session.with_transcript(|transcript| {
            transcript
                .entries()
                .rfind(|entry| matches!(entry.meaning, Meaning::Command(Command::Write(..))))
                .unwrap()
                .at
        });
        assert_keys_work(&mut rig);
        assert!(rig.now - last_write < Duration::from_millis(500));
        assert_eq!(assurance(rig.next_outcome()), Assurance::Verified);
        assert_eq!(rig.kit.shown(Key::One), Some(Link(2)), "a second reboot undid the press");
    }
}

#[test]
fn the_keys_work_after_a_push_or_a_read_under_every_reading_though_nothing_moves() {
    for (model, readings) in KitModel::LCDS
        .into_iter()
        .flat_map(|model| Readings::assorted().into_iter().map(move |readings| (model, readings)))
    {
        let mut rig = Rig::holding(Flash::erased(model), readings);
        assert_eq!(assurance(rig.perform(push_request(&stills(model, 3), Erasure::Confirmed))), Assurance::Verified);
        assert_keys_work(&mut rig);
        let mut rig = Rig::holding(stills(model, 3), readings);
        rig.perform(Request::Read(ReadScope::Linked)).unwrap();
        assert_keys_work(&mut rig);
    }
}

#[test]
fn any_new_job_cancels_the_verification() {
    let mut rig = Rig::blank(KitModel::Lcd36x24, &Browser::default());
    rig.session.handle_request(push_request(&stills(KitModel::Lcd36x24, 18), Erasure::Confirmed), rig.now);
    assert_eq!(assurance(rig.next_outcome()), Assurance::Verifying);
    let asked = rig.now;
    rig.session.handle_request(Request::Run(Command::Ping.into()), rig.now);
    assert_eq!(assurance(rig.next_outcome()), Assurance::Written);
    assert_eq!(rig.next_outcome(), Ok(Outcome::Ran));
    assert!(rig.now - asked < Duration::from_millis(300));
}

#[test]
fn damage_that_only_the_verification_finds_is_mended_too() {
    let (mut rig, target) = (Rig::blank(KitModel::Lcd36x24, &Browser::default()), stills(KitModel::Lcd36x24, 3));
    rig.cable.damage(b"\x28\x510002", 1, |bytes| bytes[100] = b'0');
    assert_eq!(assurance(rig.perform(push_request(&target, Erasure::Confirmed))), Assurance::Verified);
    assert_eq!(rig.unmarked_flash(), target);
}

#[test]
fn overwrites_are_read_back_however_many_and_stay_in_doubt_until_they_are() {
    let mut rig = Rig::blank(KitModel::Lcd36x24, &Browser::default());
    rig.push(&animation(KitModel::Lcd36x24, 100, 0x0F), Erasure::Confirmed).unwrap();
    let lighter = marked(&animation(KitModel::Lcd36x24, 100, 0x03));
    let request = Request::Push(lighter.clone(), Erasure::Ask, Verification::Overwrites);
    rig.cable.damage(b"\x28\x510060", 2, |bytes| bytes[101] = b'0');
    rig.session.handle_request(request.clone(), rig.now);
    rig.run_until(Activity::VerifyingInBackground);
    rig.session.handle_cancel(rig.now);
    rig.finish();
    assert!(rig.session.forecast(&lighter).frames > 95);
    assert_eq!(rig.perform(request), Err(JobError::Mismatch(image(KitModel::Lcd36x24, 0x60))));
}

#[test]
fn estimates_are_within_a_tenth_of_the_truth_at_either_pace() {
    for (model, switches) in [
        (KitModel::Lcd36x24, &[][..]),
        (KitModel::Lcd36x24, &["manuals"]),
        (KitModel::Lcd64x32, &[]),
        (KitModel::Lcd64x32, &["one-ms-bytes"]),
    ] {
        let (mut rig, target) = (Rig::holding(Flash::erased(model), Readings::of(switches)), stills(model, 80));
        let on_connecting = rig.session.forecast(&marked(&target)).verify_time;
        let Ok(Pushed::Done(forecast, Assurance::Written)) = rig.push(&target, Erasure::Confirmed) else { panic!() };
        let start = rig.now;
        rig.perform(Request::Verify).unwrap();
        for estimate in [on_connecting, forecast.verify_time, rig.session.forecast(&marked(&target)).verify_time] {
            assert!(
                (0.9..1.1).contains(&estimate.div_duration_f32(rig.now - start)),
                "{model} {switches:?}: {estimate:?}"
            );
        }
    }
    let speed = Rig::blank(KitModel::Lcd36x24, &Browser::default()).session.speed();
    assert_eq!(ReadScope::Everything.least_time(KitModel::Lcd36x24, speed).as_secs() / 6, 94, "9.4 minutes");
}

#[test]
fn a_push_verifies_by_itself_only_if_that_really_takes_under_10_s() {
    for (frames, expected) in [(34, Assurance::Verified), (37, Assurance::Written)] {
        let mut rig = Rig::blank(KitModel::Lcd36x24, &Browser::default());
        rig.session.handle_request(push_request(&stills(KitModel::Lcd36x24, frames), Erasure::Confirmed), rig.now);
        let mut last = assurance(rig.next_outcome());
        let running = rig.now;
        if last == Assurance::Verifying {
            last = assurance(rig.next_outcome());
        }
        assert_eq!((last, rig.now - running < Duration::from_secs(10)), (expected, true));
    }
}

#[test]
fn a_kit_that_cannot_be_read_can_always_be_pushed_to() {
    let unreadable: [fn(&mut FaultyCable); 3] = [
        |cable| cable.damage(b"\x2B", usize::MAX, Vec::clear),
        |cable| cable.damage(b"\x2B", usize::MAX, |bytes| bytes[1] = 0),
        // As from a kit that sends raw bytes: the zeros of a block are no longer digits.
        |cable| {
            let mut zeros = 0;
            let unhex = move |byte| {
                zeros = if byte == b'0' { zeros + 1 } else { 0 };
                if zeros > 4 { 0 } else { byte }
            };
            let mut unhex = Box::new(unhex);
            cable.rewrite_replies = Some(Box::new(move |bytes| bytes.into_iter().map(&mut unhex).collect()));
        },
    ];
    for spoil in unreadable {
        let (browser, target) = (Browser::default(), stills(KitModel::Lcd36x24, 3));
        let mut rig = Rig::blank(KitModel::Lcd36x24, &browser);
        for is_reconnected in [false, false, true] {
            if is_reconnected {
                rig = rig.reconnect(&browser);
            }
            spoil(&mut rig.cable);
            let Ok(Pushed::NeedsErase(forecast)) = rig.push(&target, Erasure::Ask) else {
                panic!("no question was asked")
            };
            assert_eq!(forecast.erase, Some(EraseReason::ContentsUnknown));
            assert_eq!(assurance(rig.perform(push_request(&target, Erasure::Confirmed))), Assurance::Unreadable);
            assert_eq!(rig.unmarked_flash(), target);
            assert_keys_work(&mut rig);
            rig.move_key(Key::One, false);
        }
    }
}
