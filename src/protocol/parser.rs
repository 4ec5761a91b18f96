//! Reads commands as the manuals define them, a byte at a time.

use super::command::ERASE;
use super::{Command, Dialect};
use crate::kit::{Address, Block, Level, PerKey, Phases, Record, hex};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parsed {
    /// The byte starts no command.
    Ignored,
    Incomplete,
    Command(Command),
    /// An unknown command or bad data, which a kit answers with `6E`.
    Refused,
}

#[derive(Debug)]
pub struct CommandParser {
    dialect: Dialect,
    /// Each command's raw bytes, and how many bytes follow them as hex text.
    shapes: Vec<(Vec<u8>, usize)>,
    header: Vec<u8>,
    text: Vec<u8>,
    /// Set once the header is whole.
    text_length: Option<usize>,
}

impl CommandParser {
    pub fn new(dialect: Dialect) -> Self {
        let model = dialect.model.code();
        let shapes = vec![
            (vec![0x01], 0),
            (vec![0x24], 0),
            (vec![0x26, 0x52, 0x58], 0),
            (vec![0x26, 0x51, 0x5A], 0),
            (ERASE.to_vec(), 0),
            (vec![0x27, dialect.level_code()], 1),
            (vec![0x2C], 4),
            (vec![0x2D], 4),
            (vec![0x28, model], 2 + dialect.model.image_length()),
            (vec![0x29, model], 2),
            (vec![0x2A, model], Block::LENGTH),
            (vec![0x2B, dialect.block_read_code], 2),
        ];
        Self { dialect, shapes, header: Vec::new(), text: Vec::new(), text_length: None }
    }

    pub fn starts_command(byte: u8) -> bool {
        matches!(byte, 0x01 | 0x20..=0x2F)
    }

    pub fn is_inside_command(&self) -> bool {
        !self.header.is_empty()
    }

    pub fn abandon(&mut self) {
        self.header.clear();
        self.text.clear();
        self.text_length = None;
    }

    /// How many of these bytes would neither end nor spoil the command.
    pub fn uneventful(&self, bytes: &[u8]) -> usize {
        let missing = self.text_length.map_or(0, |length| length - self.text.len() - 1);
        hex::leading_digits(&bytes[..missing.min(bytes.len())])
    }

    /// Takes the [`Self::uneventful`] bytes at once, and returns how many they were.
    pub fn push_uneventful(&mut self, bytes: &[u8]) -> usize {
        let count = self.uneventful(bytes);
        self.text.extend_from_slice(&bytes[..count]);
        count
    }

    pub fn push(&mut self, byte: u8) -> Parsed {
        let parsed = self.step(byte);
        if parsed != Parsed::Incomplete {
            self.abandon();
        }
        parsed
    }

    fn step(&mut self, byte: u8) -> Parsed {
        if self.text_length.is_some() {
            if !hex::is_digit(byte) {
                return Parsed::Refused;
            }
            self.text.push(byte);
        } else if self.is_inside_command() || Self::starts_command(byte) {
            self.header.push(byte);
            let Some((header, length)) = self.shapes.iter().find(|(header, _)| header.starts_with(&self.header)) else {
                return Parsed::Refused;
            };
            self.text_length = (*header == self.header).then_some(length * 2);
        } else {
            return Parsed::Ignored;
        }
        if self.text_length == Some(self.text.len()) {
            self.command().map_or(Parsed::Refused, Parsed::Command)
        } else {
            Parsed::Incomplete
        }
    }

    fn command(&self) -> Option<Command> {
        let data = hex::decode(&self.text)?;
        let number = |index: usize| u16::from_be_bytes([data[index], data[index + 1]]);
        let phases = |index: usize| Phases { on: data[index], off: data[index + 1] };
        Some(match self.header[..] {
            [0x01] => Command::Ping,
            [0x24] => Command::Reboot,
            [0x26, 0x52, _] => Command::Identify,
            [0x26, ..] => Command::Stop,
            [0x21, ..] => Command::Erase,
            [0x27, code] if code == self.dialect.level_code() => Command::SetLevel(Level::new(data[0])?),
            [0x2C] => Command::Backlight(PerKey([phases(0), phases(2)])),
            [0x2D] => Command::Show(PerKey([Address::new(number(0))?, Address::new(number(2))?])),
            [0x28, _] => Command::Write(Record::Image(Address::new(number(0))?), data[2..].into()),
            [0x29, _] => Command::Read(Record::Image(Address::new(number(0))?)),
            [0x2A, _] => Command::Write(Record::block_numbered(number(0))?, data[..].into()),
            [0x2B, _] => Command::Read(Record::block_numbered(number(0))?),
            _ => return None,
        })
    }
}
