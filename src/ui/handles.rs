//! What panels are handed: ways to read a part of the workspace, and to send it one kind of event.

use std::marker::PhantomData;

use leptos::prelude::*;

use super::slim::SlimMemo;
use crate::browser::runtime::{EmulatorCommand, Runtime};
use crate::editor::{Editor, Focus};
use crate::kit::spi::DisplayCommand;
use crate::kit::{Colour, Display, Key, KitModel, Moment};
use crate::lettering::Fonts;
use crate::project::{Clip, ClipId, Frame, Hardware, Project};
use crate::protocol::{Progress, Session, Verification};
use crate::workspace::{Attachment, Edit, Event, Workspace};

/// All of the runtime. Only the shell has this, and makes the narrower handles from it.
#[derive(Clone, Copy)]
pub struct Root {
    runtime: StoredValue<&'static Runtime, LocalStorage>,
    pub(super) workspace_changed: Trigger,
    pub(super) line_changed: Trigger,
}

impl Root {
    pub fn new(runtime: &'static Runtime) -> Self {
        Self {
            runtime: StoredValue::new_local(runtime),
            workspace_changed: Trigger::new(),
            line_changed: Trigger::new(),
        }
    }

    fn runtime(self) -> &'static Runtime {
        self.runtime.get_value()
    }

    pub fn read<T>(self, look: impl FnOnce(&Workspace) -> T) -> T {
        self.workspace_changed.track();
        self.runtime().read(look)
    }

    pub fn memo<T: PartialEq + Send + Sync + 'static>(self, look: fn(&Workspace) -> T) -> SlimMemo<T> {
        SlimMemo::new(move || self.read(look))
    }

    pub fn sender<E>(self) -> Sender<E> {
        Sender(self.runtime, PhantomData)
    }

    pub fn line(self) -> LineView {
        LineView { runtime: self.runtime, changed: self.line_changed }
    }

    pub fn editor(self) -> EditorView {
        let project = SlimMemo::by_identity(move || self.read(|workspace| workspace.editor().project().clone()));
        let focus = self.memo(|workspace| workspace.editor().focus().clone());
        let clip = SlimMemo::new(move || {
            let (project, focus) = (project.shared(), focus.shared());
            project.clip(focus.clip).unwrap_or(&project.clips[0]).clone()
        });
        EditorView {
            source: SlimMemo::constant(self),
            project,
            display: SlimMemo::new(move || clip.shared().display),
            model: SlimMemo::new(move || project.shared().model()),
            hardware: SlimMemo::new(move || project.shared().hardware()),
            fonts: self.memo(|workspace| workspace.editor().fonts().clone()),
            have_packs_failed: self.memo(Workspace::have_packs_failed),
            focus,
            clip,
            frame: SlimMemo::new(move || clip.shared().frames.get(focus.shared().frame).cloned()),
        }
    }
}

pub struct Sender<E>(StoredValue<&'static Runtime, LocalStorage>, PhantomData<fn(E)>);

impl<E> Clone for Sender<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Sender<E> {}

impl<E: Into<Event>> Sender<E> {
    pub fn send(self, event: E) {
        self.0.get_value().send(event.into());
    }
}

/// The closures run inside the workspace, so they must not read a memo.
impl Sender<Edit> {
    pub fn apply(self, change: impl FnOnce(&mut Editor) + 'static) {
        self.send(Edit::new(change));
    }

    pub fn attempt<E: ToString>(self, change: impl FnOnce(&mut Editor) -> Result<(), E> + 'static) {
        self.send(Edit::fallible(change));
    }
}

impl Sender<EmulatorCommand> {
    pub fn command(self, command: EmulatorCommand) {
        self.0.get_value().command_emulator(command);
    }
}

/// The open project, and the place in it that is being worked on.
#[derive(Clone, Copy)]
pub struct EditorView {
    source: SlimMemo<Root>,
    pub project: SlimMemo<Project>,
    pub hardware: SlimMemo<Hardware>,
    pub model: SlimMemo<KitModel>,
    /// The current clip's.
    pub display: SlimMemo<Display>,
    pub fonts: SlimMemo<Fonts>,
    pub have_packs_failed: SlimMemo<bool>,
    pub focus: SlimMemo<Focus>,
    pub clip: SlimMemo<Clip>,
    pub frame: SlimMemo<Option<Frame>>,
}

impl EditorView {
    /// For the tools and the gesture, which change with every move of the pointer.
    pub fn with<T>(self, look: impl FnOnce(&Editor) -> T) -> T {
        self.source.peek().read(|workspace| look(workspace.editor()))
    }

    pub fn peek<T>(self, look: impl FnOnce(&Editor) -> T) -> T {
        untrack(|| self.with(look))
    }

    pub fn recent_colours(self) -> SlimMemo<Vec<Colour>> {
        SlimMemo::new(move || self.with(|editor| editor.recent_colours().to_vec()))
    }

    /// The options for a link.
    pub fn link_targets(self) -> SlimMemo<Vec<(Option<ClipId>, String)>> {
        SlimMemo::new(move || {
            let project = self.project.shared();
            let name = |clip: &Clip| {
                if project.model().is_mixed() {
                    format!("{} · {}", clip.name, clip.display)
                } else {
                    clip.name.clone()
                }
            };
            let clips = project.clips.iter().map(|clip| (Some(clip.id), name(clip)));
            std::iter::once((None, "(stays)".to_owned())).chain(clips).collect()
        })
    }
}

/// The kit or the emulator that jobs go to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KitView {
    pub attachment: Option<Attachment>,
    pub model: KitModel,
    pub progress: Option<Progress>,
    pub is_busy: bool,
    pub verification: Verification,
    pub is_previewing: bool,
    pub replaces_own_push_unasked: bool,
    /// So that what follows from the kit's contents is worked out again.
    pub jobs_ended: u64,
}

impl KitView {
    pub fn of(workspace: &Workspace) -> Self {
        let kit = workspace.kit();
        Self {
            attachment: kit.attachment,
            model: workspace.attached_model(),
            progress: kit.progress,
            is_busy: kit.is_busy(),
            verification: kit.verification(),
            is_previewing: kit.is_previewing,
            replaces_own_push_unasked: kit.replaces_own_push_unasked,
            jobs_ended: kit.jobs_ended,
        }
    }
}

/// What goes on between the host and the kit or emulator.
#[derive(Clone, Copy)]
pub struct LineView {
    runtime: StoredValue<&'static Runtime, LocalStorage>,
    changed: Trigger,
}

impl LineView {
    /// Makes the caller run again when there may be new bytes.
    pub fn follow(self) {
        self.changed.track();
    }

    pub fn with_session<T>(self, visit: impl FnOnce(&Session) -> T) -> T {
        self.runtime.get_value().with_session(visit)
    }

    pub fn spi_history(self, key: Key) -> Vec<(Moment, DisplayCommand)> {
        self.runtime.get_value().spi_history(key)
    }
}
