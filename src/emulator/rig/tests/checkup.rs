use super::*;
use crate::kit::TimerUnit;
use crate::protocol::KitReport;

fn check(rig: &mut TestRig) -> KitReport {
    let Ok(Outcome::Checked(report)) = rig.perform(Request::Check(Checkup::new())) else { panic!("the check failed") };
    report
}

fn with_blocks(model: KitModel, frames: u16, change: impl Fn(Block) -> Block) -> Flash {
    let mut flash = animation(model, frames, 0);
    for address in (1..=frames).map(address) {
        flash.set_block(change(flash.block(address).unwrap()));
    }
    flash
}

#[test]
fn every_observable_reading_is_found_without_a_write() {
    let flash = with_blocks(KitModel::Lcd64x32, 4, |block| match block.address.number() {
        3 => Block { end: Link(3), at_end: PerKey([Link(2), Link(0)]), ..block },
        4 => Block { timer: Timer(1, 0), ..block },
        _ => Block { end: Link(3), ..block },
    });
    for readings in Readings::assorted() {
        let mut rig = Rig::holding(flash.clone(), readings);
        rig.session.handle_request(Request::Check(Checkup::new()), rig.now);
        // The console's log is the user's to clear.
        while rig.session.progress().unwrap().activity != Activity::AwaitingPress {
            assert!(rig.changes().is_empty());
            rig.step(None);
        }
        rig.run_for(Duration::from_millis(130));
        rig.move_key(Key::One, true);
        rig.move_key(Key::One, false);
        let Ok(Outcome::Checked(report)) = rig.next_outcome() else { panic!("{readings:?}") };
        let is_firmware = !readings.follows_manuals;
        let expected = KitReport {
            timer_unit: Some(readings.timer_unit),
            address_form: Some(readings.address_form()),
            release_form: Some(readings.release_form),
            block_read_code: if readings.reads_blocks_as_printed { 0x56 } else { 0x52 },
            says_done_after_read: !readings.omits_done_after_read,
            acknowledges_reboot: !is_firmware || readings.says_done_before_reboot,
            says_done_before_reboot: readings.says_done_before_reboot,
            reports_before_booted: Some(is_firmware || readings.reports_before_booted),
            reports_before_done: Some(is_firmware),
            runs_through_reads: Some(is_firmware),
            shows_while_stopped: Some(!readings.ignores_show_while_stopped),
            show_restarts_timers: Some(is_firmware && !readings.ignores_show_while_stopped),
            press_assigns_both_keys: Some(is_firmware),
            takes_links_from_end_block: Some(readings.takes_links_from_end_block),
            zero_timer_runs: Some(is_firmware || readings.zero_timer_counts_256),
            takes_lower_case: is_firmware,
            erased_block_report: Some(is_firmware.then_some(Link(0xFFFF))),
            byte_time: Duration::from_micros(if readings.sends_slowly { 1000 } else { 500 }),
            ..report.clone()
        };
        assert_eq!(report, expected, "{readings:?}");
        assert!(report.gap.unwrap().as_millis().abs_diff(if is_firmware { 400 } else { 100 }) <= 2);
        rig.assert_running();
    }
}

#[test]
fn the_timer_unit_is_right_for_whole_loops_and_for_chained_frames_under_every_reading() {
    for (readings, timer) in Readings::assorted()
        .into_iter()
        .flat_map(|readings| [Timer(2, 250), Timer(1, 40)].map(|timer| (readings, timer)))
    {
        let whole = with_blocks(KitModel::Lcd36x24, 2, |block| Block { timer, ..block });
        let chained = with_blocks(KitModel::Lcd36x24, 2, |block| {
            let next = Link(3 - block.address.number());
            Block { timer, end: block.address.into(), at_end: PerKey([next, Link(0)]), ..block }
        });
        for flash in [whole, chained] {
            assert_eq!(
                check(&mut Rig::holding(flash, readings)).timer_unit,
                Some(readings.timer_unit),
                "{readings:?} {timer:?}"
            );
        }
    }
}

#[test]
fn a_line_full_of_reports_or_a_press_never_gives_the_wrong_unit() {
    let leads_to_a_flood = with_blocks(KitModel::Lcd36x24, 2, |block| match block.address.number() {
        1 => Block { end: Link(1), timer: Timer(1, 200), at_end: PerKey::both(Link(2)), ..block },
        _ => Block { timer: Timer(1, 2), ..block },
    });
    assert_ne!(
        check(&mut Rig::holding(leads_to_a_flood, Readings::default())).timer_unit,
        Some(TimerUnit::HalfMillisecond)
    );

    let mut rig = Rig::holding(
        with_blocks(KitModel::Lcd36x24, 2, |block| Block { timer: Timer(2, 250), ..block }),
        Readings::default(),
    );
    rig.session.handle_request(Request::Check(Checkup::new()), rig.now);
    while rig.session.is_busy() {
        rig.run_for(Duration::from_millis(230));
        rig.move_key(Key::Two, true);
        rig.move_key(Key::Two, false);
    }
    let Ok(Outcome::Checked(report)) = rig.next_outcome() else { panic!("the check failed") };
    assert_eq!(report.timer_unit, None);
}

#[test]
fn a_blank_kit_says_what_could_not_be_observed() {
    let report = check(&mut Rig::blank(KitModel::Lcd36x24, &Browser::default())).to_string();
    for line in [
        "Controller: S0205 v1.9\nRead block: 2B 51\nTimer unit: not observed (push a clip with frames of 200 ms to 4 s, and check again)\n",
        "Each byte sent: 1.00 ms\nA command one byte short: refused after 400 ms\nLower-case hex: is taken\n",
    ] {
        assert!(report.contains(line), "{report}");
    }
}
