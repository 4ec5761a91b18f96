//! Long work in the worker, with progress and cancel, and downloads.

use std::rc::Rc;

use crate::ui::reactive::*;
use wasm_bindgen_futures::spawn_local;

use super::App;
use crate::browser::files;
use crate::browser::worker::Helper;
use crate::formats::stored::project_file;
use crate::formats::task::Export;

#[derive(Clone, Copy)]
pub struct Jobs {
    /// What is being done and how far it is, if that is known.
    pub progress: RwSignal<Option<(String, Option<f32>)>>,
    running: StoredValue<Vec<Rc<Helper>>, LocalStorage>,
}

impl Jobs {
    pub fn new() -> Self {
        Self { progress: RwSignal::new(None), running: StoredValue::new_local(Vec::new()) }
    }

    pub(super) fn begin(self) -> Rc<Helper> {
        let helper = Rc::<Helper>::default();
        self.running.write_value().push(helper.clone());
        helper
    }

    pub(super) fn is_running(self, helper: &Rc<Helper>) -> bool {
        self.running.read_value().iter().any(|running| Rc::ptr_eq(running, helper))
    }

    /// Returns whether the job was still wanted.
    pub(super) fn end(self, helper: &Rc<Helper>) -> bool {
        let was_running = self.is_running(helper);
        self.running.write_value().retain(|running| !Rc::ptr_eq(running, helper));
        if self.running.read_value().is_empty() {
            self.progress.set(None);
        }
        was_running
    }
}

impl App {
    pub fn cancel_jobs(self) {
        std::mem::take(&mut *self.jobs.running.write_value()).iter().for_each(|helper| helper.cancel());
        self.say("Cancelled. Nothing was changed.");
    }

    pub fn save_file(self, name: &str, bytes: &[u8]) {
        if self.report(files::download(name, bytes)).is_some() {
            self.say(format!("Saved {name}."));
        }
    }

    pub fn export(self, what: Export, name: String) {
        let (helper, project) = (self.jobs.begin(), project_file::to_compact(&self.project.read_untracked()));
        self.jobs.progress.set(Some((format!("Making {name}"), None)));
        spawn_local(async move {
            let result = helper.export(what, &project).await;
            if let Some(bytes) = self.jobs.end(&helper).then(|| self.report(result)).flatten() {
                self.save_file(&name, &bytes);
            }
        });
    }
}
