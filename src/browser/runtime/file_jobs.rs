//! Reading and making files, each job in a worker of its own.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

use super::Runtime;
use crate::browser::worker::WorkerThread;
use crate::browser::{clock, files};
use crate::formats::content::Opened;
use crate::formats::file::{File, PICTURE_EXTENSIONS, extension};
use crate::formats::own_files;
use crate::formats::stored::project_file;
use crate::formats::task::Export;
use crate::project::Project;
use crate::workspace::{ChosenFile, JobId, WorkerNews};

/// A full kit's project file is smaller. One that is larger would hold the page up, so the worker is tried first.
const LARGEST_OPENED_IN_PAGE: f64 = 7e6;

#[derive(Default)]
pub struct Workers(RefCell<HashMap<JobId, Rc<WorkerThread>>>);

impl Workers {
    fn of(&self, job: JobId) -> Rc<WorkerThread> {
        self.0.borrow_mut().entry(job).or_default().clone()
    }

    pub fn end(&self, job: JobId) {
        if let Some(worker) = self.0.borrow_mut().remove(&job) {
            worker.cancel();
        }
    }
}

async fn open_in_page(name: &str, blob: &Blob) -> Result<Vec<Opened>, String> {
    let file = File { name: name.to_owned(), bytes: files::read_start(blob, blob.size() as usize).await? };
    let content = own_files::open(&file);
    // Compiling it comes next, in a task of its own.
    clock::sleep(Duration::ZERO).await;
    Ok(vec![(name.to_owned(), content)])
}

/// Keyflip's own files open whether or not the worker can be had.
async fn open(file: &ChosenFile, budget: u32, worker: &WorkerThread) -> Result<Vec<Opened>, String> {
    let (name, blob) = (&file.name, files::blob(file)?);
    // Whatever a picture holds, the worker finds it out. Not looking first saves a read for each of thousands.
    let is_own = !PICTURE_EXTENSIONS.contains(&extension(name).as_str())
        && own_files::is_own(name, &files::read_start(&blob, own_files::TELLING_BYTES).await?);
    if is_own && blob.size() <= LARGEST_OPENED_IN_PAGE {
        return open_in_page(name, &blob).await;
    }
    match worker.open(name, blob.clone(), budget).await {
        Err(_) if is_own && !worker.is_cancelled() => open_in_page(name, &blob).await,
        opened => opened,
    }
}

impl Runtime {
    pub(super) fn read_file(&'static self, job: JobId, file: ChosenFile, budget: u32) {
        let worker = self.workers.of(job);
        spawn_local(async move {
            let opened = open(&file, budget, &worker).await.unwrap_or_else(|cause| vec![(file.name, Err(cause))]);
            self.send(WorkerNews::FileRead(job, opened));
        });
    }

    pub(super) fn export(&'static self, job: JobId, what: Export, project: &Project) {
        let (worker, project) = (self.workers.of(job), project_file::to_compact(project));
        spawn_local(async move { self.send(WorkerNews::Exported(job, worker.export(what, &project).await)) });
    }
}
