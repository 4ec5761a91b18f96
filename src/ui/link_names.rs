//! What a clip's links are called on each kit.

use crate::kit::{Key, KitModel, LinkSlot, Side, Trigger};

/// For a field under a heading that says when.
pub fn field_label(model: KitModel, slot: LinkSlot) -> &'static str {
    match slot.trigger {
        _ if !model.has_one_key() => ["Key 1 shows", "Key 2 shows"][slot.key as usize],
        Trigger::Rock(Side::Top) => "Top shows",
        Trigger::Press => "Middle shows",
        Trigger::Rock(Side::Bottom) => "Bottom shows",
        Trigger::End => "It shows",
    }
}

/// Those of a menu's row, which has one for each key.
pub fn row_links(model: KitModel) -> impl Iterator<Item = (Key, &'static str)> {
    model.keys().iter().map(move |&key| (key, field_label(model, LinkSlot { trigger: Trigger::End, key })))
}

/// "when pressed, key 2", "top pressed".
pub fn in_words(model: KitModel, slot: LinkSlot) -> String {
    match model.facts().inputs.iter().find(|input| input.trigger() == slot.trigger) {
        Some(input) if model.has_one_key() => format!("{input} pressed"),
        None if model.has_one_key() => "at the end".to_owned(),
        Some(_) => format!("when pressed, {}", slot.key),
        None => format!("at the end, {}", slot.key),
    }
}

/// One character, for the graph: the key that changes, or where the rocker is pressed.
pub fn mark(model: KitModel, slot: LinkSlot) -> &'static str {
    match slot.trigger {
        _ if !model.has_one_key() => ["1", "2"][slot.key as usize],
        Trigger::Rock(Side::Top) => "T",
        Trigger::Press => "M",
        Trigger::Rock(Side::Bottom) => "B",
        Trigger::End => "E",
    }
}
