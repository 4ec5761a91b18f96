//! The library as the workspace sees it: entries by id, each with a revision that guards it from other tabs.

use std::sync::Arc;

use crate::formats::stored::summary::Summary;
use crate::project::Project;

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
}

/// An entry's id, and the revision that a tab last read or wrote there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    pub id: String,
    /// Random and not counted, so that a deleted entry which comes back cannot pass for an older self.
    pub revision: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub slot: Slot,
    /// A project in its compact form, unless it is damaged.
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listed {
    pub id: String,
    /// `None` if it is missing or cannot be read.
    pub summary: Option<Summary>,
}

#[derive(Clone, Debug)]
pub struct Save {
    pub project: Arc<Project>,
    pub(super) from: Slot,
    /// The new revision, with an id to use if the old one cannot be.
    pub(super) spare: Slot,
}

impl Save {
    pub fn id(&self) -> &str {
        &self.from.id
    }

    /// If another tab has saved there since, this goes to a new entry and both versions are kept.
    /// Finding the revision and writing must be one transaction.
    pub fn destination(&self, stored_revision: Option<u32>) -> Slot {
        let is_ours = stored_revision.is_none_or(|revision| revision == self.from.revision);
        Slot { id: if is_ours { &self.from.id } else { &self.spare.id }.clone(), revision: self.spare.revision }
    }

    #[cfg(test)]
    pub fn for_test(project: Project, from: Slot, spare: Slot) -> Self {
        Self { project: Arc::new(project), from, spare }
    }
}
