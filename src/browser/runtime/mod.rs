//! Runs the workspace in a browser: gives it events and the time, and carries out its effects.

mod emulator;
mod file_jobs;
mod keeping;
mod kit;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;

pub use emulator::EmulatorCommand;

use super::clock::{self, Alarm};
use super::storage::StoredLedgers;
use super::{files, packs, page};
use crate::kit::{Face, Link, Moment, PerInput, PerKey};
use crate::workspace::{Effect, Event, MainView, NoticeCommand, PackNews, PageEvent, ProjectCommand, Workspace};

/// The two keys, of the kit if one is attached and otherwise of the emulator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub faces: PerKey<Option<Face>>,
    pub shown: PerKey<Option<Link>>,
    pub pressed: PerInput<bool>,
}

/// What the page is told, so that it can draw again.
pub enum Update {
    Workspace,
    /// There may be new bytes on the line too.
    Keys(Keys),
    EmulatorPace {
        is_paused: bool,
        percent: u32,
    },
    Reveal(MainView),
}

/// There is one, and it lives as long as the page.
pub struct Runtime {
    workspace: RefCell<Workspace>,
    /// An effect can raise an event at once, which then waits its turn here.
    inbox: RefCell<VecDeque<Event>>,
    is_handling: Cell<bool>,
    handling_since: Cell<Moment>,
    alarm: RefCell<Alarm>,
    alarm_due: Cell<Option<Moment>>,
    keeping: keeping::Keeping,
    workers: file_jobs::Workers,
    kit: kit::AttachedKit,
    emulator: RefCell<emulator::RunningEmulator>,
    listener: OnceCell<Box<dyn Fn(Update)>>,
}

impl Runtime {
    /// Nothing happens until [`Self::start`].
    pub async fn new() -> &'static Self {
        let keeping = keeping::Keeping::default();
        let workspace =
            Workspace::new(keeping.startup().await, Box::new(StoredLedgers), clock::random_seed(), clock::now());
        Box::leak(Box::new(Self {
            emulator: RefCell::new(emulator::RunningEmulator::new(workspace.editor().project())),
            workspace: RefCell::new(workspace),
            inbox: RefCell::default(),
            is_handling: Cell::new(false),
            handling_since: Cell::default(),
            alarm: RefCell::default(),
            alarm_due: Cell::new(None),
            keeping,
            workers: Default::default(),
            kit: Default::default(),
            listener: OnceCell::new(),
        }))
    }

    pub fn start(&'static self, listener: impl Fn(Update) + 'static) {
        let _ = self.listener.set(Box::new(listener));
        self.open_link();
        page::on_fragment_change(move || self.open_link());
        page::on_hidden(move || self.send(PageEvent::Hidden));
        page::on_closing(move || self.send(PageEvent::Closing));
        page::guard_leaving(move || self.read(Workspace::would_lose_work));
    }

    fn open_link(&'static self) {
        let fragment = page::fragment();
        if crate::formats::stored::share::is_share_link(&fragment) {
            page::clear_fragment();
        }
        self.send(ProjectCommand::OpenLink(fragment));
    }

    /// `look` must not send anything.
    pub fn read<T>(&self, look: impl FnOnce(&Workspace) -> T) -> T {
        look(&self.workspace.borrow())
    }

    pub fn send(&'static self, event: impl Into<Event>) {
        self.inbox.borrow_mut().push_back(event.into());
        if !self.is_handling.replace(true) {
            self.handling_since.set(clock::now());
            self.empty_inbox();
            self.is_handling.set(false);
            self.set_alarm();
            page::keep_for_rescue(self.read(|workspace| workspace.editor().project().clone()));
            self.tell(Update::Workspace);
        }
    }

    fn empty_inbox(&'static self) {
        loop {
            let effect = self.workspace.borrow_mut().poll_effect();
            if let Some(effect) = effect {
                self.carry_out(effect);
                continue;
            }
            let Some(event) = self.inbox.borrow_mut().pop_front() else { return };
            self.workspace.borrow_mut().handle(event, clock::now());
        }
    }

    /// An alarm that is early is harmless, so it is moved only for an earlier deadline.
    fn set_alarm(&'static self) {
        let Some(deadline) = self.read(Workspace::poll_deadline) else { return };
        if self.alarm_due.get().is_none_or(|due| deadline < due) {
            self.alarm_due.set(Some(deadline));
            self.alarm.borrow_mut().set(Some(deadline.saturating_sub(clock::now())), move || {
                self.alarm_due.set(None);
                self.send(PageEvent::Timeout);
            });
        }
    }

    fn tell(&self, update: Update) {
        if let Some(listener) = self.listener.get() {
            listener(update);
        }
    }

    fn carry_out(&'static self, effect: Effect) {
        match effect {
            Effect::Store(..) | Effect::List | Effect::Load(..) | Effect::Delete(_) => self.queue_for_library(effect),
            Effect::LeaveBehind { key, slot, project } => keeping::leave_behind(&key, &slot, &project),
            Effect::ForgetLeftover(key) => keeping::forget_leftover(&key),
            Effect::RememberOpen(id) => keeping::remember_open(&id),
            Effect::RememberPlace(clip, frame) => keeping::remember_place(clip, frame),
            Effect::RememberReplacingUnasked(is_unasked) => keeping::remember_replacing_unasked(is_unasked),
            Effect::FetchPack(pack) => {
                wasm_bindgen_futures::spawn_local(async move { self.send(PackNews(pack, packs::fetch(pack).await)) });
            }
            Effect::Download(download) => {
                if let Err(cause) = files::download(&download.name, &download.bytes) {
                    self.send(NoticeCommand::Fail(cause));
                }
            }
            Effect::ReadFile(job, file, budget) => self.read_file(job, file, budget),
            Effect::Export(job, what, project) => self.export(job, what, &project),
            Effect::EndJob(job) => self.workers.end(job),
            Effect::ChoosePort => self.connect(),
            Effect::ClosePort => self.kit.close(),
            Effect::Ask(request) => self.ask(request),
            Effect::CancelRequest => self.cancel_request(),
            Effect::StoreLedger => self.with_session(|session| session.checkpoint()),
            Effect::LoadEmulator { build, is_afresh } => self.load_emulator(build, is_afresh),
            Effect::StartEmulatorFrom(key, clip) => self.start_emulator_from(key, clip),
            Effect::Reveal(view) => self.tell(Update::Reveal(view)),
        }
    }
}
