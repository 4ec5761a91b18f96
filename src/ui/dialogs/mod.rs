//! The modal dialogs.

mod arrays;
mod confirmations;
mod export;
mod generate;
mod hardware;
mod help;
mod kit_tools;
mod move_frames;
mod pictures;
mod projects;
mod share;
mod sheet;

pub use arrays::arrays;
pub use confirmations::{backup, delete_clip, erase_and_push, free_addresses, repair, run_script, unsaved};
pub use export::export;
pub use generate::generate;
pub use hardware::hardware;
pub use help::help;
pub use kit_tools::{kit_report, kit_tools};
pub use move_frames::move_frames;
pub use pictures::pictures;
pub use projects::projects;
pub use share::share;
pub use sheet::sheet;

use super::prelude::*;
use crate::browser::page;

/// A button that closes the dialog and then acts.
fn closing(app: App, label: impl Into<String>, act: impl Fn() + Send + Sync + 'static) -> Button {
    Button::new(label, move || {
        app.close_dialog();
        act();
    })
}

/// Says by itself whether it worked, as the status bar is behind the dialog.
fn copy_button(label: &str, text: Memo<String>) -> AnyView {
    let result = RwSignal::new("");
    let copy = move || {
        let text = text.get_untracked();
        wasm_bindgen_futures::spawn_local(async move {
            result.set(if page::copy_text(&text).await {
                "Copied."
            } else {
                "The browser refused: select the text and copy it."
            });
        });
    };
    view! { <span class="hint" aria-live="polite">{move || result.get()}</span> {Button::new(label, copy).icon(Icon::COPY).view()} }.into_any()
}

fn read_only_text(label: &'static str, rows: u32, text: Memo<String>) -> AnyView {
    view! { <textarea class="mono" readonly rows=rows aria-label=label prop:value=move || text.get() /> }.into_any()
}

fn list(class: &'static str, items: Vec<String>) -> AnyView {
    view! { <ul class=class>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }.into_any()
}
