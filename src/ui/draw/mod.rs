//! The drawing tab: tools, canvas and timeline.

mod canvas;
mod frame_settings;
mod frame_strip;
mod item_bar;
mod item_options;
mod timeline;
mod tool_options;

use super::actions::{
    Action, ActionButton, ActionButtons, GRID, ONION_SKIN, Performer, TOOLS, TRANSFORMS, TRUE_PIXELS, ZOOMS,
};
use super::prelude::*;
use super::view_state::CanvasOptions;
use crate::editor::{Editor, Tool};
use crate::workspace::Panel;
use canvas::Canvas;
use item_bar::ItemBar;
pub use item_options::FIELD;
use timeline::Timeline;
use tool_options::ToolOptionsBar;

fn coordinates(editor: &Editor) -> String {
    let size = editor.selection_area().map(|area| format!("{} × {} · ", area.size.width, area.size.height));
    let place = editor.cursor().map(|cursor| format!("x {}, y {}", cursor.x, cursor.y));
    size.into_iter().chain(place).collect()
}

/// At the tab strip's right end.
#[component]
pub fn ViewControls(editor: EditorView, canvas: CanvasOptions, performer: Performer) -> impl IntoView {
    view! {
        <span class="coordinates hint">{move || editor.with(coordinates)}</span>
        <ActionButton action=GRID performer pressed=canvas.has_grid />
        <ActionButton action=ONION_SKIN performer pressed=canvas.has_onion_skin />
        <ActionButton action=TRUE_PIXELS performer pressed=canvas.has_true_pixels />
        <ActionButtons actions=&ZOOMS performer />
    }
}

#[component]
pub fn DrawTab(
    editor: EditorView,
    edit: Sender<Edit>,
    canvas: CanvasOptions,
    performer: Performer,
    panels: Sender<Panel>,
) -> impl IntoView {
    let tool = SlimMemo::new(move || editor.with(Editor::tool));
    let chosen = SlimMemo::new(move || editor.with(|editor| editor.chosen_item().cloned()));
    let tool_button = move |action: Action| {
        let is_offered = move || action.tool() != Some(Tool::Eyedropper) || editor.display.cloned().is_in_colour();
        view! {
            <When is_so=is_offered>
                <ActionButton action performer pressed=move || action.tool() == Some(tool.cloned()) />
            </When>
        }
    };
    view! {
        <div class="draw">
            <ToolOptionsBar tool editor edit performer chosen />
            <ItemBar editor edit performer chosen />
            <div class="rail" role="group" aria-label="Tools">
                {TOOLS.map(tool_button)}
            </div>
            <Canvas editor edit options=canvas />
            <div class="rail" role="group" aria-label="Change the selection or the picked frames">
                <ActionButtons actions=&TRANSFORMS performer />
            </div>
            <Timeline editor edit performer panels is_playing=canvas.is_playing />
        </div>
    }
}
