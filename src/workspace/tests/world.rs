//! A browser for workspaces to run in. Nothing that it is asked for happens until a test lets it.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use crate::emulator::{Readings, Rig};
use crate::formats::file::File;
use crate::formats::opening;
use crate::formats::stored::project_file;
use crate::formats::stored::summary::Summary;
use crate::kit::{KitModel, Moment};
use crate::lettering::{Fonts, Pack};
use crate::project::{Hardware, Project};
use crate::protocol::{Identity, JobError, NoStore, Outcome, Request, Speed};
use crate::workspace::*;

/// What all tabs share.
#[derive(Default)]
pub struct Storage {
    pub entries: BTreeMap<String, Entry>,
    pub leftovers: BTreeMap<String, Entry>,
    pub last_open: Option<String>,
    pub is_blocked: bool,
    tabs_opened: u64,
}

pub type SharedStorage = Rc<RefCell<Storage>>;

impl Storage {
    fn admit(&self) -> Result<(), LibraryError> {
        if self.is_blocked { Err(LibraryError::Storage("blocked".to_owned())) } else { Ok(()) }
    }

    pub fn put(&mut self, id: &str, bytes: Vec<u8>) {
        self.entries.insert(id.to_owned(), Entry { slot: Slot { id: id.to_owned(), revision: 1 }, bytes });
    }

    fn load(&self, id: &str) -> Result<Entry, LibraryError> {
        self.admit().and_then(|()| self.entries.get(id).cloned().ok_or(LibraryError::Missing))
    }

    fn save(&mut self, save: &Save) -> Slot {
        let slot = save.destination(self.entries.get(save.id()).map(|entry| entry.slot.revision));
        let bytes = project_file::to_compact(&save.project);
        let loaded = project_file::load_compact(&bytes).expect("what is stored opens");
        assert_eq!((&loaded.project, loaded.repair), (&*save.project, None));
        self.entries.insert(slot.id.clone(), Entry { slot: slot.clone(), bytes });
        slot
    }

    fn list(&self) -> Vec<Listed> {
        let listed = |Entry { slot, bytes }: &Entry| Listed {
            id: slot.id.clone(),
            summary: project_file::from_compact(bytes).ok().map(|it| Summary::of(&it, &slot.id, slot.revision, 0)),
        };
        self.entries.values().map(listed).collect()
    }

    fn perform(&mut self, effect: Effect) -> StoreNews {
        match effect {
            Effect::Store(document, save) => StoreNews::Stored(document, self.admit().map(|()| self.save(&save))),
            Effect::Load(id, purpose) => StoreNews::Loaded(purpose, self.load(&id)),
            Effect::Delete(id) => {
                let deleted = self.admit().map(|()| self.entries.remove(&id).map(|entry| entry.bytes));
                StoreNews::Deleted(id, deleted)
            }
            _ => StoreNews::Listed(self.admit().map(|()| self.list())),
        }
    }

    pub fn projects(&self) -> Vec<Project> {
        self.entries.values().filter_map(|entry| project_file::from_compact(&entry.bytes).ok()).collect()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.projects().iter().map(|project| project.settings.name.clone()).collect();
        names.sort();
        names
    }
}

pub struct Tab {
    pub workspace: Workspace,
    pub storage: SharedStorage,
    pub for_library: VecDeque<Effect>,
    pub for_worker: VecDeque<(JobId, ChosenFile, u32)>,
    pub for_kit: VecDeque<Request>,
    pub for_network: VecDeque<Pack>,
    /// Every request so far, answered or not.
    pub requests: Vec<Request>,
    pub downloads: Vec<Arc<Download>>,
    pub ended_jobs: Vec<JobId>,
    /// The attached kit, or else the emulator.
    pub rig: Rig,
    now: Moment,
}

pub fn blank(model: KitModel, name: &str) -> Project {
    Project::blank(Hardware::default_for(model)).renamed(name)
}

