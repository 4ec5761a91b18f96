//! Pictures: one-bit ones as SVG, and colour on a canvas. No pixel is ever read back, so a privacy mode's noise
//! in a canvas cannot touch them.

use std::fmt::Write;

use embedded_graphics::geometry::{Point, Size};
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, ImageData};

use super::keyed::keyed;
use crate::kit::{Bitmap, Colour, Display, hex};
use crate::project::Frame;
use crate::ui::slim::{SlimMemo, watch};

pub fn css_backlight(colour: Colour) -> String {
    format!("#{}", hex::encode(&colour.as_backlight()))
}

/// What shows where a display has no ink. It is an LCD if it is not known.
pub fn css_ground(display: Option<Display>, colour: Colour) -> String {
    if display.is_some_and(Display::is_oled) { colour.hex() } else { css_backlight(colour) }
}

/// Red, green, blue and alpha for each pixel.
#[derive(Clone, PartialEq, Eq)]
pub struct Rgba(pub Size, pub Vec<u8>);

impl Rgba {
    /// `None` for a one-bit picture.
    pub fn of(picture: &Bitmap, background: Colour) -> Option<Self> {
        let words = picture.words_over(background)?;
        let mut samples = vec![u8::MAX; words.len() * 2];
        for (pixel, word) in samples.as_chunks_mut::<4>().0.iter_mut().zip(words.as_chunks().0) {
            [pixel[0], pixel[1], pixel[2]] = Colour(u16::from_be_bytes(*word)).rgb();
        }
        Some(Self(picture.size(), samples))
    }
}

#[component]
pub fn PixelCanvas(class: &'static str, #[prop(into)] pixels: SlimMemo<Option<Rgba>>) -> impl IntoView {
    let element = NodeRef::<html::Canvas>::new();
    let paint = move || {
        let (canvas, pixels) = (element.get()?, pixels.shared());
        let Rgba(size, samples) = Option::as_ref(&pixels)?;
        if (canvas.width(), canvas.height()) != (size.width, size.height) {
            canvas.set_width(size.width);
            canvas.set_height(size.height);
        }
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        context.put_image_data(&ImageData::new_with_u8_clamped_array(Clamped(samples), size.width).ok()?, 0, 0).ok()
    };
    watch(move || _ = paint());
    view! { <canvas class=class aria-hidden="true" node_ref=element /> }
}

/// A rectangle for each run of inked pixels.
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

#[component]
fn OneBitPicture(look: SlimMemo<Option<(Bitmap, Colour)>>, display: Option<Display>) -> impl IntoView {
    let view_box = move || look.cloned().map(|(bitmap, _)| format!("0 0 {} {}", bitmap.width(), bitmap.height()));
    view! {
        <svg
            class="picture"
            class:lit=display.is_some_and(Display::is_oled)
            aria-hidden="true"
            preserveAspectRatio="none"
            viewBox=view_box
            style:background-color=move || look.cloned().map(|(_, colour)| css_ground(display, colour))
        >
            <path d=move || look.cloned().map(|(bitmap, _)| pixel_path(&bitmap)) />
        </svg>
    }
}

/// As wide as its place, in about the key's shape.
#[component]
pub fn Picture(#[prop(into)] look: SlimMemo<Option<(Bitmap, Colour)>>) -> impl IntoView {
    let oled = SlimMemo::new(move || Display::of(&look.cloned()?.0).filter(|display| display.is_oled()));
    let draw = move |display: Option<Display>| match display {
        Some(display) if display.is_in_colour() => {
            let class = if display == Display::Oled96x64 { "picture narrow" } else { "picture" };
            view! { <PixelCanvas class pixels=move || look.cloned().and_then(|(picture, ground)| Rgba::of(&picture, ground)) /> }.into_any()
        }
        _ => view! { <OneBitPicture look display /> }.into_any(),
    };
    keyed(move || oled.cloned(), draw)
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
