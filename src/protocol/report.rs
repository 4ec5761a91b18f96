//! What a kit says unasked, and how to pick it out from among replies.

use std::fmt;

use crate::kit::{Address, Key, hex};

/// How the address after `FF` or `FE` is spelled. The manuals do not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AddressForm {
    #[default]
    Raw,
    Hex,
}

/// The manuals give `C1`/`C2`; programs for a sibling kit expect `B1`/`B2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ReleaseForm {
    #[default]
    C1,
    B1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Booted,
    Pressed(Key),
    Released(Key, ReleaseForm),
    TimerExpired(Key),
    Showing(Key, Address, AddressForm),
}

impl Report {
    pub fn encode(self) -> Vec<u8> {
        match self {
            Self::Booted => vec![0x11],
            Self::Pressed(key) => vec![0x80 + key.number()],
            Self::Released(key, ReleaseForm::C1) => vec![0xC0 + key.number()],
            Self::Released(key, ReleaseForm::B1) => vec![0xB0 + key.number()],
            Self::TimerExpired(key) => vec![0x82 + key.number()],
            Self::Showing(key, address, form) => {
                let mut bytes = vec![if key == Key::One { 0xFF } else { 0xFE }];
                let number = address.number().to_be_bytes();
                match form {
                    AddressForm::Raw => bytes.extend(number),
                    AddressForm::Hex => hex::append(&mut bytes, &number),
                }
                bytes
            }
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Booted => write!(formatter, "booted"),
            Self::Pressed(key) => write!(formatter, "{key} pressed"),
            Self::Released(key, _) => write!(formatter, "{key} released"),
            Self::TimerExpired(key) => write!(formatter, "{key} timer expired"),
            Self::Showing(key, address, _) => write!(formatter, "{key} shows {address}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sorted {
    Report(Report),
    /// Part of a report that is not whole, or that named no address.
    Swallowed,
    NotReport,
}

#[derive(Debug, Default)]
pub struct ReportDecoder {
    showing: Option<Key>,
    address: Vec<u8>,
}

impl ReportDecoder {
    pub fn push(&mut self, byte: u8) -> Sorted {
        if let Some(key) = self.showing.take() {
            if let Some(sorted) = self.continue_address(key, byte) {
                return sorted;
            }
            // The FF or FE was noise, or the tail of a report that began before the port opened.
            self.address.clear();
        }
        let key = if byte & 1 == 1 { Key::One } else { Key::Two };
        Sorted::Report(match byte {
            0x11 => Report::Booted,
            0x81 | 0x82 => Report::Pressed(key),
            0x83 | 0x84 => Report::TimerExpired(key),
            0xC1 | 0xC2 => Report::Released(key, ReleaseForm::C1),
            0xB1 | 0xB2 => Report::Released(key, ReleaseForm::B1),
            0xFF | 0xFE => {
                self.showing = Some(key);
                return Sorted::Swallowed;
            }
            _ => return Sorted::NotReport,
        })
    }

    /// `None` if the byte cannot belong to the address.
    fn continue_address(&mut self, key: Key, byte: u8) -> Option<Sorted> {
        self.address.push(byte);
        let (number, form) = match self.address[..] {
            [high @ 0..=7, low] => (vec![high, low], AddressForm::Raw),
            [b'0', _, _, _] => (hex::decode(&self.address)?, AddressForm::Hex),
            [first, ..] if first <= 7 || (first == b'0' && hex::is_digit(byte)) => {
                self.showing = Some(key);
                return Some(Sorted::Swallowed);
            }
            _ => return None,
        };
        self.address.clear();
        let address = Address::new(u16::from_be_bytes([number[0], number[1]]));
        Some(address.map_or(Sorted::Swallowed, |address| Sorted::Report(Report::Showing(key, address, form))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sort(bytes: &[u8]) -> Vec<Sorted> {
        let mut decoder = ReportDecoder::default();
        bytes.iter().map(|byte| decoder.push(*byte)).filter(|sorted| *sorted != Sorted::Swallowed).collect()
    }

    #[test]
    fn every_report_is_spelled_and_read_as_documented() {
        let address = Address::new(0x179).unwrap();
        let cases: [(&[u8], Report); 9] = [
            (b"\x11", Report::Booted),
            (b"\x81", Report::Pressed(Key::One)),
            (b"\x82", Report::Pressed(Key::Two)),
            (b"\xC2", Report::Released(Key::Two, ReleaseForm::C1)),
            (b"\xB1", Report::Released(Key::One, ReleaseForm::B1)),
            (b"\x83", Report::TimerExpired(Key::One)),
            (b"\x84", Report::TimerExpired(Key::Two)),
            (b"\xFF\x01\x79", Report::Showing(Key::One, address, AddressForm::Raw)),
            (b"\xFE0179", Report::Showing(Key::Two, address, AddressForm::Hex)),
        ];
        for (bytes, report) in cases {
            assert_eq!(report.encode(), bytes);
            assert_eq!(sort(bytes), [Sorted::Report(report)]);
        }
    }

    #[test]
    fn the_tail_of_address_00ff_does_not_swallow_a_reply() {
        assert_eq!(sort(b"\xFF\x61"), [Sorted::NotReport]);
    }
}
