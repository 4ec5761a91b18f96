//! The duration and backlight of the picked frames.

use crate::editor::parse_duration;
use crate::kit::{Colour, Phases};
use crate::ui::prelude::*;

pub fn frame_settings(app: App) -> AnyView {
    let milliseconds = Memo::new(move || app.frame.read().as_ref().map(|frame| frame.milliseconds));
    let set_duration =
        move |text: String| _ = app.try_edit(|editor| parse_duration(&text).map(|value| editor.set_duration(value)));
    let real = move || {
        let counts = app.hardware.get().real_duration(milliseconds.get()?).as_micros() / 100;
        let tenths = |value: u128| {
            if value.is_multiple_of(10) { (value / 10).to_string() } else { format!("{}.{}", value / 10, value % 10) }
        };
        let rate =
            if counts <= 10_000 { format!(", {} fps", tenths((100_000 + counts / 2) / counts)) } else { String::new() };
        Some(if app.clip.read().is_timed(app.focus.read().frame) {
            format!("on the kit: {} ms{rate}", tenths(counts))
        } else {
            "unused: this frame stays".to_owned()
        })
    };
    let backlight =
        Memo::new(move || app.frame.read().as_ref().map_or(Phases::steady(Colour::WHITE), |frame| frame.backlight));
    let alternates = Memo::new(move || backlight.get().alternates());
    let palette = Memo::new(move || app.project.read().palette_of(app.focus.read().clip));
    let change = move |change: &dyn Fn(Phases<Colour>) -> Phases<Colour>| {
        let changed = change(backlight.get_untracked());
        app.edit(|editor| editor.set_backlight(changed));
    };
    let set_first = move |on| change(&|old| if old.alternates() { Phases { on, ..old } } else { Phases::steady(on) });
    let set_second = move |off| change(&|old| Phases { off, ..old });
    let set_alternating =
        move |is_on| change(&|old| Phases { off: if is_on { old.on.blink_partner() } else { old.on }, ..old });
    let picked = move || {
        Some(app.focus.read().picked.len()).filter(|count| *count > 1).map(|count| format!("for {count} frames"))
    };
    view! {
        <div class="bar frame-settings" hidden=move || milliseconds.get().is_none() on:focusin=move |_| app.view.is_playing.set(false)>
            <span class="duration" title="Milliseconds, such as 250, or a rate, such as 12 fps">
                {text_field("Duration", "", move || milliseconds.get().map(|value| format!("{value} ms")).unwrap_or_default(), set_duration)}
            </span>
            <span class="hint grow">{real}</span>
            <b>{picked}</b>
            <span aria-hidden="true">"Backlight"</span>
            {colour_picker("Backlight", palette, Memo::new(move || backlight.get().on), Box::new(set_first))}
            {checkbox("Alternate", move || alternates.get(), set_alternating)}
            {move || alternates.get().then(|| colour_picker("Second colour", palette, Memo::new(move || backlight.get().off), Box::new(set_second)))}
        </div>
    }
    .into_any()
}
