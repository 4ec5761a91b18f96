//! A block's two timer bytes.

use std::fmt;
use std::time::Duration;

/// What one count of Timer1 x Timer2 lasts: 1 ms in the 36x24 firmware, and open on the 64x32 kit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TimerUnit {
    #[default]
    Millisecond,
    HalfMillisecond,
}

impl TimerUnit {
    pub fn duration(self) -> Duration {
        Duration::from_micros(1000 / u64::from(self.counts_per_millisecond()))
    }

    fn counts_per_millisecond(self) -> u32 {
        match self {
            Self::Millisecond => 1,
            Self::HalfMillisecond => 2,
        }
    }
}

impl fmt::Display for TimerUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Self::Millisecond { "1 ms" } else { "0.5 ms" })
    }
}

/// Timer1 and Timer2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timer(pub u8, pub u8);

impl Timer {
    pub const OFF: Self = Self(0, 0);
    pub const LONGEST_MILLISECONDS: u32 = 255 * 255;

    /// The nearest product, with the smallest Timer1 that gives it. Neither byte is ever 0.
    pub fn nearest(milliseconds: u32, unit: TimerUnit) -> Self {
        let counts = milliseconds.saturating_mul(unit.counts_per_millisecond()).clamp(1, 255 * 255);
        let mut best = (u32::MAX, Self(1, 1));
        for first in (counts / 255).max(1)..=255 {
            let second = ((counts + first / 2) / first).clamp(1, 255);
            let error = (first * second).abs_diff(counts);
            if error < best.0 {
                best = (error, Self(first as u8, second as u8));
            }
            if error == 0 {
                break;
            }
        }
        best.1
    }

    /// A Timer2 of 0 stands for 256.
    pub fn counts(self) -> u32 {
        u32::from(self.0) * if self.1 == 0 { 256 } else { u32::from(self.1) }
    }

    /// `None` when no timer runs.
    pub fn duration(self, unit: TimerUnit) -> Option<Duration> {
        (self.0 > 0).then(|| unit.duration() * self.counts())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_product_is_nearer() {
        let products: std::collections::BTreeSet<u32> =
            (1..=255).flat_map(|first| (1..=255).map(move |second| first * second)).collect();
        for wanted in (1..=65_025).step_by(7) {
            let Timer(first, second) = Timer::nearest(wanted, TimerUnit::Millisecond);
            let neighbours = [products.range(..=wanted).next_back(), products.range(wanted..).next()];
            let least = neighbours.into_iter().flatten().map(|product| product.abs_diff(wanted)).min();
            assert_eq!(Some((u32::from(first) * u32::from(second)).abs_diff(wanted)), least);
        }
    }

    #[test]
    fn known_values() {
        assert_eq!(Timer::nearest(510, TimerUnit::Millisecond), Timer(0x02, 0xFF));
        assert_eq!(Timer::nearest(255, TimerUnit::HalfMillisecond), Timer(0x02, 0xFF));
        assert_eq!(Timer::nearest(0, TimerUnit::Millisecond), Timer(1, 1));
        assert_eq!(Timer::nearest(u32::MAX, TimerUnit::HalfMillisecond), Timer(255, 255));
    }
}