pub fn file(name: &str, bytes: impl Into<Vec<u8>>) -> ChosenFile {
    ChosenFile { name: name.to_owned(), handle: Rc::new(bytes.into()) }
}

pub fn file_of(project: &Project) -> ChosenFile {
    file("project.keyflip.json", project_file::to_json(project))
}

/// A striped PBM.
pub fn picture_file(width: usize, height: usize) -> ChosenFile {
    file(
        "stripes.pbm",
        [format!("P4 {width} {height}\n").into_bytes(), vec![0xF0; width.div_ceil(8) * height]].concat(),
    )
}

impl Tab {
    pub fn fresh() -> Self {
        Self::open(&SharedStorage::default())
    }

    pub fn open(shared: &SharedStorage) -> Self {
        let mut storage = shared.borrow_mut();
        let leftover = |(key, left): (&String, &Entry)| Leftover {
            key: key.clone(),
            left: left.clone(),
            stored: storage.load(&left.slot.id).ok(),
        };
        let startup = Startup {
            last_open: storage.last_open.clone().map(|id| (id.clone(), storage.load(&id))),
            place: None,
            leftovers: storage.leftovers.iter().map(leftover).collect(),
            problem: storage.admit().err(),
            replaces_own_push_unasked: false,
        };
        storage.tabs_opened += 1;
        let mut tab = Self {
            workspace: Workspace::new(startup, Box::new(NoStore), storage.tabs_opened, Moment::ZERO),
            storage: shared.clone(),
            for_library: VecDeque::new(),
            for_worker: VecDeque::new(),
            for_kit: VecDeque::new(),
            for_network: VecDeque::new(),
            requests: Vec::new(),
            downloads: Vec::new(),
            ended_jobs: Vec::new(),
            rig: Rig::new(KitModel::Lcd64x32, Readings::default()),
            now: Moment::ZERO,
        };
        drop(storage);
        tab.take_effects();
        tab
    }

    /// Whatever was under way is dropped.
    pub fn reload(&mut self) {
        self.send(PageEvent::Closing);
        *self = Self::open(&self.storage.clone());
    }

    pub fn send(&mut self, event: impl Into<Event>) {
        self.workspace.handle(event.into(), self.now);
        self.take_effects();
    }

    fn take_effects(&mut self) {
        while let Some(effect) = self.workspace.poll_effect() {
            match effect {
                Effect::Store(..) | Effect::List | Effect::Load(..) | Effect::Delete(_) => {
                    self.for_library.push_back(effect)
                }
                Effect::LeaveBehind { key, slot, project } => {
                    self.storage
                        .borrow_mut()
                        .leftovers
                        .insert(key, Entry { slot, bytes: project_file::to_compact(&project) });
                }
                Effect::ForgetLeftover(key) => _ = self.storage.borrow_mut().leftovers.remove(&key),
                Effect::RememberOpen(id) => self.storage.borrow_mut().last_open = Some(id),
                Effect::Download(download) => self.downloads.push(download),
                Effect::ReadFile(job, file, budget) => self.for_worker.push_back((job, file, budget)),
                Effect::EndJob(job) => self.ended_jobs.push(job),
                Effect::Ask(request) => {
                    self.requests.push(request.clone());
                    self.for_kit.push_back(request);
                }
                Effect::FetchPack(pack) => self.for_network.push_back(pack),
                Effect::ClosePort => self.close_port(false),
                _ => {}
            }
        }
    }

    pub fn let_library_answer(&mut self) {
        if let Some(effect) = self.for_library.pop_front() {
            let news = self.storage.borrow_mut().perform(effect);
            self.send(news);
        }
    }

    pub fn let_worker_answer(&mut self) {
        if let Some((job, ChosenFile { name, handle }, budget)) = self.for_worker.pop_front() {
            let bytes = handle.downcast_ref::<Vec<u8>>().unwrap().clone();
            self.send(WorkerNews::FileRead(job, opening::open(File { name, bytes }, budget)));
        }
    }

