//! The projects kept in IndexedDB.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use idb::{
    Database, DatabaseEvent, Factory, ObjectStore, ObjectStoreParams, Transaction, TransactionMode, TransactionResult,
};
use js_sys::Uint8Array;
use wasm_bindgen::JsValue;

use super::clock;
use super::storage::WebStorage;
use crate::formats::stored::summary::Summary;
use crate::formats::stored::{StoredError, project_file};
use crate::project::Project;

/// Both are keyed by the project's id. Summaries are apart so that listing reads little.
const SUMMARIES: &str = "summaries";
const PROJECTS: &str = "projects";
const UNSAVED: &str = "keyflip.unsaved";

/// Why the library could not be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LibraryError {
    /// Holds the browser's reason.
    #[error(
        "The browser's storage is full or blocked ({0}), so changes are not being kept. Use Save project to keep them in a file."
    )]
    Storage(String),
    /// Another tab deleted it.
    #[error("That project is no longer in this browser. Open it from a file.")]
    Missing,
    /// The entry is left as it is.
    #[error("A stored project did not open. {0}")]
    Unreadable(#[from] StoredError),
}

impl From<idb::Error> for LibraryError {
    fn from(error: idb::Error) -> Self {
        Self::Storage(match &error {
            idb::Error::DomException(exception) => exception.name(),
            other => other.to_string().chars().take_while(|character| *character != ':').collect(),
        })
    }
}

/// Which stored project a tab has open, and the revision that it last read or wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    pub id: String,
    revision: u32,
}

impl Slot {
    pub fn fresh() -> Self {
        Self { id: format!("{:x}-{:x}", clock::wall_time() as u64, clock::random_seed()), revision: 0 }
    }
}

pub struct Library(Database);

fn bytes(value: &JsValue) -> Vec<u8> {
    Uint8Array::new(value).to_vec()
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

    /// Newest first.
    pub async fn list(&self) -> Result<Vec<Summary>, LibraryError> {
        let (_, summaries, _) = self.begin(TransactionMode::ReadOnly)?;
        let mut list: Vec<Summary> = summaries
            .get_all(None, None)?
            .await?
            .iter()
            .filter_map(|value| Summary::from_bytes(&bytes(value)))
            .collect();
        list.sort_unstable_by_key(|summary| std::cmp::Reverse(summary.saved_at));
        Ok(list)
    }

    pub async fn load(&self, id: &str) -> Result<(Slot, Project), LibraryError> {
        let (_, summaries, projects) = self.begin(TransactionMode::ReadOnly)?;
        let revision = summary(&summaries, id).await?.ok_or(LibraryError::Missing)?.revision;
        let stored = projects.get(JsValue::from(id))?.await?.ok_or(LibraryError::Missing)?;
        Ok((Slot { id: id.to_owned(), revision }, project_file::from_compact(&bytes(&stored))?))
    }

    /// If another tab has saved to the slot since, this goes to a fresh one and both versions are kept.
    /// The check and the write are one transaction.
    pub async fn save(&self, slot: &Slot, project: &Project) -> Result<Slot, LibraryError> {
        let (transaction, summaries, projects) = self.begin(TransactionMode::ReadWrite)?;
        let is_ours = summary(&summaries, &slot.id).await?.is_none_or(|stored| stored.revision == slot.revision);
        let slot =
            Slot { revision: slot.revision.wrapping_add(1), ..if is_ours { slot.clone() } else { Slot::fresh() } };
        let (key, summary) =
            (JsValue::from(&slot.id), Summary::of(project, &slot.id, slot.revision, clock::wall_time() as u64));
        let written = projects.put(&Uint8Array::from(&project_file::to_compact(project)[..]), Some(&key));
        if let Err(error) = written.and_then(|_| summaries.put(&Uint8Array::from(&summary.to_bytes()[..]), Some(&key)))
        {
            let _ = transaction.abort();
            return Err(error.into());
        }
        commit(transaction).await.map(|()| slot)
    }

    /// Stores what [`leave_unsaved`] left, unless the save did finish. Returns its old id and its new one.
    pub async fn take_in_unsaved(&self) -> Option<(String, String)> {
        let (slot, project) = unsaved()?;
        let is_stored = self.load(&slot.id).await.is_ok_and(|(_, stored)| stored == project);
        let id = if is_stored { slot.id.clone() } else { self.save(&slot, &project).await.ok()?.id };
        WebStorage::Browser.remove(UNSAVED);
        Some((slot.id, id))
    }

    pub async fn delete(&self, id: &str) -> Result<(), LibraryError> {
        let (transaction, summaries, projects) = self.begin(TransactionMode::ReadWrite)?;
        summaries.delete(JsValue::from(id))?;
        projects.delete(JsValue::from(id))?;
        commit(transaction).await
    }
}

/// For a page that is closing before a save could finish. Local storage needs no waiting.
pub fn leave_unsaved(slot: &Slot, project: &Project) {
    let data = STANDARD.encode(project_file::to_compact(project));
    WebStorage::Browser.set(UNSAVED, &format!("{} {} {data}", slot.id, slot.revision));
}

fn unsaved() -> Option<(Slot, Project)> {
    let text = WebStorage::Browser.get(UNSAVED)?;
    let [id, revision, data] = text.split(' ').collect::<Vec<_>>()[..] else { return None };
    let project = project_file::from_compact(&STANDARD.decode(data).ok()?).ok()?;
    Some((Slot { id: id.to_owned(), revision: revision.parse().ok()? }, project))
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
