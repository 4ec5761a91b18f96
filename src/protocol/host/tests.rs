use super::*;
use crate::kit::{Address, Key, Link};
use crate::protocol::AddressForm;

const IDENTIFY: &[u8] = b"\x26\x52\x58";
const IDENTITY: &[u8] = b"\x61\x52S02G110\x79";
const STOP: &[u8] = b"\x26\x51\x5A";

fn sending(command: Command) -> Host {
    let mut host = Host::new(KitModel::Lcd64x32);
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
    host.handle_bytes(bytes, host.sent_at());
}

fn reply(host: &mut Host) -> Option<Result<Vec<u8>, Failure>> {
    host.poll_reply().map(|reply| reply.data)
}

fn answered(data: &[u8]) -> Option<Result<Vec<u8>, Failure>> {
    Some(Ok(data.to_vec()))
}

#[test]
fn address_bytes_that_look_like_replies_stay_reports_under_any_chunking() {
    let line = b"\xFF\x00\x61\xFE\x00\x6E\x61\xFF\x00\x79\x81\xFE\x00\x11\x79";
    for size in 1..=line.len() {
        let mut host = sending(Command::Stop);
        for chunk in line.chunks(size) {
            assert_eq!(reply(&mut host), None);
            hear(&mut host, chunk);
        }
        assert_eq!(reply(&mut host), answered(&[]));
        let showing = |key, number| Report::Showing(key, Link(number), AddressForm::Raw);
        assert_eq!(
            std::iter::from_fn(|| host.poll_report()).collect::<Vec<_>>(),
            [
                showing(Key::One, 0x61),
                showing(Key::Two, 0x6E),
                showing(Key::One, 0x79),
                Report::Pressed(Key::One.into()),
                showing(Key::Two, 0x11)
            ]
        );
    }
}

#[test]
fn a_read_ends_with_its_data_and_a_trailing_79_is_not_the_next_reply() {
    let mut host = sending(Command::Read(Record::Setup));
    hear(&mut host, &[&b"\x61"[..], &b"A5".repeat(16)].concat());
    assert_eq!(reply(&mut host), answered(&[0xA5; 16]));
    host.start(Command::Stop, Moment::ZERO);
    host.poll_transmit();
    hear(&mut host, b"\x79\x61");
    assert_eq!(reply(&mut host), None);
    hear(&mut host, b"\x79");
    assert_eq!(reply(&mut host), answered(&[]));
}

#[test]
fn a_late_acknowledgement_is_not_taken_for_the_next_command() {
    let mut host = sending(Command::Stop);
    assert_eq!(next_transmission(&mut host).unwrap(), IDENTIFY);
    hear(&mut host, b"\x61\x79");
    assert_eq!(reply(&mut host), None);
    hear(&mut host, IDENTITY);
    assert_eq!(next_transmission(&mut host).unwrap(), STOP);
    assert_eq!(reply(&mut host), None);
    hear(&mut host, b"\x61\x79");
    assert_eq!(reply(&mut host), answered(&[]));
}

#[test]
fn a_refused_block_read_is_tried_as_printed_and_that_is_remembered() {
    let mut host = sending(Command::Read(Record::Setup));
    hear(&mut host, b"\x61\x6E");
    assert_eq!(next_transmission(&mut host).unwrap(), IDENTIFY);
    hear(&mut host, IDENTITY);
    assert_eq!(next_transmission(&mut host).unwrap(), b"\x2B\x560000");
    hear(&mut host, &[&b"\x61"[..], &[b'F'; 32]].concat());
    assert_eq!(reply(&mut host), answered(&[0xFF; 16]));
    host.start(Command::Read(Record::Block(Address::FIRST)), Moment::ZERO);
    assert_eq!(host.poll_transmit().unwrap(), b"\x2B\x560001");
}

#[test]
fn lasting_silence_ends_in_an_error() {
    let mut host = sending(Command::Stop);
    assert_eq!(std::iter::from_fn(|| next_transmission(&mut host)).count(), 3);
    assert_eq!(reply(&mut host), Some(Err(Failure::Unreachable)));
}

