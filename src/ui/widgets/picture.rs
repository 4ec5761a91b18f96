//! Bitmaps as SVG. The pixels never leave Rust, so a privacy mode's noise in a canvas cannot touch them.

use std::fmt::Write;

use crate::ui::reactive::*;
use embedded_graphics::geometry::Point;

use crate::kit::{Bitmap, Colour};
use crate::project::Frame;

pub fn css_colour(colour: Colour) -> String {
    format!("#{}", crate::kit::hex::encode(&colour.srgb()))
}

/// A rectangle for each run of dark pixels.
pub fn pixel_path(bitmap: &Bitmap) -> String {
    let mut path = String::new();
    for y in 0..bitmap.height() {
        let mut x = 0;
        while x < bitmap.width() {
            let length = (x..).take_while(|x| bitmap.is_dark(Point::new(*x, y))).count() as i32;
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
pub fn picture(look: impl Fn() -> Option<(Bitmap, Colour)> + Send + Sync + 'static) -> AnyView {
    fn inner(look: Memo<Option<(Bitmap, Colour)>>) -> AnyView {
        let view_box =
            move || look.read().as_ref().map(|(bitmap, _)| format!("0 0 {} {}", bitmap.width(), bitmap.height()));
        view! {
            <svg
                class="picture"
                aria-hidden="true"
                preserveAspectRatio="none"
                viewBox=view_box
                style:background-color=move || look.read().as_ref().map(|(_, colour)| css_colour(*colour))
            >
                <path d=move || look.read().as_ref().map(|(bitmap, _)| pixel_path(bitmap)) />
            </svg>
        }
        .into_any()
    }
    inner(Memo::new(look))
}
