//! The OLED kits on the line, byte for byte, under the manual's reading and under the LCD firmware's.

use std::time::Duration;

use embedded_graphics::geometry::Point;

use super::{Emulator, Readings};
use crate::kit::{Colour, Input, Key, KitModel, Moment};

const LOGICS: [&str; 2] = ["quick-erase", "firmware"];
const DONE: &[u8] = b"\x61\x79";
const REFUSED: &[u8] = b"\x61\x6E";

struct Probe {
    kit: Emulator,
    now: Moment,
}

impl Probe {
    fn booted(model: KitModel, switches: &[&str]) -> Self {
        let mut probe = Self { kit: Emulator::of_kit(model, Readings::of(switches)), now: Moment::ZERO };
        probe.wait(100);
        probe
    }

    fn wait(&mut self, milliseconds: u64) -> Vec<u8> {
        self.now += Duration::from_millis(milliseconds);
        self.kit.poll_bytes(self.now)
    }

    fn ask(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.kit.handle_bytes(bytes, self.now);
        self.wait(90 + bytes.len() as u64 / 11)
    }

    /// Each is a block's hex, with spaces.
    fn load(&mut self, code: u8, blocks: &[&str]) {
        for block in blocks {
            assert_eq!(self.ask(&[&[0x2A, code], block.replace(' ', "").as_bytes()].concat()), DONE);
        }
        self.ask(b"\x24");
    }

    fn tap(&mut self, input: Input) -> Vec<u8> {
        self.kit.handle_input(input, true, self.now);
        self.kit.handle_input(input, false, self.now);
        self.wait(250)
    }

    fn pixel(&self, key: Key, x: i32, y: i32) -> Option<Colour> {
        self.kit.face(key).picture.ink(Point::new(x, y)).colour()
    }
}

#[test]
fn each_kit_answers_identify_with_its_code_and_lacks_the_backlight_commands() {
    for (logic, (code, model)) in
        LOGICS.into_iter().flat_map(|logic| (0..).zip(KitModel::OLEDS).map(move |kit| (logic, kit)))
    {
        let mut probe = Probe::booted(model, &[logic]);
        assert_eq!(probe.ask(b"\x26\x52\x58"), [&[0x61, code][..], b"S02L21C\x79"].concat());
        assert_eq!((probe.kit.face(Key::One).level.value(), probe.ask(b"\x27\x4E0A")), (15, DONE.to_vec()));
        assert_eq!(probe.kit.face(Key::One).level.value(), 10);
        assert_eq!([probe.ask(b"\x27\x4F04"), probe.ask(b"\x2B\x560200")], [REFUSED; 2]);
        assert!(!probe.ask(b"\x2CFFFFFFFF").contains(&0x79));
    }
}

#[test]
fn an_address_has_four_images_and_two_blocks_and_a_mixed_kits_keys_share_only_the_block() {
    for logic in LOGICS {
        let mut probe = Probe::booted(KitModel::OledDs, &[logic]);
        for (code, word, pixels) in [(0x54, "001F", 52 * 36), (0x53, "F800", 64 * 48), (0x55, "A5A5", 384)] {
            assert_eq!(probe.ask(&[&[0x28, code], &b"0001"[..], word.repeat(pixels).as_bytes()].concat()), DONE);
        }
        probe.load(0x55, &["0001 0009 0000 0000 0000 0000 0000 0000"]);
        probe.load(0x56, &["0001 0001 0000 0000 0000 0000 0000 0000", "0000 0001 0300 0000 0000 0000 0000 0000"]);
        assert_eq!(
            [probe.pixel(Key::One, 51, 35), probe.pixel(Key::Two, 63, 47)],
            [Some(Colour::RED), Some(Colour::BLUE)]
        );
        assert!(probe.ask(b"\x2B\x550001").starts_with(b"\x6100010009"));
        let listing = probe.kit.flash_listing();
        let kinds: Vec<&str> = listing.lines().map(|line| line.split(' ').next().unwrap()).collect();
        assert_eq!(kinds, ["setup", "image-53", "image-54", "image-55", "spare-block", "block"]);
    }
}

#[test]
fn the_rocker_follows_the_link_of_each_contact_and_reports_with_fd() {
    let mut probe = Probe::booted(KitModel::Rocker, &[]);
    probe.load(
        0x55,
        &[
            "0001 0001 0000 0002 0003 0004 0000 0000",
            "0002 0002 0000 0000 0001 0000 0000 0000",
            "0003 0003 0000 0000 0001 0000 0000 0000",
            "0004 0004 0164 0000 0000 0000 0001 0000",
        ],
    );
    assert_eq!([probe.tap(Input::Top), probe.tap(Input::Middle)], [b"\x91\xFD0002\xB1", b"\x92\xFD0001\xB2"]);
    assert_eq!(probe.tap(Input::Bottom), b"\x93\xFD0004\xB3\x83\xFD0001");
    assert_eq!([probe.tap(Input::Key1), probe.tap(Input::Middle)], [&b""[..], b"\x92\xFD0003\xB2"]);
}

#[test]
fn an_erased_image_is_white_and_an_erase_takes_three_minutes_unless_it_is_quick() {
    let mut probe = Probe::booted(KitModel::OledFf, &[]);
    probe.load(0x56, &["0001 0001 0000 0000 0000 0000 0000 0000"]);
    assert_eq!(probe.pixel(Key::One, 0, 0), Some(Colour::WHITE));
    assert_eq!(
        [probe.ask(b"\x21\x55\xAA\x52\x52"), probe.wait(179_000), probe.wait(1000)],
        [&b"\x61"[..], b"", b"\x79"]
    );
    let mut probe = Probe::booted(KitModel::OledFf, &["quick-erase"]);
    assert_eq!([probe.ask(b"\x21\x55\xAA\x52\x52"), probe.wait(900)].concat(), DONE);
}

