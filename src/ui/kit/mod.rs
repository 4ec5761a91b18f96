//! The right-hand panel: the two keys, the connection and the checks.

mod checks;
mod connection;
mod keys;

use super::dialogs;
use super::prelude::*;
use crate::kit::{Level, Model};
use crate::protocol::{Command, Request};

fn emulator_controls(app: App) -> AnyView {
    const SPEEDS: [(u32, &str); 5] =
        [(25, "¼ speed"), (50, "½ speed"), (100, "Real speed"), (200, "2 × speed"), (800, "8 × speed")];
    let simulator = app.simulator;
    let step = move || {
        app.pause_emulator(true);
        app.simulate(|simulation| simulation.rig.skip_to_next_change());
    };
    let set_speed = move |percent| {
        simulator.percent.set(percent);
        app.update_emulator();
    };
    let pause = Button::new("Pause emulator", move || app.pause_emulator(!simulator.is_paused.get_untracked()));
    view! {
        <div class="row emulator-controls" role="group" aria-label="Emulator controls">
            {pause.icon_only(Icon::PAUSE).icon_when_pressed(Icon::PLAY).pressed(move || simulator.is_paused.get()).view()}
            {Button::new("Step to the next event", step).icon_only(Icon::NEXT).view()}
            {Button::new("Reboot emulator", move || app.request(Request::Run(Command::Reboot.into()))).icon_only(Icon::POWER).view()}
            {select_fixed("_Emulator speed", &SPEEDS, move || simulator.percent.get(), set_speed)}
        </div>
        {Button::new("Start from this clip", move || app.start_from_clip()).tooltip("Put the clip that you are editing on a key").view()}
    }
    .into_any()
}

fn level_field(app: App) -> AnyView {
    let level = Memo::new(move || app.project.read().settings.level);
    let model = Memo::new(move || app.hardware.get().model());
    let levels = || (0..).map_while(Level::new).map(|level| (level, format!("{} of 7", level.value()))).collect();
    let field = move |model: Model| {
        select(model.level_name(), levels, move || level.get(), move |level| app.edit(|editor| editor.set_level(level)))
    };
    view! {
        {keyed(move || model.get(), field)}
        {move || (model.get() == Model::Lcd64x32 && level.get() == Level::HIGHEST).then(|| view! {
            <p class="note">{icon(Icon::WARNING)} "Full brightness is not for use above 35 °C."</p>
        })}
    }
    .into_any()
}

pub fn kit_panel(app: App) -> AnyView {
    let is_attached = Memo::new(move || app.connection.attachment.read().is_some());
    let title = move || match (is_attached.get(), app.simulator.is_paused.get()) {
        (true, _) => "Kit",
        (false, true) => "Emulator, paused",
        (false, false) => "Emulator",
    };
    view! {
        <div class="panel-title">
            <h2>{title}</h2>
            <span class="hint">{move || app.hardware.get().variant.to_string()}</span>
            {Button::new("Kit settings", move || app.show(move || dialogs::hardware(app))).icon_only(Icon::SLIDERS).view()}
        </div>
        {keys::board(app)}
        <div class="section">{move || (!is_attached.get()).then(|| emulator_controls(app))} {level_field(app)}</div>
        {connection::connection(app)}
        {checks::checks(app)}
    }
    .into_any()
}
