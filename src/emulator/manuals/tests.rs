use super::*;
use crate::emulator::{Emulator, Readings};
use crate::kit::{Address, Colour, Display, Flash, KitModel, Record, hex};

struct Probe {
    kit: Emulator,
    now: Moment,
}

impl Probe {
    /// Each block is hex text; its image is filled with its address.
    fn running(blocks: &[&str], switches: &[&str]) -> Self {
        let mut flash = Flash::erased(KitModel::Lcd64x32);
        for block in blocks {
            let bytes = hex::decode(block.replace(' ', "").as_bytes()).unwrap();
            let record = Record::block_numbered(bytes[1].into()).unwrap();
            flash.program(record, &bytes);
            if let Some(address) = record.address() {
                flash.program(Record::Image(Display::Lcd64x32, address), &[bytes[1]; 256]);
            }
        }
        let readings = Readings::of(&[switches, &["manuals"]].concat());
        Self { kit: Emulator::with_flash(flash, readings), now: Moment::ZERO }
    }

    fn booted(blocks: &[&str], switches: &[&str]) -> Self {
        let mut probe = Self::running(blocks, switches);
        probe.wait(10);
        probe
    }

    fn wait(&mut self, milliseconds: u64) -> Vec<u8> {
        self.now += Duration::from_millis(milliseconds);
        self.kit.poll_bytes(self.now)
    }

    fn ask(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.kit.handle_bytes(bytes, self.now);
        self.wait(50)
    }

    fn tap(&mut self, key: Key) -> Vec<u8> {
        self.kit.handle_press(key, self.now);
        self.kit.handle_release(key, self.now);
        self.wait(10)
    }

    fn shown(&self) -> [u8; 2] {
        Key::BOTH.map(|key| Display::Lcd64x32.image_bytes(&self.kit.face(key).picture, Colour::OFF)[0])
    }
}

const STILL_1: &str = "0001 0001 00 00 0000 0003 0000 0000 C3 C3";
const STILL_2: &str = "0002 0002 00 00 0000 0000 0000 0000 33 0F";
const STILL_3: &str = "0003 0003 00 00 0000 0000 0000 0000 0F 0F";

#[test]
fn boots_into_addresses_1_and_2_or_the_setup() {
    assert_eq!(Probe::running(&[STILL_1, STILL_2], &[]).wait(10), b"\x11\xFF\x00\x01\xFE\x00\x02");
    assert_eq!(Probe::running(&[STILL_1], &["hex-addresses", "reports-before-booted"]).wait(10), b"\xFF0001\x11");
    let probe = Probe::booted(&[STILL_1, STILL_3, "0000 0003 02 000000000000000000 0000"], &[]);
    assert_eq!((probe.shown(), probe.kit.face(Key::Two).level.value()), ([1, 3], 2));
    assert_eq!(Probe::booted(&[], &[]).kit.face(Key::One).backlight, 0xFF);
}

#[test]
fn answers_as_documented() {
    let mut probe = Probe::booted(&[], &[]);
    assert_eq!(probe.ask(b"\x01"), b"\x61");
    assert_eq!(probe.ask(b"\x26\x52\x58"), b"\x61\x52S02G110\x79");
    assert_eq!(probe.ask(b"\x00\x30\x55"), b"");
    assert_eq!(probe.ask(b"\x22"), b"\x61\x6E");
    assert_eq!(probe.ask(b"\x27\x4E08"), b"\x61\x6E");
    assert_eq!(probe.ask(b"\x27\x4F04"), b"\x61\x6E");
    assert_eq!(probe.ask(b"\x2D000a0001"), b"\x61\x6E");
    assert_eq!(probe.ask(b"\x29\x520800"), b"\x61\x6E");
    assert_eq!(probe.ask(b"\x24"), b"\x61\x11");
    assert_eq!(Probe::booted(&[], &["done-before-reboot"]).ask(b"\x24"), b"\x61\x79\x11");
    let mut small = Probe { kit: Emulator::of_kit(KitModel::Lcd36x24, Readings::of(&["manuals"])), now: Moment::ZERO };
    assert_eq!(small.ask(b"\x26\x52\x58"), b"\x11\x61\x51S020510\x79");
}

#[test]
fn writes_only_clear_bits_until_an_erase() {
    let mut probe = Probe::booted(&[], &["block-read-56", "no-done-after-read"]);
    assert_eq!(probe.ask(b"\x2A\x520001F0F0000000000000000000000000"), b"\x61\x79");
    assert_eq!(probe.ask(b"\x2A\x5200013C3C000000000000000000000000"), b"\x61\x79");
    assert_eq!(probe.ask(b"\x2B\x520001"), b"\x61\x6E");
    assert_eq!(probe.ask(b"\x2B\x560001"), b"\x6100013030000000000000000000000000");
    assert_eq!(probe.ask(b"\x21\x55\xAA\x52\x52"), b"\x61");
    assert_eq!(probe.wait(950), b"\x79");
    assert_eq!(probe.kit.flash_listing(), "");
}

