//! Input that belongs to the whole window: shortcuts, the clipboard and dropped files.

use wasm_bindgen::JsCast;

use super::actions::{Action, Performer};
use super::on_demand::OnDemand;
use super::prelude::*;
use super::view_state::Tab;
use super::{draw, keys};
use crate::browser::runtime::EmulatorCommand;
use crate::browser::{files, page, worker};
use crate::editor::{Editor, Tool};
use crate::kit::Bitmap;
use crate::workspace::FileCommand;

fn target_matches(event: &ev::Event, selector: &str) -> bool {
    let element = event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    element.is_some_and(|element| element.matches(selector) == Ok(true))
}

fn is_typing(event: &ev::Event) -> bool {
    target_matches(event, "textarea, input[type=text], input[type=number]")
}

/// A field keeps its keys, but for those that act on the whole project.
fn is_for_field(event: &ev::KeyboardEvent, chord: &str) -> bool {
    match chord {
        "Ctrl+S" | "Ctrl+Enter" | "Ctrl+H" | "F2" => false,
        "Ctrl+Z" | "Ctrl+Y" | "Ctrl+Shift+Z" => is_typing(event) && !target_matches(event, ".follows-project"),
        _ => is_typing(event) || (target_matches(event, "select") && !chord.starts_with("Ctrl")),
    }
}

fn as_text(piece: &Bitmap) -> String {
    format!("{piece:?}").trim_start().to_owned()
}

fn carries_files(event: &ev::DragEvent) -> bool {
    event.data_transfer().is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0))
}

#[component]
fn Shortcuts(
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
    tab: SlimSignal<Tab>,
    has_dialog: SlimMemo<bool>,
    emulator: Sender<EmulatorCommand>,
) -> impl IntoView {
    window_event_listener(ev::keydown, move |event| {
        let chord = keys::chord(&event);
        if event.default_prevented() || event.alt_key() || *has_dialog.peek() || is_for_field(&event, &chord) {
            return;
        }
        let is_text_in_hand = *tab.peek() == Tab::Draw && editor.peek(Editor::tool) == Tool::Text;
        if let Some(key) = keys::kit_key(&event, *editor.model.peek()).filter(|_| !chord.starts_with("Ctrl")) {
            emulator.command(EmulatorCommand::MoveKey(key, true));
        } else if is_text_in_hand && keys::types(&event) && !["T", " "].contains(&chord.as_str()) {
            // Wherever the focus has strayed to, a letter goes into the label and is no shortcut.
            page::focus_at_end(draw::FIELD);
        } else if chord == "Escape" && !keys::is_composing(&event) {
            edit.apply(Editor::escape);
        } else if let Some(action) = Action::for_keys(&chord, *tab.peek()) {
            event.prevent_default();
            if is_typing(&event) {
                // Leaving a field is what commits it.
                let field = event_target::<web_sys::HtmlElement>(&event);
                let _ = (field.blur(), field.focus());
            }
            performer.perform(action);
        }
    });
    window_event_listener(ev::keyup, move |event| {
        if let Some(key) = keys::kit_key(&event, *editor.model.peek()) {
            emulator.command(EmulatorCommand::MoveKey(key, false));
        }
    });
    window_event_listener(ev::blur, move |_| {
        for &key in editor.model.peek().facts().inputs {
            emulator.command(EmulatorCommand::MoveKey(key, false));
        }
    });
}

