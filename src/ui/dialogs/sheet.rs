//! A Communicator sheet: opened as a project with its pictures, or sent as it is.

use std::sync::Arc;

use super::generate::previews;
use super::{closing, list, read_only_text, run_script};
use crate::formats::sheets::{NameOrder, SheetImport};
use crate::kit::Address;
use crate::protocol::Script;
use crate::ui::prelude::*;
use crate::ui::state::Tab;

const ORDERS: [(NameOrder, &str); 2] =
    [(NameOrder::Alphanumeric, "1, 10, 2 (as the Communicator)"), (NameOrder::Natural, "1, 2, 10")];

/// `failures` are shown too, because a picture that was not read shifts every later address.
pub fn sheet(app: App, import: Arc<SheetImport>, failures: Vec<String>) -> AnyView {
    let (first, order) = (RwSignal::new(Address::FIRST.to_string()), RwSignal::new(NameOrder::Alphanumeric));
    let model = app.attached_model();
    let lines = import.sheet.lines(model);
    let script = Script::from_lines(lines.iter().map(Vec::as_slice), model);
    let sheet_model = import.sheet.model().unwrap_or(model);
    let listing: String = lines
        .iter()
        .map(|line| {
            Script::from_lines([&line[..]], sheet_model).description()
                + "    "
                + &line.escape_ascii().to_string()
                + "\n"
        })
        .collect();
    let about = format!("{} and {}.", counted(lines.len(), "command"), counted(import.pictures.len(), "picture"));
    let (has_pictures, does_order_matter) = (!import.pictures.is_empty(), import.does_order_matter());
    let built = Memo::new(move || {
        import.build(
            first.get().parse().map_err(|error: crate::kit::AddressError| error.to_string())?,
            order.get(),
            app.hardware.get(),
        )
    });
    let open = move || {
        if let Ok((project, _)) = built.get_untracked() {
            let summary = format!(
                "Imported {} in {}, as a new project.",
                counted(project.frame_count(), "frame"),
                counted(project.clips.len(), "clip")
            );
            app.close_dialog();
            let alert = app.alert.get_untracked();
            app.open_new(project, summary);
            app.alert.set(alert);
        }
    };
    let send = move || {
        app.tab.set(Tab::Console);
        run_script(app, script.clone());
    };
    let preview = move || {
        built.get().ok().map(|(project, _)| {
            previews(project.clips.len(), |index| project.clips[index].frames.first().map(frame_look))
        })
    };
    let notes =
        move || list("notes", [failures.clone(), built.get().map(|(_, notes)| notes).unwrap_or_default()].concat());
    let body = view! {
        <p>{about} {(!has_pictures).then_some(" To bring its pictures too, import their folder or zip together with the sheet.")}</p>
        <div class="form">
            {has_pictures.then(|| text_field("First picture at", "", move || first.get(), move |text| first.set(text)))}
            {does_order_matter.then(|| select_fixed("Picture order", &ORDERS, move || order.get(), move |chosen| order.set(chosen)))}
        </div>
        <div class="previews">{preview}</div>
        {notes}
        {problem(move || built.get().err())}
        {read_only_text("The sheet's commands", 5, Memo::constant(listing))}
    };
    let cannot_send = move || sheet_model != model || app.connection.progress.read().is_some();
    let buttons = [
        cancel_button(app, "Cancel"),
        closing(app, "Send from the console", send)
            .tooltip("Sends the sheet's commands alone, to a kit of the sheet's size")
            .disabled(cannot_send)
            .view(),
        Button::new("Open as a project", open).primary().disabled(move || built.read().is_err()).view(),
    ];
    modal(app, "Import from the Communicator", body, buttons)
}
