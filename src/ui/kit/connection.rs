//! Connecting, pushing and reading.

use crate::browser::serial;
use crate::kit::Model;
use crate::protocol::{Erasure, Progress, ReadScope, Request};
use crate::ui::dialogs;
use crate::ui::prelude::*;
use crate::ui::state::Attachment;

fn disconnected(app: App) -> AnyView {
    let obstacle = serial::availability().err();
    let is_possible = obstacle.is_none();
    view! {
        {Button::new("Connect kit", move || app.connect()).icon(Icon::PLUG).primary().disabled(move || !is_possible).view()}
        {obstacle.map(|obstacle| view! { <p class="hint">{obstacle.to_string()}</p> })}
    }
    .into_any()
}

fn attached(app: App, name: String) -> AnyView {
    view! {
        <div class="row">
            {icon(Icon::PLUG)}
            <b class="grow">{name}</b>
            {Button::new("Disconnect", move || app.disconnect()).view()}
        </div>
    }
    .into_any()
}

fn other_model(app: App, model: Model) -> AnyView {
    let switch = move || {
        app.edit(|editor| editor.set_hardware(editor.project().hardware().for_model(model)));
        app.say(format!("The project is now for the {model} kit. Undo brings the original back."));
    };
    view! {
        <p class="note">{icon(Icon::WARNING)} {format!("This is a {model} kit, and the project is for the other size.")}</p>
        {Button::new("Switch project to this kit", switch).primary().view()}
    }
    .into_any()
}

fn push_options(app: App) -> AnyView {
    let connection = app.connection;
    let is_verifying = Memo::new(move || connection.background_progress.read().is_some());
    let plan = move || {
        connection.contents.track();
        if connection.is_previewing.get() {
            let left = app.with_session(|session| session.preview_addresses_left());
            return left.map(|left| {
                format!("Each stroke takes a free address; {left} left. Turn this off to run the program.")
            });
        }
        let build = app.build.get();
        let (forecast, may_be_recognised) = app.with_session(|session| {
            Some((session.forecast(&build.compiled.as_ref().ok()?.target()), session.may_be_recognised()))
        })?;
        let promise = forecast.promise(connection.verification());
        Some(if may_be_recognised {
            format!("If this is a kit last pushed from here, only changes go out. Otherwise: {promise}")
        } else {
            promise
        })
    };
    view! {
        {move || if is_verifying.get() {
            progress(app, connection.background_progress)
        } else {
            view! { <p class="hint plan">{plan}</p> }.into_any()
        }}
        <div class="row">
            {checkbox("Live preview", move || connection.is_previewing.get(), move |is_on| app.set_previewing(is_on))}
            {checkbox("Verify if under 10 s", move || connection.verifies.get(), move |is_on| connection.verifies.set(is_on))}
        </div>
    }
    .into_any()
}

fn progress(app: App, progress: RwSignal<Option<Progress>>) -> AnyView {
    let progress = move || progress.get().unwrap_or_default();
    let label = move || progress().description();
    view! {
        <progress aria-label="Progress on the kit" value=move || progress().fraction() />
        <div class="row">
            <span class="grow">{label}</span>
            {Button::new("Cancel", move || app.cancel_request()).view()}
        </div>
    }
    .into_any()
}

pub fn connection(app: App) -> AnyView {
    let attachment = app.connection.attachment;
    let is_busy = Memo::new(move || {
        app.connection.progress.read().is_some() || attachment.get() == Some(Attachment::Identifying)
    });
    let is_other_model = Memo::new(move || app.attached_model() != app.hardware.get().model());
    let identity = move || match attachment.get() {
        None => disconnected(app),
        Some(Attachment::Identifying) => attached(app, "Identifying…".to_owned()),
        Some(Attachment::Ready(identity, model)) => attached(app, format!("{identity}, {model}")),
    };
    let details = move || match attachment.get() {
        Some(Attachment::Ready(..)) if is_busy.get() => Some(progress(app, app.connection.progress)),
        Some(Attachment::Ready(_, model)) if is_other_model.get() => Some(other_model(app, model)),
        Some(Attachment::Ready(..)) => Some(push_options(app)),
        _ => None,
    };
    let read = move || {
        app.current_build();
        app.say("Reading the kit…");
        app.request(Request::Read(ReadScope::Linked));
    };
    view! {
        <section class="section" aria-label="Connection">
            {identity}
            <div class="row fill" class:attached=move || attachment.read().is_some()>
                {Button::new("Push", move || app.push(Erasure::Ask)).icon(Icon::SEND).disabled(move || is_busy.get() || is_other_model.get()).view()}
                {Button::new("Read kit", read).tooltip("Open what the kit holds as a new project").disabled(move || is_busy.get()).view()}
                {Button::new("More…", move || app.show(move || dialogs::kit_tools(app))).tooltip("Full scan, backup and kit check").disabled(move || is_busy.get()).view()}
            </div>
            {details}
        </section>
    }
    .into_any()
}
