//! What a host can say to a kit.

use std::fmt;
use std::time::Duration;

use super::speed::Traffic;
use super::wire::{LONGEST_GAP, VALUE_GAP};
use crate::kit::{Address, Bytes, Key, Level, Model, PerKey, Phases, Record, hex};

pub const ERASE: [u8; 5] = [0x21, 0x55, 0xAA, 0x52, 0x52];
/// What the 64x32 manual prints in place of the model code when reading a block.
pub const PRINTED_BLOCK_READ_CODE: u8 = 0x56;

/// The bytes that differ from one kit to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub model: Model,
    pub block_read_code: u8,
}

impl Dialect {
    pub fn of(model: Model) -> Self {
        Self { model, block_read_code: model.code() }
    }

    /// The other way that this model may want block reads spelled.
    pub fn alternative(self) -> Option<Self> {
        let is_printed = self.block_read_code == PRINTED_BLOCK_READ_CODE;
        let block_read_code = if is_printed { self.model.code() } else { PRINTED_BLOCK_READ_CODE };
        (self.model == Model::Lcd64x32).then_some(Self { block_read_code, ..self })
    }

    pub fn level_code(self) -> u8 {
        match self.model {
            Model::Lcd64x32 => 0x4E,
            Model::Lcd36x24 => 0x4F,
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
}

impl Command {
    pub fn encode(&self, dialect: Dialect) -> Vec<u8> {
        let model = dialect.model.code();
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
                assemble(&[0x2D], &[&one.number().to_be_bytes(), &two.number().to_be_bytes()])
            }
            Self::Backlight(PerKey([one, two])) => assemble(&[0x2C], &[&[one.on, one.off, two.on, two.off]]),
            Self::Write(record @ Record::Image(_), image) => assemble(&[0x28, model], &[&number(record), image]),
            Self::Write(_, block) => assemble(&[0x2A, model], &[block]),
            Self::Read(record @ Record::Image(_)) => assemble(&[0x29, model], &[&number(record)]),
            Self::Read(record) => assemble(&[0x2B, dialect.block_read_code], &[&number(record)]),
        }
    }

    /// Keys and timers then do nothing until a reboot. The manuals say the same of reads.
    pub fn stops_execution(&self) -> bool {
        matches!(self, Self::Stop | Self::Erase | Self::Write(..))
    }

    /// How many bytes of data the reply carries on the line.
    pub fn reply_length(&self, model: Model) -> usize {
        match self {
            Self::Identify => 8,
            Self::Read(record) => record.length(model) * 2,
            _ => 0,
        }
    }

    pub fn traffic(&self, model: Model) -> Traffic {
        match self {
            Self::Write(record, _) => Traffic::of_write(*record, model),
            Self::Read(record) => Traffic::of_read(*record, model),
            _ => Traffic {
                commands: 1,
                bytes_to_kit: self.encode(Dialect::of(model)).len() as u32,
                bytes_from_kit: self.reply_length(model) as u32 + 2,
                pause: Duration::ZERO,
            },
        }
    }

    /// How long a kit that got only part of this may wait for the rest, before it refuses.
    pub fn longest_gap(&self) -> Duration {
        match self {
            Self::Ping | Self::Reboot => Duration::ZERO,
            Self::Show(_) | Self::Backlight(_) => LONGEST_GAP,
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
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::{CommandParser, Parsed};

    fn assert_spelling(model: Model, command: Command, expected: &[u8]) {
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
        let level = Level::new(4).unwrap();
        let block = hex::decode(b"0003000602FF0000001000000000C3C3").unwrap();
        let large = |command, expected: &[u8]| assert_spelling(Model::Lcd64x32, command, expected);
        let small = |command, expected: &[u8]| assert_spelling(Model::Lcd36x24, command, expected);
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
            Command::Write(Record::Image(address), vec![0x5A; 120].into()),
            &[&b"\x28\x5101AB"[..], &b"5A".repeat(120)].concat(),
        );
        large(Command::Read(Record::Image(address)), b"\x29\x5201AB");
        large(Command::Read(Record::Block(address)), b"\x2B\x5201AB");
        small(Command::Read(Record::Setup), b"\x2B\x510000");
    }
}
