//! The pace of the line in each direction.

use std::collections::VecDeque;

use crate::kit::Moment;
use crate::protocol::wire::{BYTE_TIME, KIT_TICK, time_to_kit};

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
#[derive(Debug, Default)]
pub struct Outbound {
    queue: VecDeque<(Moment, u8)>,
    last_departure: Moment,
}

impl Outbound {
    /// The real buffer's size is not published. Without a bound, very short frames would grow it for ever.
    const REPORT_BACKLOG: u32 = 256;

    pub fn send(&mut self, bytes: &[u8], now: Moment) {
        let into_tick = Moment::from_nanos(u64::from(now.subsec_nanos() % KIT_TICK.subsec_nanos()));
        self.last_departure = self.last_departure.max(now - into_tick);
        for byte in bytes {
            self.last_departure += KIT_TICK;
            self.queue.push_back((self.last_departure, *byte));
        }
    }

    pub fn send_unless_full(&mut self, bytes: &[u8], now: Moment) {
        if self.last_departure < now + KIT_TICK * Self::REPORT_BACKLOG {
            self.send(bytes, now);
        }
    }

    /// When everything queued so far has left.
    pub fn drained_at(&self) -> Moment {
        self.last_departure
    }

    pub fn next_departure(&self) -> Option<Moment> {
        self.queue.front().map(|(departure, _)| *departure)
    }

    pub fn departed(&mut self, now: Moment) -> Vec<u8> {
        let count = self.queue.partition_point(|(departure, _)| *departure <= now);
        self.queue.drain(..count).map(|(_, byte)| byte).collect()
    }
}
