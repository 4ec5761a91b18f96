//! Runs a [`Task`] off the page's thread, in a second wasm module that is fetched when first needed.

use std::cell::{Cell, RefCell};

use js_sys::{Array, Function, Promise, Uint8Array};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, DedicatedWorkerGlobalScope, MessageEvent, Worker};

use super::files::blob_of;
use super::{listen, property};
use crate::formats::content::Opened;
use crate::formats::firmware::{FirmwareSource, Order};
use crate::formats::task::{Export, Task};

const SCRIPT: &str = "worker.js";
const STOPPED: &str = "The part of Keyflip that handles this did not load, or could not read the data. Check that the file opens elsewhere; if no file works, reload the page while online.";

thread_local! {
    /// Started ahead of need. A job takes it, and the user's next action starts another.
    static SPARE: RefCell<Option<StartedWorker>> = const { RefCell::new(None) };
}

#[derive(Clone)]
struct StartedWorker {
    worker: Worker,
    /// Its first message, or its failure to load.
    ready: Promise,
}

fn next_event(worker: &Worker) -> Promise {
    Promise::new(&mut |resolve, _| {
        worker.set_onmessage(Some(&resolve));
        worker.set_onerror(Some(&resolve));
    })
}

impl StartedWorker {
    fn running(script: &str) -> Option<Self> {
        let worker = Worker::new(script).ok()?;
        Some(Self { ready: next_event(&worker), worker })
    }
}

/// Takes the worker's start-up out of the next job.
pub fn warm_up() {
    SPARE.with_borrow_mut(|spare| *spare = spare.take().or_else(|| StartedWorker::running(SCRIPT)));
}

/// Dropping it ends the thread and frees its memory.
pub struct WorkerThread {
    script: String,
    thread: RefCell<Option<StartedWorker>>,
    abandon: RefCell<Option<Function>>,
    is_cancelled: Cell<bool>,
}

impl Default for WorkerThread {
    fn default() -> Self {
        Self::running(SCRIPT)
    }
}

impl WorkerThread {
    /// The thread starts with its first task.
    pub(super) fn running(script: &str) -> Self {
        Self {
            script: script.to_owned(),
            thread: RefCell::default(),
            abandon: RefCell::default(),
            is_cancelled: Cell::new(false),
        }
    }

    /// The event's message. `None` after a crash or a cancel.
    async fn message(&self, event: &Promise) -> Option<JsValue> {
        let abandoned = Promise::new(&mut |_, reject| drop(self.abandon.replace(Some(reject))));
        let event = JsFuture::from(Promise::race(&Array::of2(event, &abandoned))).await.ok()?;
        Some(property(&event, "data")).filter(JsValue::is_truthy)
    }

    /// Not generic, so that the download has it once.
    async fn exchange(&self, task: &Task, data: Result<Blob, JsValue>) -> Option<Vec<u8>> {
        if self.is_cancelled() {
            return None;
        }
        let thread = self.thread.take().or_else(|| SPARE.take()).or_else(|| StartedWorker::running(&self.script))?;
        self.thread.replace(Some(thread.clone()));
        self.message(&thread.ready).await?;
        let task = Uint8Array::from(&postcard::to_allocvec(task).ok()?[..]);
        thread.worker.post_message(&Array::of2(&task, &data.ok()?.into())).ok()?;
        Some(self.message(&next_event(&thread.worker)).await?.unchecked_into::<Uint8Array>().to_vec())
    }

    /// A decoder that panics takes only the worker with it, and the next task starts another.
    async fn perform<T: DeserializeOwned>(&self, task: &Task, data: Result<Blob, JsValue>) -> Result<T, String> {
        let answer = self.exchange(task, data).await.and_then(|bytes| postcard::from_bytes(&bytes).ok());
        answer.ok_or_else(|| {
            self.stop_thread();
            STOPPED.to_owned()
        })
    }

    pub(super) async fn open(&self, name: &str, file: Blob, budget: u32) -> Result<Vec<Opened>, String> {
        self.perform(&Task::Open { name: name.to_owned(), budget }, Ok(file)).await
    }

    pub async fn firmware(&self, order: Order, compact_project: &[u8]) -> Result<Option<FirmwareSource>, String> {
        self.perform(&Task::Firmware(order), blob_of(compact_project)).await
    }

    pub async fn export(&self, what: Export, compact_project: &[u8]) -> Result<Vec<u8>, String> {
        self.perform(&Task::Export(what), blob_of(compact_project)).await?
    }

    /// Makes the task in hand fail at once, and any that comes later.
    pub fn cancel(&self) {
        self.is_cancelled.set(true);
        self.stop_thread();
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.get()
    }

    fn stop_thread(&self) {
        if let Some(thread) = self.thread.take() {
            thread.worker.terminate();
        }
        if let Some(abandon) = self.abandon.take() {
            let _ = abandon.call0(&JsValue::NULL);
        }
    }
}

impl Drop for WorkerThread {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn post(message: &JsValue) {
    let _ = js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>().post_message(message);
}

async fn answer(message: Array) -> Option<Vec<u8>> {
    let task: Task = postcard::from_bytes(&Uint8Array::new(&message.get(0)).to_vec()).ok()?;
    let buffer = JsFuture::from(message.get(1).unchecked_into::<Blob>().array_buffer()).await.ok()?;
    Some(task.perform(Uint8Array::new(&buffer).to_vec()))
}

/// The worker's side. Its first message says that it is ready.
pub fn serve() {
    listen(js_sys::global().unchecked_ref(), "message", |event: MessageEvent| {
        wasm_bindgen_futures::spawn_local(async move {
            post(
                &answer(event.data().unchecked_into())
                    .await
                    .map_or(JsValue::NULL, |bytes| Uint8Array::from(&bytes[..]).into()),
            );
        });
    });
    post(&JsValue::TRUE);
}
