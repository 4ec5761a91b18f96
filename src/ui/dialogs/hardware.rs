//! Which kit the project is for.

use crate::kit::{BacklightKind, Key, TimerUnit, Variant};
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
    let body = view! {
        <div class="form">
            {select("Kit", variants, move || draft.get().variant, set_variant)}
            {[(Key::One, "Key 1 backlight"), (Key::Two, "Key 2 backlight")].map(backlight)}
            {select_fixed("Timer unit", &UNITS, move || draft.get().timer_unit, move |unit| change(&|hardware| hardware.timer_unit = unit))}
        </div>
        <p class="hint">"Choosing the other display size converts every frame; Undo brings them back."</p>
        <p class="hint">"The manuals do not give the timer unit. If a kit plays twice as fast as the emulator, it is 0.5 ms. Check this kit, in the console, measures it."</p>
    };
    let apply = move || {
        let hardware = draft.get_untracked();
        app.close_dialog();
        app.edit(|editor| editor.set_hardware(hardware));
    };
    modal(app, "Kit settings", body, [cancel_button(app, "Cancel"), Button::new("Apply", apply).primary().view()])
}
