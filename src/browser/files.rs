//! Files in, by picker, drop or paste, and out, as downloads.

use js_sys::{Array, Function, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, DataTransfer, File, FileList, FileSystemDirectoryEntry, FileSystemEntry, HtmlAnchorElement, HtmlInputElement,
    Url,
};

use super::{error_text, property, window};
use crate::formats::file::{MOST_FILES, check_size};

/// A file that has been chosen but not read.
pub struct Chosen {
    /// With any folders, separated by `/`.
    pub name: String,
    file: Result<File, JsValue>,
}

impl Chosen {
    pub fn of_text(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), file: File::new_with_str_sequence(&Array::of1(&text.into()), name) }
    }

    /// The worker reads it, so that a large file never enters the page's memory.
    pub(super) fn blob(&self) -> Result<Blob, String> {
        let file = self.file.as_ref().map_err(|error| {
            format!("The browser could not read it ({}). Check that it still exists, and try again.", error_text(error))
        })?;
        check_size(file.size()).map(|()| file.clone().into())
    }
}

pub fn listed(list: Option<FileList>) -> Vec<Chosen> {
    let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    let path = |file: &File| property(file, "webkitRelativePath").as_string().filter(|path| !path.is_empty());
    files.map(|file| Chosen { name: path(&file).unwrap_or_else(|| file.name()), file: Ok(file) }).collect()
}

/// Opens the browser's folder chooser.
pub fn choose_folder(on_chosen: impl Fn(Vec<Chosen>) + 'static) {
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
pub fn dropped(transfer: &DataTransfer) -> impl Future<Output = Vec<Chosen>> + use<> {
    let items = transfer.items();
    let mut entries: Vec<FileSystemEntry> =
        (0..items.length()).filter_map(|index| items.get(index)?.webkit_get_as_entry().ok()?).collect();
    let mut chosen = if entries.is_empty() { listed(transfer.files()) } else { Vec::new() };
    async move {
        while let Some(entry) = entries.pop().filter(|_| chosen.len() <= MOST_FILES) {
            let name = entry.full_path().trim_start_matches('/').to_owned();
            if !entry.is_directory() {
                chosen.push(Chosen { name, file: called_back(&entry, "file").await.map(JsCast::unchecked_into) });
                continue;
            }
            // A reader gives at most 100 entries a call.
            let reader = entry.unchecked_into::<FileSystemDirectoryEntry>().create_reader();
            loop {
                match called_back(&reader, "readEntries").await.map(JsCast::unchecked_into::<Array>) {
                    Ok(more) if more.length() == 0 => break,
                    Ok(more) => entries.extend(more.iter().map(JsCast::unchecked_into)),
                    Err(error) => {
                        chosen.push(Chosen { name, file: Err(error) });
                        break;
                    }
                }
            }
        }
        chosen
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

pub fn download(name: &str, bytes: &[u8]) -> Result<(), String> {
    let anchor = download_link(name, bytes)
        .map_err(|error| format!("The browser could not save {name} ({}). Try again.", error_text(&error)))?;
    anchor.click();
    gloo_timers::callback::Timeout::new(60_000, move || drop(Url::revoke_object_url(&anchor.href()))).forget();
    Ok(())
}
