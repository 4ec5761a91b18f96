//! Keeps the ledgers: the attached kit's, and those stored from earlier visits.

use super::Ledger;
use crate::kit::{Bytes, Flash, KitModel, Record};

pub trait LedgerStore {
    /// Newest first.
    fn marks(&self) -> Vec<u16>;
    fn load(&self, mark: u16) -> Option<Ledger>;
    /// If this fails, an older ledger with the same mark must not survive.
    fn save(&mut self, mark: u16, ledger: &Ledger);
    fn forget(&mut self, mark: u16);

    /// If so, no time is spent on making ledgers ready for it.
    fn keeps_nothing(&self) -> bool {
        false
    }

    /// Clears the customer bytes if they hold a mark that was made here, and not a value of the user's.
    fn take_mark_out(&self, flash: &mut Flash) {
        let ledger = flash.customer_bytes().and_then(|mark| self.load(mark));
        if ledger.is_some_and(|ledger| ledger.flash.model() == flash.model()) {
            flash.set_customer_bytes(0);
        }
    }
}

/// For a kit that will not outlive the connection.
pub struct NoStore;

impl LedgerStore for NoStore {
    fn marks(&self) -> Vec<u16> {
        Vec::new()
    }

    fn load(&self, _: u16) -> Option<Ledger> {
        None
    }

    fn save(&mut self, _: u16, _: &Ledger) {}

    fn forget(&mut self, _: u16) {}

    fn keeps_nothing(&self) -> bool {
        true
    }
}

pub struct Ledgers {
    /// Set only once the attached kit has been erased or recognised over this connection.
    pub current: Option<Ledger>,
    /// The likeliest contents when there is no ledger. Good enough to draw the keys, never to plan a push.
    pub guess: Option<Flash>,
    /// What the last push or restore over this connection set out to write.
    pub last_target: Option<Flash>,
    /// Writes that may follow. The stored ledger has them all, as the page could die at any of them.
    planned: Vec<(Record, Bytes)>,
    /// A write may have gone astray, and that is being looked into. Nothing is stored meanwhile.
    is_in_doubt: bool,
    /// So that a ledger, which can be a megabyte of text, is stored only when it has changed.
    last_saved: Option<Ledger>,
    pub store: Box<dyn LedgerStore>,
    pub random: fastrand::Rng,
}

impl Ledgers {
    pub fn new(store: Box<dyn LedgerStore>, seed: u64) -> Self {
        Self {
            current: None,
            guess: None,
            last_target: None,
            planned: Vec::new(),
            is_in_doubt: false,
            last_saved: None,
            store,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    pub fn believed(&self) -> Option<&Flash> {
        self.current.as_ref().map(|ledger| &ledger.flash).or(self.guess.as_ref())
    }

    /// What the kit is known to hold there.
    pub fn known(&self, record: Record) -> Option<&[u8]> {
        let ledger = self.current.as_ref()?;
        let is_known = !ledger.unconfirmed.contains(&record) && !ledger.digests.contains_key(&record);
        is_known.then(|| ledger.flash.read(record))
    }

    pub fn newest_stored(&self, model: KitModel) -> Option<Ledger> {
        let mut ledgers = self.store.marks().into_iter().filter_map(|mark| self.store.load(mark));
        ledgers.find(|ledger| ledger.flash.model() == model)
    }

    /// As [`LedgerStore::take_mark_out`], also for a mark that could not be stored.
    pub fn take_mark_out(&self, flash: &mut Flash) {
        if self.current.as_ref().is_some_and(|ledger| ledger.mark == flash.customer_bytes()) {
            flash.set_customer_bytes(0);
        } else {
            self.store.take_mark_out(flash);
        }
    }

    /// Never 0000 or FFFF, which other programs leave there.
    pub fn fresh_mark(&mut self) -> u16 {
        let taken = self.store.marks();
        std::iter::repeat_with(|| self.random.u16(1..u16::MAX)).find(|mark| !taken.contains(mark)).unwrap_or(1)
    }

    pub fn save(&mut self) {
        let is_wanted = !self.is_in_doubt && !self.store.keeps_nothing();
        let Some(ledger @ Ledger { mark: Some(mark), .. }) = self.current.as_ref().filter(|_| is_wanted) else {
            return;
        };
        let mut stored = ledger.clone();
        for (record, bytes) in self.planned.iter().filter(|(record, bytes)| !ledger.holds(*record, bytes)) {
            stored.intend(*record, bytes);
        }
        let stored = stored.condensed();
        if self.last_saved.as_ref() != Some(&stored) || !self.store.marks().contains(mark) {
            self.store.save(*mark, &stored);
            self.last_saved = Some(stored);
        }
    }

    /// Call before the first of the writes, so that none of them has to wait for storage.
    pub fn plan(&mut self, writes: Vec<(Record, Bytes)>) {
        self.planned = writes;
        self.save();
    }

    /// No more will be written, so the stored ledger can say just what was.
    pub fn close_plan(&mut self) {
        if std::mem::take(&mut self.is_in_doubt) {
            self.discard();
        }
        self.plan(Vec::new());
    }

    pub fn set_in_doubt(&mut self, is_in_doubt: bool) {
        if std::mem::replace(&mut self.is_in_doubt, is_in_doubt) == is_in_doubt {
            return;
        }
        match self.current.as_ref().and_then(|ledger| ledger.mark) {
            Some(mark) if is_in_doubt => self.store.forget(mark),
            _ => self.save(),
        }
    }

    /// The kit does not hold what its ledger says.
    pub fn discard(&mut self) {
        if let Some(mark) = self.current.take().and_then(|ledger| ledger.mark) {
            self.store.forget(mark);
        }
        (self.guess, self.is_in_doubt) = (None, false);
    }

    /// Notes a write as it is sent.
    pub fn intend(&mut self, record: Record, bytes: &[u8]) {
        match (&mut self.current, &mut self.guess) {
            (Some(ledger), _) => ledger.intend(record, bytes),
            (None, Some(guess)) => guess.program(record, bytes),
            (None, None) => {}
        }
    }

    pub fn confirm(&mut self, record: Record, bytes: &[u8]) {
        if let Some(ledger) = &mut self.current {
            ledger.confirm(record, bytes);
        }
    }
}
