//! The list of clips.

use super::dialogs;
use super::prelude::*;
use crate::editor::Editor;
use crate::kit::Key;

const ROW_HEIGHT: usize = 46;

fn row(app: App, index: usize) -> AnyView {
    let clip = Memo::new(move || app.project.read().clips.get(index).cloned());
    let id = Memo::new(move || clip.read().as_ref().map(|clip| clip.id));
    let start_badge = move |key: Key| {
        let is_start = move || id.get() == Some(app.project.read().settings.start[key]);
        view! { <span class="badge" data-key=key.number() title=format!("Start of {key}") hidden=move || !is_start()>{key.number()}</span> }
    };
    let details = move || {
        clip.read().as_ref().map(|clip| {
            counted(clip.frames.len(), "frame") + &clip.pin.map(|pin| format!(" · at {pin}")).unwrap_or_default()
        })
    };
    view! {
        <div
            class="clip-row"
            role="option"
            id=format!("clip-{index}")
            aria-selected=move || (id.get() == Some(app.focus.read().clip)).to_string()
            on:click=move |_| id.get_untracked().into_iter().for_each(|id| app.edit(|editor| editor.go_to(id, 0)))
        >
            {picture(move || clip.read().as_ref()?.frames.first().map(frame_look))}
            <span class="clip-text">
                <span class="name">{move || clip.read().as_ref().map(|clip| clip.name.clone())}</span>
                <span class="hint">{details}</span>
            </span>
            {Key::BOTH.map(start_badge)}
        </div>
    }
    .into_any()
}

pub fn clip_list(app: App) -> AnyView {
    let list = Windowed::vertical(ROW_HEIGHT);
    let count = Memo::new(move || app.project.read().clips.len());
    let current = Memo::new(move || {
        app.project.read().clips.iter().position(|clip| clip.id == app.focus.read().clip).unwrap_or(0)
    });
    effect(move || list.reveal(current.get()));
    let delete = move || {
        let (project, id) = (app.project.read_untracked(), app.focus.read_untracked().clip);
        if project.links_to(id).is_empty() && !project.settings.start.0.contains(&id) {
            app.edit(Editor::delete_clip);
        } else {
            app.show(move || dialogs::delete_clip(app));
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let index = match event.key().as_str() {
            "ArrowUp" => current.get_untracked().saturating_sub(1),
            "ArrowDown" => current.get_untracked() + 1,
            "Home" => 0,
            "End" => count.get_untracked() - 1,
            "Delete" => {
                event.prevent_default();
                return delete();
            }
            _ => return,
        };
        event.prevent_default();
        app.edit(|editor| {
            editor.project().clips.get(index).map(|clip| clip.id).into_iter().for_each(|id| editor.go_to(id, 0))
        });
    };
    view! {
        <div class="panel-title">
            <h2>"Clips"</h2>
            {Button::new("Add clip", move || _ = app.try_edit(Editor::add_clip)).icon_only(Icon::PLUS).view()}
            {Button::new("Generate clip", move || app.show(move || dialogs::generate(app))).tooltip("Generate: labels, scrolling text, counters and more").icon_only(Icon::WAND).view()}
            {Button::new("Duplicate clip", move || _ = app.try_edit(Editor::duplicate_clip)).icon_only(Icon::COPY).view()}
            {Button::new("Delete clip", delete).icon_only(Icon::TRASH).view()}
        </div>
        <div
            class="clip-list"
            role="listbox"
            aria-label="Clips"
            tabindex="0"
            aria-activedescendant=move || format!("clip-{}", current.get())
            node_ref=list.scroller
            on:scroll=move |_| list.follow_scroll()
            on:keydown=on_key
        >
            {list.items(count, move |index| row(app, index))}
        </div>
    }
    .into_any()
}
