//! What a host can say to a kit.

use std::fmt;
use std::time::Duration;

use super::Dialect;
use super::dialect::SET_KIT_CODE;
use super::speed::Traffic;
use super::wire::{LONGEST_GAP, VALUE_GAP};
use crate::kit::{Address, Bytes, Colour, Key, KitModel, Level, Link, PerKey, Phases, Record, hex};

pub const ERASE: [u8; 5] = [0x21, 0x55, 0xAA, 0x52, 0x52];

/// What an OLED kit draws over its picture. None of it is stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Drawing {
    Text { key: Key, row: u8, column: u8, text: Vec<u8> },
    Fill { key: Key, first_row: u8, rows: u8 },
    TextColours { background: Colour, ink: Colour },
    FillColour(Colour),
}

impl Drawing {
    pub const LONGEST_TEXT: usize = 12;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    To(Address),
    Next,
    Previous,
}

impl Move {
    pub fn from(self, shown: Option<Link>) -> Link {
        let Link(shown) = shown.unwrap_or_default();
        match self {
            Self::To(address) => address.into(),
            Self::Next => Link(shown.wrapping_add(1)),
            Self::Previous => Link(shown.saturating_sub(1)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Ping,
    Reboot,
    Identify,
    /// Lasts until the next reboot.
    SetLevel(Level),
    Show(PerKey<Address>),
    Backlight(PerKey<Phases<u8>>),
    Stop,
    Erase,
    /// A block is stored where its own first field says.
    Write(Record, Bytes),
    Read(Record),
    Draw(Drawing),
    /// A wrong code can ruin a panel, so no job makes this command: it comes only from a user who has confirmed it.
    SetKitCode(u8),
    /// `2E`, which other programs for the OLED kits send.
    Undocumented(Key, Move),
}

impl Command {
    pub fn encode(&self, dialect: Dialect) -> Vec<u8> {
        let code = |record: &Record| record.code(dialect.model);
        let number = |record: &Record| record.address().map_or(0, Address::number).to_be_bytes();
        let assemble = |raw: &[u8], fields: &[&[u8]]| {
            let mut bytes = raw.to_vec();
            fields.iter().for_each(|field| hex::append(&mut bytes, field));
            bytes
        };
        match self {
            Self::Ping => vec![0x01],
            Self::Reboot => vec![0x24],
            Self::Identify => vec![0x26, 0x52, 0x58],
            Self::Stop => vec![0x26, 0x51, 0x5A],
            Self::Erase => ERASE.to_vec(),
            Self::SetLevel(level) => assemble(&[0x27, dialect.level_code()], &[&[level.value()]]),
            Self::Show(PerKey([one, two])) => {
                let header: Vec<u8> = [0x2D].into_iter().chain(dialect.show_code).collect();
                assemble(&header, &[&one.number().to_be_bytes(), &two.number().to_be_bytes()])
            }
            Self::Backlight(PerKey([one, two])) => assemble(&[0x2C], &[&[one.on, one.off, two.on, two.off]]),
            Self::Write(record @ Record::Image(..), image) => {
                assemble(&[0x28, code(record)], &[&number(record), image])
            }
            Self::Write(record, block) => assemble(&[0x2A, code(record)], &[block]),
            Self::Read(record @ Record::Image(..)) => assemble(&[0x29, code(record)], &[&number(record)]),
            Self::Read(record) => assemble(&[0x2B, dialect.read_code(*record)], &[&number(record)]),
            Self::Draw(Drawing::Text { key, row, column, text }) => {
                assemble(&[0x27, 0x50 + key.number()], &[&[text.len() as u8, *row, *column], text])
            }
            Self::Draw(Drawing::Fill { key, first_row, rows }) => {
                assemble(&[0x27, 0x58 + key.number()], &[&[*first_row, *rows]])
            }
            Self::Draw(Drawing::TextColours { background, ink }) => {
                assemble(&[0x27, 0x49], &[&background.0.to_be_bytes(), &ink.0.to_be_bytes()])
            }
            Self::Draw(Drawing::FillColour(colour)) => assemble(&[0x27, 0x47], &[&colour.0.to_be_bytes()]),
            Self::SetKitCode(code) => assemble(&SET_KIT_CODE, &[&[*code]]),
            Self::Undocumented(key, Move::To(address)) => {
                assemble(&[0x2E, 0x30 + key.number()], &[&address.number().to_be_bytes()])
            }
            Self::Undocumented(key, Move::Next) => vec![0x2E, 0x32 + key.number()],
            Self::Undocumented(key, Move::Previous) => vec![0x2E, 0x34 + key.number()],
        }
    }

    /// Keys and timers then do nothing until a reboot. The manuals say the same of reads.
    pub fn stops_execution(&self) -> bool {
        matches!(self, Self::Stop | Self::Erase | Self::Write(..))
    }

    /// Whether a copy that the line has damaged may have stored something.
    pub fn is_unsafe_to_repeat(&self) -> bool {
        matches!(self, Self::Write(..) | Self::SetKitCode(_))
    }

    /// How many bytes of data the reply carries on the line.
    pub fn reply_length(&self) -> usize {
        match self {
            Self::Identify => 8,
            Self::Read(record) => record.length() * 2,
            _ => 0,
        }
    }

    pub fn traffic(&self, model: KitModel) -> Traffic {
        match self {
            Self::Write(record, _) => Traffic::of_write(*record),
            Self::Read(record) => Traffic::of_read(*record),
            _ => Traffic {
                commands: 1,
                bytes_to_kit: self.encode(Dialect::of(model)).len() as u32,
                bytes_from_kit: self.reply_length() as u32 + 2,
                pause: Duration::ZERO,
            },
        }
    }

    /// How long a kit that got only part of this may wait for the rest, before it refuses.
    pub fn longest_gap(&self) -> Duration {
        match self {
            Self::Ping | Self::Reboot => Duration::ZERO,
            Self::Show(_) | Self::Backlight(_) | Self::Draw(_) => LONGEST_GAP,
            _ => VALUE_GAP * 2,
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ping => write!(formatter, "ping"),
            Self::Reboot => write!(formatter, "reboot"),
            Self::Identify => write!(formatter, "identify"),
            Self::SetLevel(level) => write!(formatter, "set level {}", level.value()),
            Self::Show(addresses) => write!(formatter, "show {} and {}", addresses[Key::One], addresses[Key::Two]),
            Self::Backlight(PerKey([one, two])) => {
                write!(formatter, "backlight {:02X}/{:02X} and {:02X}/{:02X}", one.on, one.off, two.on, two.off)
            }
            Self::Stop => write!(formatter, "stop"),
            Self::Erase => write!(formatter, "erase everything"),
            Self::Write(record, _) => write!(formatter, "write {record}"),
            Self::Read(record) => write!(formatter, "read {record}"),
            Self::Draw(Drawing::Text { key, row, column, text }) => {
                write!(formatter, "draw “{}” on {key} at row {row}, column {column}", text.escape_ascii())
            }
            Self::Draw(Drawing::Fill { key, first_row, rows }) => {
                write!(formatter, "fill {rows} rows of {key} from row {first_row}")
            }
            Self::Draw(Drawing::TextColours { background, ink }) => {
                write!(formatter, "text colours {} on {}", ink.hex(), background.hex())
            }
            Self::Draw(Drawing::FillColour(colour)) => write!(formatter, "fill colour {}", colour.hex()),
            Self::SetKitCode(code) => write!(formatter, "store the kit code {code:02X}"),
            Self::Undocumented(key, _) => write!(formatter, "an undocumented move of {key}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kit::Display;
    use crate::protocol::{CommandParser, Parsed};

    fn assert_spelling(model: KitModel, command: Command, expected: &[u8]) {
        assert_eq!(command.encode(Dialect::of(model)), expected);
        let mut parser = CommandParser::new(Dialect::of(model));
        let steps: Vec<Parsed> = expected.iter().map(|byte| parser.push(*byte)).collect();
        let (last, earlier) = steps.split_last().unwrap();
        assert!(earlier.iter().all(|step| *step == Parsed::Incomplete));
        assert_eq!(*last, Parsed::Command(command));
    }

    #[test]
    fn every_command_is_spelled_and_parsed_as_documented() {
        let address = Address::new(0x1AB).unwrap();
        let level = KitModel::Lcd64x32.level(4).unwrap();
        let block = hex::decode(b"0003000602FF0000001000000000C3C3").unwrap();
        let large = |command, expected: &[u8]| assert_spelling(KitModel::Lcd64x32, command, expected);
        let small = |command, expected: &[u8]| assert_spelling(KitModel::Lcd36x24, command, expected);
        large(Command::Ping, b"\x01");
        large(Command::Reboot, b"\x24");
        large(Command::Identify, b"\x26\x52\x58");
        large(Command::Stop, b"\x26\x51\x5A");
        large(Command::Erase, b"\x21\x55\xAA\x52\x52");
        large(Command::SetLevel(level), b"\x27\x4E04");
        small(Command::SetLevel(level), b"\x27\x4F04");
        large(Command::Show(PerKey([Address::FIRST, address])), b"\x2D000101AB");
        large(Command::Backlight(PerKey([Phases { on: 0xC3, off: 0x03 }, Phases::steady(0xFF)])), b"\x2CC303FFFF");
        large(
            Command::Write(Record::Block(Address::new(3).unwrap()), block.into()),
            b"\x2A\x520003000602FF0000001000000000C3C3",
        );
        small(
            Command::Write(Record::Image(Display::Lcd36x24, address), vec![0x5A; 120].into()),
            &[&b"\x28\x5101AB"[..], &b"5A".repeat(120)].concat(),
        );
        large(Command::Read(Record::Image(Display::Lcd64x32, address)), b"\x29\x5201AB");
        large(Command::Read(Record::Block(address)), b"\x2B\x5201AB");
        small(Command::Read(Record::Setup), b"\x2B\x510000");
    }

    #[test]
    fn every_command_of_the_oled_kits_is_spelled_and_parsed_as_documented() {
        let (address, key) = (Address::new(0x1AB).unwrap(), Key::Two);
        let show = Command::Show(PerKey([Address::FIRST, address]));
        let colour = |command, expected: &[u8]| assert_spelling(KitModel::OledDs, command, expected);
        let rocker = |command, expected: &[u8]| assert_spelling(KitModel::Rocker, command, expected);
        colour(Command::SetLevel(KitModel::OledDs.level(15).unwrap()), b"\x27\x4E0F");
        colour(show.clone(), b"\x2D\x54000101AB");
        rocker(show, b"\x2D\x55000101AB");
        colour(Command::Read(Record::Block(address)), b"\x2B\x5601AB");
        rocker(Command::Read(Record::Block(address)), b"\x2B\x5501AB");
        rocker(Command::Read(Record::Setup), b"\x2B\x560000");
        colour(Command::Draw(Drawing::Text { key, row: 3, column: 16, text: b"Hi".into() }), b"\x27\x520203104869");
        colour(Command::Draw(Drawing::Fill { key, first_row: 1, rows: 47 }), b"\x27\x5A012F");
        colour(Command::Draw(Drawing::TextColours { background: Colour::BLUE, ink: Colour::RED }), b"\x27\x49F800001F");
        colour(Command::Draw(Drawing::FillColour(Colour::GREEN)), b"\x27\x4707E0");
        colour(Command::SetKitCode(2), b"\x26\x4402");
        for (display, code, length) in [
            (Display::Oled96x64, 0x56, 12_288),
            (Display::Oled64x48, 0x53, 6_144),
            (Display::Oled52x36, 0x54, 3_744),
            (Display::Rocker, 0x55, 768),
        ] {
            let image = Record::Image(display, address);
            colour(Command::Read(image), &[&[0x29, code][..], b"01AB"].concat());
            let expected = [&[0x28, code][..], b"01AB", &b"5A".repeat(length)].concat();
            colour(Command::Write(image, vec![0x5A; length].into()), &expected);
        }
    }
}
