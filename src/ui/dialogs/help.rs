//! The help sheet.

use super::replier::Replier;
use crate::editor::Tool;
use crate::kit::KitModel;
use crate::ui::actions::{Action, CLIPBOARD, DRAWING, GENERAL};
use crate::ui::prelude::*;

const CANVAS: [(&str, &str); 7] = [
    ("Erase", "Right button"),
    ("Straight line, square", "Shift"),
    ("Draw a dot on a label", "Alt+click"),
    ("Move pen, label or selection", "Arrows"),
    ("Draw, erase while held", "Space, X"),
    ("Pen down or up", "Enter"),
    ("Cancel, deselect", "Escape"),
];

const CLIPS: [(&str, &str); 3] = [("Pick several", "Shift, Ctrl"), ("Pick all", "Ctrl+A"), ("Move", "Alt+Up, Down")];

const ABOUT: &str = concat!(
    "Keyflip ",
    env!("CARGO_PKG_VERSION"),
    " follows NKK's 36x24 firmware and manuals, and has not been tried on a real kit. It is not an NKK product."
);

#[component]
fn Shortcuts(title: &'static str, rows: Vec<(&'static str, String)>) -> impl IntoView {
    let row = |(label, keys)| {
        view! {
            <dt>{label}</dt>
            <dd>
                <kbd>{keys}</kbd>
            </dd>
        }
    };
    view! {
        <section>
            <h3>{title}</h3>
            <dl>{rows.into_iter().map(row).collect_view()}</dl>
        </section>
    }
}

fn rows(actions: &[Action], model: KitModel) -> Vec<(&'static str, String)> {
    let is_offered = |action: &&Action| action.tool() != Some(Tool::Eyedropper) || model.displays()[0].is_in_colour();
    actions
        .iter()
        .filter(is_offered)
        .filter(|action| !action.keys.is_empty())
        .map(|action| (action.label, action.shown_keys()))
        .collect()
}

#[component]
pub fn HelpDialog(model: KitModel, reply: Replier) -> impl IntoView {
    let presses =
        if model.has_one_key() { ("Press top, middle, bottom", "1, 2, 3") } else { ("Press key 1, key 2", "1, 2") };
    let on_canvas = CANVAS.into_iter().chain([presses]).map(|(label, keys)| (label, keys.to_owned())).collect();
    let buttons = view! { <Button label="Close" action=reply.dismiss() /> };
    view! {
        <Modal title="Help and shortcuts" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>
                "A clip is a run of frames. Each key starts on one clip; a press, or the end of the clip, can send either key to another."
            </p>
            <div class="shortcuts" tabindex="0" role="region" aria-label="Shortcuts">
                {DRAWING.map(|(title, actions)| view! { <Shortcuts title rows=rows(actions, model) /> })}
                <Shortcuts title="On the canvas" rows=on_canvas />
                <Shortcuts
                    title="In the list of clips"
                    rows=CLIPS.map(|(label, keys)| (label, keys.to_owned())).into()
                />
                <Shortcuts title="Anywhere" rows=[rows(&GENERAL, model), rows(&CLIPBOARD, model)].concat() />
            </div>
            <p class="hint">{ABOUT}</p>
            <p class="hint">
                "The fonts come by way of U8g2, and the keys' icons are Pictogrammers' Material Design Icons. "
                <a href="credits.txt" target="_blank">
                    "Credits and licences"
                </a>
            </p>
        </Modal>
    }
}
