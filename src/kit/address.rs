//! Places in flash, and the fields that point at them.

use std::fmt;
use std::str::FromStr;

/// One of the places that hold an image and a block. A kit may have fewer than [`Self::COUNT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(u16);

impl Address {
    pub const FIRST: Self = Self(1);
    /// Where key 2 starts on a kit with no setup.
    pub const SECOND: Self = Self(2);
    pub const LAST: Self = Self(0x07FF);
    pub(super) const LAST_OF_OLED: Self = Self(0x01FF);
    pub const COUNT: usize = Self::LAST.0 as usize;

    pub fn new(number: u16) -> Option<Self> {
        (Self::FIRST.0..=Self::LAST.0).contains(&number).then_some(Self(number))
    }

    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        (Self::FIRST.0..=Self::LAST.0).map(Self)
    }

    pub fn number(self) -> u16 {
        self.0
    }

    pub fn offset(self, distance: usize) -> Option<Self> {
        Self::new(self.0.checked_add(u16::try_from(distance).ok()?)?)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:04X}", self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("“{0}” is not an address. Use hex from 0001 to 07FF.")]
pub struct AddressError(String);

impl FromStr for Address {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, AddressError> {
        super::hex::parse_word(text)
            .and_then(Self::new)
            .ok_or_else(|| AddressError(text.trim().chars().take(20).collect()))
    }
}

/// An address field as stored. Other programs' flash may hold any value here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link(pub u16);

impl Link {
    pub const UNCHANGED: Self = Self(0);

    pub fn target(self) -> Option<Address> {
        Address::new(self.0)
    }
}

impl From<Address> for Link {
    fn from(address: Address) -> Self {
        Self(address.0)
    }
}

impl fmt::Display for Link {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:04X}", self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_spellings_within_range() {
        for text in ["1f", " 001F ", "0x1F", "1FH"] {
            assert_eq!(text.parse(), Ok(Address(31)));
        }
        for text in ["0", "800", "", "menu", "-1"] {
            assert!(text.parse::<Address>().is_err(), "{text}");
        }
    }
}
