//! A kit's answer to Identify.

use std::fmt;

use crate::kit::Model;

/// The model code, five name characters and two version digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(pub [u8; 8]);

impl Identity {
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
