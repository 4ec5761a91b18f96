use super::*;
use crate::protocol::ReadScope;

const MODEL: KitModel = KitModel::Lcd36x24;

fn running_a_demo(readings: Readings, browser: &Browser) -> TestRig {
    Rig::connect(animation(MODEL, 4, 0), readings, browser)
}

/// Pictures with no pattern, so that data which is shifted or misplaced never passes for right.
fn varied_for(model: KitModel, frames: u16) -> Flash {
    let (mut flash, mut random) = (animation(model, frames, 0), fastrand::Rng::with_seed(7));
    for record in
        Record::all(model).filter(|record| record.is_image()).take(model.displays().len() * usize::from(frames))
    {
        flash.replace(record, (0..record.length()).map(|_| random.u8(..)).collect::<Vec<u8>>());
    }
    flash
}

fn varied(frames: u16) -> Flash {
    varied_for(MODEL, frames)
}

/// How many bytes an undisturbed request puts on the line, to the kit and to the host.
fn traffic(mut rig: TestRig, request: Request) -> (usize, usize) {
    rig.perform(request).unwrap();
    (rig.cable.to_kit.passed, rig.cable.to_host.passed)
}

fn unverified(target: &Flash, erasure: Erasure) -> Request {
    Request::Push(marked(target), erasure, Verification::Overwrites)
}

fn erases(rig: &mut TestRig) -> usize {
    rig.commands().iter().filter(|command| **command == Command::Erase).count()
}

#[test]
fn one_lost_digit_in_a_121_frame_push_is_mended_unasked() {
    let target = varied(121);
    let mut rig = Rig::blank(MODEL, &Browser::default());
    rig.cable.damage(b"\x28\x51003C", 1, |bytes| _ = bytes.remove(100));
    assert!(matches!(rig.push(&target, Erasure::Confirmed), Ok(Pushed::Done(_, Assurance::Written))));
    assert_eq!((rig.unmarked_flash(), erases(&mut rig)), (target, 2));
    rig.assert_running();
}

#[test]
fn a_line_that_spoils_every_try_gets_three_erases_and_then_an_offer_to_repair() {
    let mut rig = Rig::blank(MODEL, &Browser::default());
    rig.cable.damage(b"\x28\x510002", usize::MAX, |bytes| _ = bytes.remove(100));
    assert_eq!(rig.push(&varied(3), Erasure::Confirmed), Err(JobError::Mismatch(image(MODEL, 2))));
    assert_eq!(erases(&mut rig), 3);
}

#[test]
fn a_write_that_is_only_refused_or_unheard_is_sent_again_and_read_back_with_no_erase() {
    let damages: [fn(&mut Vec<u8>); 4] =
        [|bytes| bytes.clear(), |bytes| _ = bytes.remove(1), |bytes| bytes[50] = b'G', |bytes| bytes.truncate(50)];
    for damage in damages {
        let target = varied(60);
        let mut rig = Rig::blank(MODEL, &Browser::default());
        rig.cable.damage(b"\x28\x510012", 1, damage);
        rig.push(&target, Erasure::Confirmed).unwrap();
        let commands = rig.commands();
        let last_write = commands.iter().rposition(|command| command.to_string() == "write image 0012").unwrap();
        assert_eq!(commands[last_write + 1], Command::Read(image(MODEL, 0x12)));
        assert_eq!(commands.iter().filter(|command| **command == Command::Erase).count(), 1);
        assert_eq!(rig.unmarked_flash(), target);
    }
}

#[test]
fn a_push_that_did_not_erase_offers_the_repair_and_erases_nothing() {
    let last = image(MODEL, 0x13);
    for (lost, error) in [(100, JobError::Mismatch(last)), (3, JobError::Astray(last))] {
        let browser = Browser::default();
        let mut rig = Rig::blank(MODEL, &browser);
        let (whole, mut start) = (varied(0x13), varied(0x13));
        start.remove(last);
        rig.push(&start, Erasure::Confirmed).unwrap();
        rig.commands();
        rig.cable.damage(b"\x28\x510013", 1, move |bytes| _ = bytes.remove(lost));
        assert_eq!(rig.push(&whole, Erasure::Ask), Err(error));
        assert_eq!((erases(&mut rig), browser.marks()), (0, vec![]));
        rig.assert_running();
        assert!(matches!(rig.push(&whole, Erasure::Ask), Ok(Pushed::NeedsErase(_))));
    }
}

