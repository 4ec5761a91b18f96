//! The canvas: turns pointers and keys into the editor's gestures.

use embedded_graphics::geometry::{Point, Size};
use embedded_graphics::primitives::Rectangle;

use crate::editor::{Constraint, Editor, Tool};
use crate::kit::{Colour, Ink};
use crate::ui::prelude::*;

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

fn pen_down(editor: &mut Editor, ink: Ink) {
    editor.move_cursor(Point::zero(), Constraint::Free);
    editor.cursor().into_iter().for_each(|cursor| editor.press(cursor, ink, Constraint::Free));
}

/// Space and X draw and erase while they are held; Enter puts the pen down and lifts it.
fn handle_key(editor: &mut Editor, event: &ev::KeyboardEvent) -> bool {
    let step = match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return false,
        "ArrowLeft" => Point::new(-1, 0),
        "ArrowRight" => Point::new(1, 0),
        "ArrowUp" => Point::new(0, -1),
        "ArrowDown" => Point::new(0, 1),
        key @ (" " | "x" | "Enter") => {
            match (editor.is_pen_down(), key) {
                _ if event.repeat() => {}
                (true, "Enter") => editor.release(),
                (true, _) => {}
                (false, _) => pen_down(editor, Ink::dark_if(key != "x")),
            }
            return true;
        }
        _ => return false,
    } * if event.shift_key() { 4 } else { 1 };
    if editor.selection_area().is_some() && !editor.is_pen_down() {
        editor.nudge(step);
    } else {
        editor.move_cursor(step, Constraint::Free);
    }
    true
}

fn drawing(app: App, size: Memo<Size>) -> AnyView {
    let shown = Memo::new(move || app.editor.read().canvas());
    let onion_skin = move || {
        let (clip, frame) = app.view.has_onion_skin.get().then(|| (app.clip.get(), app.focus.read().frame))?;
        let previous =
            frame.checked_sub(1).or(clip.frames.len().checked_sub(1)).filter(|previous| *previous != frame)?;
        Some(pixel_path(&clip.frames.get(previous)?.picture))
    };
    let selection = Memo::new(move || app.editor.read().selection_area().map(outline));
    let cursor = move || {
        let editor = app.editor.read();
        let nib =
            if matches!(editor.tool(), Tool::Pencil | Tool::Eraser | Tool::Line) { editor.options.size } else { 1 };
        editor.cursor().map(|cursor| outline(Rectangle::with_center(cursor, Size::new_equal(nib))))
    };
    let grid = move |step| move || app.view.has_grid.get().then(|| grid_path(size.get(), step));
    view! {
        <svg aria-hidden="true" preserveAspectRatio="none" viewBox=move || format!("0 0 {} {}", size.get().width, size.get().height)>
            <path class="onion-skin" d=onion_skin />
            <path class="ink" d=move || shown.read().as_ref().map(pixel_path) />
            <path class="grid" d=grid(1) />
            <path class="grid" d=grid(4) />
            <path class="outline-back" d=move || selection.get() />
            <path class="outline dashed" d=move || selection.get() />
            <path class="outline-back" d=cursor />
            <path class="outline" d=cursor />
        </svg>
    }
    .into_any()
}

pub fn canvas(app: App) -> AnyView {
    let element = NodeRef::<html::Div>::new();
    let size = Memo::new(move || app.hardware.get().model().size());
    let pixel_at = move |event: &ev::PointerEvent| {
        let (bounds, size) = (element.get_untracked()?.get_bounding_client_rect(), size.get_untracked());
        let x = (event.client_x() - bounds.left()) / bounds.width() * f64::from(size.width);
        let y = (event.client_y() - bounds.top()) / bounds.height() * f64::from(size.height);
        Some(Point::new(x.floor() as i32, y.floor() as i32))
    };
    let on_down = move |event: ev::PointerEvent| {
        let Some((canvas, point)) =
            element.get_untracked().zip(pixel_at(&event)).filter(|_| event.is_primary() && event.button() != 1)
        else {
            return;
        };
        // Focusing first lets a field that was being typed in commit to the frame that it was for.
        let _ = (canvas.focus(), canvas.set_pointer_capture(event.pointer_id()));
        app.view.is_playing.set(false);
        let ink = Ink::dark_if(![2, ERASER_BUTTON].contains(&event.button()));
        app.edit(|editor| editor.press(point, ink, constraint(event.shift_key())));
    };
    let on_move = move |event: ev::PointerEvent| {
        if let Some(point) =
            pixel_at(&event).filter(|point| event.is_primary() && app.editor.read_untracked().cursor() != Some(*point))
        {
            app.edit(|editor| editor.move_to(point, constraint(event.shift_key())));
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if handle_key(&mut app.editor.write(), &event) {
            event.prevent_default();
        }
    };
    let on_key_up = move |event: ev::KeyboardEvent| {
        if [" ", "x"].contains(&event.key().as_str()) {
            app.edit(Editor::release);
        }
    };
    let is_empty = Memo::new(move || app.frame.read().is_none());
    let backlight = move || css_colour(app.frame.read().as_ref().map_or(Colour::WHITE, |frame| frame.backlight.on));
    let aspect = move || if app.view.has_true_pixels.get() { app.hardware.get().pixel_aspect() } else { 1.0 };
    view! {
        <div class="stage">
            <div
                class="canvas"
                role="application"
                aria-label="Canvas"
                aria-description="Arrow keys move the pen. Hold Space to draw or X to erase, or press Enter to put the pen down and lift it."
                tabindex="0"
                node_ref=element
                hidden=move || is_empty.get()
                style:--columns=move || size.get().width.to_string()
                style:--rows=move || size.get().height.to_string()
                style:--aspect=move || format!("calc({} / 1000)", (aspect() * 1000.0) as u32)
                style:--zoom=move || format!("calc({} / 100)", (app.view.zoom.get() * 100.0) as u32)
                style:background-color=backlight
                on:pointerdown=on_down
                on:pointermove=on_move
                on:pointerup=move |event| if event.is_primary() { app.edit(Editor::release) }
                on:pointercancel=move |_| app.edit(Editor::escape)
                on:pointerleave=move |_| app.edit(Editor::leave_canvas)
                on:contextmenu=|event| event.prevent_default()
                on:keydown=on_key
                on:keyup=on_key_up
            >
                {drawing(app, size)}
            </div>
            {move || is_empty.get().then(|| view! {
                <div class="empty">
                    <p>"This clip has no frames."</p>
                    {Button::new("Add a first frame", move || _ = app.try_edit(Editor::add_frame)).primary().view()}
                </div>
            })}
        </div>
    }
    .into_any()
}
