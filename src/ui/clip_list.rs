//! The list of clips.

use std::collections::HashSet;

use super::actions::{ActionButton, Performer, REPLACE};
use super::keys;
use super::prelude::*;
use crate::editor::{Editor, Picking};
use crate::kit::Key;
use crate::project::ClipId;
use crate::workspace::{Panel, ProjectCommand};

const ROW_HEIGHT: usize = 46;

#[component]
fn ClipRow(index: usize, editor: EditorView, dragging: Dragging) -> impl IntoView {
    let clip = SlimMemo::new(move || editor.project.shared().clips.get(index).cloned());
    let id = SlimMemo::new(move || clip.cloned().map(|clip| clip.id));
    let start_badge = move |key: Key| {
        let is_start = move || {
            editor.model.cloned().keys().contains(&key)
                && id.cloned() == Some(editor.project.shared().settings.start[key])
        };
        view! {
            <span class="badge" data-key=key.number() title=format!("Start of {key}") hidden=move || !is_start()>
                {key.number()}
            </span>
        }
    };
    let details = move || {
        let clip = clip.cloned()?;
        let length = if clip.menu.is_some() {
            format!("Menu, {}", counted(clip.frames.len(), "row"))
        } else {
            counted(clip.frames.len(), "frame")
        };
        let display = if editor.model.cloned().is_mixed() { format!(" · {}", clip.display) } else { String::new() };
        Some(length + &display + &clip.pin.map(|pin| format!(" · at {pin}")).unwrap_or_default())
    };
    view! {
        <div
            class="clip-row"
            role="option"
            id=format!("clip-{index}")
            class:drop-before=move || dragging.is_gap(index)
            class:drop-after=move || dragging.is_gap(index + 1)
            aria-selected=move || id.cloned().is_some_and(|id| editor.focus.shared().clips.contains(&id)).to_string()
        >
            <Picture look=move || clip.cloned()?.frames.first().map(frame_look) />
            <span class="clip-text">
                <span class="name">{move || clip.cloned().map(|clip| clip.name)}</span>
                <span class="hint">{details}</span>
            </span>
            {Key::BOTH.map(start_badge)}
        </div>
    }
}

#[component]
pub fn ClipList(
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
    panels: Sender<Panel>,
    projects: Sender<ProjectCommand>,
) -> impl IntoView {
    let (list, dragging) = (Windowed::vertical(ROW_HEIGHT), Dragging::new());
    let count = SlimMemo::new(move || editor.project.shared().clips.len());
    let current = SlimMemo::new(move || {
        let chosen = editor.focus.shared().clip;
        editor.project.shared().clips.iter().position(|clip| clip.id == chosen).unwrap_or(0)
    });
    let picked = move || {
        let (project, picked) =
            (editor.project.shared(), HashSet::<ClipId>::from_iter(editor.focus.shared().clips.clone()));
        Vec::from_iter((0..project.clips.len()).filter(|index| picked.contains(&project.clips[*index].id)))
    };
    let pick = move |(index, picking): (usize, Picking)| {
        if let Some(id) = editor.project.peek().clips.get(index).map(|clip| clip.id) {
            edit.apply(move |editor| editor.pick_clip(id, picking));
        }
    };
    let delete = move || projects.send(ProjectCommand::DeleteClips(editor.focus.peek().clips.clone()));
    let on_key = move |event: ev::KeyboardEvent| {
        let go_to = |index| pick((index, picking(event.shift_key(), false)));
        match keys::chord(&event).trim_start_matches("Shift+") {
            "ArrowUp" if event.alt_key() => edit.apply(Editor::move_clips_up),
            "ArrowDown" if event.alt_key() => edit.apply(Editor::move_clips_down),
            "ArrowUp" => go_to(current.peek().saturating_sub(1)),
            "ArrowDown" => go_to(*current.peek() + 1),
            "Home" => go_to(0),
            "End" => go_to(*count.peek() - 1),
            "Ctrl+A" => edit.apply(Editor::pick_all_clips),
            "Delete" if editor.peek(Editor::selection_area).is_none() => delete(),
            _ => return,
        }
        event.prevent_default();
    };
    view! {
        <div class="panel-title">
            <h2>"Clips"</h2>
            <Button
                label="Add clip"
                icon=Icon::PLUS
                look=Look::IconOnly
                action=move || edit.attempt(Editor::add_clip)
            />
            <Button
                label="Generate clip"
                icon=Icon::WAND
                look=Look::IconOnly
                tooltip="Generate: labels, scrolling text, counters and more"
                action=move || panels.send(Panel::Generate)
            />
            <Button
                label="Duplicate clip"
                icon=Icon::COPY
                look=Look::IconOnly
                action=move || edit.attempt(Editor::duplicate_clips)
            />
            <Button label="Delete clip" icon=Icon::TRASH look=Look::IconOnly action=delete />
        </div>
        <div class="row list-actions">
            <Button
                label="New menu"
                icon=Icon::LIST
                tooltip="Rows that a key steps through, from a list or a range of numbers"
                action=move || panels.send(Panel::NewMenu)
            />
            <ActionButton action=REPLACE performer />
        </div>
        <DragList
            label="Clips"
            class="clip-list"
            id_prefix="clip-"
            list
            dragging
            count
            current
            picked
            pick
            drop_at=move |gap: usize| edit.apply(move |editor| editor.move_clips(gap))
            on_key
            items=list.items(count, move |index| view! { <ClipRow index editor dragging /> }.into_any())
        />
    }
}