#[test]
fn a_spoiled_write_of_live_preview_is_reported() {
    let mut rig = Rig::blank(MODEL, &Browser::default());
    rig.push(&varied(2), Erasure::Confirmed).unwrap();
    rig.cable.damage(b"\x28", 1, |bytes| _ = bytes.remove(100));
    let frame = preview_of(MODEL, Key::One, varied(1).read(image(MODEL, 1)).into());
    assert_eq!(rig.perform(Request::Preview(frame)), Err(JobError::Mismatch(image(MODEL, 0x7FF))));
}

#[test]
fn any_one_dropped_byte_is_recovered_from_without_the_user_verified_or_not() {
    // Moved up, so that an address with a digit missing is another valid one.
    let mut target = varied(1);
    target.replace(image(MODEL, 0x12), varied(1).read(image(MODEL, 1)).to_vec());
    target.set_block(Block::still(address(0x12), Phases::steady(3)));
    let cases = [
        (unverified(&target, Erasure::Confirmed), Assurance::Written),
        (push_request(&target, Erasure::Confirmed), Assurance::Verified),
    ];
    for (request, expected) in cases {
        let fresh = || running_a_demo(Readings::default(), &Browser::default());
        let (to_kit, to_host) = traffic(fresh(), request.clone());
        for position in 0..to_kit + to_host {
            let mut rig = fresh();
            match position.checked_sub(to_kit) {
                None => rig.cable.to_kit.faults.push((position, Fault::Drop)),
                Some(position) => rig.cable.to_host.faults.push((position, Fault::Drop)),
            }
            let result = rig.perform(request.clone());
            let is_as_expected =
                matches!(result, Ok(Outcome::Pushed(Pushed::Done(_, assurance))) if assurance == expected);
            assert!(is_as_expected, "byte {position}: {result:?}");
            assert_eq!(rig.unmarked_flash(), target, "byte {position}");
            rig.assert_running();
        }
    }
}

/// A write has no checksum, so one digit turned into another, or one too many, is hidden from the host.
fn add_random_faults(
    cable: &mut FaultyCable,
    random: &mut fastrand::Rng,
    (to_kit, to_host): (usize, usize),
    may_hide: bool,
) {
    for _ in 0..random.usize(1..=3) {
        let silence = Fault::Silence([2, 5, 300, usize::MAX][random.usize(..4)]);
        let any = [Fault::Drop, Fault::Flip(random.u8(..8)), Fault::Stray(random.u8(..)), silence];
        let visible = [Fault::Drop, Fault::Flip(7), Fault::Stray(random.u8(0x80..)), silence];
        let on_kit = [Fault::BrownOut, Fault::Press(Key::One), Fault::Press(Key::Two)];
        let towards_kit = if may_hide { any } else { visible }[random.usize(..4)];
        // Addresses and the replies to writes are few and short, so they get a share of their own.
        let in_an_address = 5 + 34 + 280 * random.usize(..3) + [0, 246][random.usize(..2)] + random.usize(..7);
        match random.u8(..6) {
            0 | 1 => cable.to_kit.faults.push((random.usize(..to_kit), towards_kit)),
            2 => cable.to_kit.faults.push((in_an_address, towards_kit)),
            3 => cable.to_kit.faults.push((random.usize(..to_kit), on_kit[random.usize(..3)])),
            4 => cable.to_host.faults.push((random.usize(..20), any[random.usize(..4)])),
            _ => cable.to_host.faults.push((random.usize(..to_host), any[random.usize(..4)])),
        }
    }
}

fn holds_every_record_of(flash: &Flash, target: &Flash) -> bool {
    target.records().all(|(record, bytes)| flash.read(record) == &bytes[..])
}

