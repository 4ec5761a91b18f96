//! The app's rules, with no browser: which project is open, what is stored when, where an import goes,
//! what needs confirming, and what a finished job offers.

mod answers;
mod build;
mod dialogs;
mod documents;
mod downloads;
mod effect;
mod event;
mod importing;
mod kit;
mod kit_outcomes;
mod library;
mod links;
mod notices;
mod opening;
mod packs;
mod saving;
mod startup;
mod store;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod work;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

pub use build::Build;
pub use dialogs::{Dialog, DialogId, DialogKind, EraseQuestion, Panel};
pub use documents::{DocumentId, SaveState};
pub use downloads::Download;
pub use effect::{Effect, LoadPurpose, MainView};
pub use event::{Answer, Edit, Event, FileCommand, KitCommand, KitNews, LibraryCommand, NoticeCommand, PageEvent};
pub use event::{Destination, PackNews, ProjectCommand, Reply, StoreNews, WorkerNews};
pub use importing::{ChosenFile, JobId};
pub use kit::{Attachment, KitState};
pub use library::{LibraryRow, LibraryView};
pub use notices::{Notice, Offer};
pub use startup::{Leftover, Startup};
pub use store::{Entry, LibraryError, Listed, Save, Slot};
pub use work::WorkProgress;

use crate::editor::Editor;
use crate::kit::{Moment, earlier};
use crate::protocol::LedgerStore;
use dialogs::{Change, Dialogs};
use documents::{Document, Documents};
use importing::FileJobs;
use library::Library;
use notices::{Notices, Topic};
use work::Work;

/// Lets a stroke be painted before the slower work that follows from it.
const FOLLOW_UP_DELAY: Duration = Duration::from_millis(4);
const MOST_FRAMES_LEFT_BEHIND: usize = 50;

/// Everything that the page shows and decides, as a state machine with no I/O and no clock.
///
/// # Driving it
///
/// Give each [`Event`] to [`Self::handle`]. After that, and after [`Self::new`]:
///
/// 1. carry out what [`Self::poll_effect`] gives, in order, until it gives `None`;
/// 2. draw what the accessors now return;
/// 3. send [`PageEvent::Timeout`] when [`Self::poll_deadline`] has come, in a task of its own.
///
/// An effect that names an event is answered by exactly that event, however late. Effects on the
/// library must reach it in the order given. Every `now` is from one clock and never goes back.
///
/// # What it promises
///
/// - An edit stays in memory until the library has acknowledged it, or the user has discarded it.
/// - A dialog carries what it is about, and goes when that does. A late answer does nothing.
/// - No call does more than a moment's work: a longer conversion goes on at the next deadline.
pub struct Workspace {
    editor: Editor,
    build: Arc<Build>,
    documents: Documents,
    library: Library,
    dialogs: Dialogs,
    notices: Notices,
    kit: KitState,
    files: FileJobs,
    packs: packs::Packs,
    work: VecDeque<Work>,
    backups: Vec<Arc<Download>>,
    /// Counts what the user has begun on the open project. Something asked for at an earlier count
    /// must not take the project away.
    involvement: u64,
    follow_up_at: Option<Moment>,
    now: Moment,
    /// Only to tell Keyflip's marks from a user's customer bytes.
    ledgers: Box<dyn LedgerStore>,
    effects: VecDeque<Effect>,
}

impl Workspace {
    pub fn handle(&mut self, event: Event, now: Moment) {
        self.now = now;
        match event {
            Event::Edit(Edit(change)) => _ = self.edit(change),
            Event::Show(panel) => self.show_panel(panel),
            Event::Reply(Reply(dialog, answer), act) => act(self, dialog, answer),
            Event::Dismissal(dialog) => _ = self.dialogs.take(dialog),
            Event::Project(command) => self.handle_project_command(command),
            Event::Library(command) => self.handle_library_command(command),
            Event::File(command) => self.handle_file_command(command),
            Event::Kit(command) => self.handle_kit_command(command),
            Event::Notice(command) => self.handle_notice_command(command),
            Event::Page(event) => self.handle_page_event(event),
            Event::StoreNews(news) => self.handle_store_news(news),
            Event::WorkerNews(news) => self.handle_worker_news(news),
            Event::KitNews(news) => self.handle_kit_news(news),
            Event::PackNews(news) => self.handle_pack_news(news),
        }
        self.fetch_packs();
        self.follow_with_preview();
    }

