use super::*;
use crate::kit::{Address, Key, Link};
use crate::protocol::AddressForm;

const IDENTIFY: &[u8] = b"\x26\x52\x58";
const IDENTITY: &[u8] = b"\x61\x52S02G110\x79";
const STOP: &[u8] = b"\x26\x51\x5A";

fn sending(command: Command) -> Host {
    let mut host = Host::new(Model::Lcd64x32);
    host.start(command, Moment::ZERO);
    assert!(host.poll_transmit().is_some());
    host
}

fn next_transmission(host: &mut Host) -> Option<Vec<u8>> {
    while let Some(deadline) = host.poll_deadline() {
        host.handle_timeout(deadline);
        if let Some(bytes) = host.poll_transmit() {
            return Some(bytes);
        }
    }
    None
}

fn hear(host: &mut Host, bytes: &[u8]) {
    host.handle_bytes(bytes, Moment::ZERO);
}

#[test]
fn address_bytes_that_look_like_replies_stay_reports_under_any_chunking() {
    let line = b"\xFF\x00\x61\xFE\x00\x6E\x61\xFF\x00\x79\x81\xFE\x00\x11\x79";
    for size in 1..=line.len() {
        let mut host = sending(Command::Stop);
        for chunk in line.chunks(size) {
            assert_eq!(host.poll_reply(), None);
            hear(&mut host, chunk);
        }
        assert_eq!(host.poll_reply(), Some(Ok(vec![])));
        let showing = |key, number| Report::Showing(key, Link(number), AddressForm::Raw);
        assert_eq!(
            std::iter::from_fn(|| host.poll_report()).collect::<Vec<_>>(),
            [
                showing(Key::One, 0x61),
                showing(Key::Two, 0x6E),
                showing(Key::One, 0x79),
                Report::Pressed(Key::One),
                showing(Key::Two, 0x11)
            ]
        );
    }
}

#[test]
fn a_read_ends_with_its_data_and_a_trailing_79_is_not_the_next_reply() {
    let mut host = sending(Command::Read(Record::Setup));
    hear(&mut host, &[&b"\x61"[..], &b"A5".repeat(16)].concat());
    assert_eq!(host.poll_reply(), Some(Ok(vec![0xA5; 16])));
    host.start(Command::Stop, Moment::ZERO);
    host.poll_transmit();
    hear(&mut host, b"\x79\x61");
    assert_eq!(host.poll_reply(), None);
    hear(&mut host, b"\x79");
    assert_eq!(host.poll_reply(), Some(Ok(vec![])));
}

#[test]
fn a_late_acknowledgement_is_not_taken_for_the_next_command() {
    let mut host = sending(Command::Stop);
    assert_eq!(next_transmission(&mut host).unwrap(), IDENTIFY);
    hear(&mut host, b"\x61\x79");
    assert_eq!(host.poll_reply(), None);
    hear(&mut host, IDENTITY);
    assert_eq!(next_transmission(&mut host).unwrap(), STOP);
    assert_eq!(host.poll_reply(), None);
    hear(&mut host, b"\x61\x79");
    assert_eq!(host.poll_reply(), Some(Ok(vec![])));
}

#[test]
fn a_refused_block_read_is_tried_as_printed_and_that_is_remembered() {
    let mut host = sending(Command::Read(Record::Setup));
    hear(&mut host, b"\x61\x6E");
    assert_eq!(next_transmission(&mut host).unwrap(), IDENTIFY);
    hear(&mut host, IDENTITY);
    assert_eq!(next_transmission(&mut host).unwrap(), b"\x2B\x560000");
    hear(&mut host, &[&b"\x61"[..], &[b'F'; 32]].concat());
    assert_eq!(host.poll_reply(), Some(Ok(vec![0xFF; 16])));
    host.start(Command::Read(Record::Block(Address::FIRST)), Moment::ZERO);
    assert_eq!(host.poll_transmit().unwrap(), b"\x2B\x560001");
}

#[test]
fn lasting_silence_ends_in_an_error() {
    let mut host = sending(Command::Stop);
    assert_eq!(std::iter::from_fn(|| next_transmission(&mut host)).count(), 3);
    assert_eq!(host.poll_reply(), Some(Err(Failure::Silence)));
}

#[test]
fn a_reboot_ends_at_11_however_the_kit_answers() {
    for line in [&b"\x61\x11"[..], b"\x61\x79\x11", b"\x61\xFF\x00\x11\x11", b"\x11"] {
        let mut host = sending(Command::Reboot);
        let (last, earlier) = line.split_last().unwrap();
        hear(&mut host, earlier);
        assert_eq!(host.poll_reply(), None);
        hear(&mut host, &[*last]);
        assert_eq!(host.poll_reply(), Some(Ok(vec![])));
    }
}

#[test]
fn a_port_opened_in_the_middle_of_a_report_still_identifies() {
    for tail in [&b"\x00\x61"[..], b"\x79", b"\x6E", b"\xFF", b"061"] {
        let mut host = sending(Command::Identify);
        hear(&mut host, &[tail, IDENTITY].concat());
        assert_eq!(host.poll_reply(), Some(Ok(b"\x52S02G110".to_vec())));
    }
}
