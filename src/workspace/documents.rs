//! The projects that this tab holds: the open one, and any other that the library does not have yet.

use std::sync::Arc;
use std::time::Duration;

use super::{Save, Slot};
use crate::kit::Moment;
use crate::project::Project;

const FIRST_RETRY: Duration = Duration::from_secs(1);
const LONGEST_RETRY: Duration = Duration::from_secs(8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DocumentId(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveState {
    Untouched,
    Saving,
    Saved,
    Failed,
}

/// Where a project comes from, which decides whether it needs storing and whether it would be missed.
#[derive(Clone, Debug)]
pub enum Origin {
    /// What the page shows when there is nothing else. It is stored once it has been changed.
    Placeholder,
    /// A blank project or an example, which could be made again.
    Template,
    /// A file, a link, a kit or a copy.
    Outside,
    Library(Slot),
    /// A change to this entry that was never stored.
    Unsaved(Slot),
}

/// The project that is to be opened, and what to say once it is.
#[derive(Clone, Debug)]
pub struct Next {
    pub project: Arc<Project>,
    pub origin: Origin,
    /// The entry that it has or is getting. A document of this tab's for that entry is newer.
    pub entry: Option<String>,
    pub summary: String,
}

#[derive(Debug)]
pub struct Document {
    pub id: DocumentId,
    pub slot: Slot,
    pub project: Arc<Project>,
    /// The key under which a closing page has left it.
    pub leftover: Option<String>,
    /// No save starts meanwhile, as that would bring the entry back.
    pub is_being_deleted: bool,
    is_in_library: bool,
    /// The version that needs no storing.
    settled: Option<Arc<Project>>,
    /// The version that nobody would miss.
    template: Option<Arc<Project>>,
    saving: Option<Arc<Project>>,
    /// While saves fail: when to try again, and the pause before that.
    retry: Option<(Moment, Duration)>,
}

impl Document {
    fn is(&self, version: &Option<Arc<Project>>) -> bool {
        version.as_ref().is_some_and(|version| Arc::ptr_eq(version, &self.project))
    }

    pub fn is_unsaved(&self) -> bool {
        !self.is(&self.settled)
    }

    pub fn would_be_missed(&self) -> bool {
        self.is_unsaved() && !self.is(&self.template)
    }

    pub fn is_failing(&self) -> bool {
        self.retry.is_some()
    }

    pub fn is_at_risk(&self) -> bool {
        self.is_failing() && self.would_be_missed()
    }

    pub fn is_in_library(&self) -> bool {
        self.is_in_library
    }

    pub fn save_state(&self) -> SaveState {
        match (self.is_failing(), self.is_unsaved(), self.is_in_library) {
            (true, _, _) => SaveState::Failed,
            (_, true, _) => SaveState::Saving,
            (_, _, true) => SaveState::Saved,
            _ => SaveState::Untouched,
        }
    }

    fn can_start_save(&self) -> bool {
        self.is_unsaved() && self.saving.is_none() && !self.is_being_deleted
    }

    pub fn handle_stored(&mut self, slot: Slot) {
        (self.slot, self.settled, self.retry, self.is_in_library) = (slot, self.saving.take(), None, true);
    }

    pub fn handle_failure(&mut self, now: Moment) {
        let pause = self.retry.map_or(FIRST_RETRY, |(_, pause)| (pause * 2).min(LONGEST_RETRY));
        (self.saving, self.retry) = (None, Some((now + pause, pause)));
    }
}

#[derive(Debug)]
pub struct Documents {
    open: Document,
    others: Vec<Document>,
    random: fastrand::Rng,
}

fn fresh_slot(random: &mut fastrand::Rng) -> Slot {
    Slot { id: format!("{:016x}", random.u64(..)), revision: random.u32(..) }
}

fn new_document(project: Arc<Project>, origin: Origin, random: &mut fastrand::Rng) -> Document {
    let as_given = |is_so: bool| is_so.then(|| project.clone());
    Document {
        id: DocumentId(random.u64(..)),
        settled: as_given(matches!(origin, Origin::Placeholder | Origin::Library(_))),
        template: as_given(matches!(origin, Origin::Template)),
        is_in_library: matches!(origin, Origin::Library(_) | Origin::Unsaved(_)),
        slot: match origin {
            Origin::Library(slot) | Origin::Unsaved(slot) => slot,
            Origin::Placeholder | Origin::Template | Origin::Outside => fresh_slot(random),
        },
        project,
        leftover: None,
        is_being_deleted: false,
        saving: None,
        retry: None,
    }
}

impl Documents {
    pub fn new(placeholder: Arc<Project>, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self { open: new_document(placeholder, Origin::Placeholder, &mut random), others: Vec::new(), random }
    }

    pub fn open(&self) -> &Document {
        &self.open
    }

    pub fn open_mut(&mut self) -> &mut Document {
        &mut self.open
    }

    pub fn all(&self) -> impl Iterator<Item = &Document> {
        std::iter::once(&self.open).chain(&self.others)
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Document> {
        std::iter::once(&mut self.open).chain(&mut self.others)
    }

    pub fn by_id(&mut self, id: DocumentId) -> Option<&mut Document> {
        self.all_mut().find(|document| document.id == id)
    }

    pub fn by_entry(&mut self, entry: &str) -> Option<&mut Document> {
        self.all_mut().find(|document| document.slot.id == entry)
    }

    /// It is not opened.
    pub fn add(&mut self, project: impl Into<Arc<Project>>, origin: Origin) -> &mut Document {
        self.others.push(new_document(project.into(), origin, &mut self.random));
        let last = self.others.len() - 1;
        &mut self.others[last]
    }

    pub fn make_open(&mut self, id: DocumentId) {
        if let Some(document) = self.others.iter_mut().find(|document| document.id == id) {
            std::mem::swap(&mut self.open, document);
        }
    }

    /// The open one stays.
    pub fn remove(&mut self, id: DocumentId) -> Option<Document> {
        let position = self.others.iter().position(|document| document.id == id)?;
        Some(self.others.remove(position))
    }

    /// Lets go of those that the library has, and of templates that it would not take.
    pub fn prune(&mut self) {
        self.others.retain(|document| {
            document.would_be_missed() || (document.is_unsaved() && !document.is_failing()) || document.is_being_deleted
        });
    }

    /// One save at a time for each, so an edit made during a save goes into the next.
    pub fn start_saves(&mut self, now: Moment) -> Vec<(DocumentId, Save)> {
        let mut saves = Vec::new();
        for document in std::iter::once(&mut self.open).chain(&mut self.others) {
            if document.can_start_save() && document.retry.is_none_or(|(due, _)| due <= now) {
                let (project, from) = (document.project.clone(), document.slot.clone());
                document.saving = Some(project.clone());
                saves.push((document.id, Save { project, from, spare: fresh_slot(&mut self.random) }));
            }
        }
        saves
    }

    pub fn next_retry(&self) -> Option<Moment> {
        self.all().filter(|document| document.can_start_save()).filter_map(|document| Some(document.retry?.0)).min()
    }

    pub fn fresh_key(&mut self) -> String {
        fresh_slot(&mut self.random).id
    }
}
