//! The Leptos components. They hold no rules of their own.

mod actions;
mod clip_inspector;
mod clip_list;
mod dialogs;
mod draw;
mod header;
mod input;
mod kit;
mod notices;
mod reactive;
mod shell;
mod state;
mod tabs;
mod widgets;

/// What every panel needs.
mod prelude {
    pub use leptos::{ev, html};

    pub use super::reactive::*;
    pub use super::state::App;
    pub use super::widgets::*;
    pub use crate::protocol::wording::{counted, timestamp};
}

use crate::browser::page;

/// Starts the app in the page.
pub fn start() {
    page::rescue_on_panic();
    wasm_bindgen_futures::spawn_local(async {
        let restored = state::restore().await;
        leptos::mount::mount_to_body(move || shell::shell(state::App::start(restored)));
    });
}
