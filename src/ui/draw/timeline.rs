//! The clip's frames in a row, with playback.

use super::frame_settings::frame_settings;
use crate::browser::clock::Alarm;
use crate::editor::{Editor, Picking};
use crate::ui::actions::{self, FRAMES, NEXT_FRAME, PLAY, PREVIOUS_FRAME};
use crate::ui::dialogs;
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

fn thumbnail(app: App, index: usize, drag: RwSignal<Option<Drag>>) -> AnyView {
    let frame = Memo::new(move || app.clip.read().frames.get(index).cloned());
    let duration = Memo::new(move || {
        let milliseconds =
            frame.read().as_ref().map(|frame| frame.milliseconds).filter(|_| app.clip.read().is_timed(index));
        milliseconds.map_or("stays".to_owned(), |milliseconds| {
            format!("{} ms", app.hardware.get().real_duration(milliseconds).as_millis())
        })
    });
    let off_phase = move || {
        frame
            .read()
            .as_ref()
            .map(|frame| frame.backlight)
            .filter(|backlight| backlight.alternates())
            .map(|backlight| css_colour(backlight.off))
    };
    let is_gap = move |gap| drag.get().is_some_and(|drag| drag.gap == Some(gap));
    view! {
        <div
            class="frame"
            class:current=move || app.focus.read().frame == index
            class:drop-before=move || is_gap(index)
            class:drop-after=move || is_gap(index + 1)
            role="option"
            id=format!("frame-{index}")
            aria-label=move || format!("Frame {}, {}", index + 1, duration.get())
            aria-selected=move || app.focus.read().picked.contains(&index).to_string()
        >
            {picture(move || frame.read().as_ref().map(frame_look))}
            <span class="off-phase" style:background-color=off_phase />
            <span class="caption"><b>{index + 1}</b> {move || duration.get()}</span>
        </div>
    }
    .into_any()
}

fn picking(is_shift_held: bool, is_control_held: bool) -> Picking {
    match (is_shift_held, is_control_held) {
        (true, _) => Picking::Range,
        (_, true) => Picking::Toggle,
        _ => Picking::Only,
    }
}

fn handle_key(editor: &mut Editor, event: &ev::KeyboardEvent) -> bool {
    let (frame, picking) = (editor.focus().frame, picking(event.shift_key(), false));
    match event.key().as_str() {
        "ArrowLeft" => editor.pick_frame(frame.saturating_sub(1), picking),
        "ArrowRight" => editor.pick_frame(frame + 1, picking),
        "Home" => editor.pick_frame(0, picking),
        "End" => editor.pick_frame(usize::MAX, picking),
        "Delete" | "Backspace" => editor.delete_frames(),
        "a" if event.ctrl_key() || event.meta_key() => editor.pick_all_frames(),
        _ => return false,
    }
    true
}

fn strip(app: App, count: Memo<usize>, current: Memo<usize>) -> AnyView {
    let (strip, drag) = (Windowed::horizontal(PITCH), RwSignal::new(None::<Drag>));
    effect(move || strip.reveal(current.get()));
    let position = move |event: &ev::PointerEvent| strip.position_of(event.client_x()).max(0.0);
    let on_down = move |event: ev::PointerEvent| {
        let Some(element) = strip.scroller.get_untracked() else { return };
        let (from, is_on_scroll_bar) = (position(&event), event.target() == event.current_target());
        if event.button() != 0 || is_on_scroll_bar || from as usize >= count.get_untracked() {
            return;
        }
        let _ = (element.focus(), element.set_pointer_capture(event.pointer_id()));
        app.view.is_playing.set(false);
        let picking = picking(event.shift_key(), event.ctrl_key() || event.meta_key());
        // Pressing on one of several picked frames may be the start of dragging them all.
        if picking != Picking::Only || !app.focus.read_untracked().picked.contains(&(from as usize)) {
            app.edit(|editor| editor.pick_frame(from as usize, picking));
        }
        drag.set((picking == Picking::Only).then_some(Drag { from, gap: None }));
    };
    let on_move = move |event: ev::PointerEvent| {
        let to = position(&event);
        if let Some(Drag { from, .. }) =
            drag.get_untracked().filter(|drag| drag.gap.is_some() || (to - drag.from).abs() > DRAG_THRESHOLD)
        {
            drag.set(Some(Drag { from, gap: Some((to.round() as usize).min(count.get_untracked())) }));
            strip.reveal(to as usize);
        }
    };
    let on_up = move |_| match drag.write().take() {
        Some(Drag { gap: Some(gap), .. }) => app.edit(|editor| editor.move_frames(gap)),
        Some(Drag { from, .. }) => app.edit(|editor| editor.pick_frame(from as usize, Picking::Only)),
        None => {}
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            drag.set(None);
        } else if handle_key(&mut app.editor.write(), &event) {
            event.prevent_default();
        }
    };
    view! {
        <div
            class="strip"
            role="listbox"
            aria-label="Frames"
            aria-orientation="horizontal"
            aria-multiselectable="true"
            aria-activedescendant=move || (count.get() > 0).then(|| format!("frame-{}", current.get()))
            tabindex="0"
            node_ref=strip.scroller
            on:scroll=move |_| strip.follow_scroll()
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerup=on_up
            on:pointercancel=move |_| drag.set(None)
            on:keydown=on_key
        >
            {strip.items(count, move |index| thumbnail(app, index, drag))}
        </div>
    }
    .into_any()
}

fn play(app: App, count: Memo<usize>, current: Memo<usize>) {
    let mut alarm = Alarm::default();
    effect(move || {
        current.track();
        let frame = (app.view.is_playing.get() && count.get() > 1).then(|| app.frame.get_untracked()).flatten();
        let duration = frame.map(|frame| app.hardware.get_untracked().real_duration(frame.milliseconds));
        alarm.set(duration, move || app.edit(|editor| editor.step_frame(1)));
    });
}

pub fn timeline(app: App) -> AnyView {
    let count = Memo::new(move || app.clip.read().frames.len());
    let current = Memo::new(move || app.focus.read().frame);
    play(app, count, current);
    let scrub = move |frame: i32| app.edit(|editor| editor.pick_frame(frame as usize - 1, Picking::Only));
    let move_to = Button::new("Move frames to another clip", move || app.show(move || dialogs::move_frames(app)));
    view! {
        <section class="timeline" aria-label="Timeline">
            <div class="bar">
                {PREVIOUS_FRAME.button(app).view()}
                {PLAY.button(app).pressed(move || app.view.is_playing.get()).icon_when_pressed(Icon::PAUSE).view()}
                {NEXT_FRAME.button(app).view()}
                <span class="grow scrub">{slider("_Scrub", move || 1..=count.get().max(1) as i32, move || current.get() as i32 + 1, scrub)}</span>
                <span class="hint count">{move || format!("{} / {}", count.get().min(current.get() + 1), count.get())}</span>
                {actions::buttons(app, &FRAMES)}
                {move_to.icon_only(Icon::MOVE_OUT).disabled(move || count.get() == 0 || app.project.read().clips.len() == 1).view()}
            </div>
            {strip(app, count, current)}
            {frame_settings(app)}
        </section>
    }
    .into_any()
}