#[test]
fn no_seeded_fault_that_the_host_can_see_leaves_a_wrong_flash_though_nothing_is_verified() {
    let target = varied(3);
    let request = unverified(&target, Erasure::Confirmed);
    let traffic = traffic(running_a_demo(Readings::default(), &Browser::default()), request.clone());
    let (mut written, mut written_again, mut failed) = (0, 0, 0);
    for seed in 0..3000 {
        let (mut random, browser) = (fastrand::Rng::with_seed(seed), Browser::default());
        let mut rig = running_a_demo(Readings::default(), &browser);
        add_random_faults(&mut rig.cable, &mut random, traffic, false);
        let faults = format!("seed {seed}: {:?} {:?}", rig.cable.to_kit.faults, rig.cable.to_host.faults);
        match rig.perform(request.clone()) {
            Ok(_) => {
                assert!(rig.unmarked_flash() == target, "{faults}");
                written += 1;
                written_again += usize::from(erases(&mut rig) > 1);
            }
            Err(error) => {
                assert!(error.needs_repair() || matches!(error, JobError::Line { .. }), "{faults}: {error}");
                failed += 1;
            }
        }
    }
    assert!(written > 2000 && written_again > 300 && failed > 100, "{written} {written_again} {failed}");
}

#[test]
fn on_an_oled_kit_too_seeded_faults_end_in_the_right_flash_or_an_error_and_a_second_try_mends_it() {
    for model in KitModel::OLEDS {
        let (target, mut written, mut written_again) = (varied_for(model, 2), 0, 0);
        let demo = |readings, browser: &Browser| Rig::connect(animation(model, 1, 0), readings, browser);
        let request = unverified(&target, Erasure::Confirmed);
        let traffic = traffic(demo(Readings::default(), &Browser::default()), request.clone());
        for seed in 0..200 {
            let (mut random, browser) = (fastrand::Rng::with_seed(seed), Browser::default());
            let readings = random.choice(Readings::assorted_for(model)).filter(|_| seed % 2 == 0).unwrap_or_default();
            let mut rig = demo(readings, &browser);
            add_random_faults(&mut rig.cable, &mut random, traffic, false);
            let faults = format!("{model}, seed {seed}: {:?} {:?}", rig.cable.to_kit.faults, rig.cable.to_host.faults);
            match rig.perform(request.clone()) {
                Ok(_) => (written, written_again) = (written + 1, written_again + usize::from(erases(&mut rig) > 1)),
                Err(error) => {
                    assert!(error.needs_repair() || matches!(error, JobError::Line { .. }), "{faults}: {error}");
                    rig = rig.reconnect(&browser);
                    if !matches!(rig.push(&target, Erasure::Ask), Ok(Pushed::Done(..))) {
                        rig.push(&target, Erasure::Confirmed).unwrap();
                    }
                }
            }
            assert!(rig.unmarked_flash() == target, "{faults}");
        }
        assert!(written > 130 && written_again > 15, "{model}: {written} {written_again}");
    }
}

#[test]
fn any_seeded_faults_end_in_a_true_verdict_or_an_error_and_a_second_try_mends_it() {
    let target = varied(3);
    let request = push_request(&target, Erasure::Confirmed);
    let traffic = traffic(running_a_demo(Readings::default(), &Browser::default()), request.clone());
    let (mut verified, mut failed, mut unplugged) = (0, 0, 0);
    for seed in 0..2000 {
        let (mut random, browser) = (fastrand::Rng::with_seed(seed), Browser::default());
        let readings = if seed % 2 == 0 { Readings::default() } else { random.choice(Readings::assorted()).unwrap() };
        let mut rig = running_a_demo(readings, &browser);
        add_random_faults(&mut rig.cable, &mut random, traffic, true);
        rig.session.handle_request(request.clone(), rig.now);
        let is_unplugged = seed % 8 < 2;
        let limit = rig.now + Duration::from_millis(if is_unplugged { random.u64(..900) } else { 400_000 });
        while rig.session.is_busy() && rig.now < limit {
            rig.step(Some(limit));
        }
        match std::iter::from_fn(|| rig.session.poll_outcome()).last() {
            _ if rig.session.is_busy() => {
                assert!(is_unplugged, "seed {seed}: hung");
                unplugged += 1;
            }
            Some(Ok(Outcome::Pushed(Pushed::Done(_, Assurance::Verified)))) => {
                assert!(holds_every_record_of(&rig.unmarked_flash(), &target), "seed {seed}: falsely verified");
                verified += 1;
                continue;
            }
            Some(Ok(Outcome::Pushed(Pushed::Done(_, Assurance::Unreadable)))) => failed += 1,
            Some(Err(error)) if error.needs_repair() || matches!(error, JobError::Line { .. }) => failed += 1,
            other => panic!("seed {seed}: {other:?}"),
        }
        let mut rig = rig.reconnect(&browser);
        if !matches!(rig.push(&target, Erasure::Ask), Ok(Pushed::Done(..))) {
            rig.push(&target, Erasure::Confirmed).unwrap();
        }
        assert!(holds_every_record_of(&rig.unmarked_flash(), &target), "seed {seed}");
    }
    assert!(verified > 1000 && failed > 100 && unplugged > 100, "{verified} {failed} {unplugged}");
}

