//! The top bar: the project's name, and what can be done with a whole project.

use super::actions::{HELP, REDO, SAVE, UNDO};
use super::dialogs;
use super::prelude::*;
use crate::browser::storage::WebStorage;
use crate::browser::{files, page};

const THEME: &str = "keyflip.theme";

fn theme_button() -> AnyView {
    let is_dark = RwSignal::new(
        WebStorage::Browser.get(THEME).map_or(page::prefers("(prefers-color-scheme: dark)"), |theme| theme == "dark"),
    );
    let name = move || if is_dark.get() { "dark" } else { "light" };
    effect(move || page::set_theme(name()));
    let toggle = move || {
        is_dark.update(|is_dark| *is_dark = !*is_dark);
        WebStorage::Browser.set(THEME, untrack(name));
    };
    Button::new("Dark theme", toggle).icon_only(Icon::THEME).pressed(move || is_dark.get()).view()
}

fn import_button(app: App) -> AnyView {
    let on_chosen = move |event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        let chosen = files::listed(input.files());
        // So that choosing the same file again is a change.
        input.set_value("");
        if !chosen.is_empty() {
            app.import(chosen);
        }
    };
    view! {
        <label class="button quiet" title="Pictures, sheets, zips, C arrays, projects and backups. Dropping and pasting work too.">
            {icon(Icon::IMPORT)}
            <span class="label">"Import files"</span>
            <input type="file" class="unseen" multiple on:change=on_chosen />
        </label>
    }
    .into_any()
}

pub fn header(app: App) -> AnyView {
    let opener = move |label, dialog: fn(App) -> AnyView| Button::new(label, move || app.show(move || dialog(app)));
    let choose_folder = move || files::choose_folder(move |chosen| app.import(chosen));
    view! {
        <header class="top panel">
            <h1><img src="icon.svg" alt="" width="24" height="24" /> "Keyflip"</h1>
            <div class="project-name">
                {text_field("_Project name", "", move || app.project.read().settings.name.clone(), move |name| app.edit(|editor| editor.rename_project(&name)))}
            </div>
            <div class="row">
                {opener("Projects", dialogs::projects).icon(Icon::LIST).tooltip("Your projects and the examples").quiet().view()}
                {Button::new("New project", move || app.new_project()).icon(Icon::FILE).quiet().view()}
                {import_button(app)}
                {Button::new("Import a folder", choose_folder).icon_only(Icon::FOLDER).view()}
                {SAVE.labelled(app).quiet().view()}
                {opener("Export", dialogs::export).icon(Icon::CODE).tooltip("Pictures, firmware, or files for the Communicator").quiet().view()}
                {opener("Share", dialogs::share).icon(Icon::LINK).tooltip("Copy a link that holds the whole project").quiet().view()}
            </div>
            <div class="row end">
                {UNDO.button(app).disabled(move || !app.editor.read().can_undo()).view()}
                {REDO.button(app).disabled(move || !app.editor.read().can_redo()).view()}
                {theme_button()}
                {HELP.button(app).view()}
            </div>
        </header>
    }
    .into_any()
}