#[component]
fn Clipboard(
    editor: EditorView,
    edit: Sender<Edit>,
    tab: SlimSignal<Tab>,
    has_dialog: SlimMemo<bool>,
    files: Sender<FileCommand>,
) -> impl IntoView {
    let clipboard_of = move |event: &web_sys::ClipboardEvent| {
        event.clipboard_data().filter(|_| !is_typing(event) && !*has_dialog.peek())
    };
    // The pixels also go on the system clipboard as text, so that an older picture there is not pasted instead.
    let take = move |event: &web_sys::ClipboardEvent, take: fn(&mut Editor)| {
        let has_selected_text =
            window().get_selection().ok().flatten().is_some_and(|selection| !selection.is_collapsed());
        let Some(clipboard) = clipboard_of(event).filter(|_| !has_selected_text && *tab.peek() == Tab::Draw) else {
            return;
        };
        edit.apply(take);
        if let Some(text) = editor.peek(|editor| editor.copied().map(as_text)) {
            let _ = clipboard.set_data("text/plain", &text);
            event.prevent_default();
        }
    };
    // For the Copy and Cut buttons, which cause no clipboard event.
    let copied = SlimMemo::new(move || editor.with(|editor| editor.copied().cloned()));
    watch(move || {
        if let Some(text) = copied.cloned().as_ref().map(as_text) {
            wasm_bindgen_futures::spawn_local(async move { _ = page::copy_text(&text).await });
        }
    });
    window_event_listener(ev::copy, move |event| take(event.unchecked_ref(), Editor::copy));
    window_event_listener(ev::cut, move |event| take(event.unchecked_ref(), Editor::cut));
    window_event_listener(ev::paste, move |event| {
        let Some(clipboard) = clipboard_of(event.unchecked_ref()) else { return };
        let (pasted, text) = (files::listed(clipboard.files()), clipboard.get_data("text/plain").unwrap_or_default());
        let is_own = || {
            editor
                .peek(|editor| editor.copied().map(as_text))
                .is_some_and(|own| own.split_whitespace().eq(text.split_whitespace()))
        };
        if !pasted.is_empty() {
            files.send(FileCommand::Import(pasted));
        } else if !text.trim().is_empty() && !is_own() {
            files.send(FileCommand::Import(vec![files::of_text("Pasted", &text)]));
        } else if *tab.peek() == Tab::Draw {
            edit.apply(Editor::paste);
        }
    });
}

#[component]
fn DropTarget(files: Sender<FileCommand>) -> impl IntoView {
    let is_dragging = SlimSignal::new(false);
    window_event_listener(ev::dragover, move |event| {
        if carries_files(&event) {
            event.prevent_default();
            is_dragging.put_if_changed(true);
        }
    });
    window_event_listener(ev::dragleave, move |event| {
        is_dragging.put(event.related_target().is_some() && carries_files(&event))
    });
    window_event_listener(ev::drop, move |event| {
        is_dragging.put(false);
        if let Some(transfer) = event.data_transfer().filter(|_| carries_files(&event)) {
            event.prevent_default();
            let chosen = files::dropped(&transfer);
            wasm_bindgen_futures::spawn_local(async move { files.send(FileCommand::Import(chosen.await)) });
        }
    });
    view! {
        <div class="drop-hint" aria-hidden="true" hidden=move || !is_dragging.cloned()>
            "Drop pictures, a folder, a sheet, a BDF font or a project"
        </div>
    }
}

#[component]
pub fn WindowInput(
    on_demand: OnDemand,
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
    tab: SlimSignal<Tab>,
    has_dialog: SlimMemo<bool>,
    files: Sender<FileCommand>,
    emulator: Sender<EmulatorCommand>,
) -> impl IntoView {
    // Not at load, which stays small; but nobody opens a dialog without one of these first.
    for event in ["pointerdown", "keydown", "dragenter"] {
        window_event_listener_untyped(event, move |_| on_demand.load());
    }
    // The worker starts while a file is being dragged or chosen.
    window_event_listener(ev::dragenter, |_| worker::warm_up());
    window_event_listener(ev::click, |event| {
        if target_matches(&event, "input[type=file]") {
            worker::warm_up();
        }
    });
    view! {
        <Shortcuts editor edit performer tab has_dialog emulator />
        <Clipboard editor edit tab has_dialog files />
        <DropTarget files />
    }
}
