//! What a push is to write, and what that will take.

use std::time::Duration;

use super::speed::{Speed, Traffic};
use super::{Ledger, wire};
use crate::kit::{Bytes, Flash, Record};

/// A push verifies by itself when that takes under 10 s. An estimate can be a few percent short.
pub const AUTOMATIC_VERIFY_LIMIT: Duration = Duration::from_millis(9500);

/// What a kit should hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    pub flash: Flash,
    /// Otherwise Keyflip may put its mark there.
    pub has_own_customer_bytes: bool,
}

impl Target {
    /// A setup that is on the kit already keeps its mark, which could not be changed without an erase.
    pub(super) fn on_kit(&self, ledger: &Ledger) -> Flash {
        let mut flash = self.flash.clone();
        if let Some(mark) = ledger.flash.customer_bytes().or(ledger.mark).filter(|_| !self.has_own_customer_bytes) {
            flash.set_customer_bytes(mark);
        }
        flash
    }
}

/// How much of a push is read back. A write that failed always is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verification {
    /// Everything if that is quick, and otherwise no less than with `Overwrites`.
    WhenQuick,
    /// Only what was written over a record that was not erased.
    Overwrites,
    /// For the emulator, whose line cannot fail.
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EraseReason {
    ContentsUnknown,
    BitsMustBeSet,
}

/// What a push will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Forecast {
    pub erase: Option<EraseReason>,
    /// All that the kit holds was written from here, by a push or on top of one.
    pub holds_own_push: bool,
    /// How many addresses are written to.
    pub frames: usize,
    pub write_time: Duration,
    /// The most that the erase can add to that, where it may be slow.
    pub slow_erase: Option<Duration>,
    /// To read back everything, and to read back the overwritten records alone.
    pub verify_time: Duration,
    pub overwrite_check_time: Duration,
}

pub(super) fn traffic_of_writes(writes: &[(Record, Bytes)]) -> Traffic {
    writes.iter().map(|(record, _)| Traffic::of_write(*record)).sum()
}

pub(super) fn records_of(flash: &Flash) -> impl Iterator<Item = Record> {
    flash.records().map(|(record, _)| record)
}

impl Forecast {
    pub(super) fn new(ledger: Option<&Ledger>, target: &Target, speed: Speed) -> Self {
        let model = target.flash.model();
        let erased = Ledger::erased(Flash::erased(model));
        let (erase, base, writes) = match ledger.map(|ledger| (ledger, ledger.writes_to_reach(&target.on_kit(ledger))))
        {
            Some((ledger, Some(writes))) => (None, ledger, Some(writes)),
            Some(_) => (Some(EraseReason::BitsMustBeSet), &erased, erased.writes_to_reach(&target.flash)),
            None => (Some(EraseReason::ContentsUnknown), &erased, erased.writes_to_reach(&target.flash)),
        };
        let writes = writes.unwrap_or_default();
        let by_address = writes.chunk_by(|(one, _), (other, _)| one.address() == other.address());
        let overwritten = writes.iter().map(|(record, _)| *record).filter(|record| !base.is_erased(*record));
        let slow_erase = erase.and(wire::slow_erase(model));
        let erase_time = if erase.is_some() && slow_erase.is_none() { wire::ERASE_TIME } else { Duration::ZERO };
        Self {
            erase,
            slow_erase,
            holds_own_push: ledger.is_some_and(|ledger| ledger.latest.is_some()),
            frames: by_address.filter(|writes| writes[0].0 != Record::Setup).count(),
            write_time: speed.time(traffic_of_writes(&writes)) + erase_time,
            verify_time: speed.time(Traffic::of_reads(records_of(&target.flash))),
            overwrite_check_time: speed.time(Traffic::of_reads(overwritten)),
        }
    }

    pub fn writes_nothing(self) -> bool {
        self.write_time.is_zero()
    }

    pub fn verifies(self, verification: Verification) -> bool {
        verification == Verification::WhenQuick && self.verify_time < AUTOMATIC_VERIFY_LIMIT
    }
}
