//! The frame of every dialog. The browser's own modal holds the focus and gives it back.

use leptos::html;
use leptos::prelude::*;

use super::Button;
use crate::ui::state::App;

pub fn cancel_button(app: App, label: &str) -> AnyView {
    Button::new(label, move || app.close_dialog()).view()
}

pub fn modal(app: App, title: &str, body: impl IntoAny, buttons: impl Into<Vec<AnyView>>) -> AnyView {
    fn inner(app: App, title: String, body: AnyView, buttons: Vec<AnyView>) -> AnyView {
        let element = NodeRef::<html::Dialog>::new();
        Effect::new(move |_| element.get().map(|dialog| dialog.show_modal()));
        // Closing before removal is what returns the focus to where it was.
        on_cleanup(move || element.try_get_untracked().flatten().into_iter().for_each(|dialog| dialog.close()));
        let dismiss = move |event: leptos::ev::Event| {
            event.prevent_default();
            app.close_dialog();
        };
        view! {
            <dialog node_ref=element aria-labelledby="dialog-title" on:cancel=dismiss>
                <h2 id="dialog-title">{title}</h2>
                <div class="dialog-body">{body}</div>
                <div class="dialog-buttons">{buttons}</div>
            </dialog>
        }
        .into_any()
    }
    inner(app, title.to_owned(), body.into_any(), buttons.into())
}
