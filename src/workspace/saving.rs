//! Autosave: when projects go to the library, and what follows when they have or have not.

use std::sync::Arc;

use super::notices::Topic;
use super::{DocumentId, Effect, LibraryError, SaveState, Slot, Workspace};
use crate::project::{ClipId, names};

impl Workspace {
    pub(super) fn start_saves(&mut self) {
        for (document, save) in self.documents.start_saves(self.now) {
            self.emit(Effect::Store(document, save));
        }
    }

    pub(super) fn handle_stored(&mut self, id: DocumentId, result: Result<Slot, LibraryError>) {
        match result {
            Ok(slot) => self.handle_save_success(id, slot),
            Err(error) => self.handle_save_failure(id, &error),
        }
        self.documents.prune();
        self.start_saves();
    }

    fn handle_save_success(&mut self, id: DocumentId, slot: Slot) {
        let Some(document) = self.documents.by_id(id) else { return };
        let is_forked = document.slot.id != slot.id;
        document.handle_stored(slot);
        // The save that has ended may be older than what was left behind.
        if !document.is_unsaved() {
            self.effects.extend(document.leftover.take().map(Effect::ForgetLeftover));
        }
        if !self.documents.all().any(|document| document.is_failing()) {
            self.notices.end_alert(Topic::Storage);
        }
        if is_forked {
            self.carry_on_in_copy(id);
        }
        if id == self.document() {
            self.remember_open();
            self.withdraw_unsaved_question();
        }
        self.refresh_library();
    }

    fn carry_on_in_copy(&mut self, id: DocumentId) {
        let Some(document) = self.documents.by_id(id) else { return };
        let copy_name = names::of_copy(&document.project.settings.name);
        if id == self.document() {
            self.editor.rename_outside_history(&copy_name);
            self.follow_editor();
        } else if let Some(document) = self.documents.by_id(id) {
            document.project = Arc::new(document.project.renamed(&copy_name));
        }
        let text = format!(
            "Another tab changed the same project, so this tab's changes are in “{copy_name}”. Both are under Projects."
        );
        self.notices.say(Topic::Kept, text);
    }

    fn handle_save_failure(&mut self, id: DocumentId, error: &LibraryError) {
        let (is_open, now) = (id == self.document(), self.now);
        let Some(document) = self.documents.by_id(id) else { return };
        let is_news = !document.is_failing();
        document.handle_failure(now);
        if is_news && is_open {
            self.notices.fail(Topic::Storage, error.to_string());
        } else if is_news && document.would_be_missed() {
            let name = &document.project.settings.name;
            let text = format!(
                "“{name}” could not be stored, as the browser's storage is full or blocked. It is under Projects until this page closes: download it from there."
            );
            self.notices.fail(Topic::Storage, text);
        }
    }

    pub(super) fn leave_unsaved_behind(&mut self) {
        let unsaved: Vec<DocumentId> =
            self.documents.all().filter(|document| document.would_be_missed()).map(|document| document.id).collect();
        for id in unsaved {
            let fresh_key = self.documents.fresh_key();
            let Some(document) = self.documents.by_id(id) else { continue };
            let key = document.leftover.get_or_insert(fresh_key).clone();
            let (slot, project) = (document.slot.clone(), document.project.clone());
            self.emit(Effect::LeaveBehind { key, slot, project });
        }
        self.remember_open();
    }

    pub(super) fn remember_open(&mut self) {
        if self.save_state() != SaveState::Untouched {
            self.emit(Effect::RememberOpen(self.documents.open().slot.id.clone()));
        }
    }

    /// The clip and frame on the canvas.
    pub(super) fn place(&self) -> (ClipId, usize) {
        (self.editor.focus().clip, self.editor.focus().frame)
    }

    pub(super) fn remember_place(&mut self) {
        let (clip, frame) = self.place();
        self.emit(Effect::RememberPlace(clip, frame));
    }
}
