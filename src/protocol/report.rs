//! What a kit says unasked, and how to pick it out from among replies.

use std::fmt;

use crate::kit::{Input, Key, KitModel, Link, hex};

/// How the address after `FF`, `FE` or `FD` is spelled. The firmware sends hex; the manuals do not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AddressForm {
    Raw,
    Hex,
}

/// The manuals give `C1`/`C2`; programs for the OLED kits expect `B1`/`B2`, which the rocker always sends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ReleaseForm {
    #[default]
    C1,
    B1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Booted,
    Pressed(Input),
    Released(Input, ReleaseForm),
    TimerExpired(Key),
    /// A key that was sent to an erased block reports `FFFF`.
    Showing(Key, Link, AddressForm),
}

impl Report {
    pub fn encode(self, model: KitModel) -> Vec<u8> {
        let is_rocker = model.has_one_key();
        match self {
            Self::Booted => vec![0x11],
            Self::Pressed(input) => vec![if is_rocker { 0x90 } else { 0x80 } + input.number()],
            Self::Released(input, ReleaseForm::C1) if !is_rocker => vec![0xC0 + input.number()],
            Self::Released(input, _) => vec![0xB0 + input.number()],
            Self::TimerExpired(key) => vec![0x82 + key.number()],
            Self::Showing(key, address, form) => {
                let mut bytes = vec![if is_rocker { 0xFD } else { 0xFF - key as u8 }];
                let number = address.0.to_be_bytes();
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
            Self::Pressed(input) => write!(formatter, "{input} pressed"),
            Self::Released(input, _) => write!(formatter, "{input} released"),
            Self::TimerExpired(key) => write!(formatter, "{key} timer expired"),
            Self::Showing(key, address, _) => write!(formatter, "{key} shows {address}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    Report(Report),
    /// Part of a report that is not whole yet.
    Swallowed,
    NotReport,
}

#[derive(Debug, Default)]
pub struct ReportDecoder {
    /// Until it is known, any kit's reports are taken.
    pub model: Option<KitModel>,
    showing: Option<Key>,
    address: Vec<u8>,
}

impl ReportDecoder {
    pub fn is_mid_report(&self) -> bool {
        self.showing.is_some()
    }

    pub fn push(&mut self, byte: u8) -> Decoded {
        if let Some(key) = self.showing.take() {
            if let Some(decoded) = self.continue_address(key, byte) {
                return decoded;
            }
            // The FF or FE was noise, or the tail of a report that began before the port opened.
            self.address.clear();
        }
        let key = if byte & 1 == 1 { Key::One } else { Key::Two };
        let [may_have_keys, may_be_rocker] =
            [false, true].map(|is_rocker| self.model.is_none_or(|model| model.has_one_key() == is_rocker));
        let contact = || KitModel::Rocker.facts().inputs[usize::from(byte & 3) - 1];
        Decoded::Report(match byte {
            0x11 => Report::Booted,
            0x83 | 0x84 => Report::TimerExpired(key),
            0x81 | 0x82 if may_have_keys => Report::Pressed(key.into()),
            0xC1 | 0xC2 if may_have_keys => Report::Released(key.into(), ReleaseForm::C1),
            0xB1 | 0xB2 if may_have_keys => Report::Released(key.into(), ReleaseForm::B1),
            0x91..=0x93 if may_be_rocker => Report::Pressed(contact()),
            0xB1..=0xB3 if may_be_rocker => Report::Released(contact(), ReleaseForm::B1),
            0xFD..=0xFF if if byte == 0xFD { may_be_rocker } else { may_have_keys } => {
                self.showing = Some(key);
                return Decoded::Swallowed;
            }
            _ => return Decoded::NotReport,
        })
    }

    /// `None` if the byte cannot belong to the address.
    fn continue_address(&mut self, key: Key, byte: u8) -> Option<Decoded> {
        self.address.push(byte);
        // On the other kits a raw FFFF cannot be told from the start of a report.
        let is_rocker = self.model.is_some_and(KitModel::has_one_key);
        let (number, form) = match self.address[..] {
            [high @ 0..=7, low] => (vec![high, low], AddressForm::Raw),
            [0xFF, 0xFF] => (vec![0xFF; 2], AddressForm::Raw),
            [_, _, _, _] => (hex::decode(&self.address)?, AddressForm::Hex),
            [0xFF, _] => return None,
            [first, ..] if first <= 7 || hex::is_digit(byte) || (first == 0xFF && is_rocker) => {
                self.showing = Some(key);
                return Some(Decoded::Swallowed);
            }
            _ => return None,
        };
        self.address.clear();
        Some(Decoded::Report(Report::Showing(key, Link(u16::from_be_bytes([number[0], number[1]])), form)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Vec<Decoded> {
        let mut decoder = ReportDecoder::default();
        bytes.iter().map(|byte| decoder.push(*byte)).filter(|decoded| *decoded != Decoded::Swallowed).collect()
    }

    #[test]
    fn every_report_is_spelled_and_read_as_documented() {
        let address = Link(0x179);
        let cases: [(&[u8], Report); 10] = [
            (b"\x11", Report::Booted),
            (b"\x81", Report::Pressed(Input::Key1)),
            (b"\x82", Report::Pressed(Input::Key2)),
            (b"\xC2", Report::Released(Input::Key2, ReleaseForm::C1)),
            (b"\xB1", Report::Released(Input::Key1, ReleaseForm::B1)),
            (b"\x83", Report::TimerExpired(Key::One)),
            (b"\x84", Report::TimerExpired(Key::Two)),
            (b"\xFF\x01\x79", Report::Showing(Key::One, address, AddressForm::Raw)),
            (b"\xFE0179", Report::Showing(Key::Two, address, AddressForm::Hex)),
            (b"\xFFFFFF", Report::Showing(Key::One, Link(0xFFFF), AddressForm::Hex)),
        ];
        for (bytes, report) in cases {
            assert_eq!(report.encode(KitModel::Lcd64x32), bytes);
            assert_eq!(decode(bytes), [Decoded::Report(report)]);
        }
    }

    #[test]
    fn the_rocker_has_reports_of_its_own() {
        let cases: [(&[u8], Report); 8] = [
            (b"\x91", Report::Pressed(Input::Top)),
            (b"\x92", Report::Pressed(Input::Middle)),
            (b"\x93", Report::Pressed(Input::Bottom)),
            (b"\xB1", Report::Released(Input::Top, ReleaseForm::B1)),
            (b"\xB2", Report::Released(Input::Middle, ReleaseForm::B1)),
            (b"\xB3", Report::Released(Input::Bottom, ReleaseForm::B1)),
            (b"\xFD01FD", Report::Showing(Key::One, Link(0x1FD), AddressForm::Hex)),
            (b"\xFD\x01\xFD", Report::Showing(Key::One, Link(0x1FD), AddressForm::Raw)),
        ];
        for (bytes, report) in cases {
            let mut decoder = ReportDecoder { model: Some(KitModel::Rocker), ..ReportDecoder::default() };
            assert_eq!(report.encode(KitModel::Rocker), bytes);
            assert_eq!(
                bytes.iter().map(|byte| decoder.push(*byte)).collect::<Vec<_>>().pop(),
                Some(Decoded::Report(report))
            );
        }
    }

    #[test]
    fn the_tail_of_address_00ff_does_not_swallow_a_reply() {
        assert_eq!(decode(b"\xFF\x61"), [Decoded::NotReport]);
    }
}
