//! The frame of every dialog. The browser's own modal holds the focus and gives it back.

use leptos::prelude::*;
use leptos::{ev, html};

use super::handlers::Handler;
use crate::ui::slim::watch;

/// `dismiss` is called when Escape has closed it.
#[component]
pub fn Modal(
    #[prop(into)] title: String,
    #[prop(into)] dismiss: Handler,
    buttons: AnyView,
    children: Children,
) -> impl IntoView {
    let element = NodeRef::<html::Dialog>::new();
    watch(move || {
        if let Some(dialog) = element.get() {
            let _ = dialog.show_modal();
        }
    });
    view! {
        <dialog node_ref=element aria-labelledby="dialog-title" on:close=move |_: ev::Event| dismiss.call()>
            <h2 id="dialog-title">{title}</h2>
            <div class="dialog-body">{children()}</div>
            <div class="dialog-buttons">{buttons}</div>
        </dialog>
    }
}
