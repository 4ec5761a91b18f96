//! Input that belongs to the whole window: shortcuts, the clipboard and dropped files.

use wasm_bindgen::JsCast;

use super::actions::Action;
use super::prelude::*;
use super::state::Tab;
use crate::browser::{files, worker};
use crate::editor::Editor;
use crate::kit::Key;

fn target_matches(event: &ev::Event, selector: &str) -> bool {
    event
        .target()
        .and_then(|target| target.dyn_into::<web_sys::Element>().ok())
        .is_some_and(|element| element.matches(selector) == Ok(true))
}

fn is_typing(event: &ev::Event) -> bool {
    target_matches(event, "textarea, input[type=text], input[type=number]")
}

fn has_dialog(app: App) -> bool {
    !app.dialogs.read_untracked().is_empty()
}

/// Spelled as in the table of actions. Shift is part of a symbol, and so not named with one.
fn chord(event: &ev::KeyboardEvent) -> String {
    let key = event.key();
    let is_symbol = key.len() == 1 && !key.starts_with(char::is_alphabetic);
    let control = if event.ctrl_key() || event.meta_key() { "Ctrl+" } else { "" };
    let shift = if event.shift_key() && !is_symbol { "Shift+" } else { "" };
    format!("{control}{shift}{}", if key.len() == 1 { key.to_ascii_uppercase() } else { key })
}

fn kit_key(name: &str) -> Option<Key> {
    Key::BOTH.into_iter().find(|key| key.number().to_string() == name)
}

fn handle_key(app: App, event: &ev::KeyboardEvent) {
    let chord = chord(event);
    let is_for_field =
        (is_typing(event) && chord != "Ctrl+S") || (target_matches(event, "select") && !chord.starts_with("Ctrl"));
    if event.default_prevented() || event.alt_key() || has_dialog(app) || is_for_field {
        return;
    }
    if let Some(key) = kit_key(&chord) {
        app.move_key(key, true);
    } else if chord == "Escape" {
        app.edit(Editor::escape);
    } else if let Some(action) = Action::for_keys(&chord, app.tab.get_untracked()) {
        event.prevent_default();
        if is_typing(event) {
            // Leaving a field is what commits it.
            let field = event_target::<web_sys::HtmlElement>(event);
            let _ = (field.blur(), field.focus());
        }
        action.run(app);
    }
}

/// The pixels also go on the system clipboard as text, so that an older picture there is not pasted instead.
fn handle_copy(app: App, event: &web_sys::ClipboardEvent, take: fn(&mut Editor) -> Option<crate::kit::Bitmap>) {
    let has_selected_text = window().get_selection().ok().flatten().is_some_and(|selection| !selection.is_collapsed());
    if is_typing(event) || has_dialog(app) || has_selected_text || app.tab.get_untracked() != Tab::Draw {
        return;
    }
    if let Some((piece, clipboard)) = take(&mut app.editor.write()).zip(event.clipboard_data()) {
        let _ = clipboard.set_data("text/plain", format!("{piece:?}").trim_start());
        event.prevent_default();
    }
}

fn handle_paste(app: App, event: &web_sys::ClipboardEvent) {
    let Some(clipboard) = event.clipboard_data().filter(|_| !is_typing(event) && !has_dialog(app)) else { return };
    let (pasted, text) = (files::listed(clipboard.files()), clipboard.get_data("text/plain").unwrap_or_default());
    if !pasted.is_empty() {
        app.import(pasted);
    } else if text.contains(',') && text.contains(|character: char| character.is_ascii_digit()) {
        app.import(vec![files::Chosen::of_text("Pasted.h", &text)]);
    } else if app.tab.get_untracked() == Tab::Draw {
        app.edit(Editor::paste);
    }
}

fn carries_files(event: &ev::DragEvent) -> bool {
    event.data_transfer().is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0))
}

/// Returns whether files are being dragged over the window.
pub fn listen(app: App) -> RwSignal<bool> {
    let is_dragging = RwSignal::new(false);
    // Not at load, which stays small; but nobody brings a file without one of these first.
    for event in ["pointerdown", "keydown", "dragenter"] {
        window_event_listener_untyped(event, |_| worker::warm_up());
    }
    window_event_listener(ev::keydown, move |event| handle_key(app, &event));
    window_event_listener(ev::keyup, move |event| {
        kit_key(&event.key()).into_iter().for_each(|key| app.move_key(key, false))
    });
    window_event_listener(ev::blur, move |_| Key::BOTH.into_iter().for_each(|key| app.move_key(key, false)));
    window_event_listener(ev::copy, move |event| handle_copy(app, event.unchecked_ref(), Editor::copy));
    window_event_listener(ev::cut, move |event| handle_copy(app, event.unchecked_ref(), Editor::cut));
    window_event_listener(ev::paste, move |event| handle_paste(app, event.unchecked_ref()));
    window_event_listener(ev::dragover, move |event| {
        if carries_files(&event) {
            event.prevent_default();
            is_dragging.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |event| {
        is_dragging.set(event.related_target().is_some() && carries_files(&event))
    });
    window_event_listener(ev::drop, move |event| {
        is_dragging.set(false);
        if let Some(chosen) = event.data_transfer().filter(|_| carries_files(&event)).as_ref().map(files::dropped) {
            event.prevent_default();
            wasm_bindgen_futures::spawn_local(async move { app.import(chosen.await) });
        }
    });
    is_dragging
}
