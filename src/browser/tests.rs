use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

use super::connection::{Connection, Ending};
use super::library::Library;
use super::serial::{Port, PortError};
use super::storage::StoredLedgers;
use super::worker::WorkerThread;
use super::*;
use crate::formats::stored::project_file;
use crate::formats::task::Export;
use crate::kit::{Flash, KitModel};
use crate::project::{Hardware, Project};
use crate::protocol::{Ledger, LedgerStore, NoStore};
use crate::workspace::{LibraryError, Save, Slot};

wasm_bindgen_test_configure!(run_in_browser);

#[wasm_bindgen(module = "/src/browser/fake_port.js")]
extern "C" {
    #[derive(Clone)]
    type FakePort;
    #[wasm_bindgen(constructor)]
    fn new() -> FakePort;
    #[wasm_bindgen(method)]
    fn receive(this: &FakePort, bytes: &[u8]);
    #[wasm_bindgen(method)]
    fn fail(this: &FakePort, name: &str);
    #[wasm_bindgen(method, getter)]
    fn writes(this: &FakePort) -> Array;
    #[wasm_bindgen(method, getter, js_name = isOpen)]
    fn is_open(this: &FakePort) -> bool;
    #[wasm_bindgen(method, setter)]
    fn set_refusal(this: &FakePort, name: &str);
    #[wasm_bindgen(method, setter, js_name = rejectsNextWrite)]
    fn set_rejects_next_write(this: &FakePort, rejects: bool);
}

const IDENTITY: &[u8] = b"\x61\x52S02G110\x79";

async fn pause() {
    clock::sleep(Duration::from_millis(5)).await;
}

/// The cell is filled when the connection ends.
async fn connected() -> (FakePort, Rc<Connection>, Rc<std::cell::Cell<Option<Ending>>>) {
    let fake = FakePort::new();
    let connection =
        Connection::new(Port::open(fake.clone().unchecked_into()).await.unwrap(), Box::new(NoStore), || {});
    let ending = Rc::new(std::cell::Cell::new(None));
    let (running, ended) = (connection.clone(), ending.clone());
    spawn_local(async move { ended.set(Some(running.run().await)) });
    pause().await;
    (fake, connection, ending)
}

#[wasm_bindgen_test]
async fn opens_with_room_for_an_image_and_sends_a_command_in_one_write() {
    let (fake, connection, _) = connected().await;
    let option = |name| property(&property(&fake, "options"), name).as_f64().unwrap();
    assert!(option("baudRate") == 115_200.0 && option("bufferSize") > 518.0);
    assert_eq!(Uint8Array::new(&fake.writes().get(0)).to_vec(), [0x26, 0x52, 0x58]);
    IDENTITY.chunks(3).for_each(|chunk| fake.receive(chunk));
    pause().await;
    assert_eq!(connection.session().model(), Some(KitModel::Lcd64x32));
}

#[wasm_bindgen_test]
async fn the_next_command_goes_out_on_the_reply_with_no_timer_between() {
    let (fake, connection, _) = connected().await;
    connection.drive(|session, now| session.handle_request(crate::protocol::Request::LeavePreview, now));
    fake.receive(IDENTITY);
    // Only microtasks run here, as in a hidden tab between two clamped timers.
    for _ in 0..50 {
        wasm_bindgen_futures::JsFuture::from(js_sys::Promise::resolve(&JsValue::NULL)).await.unwrap();
    }
    assert_eq!(Uint8Array::new(&fake.writes().get(1)).to_vec(), [0x24]);
}

#[wasm_bindgen_test]
async fn a_follow_up_goes_out_once_and_only_on_a_lone_done() {
    for (reply, is_withdrawn, expected) in
        [(&[0x79][..], false, 1), (&[0x79], true, 0), (&[0x6E], false, 0), (&[0x79, 0x11], false, 0)]
    {
        let fake = FakePort::new();
        let port = Port::open(fake.clone().unchecked_into()).await.unwrap();
        port.set_follow_up(Some(vec![7]));
        if is_withdrawn {
            port.set_follow_up(None);
        }
        fake.receive(reply);
        port.read().await;
        pause().await;
        assert_eq!(fake.writes().length(), expected);
        for total in [1, 2] {
            port.write(&[7]);
            pause().await;
            assert_eq!(fake.writes().length(), total);
        }
    }
}

#[wasm_bindgen_test]
async fn a_line_error_ends_the_stream_but_not_the_connection() {
    let (fake, connection, ending) = connected().await;
    for name in ["BufferOverrunError", "BreakError", "FramingError", "ParityError", "UnknownError"] {
        fake.fail(name);
        clock::sleep(Duration::from_millis(80)).await;
    }
    fake.receive(IDENTITY);
    pause().await;
    assert_eq!((connection.session().model(), ending.get()), (Some(KitModel::Lcd64x32), None));
}

#[wasm_bindgen_test]
async fn after_a_rejected_write_the_next_goes_through_a_new_writer() {
    let fake = FakePort::new();
    let port = Port::open(fake.clone().unchecked_into()).await.unwrap();
    fake.set_rejects_next_write(true);
    for byte in [1, 2] {
        port.write(&[byte]);
        pause().await;
    }
    assert_eq!(fake.writes().iter().map(|chunk| Uint8Array::new(&chunk).to_vec()).collect::<Vec<_>>(), [[2]]);
    port.close().await;
    assert!(!fake.is_open());
}

#[wasm_bindgen_test]
async fn the_port_closes_while_a_read_is_pending_and_after_an_unplug() {
    let (fake, connection, ending) = connected().await;
    connection.stop();
    pause().await;
    assert_eq!((ending.get(), fake.is_open()), (Some(Ending::Closed), false));

    let (fake, _connection, ending) = connected().await;
    fake.fail("NetworkError");
    pause().await;
    assert_eq!((ending.get(), fake.is_open()), (Some(Ending::Unplugged), false));
}