#[test]
fn a_port_opened_at_any_point_of_a_busy_kits_reports_connects() {
    for (readings, skipped) in
        Readings::assorted().into_iter().flat_map(|readings| (0..11).map(move |skipped| (readings, skipped)))
    {
        // Addresses whose low byte is also a reply or a report.
        for number in [0x11, 0x61, 0x6E, 0x79, 0xFF] {
            let mut flash = animation(MODEL, 0x100, 0);
            flash.replace(Record::Setup, Setup { key_two_start: address(number), ..flash.setup().unwrap() }.to_bytes());
            let session = Session::new(Box::new(NoStore), 0, Moment::ZERO);
            let kit = Emulator::with_flash(flash, readings);
            let mut rig = Rig { kit, session, cable: FaultyCable::default(), now: Moment::ZERO };
            rig.cable.to_host.muted = skipped;
            assert!(matches!(rig.next_outcome(), Ok(Outcome::Identified(_))), "{readings:?} {skipped} {number}");
        }
    }
}

#[test]
fn noise_in_both_directions_never_panics_or_hangs() {
    for seed in 0..600 {
        let mut random = fastrand::Rng::with_seed(seed);
        let model = *KitModel::OLEDS.get(random.usize(..8)).unwrap_or(&MODEL);
        let readings = Readings::of(&[["firmware", "manuals"][seed as usize % 2], "quick-erase", "command-2e"]);
        let mut rig = Rig::holding(animation(model, 1, 0), readings);
        let likely = b"\x61\x79\x6E\x11\xFF\xFE\xFD\x93\x00000000A1\x27\x28\x2A\x2D\x2E\x51\x55\x56\x59";
        let mut noise = |count| -> Vec<u8> {
            (0..count)
                .map(|_| if random.u8(..4) == 0 { random.u8(..) } else { *random.choice(likely).unwrap() })
                .collect()
        };
        rig.kit.handle_bytes(&noise(500), rig.now);
        let requests = [
            Request::Read(ReadScope::Linked),
            Request::Check(Checkup::new()),
            push_request(&varied_for(model, 1), Erasure::Confirmed),
        ];
        rig.session.handle_request(requests[seed as usize % 3].clone(), rig.now);
        rig.session.poll_transmit();
        rig.session.handle_bytes(&noise(500), rig.now);
        let _any_outcome = rig.next_outcome();
        assert!(rig.now < Duration::from_secs(60), "seed {seed}");
    }
}

#[test]
fn noise_in_an_erased_block_is_not_taken_for_contents() {
    let mut rig = Rig::blank(MODEL, &Browser::default());
    rig.cable.to_host.faults.push((20, Fault::Flip(1)));
    assert_eq!(
        rig.perform(Request::Read(ReadScope::Linked)),
        Ok(Outcome::Read(ReadScope::Linked, Flash::erased(MODEL)))
    );
}

#[test]
fn a_stray_report_never_leaves_the_kit_stopped() {
    let target = animation(MODEL, 1, 0x5A);
    for (readings, stray) in [Readings::default(), Readings::of(&["manuals"])]
        .into_iter()
        .flat_map(|readings| [(readings, 0x11), (readings, 0x83)])
    {
        let fresh = || running_a_demo(readings, &Browser::default());
        for position in 0..traffic(fresh(), push_request(&target, Erasure::Confirmed)).1 {
            let mut rig = fresh();
            rig.cable.to_host.faults.push((position, Fault::Stray(stray)));
            rig.push(&target, Erasure::Confirmed).unwrap();
            rig.run_for(Duration::from_millis(70));
            rig.assert_running();
        }
    }
}
