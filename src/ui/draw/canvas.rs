//! The canvas: turns pointers and keys into the editor's gestures.

use embedded_graphics::geometry::{Point, Size};
use embedded_graphics::primitives::Rectangle;

use crate::browser::page;
use crate::editor::{Constraint, Editor, Tool};
use crate::kit::{Colour, Ink};
use crate::ui::keys;
use crate::ui::prelude::*;
use crate::ui::view_state::CanvasOptions;

const MIDDLE_BUTTON: i16 = 1;
const RIGHT_BUTTON: i16 = 2;
/// A pen's eraser end reports this button.
const ERASER_BUTTON: i16 = 5;

fn constraint(is_shift_held: bool) -> Constraint {
    if is_shift_held { Constraint::Straight } else { Constraint::Free }
}

fn outline(area: Rectangle) -> String {
    format!("M{} {}h{width}v{}h-{width}z", area.top_left.x, area.top_left.y, area.size.height, width = area.size.width)
}

fn grid_path(size: Size, step: usize) -> String {
    let columns = (0..size.width).step_by(step).skip(1).map(|x| format!("M{x} 0v{}", size.height));
    columns.chain((0..size.height).step_by(step).skip(1).map(|y| format!("M0 {y}h{}", size.width))).collect()
}

/// What a key does on the canvas.
#[derive(Clone, Copy)]
enum PenKey {
    Step(Point),
    /// It draws with this ink for as long as the key is held.
    Hold(Ink),
    Toggle,
}

impl PenKey {
    fn of(event: &ev::KeyboardEvent) -> Option<Self> {
        let step = |x, y| Self::Step(Point::new(x, y) * if event.shift_key() { 4 } else { 1 });
        Some(match keys::chord(event).trim_start_matches("Shift+") {
            _ if event.alt_key() => return None,
            "ArrowLeft" => step(-1, 0),
            "ArrowRight" => step(1, 0),
            "ArrowUp" => step(0, -1),
            "ArrowDown" => step(0, 1),
            " " => Self::Hold(Ink::Solid),
            "X" => Self::Hold(Ink::Clear),
            "Enter" => Self::Toggle,
            _ => return None,
        })
    }

    fn apply(self, editor: &mut Editor) {
        if let (Self::Toggle, Some(place)) = (self, editor.chosen_place()) {
            return editor.open_item(place);
        }
        match (self, editor.is_pen_down()) {
            (Self::Step(step), false) if editor.selection_area().or(editor.chosen_area()).is_some() => {
                editor.nudge(step)
            }
            (Self::Step(step), _) => editor.move_cursor(step, Constraint::Free),
            (Self::Hold(_), true) => {}
            (Self::Hold(ink), false) => pen_down(editor, ink),
            (Self::Toggle, true) => editor.release(),
            (Self::Toggle, false) => pen_down(editor, Ink::Solid),
        }
    }
}

fn pen_down(editor: &mut Editor, ink: Ink) {
    editor.move_cursor(Point::zero(), Constraint::Free);
    if let Some(cursor) = editor.cursor() {
        editor.press(cursor, ink, Constraint::Free);
    }
}

/// Around what a click would open, or else around what it would draw.
fn hover_outline(editor: &Editor) -> Option<String> {
    let nib = if matches!(editor.tool(), Tool::Pencil | Tool::Eraser | Tool::Line) { editor.options.size } else { 1 };
    let cursor = editor.cursor()?;
    let item = editor.item_to_open(cursor).filter(|_| !editor.is_pen_down()).map(|(_, area)| outline(area));
    Some(item.unwrap_or_default() + &outline(Rectangle::with_center(cursor, Size::new_equal(nib))))
}

#[component]
fn Drawing(editor: EditorView, options: CanvasOptions, size: SlimMemo<Size>) -> impl IntoView {
    let shown = SlimMemo::new(move || editor.with(Editor::canvas));
    // In a clip of two frames, the one before is also the one after.
    let onion_skin = move |is_next: bool| {
        move || {
            let (clip, frame) =
                options.has_onion_skin.cloned().then(|| (editor.clip.shared(), editor.focus.shared().frame))?;
            let count = Some(clip.frames.len()).filter(|count| *count > 1 + usize::from(is_next))?;
            Some(pixel_path(&clip.frames.get((frame + if is_next { 1 } else { count - 1 }) % count)?.picture))
        }
    };
    let selection =
        SlimMemo::new(move || editor.with(|editor| editor.selection_area().or(editor.chosen_area())).map(outline));
    let nib = SlimMemo::new(move || editor.with(hover_outline));
    let is_in_colour = SlimMemo::new(move || editor.display.cloned().is_in_colour());
    let colours = SlimMemo::new(move || Rgba::of(&shown.cloned()?, editor.frame.cloned()?.backlight.on));
    let grid = move |step| move || options.has_grid.cloned().then(|| grid_path(size.cloned(), step));
    view! {
        <When is_so=is_in_colour>
            <PixelCanvas class="colours" pixels=colours />
        </When>
        <svg
            aria-hidden="true"
            preserveAspectRatio="none"
            viewBox=move || format!("0 0 {} {}", size.cloned().width, size.cloned().height)
        >
            <path class="onion-skin" d=onion_skin(false) />
            <path class="onion-skin next" d=onion_skin(true) />
            <path class="ink" d=move || shown.cloned().filter(|shown| !shown.is_in_colour()).as_ref().map(pixel_path) />
            <path class="grid" d=grid(1) />
            <path class="grid" d=grid(4) />
            <path class="outline-back" d=move || selection.cloned() />
            <path class="outline dashed" d=move || selection.cloned() />
            <path class="outline-back" d=move || nib.cloned() />
            <path class="outline" d=move || nib.cloned() />
        </svg>
    }
}

