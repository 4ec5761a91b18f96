//! Files that are being read or made, and where each kind goes once it has been.

use std::any::Any;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use super::dialogs::Dialogs;
use super::notices::Topic;
use super::opening::with_repair;
use super::{Destination, DialogKind, DocumentId, Effect, FileCommand, WorkProgress, WorkerNews, Workspace};
use crate::formats::batch::Batch;
use crate::formats::content::Opened;
use crate::formats::file::MOST_FILES;
use crate::formats::opening::budget;
use crate::formats::picture_set::PictureSet;
use crate::formats::stored::Loaded;
use crate::formats::task::Export;
use crate::lettering::OwnFont;
use crate::protocol::wording::counted;

/// A file that has been chosen but not read.
#[derive(Clone)]
pub struct ChosenFile {
    /// With any folders, separated by `/`.
    pub name: String,
    /// Whatever the browser needs to read it.
    pub handle: Rc<dyn Any>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct JobId(u64);

struct Import {
    /// The first is being read.
    files: VecDeque<ChosenFile>,
    count: usize,
    batch: Batch,
    /// How things stood when the files were chosen.
    document: DocumentId,
    involvement: u64,
}

enum FileJob {
    Import(Box<Import>),
    /// With the name of the file.
    Export(String),
}

#[derive(Default)]
pub struct FileJobs {
    running: BTreeMap<JobId, FileJob>,
    last_id: u64,
}

impl FileJobs {
    fn begin(&mut self, job: FileJob) -> JobId {
        self.last_id += 1;
        self.running.insert(JobId(self.last_id), job);
        JobId(self.last_id)
    }

    pub fn progress(&self) -> Option<WorkProgress> {
        Some(match self.running.values().next()? {
            FileJob::Export(name) => WorkProgress { label: format!("Making {name}"), fraction: None },
            FileJob::Import(import) => WorkProgress {
                label: format!("Reading {}", import.files.front()?.name),
                fraction: (import.count > 1).then(|| 1.0 - import.files.len() as f32 / import.count as f32),
            },
        })
    }
}

impl Workspace {
    pub(super) fn handle_file_command(&mut self, command: FileCommand) {
        match command {
            FileCommand::Import(files) => self.import(files),
            FileCommand::Export(what, name) => self.export(what, name),
            FileCommand::Download(name, bytes) => self.download(name, bytes),
            FileCommand::DownloadBackupAgain(index) => {
                self.effects.extend(self.backups.get(index).cloned().map(Effect::Download));
            }
            FileCommand::Cancel => {
                self.effects.extend(std::mem::take(&mut self.files.running).into_keys().map(Effect::EndJob));
                self.work.clear();
                self.notices.say(Topic::Project, "Cancelled. Nothing was changed.");
            }
        }
    }

    pub(super) fn export(&mut self, what: Export, name: String) {
        if let Err(error) = self.editor.project().ensure_drawn() {
            return self.notices.fail(Topic::Project, error.explain(self.editor.project()));
        }
        let job = self.files.begin(FileJob::Export(name));
        self.emit(Effect::Export(job, what, self.editor.project().clone()));
    }

    fn import(&mut self, files: Vec<ChosenFile>) {
        self.notices.end(&[Topic::Files, Topic::Project]);
        let Some(first) = files.first().cloned() else {
            return self
                .notices
                .fail(Topic::Files, "There were no files to import. Choose files, or a folder with files in it.");
        };
        if files.len() > MOST_FILES {
            let text = format!("That is past the limit of {MOST_FILES} files for one import. Choose fewer.");
            return self.notices.fail(Topic::Files, text);
        }
        let (count, document, involvement) = (files.len(), self.document(), self.involvement);
        let import = Import { files: files.into(), count, batch: Batch::default(), document, involvement };
        let job = self.files.begin(FileJob::Import(Box::new(import)));
        self.emit(Effect::ReadFile(job, first, budget(count)));
    }

