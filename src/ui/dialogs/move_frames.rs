//! Which clip the picked frames move to.

use std::sync::Arc;

use super::replier::Replier;
use crate::editor::Focus;
use crate::project::Project;
use crate::ui::prelude::*;
use crate::workspace::Answer;

#[component]
pub fn MoveFramesDialog(project: Arc<Project>, focus: Arc<Focus>, reply: Replier) -> impl IntoView {
    let others: Vec<_> =
        project.clips.iter().filter(|clip| clip.id != focus.clip).map(|clip| (clip.id, clip.name.clone())).collect();
    let destination = SlimSignal::new(others.first().map_or(focus.clip, |(id, _)| *id));
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Move" look=Look::Primary action=move || reply.send(Answer::MoveTo(*destination.peek())) />
    };
    view! {
        <Modal
            title=format!("Move {}", counted(focus.picked.len(), "frame"))
            dismiss=reply.dismiss()
            buttons=buttons.into_any()
        >
            <ListSelect label="To the end of" options=SlimMemo::constant(others) value=destination set=destination />
        </Modal>
    }
}
