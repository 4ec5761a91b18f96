//! Moves a project to other hardware.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::Editor;
use crate::kit::{Bitmap, Key, Level};
use crate::project::{Clip, Hardware};

/// Whether most of the picture's edge is dark.
fn has_dark_background(picture: &Bitmap) -> bool {
    let inside = picture.area().offset(-1);
    let edge: Vec<Point> = picture.area().points().filter(|point| !inside.contains(*point)).collect();
    edge.iter().filter(|point| picture.is_dark(**point)).count() * 2 > edge.len()
}

/// Applies `convert` to the drawing as dark on lit, whichever way round it was made.
fn as_drawing(picture: &Bitmap, convert: impl Fn(&Bitmap) -> Bitmap) -> Bitmap {
    if has_dark_background(picture) { convert(&picture.inverted()).inverted() } else { convert(picture) }
}

/// A pixel is dark if ink covers 40% of it; at half, one-pixel lines would often vanish.
fn shrunk(drawing: &Bitmap, size: Size) -> Bitmap {
    const SAMPLES: u32 = 4;
    let grid = Rectangle::new(Point::zero(), Size::new_equal(SAMPLES));
    let (from, to) = (Point::zero() + drawing.size(), Point::zero() + size * SAMPLES);
    Bitmap::from_fn(size, |point| {
        let source =
            |sample: Point| ((point * SAMPLES as i32 + sample).component_mul(from) + from / 2).component_div(to);
        grid.points().filter(|sample| drawing.is_dark(source(*sample))).count() * 5 >= (SAMPLES * SAMPLES) as usize * 2
    })
}

/// Pixels are kept, centred, if no frame of the clip loses any that way. Otherwise all are scaled.
fn resize(clip: &mut Clip, size: Size) {
    let survives = |picture: &Bitmap| {
        as_drawing(picture, |drawing| drawing.centred_in(size).centred_in(picture.size())) == *picture
    };
    let keeps_pixels = clip.frames.iter().all(|frame| survives(&frame.picture));
    for frame in clip.frames_mut() {
        frame.picture =
            as_drawing(
                &frame.picture,
                |drawing| if keeps_pixels { drawing.centred_in(size) } else { shrunk(drawing, size) },
            );
    }
}

impl Editor {
    pub fn set_hardware(&mut self, hardware: Hardware) {
        self.set_kit_settings(hardware, self.project().settings.customer_bytes);
    }

    /// As one undo step.
    pub fn set_kit_settings(&mut self, hardware: Hardware, customer_bytes: Option<u16>) {
        let model = hardware.model();
        if model != self.project().model() {
            (self.selection, self.cursor, self.stroke_end) = (None, None, None);
        }
        self.edit(|project, _| {
            if model != project.model() {
                // The level is brightness on one model and contrast on the other.
                project.settings.level = Level::default_for(model);
                for clip in &mut project.clips {
                    resize(clip, model.size());
                    for frame in clip.frames_mut() {
                        frame.backlight = frame.backlight.map(|colour| hardware.backlights[Key::One].nearest(colour));
                    }
                }
            }
            (project.settings.hardware, project.settings.customer_bytes) = (hardware, customer_bytes);
        });
    }
}
