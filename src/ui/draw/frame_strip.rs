//! The clip's frames in a row, to pick and to drag.

use crate::editor::{Editor, Picking};
use crate::ui::prelude::*;

const PITCH: usize = 78;
/// How far a pointer must travel, in frames, before a click becomes a drag.
const DRAG_THRESHOLD: f64 = 0.15;

#[derive(Clone, Copy, PartialEq)]
struct Drag {
    from: f64,
    /// The gap that the frames would drop into.
    gap: Option<usize>,
}

#[component]
fn Thumbnail(index: usize, editor: EditorView, drag: SlimSignal<Option<Drag>>) -> impl IntoView {
    let frame = SlimMemo::new(move || editor.clip.shared().frames.get(index).cloned());
    let duration = SlimMemo::new(move || match frame.cloned().filter(|_| editor.clip.shared().is_timed(index)) {
        Some(frame) => format!("{} ms", editor.hardware.cloned().real_duration(frame.milliseconds).as_millis()),
        None => "stays".to_owned(),
    });
    let off_phase = move || {
        let backlight = frame.cloned()?.backlight;
        backlight.alternates().then(|| css_colour(backlight.off))
    };
    let is_gap = move |gap| drag.cloned().is_some_and(|drag| drag.gap == Some(gap));
    view! {
        <div
            class="frame"
            class:current=move || editor.focus.shared().frame == index
            class:drop-before=move || is_gap(index)
            class:drop-after=move || is_gap(index + 1)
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

fn picking(is_shift_held: bool, is_control_held: bool) -> Picking {
    match (is_shift_held, is_control_held) {
        (true, _) => Picking::Range,
        (_, true) => Picking::Toggle,
        _ => Picking::Only,
    }
}

fn edit_for_key(event: &ev::KeyboardEvent, current: usize) -> Option<Edit> {
    let frame = match event.key().as_str() {
        "ArrowLeft" => current.saturating_sub(1),
        "ArrowRight" => current + 1,
        "Home" => 0,
        "End" => usize::MAX,
        "Delete" | "Backspace" => return Some(Edit::new(Editor::delete_frames)),
        "a" if event.ctrl_key() || event.meta_key() => return Some(Edit::new(Editor::pick_all_frames)),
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
    let (strip, drag) = (Windowed::horizontal(PITCH), SlimSignal::new(None::<Drag>));
    watch(move || strip.reveal(current.cloned()));
    let position = move |event: &ev::PointerEvent| strip.position_of(event.client_x()).max(0.0);
    let on_down = move |event: ev::PointerEvent| {
        let Some(element) = strip.scroller.get_untracked() else { return };
        let (from, is_on_scroll_bar) = (position(&event), event.target() == event.current_target());
        if event.button() != 0 || is_on_scroll_bar || from as usize >= *count.peek() {
            return;
        }
        let _ = (element.focus(), element.set_pointer_capture(event.pointer_id()));
        is_playing.put(false);
        let picking = picking(event.shift_key(), event.ctrl_key() || event.meta_key());
        // Pressing on one of several picked frames may be the start of dragging them all.
        if picking != Picking::Only || !editor.focus.peek().picked.contains(&(from as usize)) {
            edit.apply(move |editor| editor.pick_frame(from as usize, picking));
        }
        drag.put((picking == Picking::Only).then_some(Drag { from, gap: None }));
    };
    let on_move = move |event: ev::PointerEvent| {
        let to = position(&event);
        if let Some(Drag { from, .. }) =
            drag.peek().filter(|drag| drag.gap.is_some() || (to - drag.from).abs() > DRAG_THRESHOLD)
        {
            drag.put(Some(Drag { from, gap: Some((to.round() as usize).min(*count.peek())) }));
            strip.reveal(to as usize);
        }
    };
    let on_up = move |_| {
        match *drag.peek() {
            Some(Drag { gap: Some(gap), .. }) => edit.apply(move |editor| editor.move_frames(gap)),
            Some(Drag { from, .. }) => edit.apply(move |editor| editor.pick_frame(from as usize, Picking::Only)),
            None => {}
        }
        drag.put(None);
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            drag.put(None);
        } else if let Some(change) = edit_for_key(&event, *current.peek()) {
            event.prevent_default();
            edit.send(change);
        }
    };
    view! {
        <div
            class="strip"
            role="listbox"
            aria-label="Frames"
            aria-orientation="horizontal"
            aria-multiselectable="true"
            aria-activedescendant=move || (count.cloned() > 0).then(|| format!("frame-{}", current.cloned()))
            tabindex="0"
            node_ref=strip.scroller
            on:scroll=move |_| strip.follow_scroll()
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerup=on_up
            on:pointercancel=move |_| drag.put(None)
            on:keydown=on_key
        >
            {strip.items(count, move |index| view! { <Thumbnail index editor drag /> }.into_any())}
        </div>
    }
}
