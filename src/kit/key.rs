//! The two keys of a kit.

use std::fmt;
use std::ops::{Index, IndexMut};

use super::{Bitmap, Level};

/// One of a kit's two keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    /// Switch 1, which is a plain display on some variants.
    One,
    /// Switch 2.
    Two,
}

impl Key {
    pub(crate) const BOTH: [Self; 2] = [Self::One, Self::Two];

    pub(crate) fn number(self) -> u8 {
        self as u8 + 1
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::One => Self::Two,
            Self::Two => Self::One,
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "key {}", self.number())
    }
}

/// A value for each key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PerKey<T>(pub [T; 2]);

impl<T> PerKey<T> {
    pub fn from_fn(value: impl FnMut(Key) -> T) -> Self {
        Self(Key::BOTH.map(value))
    }

    pub fn both(value: T) -> Self
    where
        T: Clone,
    {
        Self([value.clone(), value])
    }

    pub fn map<U>(self, change: impl FnMut(T) -> U) -> PerKey<U> {
        PerKey(self.0.map(change))
    }
}

impl<T> Index<Key> for PerKey<T> {
    type Output = T;

    fn index(&self, key: Key) -> &T {
        &self.0[key as usize]
    }
}

impl<T> IndexMut<Key> for PerKey<T> {
    fn index_mut(&mut self, key: Key) -> &mut T {
        &mut self.0[key as usize]
    }
}

/// What someone looking at a key sees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Face {
    pub picture: Bitmap,
    /// The code that drives the LEDs at this moment.
    pub backlight: u8,
    pub level: Level,
}
