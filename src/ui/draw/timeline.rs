//! The clip's frames, with playback and what can be done to them.

use super::frame_settings::FrameSettings;
use super::frame_strip::FrameStrip;
use crate::browser::clock::Alarm;
use crate::editor::Picking;
use crate::ui::actions::{ActionButton, ActionButtons, FRAMES, NEXT_FRAME, PLAY, PREVIOUS_FRAME, Performer};
use crate::ui::prelude::*;
use crate::workspace::Panel;

#[component]
pub fn Timeline(
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
    panels: Sender<Panel>,
    is_playing: SlimSignal<bool>,
) -> impl IntoView {
    let count = SlimMemo::new(move || editor.clip.shared().frames.len());
    let current = SlimMemo::new(move || editor.focus.shared().frame);
    let mut next_frame = Alarm::default();
    watch(move || {
        let (index, is_moving) = (current.cloned(), is_playing.cloned() && count.cloned() > 1);
        let milliseconds = editor.clip.peek().frames.get(index).filter(|_| is_moving).map(|frame| frame.milliseconds);
        let duration = milliseconds
            .map(|milliseconds| editor.hardware.peek().played_duration(*editor.display.peek(), milliseconds));
        next_frame.set(duration, move || edit.apply(|editor| editor.step_frame(1)));
    });
    let scrub = move |number: i32| edit.apply(move |editor| editor.pick_frame(number as usize - 1, Picking::Only));
    let cannot_move = move || count.cloned() == 0 || editor.project.shared().clips.len() == 1;
    view! {
        <section class="timeline" aria-label="Timeline">
            <div class="bar">
                <ActionButton action=PREVIOUS_FRAME performer />
                <ActionButton action=PLAY performer pressed=is_playing icon_when_pressed=Icon::PAUSE />
                <ActionButton action=NEXT_FRAME performer />
                <span class="grow scrub">
                    <Slider
                        label="Scrub"
                        is_label_hidden=true
                        range=move || 1..=count.cloned().max(1) as i32
                        value=move || current.cloned() as i32 + 1
                        set=scrub
                    />
                </span>
                <span class="hint count">
                    {move || format!("{} / {}", count.cloned().min(current.cloned() + 1), count.cloned())}
                </span>
                <ActionButtons actions=&FRAMES performer />
                <Button
                    label="Move frames to another clip"
                    icon=Icon::MOVE_OUT
                    look=Look::IconOnly
                    disabled=cannot_move
                    action=move || panels.send(Panel::MoveFrames)
                />
            </div>
            <FrameStrip editor edit count current is_playing />
            <FrameSettings editor edit is_playing />
        </section>
    }
}
