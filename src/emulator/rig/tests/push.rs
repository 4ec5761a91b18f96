use super::*;
use crate::protocol::{EraseReason, Script};

const MODEL: KitModel = KitModel::Lcd36x24;

fn pushed(target: &Flash, browser: &Browser) -> TestRig {
    let mut rig = Rig::blank(target.model(), browser);
    rig.push(target, Erasure::Confirmed).unwrap();
    rig.commands();
    rig
}

fn erase_reason(pushed: Result<Pushed, JobError>) -> Option<EraseReason> {
    match pushed.unwrap() {
        Pushed::NeedsErase(forecast) => forecast.erase,
        Pushed::Done(..) => None,
    }
}

#[test]
fn a_push_verifies_and_runs_under_every_reading() {
    for (model, readings) in KitModel::LCDS
        .into_iter()
        .flat_map(|model| Readings::assorted().into_iter().map(move |readings| (model, readings)))
    {
        let target = animation(model, 3, 0x5A);
        let mut rig = Rig::holding(animation(model, 5, 0), readings);
        assert!(matches!(
            rig.push(&target, Erasure::Confirmed),
            Ok(Pushed::Done(Forecast { frames: 3, .. }, Assurance::Verified))
        ));
        assert_eq!(rig.unmarked_flash(), target);
        rig.assert_running();
    }
}

#[test]
fn unknown_contents_and_the_other_model_are_left_alone() {
    let demo = animation(MODEL, 5, 0);
    let mut rig = Rig::holding(demo.clone(), Readings::default());
    assert_eq!(erase_reason(rig.push(&animation(MODEL, 1, 1), Erasure::Ask)), Some(EraseReason::ContentsUnknown));
    assert!(matches!(
        rig.push(&animation(KitModel::Lcd64x32, 1, 1), Erasure::Confirmed),
        Err(JobError::WrongModel { .. })
    ));
    assert_eq!(rig.flash(), demo);
    rig.assert_running();
}

#[test]
fn only_what_nor_flash_requires_is_sent_also_after_a_reload() {
    let browser = Browser::default();
    let mut target = animation(MODEL, 3, 0x0F);
    let mut rig = pushed(&target, &browser).reconnect(&browser);
    assert_eq!(erase_reason(rig.push(&target, Erasure::Ask)), None);
    assert!(rig.changes().is_empty());

    target.replace(image(MODEL, 2), vec![0x03; 120]);
    target.set_block(Block::still(address(9), Phases::steady(3)));
    assert_eq!(rig.session.forecast(&marked(&target)).frames, 2);
    assert_eq!(erase_reason(rig.push(&target, Erasure::Ask)), None);
    assert_eq!(rig.changes(), ["write image 0002", "write block 0009"]);
    assert_eq!(rig.unmarked_flash(), target);

    target.replace(image(MODEL, 2), vec![0x07; 120]);
    assert_eq!(erase_reason(rig.push(&target, Erasure::Ask)), Some(EraseReason::BitsMustBeSet));
    assert!(rig.changes().is_empty());
    rig.assert_running();
}

#[test]
fn an_all_dark_picture_over_an_old_one_needs_an_erase() {
    let mut rig = pushed(&animation(MODEL, 2, 0x0F), &Browser::default());
    assert_eq!(erase_reason(rig.push(&animation(MODEL, 2, 0xFF), Erasure::Ask)), Some(EraseReason::BitsMustBeSet));
}

#[test]
fn a_stale_ledger_is_not_trusted() {
    let target = animation(MODEL, 200, 0x0F);
    let mut lighter = target.clone();
    lighter.replace(image(MODEL, 77), vec![0x01; 120]);
    let is_unknown = |rig: TestRig, browser: &Browser, target: &Flash| {
        erase_reason(rig.reconnect(browser).push(target, Erasure::Ask)) == Some(EraseReason::ContentsUnknown)
    };

    let (ours, theirs) = (Browser::default(), Browser::default());
    drop(pushed(&target, &ours));
    assert!(is_unknown(Rig::holding(target.clone(), Readings::default()), &ours, &target), "another kit");

    let mut rig = pushed(&target, &ours).reconnect(&theirs);
    rig.push(&lighter, Erasure::Confirmed).unwrap();
    assert!(is_unknown(rig, &ours, &target), "pushed to from another computer");

    let mut rig = pushed(&target, &ours);
    let backup = rig.flash();
    rig.push(&lighter, Erasure::Ask).unwrap();
    let mut rig = rig.reconnect(&theirs);
    rig.perform(Request::Restore(backup, Verification::Never)).unwrap();
    assert!(is_unknown(rig, &ours, &lighter), "an older backup restored from another computer");

    let mut rig = pushed(&target, &ours);
    rig.kit.flash_mut().program(Record::Block(address(201)), &[0; 16]);
    assert!(is_unknown(rig, &ours, &target), "added to by another program");
}

#[test]
fn a_long_push_says_written_and_a_later_verify_names_the_bad_address() {
    let target = animation(MODEL, 100, 0x0F);
    let mut rig = Rig::blank(MODEL, &Browser::default());
    assert!(matches!(rig.push(&target, Erasure::Confirmed), Ok(Pushed::Done(_, Assurance::Written))));
    assert_eq!(rig.perform(Request::Verify), Ok(Outcome::Verified));
    rig.kit.flash_mut().program(image(MODEL, 0x42), &[0x0E; 120]);
    assert_eq!(rig.perform(Request::Verify), Err(JobError::Mismatch(image(MODEL, 0x42))));
    rig.assert_running();
    assert_eq!(rig.session.forecast(&marked(&target)).erase, Some(EraseReason::ContentsUnknown));
}