    pub fn poll_effect(&mut self) -> Option<Effect> {
        self.effects.pop_front()
    }

    pub fn poll_deadline(&self) -> Option<Moment> {
        let work = (!self.work.is_empty()).then_some(self.now);
        [self.follow_up_at, work, self.documents.next_retry(), self.kit.close_by, self.packs.retry_at]
            .into_iter()
            .fold(None, earlier)
    }

    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    /// It trails an edit by a moment.
    pub fn build(&self) -> &Arc<Build> {
        &self.build
    }

    pub fn document(&self) -> DocumentId {
        self.documents.open().id
    }

    pub fn save_state(&self) -> SaveState {
        self.documents.open().save_state()
    }

    /// The one that is showing. Others may wait behind it.
    pub fn dialog(&self) -> Option<&Dialog> {
        self.dialogs.front()
    }

    pub fn status(&self) -> Option<&Notice> {
        self.notices.status.as_ref()
    }

    pub fn alert(&self) -> Option<&Notice> {
        self.notices.alert.as_ref()
    }

    pub fn kit(&self) -> &KitState {
        &self.kit
    }

    /// Whether the browser should ask before the page is left.
    pub fn would_lose_work(&self) -> bool {
        // A closing page can leave a project in local storage, but not a large one in colour.
        let is_too_large = |document: &Document| {
            document.project.model().is_oled() && document.project.frame_count() > MOST_FRAMES_LEFT_BEHIND
        };
        self.documents
            .all()
            .any(|document| document.is_at_risk() || (document.would_be_missed() && is_too_large(document)))
            || (self.kit.attachment.is_some() && self.kit.is_busy())
    }

    fn emit(&mut self, effect: Effect) {
        self.effects.push_back(effect);
    }

    /// The one way in which the open project changes. Returns whether the edit was made.
    fn edit(&mut self, change: impl FnOnce(&mut Editor) -> Result<(), String>) -> bool {
        let (before, place) = (self.editor.project().clone(), self.place());
        let refusal = change(&mut self.editor).err().or(self.editor.take_refusal().map(|invalid| invalid.to_string()));
        if !Arc::ptr_eq(&before, self.editor.project()) {
            (self.involvement, self.packs.is_push_waiting) = (self.involvement + 1, false);
            self.notices.end(&[Topic::Project, Topic::Pushed]);
            self.dialogs.handle_change(Change::Edit);
            if before.hardware() != self.editor.project().hardware() {
                self.dialogs.handle_change(Change::Hardware);
            }
            self.follow_editor();
        }
        if place != self.place() {
            self.remember_place();
        }
        if let Some(misfit) = self.editor.take_misfit() {
            self.involvement += 1;
            self.dialogs.show_first(DialogKind::Misfit(Box::new(misfit)));
        } else if let Some(text) = &refusal {
            self.notices.fail(Topic::Project, text);
        }
        refusal.is_none()
    }

    /// For edits that cannot be refused.
    fn change(&mut self, change: impl FnOnce(&mut Editor)) {
        self.edit(|editor| {
            change(editor);
            Ok(())
        });
    }

    fn follow_editor(&mut self) {
        self.documents.open_mut().project = self.editor.project().clone();
        self.follow_up_at = Some(self.now + FOLLOW_UP_DELAY);
    }

    fn handle_page_event(&mut self, event: PageEvent) {
        match event {
            PageEvent::Timeout => self.handle_timeout(),
            PageEvent::AboutToUseEmulator => self.update_build(),
            PageEvent::Hidden => {
                self.start_saves();
                self.emit(Effect::StoreLedger);
            }
            PageEvent::Closing => {
                self.handle_page_event(PageEvent::Hidden);
                self.leave_unsaved_behind();
            }
        }
    }

    /// One large thing at a time, so that the page can be painted between them.
    fn handle_timeout(&mut self) {
        if self.follow_up_at.take_if(|due| *due <= self.now).is_some() {
            self.update_build();
        } else {
            self.advance_work();
        }
        self.start_saves();
        self.close_port_if_due();
    }
}
