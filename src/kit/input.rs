//! What can be pressed on a kit, and the links that a block has for it.

use std::fmt;
use std::ops::{Index, IndexMut};

use super::Key;

/// A switch's contact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Input {
    /// Key 1, or the button beside a plain display.
    Key1,
    /// Key 2.
    Key2,
    /// The rocker, pressed at its top.
    Top,
    /// The rocker, pressed in its middle.
    Middle,
    /// The rocker, pressed at its bottom.
    Bottom,
}

impl From<Key> for Input {
    fn from(key: Key) -> Self {
        if key == Key::One { Self::Key1 } else { Self::Key2 }
    }
}

impl Input {
    /// The one whose block says what the press does. The rocker is its kit's key 1.
    pub(crate) fn key(self) -> Key {
        if self == Self::Key2 { Key::Two } else { Key::One }
    }

    pub(crate) fn trigger(self) -> Trigger {
        match self {
            Self::Top => Trigger::Rock(Side::Top),
            Self::Bottom => Trigger::Rock(Side::Bottom),
            Self::Key1 | Self::Key2 | Self::Middle => Trigger::Press,
        }
    }

    /// From 1, among its kit's.
    pub(crate) fn number(self) -> u8 {
        match self {
            Self::Key1 | Self::Top => 1,
            Self::Key2 | Self::Middle => 2,
            Self::Bottom => 3,
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key1 | Self::Key2 => self.key().fmt(formatter),
            Self::Top => formatter.write_str("top"),
            Self::Middle => formatter.write_str("middle"),
            Self::Bottom => formatter.write_str("bottom"),
        }
    }
}

/// A value for each input of any kit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PerInput<T>(pub [T; 5]);

impl<T> Index<Input> for PerInput<T> {
    type Output = T;

    fn index(&self, input: Input) -> &T {
        &self.0[input as usize]
    }
}

impl<T> IndexMut<Input> for PerInput<T> {
    fn index_mut(&mut self, input: Input) -> &mut T {
        &mut self.0[input as usize]
    }
}

/// An end of the rocker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Top,
    Bottom,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PerSide<T>(pub [T; 2]);

impl<T> Index<Side> for PerSide<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        &self.0[side as usize]
    }
}

impl<T> IndexMut<Side> for PerSide<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self.0[side as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trigger {
    /// Of a key, or of the rocker's middle.
    Press,
    Rock(Side),
    End,
}

/// One of a block's four links: what sets it off, and which key it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkSlot {
    pub trigger: Trigger,
    pub key: Key,
}

impl LinkSlot {
    /// These two are in the order of a block's fields.
    pub const OF_KEYS: [Self; 4] = [
        Self { trigger: Trigger::Press, key: Key::One },
        Self { trigger: Trigger::Press, key: Key::Two },
        Self { trigger: Trigger::End, key: Key::One },
        Self { trigger: Trigger::End, key: Key::Two },
    ];
    pub const OF_ROCKER: [Self; 4] = [
        Self { trigger: Trigger::Rock(Side::Top), key: Key::One },
        Self { trigger: Trigger::Press, key: Key::One },
        Self { trigger: Trigger::Rock(Side::Bottom), key: Key::One },
        Self { trigger: Trigger::End, key: Key::One },
    ];

    /// Those of any kit.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::OF_KEYS.into_iter().chain([Self::OF_ROCKER[0], Self::OF_ROCKER[2]])
    }
}
