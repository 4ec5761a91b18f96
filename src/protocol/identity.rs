//! A kit's answer to Identify.

use std::fmt;

use crate::kit::Model;

/// The model code, five name characters and two version digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(pub [u8; 8]);

impl Identity {
    /// The firmware whose behaviour is known.
    pub const RECORDED: Self = Self(*b"\x51S020519");

    pub fn of(model: Model, version: [u8; 2]) -> Self {
        let mut bytes = [model.code(); 8];
        bytes[1..6].copy_from_slice(model.controller().as_bytes());
        bytes[6..].copy_from_slice(&version);
        Self(bytes)
    }

    /// `None` for a controller whose flash layout is not known.
    pub fn model(self) -> Option<Model> {
        Model::ALL.into_iter().find(|model| self.0[0] == model.code() && &self.0[1..6] == model.controller().as_bytes())
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [_, name @ .., major, minor] = self.0;
        write!(formatter, "{} v{}.{}", name.escape_ascii(), major.escape_ascii(), minor.escape_ascii())
    }
}
