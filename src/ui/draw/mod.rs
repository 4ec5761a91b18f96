//! The drawing tab: tools, canvas and timeline.

mod canvas;
mod frame_settings;
mod timeline;
mod tool_options;

use super::actions::{self, GRID, ONION_SKIN, TOOLS, TRANSFORMS, TRUE_PIXELS, ZOOMS};
use super::prelude::*;

/// At the tab strip's right end.
pub fn view_controls(app: App) -> AnyView {
    let view = app.view;
    let place = move || {
        let editor = app.editor.read();
        let size = editor.selection_area().map(|area| format!("{} × {} · ", area.size.width, area.size.height));
        size.unwrap_or_default()
            + &editor.cursor().map(|cursor| format!("x {}, y {}", cursor.x, cursor.y)).unwrap_or_default()
    };
    view! {
        <span class="coordinates hint">{place}</span>
        {GRID.button(app).pressed(move || view.has_grid.get()).view()}
        {ONION_SKIN.button(app).pressed(move || view.has_onion_skin.get()).view()}
        {TRUE_PIXELS.button(app).pressed(move || view.has_true_pixels.get()).view()}
        {actions::buttons(app, &ZOOMS)}
    }
    .into_any()
}

pub fn draw_tab(app: App) -> AnyView {
    view! {
        <div class="draw">
            {tool_options::tool_options(app)}
            <div class="rail" role="group" aria-label="Tools">{actions::buttons(app, &TOOLS)}</div>
            {canvas::canvas(app)}
            <div class="rail" role="group" aria-label="Change the selection or the picked frames">{actions::buttons(app, &TRANSFORMS)}</div>
            {timeline::timeline(app)}
        </div>
    }
    .into_any()
}