#[wasm_bindgen_test]
async fn a_refused_port_names_both_causes() {
    let fake = FakePort::new();
    fake.set_refusal("NetworkError");
    let error = Port::open(fake.unchecked_into()).await.err().unwrap();
    assert_eq!(error, PortError::BusyOrForbidden);
    assert!(
        ["another program", "dialout", "uucp", "ModemManager", "snap"]
            .iter()
            .all(|cause| error.to_string().contains(cause))
    );
}

fn named(name: &str) -> Project {
    Project::blank(Hardware::default_for(KitModel::Lcd36x24)).renamed(name)
}

#[wasm_bindgen_test]
async fn a_save_from_an_older_tab_goes_beside_the_newer_one() {
    let library = Library::open(&clock::random_seed().to_string()).await.unwrap();
    let slot = |id: &str, revision| Slot { id: id.to_owned(), revision };
    let save = async |name, from, spare| library.save(&Save::for_test(named(name), from, spare)).await.unwrap();
    assert_eq!(save("Original", slot("shared", 0), slot("unused", 1)).await, slot("shared", 1));
    assert_eq!(save("Newer", slot("shared", 1), slot("unused", 2)).await, slot("shared", 2));
    assert_eq!(save("Older", slot("shared", 1), slot("fork", 3)).await, slot("fork", 3));
    let load = async |id| library.load(id).await.map(|entry| project_file::from_compact(&entry.bytes).unwrap());
    assert_eq!((load("shared").await, load("fork").await), (Ok(named("Newer")), Ok(named("Older"))));
    assert_eq!(library.delete("fork").await, Ok(Some(project_file::to_compact(&named("Older")))));
    assert_eq!(load("fork").await, Err(LibraryError::Missing));
    assert_eq!(library.list().await.unwrap().len(), 1);
}

/// The first byte of a task's data says what it does: 0 hangs, 1 throws, and any other answers with
/// how many tasks this thread has had.
fn scripted_worker() -> WorkerThread {
    const SCRIPT: &str = "let tasks = 0; postMessage(true);
        onmessage = ({ data: [, blob] }) => {
            const [what] = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
            while (what === 0);
            if (what === 1) throw new Error('unreachable');
            postMessage(new Uint8Array([0, 1, ++tasks]));
        };";
    let url = web_sys::Url::create_object_url_with_blob(&files::blob_of(SCRIPT.as_bytes()).unwrap()).unwrap();
    WorkerThread::running(&url)
}

#[wasm_bindgen_test]
async fn a_worker_that_crashes_fails_its_task_and_the_next_task_gets_a_new_one() {
    let worker = scripted_worker();
    let run = async |what| worker.export(Export::Communicator, &[what]).await;
    assert_eq!((run(2).await, run(2).await), (Ok(vec![1]), Ok(vec![2])));
    assert!(run(1).await.unwrap_err().contains("could not read the data"));
    assert_eq!(run(2).await, Ok(vec![1]));
}

#[wasm_bindgen_test]
async fn cancelling_ends_a_task_that_would_never_finish_and_every_later_one() {
    let worker = Rc::new(scripted_worker());
    assert_eq!(worker.export(Export::Communicator, &[2]).await, Ok(vec![1]));
    let to_cancel = worker.clone();
    spawn_local(async move {
        pause().await;
        to_cancel.cancel();
    });
    assert!(worker.export(Export::Communicator, &[0]).await.is_err());
    assert!(worker.export(Export::Communicator, &[2]).await.is_err());
}

#[wasm_bindgen_test]
async fn a_worker_that_does_not_load_fails_each_task_with_a_remedy() {
    let worker = WorkerThread::running("no-such-worker.js");
    for _ in 0..2 {
        assert!(worker.export(Export::Communicator, &[2]).await.unwrap_err().contains("reload the page"));
    }
}

#[wasm_bindgen_test]
fn only_the_three_newest_ledgers_are_kept() {
    let ledger = |mark| Ledger { mark: Some(mark), ..Ledger::erased(Flash::erased(KitModel::Lcd64x32)) };
    for mark in [1, 2, 3, 1, 4] {
        StoredLedgers.save(mark, &ledger(mark));
    }
    assert_eq!(
        (StoredLedgers.marks(), StoredLedgers.load(2), StoredLedgers.load(1)),
        (vec![4, 1, 3], None, Some(ledger(1)))
    );
}

#[wasm_bindgen_test]
async fn after_a_crash_the_project_can_still_be_saved() {
    let (document, index) = (window().document().unwrap(), include_str!("../../index.html"));
    let notice = &index[index.find("<dialog").unwrap()..index.find("</dialog>").unwrap()];
    document.body().unwrap().insert_adjacent_html("beforeend", notice).unwrap();
    page::keep_for_rescue(Arc::new(named("Rescued")));
    page::show_crash("a test").unwrap();
    let link: web_sys::HtmlAnchorElement =
        document.query_selector("#crash[open] a[download]").unwrap().unwrap().unchecked_into();
    let read = js_sys::Function::new_with_args("url", "return fetch(url).then((response) => response.text())");
    let text = wasm_bindgen_futures::JsFuture::from(js_sys::Promise::from(
        read.call1(&JsValue::NULL, &link.href().into()).unwrap(),
    ))
    .await
    .unwrap();
    assert_eq!(link.download(), "Rescued.keyflip.json");
    assert_eq!(project_file::from_json(text.as_string().unwrap().as_bytes()), Ok(named("Rescued")));
}
