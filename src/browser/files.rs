//! Files in, by picker, drop or paste, and out, as downloads.

use std::rc::Rc;

use js_sys::{Array, Function, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, DataTransfer, File, FileList, FileSystemDirectoryEntry, FileSystemEntry, HtmlAnchorElement, HtmlInputElement,
    Url,
};

use super::{error_text, property, window};
use crate::formats::file::{MOST_FILES, check_size};
use crate::workspace::ChosenFile;

/// What a [`ChosenFile`]'s handle is in a browser.
type Handle = Result<File, JsValue>;

fn chosen(name: String, file: Handle) -> ChosenFile {
    ChosenFile { name, handle: Rc::new(file) }
}

pub fn of_text(name: &str, text: &str) -> ChosenFile {
    chosen(name.to_owned(), File::new_with_str_sequence(&Array::of1(&text.into()), name))
}

fn unreadable(error: &JsValue) -> String {
    format!("The browser could not read it ({}). Check that it still exists, and try again.", error_text(error))
}

/// A worker can read this, so that a large file never enters the page's memory.
pub(super) fn blob(chosen: &ChosenFile) -> Result<Blob, String> {
    let file = chosen
        .handle
        .downcast_ref::<Handle>()
        .ok_or_else(|| unreadable(&JsValue::NULL))?
        .as_ref()
        .map_err(unreadable)?;
    check_size(file.size()).map(|()| file.clone().into())
}

pub(super) async fn read_start(blob: &Blob, length: usize) -> Result<Vec<u8>, String> {
    let start = blob.slice_with_f64_and_f64(0.0, length as f64).map_err(|error| unreadable(&error))?;
    let buffer = JsFuture::from(start.array_buffer()).await.map_err(|error| unreadable(&error))?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

pub fn listed(list: Option<FileList>) -> Vec<ChosenFile> {
    let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    let path = |file: &File| property(file, "webkitRelativePath").as_string().filter(|path| !path.is_empty());
    files.map(|file| chosen(path(&file).unwrap_or_else(|| file.name()), Ok(file))).collect()
}

/// Opens the browser's folder chooser.
pub fn choose_folder(on_chosen: impl Fn(Vec<ChosenFile>) + 'static) {
    let Some(input) = window().document().and_then(|document| document.create_element("input").ok()) else { return };
    let input: HtmlInputElement = input.unchecked_into();
    input.set_type("file");
    input.set_webkitdirectory(true);
    let source = input.clone();
    super::listen(&input, "change", move |_: web_sys::Event| on_chosen(listed(source.files())));
    input.click();
}

/// Awaits a method that takes a callback for success and one for failure.
async fn called_back(object: &JsValue, method: &str) -> Result<JsValue, JsValue> {
    let function: Function = property(object, method).dyn_into()?;
    JsFuture::from(Promise::new(&mut |resolve, reject| {
        if let Err(error) = function.call2(object, &resolve, &reject) {
            let _ = reject.call1(&JsValue::NULL, &error);
        }
    }))
    .await
}

/// Must be called inside the event; the future may be awaited later. It stops just past the limit of files.
pub fn dropped(transfer: &DataTransfer) -> impl Future<Output = Vec<ChosenFile>> + use<> {
    let items = transfer.items();
    let mut entries: Vec<FileSystemEntry> =
        (0..items.length()).filter_map(|index| items.get(index)?.webkit_get_as_entry().ok()?).collect();
    let mut found = if entries.is_empty() { listed(transfer.files()) } else { Vec::new() };
    async move {
        while let Some(entry) = entries.pop().filter(|_| found.len() <= MOST_FILES) {
            let name = entry.full_path().trim_start_matches('/').to_owned();
            if !entry.is_directory() {
                found.push(chosen(name, called_back(&entry, "file").await.map(JsCast::unchecked_into)));
                continue;
            }
            // A reader gives at most 100 entries a call.
            let reader = entry.unchecked_into::<FileSystemDirectoryEntry>().create_reader();
            loop {
                match called_back(&reader, "readEntries").await.map(JsCast::unchecked_into::<Array>) {
                    Ok(more) if more.length() == 0 => break,
                    Ok(more) => entries.extend(more.iter().map(JsCast::unchecked_into)),
                    Err(error) => {
                        found.push(chosen(name, Err(error)));
                        break;
                    }
                }
            }
        }
        found
    }
}

pub(super) fn blob_of(bytes: &[u8]) -> Result<Blob, JsValue> {
    Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))
}

pub(super) fn download_link(name: &str, bytes: &[u8]) -> Result<HtmlAnchorElement, JsValue> {
    let anchor: HtmlAnchorElement = window().document().ok_or(JsValue::NULL)?.create_element("a")?.unchecked_into();
    anchor.set_href(&Url::create_object_url_with_blob(&blob_of(bytes)?)?);
    anchor.set_download(name);
    Ok(anchor)
}

pub(super) fn download(name: &str, bytes: &[u8]) -> Result<(), String> {
    let anchor = download_link(name, bytes)
        .map_err(|error| format!("The browser could not save {name} ({}). Try again.", error_text(&error)))?;
    anchor.click();
    gloo_timers::callback::Timeout::new(60_000, move || drop(Url::revoke_object_url(&anchor.href()))).forget();
    Ok(())
}
