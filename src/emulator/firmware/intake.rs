//! Takes in a command as the firmware does: field by field, checking only at certain points.

use crate::kit::{Block, Link, PerKey, Phases, Record, hex};
use crate::protocol::{Command, Dialect};

/// What the firmware makes of a byte that never came, and of a value with a bad digit in it.
const NO_VALUE: u8 = 0x6E;
const ERASE_KEY: [u8; 4] = [0x55, 0xAA, 0x52, 0x52];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    Ping,
    Reboot,
    Identify,
    Stop,
    Erase,
    SetLevel(u8),
    Show(PerKey<Link>),
    Backlight(PerKey<Phases<u8>>),
    /// Of the image at 0000, if of no record.
    Read(Option<Record>),
    /// One that no firmware was recorded for.
    OfOled(Command),
    /// Its words have been handed over as they came.
    Written,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The byte starts no command.
    Ignored,
    /// The byte starts a command that has more to come.
    Begun {
        stops_timers: bool,
    },
    Incomplete,
    Whole(Order),
    Refused,
}

#[derive(Debug)]
pub struct Intake {
    dialect: Dialect,
    is_inside_command: bool,
    first_byte: u8,
    /// The bytes after the first that are not hex text.
    codes: Vec<u8>,
    values: Vec<u8>,
    high_digit: Option<u8>,
    /// Some refusals leave this set, and the next command that looks at it is then refused too.
    has_bad_value: bool,
    /// How many of `values` have passed their check, and how many of those have been stored.
    accepted: usize,
    stored: usize,
}

/// The six characters after `9` pass for A to F.
fn digit_value(byte: u8) -> Option<u8> {
    match byte {
        b'0'..=b'?' => Some(byte - b'0'),
        _ => char::from(byte).to_digit(16).map(|value| value as u8),
    }
}

