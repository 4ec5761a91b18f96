//! Two tabs are used at random while storage, the worker and the kit answer late or fail.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::world::{SharedStorage, Tab, blank, file, file_of, picture_file};
use crate::editor::examples::STARTER;
use crate::editor::{Editor, Transform};
use crate::formats::stored::{listing, project_file};
use crate::kit::{Key, KitModel, Record};
use crate::project::{Hardware, Project, compile};
use crate::protocol::{Command, Erasure, JobError, ReadScope, Request};
use crate::workspace::*;

const RUNS: u64 = 300;
const STEPS: usize = 150;
const MARK: &str = "Mark ";

/// Each edit that must not be lost adds a clip with a name of its own.
fn marks(project: &Project) -> BTreeSet<String> {
    project.clips.iter().map(|clip| clip.name.clone()).filter(|name| name.starts_with(MARK)).collect()
}

fn erases(request: &Request) -> bool {
    match request {
        Request::Push(_, erasure, _) => *erasure == Erasure::Confirmed,
        Request::Run(script) => script.erases(),
        other => matches!(other, Request::Restore(..)),
    }
}

/// A dialog, and what was open when it was drawn.
#[derive(Clone)]
struct Seen {
    dialog: Dialog,
    document: DocumentId,
    project: Arc<Project>,
}

struct User {
    tab: Tab,
    seen: Vec<Seen>,
    /// What was open whenever the user asked for something to be written.
    pushed: Vec<Arc<Project>>,
}

struct Run {
    random: Rng,
    marks_made: u32,
    /// The marks that the app has taken, and that no user has removed.
    owed: BTreeSet<String>,
    answers_checked: BTreeSet<&'static str>,
}

impl Run {
    fn model(&mut self) -> KitModel {
        *KitModel::OLEDS.get(self.random.usize(..12)).unwrap_or(&KitModel::LCDS[self.random.usize(..2)])
    }

    fn new_mark(&mut self) -> String {
        self.marks_made += 1;
        format!("{MARK}{}", self.marks_made)
    }

    fn release(&mut self, marks: &BTreeSet<String>) {
        self.owed.retain(|mark| !marks.contains(mark));
    }

    /// For what a user does to the open project, which may take marks out of it.
    fn editing(&mut self, tab: &mut Tab, edit: impl FnOnce(&mut Tab)) {
        let before = marks(&tab.project());
        edit(tab);
        self.release(&(&before - &marks(&tab.project())));
    }

    fn edit(&mut self, tab: &mut Tab) {
        let clip = self.random.choice(&tab.project().clips).unwrap().id;
        match self.random.u8(..9) {
            0 => self.editing(tab, |tab| tab.edit(Editor::undo)),
            1 => self.editing(tab, |tab| tab.edit(Editor::redo)),
            2 => self.editing(tab, |tab| tab.send(ProjectCommand::DeleteClips(vec![clip]))),
            3 => tab.edit(|editor| editor.set_start(Key::One)),
            4 => tab.edit(|editor| editor.transform(Transform::Invert).unwrap()),
            _ => {
                let mark = self.new_mark();
                tab.add_clip(&mark);
                self.owed.insert(mark);
            }
        }
    }

    fn import(&mut self, tab: &mut Tab) {
        let mut project = blank(self.model(), &format!("File {}", self.marks_made));
        project.clips[0].name = self.new_mark();
        let chosen = match self.random.u8(..7) {
            0 => picture_file(64, 32),
            1 => picture_file(36, 24),
            2 => picture_file(50, 50),
            3 => file("kit.txt", listing::backup_text(&compile(&project).unwrap().flash)),
            4 => file("cut.json", "{\"format\":"),
            _ => file_of(&project),
        };
        tab.send(FileCommand::Import(vec![chosen]));
    }

    fn let_worker_answer(&mut self, tab: &mut Tab) {
        if let Some((_, file, _)) = tab.for_worker.front().filter(|(job, ..)| !tab.ended_jobs.contains(job)) {
            let project = project_file::from_json(file.handle.downcast_ref::<Vec<u8>>().unwrap());
            self.owed.extend(project.iter().flat_map(marks));
        }
        tab.let_worker_answer();
    }

