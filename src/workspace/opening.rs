//! Which project is open, and opening another.

use std::sync::Arc;

use super::dialogs::Change;
use super::documents::{Next, Origin};
use super::notices::Topic;
use super::{DialogKind, DocumentId, Effect, Entry, LoadPurpose, Offer, Panel, ProjectCommand, Workspace};
use crate::formats::stored::{Loaded, project_file};
use crate::kit::Flash;
use crate::project::{Project, Reach, rebuild};
use crate::protocol::wording::counted;

/// "12 frames in 3 clips".
pub(super) fn outline(project: &Project) -> String {
    format!("{} in {}", counted(project.frame_count(), "frame"), counted(project.clips.len(), "clip"))
}

pub(super) fn with_repair(summary: String, repair: Option<String>) -> String {
    match repair {
        Some(repair) => format!("{summary} {repair}"),
        None => summary,
    }
}

impl Workspace {
    pub(super) fn handle_project_command(&mut self, command: ProjectCommand) {
        match command {
            ProjectCommand::New => {
                let blank = Project::blank(self.editor.project().hardware().for_model(self.attached_model()));
                let summary = "New project. Press T and type a label, draw on the canvas, or choose New menu.";
                self.open_template(blank, summary.to_owned());
            }
            ProjectCommand::OpenExample(example) => {
                let Ok(project) = example.build(self.editor.fonts()) else { return };
                let name = &project.settings.name;
                let summary = format!("Opened the example “{name}” as a new project. Press its keys to try it.");
                self.dialogs.close(|kind| kind.is_panel(Panel::Projects));
                self.open_template(project, summary);
            }
            ProjectCommand::OpenLink(fragment) => self.open_link(&fragment),
            ProjectCommand::SaveToFile => self.save_to_file(),
            ProjectCommand::DeleteClips(clips) => self.ask_to_delete_clips(clips),
        }
    }

    fn open_template(&mut self, project: Project, summary: String) {
        self.open_unless_at_risk(Next { project: Arc::new(project), origin: Origin::Template, entry: None, summary });
    }

    /// Takes in a project from outside. It goes to the library whether or not it gets opened.
    /// Returns whether it is open now.
    pub(super) fn receive(&mut self, project: Project, summary: String, may_open: bool) -> bool {
        let document = self.documents.add(project, Origin::Outside);
        let (id, entry, project) = (document.id, document.slot.id.clone(), document.project.clone());
        self.offer_or_open(project, entry, summary, may_open);
        self.document() == id
    }

    /// For a project that has this entry in the library, or is getting it.
    pub(super) fn offer_or_open(&mut self, project: Arc<Project>, entry: String, summary: String, may_open: bool) {
        if entry == self.documents.open().slot.id {
            self.notices.say(Topic::Project, summary);
        } else if may_open && !self.dialogs.has(DialogKind::is_form) {
            self.open_unless_at_risk(Next { project, origin: Origin::Outside, entry: Some(entry), summary });
        } else {
            let (name, outline) = (&project.settings.name, outline(&project));
            let text =
                format!("“{name}” ({outline}) is under Projects. It was not opened, as you were working on this one.");
            self.notices.say(Topic::Kept, text);
            self.notices.offer_with_status(Offer::Open(entry));
        }
        self.start_saves();
    }

    /// Returns whether it is open now.
    pub(super) fn open_flash(&mut self, flash: &Flash, name: &str, reach: Reach, may_open: bool) -> bool {
        match rebuild(flash, name, self.editor.project().hardware(), reach) {
            Ok(project) => {
                let mut summary = format!("Read {}, as a new project.", outline(&project));
                if let Some(value) = project.settings.customer_bytes {
                    summary += &format!(" It keeps the kit's customer bytes, {value:04X}.");
                }
                self.receive(project, summary, may_open)
            }
            Err(error) => {
                self.notices.fail(Topic::Kit, error.to_string());
                false
            }
        }
    }

