//! A key, drawn like the hardware.

use crate::browser::runtime::{EmulatorCommand, Keys};
use crate::kit::{Input, Key, KitModel, Level, LevelKind, Part};
use crate::project::Hardware;
use crate::ui::prelude::*;

/// Percentages of the light and of the ink. Eyes see brightness far from linearly, hence the root.
fn light_and_ink(model: KitModel, level: Level) -> (u32, u32) {
    let share = f32::from(level.value() + 1) / f32::from(model.facts().highest_level.value() + 1);
    match model.facts().level_kind {
        LevelKind::Brightness if model.is_oled() => ((share.sqrt() * 100.0) as u32, 100),
        LevelKind::Brightness => (30 + (level.backlight_brightness().sqrt() * 80.0) as u32, 100),
        LevelKind::Contrast => (100, (20 + u32::from(level.value()) * 18).min(100)),
    }
}

fn part_name(part: Part) -> &'static str {
    match part {
        Part::Display => "display",
        Part::LongTravel => "long-travel",
        Part::Compact => "compact",
        Part::Standard => "standard",
        Part::Frameless => "frameless",
        Part::Rocker => "rocker",
    }
}

/// As a CSS ratio.
fn shape(hardware: Hardware, key: Key) -> String {
    let display = hardware.model().display(key);
    let (size, aspect) = (display.size(), hardware.variant.parts()[key].pixel_aspect(display));
    format!("{} / {}", size.width * 100, (size.height as f32 * aspect * 100.0) as u32)
}

#[component]
fn Contact(
    input: Input,
    class: &'static str,
    keys: SlimMemo<Keys>,
    is_emulated: SlimMemo<bool>,
    emulator: Sender<EmulatorCommand>,
    children: Children,
) -> impl IntoView {
    let tooltip = move || match is_emulated.cloned() {
        true => format!("Press {input} ({})", input.number()),
        false => "This mirrors the kit: press the real key".to_owned(),
    };
    let move_key = move |is_down| emulator.command(EmulatorCommand::MoveKey(input, is_down));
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
        <button
            type="button"
            class=class
            class:down=move || keys.shared().pressed[input]
            aria-label=format!("Press {input}")
            aria-describedby=format!("key-{}-caption", input.key().number())
            aria-disabled=move || (!is_emulated.cloned()).to_string()
            title=tooltip
            on:pointerdown=on_pointer_down
            on:pointerup=move |_| move_key(false)
            on:pointerleave=move |_| move_key(false)
            on:blur=move |_| move_key(false)
            on:keydown=move |event| on_key(event, true)
            on:keyup=move |event| on_key(event, false)
            on:click=on_click
            on:contextmenu=|event| event.prevent_default()
        >
            {children()}
        </button>
    }
}

/// It is made anew for each model.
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
    let contact = move |(input, class): (Input, &'static str), children: AnyView| {
        view! {
            <Contact input class keys is_emulated emulator>
                {children}
            </Contact>
        }
    };
    let is_rocker = hardware.peek().model().has_one_key();
    let side =
        move |input, icon| is_rocker.then(|| contact((input, "rocker-side"), view! { <Symbol icon /> }.into_any()));
    let cap = view! {
        <span class="cap">
            <Picture look=move || Some((face.cloned()?.picture, colour.cloned()?)) />
        </span>
        <span class="board-button" />
    };
    view! {
        <div
            class="key-slot"
            data-part=move || part_name(hardware.cloned().variant.parts()[key])
            style:--glow=move || colour.cloned().map(|colour| css_ground(Some(hardware.cloned().model().display(key)), colour))
            style:--light=move || format!("{}%", levels.cloned().0)
            style:--ink-strength=move || format!("{}%", levels.cloned().1)
            style:--shape=move || shape(hardware.cloned(), key)
        >
            {side(Input::Top, Icon::UP)}
            {contact((if is_rocker { Input::Middle } else { key.into() }, "key"), cap.into_any())}
            {side(Input::Bottom, Icon::DOWN)}
            <span class="key-caption" id=format!("key-{}-caption", key.number())>
                <span class="badge" data-key=key.number() aria-hidden="true">{key.number()}</span>
                <span class="name">{caption}</span>
                <code>{move || address.cloned().map(|address| address.to_string())}</code>
            </span>
        </div>
    }
}
