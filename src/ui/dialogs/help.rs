//! The help sheet.

use crate::ui::actions::{Action, CLIPBOARD, DRAWING, GENERAL};
use crate::ui::prelude::*;

const CANVAS: [(&str, &str); 7] = [
    ("Erase", "Right button"),
    ("Straight line, square", "Shift"),
    ("Move pen or selection", "Arrows"),
    ("Draw, erase while held", "Space, X"),
    ("Pen down or up", "Enter"),
    ("Cancel, deselect", "Escape"),
    ("Press key 1, key 2", "1, 2"),
];

fn group(title: &'static str, rows: Vec<(&'static str, String)>) -> AnyView {
    let row = |(label, keys)| view! { <dt>{label}</dt> <dd><kbd>{keys}</kbd></dd> };
    view! { <section><h3>{title}</h3> <dl>{rows.into_iter().map(row).collect_view()}</dl></section> }.into_any()
}

fn rows(actions: &[Action]) -> Vec<(&'static str, String)> {
    actions.iter().filter(|action| !action.keys.is_empty()).map(|action| (action.label, action.shown_keys())).collect()
}

pub fn help(app: App) -> AnyView {
    let body = view! {
        <p>"A clip is a run of frames. Each key starts on one clip; a press, or the end of the clip, can send either key to another."</p>
        <div class="shortcuts" tabindex="0" role="region" aria-label="Shortcuts">
            {DRAWING.map(|(title, actions)| group(title, rows(actions)))}
            {group("On the canvas", CANVAS.map(|(label, keys)| (label, keys.to_owned())).into())}
            {group("Anywhere", [rows(&GENERAL), rows(&CLIPBOARD)].concat())}
        </div>
        <p class="hint">{concat!("Keyflip ", env!("CARGO_PKG_VERSION"), " follows NKK's manuals and has not been tried on a real kit. It is not an NKK product.")}</p>
    };
    modal(app, "Help and shortcuts", body, [cancel_button(app, "Close")])
}