    pub(super) fn open_entry(&mut self, entry: String) {
        self.library.newest_opening += 1;
        let Some(document) = self.documents.by_entry(&entry) else {
            return self.emit(Effect::Load(entry, LoadPurpose::Open(self.library.newest_opening)));
        };
        let (id, project) = (document.id, document.project.clone());
        let (origin, summary) = (Origin::Outside, format!("Opened “{}”.", project.settings.name));
        self.dialogs.close(|kind| kind.is_panel(Panel::Projects));
        if id != self.document() {
            self.open_unless_at_risk(Next { project, origin, entry: Some(entry), summary });
        }
    }

    pub(super) fn open_loaded(&mut self, Entry { slot, bytes }: Entry, summary: impl Fn(&Project) -> String) {
        match project_file::load_compact(&bytes) {
            Ok(Loaded { project, repair }) => {
                let (summary, entry) = (with_repair(summary(&project), repair), Some(slot.id.clone()));
                self.dialogs.close(|kind| kind.is_panel(Panel::Projects));
                self.open_unless_at_risk(Next {
                    project: Arc::new(project),
                    origin: Origin::Library(slot),
                    entry,
                    summary,
                });
            }
            Err(error) => self.report_library_problem(format!(
                "A stored project did not open. {error} It can still be downloaded or deleted under Projects."
            )),
        }
    }

    fn open_unless_at_risk(&mut self, next: Next) {
        if self.documents.open().is_at_risk() && next.entry.as_ref() != Some(&self.documents.open().slot.id) {
            let name = self.editor.project().settings.name.clone();
            self.dialogs.close(|kind| matches!(kind, DialogKind::Unsaved { .. }));
            self.dialogs.show_first(DialogKind::Unsaved { name, next });
        } else {
            self.open(next);
        }
    }

    fn open(&mut self, Next { project, origin, entry, summary }: Next) {
        let held = entry.as_ref().and_then(|entry| self.documents.by_entry(entry)).map(|document| document.id);
        match (held, origin, entry) {
            (Some(id), ..) => self.switch_to(id, summary),
            // It was stored, and let go of, while a question was showing.
            (None, Origin::Outside, Some(entry)) => self.open_entry(entry),
            (None, origin, _) => {
                let id = self.documents.add(project, origin).id;
                self.switch_to(id, summary);
            }
        }
    }

    /// The open project has been stored after all, so there is nothing left to ask.
    pub(super) fn withdraw_unsaved_question(&mut self) {
        let is_question = |kind: &DialogKind| matches!(kind, DialogKind::Unsaved { .. });
        if let Some(DialogKind::Unsaved { next, .. }) = self.dialogs.find(is_question).as_deref() {
            self.dialogs.close(is_question);
            self.open(next.clone());
        }
    }

    /// The browser never says whether a download was kept, so the project stays in memory all the same.
    pub(super) fn save_and_open(&mut self, next: Next) {
        let name = self.editor.project().settings.name.clone();
        self.save_to_file();
        self.open(next);
        let text = format!("“{name}” is being downloaded. It is also under Projects until this page closes.");
        self.notices.say(Topic::Kept, text);
    }

    pub(super) fn discard_and_open(&mut self, next: Next) {
        let discarded = self.document();
        self.open(next);
        if let Some(key) = self.documents.remove(discarded).and_then(|document| document.leftover) {
            self.emit(Effect::ForgetLeftover(key));
        }
    }

    /// The project that was open is held on to until the library has it.
    pub(super) fn switch_to(&mut self, id: DocumentId, summary: String) {
        if id == self.document() {
            return;
        }
        self.documents.make_open(id);
        self.documents.prune();
        self.editor.open(self.documents.open().project.clone());
        self.follow_redrawing();
        (self.involvement, self.packs.is_push_waiting) = (self.involvement + 1, false);
        self.library.newest_opening += 1;
        self.dialogs.handle_change(Change::OtherProject);
        self.notices.end(&[Topic::Project, Topic::Pushed, Topic::Files]);
        self.notices.say(Topic::Project, summary);
        self.abandon_work();
        self.end_preview();
        self.rebuild(true);
        self.remember_open();
        self.remember_place();
        self.start_saves();
    }
}
