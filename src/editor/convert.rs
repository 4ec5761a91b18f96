//! Moves a project to other hardware.

use std::collections::HashMap;
use std::sync::Arc;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::Editor;
use crate::kit::{Bitmap, Key, Level, Model};
use crate::project::{Artwork, Clip, ClipId, Frame, Hardware, Kind, Project};

/// Applies `convert` to the drawing as dark on lit, whichever way round it was made.
fn as_drawing(picture: &Bitmap, convert: impl Fn(&Bitmap) -> Bitmap) -> Bitmap {
    if picture.has_inked_edge() { convert(&picture.inverted()).inverted() } else { convert(picture) }
}

/// A pixel is dark if ink covers 40% of it; at half, one-pixel lines would often vanish.
fn shrunk(drawing: &Bitmap, size: Size) -> Bitmap {
    const SAMPLES: u32 = 4;
    let grid = Rectangle::new(Point::zero(), Size::new_equal(SAMPLES));
    let (from, to) = (Point::zero() + drawing.size(), Point::zero() + size * SAMPLES);
    Bitmap::from_fn(size, |point| {
        let source =
            |sample: Point| ((point * SAMPLES as i32 + sample).component_mul(from) + from / 2).component_div(to);
        grid.points().filter(|sample| drawing.is_inked(source(*sample))).count() * 5 >= (SAMPLES * SAMPLES) as usize * 2
    })
}

/// One clip's paint on its way to another size. Its pixels are kept, centred, if no frame loses
/// any that way. Otherwise all are scaled.
#[derive(Debug)]
struct ClipResizing {
    source: Arc<Vec<Frame>>,
    pictures: Vec<Bitmap>,
    must_scale: bool,
}

impl ClipResizing {
    fn of(source: &Arc<Vec<Frame>>) -> Self {
        Self { source: source.clone(), pictures: Vec::new(), must_scale: false }
    }

    /// Returns whether there was a frame left to do.
    fn step(&mut self, size: Size) -> bool {
        let Some(frame) = self.source.get(self.pictures.len()) else { return false };
        let picture = frame.artwork.as_ref().map_or(&frame.picture, |artwork| &artwork.paint);
        if self.must_scale {
            self.pictures.push(as_drawing(picture, |drawing| shrunk(drawing, size)));
        } else if as_drawing(picture, |drawing| drawing.centred_in(size).centred_in(picture.size())) == *picture {
            self.pictures.push(as_drawing(picture, |drawing| drawing.centred_in(size)));
        } else {
            (self.pictures, self.must_scale) = (Vec::new(), true);
        }
        true
    }

    fn finish(mut self, size: Size) -> Vec<Bitmap> {
        while self.step(size) {}
        self.pictures
    }
}

/// The frames' paint at this size, as a change of kit would make them.
pub fn resized_pictures(frames: Vec<Frame>, size: Size) -> Vec<Bitmap> {
    ClipResizing::of(&Arc::new(frames)).finish(size)
}

/// A project's pictures on their way to another model, a few at a time. The project may be edited
/// meanwhile: a clip whose frames have changed is simply done again.
#[derive(Debug)]
pub struct Resizing {
    model: Model,
    clips: HashMap<ClipId, ClipResizing>,
}

impl Resizing {
    pub fn to(model: Model) -> Self {
        Self { model, clips: HashMap::new() }
    }

    fn take(&mut self, clip: &Clip) -> ClipResizing {
        let begun = self.clips.remove(&clip.id).filter(|begun| Arc::ptr_eq(&begun.source, &clip.frames));
        begun.unwrap_or_else(|| ClipResizing::of(&clip.frames))
    }

    /// Does up to this many frames. Returns how many of the project's are done.
    pub fn advance(&mut self, project: &Project, mut frames: usize) -> usize {
        if project.model() == self.model {
            return project.frame_count();
        }
        let mut done = 0;
        for clip in &project.clips {
            let mut resizing = self.take(clip);
            while frames > 0 && resizing.step(self.model.size()) {
                frames -= 1;
            }
            done += resizing.pictures.len();
            self.clips.insert(clip.id, resizing);
        }
        done
    }
}

impl Editor {
    pub fn set_hardware(&mut self, hardware: Hardware) {
        self.set_kit_settings(hardware, self.project().settings.customer_bytes, Resizing::to(hardware.model()));
    }

    /// As one undo step. Whatever `resizing` has not done yet is done now.
    pub fn set_kit_settings(&mut self, hardware: Hardware, customer_bytes: Option<u16>, mut resizing: Resizing) {
        let model = hardware.model();
        if model != self.project().model() {
            (self.selection, self.cursor, self.stroke_end) = (None, None, None);
        }
        self.edit(|project, _| {
            if model != project.model() {
                // The level is brightness on one model and contrast on the other.
                project.settings.level = Level::default_for(model);
                let (mut nearest, from) = (HashMap::new(), project.model().size());
                let resized = |mut artwork: Artwork, paint| {
                    artwork.items.iter_mut().for_each(|item| item.change_key(from, model.size()));
                    Artwork { paint, ..artwork }
                };
                for clip in &mut project.clips {
                    let shared = clip.shared.as_deref().map(|shared| {
                        let paint = resized_pictures(vec![Frame::new(shared.paint.clone())], model.size()).remove(0);
                        Arc::new(resized(shared.clone(), paint))
                    });
                    let paints = resizing.take(clip).finish(model.size());
                    clip.shared = shared.filter(|shared| !shared.items.is_empty() || !shared.paint.is_blank());
                    let shared = clip.shared.clone();
                    for (frame, paint) in clip.frames_mut().iter_mut().zip(paints) {
                        let [on, off] = [frame.backlight.on, frame.backlight.off].map(|colour| {
                            *nearest.entry(colour).or_insert_with(|| hardware.backlights[Key::One].nearest(colour))
                        });
                        frame.set_artwork(resized(frame.artwork(), paint), shared.as_deref());
                        (frame.backlight.on, frame.backlight.off) = (on, off);
                    }
                }
            } else if hardware.pixel_aspect() != project.hardware().pixel_aspect() {
                for clip in &mut project.clips {
                    clip.change_items(model.size(), |item| item.is_stale |= item.kind() == Kind::Icon);
                }
            }
            (project.settings.hardware, project.settings.customer_bytes) = (hardware, customer_bytes);
        });
    }
}