#[test]
fn a_cancelled_or_unplugged_push_resumes_without_an_erase() {
    for is_unplugged in [false, true] {
        let (browser, target) = (Browser::default(), animation(MODEL, 100, 0x0F));
        let mut rig = Rig::blank(MODEL, &browser);
        rig.session.handle_request(push_request(&target, Erasure::Confirmed), rig.now);
        rig.run_for(Duration::from_secs(2));
        if is_unplugged {
            rig = rig.reconnect(&browser);
        } else {
            rig.session.handle_cancel(rig.now);
            assert_eq!(rig.next_outcome(), Err(JobError::Cancelled));
            assert_eq!(rig.commands().last(), Some(&Command::Reboot));
        }
        let Ok(Pushed::Done(forecast, _)) = rig.push(&target, Erasure::Ask) else { panic!("the push did not resume") };
        assert!((20..30).contains(&forecast.frames), "{forecast:?}");
        // Only a write that was cut off counts as going over old contents.
        assert!(forecast.overwrite_check_time < Duration::from_millis(300));
        assert_eq!(rig.unmarked_flash(), target);
    }
}

#[test]
fn typed_writes_and_erases_change_what_the_kit_is_believed_to_hold() {
    let (browser, target) = (Browser::default(), animation(MODEL, 100, 0x0F));
    let write = [&b"\x28\x510031"[..], &[b'0'; 240]].concat();
    for is_reloaded in [false, true] {
        let rig = pushed(&target, &browser);
        let mut rig = if is_reloaded { rig.reconnect(&browser) } else { rig };
        rig.perform(Request::Run(Script::from_lines([&write[..]], MODEL))).unwrap();
        assert!(erase_reason(rig.push(&target, Erasure::Ask)).is_some());
        rig.perform(Request::Run(Command::Erase.into())).unwrap();
        assert_eq!(erase_reason(rig.push(&target, Erasure::Ask)), None);
        assert_eq!(rig.unmarked_flash(), target);
    }
}

#[test]
fn the_host_adds_nothing_to_the_wire_time_but_the_kits_tick() {
    let target = animation(KitModel::Lcd64x32, 200, 0);
    let mut rig = Rig::blank(KitModel::Lcd64x32, &Browser::default());
    let start = rig.now;
    rig.push(&target, Erasure::Confirmed).unwrap();
    // 47.9 ms a frame, up to 0.5 ms for each of its two replies, and the erase and reboot.
    assert!((200 * 479 / 10..200 * 489 / 10 + 500).contains(&(rig.now - start).as_millis()));
}

#[test]
fn a_project_with_its_own_customer_bytes_gets_no_mark_and_leaves_no_ledger() {
    let (browser, mut flash) = (Browser::default(), animation(MODEL, 2, 0x0F));
    let mut rig = pushed(&flash, &browser);
    let push = |rig: &mut TestRig, flash: &Flash, erasure| {
        let target = Target { flash: flash.clone(), has_own_customer_bytes: true };
        matches!(
            rig.perform(Request::Push(target, erasure, Verification::WhenQuick)),
            Ok(Outcome::Pushed(Pushed::Done(..)))
        )
    };
    assert!(push(&mut rig, &flash, Erasure::Ask), "0000 only clears bits of the mark");
    assert_eq!((rig.flash(), browser.marks()), (flash.clone(), vec![]));
    flash.set_customer_bytes(0xA55A);
    assert!(!push(&mut rig, &flash, Erasure::Ask) && push(&mut rig, &flash, Erasure::Confirmed));
    assert_eq!((rig.flash(), browser.marks()), (flash.clone(), vec![]));
    assert!(push(&mut rig, &flash, Erasure::Ask), "the connection still knows what it wrote");
    assert!(!push(&mut rig.reconnect(&browser), &flash, Erasure::Ask));
}

#[test]
fn a_typed_write_touches_only_the_ledger_of_the_attached_kit() {
    let (browser, target) = (Browser::default(), animation(MODEL, 2, 0x0F));
    drop(pushed(&animation(MODEL, 3, 0), &browser));
    let other_kits = browser.0.borrow()[0].clone();
    for write in [&b"\x2A\x5100010000000000000000000000000000"[..], b"\x2A\x510001000a"] {
        let mut rig = pushed(&target, &browser).reconnect(&browser);
        rig.perform(Request::Run(Script::from_lines([write], MODEL))).unwrap();
        assert!(browser.0.borrow().contains(&other_kits));
        assert!(rig.session.forecast(&marked(&target)).erase.is_some());
        assert!(erase_reason(rig.push(&target, Erasure::Ask)).is_some());
    }
}

#[test]
fn a_ledger_that_has_not_changed_is_not_stored_again() {
    let browser = Browser::default();
    let mut rig = pushed(&animation(MODEL, 2, 0x0F), &browser);
    let saves = browser.1.get();
    rig.perform(Request::Run(Command::Ping.into())).unwrap();
    rig.session.checkpoint();
    drop(rig);
    assert_eq!(browser.1.get(), saves);
}
