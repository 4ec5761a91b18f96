//! The dialogs that are showing or waiting, each with what it is about.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Workspace;
use super::documents::Next;
use crate::editor::Misfit;
use crate::formats::arrays::Arrays;
use crate::formats::picture_set::PictureSet;
use crate::formats::sheets::SheetImport;
use crate::kit::Flash;
use crate::lettering::Pack;
use crate::project::ClipId;
use crate::protocol::{KitReport, Request, Script};

/// The dialogs that a user opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    Projects,
    Help,
    Share,
    Export,
    Generate,
    NewMenu,
    /// Of the current clip.
    EditMenu,
    Replace,
    KitSettings,
    KitTools,
    MoveFrames,
}

#[derive(Clone, Debug)]
pub struct EraseQuestion {
    pub paragraphs: Vec<String>,
    pub confirm_label: &'static str,
    /// The kit holds nothing but a project that was pushed from this browser.
    pub replaces_own_push: bool,
    /// What the paragraphs describe, whatever has been opened since.
    pub(super) request: Request,
}

#[derive(Debug)]
pub enum DialogKind {
    Panel(Panel),
    DeleteClips {
        clips: Vec<ClipId>,
        /// A name in quotes, or a count.
        what: String,
        consequences: Vec<String>,
    },
    /// The open project, of this name, could not be stored, and another is about to take its place.
    Unsaved {
        name: String,
        next: Next,
    },
    Erase(EraseQuestion),
    /// These commands would store a kit code.
    KitCode(Script),
    Misfit(Box<Misfit>),
    Backup {
        name: String,
        flash: Flash,
    },
    Pictures(Arc<PictureSet>),
    Arrays {
        name: String,
        arrays: Arc<Arrays>,
    },
    /// The files that failed are shown too, because a picture that was not read shifts every later address.
    Sheet {
        import: Arc<SheetImport>,
        failures: Vec<String>,
    },
    KitReport(KitReport),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DialogId(u64);

#[derive(Clone, Debug)]
pub struct Dialog {
    pub id: DialogId,
    pub kind: Arc<DialogKind>,
}

impl PartialEq for Dialog {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Edit,
    /// An edit that changed the kit that the project is for.
    Hardware,
    /// A pack has come, and what waited for it has been drawn.
    Redrawing,
    OtherProject,
    Connection,
}

enum Fate {
    Stays,
    /// Under a new id, so that it is drawn afresh and no earlier answer counts.
    IsAskedAgain,
    Goes,
}

impl DialogKind {
    fn fate(&self, change: Change) -> Fate {
        use Change::{Connection, Edit, Hardware, OtherProject, Redrawing};
        match (self, change) {
            (Self::DeleteClips { .. } | Self::Misfit(_) | Self::Panel(Panel::MoveFrames), Edit | OtherProject)
            | (Self::Panel(Panel::KitSettings | Panel::NewMenu | Panel::EditMenu), Hardware | OtherProject)
            | (
                Self::Panel(Panel::Share | Panel::Export | Panel::Generate | Panel::Replace) | Self::Unsaved { .. },
                OtherProject,
            )
            | (Self::Erase(_) | Self::KitCode(_), Connection) => Fate::Goes,
            // These hold something that would be lost, or only show how things stand.
            (Self::Pictures(_) | Self::KitReport(_) | Self::Sheet { .. }, Hardware | OtherProject)
            | (Self::Backup { .. } | Self::Sheet { .. } | Self::Panel(Panel::KitTools), Connection)
            | (Self::Panel(Panel::Share | Panel::Export), Edit | Redrawing) => Fate::IsAskedAgain,
            _ => Fate::Stays,
        }
    }

    /// Whether it may hold typing that would go with the open project.
    pub(super) fn is_form(&self) -> bool {
        matches!(
            self,
            Self::Panel(Panel::Generate | Panel::KitSettings | Panel::NewMenu | Panel::EditMenu | Panel::Replace)
        )
    }

    pub(super) fn is_panel(&self, panel: Panel) -> bool {
        matches!(self, Self::Panel(own) if *own == panel)
    }
}

#[derive(Debug, Default)]
pub struct Dialogs {
    queue: VecDeque<Dialog>,
    last_id: u64,
}

impl Dialogs {
    pub fn front(&self) -> Option<&Dialog> {
        self.queue.front()
    }

    pub fn has(&self, is_wanted: impl Fn(&DialogKind) -> bool) -> bool {
        self.queue.iter().any(|dialog| is_wanted(&dialog.kind))
    }

    fn numbered(&mut self, kind: Arc<DialogKind>) -> Dialog {
        self.last_id += 1;
        Dialog { id: DialogId(self.last_id), kind }
    }

    pub fn show_last(&mut self, kind: DialogKind) {
        let dialog = self.numbered(Arc::new(kind));
        self.queue.push_back(dialog);
    }

    /// For a question that follows from what was just done. One that it covers comes back afterwards.
    pub fn show_first(&mut self, kind: DialogKind) {
        let dialog = self.numbered(Arc::new(kind));
        if let Some(covered) = self.queue.pop_front() {
            let covered = self.numbered(covered.kind);
            self.queue.push_front(covered);
        }
        self.queue.push_front(dialog);
    }

    /// `None` unless it is the one that is showing.
    pub fn take(&mut self, id: DialogId) -> Option<Arc<DialogKind>> {
        self.queue.pop_front_if(|dialog| dialog.id == id).map(|dialog| dialog.kind)
    }

    pub fn find(&self, is_wanted: impl Fn(&DialogKind) -> bool) -> Option<Arc<DialogKind>> {
        self.queue.iter().find(|dialog| is_wanted(&dialog.kind)).map(|dialog| dialog.kind.clone())
    }

    pub fn close(&mut self, is_unwanted: impl Fn(&DialogKind) -> bool) {
        self.queue.retain(|dialog| !is_unwanted(&dialog.kind));
    }

    pub fn handle_change(&mut self, change: Change) {
        for dialog in std::mem::take(&mut self.queue) {
            match dialog.kind.fate(change) {
                Fate::Stays => self.queue.push_back(dialog),
                Fate::IsAskedAgain => {
                    let dialog = self.numbered(dialog.kind);
                    self.queue.push_back(dialog);
                }
                Fate::Goes => {}
            }
        }
    }
}

impl Workspace {
    pub(super) fn show_panel(&mut self, panel: Panel) {
        if self.dialogs.has(|kind| kind.is_panel(panel))
            || (panel == Panel::EditMenu && self.editor.clip().menu.is_none())
        {
            return;
        }
        self.dialogs.show_last(DialogKind::Panel(panel));
        match panel {
            Panel::Projects => {
                self.library.forget_list();
                self.refresh_library();
                // For the examples' pictures.
                self.editor.ask_for_pack(Pack::Icons);
                self.editor.ask_for_pack(Pack::Bold);
            }
            Panel::Help | Panel::KitTools => {}
            _ => self.involvement += 1,
        }
    }
}
