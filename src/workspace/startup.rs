//! What the page opens with.

use std::collections::VecDeque;
use std::sync::Arc;

use super::documents::{Documents, Origin};
use super::notices::Topic;
use super::{Build, Effect, Entry, KitState, LibraryError, Workspace};
use crate::editor::{Editor, examples};
use crate::formats::stored::project_file;
use crate::kit::{KitModel, Moment};
use crate::lettering::Fonts;
use crate::project::{ClipId, Hardware, Project};
use crate::protocol::LedgerStore;

/// What a closing page left behind because its save had not finished.
#[derive(Clone, Debug)]
pub struct Leftover {
    pub key: String,
    pub left: Entry,
    /// What the library holds under the same id.
    pub stored: Option<Entry>,
}

/// What was found in the browser's storage.
#[derive(Clone, Debug, Default)]
pub struct Startup {
    /// The id of the entry that was last open, and the entry.
    pub last_open: Option<(String, Result<Entry, LibraryError>)>,
    pub place: Option<(ClipId, usize)>,
    pub leftovers: Vec<Leftover>,
    /// Why the library did not open.
    pub problem: Option<LibraryError>,
    pub replaces_own_push_unasked: bool,
}

impl Workspace {
    pub fn new(startup: Startup, ledgers: Box<dyn LedgerStore>, seed: u64, now: Moment) -> Self {
        let starter = examples::STARTER
            .build(&Fonts::default())
            .unwrap_or_else(|_| Project::blank(Hardware::default_for(KitModel::Lcd64x32)));
        let starter = Arc::new(starter);
        let mut workspace = Self {
            editor: Editor::new(starter.clone()),
            build: Build::of(starter.clone()),
            documents: Documents::new(starter, seed),
            library: Default::default(),
            dialogs: Default::default(),
            notices: Default::default(),
            kit: KitState::default(),
            files: Default::default(),
            packs: Default::default(),
            work: VecDeque::new(),
            backups: Vec::new(),
            involvement: 0,
            follow_up_at: None,
            now,
            ledgers,
            effects: VecDeque::new(),
        };
        workspace.kit.replaces_own_push_unasked = startup.replaces_own_push_unasked;
        workspace.resume(startup);
        workspace.fetch_packs();
        workspace
    }

    fn resume(&mut self, startup: Startup) {
        const RESUMED: &str = "This is the project that was open last. The others are under Projects.";
        const HINT: &str =
            "Press one of the two keys, or draw on the canvas. Click a label to change it, or choose New menu.";
        self.emit(Effect::LoadEmulator { build: self.build.clone(), is_afresh: true });
        self.notices.say(Topic::Project, HINT);
        for leftover in startup.leftovers {
            self.take_in(leftover);
        }
        let placeholder = self.document();
        if let Some((id, loaded)) = startup.last_open {
            match (self.documents.by_entry(&id).map(|document| document.id), loaded) {
                (Some(unsaved), _) => self.switch_to(unsaved, RESUMED.to_owned()),
                (None, Ok(entry)) => self.open_loaded(entry, |_| RESUMED.to_owned()),
                (None, Err(LibraryError::Missing)) => {}
                (None, Err(error)) => self.notices.fail(Topic::Storage, error.to_string()),
            }
        }
        if let Some((clip, frame)) = startup.place.filter(|_| self.document() != placeholder) {
            self.change(|editor| editor.go_to(clip, frame.min(Project::MOST_FRAMES)));
        }
        if let Some(problem) = startup.problem {
            self.notices.fail(Topic::Storage, problem.to_string());
        }
        self.start_saves();
    }

    /// One that cannot be read is left where it is, for the release that wrote it.
    fn take_in(&mut self, Leftover { key, left, stored }: Leftover) {
        let Ok(project) = project_file::from_compact(&left.bytes) else { return };
        if stored.is_some_and(|stored| project_file::from_compact(&stored.bytes).as_ref() == Ok(&project)) {
            self.emit(Effect::ForgetLeftover(key));
        } else {
            self.documents.add(project, Origin::Unsaved(left.slot)).leftover = Some(key);
        }
    }
}
