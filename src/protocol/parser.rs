//! Reads commands as the manuals define them, a byte at a time.

use super::dialect::Shape;
use super::{Command, Dialect};
use crate::kit::{Record, hex};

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
    shapes: Vec<Shape>,
    header: Vec<u8>,
    text: Vec<u8>,
    /// Set once the header is whole.
    text_length: Option<usize>,
}

impl CommandParser {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, shapes: dialect.shapes(), header: Vec::new(), text: Vec::new(), text_length: None }
    }

    pub fn starts_command(byte: u8) -> bool {
        matches!(byte, 0x01 | 0x20..=0x2F)
    }

    pub fn is_inside_command(&self) -> bool {
        !self.header.is_empty()
    }

    pub fn is_inside_hex(&self) -> bool {
        self.text_length.is_some()
    }

    /// The whole words of the write that is under way, if one is.
    pub fn unfinished_write(&self) -> Option<(Record, Vec<u8>)> {
        let words = hex::decode(&self.text[..self.text.len() / 4 * 4])?;
        let record = self.dialect.record(&self.header, u16::from_be_bytes(*words.first_chunk()?))?;
        matches!(self.header[0], 0x28 | 0x2A).then(|| (record, words[if record.is_image() { 2 } else { 0 }..].to_vec()))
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
        if self.text_length != Some(self.text.len()) {
            return Parsed::Incomplete;
        }
        let data = hex::decode(&self.text).unwrap_or_default();
        let least = self.shapes.iter().find(|(header, _)| *header == self.header).map_or(0, |(_, length)| *length);
        let whole = least + Dialect::further_length(&self.header, &data);
        if data.len() < whole {
            self.text_length = Some(whole * 2);
            return Parsed::Incomplete;
        }
        self.dialect.command(&self.header, &data).map_or(Parsed::Refused, Parsed::Command)
    }
}
