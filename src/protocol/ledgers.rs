//! Keeps the ledgers: the attached kit's, and those stored from earlier visits.

use super::Ledger;
use crate::kit::{Flash, Model, Record};

pub trait LedgerStore {
    /// Newest first.
    fn marks(&self) -> Vec<u16>;
    fn load(&self, mark: u16) -> Option<Ledger>;
    /// If this fails, an older ledger with the same mark must not survive.
    fn save(&mut self, mark: u16, ledger: &Ledger);
    fn forget(&mut self, mark: u16);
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
}

pub struct Books {
    /// Set only once the attached kit has been erased or recognised over this connection.
    pub current: Option<Ledger>,
    /// The likeliest contents when there is no ledger. Good enough to draw the keys, never to plan a push.
    pub guess: Option<Flash>,
    /// What the last push or restore over this connection set out to write.
    pub last_target: Option<Flash>,
    pub store: Box<dyn LedgerStore>,
    pub random: fastrand::Rng,
}

impl Books {
    pub fn new(store: Box<dyn LedgerStore>, seed: u64) -> Self {
        Self { current: None, guess: None, last_target: None, store, random: fastrand::Rng::with_seed(seed) }
    }

    pub fn believed(&self) -> Option<&Flash> {
        self.current.as_ref().map(|ledger| &ledger.flash).or(self.guess.as_ref())
    }

    pub fn stored(&self, model: Model) -> impl Iterator<Item = Ledger> {
        let ledgers = self.store.marks().into_iter().filter_map(|mark| self.store.load(mark));
        ledgers.filter(move |ledger| ledger.flash.model() == model)
    }

    /// Never 0000 or FFFF, which other programs leave there.
    pub fn fresh_mark(&mut self) -> u16 {
        let taken = self.store.marks();
        std::iter::repeat_with(|| self.random.u16(1..u16::MAX)).find(|mark| !taken.contains(mark)).unwrap_or(1)
    }

    pub fn save(&mut self) {
        if let Some(ledger @ Ledger { mark: Some(mark), .. }) = &self.current {
            self.store.save(*mark, ledger);
        }
    }

    /// The kit does not hold what its ledger says.
    pub fn discard(&mut self) {
        if let Some(mark) = self.current.take().and_then(|ledger| ledger.mark) {
            self.store.forget(mark);
        }
        self.guess = None;
    }

    /// Notes a write before it is sent. An unrecognised kit could be any of the stored ones.
    pub fn intend(&mut self, model: Model, record: Record, bytes: &[u8]) {
        if let Some(ledger) = &mut self.current {
            ledger.intend(record, bytes);
            return;
        }
        if let Some(guess) = &mut self.guess {
            guess.program(record, bytes);
        }
        for mut ledger in self.stored(model).collect::<Vec<_>>().into_iter().rev() {
            ledger.intend(record, bytes);
            if let Some(mark) = ledger.mark {
                self.store.save(mark, &ledger);
            }
        }
    }
}