    fn let_library_answer(&mut self, tab: &mut Tab) {
        if let Some(Effect::Delete(id)) = tab.for_library.front() {
            let stored =
                tab.storage.borrow().entries.get(id).and_then(|entry| project_file::from_compact(&entry.bytes).ok());
            let held = tab.workspace.documents.all().find(|document| document.slot.id == *id);
            for project in stored.iter().chain(held.map(|document| &*document.project)) {
                self.release(&marks(project));
            }
        }
        tab.let_library_answer();
    }

    fn use_library(&mut self, tab: &mut Tab) {
        tab.send(Panel::Projects);
        let Some(LibraryRow { id, .. }) = self.random.choice(tab.rows()) else { return };
        tab.send(match self.random.u8(..9) {
            0 => LibraryCommand::Rename(id, "Renamed".to_owned()),
            1 => LibraryCommand::Duplicate(id),
            2 => LibraryCommand::Download(id),
            3 => LibraryCommand::Delete(id),
            4 => LibraryCommand::UndoDelete,
            _ => LibraryCommand::Open(id),
        });
    }

    fn use_kit(&mut self, User { tab, pushed, .. }: &mut User) {
        match (self.random.u8(..9), tab.workspace.kit().attachment) {
            (0..6, None) => tab.connect(tab.project().model()),
            (0, _) => tab.close_port(true),
            (1, _) => tab.send(KitCommand::Disconnect),
            (2, _) => tab.send(KitCommand::Read(ReadScope::Linked)),
            (3, _) => tab.send(KitCommand::Run(Command::Erase.into())),
            (4, _) => tab.send(KitCommand::SwitchProjectToKit),
            _ => {
                pushed.push(tab.project());
                tab.send(KitCommand::Push);
            }
        }
    }

    /// Sometimes to a dialog that has gone, as when a click and a change cross.
    fn answer(&mut self, User { tab, seen, pushed }: &mut User) {
        let chosen = if self.random.u8(..5) == 0 { self.random.choice(&*seen) } else { seen.last() };
        let Some(Seen { dialog, document, project }) = chosen.cloned() else { return };
        let (before, asked, is_showing) = (tab.project(), tab.requests.len(), tab.workspace.dialog() == Some(&dialog));
        let is_same_project = tab.workspace.document() == document;
        let reply = |tab: &mut Tab, answer| tab.send(Reply(dialog.id, answer));
        let checked = match &*dialog.kind {
            _ if !is_showing => {
                reply(tab, Answer::Confirm);
                assert!(Arc::ptr_eq(&before, &tab.project()) && tab.requests.len() == asked);
                "late"
            }
            DialogKind::DeleteClips { clips, what, .. } => {
                assert!(
                    is_same_project
                        && before.clips == project.clips
                        && format!("“{}”", before.clip_name(clips[0])) == *what
                );
                self.editing(tab, |tab| reply(tab, Answer::Confirm));
                assert!(!tab.project().clips.contains(before.clip(clips[0]).unwrap()) || before.clips.len() == 1);
                "delete"
            }
            DialogKind::Unsaved { .. } => {
                assert!(is_same_project);
                let discards = self.random.bool();
                reply(tab, if discards { Answer::Confirm } else { Answer::SaveToFile });
                if discards {
                    self.release(&marks(&before));
                } else {
                    assert_eq!(project_file::from_json(&tab.downloads.last().unwrap().bytes).unwrap(), *before);
                }
                "unsaved"
            }
            DialogKind::Pictures(pictures) => {
                assert!(is_same_project && before.hardware() == project.hardware());
                reply(
                    tab,
                    Answer::Convert(
                        pictures.suited_conversions(project.model(), project.model().displays()[0]),
                        Destination::NewClip,
                    ),
                );
                assert_eq!(tab.project().clips.iter().filter(|clip| before.clip(clip.id).is_none()).count(), 1);
                "pictures"
            }
            DialogKind::Erase(question) => {
                reply(tab, Answer::Confirm);
                let Some(Request::Push(target, ..)) = tab.requests.get(asked) else { return };
                let is_described = |project: &Arc<Project>| {
                    question.paragraphs[1].contains(&format!("“{}”", project.settings.name))
                        && compile(project).is_ok_and(|compiled| compiled.target() == *target)
                };
                assert!(pushed.iter().any(is_described));
                "erase"
            }
            DialogKind::Backup { flash, .. } => {
                reply(tab, Answer::Confirm);
                assert!(
                    tab.requests[asked..].iter().all(|it| matches!(it, Request::Restore(sent, _) if sent == flash))
                );
                "restore"
            }
            DialogKind::Panel(Panel::KitSettings) => {
                assert!(is_same_project && before.hardware() == project.hardware());
                reply(tab, Answer::KitSettings(Hardware::default_for(self.model()), None));
                "settings"
            }
            _ => return reply(tab, Answer::Dismiss),
        };
        self.answers_checked.insert(checked);
    }

