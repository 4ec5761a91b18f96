//! A dialog's button goes, or moves, with its first click. The second of a double click would land on
//! whatever is there instead, such as the canvas or another project's Delete.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::{Element, MouseEvent};

use super::window;

/// Pointer events have no click count, so these stand in for the system's own limits.
const LONGEST_PAUSE_MILLISECONDS: f64 = 500.0;
const FURTHEST_PIXELS: f64 = 5.0;

fn is_on_dialog_button(event: &MouseEvent) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| matches!(target.closest("dialog button"), Ok(Some(_))))
}

fn follows(event: &MouseEvent, first: &MouseEvent) -> bool {
    let distance = (event.client_x() - first.client_x()).abs().max((event.client_y() - first.client_y()).abs());
    event.time_stamp() - first.time_stamp() < LONGEST_PAUSE_MILLISECONDS && distance < FURTHEST_PIXELS
}

/// Sees the event before anything in the page does, and ends it there if `is_unwanted`.
fn filter(event_name: &str, is_unwanted: impl Fn(&MouseEvent) -> bool + 'static) {
    let listener = Closure::<dyn Fn(MouseEvent)>::new(move |event: MouseEvent| {
        if is_unwanted(&event) {
            event.stop_propagation();
            event.prevent_default();
        }
    });
    let _ =
        window().add_event_listener_with_callback_and_bool(event_name, listener.into_js_value().unchecked_ref(), true);
}

pub fn ignore_second_clicks_around_dialogs() {
    let last_in_dialog = Rc::new(Cell::new(None::<MouseEvent>));
    for event_name in ["pointerdown", "mousedown", "click", "dblclick"] {
        let last_in_dialog = last_in_dialog.clone();
        filter(event_name, move |event| {
            let first = last_in_dialog.take();
            let is_unwanted = match event_name {
                "pointerdown" => first.as_ref().is_some_and(|first| follows(event, first)),
                _ => event.detail() > 1 && (first.is_some() || is_on_dialog_button(event)),
            };
            let is_first_click = event_name == "click" && event.detail() <= 1;
            last_in_dialog.set(if is_first_click { is_on_dialog_button(event).then(|| event.clone()) } else { first });
            is_unwanted
        });
    }
}
