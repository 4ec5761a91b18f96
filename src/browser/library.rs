//! The projects kept in IndexedDB.

use std::collections::HashMap;

use idb::{
    Database, DatabaseEvent, Factory, ObjectStore, ObjectStoreParams, Transaction, TransactionMode, TransactionResult,
};
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};

use super::clock;
use crate::formats::stored::project_file;
use crate::formats::stored::summary::Summary;
use crate::workspace::{Entry, LibraryError, Listed, Save, Slot};

/// Both are keyed by the project's id. Summaries are apart so that listing reads little.
const SUMMARIES: &str = "summaries";
const PROJECTS: &str = "projects";

impl From<idb::Error> for LibraryError {
    fn from(error: idb::Error) -> Self {
        Self::Storage(match &error {
            idb::Error::DomException(exception) => exception.name(),
            other => other.to_string().chars().take_while(|character| *character != ':').collect(),
        })
    }
}

pub struct Library(Database);

/// Anything but bytes was not put there by Keyflip, and reads as nothing.
fn bytes(value: &JsValue) -> Vec<u8> {
    value.dyn_ref::<Uint8Array>().map(Uint8Array::to_vec).unwrap_or_default()
}

async fn summary(summaries: &ObjectStore, id: &str) -> Result<Option<Summary>, LibraryError> {
    Ok(summaries.get(JsValue::from(id))?.await?.and_then(|value| Summary::from_bytes(&bytes(&value))))
}

async fn commit(transaction: Transaction) -> Result<(), LibraryError> {
    match transaction.commit()?.await? {
        TransactionResult::Committed => Ok(()),
        TransactionResult::Aborted => Err(LibraryError::Storage("the write was refused".to_owned())),
    }
}

impl Library {
    pub async fn open(name: &str) -> Result<Self, LibraryError> {
        let mut request = Factory::new()?.open(name, Some(1))?;
        request.on_upgrade_needed(|event| {
            for store in [SUMMARIES, PROJECTS] {
                let _ =
                    event.database().and_then(|database| database.create_object_store(store, ObjectStoreParams::new()));
            }
        });
        Ok(Self(request.await?))
    }

    fn begin(&self, mode: TransactionMode) -> Result<(Transaction, ObjectStore, ObjectStore), LibraryError> {
        let transaction = self.0.transaction(&[SUMMARIES, PROJECTS], mode)?;
        let (summaries, projects) = (transaction.object_store(SUMMARIES)?, transaction.object_store(PROJECTS)?);
        Ok((transaction, summaries, projects))
    }

    /// Every entry, also one whose summary is missing or damaged.
    pub async fn list(&self) -> Result<Vec<Listed>, LibraryError> {
        let (_, summaries, projects) = self.begin(TransactionMode::ReadOnly)?;
        let (keys, values) = (summaries.get_all_keys(None, None)?.await?, summaries.get_all(None, None)?.await?);
        let summary = |(key, value): (&JsValue, &JsValue)| Some((key.as_string()?, Summary::from_bytes(&bytes(value))));
        let mut by_id: HashMap<String, Option<Summary>> = keys.iter().zip(&values).filter_map(summary).collect();
        for id in projects.get_all_keys(None, None)?.await?.iter().filter_map(JsValue::as_string) {
            by_id.entry(id).or_default();
        }
        Ok(by_id.into_iter().map(|(id, summary)| Listed { id, summary }).collect())
    }

    pub async fn load(&self, id: &str) -> Result<Entry, LibraryError> {
        let (_, summaries, projects) = self.begin(TransactionMode::ReadOnly)?;
        let revision = summary(&summaries, id).await?.map_or(0, |summary| summary.revision);
        let stored = projects.get(JsValue::from(id))?.await?.ok_or(LibraryError::Missing)?;
        Ok(Entry { slot: Slot { id: id.to_owned(), revision }, bytes: bytes(&stored) })
    }

    /// Returns where it went.
    pub async fn save(&self, save: &Save) -> Result<Slot, LibraryError> {
        let (transaction, summaries, projects) = self.begin(TransactionMode::ReadWrite)?;
        let slot = save.destination(summary(&summaries, save.id()).await?.map(|stored| stored.revision));
        let summary = Summary::of(&save.project, &slot.id, slot.revision, clock::wall_time() as u64);
        let put = |store: &ObjectStore, bytes: Vec<u8>| {
            store.put(&Uint8Array::from(&bytes[..]), Some(&JsValue::from(&slot.id)))
        };
        let written =
            put(&projects, project_file::to_compact(&save.project)).and_then(|_| put(&summaries, summary.to_bytes()));
        if let Err(error) = written {
            let _ = transaction.abort();
            return Err(error.into());
        }
        commit(transaction).await.map(|()| slot)
    }

    /// Returns the bytes that were there.
    pub async fn delete(&self, id: &str) -> Result<Option<Vec<u8>>, LibraryError> {
        let (transaction, summaries, projects) = self.begin(TransactionMode::ReadWrite)?;
        let stored = projects.get(JsValue::from(id))?.await?;
        summaries.delete(JsValue::from(id))?;
        projects.delete(JsValue::from(id))?;
        commit(transaction).await.map(|()| stored.as_ref().map(bytes))
    }
}

/// Asks the browser not to clear the library when the disk runs low.
pub fn ask_to_persist() {
    let navigator = super::window().navigator();
    if super::property(&navigator, "storage").is_object() {
        // Some browsers put the question to the user.
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| drop(navigator.storage().persist()));
    }
}