    fn act(&mut self, user: &mut User) {
        let tab = &mut user.tab;
        match self.random.u8(..80) {
            0..12 => self.edit(tab),
            12..16 => self.import(tab),
            16..21 => self.let_worker_answer(tab),
            21..39 => self.let_library_answer(tab),
            39..45 => self.use_library(tab),
            45..52 => tab.wait([5, 5, 1500][self.random.usize(..3)]),
            52..54 => tab.block_storage(self.random.bool()),
            54..56 => tab.send(ProjectCommand::New),
            56 => tab.send(ProjectCommand::OpenExample(STARTER)),
            57 => tab.send(Panel::KitSettings),
            58 => tab.send(FileCommand::Cancel),
            59 => {
                tab.reload();
                user.seen.clear();
            }
            60..63 => {
                user.pushed.push(tab.project());
                if let Some(offer) = tab.offer() {
                    tab.send(NoticeCommand::Accept(offer));
                }
            }
            63..69 => tab.let_kit_answer(),
            69 => tab
                .let_kit_fail([JobError::Mismatch(Record::Setup), JobError::Cancelled][self.random.usize(..2)].clone()),
            _ => self.use_kit(user),
        }
    }

    fn step(&mut self, user: &mut User) {
        if self.random.u8(..4) == 0 {
            self.answer(user);
        } else {
            let asked = user.tab.requests.len();
            self.act(user);
            let erases_a_kit =
                user.tab.workspace.kit().attachment.is_some() && user.tab.requests.iter().skip(asked).any(erases);
            assert!(!erases_a_kit, "only an answer erases a kit");
        }
        let workspace = &user.tab.workspace;
        assert!(user.tab.for_kit.len() <= 1, "jobs are never queued");
        if let Some(dialog) = workspace.dialog().filter(|dialog| user.seen.iter().all(|seen| seen.dialog != **dialog)) {
            user.seen.push(Seen {
                dialog: dialog.clone(),
                document: workspace.document(),
                project: user.tab.project(),
            });
        }
    }

    /// Storage works from here on, and the pages are left alone.
    fn finish(&mut self, tab: &mut Tab) {
        tab.block_storage(false);
        while !tab.for_library.is_empty() || !tab.for_worker.is_empty() || tab.workspace.poll_deadline().is_some() {
            self.let_library_answer(tab);
            self.let_worker_answer(tab);
            tab.wait(1000);
        }
        assert!(tab.workspace.documents.all().all(|document| !document.is_unsaved()));
    }
}

#[test]
fn everything_stored_opens_no_edit_is_lost_and_every_answer_acts_on_what_it_described() {
    let (mut answers_checked, mut marks_kept) = (BTreeSet::new(), 0);
    for seed in 0..RUNS {
        println!("seed {seed}");
        let storage = SharedStorage::default();
        let mut users = [(); 2].map(|()| User { tab: Tab::open(&storage), seen: Vec::new(), pushed: Vec::new() });
        let mut run = Run { random: Rng::with_seed(seed), marks_made: 0, owed: BTreeSet::new(), answers_checked };
        for _ in 0..STEPS {
            let user = &mut users[usize::from(run.random.u8(..3) == 0)];
            run.step(user);
        }
        for user in &mut users {
            run.finish(&mut user.tab);
        }
        let stored: BTreeSet<String> = storage.borrow().projects().iter().flat_map(marks).collect();
        assert_eq!(&run.owed - &stored, BTreeSet::new(), "edits were lost");
        (answers_checked, marks_kept) = (run.answers_checked, marks_kept + run.owed.len() as u64);
    }
    assert_eq!(answers_checked, ["delete", "erase", "late", "pictures", "restore", "settings", "unsaved"].into());
    assert!(marks_kept > 5 * RUNS);
}
