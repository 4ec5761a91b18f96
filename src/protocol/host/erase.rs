//! Tells a slow erase from one whose command or reply was lost, so that none is repeated while it runs.
//!
//! A kit that is erasing takes no other command. So when it has been quiet for a while it is sent
//! Identify: a `79` ahead of the answer ends the erase, and an answer alone means that none is running.

use std::time::Duration;

use super::Failure;
use crate::kit::Moment;
use crate::protocol::wire::{ACKNOWLEDGED, BUSY, DONE, REFUSED};

/// Of silence, before the first probe.
pub const PATIENCE: Duration = Duration::from_secs(3);
/// Few enough probes that they all fit the kit's receive buffer.
const LONGEST_BETWEEN_PROBES: Duration = Duration::from_secs(30);
/// The larger flash chips on NKK's other controllers can take three minutes.
const LONGEST_ERASE: Duration = Duration::from_secs(300);
const LONGEST_UNACKNOWLEDGED: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Unknown,
    Running,
    Done { has_probes_to_answer: bool },
    NotRunning(Failure),
}

#[derive(Debug)]
pub struct EraseWatch {
    since: Moment,
    is_acknowledged: bool,
    has_probed: bool,
}

impl EraseWatch {
    pub fn new(now: Moment) -> Self {
        Self { since: now, is_acknowledged: false, has_probed: false }
    }

    pub fn hear(&mut self, byte: u8) -> Verdict {
        match byte {
            BUSY => {
                self.is_acknowledged = true;
                Verdict::Running
            }
            ACKNOWLEDGED => {
                self.is_acknowledged |= !self.has_probed;
                Verdict::Unknown
            }
            DONE if self.is_acknowledged => Verdict::Done { has_probes_to_answer: self.has_probed },
            _ if self.has_probed => Verdict::NotRunning(Failure::Garbled),
            REFUSED => Verdict::NotRunning(Failure::Refused),
            _ => Verdict::Unknown,
        }
    }

    /// Call when the kit has been quiet for too long. Returns when to probe again, or `None` to give up.
    pub fn probe(&mut self, now: Moment) -> Option<Moment> {
        let (waited, limit) =
            (now - self.since, if self.is_acknowledged { LONGEST_ERASE } else { LONGEST_UNACKNOWLEDGED });
        self.has_probed = true;
        (waited < limit).then(|| now + waited.min(LONGEST_BETWEEN_PROBES))
    }
}
