//! The Leptos components. They hold no rules of their own: each is handed what it reads, and senders for
//! the events that it may raise.

mod actions;
mod clip_inspector;
mod clip_list;
mod colour_field;
mod dialogs;
mod draw;
mod footer;
mod handles;
mod header;
mod input;
mod keys;
mod kit;
mod lettering_fields;
mod link_names;
mod on_demand;
mod shell;
mod slim;
mod tabs;
mod view_state;
mod viewer;
mod widgets;

/// What every panel needs.
mod prelude {
    pub use leptos::prelude::*;
    pub use leptos::{ev, html};

    pub use super::handles::{EditorView, KitView, LineView, Sender};
    pub use super::slim::{SlimMemo, SlimSignal, watch};
    pub use super::widgets::*;
    pub use crate::protocol::wording::{counted, in_milliseconds, roughly, timestamp};
    pub use crate::workspace::Edit;
}

use leptos::view;

use crate::browser::runtime::Runtime;
use crate::browser::{double_click, page};
use on_demand::FetchViews;
pub use on_demand::Views;
use shell::Shell;

/// Starts the app in the page, all in one piece.
pub fn start() {
    start_split(|| Box::pin(async { Some(Views::default()) }));
}

/// Starts the app with the views that few need left to be fetched.
pub fn start_split(fetch_views: FetchViews) {
    page::rescue_on_panic();
    double_click::ignore_second_clicks_around_dialogs();
    wasm_bindgen_futures::spawn_local(async move {
        let runtime = Runtime::new().await;
        leptos::mount::mount_to_body(move || view! { <Shell runtime fetch_views /> });
    });
}
