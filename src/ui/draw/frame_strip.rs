//! The clip's frames in a row, to pick and to drag.

use crate::editor::{Editor, Picking};
use crate::ui::keys;
use crate::ui::prelude::*;

const PITCH: usize = 78;

#[component]
fn Thumbnail(index: usize, editor: EditorView, dragging: Dragging) -> impl IntoView {
    let frame = SlimMemo::new(move || editor.clip.shared().frames.get(index).cloned());
    let duration = SlimMemo::new(move || match frame.cloned().filter(|_| editor.clip.shared().is_timed(index)) {
        Some(frame) => format!(
            "{} ms",
            editor.hardware.cloned().played_duration(editor.display.cloned(), frame.milliseconds).as_millis()
        ),
        None if editor.clip.shared().menu.is_some() => "row".to_owned(),
        None => "stays".to_owned(),
    });
    let off_phase = move || {
        let backlight = frame.cloned()?.backlight;
        backlight.alternates().then(|| css_backlight(backlight.off))
    };
    view! {
        <div
            class="frame"
            class:current=move || editor.focus.shared().frame == index
            class:drop-before=move || dragging.is_gap(index)
            class:drop-after=move || dragging.is_gap(index + 1)
            role="option"
            id=format!("frame-{index}")
            aria-label=move || format!("Frame {}, {}", index + 1, duration.shared())
            aria-selected=move || editor.focus.shared().picked.contains(&index).to_string()
        >
            <Picture look=move || frame.cloned().as_ref().map(frame_look) />
            <span class="off-phase" style:background-color=off_phase />
            <span class="caption">
                <b>{index + 1}</b>
                {move || duration.cloned()}
            </span>
        </div>
    }
}

fn edit_for_key(event: &ev::KeyboardEvent, editor: &Editor) -> Option<Edit> {
    let has_selection = editor.selection_area().is_some() || editor.chosen_item().is_some();
    let frame = match keys::chord(event).trim_start_matches("Shift+") {
        "ArrowLeft" => editor.focus().frame.saturating_sub(1),
        "ArrowRight" => editor.focus().frame + 1,
        "Home" => 0,
        "End" => usize::MAX,
        "Delete" | "Backspace" if !has_selection => return Some(Edit::new(Editor::delete_frames)),
        "Ctrl+A" => return Some(Edit::new(Editor::pick_all_frames)),
        _ => return None,
    };
    let picking = picking(event.shift_key(), false);
    Some(Edit::new(move |editor| editor.pick_frame(frame, picking)))
}

#[component]
pub fn FrameStrip(
    editor: EditorView,
    edit: Sender<Edit>,
    count: SlimMemo<usize>,
    current: SlimMemo<usize>,
    is_playing: SlimSignal<bool>,
) -> impl IntoView {
    let (list, dragging) = (Windowed::horizontal(PITCH), Dragging::new());
    let pick = move |(frame, picking): (usize, Picking)| {
        is_playing.put(false);
        edit.apply(move |editor| editor.pick_frame(frame, picking));
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if let Some(change) = editor.peek(|editor| edit_for_key(&event, editor)) {
            event.prevent_default();
            edit.send(change);
        }
    };
    view! {
        <DragList
            label="Frames"
            class="strip"
            id_prefix="frame-"
            list
            dragging
            count
            current
            picked=move || Vec::from_iter(editor.focus.shared().picked.iter().copied())
            pick
            drop_at=move |gap: usize| edit.apply(move |editor| editor.move_frames(gap))
            on_key
            items=list.items(count, move |index| view! { <Thumbnail index editor dragging /> }.into_any())
        />
    }
}
