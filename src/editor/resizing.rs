//! Redraws a clip for another display.

use std::sync::Arc;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::recolouring::Recolouring;
use crate::kit::{BacklightKind, Bitmap, Colour, Display, Ink};
use crate::project::{Artwork, Clip, Frame};

const SAMPLES: u32 = 4;

/// Applies `convert` to a one-bit drawing as ink on a clear ground, whichever way round it was made.
fn as_drawing(picture: &Bitmap, convert: impl Fn(&Bitmap) -> Bitmap) -> Bitmap {
    if picture.has_inked_edge() && !picture.is_in_colour() {
        convert(&picture.inverted()).inverted()
    } else {
        convert(picture)
    }
}

/// Of those that are inked. It is inked if ink covers 40% of it; at half, one-pixel lines would often vanish.
fn mean(samples: impl Iterator<Item = Ink>) -> Ink {
    let (mut count, mut sums, mut last) = (0, [0; 3], Ink::Clear);
    for ink in samples.filter(|ink| *ink != Ink::Clear) {
        let rgb = ink.colour().map_or([0; 3], Colour::rgb);
        (count, sums, last) = (count + 1, [0, 1, 2].map(|part| sums[part] + u32::from(rgb[part])), ink);
    }
    match last {
        _ if count * 5 < SAMPLES * SAMPLES * 2 => Ink::Clear,
        Ink::Colour(_) => Ink::Colour(Colour::of_rgb(sums.map(|sum| (sum / count) as u8))),
        other => other,
    }
}

fn scaled(drawing: &Bitmap, size: Size) -> Bitmap {
    let grid = Rectangle::new(Point::zero(), Size::new_equal(SAMPLES));
    let (from, to) = (Point::zero() + drawing.size(), Point::zero() + size * SAMPLES);
    drawing.remade(size, |point| {
        let source =
            |sample: Point| ((point * SAMPLES as i32 + sample).component_mul(from) + from / 2).component_div(to);
        mean(grid.points().map(|sample| drawing.ink(source(sample))))
    })
}

/// Centred, if that loses no pixel. A photograph is to fill the key, and so never is.
fn kept(picture: &Bitmap, size: Size) -> Option<Bitmap> {
    if picture.size() == size {
        return Some(picture.clone());
    }
    let is_photograph = picture.is_in_colour() && picture.has_inked_edge();
    let survives = || as_drawing(picture, |drawing| drawing.centred_in(size).centred_in(picture.size())) == *picture;
    (!is_photograph && survives()).then(|| as_drawing(picture, |drawing| drawing.centred_in(size)))
}

/// One clip on its way to another display. Its pixels are kept, centred, if no frame loses any that way.
/// Otherwise all are scaled. Labels and icons are drawn afresh.
#[derive(Debug)]
pub struct ClipResizing {
    source: Clip,
    /// The source's, with what they share made their own if they come to differ in it.
    frames: Vec<Frame>,
    shared: Option<Arc<Artwork>>,
    to: Display,
    backlight: BacklightKind,
    done: Vec<Frame>,
    must_scale: bool,
}

impl ClipResizing {
    pub fn of(clip: &Clip, to: Display, backlight: BacklightKind) -> Self {
        let mut resizing = Self {
            source: clip.clone(),
            frames: clip.frames.to_vec(),
            shared: None,
            to,
            backlight,
            done: Vec::new(),
            must_scale: false,
        };
        if let Some(shared) = &clip.shared {
            let blank = Frame::new(clip.display.blank());
            let first = resizing.recolouring(clip.frames.first().unwrap_or(&blank));
            if clip.frames.iter().all(|frame| resizing.recolouring(frame).inks_like(first)) {
                let paint = kept(&shared.paint, to.size()).unwrap_or_else(|| resizing.scale(&shared.paint));
                let shared = resizing.redrawn(Artwork::clone(shared), &paint, first);
                resizing.shared = (!shared.items.is_empty() || !shared.paint.is_blank()).then(|| Arc::new(shared));
            } else {
                resizing.frames = clip.frames.iter().map(|frame| clip.lift(frame)).collect();
            }
        }
        resizing
    }

    pub fn is_for(&self, clip: &Clip, to: Display) -> bool {
        Arc::ptr_eq(&self.source.frames, &clip.frames) && self.source.shared == clip.shared && self.to == to
    }

    pub fn frames_done(&self) -> usize {
        self.done.len()
    }

    fn recolouring(&self, frame: &Frame) -> Recolouring {
        Recolouring::of(frame, self.source.display, self.to, self.backlight)
    }

    fn scale(&self, paint: &Bitmap) -> Bitmap {
        as_drawing(paint, |drawing| scaled(drawing, self.to.size()))
    }

    fn redrawn(&self, mut artwork: Artwork, resized_paint: &Bitmap, recolouring: Recolouring) -> Artwork {
        for item in &mut artwork.items {
            item.change_key(self.source.display.size(), self.to.size());
            item.ink = recolouring.item_ink(item.ink);
        }
        Artwork {
            paint: recolouring.paint(resized_paint),
            is_inverted: artwork.is_inverted && !self.to.is_in_colour(),
            ..artwork
        }
    }

    /// Returns whether there was a frame left to do.
    pub fn step(&mut self) -> bool {
        let Some(mut frame) = self.frames.get(self.done.len()).cloned() else { return false };
        let (artwork, recolouring) = (frame.artwork(), self.recolouring(&frame));
        match if self.must_scale { Some(self.scale(&artwork.paint)) } else { kept(&artwork.paint, self.to.size()) } {
            Some(paint) => {
                frame.set_artwork(self.redrawn(artwork, &paint, recolouring), self.shared.as_deref());
                self.done.push(Frame { backlight: recolouring.backlight, ..frame });
            }
            None => (self.done, self.must_scale) = (Vec::new(), true),
        }
        true
    }

    /// Into the clip that it [is for](Self::is_for).
    pub fn finish(mut self, clip: &mut Clip) {
        while self.step() {}
        (clip.display, clip.frames, clip.shared) = (self.to, Arc::new(self.done), self.shared);
    }
}

impl Clip {
    /// `backlight` is that of a key with the new display.
    pub fn redraw_for(&mut self, display: Display, backlight: BacklightKind) {
        if display != self.display {
            ClipResizing::of(self, display, backlight).finish(self);
        }
    }
}