#[test]
fn a_frameless_key_plays_ten_frames_a_second_at_most() {
    let mut probe = Probe::booted(KitModel::OledFs, &[]);
    probe.load(0x56, &["0001 0001 0114 0000 0000 0000 0000 0000", "0002 0002 0114 0000 0000 0000 0000 0000"]);
    let heard = probe.wait(1000);
    assert_eq!([0x83, 0x84].map(|report| heard.iter().filter(|byte| **byte == report).count()), [10, 50]);
}

#[test]
fn text_and_fills_are_drawn_in_their_colours_and_the_next_image_replaces_them() {
    for logic in LOGICS {
        let mut probe = Probe::booted(KitModel::OledFs, &[logic]);
        probe.load(0x56, &["0001 0001 0000 0000 0000 0000 0000 0000", "0002 0002 0000 0000 0000 0000 0000 0000"]);
        let listing = probe.kit.flash_listing();
        for command in [&b"\x27\x47001F"[..], b"\x27\x5A0203", b"\x27\x49F80007E0", b"\x27\x51020A142048"] {
            assert_eq!(probe.ask(command), DONE);
        }
        let [white, red, blue] = [Colour::WHITE, Colour::RED, Colour::BLUE].map(Some);
        assert_eq!([1, 2, 4, 5].map(|y| probe.pixel(Key::Two, 63, y)), [white, red, red, white]);
        let corners = [(19, 10), (20, 10), (33, 19), (34, 19), (33, 20)];
        assert_eq!(corners.map(|(x, y)| probe.pixel(Key::One, x, y)), [white, blue, blue, white, white]);
        assert!((27..34).any(|x| probe.pixel(Key::One, x, 14) == Some(Colour::GREEN)));
        assert!(probe.ask(&[&b"\x27\x510D0000"[..], &b"41".repeat(13)].concat()).starts_with(REFUSED));

        probe.ask(b"\x2D\x5600010002");
        assert_eq!((probe.pixel(Key::Two, 63, 2), probe.kit.flash_listing()), (white, listing));
    }
}

#[test]
fn each_open_point_has_its_other_reading() {
    let still = ["0001 0001 0000 0000 0000 0000 0000 0000", "0002 0002 0000 0000 0000 0000 0000 0000"];
    let with = |model: KitModel, switch| {
        let mut probe = Probe::booted(model, &[switch]);
        probe.load(model.facts().block_code, &still);
        probe
    };
    let cases: [(KitModel, &str, &[u8], &[u8]); 7] = [
        (KitModel::OledFs, "quick-erase", b"\x2D\x5600020001", b"\x61\x79\xFF0002\xFE0001"),
        (KitModel::OledFs, "raw-addresses", b"\x2D\x5600020001", b"\x61\x79\xFF\x00\x02\xFE\x00\x01"),
        (KitModel::OledFs, "show-by-key-2", b"\x2D\x5300020001", b"\x61\x79\xFF0002\xFE0001"),
        (KitModel::OledFs, "show-without-code", b"\x2D00020001", b"\x61\x79\xFF0002\xFE0001"),
        (KitModel::Rocker, "one-rocker-address", b"\x2D\x5500020001", b"\x61\x79\xFD0002"),
        (KitModel::OledFf, "command-2e", b"\x2E\x320001\x2E\x33", b"\x61\x79\xFE0001\x61\x79\xFF0002"),
        (KitModel::OledFf, "quick-erase", b"\x2E\x33", REFUSED),
    ];
    for (model, switch, command, expected) in cases {
        assert_eq!(with(model, switch).ask(command), expected, "{switch}");
    }
    assert_eq!(with(KitModel::OledFf, "quick-erase").tap(Input::Key2), b"\x82\xC2");
    assert_eq!(with(KitModel::OledFf, "release-b1").tap(Input::Key2), b"\x82\xB2");

    let filled = |switch| {
        let mut probe = with(KitModel::OledFf, switch);
        probe.ask(b"\x27\x47001F\x27\x594000");
        probe.pixel(Key::One, 0, 63)
    };
    assert_eq!([filled("quick-erase"), filled("fill-count-first")], [Some(Colour::WHITE), Some(Colour::RED)]);
    let mut probe = with(KitModel::OledFf, "red-on-top");
    probe.ask(b"\x27\x47001F\x27\x590001");
    assert_eq!(probe.pixel(Key::One, 0, 0), Some(Colour::BLUE));
}

#[test]
fn a_kit_code_counts_from_the_next_boot_and_an_invalid_one_is_00() {
    for (logic, (sent, stored)) in LOGICS.into_iter().flat_map(|logic| [(logic, (b"03", 3)), (logic, (b"7F", 0))]) {
        let mut probe = Probe::booted(KitModel::OledDs, &[logic]);
        assert_eq!(probe.ask(&[b"\x26\x44", &sent[..]].concat()), DONE);
        assert_eq!(probe.ask(b"\x26\x52\x58")[1], 2);
        probe.ask(b"\x24");
        assert_eq!(probe.ask(b"\x26\x52\x58")[1], stored);
    }
}
