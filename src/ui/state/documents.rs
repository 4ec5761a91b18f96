//! Which project is open, and keeping it in the browser's library.

use std::cell::{Cell, RefCell};
use std::pin::pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use crate::ui::reactive::*;
use wasm_bindgen_futures::spawn_local;

use super::App;
use crate::browser::library::{self, Library, LibraryError, Slot};
use crate::browser::storage::Scope;
use crate::browser::{clock, offline, page};
use crate::editor::examples;
use crate::formats::file_stem;
use crate::formats::stored::{link, project_file};
use crate::kit::Model;
use crate::project::{ClipId, Hardware, Project, Simulation};
use crate::ui::dialogs;

const DATABASE: &str = "keyflip";
const LAST_OPEN: &str = "keyflip.open";
/// The clip and frame that were on the canvas.
const LAST_PLACE: &str = "keyflip.place";
/// Some browsers never answer when storage is blocked.
const PATIENCE: Duration = Duration::from_secs(4);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveState {
    Untouched,
    Saving,
    Saved,
    Failed,
}

/// One open project's place in the library. A save in flight keeps it alive after another is opened.
struct Document {
    slot: RefCell<Slot>,
    /// The last version handed over to be saved.
    latest: RefCell<Option<Arc<Project>>>,
    is_saving: Cell<bool>,
}

impl Document {
    fn new(slot: Slot, stored: Option<Arc<Project>>) -> Rc<Self> {
        Rc::new(Self { slot: RefCell::new(slot), latest: RefCell::new(stored), is_saving: Cell::new(false) })
    }
}

type SharedLibrary = Result<Rc<Library>, LibraryError>;

#[derive(Clone, Copy)]
pub struct Documents {
    pub state: RwSignal<SaveState>,
    /// Notified when the library's list has changed.
    pub list: Trigger,
    pub is_update_waiting: RwSignal<bool>,
    library: StoredValue<SharedLibrary, LocalStorage>,
    open: StoredValue<Rc<Document>, LocalStorage>,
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

/// What the page opens with.
pub struct Restored {
    pub project: Project,
    slot: Option<Slot>,
    library: SharedLibrary,
    problem: Option<LibraryError>,
}

pub async fn restore() -> Restored {
    let (mut opening, mut timeout) = (pin!(Library::open(DATABASE)), pin!(clock::sleep(PATIENCE)));
    let library = std::future::poll_fn(|context| match opening.as_mut().poll(context) {
        Poll::Pending => {
            timeout.as_mut().poll(context).map(|()| Err(LibraryError::Storage("it did not answer".to_owned())))
        }
        ready => ready,
    });
    let library = library.await.map(Rc::new);
    let mut last_id = Scope::Tab.get(LAST_OPEN).or(Scope::Browser.get(LAST_OPEN));
    if let Ok(library) = &library
        && let Some((old, new)) = library.take_in_unsaved().await
        && last_id == Some(old)
    {
        last_id = Some(new);
    }
    let last = match (&library, last_id) {
        (Ok(library), Some(id)) => library.load(&id).await,
        (Ok(_), None) => Err(LibraryError::Missing),
        (Err(error), _) => Err(error.clone()),
    };
    match last {
        Ok((slot, project)) => Restored { project, slot: Some(slot), library, problem: None },
        Err(error) => {
            let project =
                examples::starter().unwrap_or_else(|_| Project::blank(Hardware::default_for(Model::Lcd64x32)));
            Restored {
                project,
                slot: None,
                library,
                problem: Some(error).filter(|error| *error != LibraryError::Missing),
            }
        }
    }
}

fn remember(slot: &Slot) {
    for scope in [Scope::Tab, Scope::Browser] {
        scope.set(LAST_OPEN, &slot.id);
    }
}

impl App {
    fn keep_place(self, is_restored: bool) {
        let place =
            Scope::Tab.get(LAST_PLACE).or(Scope::Browser.get(LAST_PLACE)).filter(|_| is_restored).unwrap_or_default();
        if let Some((Ok(clip), Ok(frame @ ..Project::MOST_FRAMES))) =
            place.split_once(' ').map(|(clip, frame)| (clip.parse(), frame.parse()))
        {
            self.edit(|editor| editor.go_to(ClipId(clip), frame));
        }
        effect(move || {
            let focus = self.focus.read();
            for scope in [Scope::Tab, Scope::Browser] {
                scope.set(LAST_PLACE, &format!("{} {}", focus.clip.0, focus.frame));
            }
        });
    }

    pub(super) fn start_documents(self, restored: Restored) {
        let documents = self.documents;
        documents.library.set_value(restored.library);
        documents.state.set(if restored.slot.is_some() { SaveState::Saved } else { SaveState::Untouched });
        restored.slot.as_ref().inspect(|slot| remember(slot));
        self.keep_place(restored.slot.is_some());
        // The starter project is stored only once it has been changed.
        documents.open.set_value(Document::new(restored.slot.unwrap_or_else(Slot::fresh), Some(self.project.shared())));
        self.say("Press a key on the right, or draw on the canvas. The text tool (T) puts your own word on a key.");
        restored.problem.inspect(|problem| self.fail(problem.to_string()));
        self.open_link();
        page::on_fragment_change(move || self.open_link());
        page::on_hidden(move || {
            self.autosave();
            self.with_session(|session| session.checkpoint());
        });
        page::on_closing(move || {
            self.autosave();
            self.with_session(|session| session.checkpoint());
            let document = documents.open.get_value();
            if document.is_saving.get() {
                library::leave_unsaved(&document.slot.borrow(), &self.project.shared());
                remember(&document.slot.borrow());
            }
        });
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
        let Some(opened) = link::open(&page::fragment()) else { return };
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

    /// Starts at once; edits made during a save go into the next.
    pub(super) fn autosave(self) {
        let (document, project) = (self.documents.open.get_value(), self.project.shared());
        if document.latest.replace(Some(project.clone())).is_some_and(|latest| Arc::ptr_eq(&latest, &project))
            || document.is_saving.replace(true)
        {
            return;
        }
        if self.documents.state.get_untracked() != SaveState::Failed {
            self.documents.state.set(SaveState::Saving);
        }
        spawn_local(async move {
            let mut saving = project;
            loop {
                let slot = document.slot.borrow().clone();
                let result = async { self.documents.library()?.save(&slot, &saving).await }.await;
                let newer = document.latest.borrow().clone().filter(|latest| !Arc::ptr_eq(latest, &saving));
                document.is_saving.set(newer.is_some());
                self.handle_saved(&document, result);
                let Some(newer) = newer else { break };
                saving = newer;
            }
        });
    }

    fn handle_saved(self, document: &Rc<Document>, result: Result<Slot, LibraryError>) {
        let (is_open, state) = (Rc::ptr_eq(document, &self.documents.open.read_value()), self.documents.state);
        match result {
            Ok(slot) => {
                let is_forked = document.slot.replace(slot.clone()).id != slot.id;
                self.documents.list.notify();
                library::ask_to_persist();
                if is_open {
                    remember(&slot);
                    state.refresh(if document.is_saving.get() { SaveState::Saving } else { SaveState::Saved });
                }
                if is_open && is_forked {
                    self.edit(|editor| editor.rename_project(&editor.project().copy_name()));
                    self.say(
                        "Another tab changed this project, so this tab carries on in a copy. Both are under Projects.",
                    );
                }
            }
            Err(_) if is_open && state.get_untracked() == SaveState::Failed => {}
            Err(error) => {
                self.alert.set(super::Notice { text: error.to_string(), offer: None });
                if is_open {
                    state.set(SaveState::Failed);
                }
            }
        }
    }
}
