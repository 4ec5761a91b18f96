//! Which kit the project is for.

use std::sync::Arc;

use super::replier::Replier;
use crate::kit::{BacklightKind, Display, Key, Pixels, TimerUnit, Variant, hex};
use crate::project::{Hardware, Project};
use crate::ui::prelude::*;
use crate::workspace::Answer;

const UNITS: [(TimerUnit, &str); 2] = [(TimerUnit::Millisecond, "1 ms"), (TimerUnit::HalfMillisecond, "0.5 ms")];
const HINTS: [&str; 3] = [
    "Choosing another display converts every frame; Undo brings them back.",
    "The timer unit is 1 ms in the 36x24 kit's firmware, and not known for the others. If a kit plays twice as fast as the emulator, it is 0.5 ms. Check this kit, under More…, measures it.",
    "The customer bytes are two bytes of the kit's setup, in hex, for your own use. With none, Keyflip marks the kit there, so that a later visit can push only the changes. With yours, each connection's first push erases the kit.",
];

fn parse_customer_bytes(text: &str) -> Result<Option<u16>, String> {
    const ADVICE: &str = "The customer bytes are up to four hex digits, such as 01A5. Leave the field empty for none.";
    match text.trim() {
        "" => Ok(None),
        text => hex::parse_word(text).map(Some).ok_or_else(|| ADVICE.to_owned()),
    }
}

fn describe(variant: Variant) -> String {
    let sizes = variant.model().displays().iter().map(Display::to_string).collect::<Vec<_>>().join(" and ");
    let kind = match variant.model().displays()[0].pixels() {
        Pixels::DarkOnBacklight => "",
        Pixels::Colour => " colour OLED",
        Pixels::LitOnBlack => " OLED rocker",
    };
    format!("{variant} ({sizes}{kind})")
}

#[component]
fn HardwareFields(draft: SlimSignal<Hardware>) -> impl IntoView {
    let variants = SlimMemo::constant(Variant::ALL.iter().map(|variant| (*variant, describe(*variant))).collect());
    let set_variant =
        move |variant: Variant| draft.put(Hardware { timer_unit: draft.peek().timer_unit, ..Hardware::of(variant) });
    let kinds = SlimMemo::new(move || {
        BacklightKind::fitting(draft.cloned().model()).iter().map(|kind| (*kind, kind.name().to_owned())).collect()
    });
    let backlight = move |(key, label): (Key, &'static str)| {
        let set = move |kind: BacklightKind| draft.change(|hardware| hardware.backlights[key] = kind);
        view! { <ListSelect label options=kinds value=move || draft.cloned().backlights[key] set /> }
    };
    let set_unit = move |unit: TimerUnit| draft.change(|hardware| hardware.timer_unit = unit);
    view! {
        <ListSelect label="Kit" options=variants value=move || draft.cloned().variant set=set_variant />
        <When is_so=move || {
            !draft.cloned().model().is_oled()
        }>{[(Key::One, "Key 1 backlight"), (Key::Two, "Key 2 backlight")].map(backlight)}</When>
        <Select label="Timer unit" options=&UNITS value=move || draft.cloned().timer_unit set=set_unit />
    }
}

#[component]
pub fn KitSettingsDialog(project: Arc<Project>, reply: Replier) -> impl IntoView {
    // Nothing changes until Apply, as arrow keys pass through the other size on their way down the list.
    let draft = SlimSignal::new(project.hardware());
    let customer_text =
        SlimSignal::new(project.settings.customer_bytes.map(|value| format!("{value:04X}")).unwrap_or_default());
    let apply = move || {
        if let Ok(customer_bytes) = parse_customer_bytes(&customer_text.peek()) {
            reply.send(Answer::KitSettings(*draft.peek(), customer_bytes));
        }
    };
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Apply" look=Look::Primary action=apply />
    };
    let hint = |text: &'static str| view! { <p class="hint">{text}</p> };
    view! {
        <Modal title="Kit settings" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <div class="form">
                <HardwareFields draft />
                <LiveTextField label="Customer bytes" placeholder="none" value=customer_text />
            </div>
            <Problem message=move || parse_customer_bytes(&customer_text.shared()).err() />
            {move || draft.cloned().variant.backlight_hint().map(hint)}
            {HINTS.map(hint)}
        </Modal>
    }
}
