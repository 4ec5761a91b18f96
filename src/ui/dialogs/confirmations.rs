//! Questions before something that is hard to take back.

use super::{closing, list};
use crate::editor::Editor;
use crate::formats::batch::stem;
use crate::kit::{Flash, Key};
use crate::project::{Reach, Trigger};
use crate::protocol::{EraseReason, Erasure, Forecast, ReadScope, Request, Script};
use crate::ui::prelude::*;

fn paragraphs(texts: &[&str]) -> AnyView {
    texts.iter().map(|text| view! { <p>{(*text).to_owned()}</p> }).collect_view().into_any()
}

pub(super) fn back_up_button(app: App, label: &str) -> AnyView {
    let back_up = move || {
        app.say("Backing up the kit. The file is saved at the end.");
        app.request(Request::Read(ReadScope::Everything));
    };
    closing(app, format!("{label} ({})", app.least_time(ReadScope::Everything)), back_up).view()
}

/// Cancel comes first, so that it has the focus.
fn erasing(app: App, texts: &[&str], confirm: Button) -> AnyView {
    modal(
        app,
        "Erase the kit?",
        paragraphs(texts),
        [cancel_button(app, "Cancel"), back_up_button(app, "Back up first"), confirm.danger().view()],
    )
}

fn erase_and_push_because(app: App, texts: &[&str]) -> AnyView {
    erasing(app, texts, closing(app, "Erase and push", move || app.push(Erasure::Confirmed)))
}

pub fn erase_and_push(app: App, forecast: Forecast) -> AnyView {
    let reason = forecast.erase.unwrap_or(EraseReason::ContentsUnknown);
    erase_and_push_because(app, &[reason.explanation(), &forecast.promise(app.connection.verification())])
}

pub fn repair(app: App) -> AnyView {
    let advice = "This writes the open project. If the mismatch came from restoring a backup, cancel and import the backup again.";
    erase_and_push_because(
        app,
        &["The kit's flash can only be repaired by erasing all of it and writing it again.", advice],
    )
}

pub fn free_addresses(app: App) -> AnyView {
    erase_and_push_because(
        app,
        &["Erasing frees the addresses that live preview has used. The project is then written again."],
    )
}

/// Asks first if the script erases.
pub fn run_script(app: App, script: Script) {
    if !script.erases() {
        return app.request(Request::Run(script));
    }
    app.show(move || {
        let script = script.clone();
        let confirm = closing(app, "Erase and send", move || app.request(Request::Run(script.clone())));
        erasing(
            app,
            &["These commands include Erase everything, which removes all that the kit holds for good."],
            confirm,
        )
    });
}

pub fn backup(app: App, name: String, flash: Flash) -> AnyView {
    let model = flash.model();
    let obstacle = match app.connection.attachment.get() {
        None => Some("To restore it, connect a kit and import the file again.".to_owned()),
        Some(_) if app.attached_model() != model => {
            Some(format!("The attached kit is not a {model} one, so it cannot take this backup."))
        }
        Some(_) => None,
    };
    let about = format!("{name} holds every setup, image and block of a {model} kit.");
    let warning = "Restoring erases all that the attached kit holds now, then writes each of these as it is.";
    let (to_open, title) = (flash.clone(), stem(stem(&name)).to_owned());
    let mut buttons = vec![
        cancel_button(app, "Cancel"),
        closing(app, "Open as a project", move || app.open_flash(&to_open, &title, Reach::Everything)).view(),
    ];
    if obstacle.is_none() {
        let restore = move || app.request(Request::Restore(flash.clone(), untrack(|| app.connection.verification())));
        buttons
            .extend([back_up_button(app, "Back up first"), closing(app, "Erase and restore", restore).danger().view()]);
    }
    modal(app, "A kit backup", paragraphs(&[&about, obstacle.as_deref().unwrap_or(warning)]), buttons)
}

pub fn delete_clip(app: App) -> AnyView {
    let (project, clip) = (app.project.read(), app.clip.get());
    let starts = Key::BOTH
        .into_iter()
        .filter(|key| project.settings.start[*key] == clip.id)
        .map(|key| format!("It is the start of {key}, which will start on a neighbouring clip."));
    let links = project.links_to(clip.id).into_iter().map(|(from, slot)| {
        let when = if slot.trigger == Trigger::Press { "when pressed" } else { "at its end" };
        format!("“{}” shows it on {} {when}; that key will stay as it is.", from.name, slot.key)
    });
    let delete = closing(app, "Delete", move || app.edit(Editor::delete_clip)).danger().view();
    modal(
        app,
        &format!("Delete “{}”?", clip.name),
        list("", starts.chain(links).collect()),
        [cancel_button(app, "Cancel"), delete],
    )
}

pub fn unsaved(app: App, go_on: impl Fn() + Clone + Send + Sync + 'static) -> AnyView {
    let after_saving = go_on.clone();
    let save_first = move || {
        app.save_project();
        after_saving();
    };
    let buttons = [
        cancel_button(app, "Cancel"),
        closing(app, "Discard it", go_on).danger().view(),
        closing(app, "Save it to a file first", save_first).primary().view(),
    ];
    modal(
        app,
        "The open project is not stored",
        paragraphs(&["The browser's storage is full or blocked, so opening another project would lose this one."]),
        buttons,
    )
}
