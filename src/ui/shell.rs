//! The window: which panel goes where.

use super::prelude::*;
use super::state::{Dialog, Tab};
use super::{clip_inspector, clip_list, header, input, kit, notices, tabs};
use crate::browser::page;

pub fn shell(app: App) -> AnyView {
    let is_dragging = input::listen(app);
    let skip = move || {
        app.tab.set(Tab::Draw);
        request_animation_frame(|| page::focus(".canvas"));
    };
    view! {
        <div class="app">
            <div class="skip">{Button::new("Skip to the canvas", skip).primary().view()}</div>
            {header::header(app)}
            <aside class="clips panel" aria-label="Clips and links">{clip_list::clip_list(app)} {clip_inspector::clip_inspector(app)}</aside>
            <main class="workspace panel">{tabs::tabs(app)}</main>
            <aside class="kit panel" aria-label="Kit">{kit::kit_panel(app)}</aside>
            {notices::notices(app)}
        </div>
        {keyed_list(move || app.dialogs.read().iter().take(1).cloned().collect(), |dialog: &Dialog| dialog.number, |dialog| (dialog.view)())}
        <div class="drop-hint" aria-hidden="true" hidden=move || !is_dragging.get()>"Drop pictures, a folder, a sheet or a project"</div>
    }
    .into_any()
}
