//! The less common jobs on a kit, and the report of a check.

use super::confirmations::back_up_button;
use super::{closing, copy_button, read_only_text};
use crate::kit::TimerUnit;
use crate::project::Hardware;
use crate::protocol::{KitReport, ReadScope, Request};
use crate::ui::prelude::*;

pub fn kit_tools(app: App) -> AnyView {
    let job = move |label: String, request: Request| closing(app, label, move || app.request(request.clone())).view();
    let scan_time = app.least_time(ReadScope::AllBlocks);
    let rows = [
        (
            job(format!("Full scan ({scan_time} or more)"), Request::Read(ReadScope::AllBlocks)),
            "Reads every block, to find loops that no link leads to, and opens them as a new project.",
        ),
        (
            back_up_button(app, "Back up"),
            "Saves every record (the setup, and each image and block) to a file. To restore, import that file.",
        ),
        (job("Verify".to_owned(), Request::Verify), "Reads back all that was last written over this connection."),
        (
            job("Check this kit".to_owned(), Request::Check),
            "Finds out how this kit behaves where NKK's manuals and firmware differ or say nothing. It writes nothing to the flash.",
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

pub fn kit_report(app: App, report: &KitReport) -> AnyView {
    let text = Memo::constant(report.to_string());
    let hardware = app.hardware.get_untracked();
    let is_for_this_kit = report.identity.model() == Some(hardware.model());
    let other_unit = report.timer_unit.filter(|unit| is_for_this_kit && *unit != hardware.timer_unit);
    let question = other_unit.map(|unit| {
        let speed = if unit == TimerUnit::HalfMillisecond { "twice as fast" } else { "half as fast" };
        let text = format!(
            "This kit's timer unit is {unit} and the project is set for {}, so it plays {speed} as designed. Change the project to match?",
            hardware.timer_unit
        );
        view! { <p class="note">{icon(Icon::WARNING)} {text}</p> }
    });
    let adopt = other_unit.map(|timer_unit| {
        let adopt = move || {
            app.edit(|editor| editor.set_hardware(Hardware { timer_unit, ..editor.project().hardware() }));
            app.say(format!("The project now uses a timer unit of {timer_unit}. Push again for the right speed."));
        };
        closing(app, format!("Use {timer_unit} in this project"), adopt).primary().view()
    });
    let body = view! {
        {question}
        <p>"Nothing on the kit or in the project was changed. This report can be pasted into a bug report."</p>
        {read_only_text("Kit check report", 16, text)}
    };
    let buttons = [copy_button("Copy report", text), cancel_button(app, "Close")].into_iter().chain(adopt);
    modal(app, "Kit check", body, buttons.collect::<Vec<_>>())
}
