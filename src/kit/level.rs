//! Brightness, or the 36x24 LCD's contrast. Each model has its own range.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(pub(super) u8);

impl Level {
    pub const LOWEST: Self = Self(0);

    pub fn value(self) -> u8 {
        self.0
    }

    /// The share of full brightness on a 64x32 key.
    pub fn backlight_brightness(self) -> f32 {
        const DIVISORS: [f32; 8] = [20.0, 10.0, 7.0, 5.0, 3.0, 2.0, 1.5, 1.0];
        DIVISORS.get(usize::from(self.0)).map_or(1.0, |divisor| 1.0 / divisor)
    }
}
