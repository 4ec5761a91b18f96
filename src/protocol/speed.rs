//! How long work on the line takes, from what this connection has done so far.

use std::iter::Sum;
use std::ops::{Add, AddAssign};
use std::time::Duration;

use super::wire::{BYTE_TIME, FAST_KIT_BYTE, SLOW_KIT_BYTE};
use crate::kit::{Address, Display, Record};

/// An amount of work, in terms that do not depend on a kit's pace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    pub commands: u32,
    pub bytes_to_kit: u32,
    pub bytes_from_kit: u32,
    pub pause: Duration,
}

impl Traffic {
    pub fn of_write(record: Record) -> Self {
        let header = if record.is_image() { 6 } else { 2 };
        Self { commands: 1, bytes_to_kit: header + record.length() as u32 * 2, ..Self::default() }
    }

    /// The command itself goes out while its acknowledgement comes in.
    pub fn of_read(record: Record) -> Self {
        Self { commands: 1, bytes_from_kit: record.length() as u32 * 2 + 2, ..Self::default() }
    }

    pub fn of_reads(records: impl IntoIterator<Item = Record>) -> Self {
        records.into_iter().map(Self::of_read).sum()
    }

    pub fn of_pause(pause: Duration) -> Self {
        Self { pause, ..Self::default() }
    }
}

impl Add for Traffic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            commands: self.commands.saturating_add(other.commands),
            bytes_to_kit: self.bytes_to_kit.saturating_add(other.bytes_to_kit),
            bytes_from_kit: self.bytes_from_kit.saturating_add(other.bytes_from_kit),
            pause: self.pause + other.pause,
        }
    }
}

impl AddAssign for Traffic {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Traffic {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Speed {
    /// For each byte that the kit sends.
    pub kit_byte: Duration,
    /// What each command takes beyond its bytes: the kit's tick, USB and the browser.
    pub turnaround: Duration,
}

impl Speed {
    pub const FASTEST: Self = Self { kit_byte: FAST_KIT_BYTE, turnaround: Duration::ZERO };
    pub const SLOWEST: Self = Self { kit_byte: SLOW_KIT_BYTE, turnaround: Duration::ZERO };

    pub fn time_to_read(self, display: Display) -> Duration {
        self.time(Traffic::of_read(Record::Image(display, Address::FIRST)))
    }

    pub fn time(self, traffic: Traffic) -> Duration {
        BYTE_TIME * traffic.bytes_to_kit
            + self.kit_byte * traffic.bytes_from_kit
            + self.turnaround * traffic.commands
            + traffic.pause
    }
}

/// Work that went through at the first attempt, and the time that it took.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    traffic: Traffic,
    time: Duration,
}

#[derive(Debug, Default)]
pub struct SpeedMeter {
    writes: Tally,
    reads: Tally,
    is_known_fast: bool,
}

impl SpeedMeter {
    /// Ten bytes are too few to time through USB, but a quick answer rules the slower pace out.
    pub fn note_identify(&mut self, time: Duration) {
        self.is_known_fast |= time < SLOW_KIT_BYTE * 8;
    }

    pub fn note(&mut self, traffic: Traffic, time: Duration) {
        let tally = if traffic.bytes_from_kit > 0 { &mut self.reads } else { &mut self.writes };
        tally.traffic += traffic;
        tally.time += time;
    }

    pub fn has_timed_a_read(&self) -> bool {
        self.reads.traffic.commands > 0
    }

    pub fn speed(&self) -> Speed {
        let Self { writes, reads, .. } = self;
        let beyond_bytes = writes.time.saturating_sub(Speed::FASTEST.time(writes.traffic));
        let turnaround = beyond_bytes.checked_div(writes.traffic.commands).unwrap_or_default();
        let measured = reads.time.saturating_sub(turnaround * reads.traffic.commands);
        let assumed = if self.is_known_fast { FAST_KIT_BYTE } else { SLOW_KIT_BYTE };
        Speed { kit_byte: measured.checked_div(reads.traffic.bytes_from_kit).unwrap_or(assumed), turnaround }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(of: fn(Record) -> Traffic, display: Display) -> Traffic {
        of(Record::Image(display, Address::FIRST)) + of(Record::Block(Address::FIRST))
    }

    #[test]
    fn an_oled_frame_takes_the_documented_time() {
        let documented = [
            (Display::Oled96x64, 2.14, 12.3),
            (Display::Oled64x48, 1.07, 6.2),
            (Display::Oled52x36, 0.65, 3.8),
            (Display::Rocker, 0.137, 0.786),
        ];
        for (display, write, read) in documented {
            let ratio = |of, seconds: f32| Speed::FASTEST.time(frame(of, display)).as_secs_f32() / seconds;
            let ratios = [ratio(Traffic::of_write as fn(_) -> _, write), ratio(Traffic::of_read, read)];
            assert!(ratios.iter().all(|ratio| (0.98..1.02).contains(ratio)), "{display}: {ratios:?}");
        }
    }

    #[test]
    fn a_frame_takes_the_documented_time() {
        let tenths = |speed: Speed, of| Display::LCDS.map(|display| speed.time(frame(of, display)).as_micros() / 100);
        assert_eq!(tenths(Speed::FASTEST, Traffic::of_write), [479, 243]);
        assert_eq!(tenths(Speed::FASTEST, Traffic::of_read), [2740, 1380]);
        assert_eq!(tenths(Speed::SLOWEST, Traffic::of_read)[1], 2760);
    }

    #[test]
    fn latency_is_told_apart_from_the_kits_pace() {
        let (mut meter, latency) = (SpeedMeter::default(), Duration::from_millis(16));
        assert_eq!(meter.speed(), Speed::SLOWEST);
        meter.note(Traffic::of_write(Record::Setup), BYTE_TIME * 34 + latency);
        meter.note(Traffic::of_read(Record::Setup), Duration::from_millis(68) + latency);
        assert_eq!(meter.speed(), Speed { kit_byte: Duration::from_millis(2), turnaround: latency });
    }
}
