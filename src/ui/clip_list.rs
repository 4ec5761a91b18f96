//! The list of clips.

use super::prelude::*;
use crate::editor::Editor;
use crate::kit::Key;
use crate::workspace::{Panel, ProjectCommand};

const ROW_HEIGHT: usize = 46;

#[component]
fn ClipRow(index: usize, editor: EditorView, edit: Sender<Edit>) -> impl IntoView {
    let clip = SlimMemo::new(move || editor.project.shared().clips.get(index).cloned());
    let id = SlimMemo::new(move || clip.cloned().map(|clip| clip.id));
    let start_badge = move |key: Key| {
        let is_start = move || id.cloned() == Some(editor.project.shared().settings.start[key]);
        view! {
            <span class="badge" data-key=key.number() title=format!("Start of {key}") hidden=move || !is_start()>
                {key.number()}
            </span>
        }
    };
    let details = move || {
        let clip = clip.cloned()?;
        Some(counted(clip.frames.len(), "frame") + &clip.pin.map(|pin| format!(" · at {pin}")).unwrap_or_default())
    };
    let choose = move |_| {
        if let Some(id) = *id.peek() {
            edit.apply(move |editor| editor.go_to(id, 0));
        }
    };
    view! {
        <div
            class="clip-row"
            role="option"
            id=format!("clip-{index}")
            aria-selected=move || (id.cloned() == Some(editor.focus.shared().clip)).to_string()
            on:click=choose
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
    panels: Sender<Panel>,
    projects: Sender<ProjectCommand>,
) -> impl IntoView {
    let list = Windowed::vertical(ROW_HEIGHT);
    let count = SlimMemo::new(move || editor.project.shared().clips.len());
    let current = SlimMemo::new(move || {
        let chosen = editor.focus.shared().clip;
        editor.project.shared().clips.iter().position(|clip| clip.id == chosen).unwrap_or(0)
    });
    watch(move || list.reveal(current.cloned()));
    let delete = move || projects.send(ProjectCommand::DeleteClip(editor.focus.peek().clip));
    let on_key = move |event: ev::KeyboardEvent| {
        let index = match event.key().as_str() {
            "ArrowUp" => current.peek().saturating_sub(1),
            "ArrowDown" => *current.peek() + 1,
            "Home" => 0,
            "End" => *count.peek() - 1,
            "Delete" => {
                event.prevent_default();
                return delete();
            }
            _ => return,
        };
        event.prevent_default();
        if let Some(id) = editor.project.peek().clips.get(index).map(|clip| clip.id) {
            edit.apply(move |editor| editor.go_to(id, 0));
        }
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
                action=move || edit.attempt(Editor::duplicate_clip)
            />
            <Button label="Delete clip" icon=Icon::TRASH look=Look::IconOnly action=delete />
        </div>
        <div
            class="clip-list"
            role="listbox"
            aria-label="Clips"
            tabindex="0"
            aria-activedescendant=move || format!("clip-{}", current.cloned())
            node_ref=list.scroller
            on:scroll=move |_| list.follow_scroll()
            on:keydown=on_key
        >
            {list.items(count, move |index| view! { <ClipRow index editor edit /> }.into_any())}
        </div>
    }
}
