//! Which clip the picked frames move to.

use crate::ui::clip_inspector::clip_options;
use crate::ui::prelude::*;

pub fn move_frames(app: App) -> AnyView {
    let focus = app.focus.get();
    let mut clips = clip_options(app, None);
    clips.retain(|(id, _)| *id != Some(focus.clip));
    let destination = RwSignal::new(clips.first().and_then(|(id, _)| *id));
    let confirm = move || {
        let destination = destination.get_untracked();
        app.close_dialog();
        destination.inspect(|clip| app.edit(|editor| editor.move_frames_to_clip(*clip)));
    };
    let field =
        select("To the end of", move || clips.clone(), move || destination.get(), move |clip| destination.set(clip));
    let title = format!("Move {}", counted(focus.picked.len(), "frame"));
    modal(app, &title, field, [cancel_button(app, "Cancel"), Button::new("Move", confirm).primary().view()])
}
