//! What a key press means, whatever the keyboard's layout.

use leptos::ev;

use crate::kit::{Input, KitModel};

/// The key code of a press that an input method has taken.
const TAKEN_BY_INPUT_METHOD: u32 = 229;

pub fn is_composing(event: &ev::KeyboardEvent) -> bool {
    event.is_composing() || event.key_code() == TAKEN_BY_INPUT_METHOD
}

/// A key that types no ASCII, as on a Russian or Greek layout, stands for the one in its place on a US keyboard.
fn latin_key(event: &ev::KeyboardEvent) -> String {
    let (key, code) = (event.key(), event.code());
    let in_place = match (code.as_str(), event.shift_key()) {
        ("Comma", false) => Some(","),
        ("Comma", true) => Some("<"),
        ("Period", false) => Some("."),
        ("Period", true) => Some(">"),
        (code, _) => code.strip_prefix("Key").or(code.strip_prefix("Digit")),
    };
    in_place.filter(|_| !key.is_ascii()).map_or(key, str::to_owned)
}

/// Spelled as in the table of actions. Shift is part of a symbol, and so not named with one.
pub fn chord(event: &ev::KeyboardEvent) -> String {
    let key = latin_key(event);
    let is_symbol = key.len() == 1 && !key.starts_with(char::is_alphabetic);
    let control = if event.ctrl_key() || event.meta_key() { "Ctrl+" } else { "" };
    let shift = if event.shift_key() && !is_symbol { "Shift+" } else { "" };
    format!("{control}{shift}{}", if key.len() == 1 { key.to_ascii_uppercase() } else { key })
}

/// By its place, as AZERTY has its digits on Shift, which may be let go of first.
pub fn kit_key(event: &ev::KeyboardEvent, model: KitModel) -> Option<Input> {
    let name = event.code().strip_prefix("Digit").map_or_else(|| event.key(), str::to_owned);
    model.facts().inputs.iter().copied().find(|input| input.number().to_string() == name)
}

/// Whether it would put a character in a field.
pub fn types(event: &ev::KeyboardEvent) -> bool {
    let key = event.key();
    (key.chars().count() == 1 || key == "Dead" || key == "Process") && !event.ctrl_key() && !event.meta_key()
}
