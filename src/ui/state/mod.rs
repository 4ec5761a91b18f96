//! The signals that panels share, and the glue between them, the core and the browser.

mod autosave;
mod connection;
mod documents;
mod importing;
mod jobs;
mod outcomes;
mod resume;
mod simulator;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use crate::ui::reactive::*;

pub use autosave::SaveState;
pub use connection::Attachment;
pub use resume::restore;

use super::widgets::Handler;
use crate::browser::clock::{self, Alarm};
use crate::browser::page;
use crate::editor::{Editor, Focus};
use crate::kit::{Address, Face, Link, PerKey};
use crate::project::{Clip, ClipId, CompileError, Compiled, Finding, Frame, Hardware, Project, check, compile};

/// Lets a stroke be painted before the slower work that follows from it.
const BUILD_DELAY: Duration = Duration::from_millis(4);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Draw,
    Graph,
    Memory,
    Console,
    Spi,
}

/// The project as it was last compiled and checked.
pub struct Build {
    pub project: Arc<Project>,
    pub compiled: Result<Arc<Compiled>, CompileError>,
    pub findings: Vec<Finding>,
}

impl Build {
    fn of(project: Arc<Project>) -> Arc<Self> {
        let compiled = compile(&project);
        Arc::new(Self { findings: check(&project, &compiled), project, compiled: compiled.map(Arc::new) })
    }

    /// An attached kit may hold something else at the same address, so the picture must agree too.
    fn clip_showing(&self, address: Address, face: &Face) -> Option<ClipId> {
        let compiled =
            self.compiled.as_ref().ok().filter(|compiled| compiled.flash.picture(address) == face.picture)?;
        compiled.locate(address).map(|(clip, _)| clip)
    }
}

#[derive(Clone, Default)]
pub struct Notice {
    pub text: String,
    pub offer: Option<(String, Handler)>,
}

/// The two keys, of the kit if one is attached and otherwise of the emulator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub faces: PerKey<Option<Face>>,
    pub shown: PerKey<Option<Link>>,
    pub pressed: PerKey<bool>,
}

#[derive(Clone)]
pub struct Dialog {
    /// Tells dialogs apart, so that one is never patched into the next.
    pub number: u64,
    pub view: Arc<dyn Fn() -> AnyView + Send + Sync>,
}

#[derive(Clone, Copy)]
pub struct ViewOptions {
    pub has_grid: RwSignal<bool>,
    pub has_onion_skin: RwSignal<bool>,
    pub has_true_pixels: RwSignal<bool>,
    /// 1 fits the canvas to its panel.
    pub zoom: RwSignal<f32>,
    pub is_playing: RwSignal<bool>,
}