#[test]
fn a_reboot_ends_at_11_however_the_kit_answers() {
    for line in [&b"\x61\x11"[..], b"\x61\x79\x11", b"\x61\xFF\x00\x11\x11", b"\x11"] {
        let mut host = sending(Command::Reboot);
        let (last, earlier) = line.split_last().unwrap();
        hear(&mut host, earlier);
        assert_eq!(reply(&mut host), None);
        hear(&mut host, &[*last]);
        assert_eq!(reply(&mut host), answered(&[]));
    }
}

#[test]
fn a_port_opened_in_the_middle_of_a_report_still_identifies() {
    for tail in [&b"\x00\x61"[..], b"\x79", b"\x6E", b"\xFF", b"061"] {
        let mut host = sending(Command::Identify);
        hear(&mut host, &[tail, IDENTITY].concat());
        assert_eq!(reply(&mut host), answered(b"\x52S02G110"));
    }
}

#[test]
fn a_write_is_never_repeated_and_its_failure_tells_how_far_it_came() {
    let write = || sending(Command::Write(Record::Setup, vec![0; 16].into()));
    for (heard, after, failure) in [
        (&b"\x61\x6E"[..], 5, Failure::Refused),
        (b"\x61\x6E", 403, Failure::Truncated),
        (b"\x6E", 403, Failure::Truncated),
        (b"\x61\x30", 5, Failure::Garbled),
        (b"\x61", 1, Failure::Unfinished),
        (b"", 1, Failure::Silence),
    ] {
        let mut host = write();
        host.handle_bytes(heard, Duration::from_millis(after));
        assert_eq!((next_transmission(&mut host), reply(&mut host)), (None, Some(Err(failure))));
    }
}

#[test]
fn the_wait_for_a_reply_outlasts_the_firmwares_gap() {
    let show = Command::Show(crate::kit::PerKey::both(Address::FIRST));
    for (command, gap) in [(show, 1600), (Command::Identify, 800), (Command::Read(Record::Setup), 800)] {
        // The refusal can be behind 256 bytes of reports.
        assert!(sending(command).poll_deadline() > Some(Duration::from_millis(gap + 256)));
    }
}

#[test]
fn an_erase_passes_over_65_and_is_left_in_peace_while_that_comes() {
    let mut host = sending(Command::Erase);
    hear(&mut host, b"\x61");
    for second in 1..200 {
        host.handle_bytes(b"\x65", Duration::from_secs(second));
        host.handle_timeout(Duration::from_secs(second));
        assert_eq!(host.poll_transmit(), None);
    }
    host.handle_bytes(b"\x79", Duration::from_secs(200));
    assert_eq!(reply(&mut host), answered(&[]));
}

#[test]
fn a_silent_erase_is_probed_and_never_repeated_until_the_kit_answers() {
    let mut host = sending(Command::Erase);
    hear(&mut host, b"\x61");
    let probes: Vec<Vec<u8>> = std::iter::from_fn(|| next_transmission(&mut host)).collect();
    assert!(probes.iter().all(|probe| probe == IDENTIFY) && probes.concat().len() <= 64);
    assert!(host.sent_at() > Duration::from_secs(180));
    assert_eq!(reply(&mut host), Some(Err(Failure::Unreachable)));

    let mut host = sending(Command::Erase);
    hear(&mut host, b"\x61");
    assert_eq!(next_transmission(&mut host).unwrap(), IDENTIFY);
    hear(&mut host, &[b"\x79", IDENTITY].concat());
    assert_eq!(reply(&mut host), answered(&[]));

    let mut host = sending(Command::Erase);
    hear(&mut host, b"\x61");
    for _ in ["the probe", "the fence"] {
        assert_eq!(next_transmission(&mut host).unwrap(), IDENTIFY);
        hear(&mut host, IDENTITY);
    }
    assert_eq!(next_transmission(&mut host).unwrap(), b"\x21\x55\xAA\x52\x52");
}
