//! The two keys, drawn like the hardware.

use crate::kit::{Key, Level, Model, Part};
use crate::ui::prelude::*;

/// Percentages of the light and of the ink. Eyes see brightness far from linearly, hence the root.
fn light_and_ink(model: Model, level: Level) -> (u32, u32) {
    match model {
        Model::Lcd64x32 => (30 + (level.brightness().sqrt() * 80.0) as u32, 100),
        Model::Lcd36x24 => (100, (20 + u32::from(level.value()) * 18).min(100)),
    }
}

fn key_view(app: App, key: Key) -> AnyView {
    let face = Memo::new(move || app.keys.read().faces[key].clone());
    let address = Memo::new(move || app.keys.read().shown[key]);
    let hardware = Memo::new(move || app.hardware.get().for_model(app.attached_model()));
    let is_mirror = move || app.connection.attachment.read().is_some();
    let colour =
        Memo::new(move || face.read().as_ref().map(|face| hardware.get().backlights[key].colour(face.backlight)));
    let levels = Memo::new(move || {
        face.read().as_ref().map_or((100, 100), |face| light_and_ink(hardware.get().model(), face.level))
    });
    let part = move || match hardware.get().variant.parts()[key] {
        Part::Display => "display",
        Part::LongTravel => "long-travel",
        Part::Compact => "compact",
        Part::Standard => "standard",
    };
    let shape = move || {
        let (size, aspect) =
            (hardware.get().model().size(), hardware.get().variant.parts()[key].pixel_aspect(hardware.get().model()));
        format!("{} / {}", size.width * 100, (size.height as f32 * aspect * 100.0) as u32)
    };
    let caption = move || {
        let name = app.showing.get()[key].map(|clip| app.project.read().clip_name(clip).to_owned());
        let otherwise = match (address.get(), face.read().is_some()) {
            (None, _) => "no report yet",
            (Some(_), false) => "unknown",
            (Some(_), true) => "not current",
        };
        name.unwrap_or_else(|| otherwise.to_owned())
    };
    let is_activation = |event: &ev::KeyboardEvent| [" ", "Enter"].contains(&event.key().as_str());
    let on_key = move |event: ev::KeyboardEvent, is_down| {
        if is_activation(&event) {
            event.prevent_default();
            app.move_key(key, is_down);
        }
    };
    // Screen readers send a click with no pointer or key.
    let on_click = move |event: ev::MouseEvent| {
        [true, false].into_iter().filter(|_| event.detail() == 0).for_each(|is_down| app.move_key(key, is_down))
    };
    view! {
        <div class="key-slot">
            <button
                type="button"
                class="key"
                class:down=move || app.keys.read().pressed[key]
                data-part=part
                aria-label=format!("Press {key}")
                aria-describedby=format!("key-{}-caption", key.number())
                aria-disabled=move || is_mirror().to_string()
                title=move || if is_mirror() { "This mirrors the kit: press the real key".to_owned() } else { format!("Press {key} ({})", key.number()) }
                style:--glow=move || colour.get().map(css_colour)
                style:--light=move || format!("{}%", levels.get().0)
                style:--ink-strength=move || format!("{}%", levels.get().1)
                style:--shape=shape
                on:pointerdown=move |event| if event.button() == 0 { app.move_key(key, true) }
                on:pointerup=move |_| app.move_key(key, false)
                on:pointerleave=move |_| app.move_key(key, false)
                on:blur=move |_| app.move_key(key, false)
                on:keydown=move |event| on_key(event, true)
                on:keyup=move |event| on_key(event, false)
                on:click=on_click
                on:contextmenu=|event| event.prevent_default()
            >
                <span class="cap">{picture(move || Some((face.get()?.picture, colour.get()?)))}</span>
                <span class="board-button" />
            </button>
            <span class="key-caption" id=format!("key-{}-caption", key.number())>
                <span class="badge" data-key=key.number() aria-hidden="true">{key.number()}</span>
                <span class="name">{caption}</span>
                <code>{move || address.get().map(|address| address.to_string())}</code>
            </span>
        </div>
    }
    .into_any()
}

pub fn board(app: App) -> AnyView {
    view! { <div class="board">{Key::BOTH.map(|key| key_view(app, key))}</div> }.into_any()
}
