//! Runs a [`Task`] off the page's thread, in a second wasm module that is fetched when first needed.

use std::cell::RefCell;

use js_sys::{Array, Function, Promise, Uint8Array};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, DedicatedWorkerGlobalScope, MessageEvent, Worker};

use super::files::{Chosen, blob_of};
use super::{listen, property};
use crate::formats::firmware::{Made, Order};
use crate::formats::task::{Export, Opened, Task};

const STOPPED: &str = "The part of Keyflip that handles this did not load, or could not read the data. Check that the file opens elsewhere; if no file works, reload the page while online.";

/// Dropping it ends the thread and frees its memory.
#[derive(Default)]
pub struct Helper {
    worker: RefCell<Option<Worker>>,
    abandon: RefCell<Option<Function>>,
}

impl Helper {
    /// The next message. `None` after a crash or a cancel.
    async fn reply(&self, worker: &Worker) -> Option<JsValue> {
        let promise = Promise::new(&mut |resolve, reject| {
            worker.set_onmessage(Some(&resolve));
            worker.set_onerror(Some(&reject));
            self.abandon.replace(Some(reject));
        });
        Some(property(&JsFuture::from(promise).await.ok()?, "data")).filter(|data| !data.is_null())
    }

    /// Not generic, so that the download has it once.
    async fn exchange(&self, task: &Task, data: Result<Blob, JsValue>) -> Option<Vec<u8>> {
        let running = self.worker.borrow().clone();
        let worker = match running {
            Some(worker) => worker,
            None => {
                let worker = Worker::new("worker.js").ok()?;
                self.worker.replace(Some(worker.clone()));
                self.reply(&worker).await?;
                worker
            }
        };
        worker
            .post_message(&Array::of2(&Uint8Array::from(&postcard::to_allocvec(task).ok()?[..]), &data.ok()?.into()))
            .ok()?;
        Some(self.reply(&worker).await?.unchecked_into::<Uint8Array>().to_vec())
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

    pub async fn firmware(&self, order: Order, compact_project: &[u8]) -> Result<Option<Made>, String> {
        self.perform(&Task::Firmware(order), blob_of(compact_project)).await
    }

    pub async fn export(&self, what: Export, compact_project: &[u8]) -> Result<Vec<u8>, String> {
        self.perform(&Task::Export(what), blob_of(compact_project)).await?
    }

    /// Makes the task in hand fail at once.
    pub fn cancel(&self) {
        self.worker.take().inspect(|worker| worker.terminate());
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