/// One word, because nearly every closure in the page holds a copy.
#[derive(Clone, Copy)]
pub struct App(&'static State);

impl std::ops::Deref for App {
    type Target = State;

    fn deref(&self) -> &State {
        self.0
    }
}

pub struct State {
    pub editor: RwSignal<Editor>,
    pub project: Memo<Project>,
    pub hardware: Memo<Hardware>,
    pub focus: Memo<Focus>,
    pub clip: Memo<Clip>,
    pub frame: Memo<Option<Frame>>,
    pub build: RwSignal<Arc<Build>>,
    pub keys: RwSignal<Keys>,
    /// The clips that the keys are in.
    pub showing: Memo<PerKey<Option<ClipId>>>,
    /// Notified when there may be new bytes to show in the console or the SPI view.
    pub traffic: Trigger,
    pub tab: RwSignal<Tab>,
    pub view: ViewOptions,
    pub status: RwSignal<Notice>,
    pub alert: RwSignal<Notice>,
    last_refusal: RwSignal<Option<String>>,
    /// The first is showing and the others wait.
    pub dialogs: RwSignal<VecDeque<Dialog>>,
    pub simulator: simulator::Simulator,
    pub connection: connection::Connection,
    pub documents: documents::Documents,
    pub jobs: jobs::Jobs,
}

impl App {
    pub fn start(restored: resume::Restored) -> Self {
        let editor = RwSignal::new(Editor::new(restored.project.clone()));
        let first = editor.read_untracked().project().clone();
        let project = Memo::by_identity(move || editor.read().project().clone());
        let (keys, build) = (RwSignal::<Keys>::default(), RwSignal::new(Build::of(first.clone())));
        let state = State {
            editor,
            project,
            hardware: Memo::new(move || project.read().hardware()),
            focus: Memo::new(move || editor.read().focus().clone()),
            clip: Memo::new(move || editor.read().clip().clone()),
            frame: Memo::new(move || editor.read().frame().cloned()),
            build,
            keys,
            showing: Memo::new(move || {
                PerKey::from_fn(|key| {
                    build.read().clip_showing(keys.read().shown[key]?.target()?, keys.read().faces[key].as_ref()?)
                })
            }),
            traffic: Trigger::new(),
            tab: RwSignal::new(Tab::Draw),
            view: ViewOptions {
                has_grid: RwSignal::new(true),
                has_onion_skin: RwSignal::new(false),
                has_true_pixels: RwSignal::new(true),
                zoom: RwSignal::new(1.0),
                is_playing: RwSignal::new(false),
            },
            status: RwSignal::default(),
            alert: RwSignal::default(),
            last_refusal: RwSignal::default(),
            dialogs: RwSignal::default(),
            simulator: simulator::Simulator::new(&first),
            connection: connection::Connection::new(),
            documents: documents::Documents::new(),
            jobs: jobs::Jobs::new(),
        };
        let app = Self(Box::leak(Box::new(state)));
        app.follow_build();
        app.follow_edits();
        app.follow_with_preview();
        app.start_documents(restored);
        app
    }

    fn follow_edits(self) {
        let mut alarm = Alarm::default();
        effect(move || {
            self.project.track();
            let project = self.project.shared();
            page::set_title(&format!("{} – Keyflip", project.settings.name));
            page::keep_for_rescue(project);
            alarm.set(Some(BUILD_DELAY), move || {
                self.current_build();
                self.autosave();
            });
        });
    }

    /// Compiles now if the last edit has not been compiled yet.
    pub fn current_build(self) -> Arc<Build> {
        let project = self.project.shared();
        if !Arc::ptr_eq(&project, &self.build.read_untracked().project) {
            self.build.set(Build::of(project));
            self.follow_build();
        }
        self.build.get_untracked()
    }

    /// Shows the error, if there is one.
    pub fn compiled(self) -> Option<Arc<Compiled>> {
        let build = self.current_build();
        self.report(build.compiled.clone().map_err(|error| error.explain(&build.project)))
    }

    pub fn edit(self, change: impl FnOnce(&mut Editor)) {
        change(&mut self.editor.write());
    }

    /// Shows the error, if there is one. Returns whether the edit was made.
    pub fn try_edit<E: ToString>(self, change: impl FnOnce(&mut Editor) -> Result<(), E>) -> bool {
        let result = change(&mut self.editor.write());
        let refusal = result.err().map(|error| error.to_string());
        self.show_refusal(refusal.clone());
        refusal.is_none()
    }

    /// An edit that goes through clears the refusal of an earlier one, and no other failure.
    fn show_refusal(self, refusal: Option<String>) {
        let last = std::mem::replace(&mut *self.last_refusal.write(), refusal.clone());
        match refusal {
            Some(text) => self.fail(text),
            None if last.as_ref() == Some(&self.alert.read_untracked().text) => self.alert.set(Notice::default()),
            None => {}
        }
    }

    pub fn report<T, E: ToString>(self, result: Result<T, E>) -> Option<T> {
        result.map_err(|error| self.fail(error.to_string())).ok()
    }

    /// An outcome also clears the last failure, which it has overtaken.
    pub fn say(self, text: impl Into<String>) {
        self.status.set(Notice { text: text.into(), offer: None });
        self.alert.set(Notice::default());
    }

    pub fn fail(self, text: impl Into<String>) {
        self.alert.set(Notice { text: text.into(), offer: None });
        self.status.set(Notice::default());
    }

    pub fn show(self, dialog: impl Fn() -> AnyView + Send + Sync + 'static) {
        self.dialogs.write().push_back(Dialog { number: clock::random_seed(), view: Arc::new(dialog) });
    }

    pub fn close_dialog(self) {
        page::close_dialog();
        self.dialogs.write().pop_front();
    }

    fn show_keys(self, keys: Keys) {
        self.keys.refresh(keys);
        self.traffic.notify();
    }
}

/// Adds a button to the notice that is showing.
pub fn offer(notice: RwSignal<Notice>, label: impl Into<String>, accept: impl Fn() + Send + Sync + 'static) {
    notice.write().offer = Some((label.into(), Arc::new(accept)));
}
