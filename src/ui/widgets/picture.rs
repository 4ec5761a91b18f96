//! Bitmaps as SVG. The pixels never leave Rust, so a privacy mode's noise in a canvas cannot touch them.

use std::fmt::Write;

use embedded_graphics::geometry::Point;
use leptos::prelude::*;

use crate::kit::{Bitmap, Colour};
use crate::project::Frame;
use crate::ui::slim::SlimMemo;

pub fn css_colour(colour: Colour) -> String {
    format!("#{}", crate::kit::hex::encode(&colour.as_backlight()))
}

/// A rectangle for each run of dark pixels.
pub fn pixel_path(bitmap: &Bitmap) -> String {
    let mut path = String::new();
    for y in 0..bitmap.height() {
        let mut x = 0;
        while x < bitmap.width() {
            let length = (x..).take_while(|x| bitmap.is_inked(Point::new(*x, y))).count() as i32;
            if length > 0 {
                let _ = write!(path, "M{x} {y}h{length}v1h-{length}z");
            }
            x += length + 1;
        }
    }
    path
}

pub fn frame_look(frame: &Frame) -> (Bitmap, Colour) {
    (frame.picture.clone(), frame.backlight.on)
}

/// As wide as its place, in about the key's shape.
#[component]
pub fn Picture(#[prop(into)] look: SlimMemo<Option<(Bitmap, Colour)>>) -> impl IntoView {
    let view_box = move || look.cloned().map(|(bitmap, _)| format!("0 0 {} {}", bitmap.width(), bitmap.height()));
    view! {
        <svg
            class="picture"
            aria-hidden="true"
            preserveAspectRatio="none"
            viewBox=view_box
            style:background-color=move || look.cloned().map(|(_, colour)| css_colour(colour))
        >
            <path d=move || look.cloned().map(|(bitmap, _)| pixel_path(&bitmap)) />
        </svg>
    }
}

/// A few of the pictures, spread over the whole so that the end is seen too.
#[component]
pub fn Previews(looks: Vec<(Bitmap, Colour)>) -> impl IntoView {
    const MOST_SHOWN: usize = 12;
    let shown = looks.len().min(MOST_SHOWN);
    let preview = |index: usize| {
        let look = looks.get(index * (looks.len() - 1) / (shown - 1).max(1)).cloned();
        view! { <Picture look=SlimMemo::constant(look) /> }
    };
    (0..shown).map(preview).collect_view()
}
