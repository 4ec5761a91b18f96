//! Takes in a command as the firmware does: field by field, checking only at certain points.

use crate::kit::{Address, Block, Link, PerKey, Phases, hex};
use crate::protocol::Dialect;

/// What the firmware makes of a byte that never came, and of a value with a bad digit in it.
const NO_VALUE: u8 = 0x6E;
const ERASE_KEY: [u8; 4] = [0x55, 0xAA, 0x52, 0x52];

/// A place in flash, from 0000 to 07FF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Image(Link),
    Block(Link),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Ping,
    Reboot,
    Identify,
    Stop,
    Erase,
    SetLevel(u8),
    Show(PerKey<Link>),
    Backlight(PerKey<Phases<u8>>),
    Read(Slot),
    /// Its words have been handed over as they came.
    Written,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    pub fn take_new_words(&mut self) -> Option<(Slot, &[u8])> {
        if std::mem::replace(&mut self.stored, self.accepted) == self.accepted {
            return None;
        }
        // A block's address is its own first word.
        let start = if matches!(self.slot(), Slot::Image(_)) { 2 } else { 0 };
        Some((self.slot(), &self.values[start..self.accepted]))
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
            0x26 | 0x27 | 0x29 | 0x2B..=0x2D => Step::Begun { stops_timers: false },
            _ => Step::Ignored,
        }
    }

    fn code_count(&self) -> usize {
        match self.first_byte {
            0x21 => ERASE_KEY.len(),
            0x26 => 2,
            0x2C | 0x2D => 0,
            _ => 1,
        }
    }

    fn check_codes(&self) -> Step {
        match (self.first_byte, &self.codes[..]) {
            (0x21, codes) if codes == ERASE_KEY => Step::Whole(Order::Erase),
            (0x21, codes) if ERASE_KEY.starts_with(codes) => Step::Incomplete,
            (0x26, [0x51, 0x5A]) => Step::Whole(Order::Stop),
            (0x26, [0x52, 0x58]) => Step::Whole(Order::Identify),
            (0x26 | 0x27, [_]) => Step::Incomplete,
            (0x28..=0x2A, [code]) if *code == self.dialect.model.code() => Step::Incomplete,
            (0x2B, [code]) if *code == self.dialect.block_read_code => Step::Incomplete,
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

    fn slot(&self) -> Slot {
        if matches!(self.first_byte, 0x28 | 0x29) { Slot::Image(self.word(0)) } else { Slot::Block(self.word(0)) }
    }

    /// In values, with the address.
    fn write_length(&self) -> usize {
        if self.first_byte == 0x28 { 2 + self.dialect.model.image_length() } else { Block::LENGTH }
    }

    fn take_bad_value(&mut self) -> bool {
        std::mem::take(&mut self.has_bad_value)
    }

    fn check_values(&mut self) -> Step {
        let is_past_end = |link: Link| link.0 > Address::LAST.number();
        let unless = |is_refused, order| if is_refused { Step::Refused } else { Step::Whole(order) };
        match (self.first_byte, &self.values[..]) {
            (0x27, &[level]) => {
                unless(self.codes[0] != self.dialect.level_code() || self.take_bad_value(), Order::SetLevel(level))
            }
            (0x2C, &[on, off, second_on, second_off]) => unless(
                self.values.contains(&NO_VALUE),
                Order::Backlight(PerKey([Phases { on, off }, Phases { on: second_on, off: second_off }])),
            ),
            (0x2D, [_, _, _, _]) => {
                let addresses = [self.word(0), self.word(1)];
                unless(self.take_bad_value() || addresses.into_iter().any(is_past_end), Order::Show(PerKey(addresses)))
            }
            (0x28..=0x2B, values) if values.len() % 2 == 0 => {
                if is_past_end(self.word(0)) || self.take_bad_value() {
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
            return Step::Whole(Order::Read(self.slot()));
        }
        self.accepted = self.values.len();
        if self.accepted == self.write_length() { Step::Whole(Order::Written) } else { Step::Incomplete }
    }
}