    pub fn let_network_answer(&mut self, is_online: bool) {
        if let Some(pack) = self.for_network.pop_front() {
            self.send(PackNews(pack, is_online.then(|| Fonts::built_pack(pack))));
        }
    }

    pub fn let_kit_answer(&mut self) {
        if let Some(request) = self.for_kit.pop_front() {
            let outcome = self.rig.perform(request);
            self.end_job(outcome);
        }
    }

    pub fn let_kit_fail(&mut self, error: JobError) {
        if self.for_kit.pop_front().is_some() {
            self.end_job(Err(error));
        }
    }

    fn end_job(&mut self, outcome: Result<Outcome, JobError>) {
        self.send(KitNews::Progress(None, Speed::SLOWEST));
        self.send(KitNews::Outcome(outcome));
    }

    pub fn connect(&mut self, model: KitModel) {
        self.for_kit.clear();
        self.rig = Rig::new(model, Readings::default());
        self.send(KitNews::PortOpened);
        self.end_job(Ok(Outcome::Identified(Identity::of(model, *b"10"))));
    }

    pub fn close_port(&mut self, was_unplugged: bool) {
        self.for_kit.clear();
        self.send(KitNews::PortClosed { was_unplugged });
    }

    pub fn wait(&mut self, milliseconds: u64) {
        self.now += Duration::from_millis(milliseconds);
        if self.workspace.poll_deadline().is_some_and(|deadline| deadline <= self.now) {
            self.send(PageEvent::Timeout);
        }
    }

    /// Lets storage, the worker and short timers finish. The kit is left as it is.
    pub fn settle(&mut self) {
        let is_due_soon =
            |tab: &Self| tab.workspace.poll_deadline().is_some_and(|due| due < tab.now + Duration::from_millis(100));
        while !self.for_library.is_empty() || !self.for_worker.is_empty() || is_due_soon(self) {
            self.let_library_answer();
            self.let_worker_answer();
            self.wait(5);
        }
    }

    pub fn block_storage(&self, is_blocked: bool) {
        self.storage.borrow_mut().is_blocked = is_blocked;
    }

    pub fn import(&mut self, file: ChosenFile) {
        self.send(FileCommand::Import(vec![file]));
        self.settle();
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut crate::editor::Editor) + 'static) {
        self.send(Edit::new(change));
    }

    /// An edit that can be told from any other.
    pub fn add_clip(&mut self, name: &str) {
        let name = name.to_owned();
        self.edit(move |editor| {
            editor.add_clip().unwrap();
            editor.rename_clip(&name);
        });
    }

    pub fn dialog(&self) -> Arc<DialogKind> {
        self.workspace.dialog().expect("a dialog is showing").kind.clone()
    }

    pub fn answer(&mut self, answer: Answer) {
        self.send(Reply(self.workspace.dialog().expect("a dialog is showing").id, answer));
    }

    pub fn project(&self) -> Arc<Project> {
        self.workspace.editor().project().clone()
    }

    pub fn name(&self) -> String {
        self.project().settings.name.clone()
    }

    pub fn status(&self) -> String {
        self.workspace.status().map(|notice| notice.text.clone()).unwrap_or_default()
    }

    pub fn alert(&self) -> String {
        self.workspace.alert().map(|notice| notice.text.clone()).unwrap_or_default()
    }

    /// The button beside the status, or else beside the alert.
    pub fn offer(&self) -> Option<Offer> {
        [self.workspace.status(), self.workspace.alert()].into_iter().find_map(|notice| notice?.offer.clone())
    }

    pub fn rows(&self) -> Vec<LibraryRow> {
        self.workspace.library().rows.unwrap_or_default()
    }

    pub fn entry_named(&self, name: &str) -> String {
        self.rows().into_iter().find(|row| row.name == name).expect("it is listed").id
    }

    pub fn show_projects(&mut self) {
        self.send(Panel::Projects);
        self.settle();
    }
}

pub fn has_clip(project: &Project, name: &str) -> bool {
    project.clips.iter().any(|clip| clip.name == name)
}
