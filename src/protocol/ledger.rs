//! What has been written to one kit since it was last erased.

use std::collections::{BTreeMap, BTreeSet};

use crate::kit::{Bytes, Flash, Record, digest};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ledger {
    /// The random number in the setup's customer bytes by which the kit is recognised.
    pub mark: Option<u16>,
    /// A bit is 0 here if any write, finished or not, may have cleared it on the kit.
    pub flash: Flash,
    /// The same, for images that were stored by their digest alone. They are not in `flash`.
    pub digests: BTreeMap<Record, u64>,
    /// Records where the kit may still have bits set that are 0 in `flash`.
    pub unconfirmed: BTreeSet<Record>,
    /// Checked on every return, since a restored backup has the right mark but not this write.
    pub latest: Option<Record>,
}

impl Ledger {
    pub fn erased(flash: Flash) -> Self {
        Self { mark: None, flash, digests: BTreeMap::new(), unconfirmed: BTreeSet::new(), latest: None }
    }

    /// Call before a write is sent, so that the ledger stays true if it is interrupted.
    pub fn intend(&mut self, record: Record, bytes: &[u8]) {
        // Of other bytes than these, nothing is known but that they may have cleared any bit.
        if self.digests.remove(&record).is_some_and(|known| known != digest(bytes)) {
            self.flash.replace(record, vec![0; record.length()]);
        }
        self.flash.program(record, bytes);
        self.unconfirmed.insert(record);
    }

    /// Call once the write is known to be on the kit.
    pub fn confirm(&mut self, record: Record, bytes: &[u8]) {
        if self.flash.read(record) == bytes {
            self.unconfirmed.remove(&record);
        }
    }

    /// Whether writing the bytes would leave just them.
    fn can_become(&self, record: Record, bytes: &[u8]) -> bool {
        self.digests.get(&record).map_or_else(|| self.flash.can_become(record, bytes), |known| *known == digest(bytes))
    }

    pub fn holds(&self, record: Record, bytes: &[u8]) -> bool {
        let is_same = match self.digests.get(&record) {
            Some(known) => *known == digest(bytes),
            None => std::ptr::eq(self.flash.read(record), bytes) || self.flash.read(record) == bytes,
        };
        is_same && !self.unconfirmed.contains(&record)
    }

    /// Whether anything was written or booked there, if only the erased value.
    pub fn has(&self, record: Record) -> bool {
        self.flash.contains(record) || self.digests.contains_key(&record)
    }

    /// Whether nothing can have been written there.
    pub fn is_erased(&self, record: Record) -> bool {
        !self.digests.contains_key(&record) && Flash::is_erased(self.flash.read(record))
    }

    /// Takes back the images that it has digests of, so that the keys can be drawn.
    pub fn recall_images(&mut self, target: &Flash) {
        for (record, bytes) in target.records() {
            if self.digests.get(&record).is_some_and(|known| *known == digest(bytes)) {
                self.digests.remove(&record);
                self.flash.replace(record, bytes.clone());
            }
        }
    }

    /// With a digest in place of each image that is too large to store.
    pub fn condensed(&self) -> Self {
        let mut condensed = self.clone();
        for (record, bytes) in self.flash.records().filter(|(record, _)| record.is_bulky()) {
            condensed.flash.remove(record);
            condensed.digests.extend((!Flash::is_erased(bytes)).then(|| (record, digest(bytes))));
        }
        condensed
    }

    /// The writes that turn the kit into `target`, or `None` if one of them would have to set a bit.
    pub fn writes_to_reach(&self, target: &Flash) -> Option<Vec<(Record, Bytes)>> {
        let missing = target.records().filter(|(record, bytes)| !self.holds(*record, bytes));
        missing.map(|(record, bytes)| self.can_become(record, bytes).then(|| (record, bytes.clone()))).collect()
    }
}
