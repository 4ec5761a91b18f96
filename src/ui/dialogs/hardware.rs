//! Which kit the project is for.

use crate::kit::{BacklightKind, Key, TimerUnit, Variant, hex};
use crate::project::Hardware;
use crate::ui::prelude::*;

pub fn hardware(app: App) -> AnyView {
    const UNITS: [(TimerUnit, &str); 2] = [(TimerUnit::Millisecond, "1 ms"), (TimerUnit::HalfMillisecond, "0.5 ms")];
    // Nothing changes until Apply, as arrow keys pass through the other size on their way down the list.
    let draft = RwSignal::new(app.hardware.get());
    let change = move |change: &dyn Fn(&mut Hardware)| change(&mut draft.write());
    let variants =
        || Variant::ALL.iter().map(|variant| (*variant, format!("{variant} ({})", variant.model()))).collect();
    let set_variant = move |variant| {
        change(&|hardware| *hardware = Hardware { timer_unit: hardware.timer_unit, ..Hardware::of(variant) })
    };
    let backlight = move |(key, label): (Key, _)| {
        let kinds = move || {
            BacklightKind::fitting(draft.get().model()).iter().map(|kind| (*kind, kind.name().to_owned())).collect()
        };
        select(
            label,
            kinds,
            move || draft.get().backlights[key],
            move |kind| change(&|hardware| hardware.backlights[key] = kind),
        )
    };
    let customer_text = RwSignal::new(
        app.project.read().settings.customer_bytes.map(|value| format!("{value:04X}")).unwrap_or_default(),
    );
    let customer_bytes = move || match customer_text.read().trim() {
        "" => Ok(None),
        text => hex::parse_word(text)
            .map(Some)
            .ok_or("The customer bytes are up to four hex digits, such as 01A5. Leave the field empty for none."),
    };
    let body = view! {
        <div class="form">
            {select("Kit", variants, move || draft.get().variant, set_variant)}
            {[(Key::One, "Key 1 backlight"), (Key::Two, "Key 2 backlight")].map(backlight)}
            {select_fixed("Timer unit", &UNITS, move || draft.get().timer_unit, move |unit| change(&|hardware| hardware.timer_unit = unit))}
            {live_text_field("Customer bytes", "none", customer_text)}
        </div>
        {problem(move || customer_bytes().err().map(str::to_owned))}
        {move || draft.get().variant.backlight_hint().map(|hint| view! { <p class="hint">{hint}</p> })}
        <p class="hint">"Choosing the other display size converts every frame; Undo brings them back."</p>
        <p class="hint">"The timer unit is 1 ms in the 36x24 kit's firmware, and not known for the 64x32 kit. If a kit plays twice as fast as the emulator, it is 0.5 ms. Check this kit, under More…, measures it."</p>
        <p class="hint">"The customer bytes are two bytes of the kit's setup, in hex, for your own use. With none, Keyflip marks the kit there, so that a later visit can push only the changes."</p>
    };
    let apply = move || {
        let (hardware, Ok(customer_bytes)) = (draft.get_untracked(), untrack(customer_bytes)) else { return };
        app.close_dialog();
        app.edit(|editor| editor.set_kit_settings(hardware, customer_bytes));
    };
    modal(app, "Kit settings", body, [cancel_button(app, "Cancel"), Button::new("Apply", apply).primary().view()])
}
