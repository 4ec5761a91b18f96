//! The less common jobs on a kit, and the report of a check.

use super::confirmations::back_up_button;
use super::{closing, copy_button, read_only_text};
use crate::protocol::{Request, Scope};
use crate::ui::prelude::*;

pub fn kit_tools(app: App) -> AnyView {
    let job = move |label: String, request: Request| closing(app, label, move || app.request(request.clone())).view();
    let scan_time = roughly(Scope::AllBlocks.least_time(app.attached_model()));
    let rows = [
        (
            job(format!("Full scan ({scan_time} or more)"), Request::Read(Scope::AllBlocks)),
            "Reads every block, to find loops that no link leads to, and opens them as a new project.",
        ),
        (back_up_button(app, "Back up"), "Saves every byte of the flash to a file. To restore, import that file."),
        (job("Verify".to_owned(), Request::Verify), "Reads back all that was last written over this connection."),
        (
            job("Check this kit".to_owned(), Request::Check),
            "Finds out how this kit behaves where the manuals are unclear. It writes nothing to the flash.",
        ),
    ];
    let body = view! { <div class="choices">{rows.map(|(button, about)| view! { {button} <span class="hint">{about}</span> })}</div> };
    modal(
        app,
        if app.connection.attachment.get().is_some() { "More for this kit" } else { "More for the emulator" },
        body,
        [cancel_button(app, "Close")],
    )
}

pub fn findings(app: App, report: String) -> AnyView {
    let report = Memo::constant(report);
    let body = view! { <p>"Keyflip now follows what it observed. Paste this into a bug report."</p> {read_only_text("Kit check report", 13, report)} };
    modal(app, "Kit check", body, [copy_button("Copy report", report), cancel_button(app, "Close")])
}
