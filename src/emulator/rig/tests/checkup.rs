use super::*;
use crate::protocol::Findings;

fn check(rig: &mut Rig) -> Findings {
    let Ok(Outcome::Checked(findings)) = rig.perform(Request::Check) else { panic!("the check failed") };
    findings
}

#[test]
fn every_observable_reading_is_found_without_a_write() {
    let mut flash = animation(Model::Lcd64x32, 3, 0);
    let last = Block { at_end: PerKey([Link(2), Link(0)]), ..flash.block(address(3)).unwrap() };
    flash.replace(Record::Block(address(3)), last.to_bytes());
    for readings in Readings::assorted() {
        let mut rig = Rig::holding(flash.clone(), readings);
        rig.press(Key::One);
        rig.release(Key::One);
        let findings = check(&mut rig);
        let expected = Findings {
            identity: findings.identity,
            timer_unit: Some(readings.timer_unit),
            address_form: Some(readings.address_form()),
            release_form: Some(readings.release_form),
            block_read_code: if readings.reads_blocks_as_printed { 0x56 } else { 0x52 },
            says_done_after_read: !readings.omits_done_after_read,
            says_done_before_reboot: readings.says_done_before_reboot,
            reports_before_booted: Some(readings.reports_before_booted),
            shows_while_stopped: Some(!readings.ignores_show_while_stopped),
            takes_links_from_end_block: Some(readings.takes_links_from_end_block),
        };
        assert_eq!(findings, expected);
        assert!(rig.changes().is_empty());
        rig.assert_running();
    }
}

#[test]
fn a_blank_kit_says_what_could_not_be_observed() {
    let report = check(&mut Rig::new(Model::Lcd36x24, Readings::default())).to_string();
    assert!(
        report.contains(
            "Controller: S0205 v1.0\nRead block: 2B 51\nTimer unit: not observed (no loop that could be timed)"
        )
    );
}
