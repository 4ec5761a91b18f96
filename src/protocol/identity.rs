//! A kit's answer to Identify.

use std::fmt;

use crate::kit::KitModel;

/// The model code, five name characters and two version digits in hex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(pub [u8; 8]);

impl Identity {
    /// The firmware whose behaviour is known.
    pub const RECORDED: Self = Self(*b"\x51S020519");

    pub fn of(model: KitModel, version: [u8; 2]) -> Self {
        let mut bytes = [model.facts().code; 8];
        bytes[1..6].copy_from_slice(model.facts().controller.as_bytes());
        bytes[6..].copy_from_slice(&version);
        Self(bytes)
    }

    /// `None` for a controller whose flash layout is not known.
    pub fn model(self) -> Option<KitModel> {
        KitModel::ALL.into_iter().find(|model| Self::of(*model, [self.0[6], self.0[7]]) == self)
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [_, name @ .., major, minor] = self.0;
        let number = |digit: u8| {
            char::from(digit).to_digit(16).map_or(digit.escape_ascii().to_string(), |value| value.to_string())
        };
        write!(formatter, "{} v{}.{}", name.escape_ascii(), number(major), number(minor))
    }
}
