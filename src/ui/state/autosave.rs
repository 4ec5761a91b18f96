//! Keeps the open project in the browser's library.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use wasm_bindgen_futures::spawn_local;

use super::App;
use super::resume::remember;
use crate::browser::library::{self, LibraryError, Slot};
use crate::browser::page;
use crate::project::Project;
use crate::ui::reactive::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveState {
    Untouched,
    Saving,
    Saved,
    Failed,
}

/// One open project's place in the library. A save in flight keeps it alive after another is opened.
pub struct Document {
    pub slot: RefCell<Slot>,
    /// The last version handed over to be saved.
    latest: RefCell<Option<Arc<Project>>>,
    is_saving: Cell<bool>,
}

impl Document {
    pub fn new(slot: Slot, stored: Option<Arc<Project>>) -> Rc<Self> {
        Rc::new(Self { slot: RefCell::new(slot), latest: RefCell::new(stored), is_saving: Cell::new(false) })
    }
}

impl App {
    pub(super) fn save_when_leaving(self) {
        page::on_hidden(move || {
            self.autosave();
            self.with_session(|session| session.checkpoint());
        });
        page::on_closing(move || {
            self.autosave();
            self.with_session(|session| session.checkpoint());
            let document = self.documents.open.get_value();
            if document.is_saving.get() {
                library::leave_unsaved(&document.slot.borrow(), &self.project.shared());
                remember(&document.slot.borrow());
            }
        });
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
