//! The pace of the line in each direction.

use std::collections::VecDeque;
use std::time::Duration;

use crate::kit::Moment;
use crate::protocol::wire::{BYTE_TIME, KIT_BUFFER_BYTES, time_to_kit};

/// The last tick at or before `now`, of a clock whose period divides a second.
pub fn last_tick(now: Moment, period: Duration) -> Moment {
    now - Duration::from_nanos(u64::from(now.subsec_nanos() % period.subsec_nanos()))
}

/// Bytes on their way to the kit, at the baud rate.
#[derive(Debug, Default)]
pub struct Inbound {
    bursts: VecDeque<Burst>,
    free_at: Moment,
}

#[derive(Debug)]
struct Burst {
    /// When the first byte not yet taken has arrived whole.
    arrival: Moment,
    bytes: Vec<u8>,
    taken: usize,
}

impl Inbound {
    pub fn send(&mut self, bytes: &[u8], now: Moment) {
        if !bytes.is_empty() {
            let start = self.free_at.max(now);
            self.free_at = start + time_to_kit(bytes.len());
            self.bursts.push_back(Burst { arrival: start + BYTE_TIME, bytes: bytes.to_vec(), taken: 0 });
        }
    }

    /// The next bytes that follow each other with no pause, and when the first one arrives.
    pub fn peek(&self) -> Option<(Moment, &[u8])> {
        self.bursts.front().map(|burst| (burst.arrival, &burst.bytes[burst.taken..]))
    }

    /// As [`Self::peek`], but only those that have arrived by `until`.
    pub fn arrived(&self, until: Moment) -> Option<(Moment, &[u8])> {
        let (arrival, bytes) = self.peek()?;
        let waited = u64::try_from(until.checked_sub(arrival)?.as_nanos()).unwrap_or(u64::MAX);
        let count = (waited / u64::from(BYTE_TIME.subsec_nanos()) + 1).min(bytes.len() as u64);
        Some((arrival, &bytes[..count as usize]))
    }

    pub fn take(&mut self, count: usize) {
        if let Some(burst) = self.bursts.front_mut() {
            burst.taken += count;
            burst.arrival += time_to_kit(count);
            if burst.taken == burst.bytes.len() {
                self.bursts.pop_front();
            }
        }
    }
}

/// The kit's transmit buffer, which gives up one byte on each tick.
#[derive(Debug)]
pub struct Outbound {
    tick: Duration,
    queue: VecDeque<(Moment, u8)>,
    last_departure: Moment,
}

impl Outbound {
    pub fn new(tick: Duration) -> Self {
        Self { tick, queue: VecDeque::new(), last_departure: Moment::ZERO }
    }

    /// Returns when the buffer has had room for the last of the bytes.
    pub fn send(&mut self, bytes: &[u8], now: Moment) -> Moment {
        self.last_departure = self.last_departure.max(last_tick(now, self.tick));
        for byte in bytes {
            self.last_departure += self.tick;
            self.queue.push_back((self.last_departure, *byte));
        }
        self.room_at().max(now)
    }

    pub fn send_unless_full(&mut self, bytes: &[u8], now: Moment) {
        if self.room_at() <= now {
            self.send(bytes, now);
        }
    }

    fn room_at(&self) -> Moment {
        self.last_departure.saturating_sub(self.tick * KIT_BUFFER_BYTES)
    }

    /// A reset empties the buffer.
    pub fn lose_unsent(&mut self, now: Moment) {
        self.queue.retain(|(departure, _)| *departure <= now);
        self.last_departure = self.last_departure.min(last_tick(now, self.tick));
    }

    /// When everything queued so far has left.
    pub fn drained_at(&self) -> Moment {
        self.last_departure
    }

    /// The soonest that a byte queued at `now` could leave.
    pub fn next_tick(&self, now: Moment) -> Moment {
        last_tick(now, self.tick) + self.tick
    }

    pub fn next_departure(&self) -> Option<Moment> {
        self.queue.front().map(|(departure, _)| *departure)
    }

    pub fn departed(&mut self, now: Moment) -> Vec<u8> {
        let count = self.queue.partition_point(|(departure, _)| *departure <= now);
        self.queue.drain(..count).map(|(_, byte)| byte).collect()
    }
}