impl Intake {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            is_inside_command: false,
            first_byte: 0,
            codes: Vec::new(),
            values: Vec::new(),
            high_digit: None,
            has_bad_value: false,
            accepted: 0,
            stored: 0,
        }
    }

    pub fn is_inside_command(&self) -> bool {
        self.is_inside_command
    }

    pub fn time_out(&mut self) -> Step {
        self.push(NO_VALUE)
    }

    pub fn push(&mut self, byte: u8) -> Step {
        let step = if !self.is_inside_command {
            self.begin(byte)
        } else if self.codes.len() < self.code_count() {
            self.codes.push(byte);
            self.check_codes()
        } else if let Some(value) = self.finish_value(byte) {
            self.values.push(value);
            self.check_values()
        } else {
            Step::Incomplete
        };
        self.is_inside_command = matches!(step, Step::Begun { .. } | Step::Incomplete);
        step
    }

    /// Takes at least one byte, and stops after the first that calls for an answer.
    pub fn push_until_eventful(&mut self, bytes: &[u8]) -> (usize, Step) {
        let mut taken = 0;
        while taken < bytes.len() {
            taken += self.push_whole_words(&bytes[taken..]);
            let Some(byte) = bytes.get(taken) else { break };
            taken += 1;
            match self.push(*byte) {
                Step::Incomplete => {}
                step => return (taken, step),
            }
        }
        (taken, Step::Incomplete)
    }

    /// How many of these bytes would surely neither end nor spoil the command.
    pub fn uneventful(&self, bytes: &[u8]) -> usize {
        if !self.is_inside_command || self.accepted == 0 || self.has_bad_value {
            return 0;
        }
        let missing = (self.write_length() - self.values.len()) * 2 - usize::from(self.high_digit.is_some());
        hex::leading_digits(&bytes[..bytes.len().min(missing - 1)])
    }

    /// All of a write that has been accepted so far, if that is more than at the last call.
    pub fn take_new_words(&mut self) -> Option<(Option<Record>, &[u8])> {
        if std::mem::replace(&mut self.stored, self.accepted) == self.accepted {
            return None;
        }
        // A block's address is its own first word.
        let start = if self.first_byte == 0x28 { 2 } else { 0 };
        Some((self.record(), &self.values[start..self.accepted]))
    }

    /// The same as pushing each digit, but fast enough for a million of them after every stroke.
    fn push_whole_words(&mut self, bytes: &[u8]) -> usize {
        if self.values.len() != self.accepted || self.high_digit.is_some() {
            return 0;
        }
        let count = self.uneventful(bytes) / 4 * 4;
        if count > 0 {
            self.values.extend(hex::decode(&bytes[..count]).unwrap_or_default());
            self.accepted = self.values.len();
        }
        count
    }

    fn begin(&mut self, byte: u8) -> Step {
        (self.first_byte, self.high_digit, self.accepted, self.stored) = (byte, None, 0, 0);
        self.codes.clear();
        self.values.clear();
        match byte {
            0x01 => Step::Whole(Order::Ping),
            0x24 => Step::Whole(Order::Reboot),
            0x21 | 0x28 | 0x2A => Step::Begun { stops_timers: true },
            0x2C if self.dialect.model.is_oled() => Step::Ignored,
            0x26 | 0x27 | 0x29 | 0x2B..=0x2D => Step::Begun { stops_timers: false },
            0x2E if self.dialect.takes_undocumented && self.dialect.model.is_oled() => {
                Step::Begun { stops_timers: false }
            }
            _ => Step::Ignored,
        }
    }

    fn code_count(&self) -> usize {
        match self.first_byte {
            0x21 => ERASE_KEY.len(),
            0x26 if self.oled_length().is_none() => 2,
            0x2C => 0,
            0x2D => usize::from(self.dialect.show_code.is_some()),
            _ => 1,
        }
    }

    fn header(&self) -> Vec<u8> {
        [&[self.first_byte], &self.codes[..]].concat()
    }

    /// How many values the command has, if it is one that only the OLED kits take.
    fn oled_length(&self) -> Option<usize> {
        let header =
            Some(self.first_byte).filter(|first| matches!(first, 0x26 | 0x27 | 0x2E)).map(|_| self.header())?;
        let (_, least) = self.dialect.oled_shapes().into_iter().find(|(own, _)| *own == header)?;
        Some(least + Dialect::further_length(&header, &self.values))
    }

    fn check_oled_command(&mut self, length: usize) -> Step {
        if self.values.len() < length {
            return Step::Incomplete;
        }
        let command = self.dialect.command(&self.header(), &self.values).filter(|_| !self.take_bad_value());
        command.map_or(Step::Refused, |command| Step::Whole(Order::OfOled(command)))
    }

    fn check_codes(&mut self) -> Step {
        if let Some(length) = self.oled_length() {
            return self.check_oled_command(length);
        }
        match (self.first_byte, &self.codes[..]) {
            (0x21, codes) if codes == ERASE_KEY => Step::Whole(Order::Erase),
            (0x21, codes) if ERASE_KEY.starts_with(codes) => Step::Incomplete,
            (0x26, [0x51, 0x5A]) => Step::Whole(Order::Stop),
            (0x26, [0x52, 0x58]) => Step::Whole(Order::Identify),
            (0x26 | 0x27, [_]) => Step::Incomplete,
            (0x28..=0x2B, _) if self.dialect.record(&self.header(), 1).is_some() => Step::Incomplete,
            (0x2D, [code]) if Some(*code) == self.dialect.show_code => Step::Incomplete,
            _ => Step::Refused,
        }
    }

    /// A bad first digit ends its value at once.
    fn finish_value(&mut self, byte: u8) -> Option<u8> {
        match (self.high_digit.take(), digit_value(byte)) {
            (_, None) => {
                self.has_bad_value = true;
                Some(NO_VALUE)
            }
            (None, high) => {
                self.high_digit = high;
                None
            }
            (Some(high), Some(low)) => Some(high << 4 | low),
        }
    }

    fn word(&self, index: usize) -> Link {
        Link(u16::from_be_bytes([self.values[index * 2], self.values[index * 2 + 1]]))
    }

    fn record(&self) -> Option<Record> {
        self.dialect.record(&self.header(), self.word(0).0)
    }

    /// In values, with the address.
    fn write_length(&self) -> usize {
        let mut banks = self.dialect.model.facts().banks.iter().filter(|_| self.first_byte == 0x28);
        banks.find(|display| self.codes == [display.code()]).map_or(Block::LENGTH, |display| 2 + display.image_length())
    }

    fn take_bad_value(&mut self) -> bool {
        std::mem::take(&mut self.has_bad_value)
    }

    fn check_values(&mut self) -> Step {
        if let Some(length) = self.oled_length() {
            return self.check_oled_command(length);
        }
        let model = self.dialect.model;
        let is_past_end = |link: Link| link.0 > model.facts().last_address.number();
        let unless = |is_refused, order| if is_refused { Step::Refused } else { Step::Whole(order) };
        match (self.first_byte, &self.values[..]) {
            (0x27, &[level]) => {
                unless(self.codes[0] != self.dialect.level_code() || self.take_bad_value(), Order::SetLevel(level))
            }
            (0x2C, &[on, off, second_on, second_off]) => unless(
                self.values.contains(&NO_VALUE),
                Order::Backlight(PerKey([Phases { on, off }, Phases { on: second_on, off: second_off }])),
            ),
            (0x2D, values) if values.len() == if self.dialect.shows_one_address { 2 } else { 4 } => {
                let addresses = [self.word(0), self.word(values.len() / 2 - 1)];
                unless(self.take_bad_value() || addresses.into_iter().any(is_past_end), Order::Show(PerKey(addresses)))
            }
            (0x28..=0x2B, values) if values.len() % 2 == 0 => {
                if is_past_end(self.word(0)) || (model.is_oled() && self.record().is_none()) || self.take_bad_value() {
                    Step::Refused
                } else {
                    self.accept_word()
                }
            }
            _ => Step::Incomplete,
        }
    }

    fn accept_word(&mut self) -> Step {
        if matches!(self.first_byte, 0x29 | 0x2B) {
            return Step::Whole(Order::Read(self.record()));
        }
        self.accepted = self.values.len();
        if self.accepted == self.write_length() { Step::Whole(Order::Written) } else { Step::Incomplete }
    }
}
