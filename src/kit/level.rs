//! Backlight brightness (64x32) or LCD contrast (36x24).

use super::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(u8);

impl Level {
    pub const LOWEST: Self = Self(0);
    pub const HIGHEST: Self = Self(7);

    pub fn new(value: u8) -> Option<Self> {
        (value <= Self::HIGHEST.0).then_some(Self(value))
    }

    /// As the firmware takes a level.
    pub fn from_low_bits(value: u8) -> Self {
        Self(value & Self::HIGHEST.0)
    }

    /// What a kit boots with when it has no setup. The 36x24 firmware's is one below its manual's.
    pub fn with_no_setup(model: Model) -> Self {
        match model {
            Model::Lcd64x32 => Self::default_for(model),
            Model::Lcd36x24 => Self(3),
        }
    }

    /// For new projects. The manuals give no default for 64x32, so that is the brightest level with no heat limit.
    pub fn default_for(model: Model) -> Self {
        match model {
            Model::Lcd64x32 => Self(6),
            Model::Lcd36x24 => Self(4),
        }
    }

    pub fn value(self) -> u8 {
        self.0
    }

    /// The share of full brightness on a 64x32 key.
    pub fn brightness(self) -> f32 {
        const DIVISORS: [f32; 8] = [20.0, 10.0, 7.0, 5.0, 3.0, 2.0, 1.5, 1.0];
        1.0 / DIVISORS[usize::from(self.0)]
    }
}