#[test]
fn a_gap_of_100_ms_aborts_a_command() {
    let mut probe = Probe::booted(&[], &[]);
    assert_eq!(probe.ask(b"\x2D0001"), b"\x61");
    assert_eq!(probe.wait(50), b"");
    assert_eq!(probe.wait(2), b"\x6E");
}

#[test]
fn the_line_has_its_real_speed_in_both_directions() {
    let mut probe = Probe::booted(&[], &[]);
    probe.kit.handle_bytes(&[&b"\x28\x520001"[..], &[b'0'; 512]].concat(), probe.now);
    assert_eq!(probe.wait(44), b"\x61");
    assert_eq!(probe.wait(2), b"\x79");
    assert_eq!(probe.ask(b"\x29\x520001").len(), 100);
    assert_eq!(probe.wait(1000).len(), 414);
}

#[test]
fn a_loop_keeps_its_block_and_takes_each_backlight() {
    let blocks = ["0001 0003 02 32 0000 0000 0000 0000 C3 C3", "0002 0002 00 00 0003 0000 0000 0000 33 33"];
    let mut probe = Probe::booted(&blocks, &[]);
    assert_eq!(probe.wait(89), b"");
    assert_eq!(probe.wait(10), b"\x83\xFF\x00\x02");
    assert_eq!(probe.kit.face(Key::One).backlight, 0x33);
    assert_eq!(probe.tap(Key::One), b"\x81\xC1");
    assert_eq!(probe.wait(200), b"\x83\xFF\x00\x03\x83\xFF\x00\x01");
    assert_eq!(Probe::booted(&blocks, &["half-ms-timer"]).wait(45), b"\x83\xFF\x00\x02");
}

#[test]
fn at_end_links_come_from_the_first_or_the_end_block() {
    let blocks = ["0001 0002 01 64 0000 0000 0003 0000 FF FF", "0002 0002 00 00 0000 0000 0000 0003 FF FF", STILL_3];
    for (switches, expected) in [(&[][..], [3, 2]), (&["end-block-links"], [1, 3])] {
        let mut probe = Probe::booted(&blocks, switches);
        probe.wait(200);
        assert_eq!(probe.shown(), expected);
    }
}

#[test]
fn timer2_of_zero_is_off_or_256() {
    let blocks = ["0001 0002 01 00 0000 0000 0000 0000 FF FF"];
    assert_eq!(Probe::booted(&blocks, &[]).wait(300), b"");
    assert_eq!(Probe::booted(&blocks, &["timer2-zero-is-256"]).wait(300), b"\x83\xFF\x00\x02");
}

#[test]
fn a_press_follows_links_unless_stopped_or_dangling() {
    let mut probe = Probe::booted(&[STILL_1, STILL_2, STILL_3], &["release-b1"]);
    assert_eq!(probe.tap(Key::One), b"\x81\xFE\x00\x03\xB1");
    assert_eq!(Probe::booted(&[STILL_1, STILL_2], &[]).tap(Key::One), b"\x81\xC1");
    probe.ask(b"\x24");
    probe.ask(b"\x26\x51\x5A");
    assert_eq!(probe.tap(Key::One), b"\x81\xB1");
}

#[test]
fn show_while_stopped_is_an_open_point() {
    for (switches, expected) in [(&[][..], [3, 1]), (&["no-show-while-stopped"], [1, 2])] {
        let mut probe = Probe::booted(&[STILL_1, STILL_2, STILL_3], switches);
        probe.ask(b"\x26\x51\x5A");
        probe.ask(b"\x2D00030001");
        assert_eq!(probe.shown(), expected);
    }
}

#[test]
fn backlights_alternate_every_second_and_obey_commands() {
    let mut probe = Probe::booted(&[STILL_1, STILL_2], &[]);
    let codes = [989, 1, 1000].map(|milliseconds| {
        probe.wait(milliseconds);
        probe.kit.face(Key::Two).backlight
    });
    assert_eq!(codes, [0x33, 0x0F, 0x33]);
    probe.ask(b"\x2C0303CFCF");
    probe.ask(b"\x27\x4E01");
    assert_eq!(
        Key::BOTH.map(|key| (probe.kit.face(key).backlight, probe.kit.face(key).level.value())),
        [(0x03, 1), (0xCF, 1)]
    );
    assert_eq!(probe.kit.poll_deadline(), None);
    assert_eq!(probe.kit.flash_mut().backlight(Address::FIRST).on, 0xC3);
}
