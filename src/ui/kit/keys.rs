//! A key, drawn like the hardware.

use crate::browser::runtime::{EmulatorCommand, Keys};
use crate::kit::{Key, Level, Model, Part};
use crate::project::Hardware;
use crate::ui::prelude::*;

/// Percentages of the light and of the ink. Eyes see brightness far from linearly, hence the root.
fn light_and_ink(model: Model, level: Level) -> (u32, u32) {
    match model {
        Model::Lcd64x32 => (30 + (level.brightness().sqrt() * 80.0) as u32, 100),
        Model::Lcd36x24 => (100, (20 + u32::from(level.value()) * 18).min(100)),
    }
}

fn part_name(part: Part) -> &'static str {
    match part {
        Part::Display => "display",
        Part::LongTravel => "long-travel",
        Part::Compact => "compact",
        Part::Standard => "standard",
    }
}

/// As a CSS ratio.
fn shape(hardware: Hardware, key: Key) -> String {
    let (size, aspect) = (hardware.model().size(), hardware.variant.parts()[key].pixel_aspect(hardware.model()));
    format!("{} / {}", size.width * 100, (size.height as f32 * aspect * 100.0) as u32)
}

#[component]
pub fn KeyView(
    key: Key,
    keys: SlimMemo<Keys>,
    hardware: SlimMemo<Hardware>,
    /// `None` if the key shows something that is not in the project.
    clip_name: SlimMemo<Option<String>>,
    is_emulated: SlimMemo<bool>,
    emulator: Sender<EmulatorCommand>,
) -> impl IntoView {
    let face = SlimMemo::new(move || keys.shared().faces[key].clone());
    let address = SlimMemo::new(move || keys.shared().shown[key]);
    let colour =
        SlimMemo::new(move || face.cloned().map(|face| hardware.cloned().backlights[key].colour(face.backlight)));
    let levels = SlimMemo::new(move || {
        face.cloned().map_or((100, 100), |face| light_and_ink(hardware.cloned().model(), face.level))
    });
    let caption = move || {
        let otherwise = match (address.cloned(), face.shared().is_some()) {
            (None, _) => "no report yet",
            (Some(_), false) => "unknown",
            (Some(_), true) => "not current",
        };
        clip_name.cloned().unwrap_or_else(|| otherwise.to_owned())
    };
    let tooltip = move || match is_emulated.cloned() {
        true => format!("Press {key} ({})", key.number()),
        false => "This mirrors the kit: press the real key".to_owned(),
    };
    let move_key = move |is_down| emulator.command(EmulatorCommand::MoveKey(key, is_down));
    let on_key = move |event: ev::KeyboardEvent, is_down| {
        if [" ", "Enter"].contains(&event.key().as_str()) {
            event.prevent_default();
            move_key(is_down);
        }
    };
    let on_pointer_down = move |event: ev::PointerEvent| {
        if event.button() == 0 {
            move_key(true);
        }
    };
    // Screen readers send a click with no pointer or key.
    let on_click = move |event: ev::MouseEvent| {
        if event.detail() == 0 {
            move_key(true);
            move_key(false);
        }
    };
    view! {
        <div class="key-slot">
            <button
                type="button"
                class="key"
                class:down=move || keys.shared().pressed[key]
                data-part=move || part_name(hardware.cloned().variant.parts()[key])
                aria-label=format!("Press {key}")
                aria-describedby=format!("key-{}-caption", key.number())
                aria-disabled=move || (!is_emulated.cloned()).to_string()
                title=tooltip
                style:--glow=move || colour.cloned().map(css_colour)
                style:--light=move || format!("{}%", levels.cloned().0)
                style:--ink-strength=move || format!("{}%", levels.cloned().1)
                style:--shape=move || shape(hardware.cloned(), key)
                on:pointerdown=on_pointer_down
                on:pointerup=move |_| move_key(false)
                on:pointerleave=move |_| move_key(false)
                on:blur=move |_| move_key(false)
                on:keydown=move |event| on_key(event, true)
                on:keyup=move |event| on_key(event, false)
                on:click=on_click
                on:contextmenu=|event| event.prevent_default()
            >
                <span class="cap"><Picture look=move || Some((face.cloned()?.picture, colour.cloned()?)) /></span>
                <span class="board-button" />
            </button>
            <span class="key-caption" id=format!("key-{}-caption", key.number())>
                <span class="badge" data-key=key.number() aria-hidden="true">{key.number()}</span>
                <span class="name">{caption}</span>
                <code>{move || address.cloned().map(|address| address.to_string())}</code>
            </span>
        </div>
    }
}
