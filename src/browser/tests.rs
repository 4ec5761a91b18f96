use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

use super::library::{Library, LibraryError, Slot};
use super::link::{Ending, KitLink};
use super::serial::{Port, PortError};
use super::storage::StoredLedgers;
use super::*;
use crate::kit::{Flash, Model};
use crate::project::{Hardware, Project};
use crate::protocol::{Ledger, LedgerStore, NoStore};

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

/// The cell is filled when the link ends.
async fn linked() -> (FakePort, Rc<KitLink>, Rc<std::cell::Cell<Option<Ending>>>) {
    let fake = FakePort::new();
    let link = KitLink::new(Port::open(fake.clone().unchecked_into()).await.unwrap(), Box::new(NoStore), || {});
    let ending = Rc::new(std::cell::Cell::new(None));
    let (running, ended) = (link.clone(), ending.clone());
    spawn_local(async move { ended.set(Some(running.run().await)) });
    pause().await;
    (fake, link, ending)
}

#[wasm_bindgen_test]
async fn opens_with_room_for_an_image_and_sends_a_command_in_one_write() {
    let (fake, link, _) = linked().await;
    let option = |name| property(&property(&fake, "options"), name).as_f64().unwrap();
    assert!(option("baudRate") == 115_200.0 && option("bufferSize") > 518.0);
    assert_eq!(Uint8Array::new(&fake.writes().get(0)).to_vec(), [0x26, 0x52, 0x58]);
    IDENTITY.chunks(3).for_each(|chunk| fake.receive(chunk));
    pause().await;
    assert_eq!(link.session().model(), Some(Model::Lcd64x32));
}

#[wasm_bindgen_test]
async fn the_next_command_goes_out_on_the_reply_with_no_timer_between() {
    let (fake, link, _) = linked().await;
    link.drive(|session, now| session.handle_request(crate::protocol::Request::LeavePreview, now));
    fake.receive(IDENTITY);
    // Only microtasks run here, as in a hidden tab between two clamped timers.
    for _ in 0..50 {
        wasm_bindgen_futures::JsFuture::from(js_sys::Promise::resolve(&JsValue::NULL)).await.unwrap();
    }
    assert_eq!(Uint8Array::new(&fake.writes().get(1)).to_vec(), [0x24]);
}

#[wasm_bindgen_test]
async fn a_line_error_ends_the_stream_but_not_the_link() {
    let (fake, link, ending) = linked().await;
    for name in ["BufferOverrunError", "BreakError", "FramingError", "ParityError", "UnknownError"] {
        fake.fail(name);
        clock::sleep(Duration::from_millis(80)).await;
    }
    fake.receive(IDENTITY);
    pause().await;
    assert_eq!((link.session().model(), ending.get()), (Some(Model::Lcd64x32), None));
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
    let (fake, link, ending) = linked().await;
    link.stop();
    pause().await;
    assert_eq!((ending.get(), fake.is_open()), (Some(Ending::Closed), false));

    let (fake, _link, ending) = linked().await;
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
    let mut project = Project::blank(Hardware::default_for(Model::Lcd36x24));
    project.settings.name = name.to_owned();
    project
}

#[wasm_bindgen_test]
async fn a_save_from_an_older_tab_goes_beside_the_newer_one() {
    let library = Library::open(&Slot::fresh().id).await.unwrap();
    let shared = library.save(&Slot::fresh(), &named("Original")).await.unwrap();
    let newer = library.save(&shared, &named("Newer")).await.unwrap();
    let older = library.save(&shared, &named("Older")).await.unwrap();
    assert_eq!(library.load(&shared.id).await, Ok((newer, named("Newer"))));
    assert_eq!(library.load(&older.id).await.unwrap().1, named("Older"));
    library.delete(&older.id).await.unwrap();
    assert_eq!(library.load(&older.id).await, Err(LibraryError::Missing));
    assert_eq!(library.list().await.unwrap().len(), 1);
}

#[wasm_bindgen_test]
fn only_the_three_newest_ledgers_are_kept() {
    let ledger = |mark| Ledger { mark: Some(mark), ..Ledger::erased(Flash::erased(Model::Lcd64x32)) };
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
    assert_eq!(
        crate::formats::stored::project_file::from_json(text.as_string().unwrap().as_bytes()),
        Ok(named("Rescued"))
    );
}
