//! How fast emulated time runs against the wall clock.

use std::time::Duration;

use crate::kit::Moment;

/// A tab that slept for an hour carries on from where it was, and does not replay the hour.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(70);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pace {
    pub percent: u32,
    pub is_paused: bool,
    wall: Moment,
}

impl Pace {
    pub fn real_time(wall: Moment) -> Self {
        Self { percent: 100, is_paused: false, wall }
    }

    /// The emulated time that has passed since the last call.
    pub fn tick(&mut self, wall: Moment) -> Duration {
        let passed = wall.saturating_sub(std::mem::replace(&mut self.wall, wall)) * self.percent / 100;
        if self.is_paused || passed > LONGEST_CATCH_UP { Duration::ZERO } else { passed }
    }

    /// How long to sleep for this much emulated time. `None` while paused.
    pub fn wall_time(self, emulated: Duration) -> Option<Duration> {
        (!self.is_paused).then(|| emulated * 100 / self.percent.max(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scales_pauses_and_skips_long_sleeps() {
        let seconds = Duration::from_secs;
        let mut pace = Pace { percent: 400, ..Pace::real_time(seconds(10)) };
        assert_eq!((pace.tick(seconds(11)), pace.wall_time(seconds(8))), (seconds(4), Some(seconds(2))));
        assert_eq!(pace.tick(seconds(4000)), Duration::ZERO);
        pace.is_paused = true;
        assert_eq!((pace.tick(seconds(4001)), pace.wall_time(seconds(8))), (Duration::ZERO, None));
    }
}