#[component]
pub fn Canvas(editor: EditorView, edit: Sender<Edit>, options: CanvasOptions) -> impl IntoView {
    let element = NodeRef::<html::Div>::new();
    let size = SlimMemo::new(move || editor.display.cloned().size());
    let pixel_at = move |event: &ev::PointerEvent| {
        let (bounds, size) = (element.get_untracked()?.get_bounding_client_rect(), size.peek());
        let x = (event.client_x() - bounds.left()) / bounds.width() * f64::from(size.width);
        let y = (event.client_y() - bounds.top()) / bounds.height() * f64::from(size.height);
        Some(Point::new(x.floor() as i32, y.floor() as i32)).filter(|_| event.is_primary())
    };
    let on_down = move |event: ev::PointerEvent| {
        let Some((canvas, point)) =
            element.get_untracked().zip(pixel_at(&event)).filter(|_| event.button() != MIDDLE_BUTTON)
        else {
            return;
        };
        // Or the browser would move the focus here again, from the field of a label that this press opens.
        event.prevent_default();
        // Focusing first lets a field that was being typed in commit to the frame that it was for.
        let _ = (canvas.focus(), canvas.set_pointer_capture(event.pointer_id()));
        options.is_playing.put(false);
        let ink = Ink::solid_if(![RIGHT_BUTTON, ERASER_BUTTON].contains(&event.button()));
        if ink == Ink::Solid && !event.shift_key() && !event.alt_key() {
            edit.apply(move |editor| editor.point_at(point));
        } else {
            edit.apply(move |editor| editor.press(point, ink, constraint(event.shift_key())));
        }
    };
    let on_move = move |event: ev::PointerEvent| {
        if let Some(point) = pixel_at(&event).filter(|point| editor.peek(Editor::cursor) != Some(*point)) {
            edit.apply(move |editor| editor.move_to(point, constraint(event.shift_key())));
        }
    };
    let on_up = move |event: ev::PointerEvent| {
        if event.is_primary() {
            edit.apply(Editor::release);
            if editor.peek(Editor::tool) == Tool::Text {
                page::focus_at_end(super::FIELD);
            }
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let is_for_label = editor.peek(Editor::tool) == Tool::Text && keys::types(&event);
        let Some(key) = PenKey::of(&event).filter(|_| !is_for_label) else { return };
        event.prevent_default();
        if matches!(key, PenKey::Step(_)) || !event.repeat() {
            edit.apply(move |editor| key.apply(editor));
        }
    };
    let on_key_up = move |event: ev::KeyboardEvent| {
        if matches!(PenKey::of(&event), Some(PenKey::Hold(_))) {
            edit.apply(Editor::release);
        }
    };
    let is_over_item = SlimMemo::new(move || editor.with(|editor| editor.item_to_open(editor.cursor()?)).is_some());
    let is_empty = SlimMemo::new(move || editor.frame.shared().is_none());
    let backlight = move || {
        css_ground(
            Some(editor.display.cloned()),
            editor.frame.cloned().map_or(Colour::WHITE, |frame| frame.backlight.on),
        )
    };
    let aspect = move || {
        if options.has_true_pixels.cloned() {
            editor.hardware.cloned().pixel_aspect(editor.display.cloned())
        } else {
            1.0
        }
    };
    view! {
        <div class="stage">
            <div
                class="canvas"
                class:lit=move || editor.display.cloned().is_oled()
                class:over-item=move || is_over_item.cloned()
                role="application"
                aria-label="Canvas"
                aria-description="Arrow keys move the pen. Hold Space to draw or X to erase, or press Enter to put the pen down and lift it."
                tabindex="0"
                node_ref=element
                hidden=move || is_empty.cloned()
                style:--columns=move || size.cloned().width.to_string()
                style:--rows=move || size.cloned().height.to_string()
                style:--aspect=move || format!("calc({} / 1000)", (aspect() * 1000.0) as u32)
                style:--zoom=move || format!("calc({} / 100)", (options.zoom.cloned() * 100.0) as u32)
                style:background-color=backlight
                on:pointerdown=on_down
                on:pointermove=on_move
                on:pointerup=on_up
                on:pointercancel=move |_| edit.apply(Editor::cancel_gesture)
                on:pointerleave=move |_| edit.apply(Editor::leave_canvas)
                on:contextmenu=|event| event.prevent_default()
                on:keydown=on_key
                on:keyup=on_key_up
            >
                <Drawing editor options size />
            </div>
            <When is_so=is_empty>
                <div class="empty">
                    <p>"This clip has no frames."</p>
                    <Button label="Add a first frame" look=Look::Primary action=move || edit.attempt(Editor::add_frame) />
                </div>
            </When>
        </div>
    }
}
