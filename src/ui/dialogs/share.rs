//! A link that holds the whole project.

use super::{closing, copy_button, read_only_text};
use crate::browser::page;
use crate::formats::stored::share;
use crate::ui::prelude::*;

pub fn share(app: App) -> AnyView {
    let Some(fragment) = share::fragment(&app.project.read()) else {
        let text = format!(
            "This project is too large for a link of {} characters. Send it as a file; whoever gets it drops it on Keyflip.",
            share::LONGEST_MADE
        );
        let save = closing(app, "Save as a file", move || app.save_project()).primary().view();
        return modal(app, "Share", view! { <p>{text}</p> }, [cancel_button(app, "Close"), save]);
    };
    let address = page::address_without_fragment() + &fragment;
    let (to_copy, length, is_copied) = (address.clone(), address.len(), RwSignal::new(false));
    wasm_bindgen_futures::spawn_local(async move { is_copied.set(page::copy_text(&to_copy).await) });
    let is_local = ["//localhost", "//127.0.0.1"].iter().any(|host| address.contains(host));
    let address = Memo::constant(address);
    let body = view! {
        <p>
            <b>{move || is_copied.get().then_some("The link is on your clipboard. ")}</b>
            {format!("Its {length} characters hold the whole project, so nothing is uploaded. It opens as a new project, already playing.")}
        </p>
        {read_only_text("Share link", 4, address)}
        {is_local.then(|| view! { <p class="note">{icon(Icon::WARNING)} "This Keyflip runs on your own computer, so the link opens only where it runs at the same address."</p> })}
    };
    modal(app, "Share", body, [copy_button("Copy link", address), cancel_button(app, "Close")])
}
