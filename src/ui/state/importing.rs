//! Takes chosen files to wherever each kind goes.

use std::sync::Arc;

use wasm_bindgen_futures::spawn_local;

use super::{App, Notice, Tab};
use crate::browser::files::Chosen;
use crate::formats::batch::{Batch, Pictures};
use crate::formats::file::MOST_FILES;
use crate::formats::task;
use crate::project::Clip;
use crate::protocol::wording::counted;
use crate::ui::dialogs;

impl App {
    pub fn import(self, chosen: Vec<Chosen>) {
        if chosen.is_empty() {
            return self.fail("There were no files to import. Choose files, or a folder with files in it.");
        }
        if chosen.len() > MOST_FILES {
            return self.fail(format!("That is past the limit of {MOST_FILES} files for one import. Choose fewer."));
        }
        let helper = self.jobs.begin();
        spawn_local(async move {
            let mut batch = Batch::default();
            for (index, file) in chosen.iter().enumerate().take_while(|_| self.jobs.is_running(&helper)) {
                let fraction = (chosen.len() > 1).then(|| index as f32 / chosen.len() as f32);
                self.jobs.progress.set(Some((format!("Reading {}", file.name), fraction)));
                batch.extend(helper.open(file, task::budget(chosen.len())).await);
            }
            if self.jobs.end(&helper) {
                self.take_batch(batch);
            }
        });
    }

    fn take_batch(self, mut batch: Batch) {
        self.say("");
        for project in std::mem::take(&mut batch.projects) {
            let summary = format!("Opened “{}” as a new project.", project.settings.name);
            self.open_new(project, summary);
        }
        if let Some(import) = batch.take_sheet_import().map(Arc::new) {
            let failures = batch.failures.clone();
            self.show(move || dialogs::sheet(self, import.clone(), failures.clone()));
        }
        if let Some(pictures) = batch.take_pictures() {
            self.import_pictures(pictures);
        }
        for (name, arrays) in batch.arrays {
            self.show(move || dialogs::arrays(self, &name, &arrays));
        }
        for (name, flash) in batch.backups {
            self.show(move || dialogs::backup(self, name.clone(), flash.clone()));
        }
        if !batch.litter.is_empty() {
            self.status.write().text += &format!(" Passed over system files: {}.", batch.litter.join(", "));
        }
        if !batch.failures.is_empty() {
            let text = format!(
                "{} could not be imported:\n{}",
                counted(batch.failures.len(), "file"),
                batch.failures.join("\n")
            );
            self.alert.set(Notice { text, offer: None });
        }
    }

    pub fn import_pictures(self, pictures: Pictures) {
        match pictures.exact_clips(self.hardware.get_untracked()) {
            Some(clips) => self.add_imported(clips),
            None => {
                let pictures = Arc::new(pictures);
                self.show(move || dialogs::pictures(self, pictures.clone()));
            }
        }
    }

    /// Leaves the list of files that failed showing.
    pub fn add_imported(self, clips: Vec<Clip>) {
        let (frames, count) = (clips.iter().map(|clip| clip.frames.len()).sum(), clips.len());
        if self.try_edit(|editor| editor.add_clips(clips)) {
            self.tab.set(Tab::Draw);
            let place = if count == 1 {
                format!("the clip “{}”", self.clip.read_untracked().name)
            } else {
                counted(count, "clip")
            };
            self.status.set(Notice {
                text: format!(
                    "Imported {} as {place}. Link to it, or make it a key's start.",
                    counted(frames, "frame")
                ),
                offer: None,
            });
        }
    }
}
