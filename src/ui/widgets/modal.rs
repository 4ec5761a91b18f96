//! The frame of every dialog. The browser's own modal holds the focus and gives it back.

use crate::ui::reactive::*;
use leptos::html;

use super::Button;
use crate::ui::state::App;

pub fn cancel_button(app: App, label: &str) -> AnyView {
    Button::new(label, move || app.close_dialog()).view()
}

pub fn modal(app: App, title: &str, body: impl IntoAny, buttons: impl Into<Vec<AnyView>>) -> AnyView {
    fn inner(app: App, title: String, body: AnyView, buttons: Vec<AnyView>) -> AnyView {
        let element = NodeRef::<html::Dialog>::new();
        effect(move || element.get().map(|dialog| dialog.show_modal()));
        let front = move || app.dialogs.read_untracked().front().map(|dialog| dialog.number);
        let number = front();
        // Escape closes it behind our back.
        let on_close = move |_: leptos::ev::Event| {
            if front() == number {
                app.dialogs.write().pop_front();
            }
        };
        view! {
            <dialog node_ref=element aria-labelledby="dialog-title" on:close=on_close>
                <h2 id="dialog-title">{title}</h2>
                <div class="dialog-body">{body}</div>
                <div class="dialog-buttons">{buttons}</div>
            </dialog>
        }
        .into_any()
    }
    inner(app, title.to_owned(), body.into_any(), buttons.into())
}
