//! The right-hand panels: the two keys, the connection and the checks.

mod checks;
mod connection;
mod keys;

pub use checks::Checks;
pub use connection::ConnectionPanel;

use super::prelude::*;
use crate::browser::runtime::{EmulatorCommand, Keys};
use crate::kit::{Key, KitModel, Level, LevelKind, PerKey};
use crate::project::ClipId;
use crate::protocol::Command;
use crate::workspace::{KitCommand, Panel};
use keys::KeyView;

const SPEEDS: [(u32, &str); 5] =
    [(25, "¼ speed"), (50, "½ speed"), (100, "Real speed"), (200, "2 × speed"), (800, "8 × speed")];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EmulatorPace {
    pub is_paused: bool,
    pub percent: u32,
}

#[component]
fn EmulatorControls(
    pace: SlimMemo<EmulatorPace>,
    commands: Sender<KitCommand>,
    emulator: Sender<EmulatorCommand>,
) -> impl IntoView {
    let toggle_pause = move || emulator.command(EmulatorCommand::SetPaused(!pace.peek().is_paused));
    let set_speed = move |percent: u32| emulator.command(EmulatorCommand::SetPercent(percent));
    view! {
        <div class="row emulator-controls" role="group" aria-label="Emulator controls">
            <Button
                label="Pause emulator"
                icon=Icon::PAUSE
                icon_when_pressed=Some(Icon::PLAY)
                look=Look::IconOnly
                pressed=move || pace.cloned().is_paused
                action=toggle_pause
            />
            <Button
                label="Step to the next event"
                icon=Icon::NEXT
                look=Look::IconOnly
                action=move || emulator.command(EmulatorCommand::Step)
            />
            <Button
                label="Reboot emulator"
                icon=Icon::POWER
                look=Look::IconOnly
                action=move || commands.send(KitCommand::Run(Command::Reboot.into()))
            />
            <Select
                label="Emulator speed"
                is_label_hidden=true
                options=&SPEEDS
                value=move || pace.cloned().percent
                set=set_speed
            />
        </div>
        <Button
            label="Start from this clip"
            tooltip="Put the clip that you are editing on a key"
            action=move || commands.send(KitCommand::StartEmulatorFromClip)
        />
    }
}

#[component]
fn LevelField(editor: EditorView, edit: Sender<Edit>) -> impl IntoView {
    let level = SlimMemo::new(move || editor.project.shared().settings.level);
    let set = move |level: Level| edit.apply(move |editor| editor.set_level(level));
    let field = move |model: KitModel| {
        let name = |level: Level| format!("{} of {}", level.value(), model.facts().highest_level.value());
        let options = (0..).map_while(|value| model.level(value)).map(|level| (level, name(level))).collect();
        let label = if model.facts().level_kind == LevelKind::Contrast { "Contrast" } else { "Brightness" };
        view! { <ListSelect label options=SlimMemo::constant(options) value=level set /> }.into_any()
    };
    let model = editor.model;
    view! {
        {keyed(move || model.cloned(), field)}
        <When is_so=move || {
            model.cloned() == KitModel::Lcd64x32 && level.cloned() == model.cloned().facts().highest_level
        }>
            <Warning text="Full brightness is not for use above 35 °C." />
        </When>
    }
}

#[component]
pub fn KitPanel(
    editor: EditorView,
    edit: Sender<Edit>,
    kit: SlimMemo<KitView>,
    #[prop(into)] keys: SlimMemo<Keys>,
    #[prop(into)] pace: SlimMemo<EmulatorPace>,
    showing: SlimMemo<PerKey<Option<(ClipId, usize)>>>,
    panels: Sender<Panel>,
    commands: Sender<KitCommand>,
    emulator: Sender<EmulatorCommand>,
) -> impl IntoView {
    let is_emulated = SlimMemo::new(move || kit.shared().attachment.is_none());
    let title = move || match (is_emulated.cloned(), pace.cloned().is_paused) {
        (false, _) => "Kit",
        (true, true) => "Emulator, paused",
        (true, false) => "Emulator",
    };
    let hardware = SlimMemo::new(move || editor.hardware.cloned().for_model(kit.shared().model));
    let model = SlimMemo::new(move || hardware.cloned().model());
    let key_view = move |key: Key| {
        let clip_name = SlimMemo::new(move || match kit.shared().is_previewing {
            true => Some("live preview".to_owned()),
            false => {
                showing.shared()[key].and_then(|(id, frame)| Some(editor.project.shared().clip(id)?.caption(frame)))
            }
        });
        view! { <KeyView key keys hardware clip_name is_emulated emulator /> }
    };
    view! {
        <div class="panel-title">
            <h2>{title}</h2>
            <span class="hint">{move || hardware.cloned().variant.to_string()}</span>
            <Button
                label="Kit settings"
                icon=Icon::SLIDERS
                look=Look::IconOnly
                action=move || panels.send(Panel::KitSettings)
            />
        </div>
        <div class="board">
            {keyed(
                move || model.cloned(),
                move |model| model.keys().iter().copied().map(key_view).collect_view().into_any(),
            )}
        </div>
        <div class="section">
            <When is_so=is_emulated>
                <EmulatorControls pace commands emulator />
            </When>
            <LevelField editor edit />
        </div>
    }
}
