//! The duration and backlight of the picked frames.

use std::time::Duration;

use crate::editor::parse_duration;
use crate::kit::{Colour, Phases, Pixels};
use crate::ui::colour_field::PixelColourField;
use crate::ui::prelude::*;

fn from_tenths(tenths: u128) -> String {
    if tenths.is_multiple_of(10) { (tenths / 10).to_string() } else { format!("{}.{}", tenths / 10, tenths % 10) }
}

fn duration_and_rate(duration: Duration) -> String {
    let tenths = duration.as_micros() / 100;
    let rate = (tenths <= 10_000).then(|| format!(", {} fps", from_tenths((100_000 + tenths / 2) / tenths)));
    in_milliseconds(duration) + &rate.unwrap_or_default()
}

#[component]
fn BacklightFields(editor: EditorView, edit: Sender<Edit>) -> impl IntoView {
    let backlight =
        SlimMemo::new(move || editor.frame.cloned().map_or(Phases::steady(Colour::WHITE), |frame| frame.backlight));
    let alternates = SlimMemo::new(move || backlight.cloned().alternates());
    let palette = SlimMemo::new(move || editor.project.shared().palette_of(editor.focus.shared().clip));
    let recent = editor.recent_colours();
    let set = move |backlight: Phases<Colour>| edit.apply(move |editor| editor.set_backlight(backlight));
    let set_first =
        move |on: Colour| set(Phases { on, off: if *alternates.peek() { backlight.peek().off } else { on } });
    let set_second = move |off: Colour| set(Phases { off, ..*backlight.peek() });
    let set_alternating = move |is_on: bool| {
        let on = backlight.peek().on;
        set_second(if is_on { on.blink_partner() } else { on });
    };
    view! {
        <span aria-hidden="true">"Backlight"</span>
        <ColourPicker label="Backlight" palette recent value=move || backlight.cloned().on set=set_first />
        <Checkbox label="Alternate" value=alternates set=set_alternating />
        <When is_so=alternates>
            <ColourPicker label="Second colour" palette recent value=move || backlight.cloned().off set=set_second />
        </When>
    }
}

#[component]
pub fn FrameSettings(editor: EditorView, edit: Sender<Edit>, is_playing: SlimSignal<bool>) -> impl IntoView {
    let milliseconds = SlimMemo::new(move || editor.frame.cloned().map(|frame| frame.milliseconds));
    let duration = move || milliseconds.cloned().map(|value| format!("{value} ms")).unwrap_or_default();
    let set_duration =
        move |text: String| edit.attempt(move |editor| parse_duration(&text).map(|value| editor.set_duration(value)));
    let real_duration = move || {
        let real = editor.hardware.cloned().played_duration(editor.display.cloned(), milliseconds.cloned()?);
        Some(if editor.clip.shared().is_timed(editor.focus.shared().frame) {
            format!("on the kit: {}", duration_and_rate(real))
        } else {
            "unused: this frame stays".to_owned()
        })
    };
    let picked = move || {
        let focus = editor.focus.shared();
        match (focus.clips.len(), focus.picked.len()) {
            (1, ..=1) => String::new(),
            (1, frames) => format!("for {frames} frames"),
            (clips, _) => format!("colour for {clips} clips"),
        }
    };
    view! {
        <div
            class="bar frame-settings"
            hidden=move || milliseconds.cloned().is_none()
            on:focusin=move |_| is_playing.put(false)
        >
            <span class="duration" title="Milliseconds, such as 250, or a rate, such as 12 fps">
                <TextField label="Duration" value=duration set=set_duration />
            </span>
            <span class="hint grow">{real_duration}</span>
            <b>{picked}</b>
            <When is_so=move || editor.display.cloned().pixels() == Pixels::DarkOnBacklight>
                <BacklightFields editor edit />
            </When>
            <When is_so=move || editor.display.cloned().is_in_colour()>
                <span aria-hidden="true">"Background"</span>
                <PixelColourField
                    label="Background"
                    editor
                    edit
                    value=move || editor.frame.cloned().map_or(Colour::OFF, |frame| frame.backlight.on)
                    set=move |colour: Colour| edit.apply(move |editor| editor.set_backlight(Phases::steady(colour)))
                />
            </When>
        </div>
    }
}
