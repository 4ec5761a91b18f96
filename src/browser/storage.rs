//! Small things that must be stored at once, with no waiting: preferences, and the ledgers of kits.
//! Any of it may fail, and the app carries on without.

use web_sys::Storage;

use crate::formats::stored::listing;
use crate::protocol::{Ledger, LedgerStore};

const MARKS: &str = "keyflip.ledgers";
/// A full kit's ledger is 1.3 million characters, and browsers allow about 5 million.
const MOST_LEDGERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WebStorage {
    /// Survives a reload of this tab alone.
    Tab,
    Browser,
}

impl WebStorage {
    fn storage(self) -> Option<Storage> {
        match self {
            Self::Tab => super::window().session_storage(),
            Self::Browser => super::window().local_storage(),
        }
        .ok()?
    }

    pub fn get(self, key: &str) -> Option<String> {
        self.storage()?.get_item(key).ok()?
    }

    /// If the value does not fit, the old one is removed: a stale value is worse than none.
    pub fn set(self, key: &str, value: &str) -> bool {
        let is_stored = self.storage().is_some_and(|storage| storage.set_item(key, value).is_ok());
        if !is_stored {
            self.remove(key);
        }
        is_stored
    }

    pub fn keys_starting(self, prefix: &str) -> Vec<String> {
        let Some(storage) = self.storage() else { return Vec::new() };
        let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
        keys.filter(|key| key.starts_with(prefix)).collect()
    }

    pub fn remove(self, key: &str) {
        if let Some(storage) = self.storage() {
            let _ = storage.remove_item(key);
        }
    }
}

pub struct StoredLedgers;

fn ledger_key(mark: u16) -> String {
    format!("keyflip.ledger.{mark:04X}")
}

impl StoredLedgers {
    fn list(marks: &[u16]) {
        WebStorage::Browser.set(MARKS, &marks.iter().map(|mark| format!("{mark:04X} ")).collect::<String>());
    }
}

impl LedgerStore for StoredLedgers {
    fn marks(&self) -> Vec<u16> {
        let listed = WebStorage::Browser.get(MARKS).unwrap_or_default();
        listed.split_whitespace().filter_map(|mark| u16::from_str_radix(mark, 16).ok()).collect()
    }

    fn load(&self, mark: u16) -> Option<Ledger> {
        listing::read_ledger(&WebStorage::Browser.get(&ledger_key(mark))?)
            .ok()
            .filter(|ledger| ledger.mark == Some(mark))
    }

    fn save(&mut self, mark: u16, ledger: &Ledger) {
        let mut marks = vec![mark];
        marks.extend(self.marks().into_iter().filter(|other| *other != mark));
        for oldest in marks.split_off(marks.len().min(MOST_LEDGERS)) {
            WebStorage::Browser.remove(&ledger_key(oldest));
        }
        WebStorage::Browser.set(&ledger_key(mark), &listing::ledger_text(ledger));
        Self::list(&marks);
    }

    fn forget(&mut self, mark: u16) {
        WebStorage::Browser.remove(&ledger_key(mark));
        Self::list(&self.marks().into_iter().filter(|other| *other != mark).collect::<Vec<_>>());
    }
}
