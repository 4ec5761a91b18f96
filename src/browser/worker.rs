//! Runs a [`Task`] off the page's thread, in a second wasm module that is fetched when first needed.

use std::cell::RefCell;

use js_sys::{Array, Function, Promise, Uint8Array};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, DedicatedWorkerGlobalScope, MessageEvent, Worker};

use super::files::{Chosen, blob_of};
use super::{listen, property};
use crate::formats::firmware::{FirmwareSource, Order};
use crate::formats::task::{Export, Opened, Task};

const STOPPED: &str = "The part of Keyflip that handles this did not load, or could not read the data. Check that the file opens elsewhere; if no file works, reload the page while online.";

thread_local! {
    /// Started ahead of need. A job takes it, and the user's next action starts another.
    static SPARE: RefCell<Option<Thread>> = const { RefCell::new(None) };
}

#[derive(Clone)]
struct Thread {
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

impl Thread {
    fn start() -> Option<Self> {
        let worker = Worker::new("worker.js").ok()?;
        Some(Self { ready: next_event(&worker), worker })
    }
}

/// Takes the worker's start-up out of the next job.
pub fn warm_up() {
    SPARE.with_borrow_mut(|spare| *spare = spare.take().or_else(Thread::start));
}

/// Dropping it ends the thread and frees its memory.
#[derive(Default)]
pub struct Helper {
    thread: RefCell<Option<Thread>>,
    abandon: RefCell<Option<Function>>,
}

impl Helper {
    /// The event's message. `None` after a crash or a cancel.
    async fn message(&self, event: &Promise) -> Option<JsValue> {
        let abandoned = Promise::new(&mut |_, reject| drop(self.abandon.replace(Some(reject))));
        let event = JsFuture::from(Promise::race(&Array::of2(event, &abandoned))).await.ok()?;
        Some(property(&event, "data")).filter(JsValue::is_truthy)
    }

    /// Not generic, so that the download has it once.
    async fn exchange(&self, task: &Task, data: Result<Blob, JsValue>) -> Option<Vec<u8>> {
        let thread = self.thread.take().or_else(|| SPARE.take()).or_else(Thread::start)?;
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
            self.cancel();
            STOPPED.to_owned()
        })
    }

    pub async fn open(&self, chosen: &Chosen, budget: u32) -> Vec<Opened> {
        let task = Task::Open { name: chosen.name.clone(), budget };
        let opened = async { self.perform(&task, Ok(chosen.blob()?)).await };
        opened.await.unwrap_or_else(|cause| vec![(chosen.name.clone(), Err(cause))])
    }

    pub async fn firmware(&self, order: Order, compact_project: &[u8]) -> Result<Option<FirmwareSource>, String> {
        self.perform(&Task::Firmware(order), blob_of(compact_project)).await
    }

    pub async fn export(&self, what: Export, compact_project: &[u8]) -> Result<Vec<u8>, String> {
        self.perform(&Task::Export(what), blob_of(compact_project)).await?
    }

    /// Makes the task in hand fail at once.
    pub fn cancel(&self) {
        self.thread.take().inspect(|thread| thread.worker.terminate());
        let _ = self.abandon.take().map(|abandon| abandon.call0(&JsValue::NULL));
    }
}

impl Drop for Helper {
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