    /// News of a job that was cancelled is dropped.
    pub(super) fn handle_worker_news(&mut self, news: WorkerNews) {
        match news {
            WorkerNews::FileRead(job, opened) => self.handle_file_read(job, opened),
            WorkerNews::Exported(job, result) => {
                let Some(FileJob::Export(name)) = self.files.running.remove(&job) else { return };
                self.emit(Effect::EndJob(job));
                match result {
                    Ok(bytes) => self.download(name, bytes),
                    Err(cause) => self.notices.fail(Topic::Project, cause),
                }
            }
        }
    }

    fn handle_file_read(&mut self, job: JobId, opened: Vec<Opened>) {
        let Some(FileJob::Import(mut import)) = self.files.running.remove(&job) else { return };
        import.batch.extend(opened);
        import.files.pop_front();
        match import.files.front() {
            Some(next) => {
                self.emit(Effect::ReadFile(job, next.clone(), budget(import.count)));
                self.files.running.insert(job, FileJob::Import(import));
            }
            None => {
                self.emit(Effect::EndJob(job));
                self.finish_import(*import);
            }
        }
    }

    fn finish_import(&mut self, Import { mut batch, mut document, involvement, .. }: Import) {
        let may_open = involvement == self.involvement;
        for Loaded { project, repair } in std::mem::take(&mut batch.projects) {
            let summary = with_repair(format!("Opened “{}” as a new project.", project.settings.name), repair);
            if self.receive(project, summary, may_open) {
                document = self.document();
            }
        }
        if let Some(import) = batch.take_sheet_import() {
            self.dialogs.show_last(DialogKind::Sheet { import: Arc::new(import), failures: batch.failures.clone() });
        }
        if let Some(pictures) = batch.take_pictures() {
            self.import_pictures(pictures, document, Dialogs::show_last);
        }
        if let Some((name, arrays)) = batch.take_arrays() {
            self.dialogs.show_last(DialogKind::Arrays { name, arrays: Arc::new(arrays) });
        }
        for (font, left_out) in batch.fonts {
            self.import_font(font, left_out);
        }
        for (name, flash) in batch.backups {
            self.dialogs.show_last(DialogKind::Backup { name, flash });
        }
        if !batch.litter.is_empty() {
            self.notices.add_to_status(&format!("Passed over system files: {}.", batch.litter.join(", ")));
        }
        if !batch.failures.is_empty() {
            let count = counted(batch.failures.len(), "file");
            self.notices.fail(Topic::Files, format!("{count} could not be imported:\n{}", batch.failures.join("\n")));
        }
    }

    fn import_font(&mut self, font: Arc<OwnFont>, left_out: usize) {
        let (name, count) = (font.name.clone(), counted(font.glyphs().len(), "character"));
        if self.edit(|editor| editor.set_own_font(&name, Some(font)).map_err(|error| error.to_string())) {
            let text = format!(
                "Added the font “{name}”, with {count}, to this project. New labels use it, and Font lists it."
            );
            self.notices.say(Topic::Project, text);
            if left_out > 0 {
                self.notices
                    .add_to_status(&format!("Left out: {} with no character of its own.", counted(left_out, "glyph")));
            }
        }
    }

    /// They go straight in only if they need no converting, and the project that they were meant for is open.
    pub(super) fn import_pictures(
        &mut self,
        pictures: PictureSet,
        meant_for: DocumentId,
        ask: fn(&mut Dialogs, DialogKind),
    ) {
        let (pictures, model) = (Arc::new(pictures), self.editor.project().model());
        if meant_for == self.document() && pictures.is_exact(model) {
            self.convert_pictures(
                pictures.clone(),
                pictures.suited_conversions(model, self.editor.clip().display),
                Destination::NewClip,
            );
        } else {
            ask(&mut self.dialogs, DialogKind::Pictures(pictures));
        }
    }
}
