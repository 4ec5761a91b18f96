//! What has been written to one kit since it was last erased.

use std::collections::BTreeSet;

use crate::kit::{Bytes, Flash, Record};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ledger {
    /// The random number in the setup's customer bytes by which the kit is recognised.
    pub mark: Option<u16>,
    /// A bit is 0 here if any write, finished or not, may have cleared it on the kit.
    pub flash: Flash,
    /// Records where the kit may still have bits set that are 0 in `flash`.
    pub unconfirmed: BTreeSet<Record>,
    /// Checked on every return, since a restored backup has the right mark but not this write.
    pub latest: Option<Record>,
}

impl Ledger {
    pub fn erased(flash: Flash) -> Self {
        Self { mark: None, flash, unconfirmed: BTreeSet::new(), latest: None }
    }

    /// Call before a write is sent, so that the ledger stays true if it is interrupted.
    pub fn intend(&mut self, record: Record, bytes: &[u8]) {
        self.flash.program(record, bytes);
        self.unconfirmed.insert(record);
    }

    /// Call once the write is known to be on the kit.
    pub fn confirm(&mut self, record: Record, bytes: &[u8]) {
        if self.flash.read(record) == bytes {
            self.unconfirmed.remove(&record);
        }
    }

    pub fn holds(&self, record: Record, bytes: &[u8]) -> bool {
        self.flash.read(record) == bytes && !self.unconfirmed.contains(&record)
    }

    /// Whether nothing can have been written there.
    pub fn is_erased(&self, record: Record) -> bool {
        Flash::is_erased(self.flash.read(record))
    }

    /// The writes that turn the kit into `target`, or `None` if one of them would have to set a bit.
    pub fn writes_to_reach(&self, target: &Flash) -> Option<Vec<(Record, Bytes)>> {
        let missing = target.records().filter(|(record, bytes)| !self.holds(*record, bytes));
        missing.map(|(record, bytes)| self.flash.can_become(record, bytes).then(|| (record, bytes.clone()))).collect()
    }
}
