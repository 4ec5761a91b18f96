//! Which project is open, and opening another.

use std::rc::Rc;
use std::sync::Arc;

use wasm_bindgen_futures::spawn_local;

use super::App;
use super::autosave::{Document, SaveState};
use super::resume::{Restored, remember};
use crate::browser::library::{Library, LibraryError, Slot};
use crate::browser::{offline, page};
use crate::formats::file_stem;
use crate::formats::stored::{project_file, share};
use crate::project::{Project, Simulation};
use crate::ui::dialogs;
use crate::ui::reactive::*;

pub type SharedLibrary = Result<Rc<Library>, LibraryError>;

#[derive(Clone, Copy)]
pub struct Documents {
    pub state: RwSignal<SaveState>,
    /// Notified when the library's list has changed.
    pub list: Trigger,
    pub is_update_waiting: RwSignal<bool>,
    library: StoredValue<SharedLibrary, LocalStorage>,
    pub(super) open: StoredValue<Rc<Document>, LocalStorage>,
    last_downloaded: StoredValue<Option<Arc<Project>>>,
}

impl Documents {
    pub fn new() -> Self {
        Self {
            state: RwSignal::new(SaveState::Untouched),
            list: Trigger::new(),
            is_update_waiting: RwSignal::new(false),
            library: StoredValue::new_local(Err(LibraryError::Missing)),
            open: StoredValue::new_local(Document::new(Slot::fresh(), None)),
            last_downloaded: StoredValue::new(None),
        }
    }

    pub fn library(self) -> SharedLibrary {
        self.library.get_value()
    }

    pub fn open_id(self) -> String {
        self.open.read_value().slot.borrow().id.clone()
    }
}

impl App {
    pub(super) fn start_documents(self, restored: Restored) {
        let documents = self.documents;
        documents.library.set_value(restored.library);
        documents.state.set(if restored.slot.is_some() { SaveState::Saved } else { SaveState::Untouched });
        restored.slot.as_ref().inspect(|slot| remember(slot));
        self.keep_place(restored.slot.is_some());
        // The starter project is stored only once it has been changed.
        documents.open.set_value(Document::new(restored.slot.unwrap_or_else(Slot::fresh), Some(self.project.shared())));
        self.say("Press one of the two keys, or draw on the canvas. The text tool (T) puts your own word on a key.");
        restored.problem.inspect(|problem| self.fail(problem.to_string()));
        self.open_link();
        page::on_fragment_change(move || self.open_link());
        self.save_when_leaving();
        page::guard_leaving(move || self.would_lose_work() || self.connection.progress.read_untracked().is_some());
        spawn_local(offline::install(move || documents.is_update_waiting.set(true)));
    }

    fn would_lose_work(self) -> bool {
        let is_downloaded = self.documents.last_downloaded.get_value() == Some(self.project.shared());
        self.documents.state.get_untracked() == SaveState::Failed
            && !is_downloaded
            && self.editor.read_untracked().can_undo()
    }

    fn open_link(self) {
        let Some(opened) = share::open(&page::fragment()) else { return };
        page::clear_fragment();
        if let Some(project) = self.report(opened.map_err(|error| format!("The link did not open. {error}"))) {
            let summary = format!(
                "Opened the shared project “{}” as a new project. Yours are under Projects.",
                project.settings.name
            );
            self.open_new(project, summary);
        }
    }

    fn switch_to(self, project: Project, slot: Option<Slot>, summary: String) {
        self.autosave();
        self.view.is_playing.set(false);
        self.edit(|editor| editor.open(project));
        self.documents.state.set(if slot.is_some() { SaveState::Saved } else { SaveState::Saving });
        slot.as_ref().inspect(|slot| remember(slot));
        let stored = slot.is_some().then(|| self.project.shared());
        self.documents.open.set_value(Document::new(slot.unwrap_or_else(Slot::fresh), stored));
        self.simulate(|simulation| *simulation = Simulation::new(&self.project.shared()));
        self.current_build();
        self.say(summary);
        self.autosave();
    }

    /// The project that was open stays in the library. If it could not be stored, this asks first.
    fn open(self, project: Project, slot: Option<Slot>, summary: String) {
        if self.would_lose_work() {
            self.show(move || {
                let (project, slot, summary) = (project.clone(), slot.clone(), summary.clone());
                dialogs::unsaved(self, move || self.switch_to(project.clone(), slot.clone(), summary.clone()))
            });
        } else {
            self.switch_to(project, slot, summary);
        }
    }

    pub fn open_new(self, project: Project, summary: String) {
        self.open(project, None, summary);
    }

    pub fn open_stored(self, id: String) {
        spawn_local(async move {
            if let Some((slot, project)) = self.report(async { self.documents.library()?.load(&id).await }.await) {
                let summary = format!("Opened “{}”.", project.settings.name);
                self.open(project, Some(slot), summary);
            }
        });
    }

    pub fn new_project(self) {
        let hardware = self.hardware.get_untracked().for_model(untrack(|| self.attached_model()));
        self.open_new(
            Project::blank(hardware),
            "New project. Draw on the canvas, or type with the text tool (T). The last one is under Projects."
                .to_owned(),
        );
    }

    /// After the open project has been deleted: a blank one that is stored only once it is changed.
    pub fn close_project(self) {
        self.edit(|editor| editor.open(Project::blank(editor.project().hardware())));
        self.documents.open.set_value(Document::new(Slot::fresh(), Some(self.project.shared())));
        self.documents.state.set(SaveState::Untouched);
    }

    /// Does not depend on storage or on the worker.
    pub fn save_project(self) {
        let project = self.project.shared();
        self.save_file(
            &format!("{}.{}", file_stem(&project.settings.name), project_file::EXTENSION),
            project_file::to_json(&project).as_bytes(),
        );
        self.documents.last_downloaded.set_value(Some(project));
    }
}
