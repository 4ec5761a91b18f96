//! The rectangular selection, and the clipboard.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::{EditError, Editor, Tool, Transform};
use crate::kit::{Bitmap, Colour, Ink, Phases};
use crate::project::{Artwork, Item};

#[derive(Clone, Debug)]
pub struct Copied {
    /// Paint, and where it was.
    piece: Option<(Bitmap, Point)>,
    items: Vec<Item>,
    /// All of it, as it looked.
    picture: Bitmap,
    key: Size,
    /// Of a whole frame in colour.
    background: Option<Colour>,
}

#[derive(Clone, Debug)]
pub struct Selection {
    pub area: Rectangle,
    floating: Option<Floating>,
}

/// Kept from one move to the next, so that passing over the picture or its edge destroys nothing.
#[derive(Clone, Debug)]
struct Floating {
    piece: Bitmap,
    beneath: Bitmap,
}

impl Selection {
    pub fn of(area: Rectangle) -> Self {
        Self { area, floating: None }
    }

    fn parts(&self, picture: &Bitmap) -> Floating {
        self.floating.clone().unwrap_or_else(|| {
            let mut beneath = picture.clone();
            beneath.paste(&Bitmap::blank(self.area.size), self.area.top_left);
            Floating { piece: picture.cropped(self.area), beneath }
        })
    }

    fn holds(&self, item: &Item, key: Size) -> bool {
        self.area.intersection(&item.area(key)) == item.area(key)
    }

    pub fn lifted_from(self, picture: &Bitmap) -> Self {
        Self { floating: Some(self.parts(picture)), ..self }
    }

    pub fn composed(&self, picture: &Bitmap) -> Bitmap {
        let Floating { piece, mut beneath } = self.parts(picture);
        beneath.paste(&piece, self.area.top_left);
        beneath
    }

    fn transformed(&self, picture: &Bitmap, transform: Transform) -> Self {
        let Floating { piece, beneath } = self.parts(picture);
        let (piece, top_left) = match transform {
            Transform::Centre => {
                let content = piece.cropped(piece.inked_area().unwrap_or(piece.area()));
                let top_left = picture.centring(content.size());
                (content, top_left)
            }
            Transform::Rotate => (piece.turned(), self.area.top_left + piece.centring(piece.turned().size())),
            _ => (transform.apply(&piece), self.area.top_left),
        };
        Self { area: Rectangle::new(top_left, piece.size()), floating: Some(Floating { piece, beneath }) }
    }
}

impl Editor {
    pub(super) fn set_down(&mut self, selection: Selection) {
        if let Some(paint) = self.paint() {
            self.set_paint(selection.composed(&paint));
            self.selection = Some(selection);
        }
    }

    pub fn select_all(&mut self) {
        self.set_tool(Tool::Select);
        self.selection = self.frame().map(|frame| Selection::of(frame.picture.area()));
    }

    /// Moves the chosen label or icon, or else the selection.
    pub fn nudge(&mut self, step: Point) {
        if let Some(area) = self.chosen_area() {
            self.move_item_to(area.top_left + step);
        } else if let Some((selection, paint)) = self.selection.clone().zip(self.paint()) {
            let mut moved = selection.lifted_from(&paint);
            moved.area.top_left += step;
            self.set_down(moved);
        }
    }

    /// What was last cut or copied.
    pub fn copied(&self) -> Option<&Bitmap> {
        self.clipboard.as_ref().map(|copied| &copied.picture)
    }

    /// Copies the chosen label or icon, or the selected paint with the items inside it, or else the whole frame.
    pub fn copy(&mut self) {
        let (Some(frame), Some(paint), key) = (self.frame(), self.paint(), self.size()) else { return };
        let whole = self.clip().lift(frame).artwork();
        let (piece, items, picture) =
            match (self.chosen_item(), self.selection.as_ref().filter(|selection| selection.area != paint.area())) {
                (Some(item), _) => (None, vec![item.clone()], item.pixels.clone()),
                (None, Some(selection)) => {
                    let piece = selection.parts(&paint).piece;
                    let inside = frame.items().iter().filter(|item| selection.holds(item, key));
                    (
                        Some((piece, selection.area.top_left)),
                        inside.cloned().collect(),
                        frame.picture.cropped(selection.area),
                    )
                }
                (None, None) if whole.is_inverted => {
                    let items = whole.items.into_iter().map(|item| Item { ink: item.ink.opposite(), ..item });
                    (Some((whole.paint.inverted(), Point::zero())), items.collect(), frame.picture.clone())
                }
                (None, None) => (Some((whole.paint, Point::zero())), whole.items, frame.picture.clone()),
            };
        let is_whole = piece.as_ref().is_some_and(|(piece, _)| piece.size() == key && piece.is_in_colour());
        self.clipboard =
            Some(Copied { piece, items, picture, key, background: is_whole.then_some(frame.backlight.on) });
    }

    pub fn cut(&mut self) {
        self.copy();
        // Clearing is never refused.
        let _ = self.transform(Transform::Clear);
        self.selection = None;
    }

    /// Into every picked frame, where it was copied from. It can then be moved.
    pub fn paste(&mut self) {
        let Some((Copied { piece, mut items, key, background, .. }, beneath)) =
            self.clipboard.clone().zip(self.paint())
        else {
            return;
        };
        let (size, surfaces) = (self.size(), self.picked_surfaces());
        let display = self.clip().display;
        for item in &mut items {
            if key != size {
                item.change_key(key, size);
            }
            if !display.is_in_colour() {
                item.ink = Ink::solid_if(item.ink != Ink::Clear);
            }
        }
        let pasted = piece.map(|(piece, top_left)| {
            let is_visible = !Rectangle::new(top_left, piece.size()).intersection(&beneath.area()).is_zero_sized();
            (Rectangle::new(if is_visible { top_left } else { Point::zero() }, piece.size()), piece)
        });
        let is_whole_frame = pasted.as_ref().is_some_and(|(area, _)| area.size == key && !items.is_empty());
        self.set_tool(Tool::Select);
        self.edit_clip(|clip, focus| {
            for frame in &focus.picked {
                clip.change_artwork(*frame, |artwork| {
                    if is_whole_frame {
                        *artwork = Artwork::of(display.blank());
                    }
                    artwork.items.extend(items.iter().cloned());
                });
                if let Some(background) = background.filter(|_| display.is_in_colour()) {
                    clip.frames_mut()[*frame].backlight = Phases::steady(background);
                }
            }
            for ((_, surface), (area, piece)) in surfaces.iter().zip(pasted.iter().cycle()) {
                if let Some(mut paint) = surface.read(clip) {
                    paint.paste(piece, area.top_left);
                    surface.write(clip, paint);
                }
            }
        });
        match pasted {
            Some(_) if is_whole_frame => {}
            Some((area, piece)) => {
                self.selection = Some(Selection { area, floating: Some(Floating { piece, beneath }) })
            }
            None => self.chosen = self.items().last().map(|(place, _)| *place),
        }
    }

    fn transform_item(&mut self, transform: Transform, ink: Ink) -> Result<(), EditError> {
        match transform {
            Transform::Clear => self.delete_item(),
            Transform::Invert => self.set_item_ink(ink.opposite()),
            Transform::Shift(step) => self.nudge(step),
            Transform::Centre => self.centre_item(),
            Transform::FlipLeftRight | Transform::FlipTopBottom | Transform::Rotate => {
                return Err(EditError::ItemsStay);
            }
        }
        Ok(())
    }

    fn transform_frames(&mut self, transform: Transform) {
        let (size, surfaces, is_own) = (self.size(), self.picked_surfaces(), !self.options.paints_all_frames);
        let display = self.clip().display;
        self.edit_clip(|clip, _| {
            for (frame, surface) in surfaces {
                let Some(paint) = surface.read(clip) else { continue };
                match transform {
                    Transform::Invert if is_own => clip.invert_frame(frame),
                    Transform::Clear if is_own => {
                        clip.change_artwork(frame, |artwork| *artwork = Artwork::of(display.blank()))
                    }
                    _ => surface.write(clip, transform.apply(&paint)),
                }
                if let (Transform::Shift(step), true) = (transform, is_own) {
                    let shift = |item: &mut Item| item.move_to(item.area(size).top_left + step, size);
                    clip.change_artwork(frame, |artwork| artwork.items.iter_mut().for_each(shift));
                }
            }
        });
    }

    fn transform_selection(&mut self, transform: Transform, selection: &Selection) {
        let (current, surfaces, mut after) = (self.focus().frame, self.picked_surfaces(), None);
        self.edit_clip(|clip, _| {
            for (frame, surface) in surfaces {
                let Some(paint) = surface.read(clip) else { continue };
                let region = if frame == current { selection.clone() } else { Selection::of(selection.area) };
                if transform == Transform::Clear {
                    surface.write(clip, region.parts(&paint).beneath);
                    clip.change_artwork(frame, |artwork| {
                        artwork.items.retain(|item| !selection.holds(item, paint.size()))
                    });
                    continue;
                }
                let transformed = region.transformed(&paint, transform);
                surface.write(clip, transformed.composed(&paint));
                after = after.take().or((frame == current).then_some(transformed));
            }
        });
        self.selection = after.or(Some(Selection::of(selection.area)));
    }

    /// Acts on every picked frame: on the selected region of each, on the chosen label or icon, or else on all of it.
    pub fn transform(&mut self, transform: Transform) -> Result<(), EditError> {
        // While a label is being typed, inverting is for the whole key.
        let is_for_item = self.tool == Tool::Select || transform != Transform::Invert;
        if let Some(ink) = self.chosen_item().map(|item| item.ink).filter(|_| is_for_item) {
            return self.transform_item(transform, ink);
        }
        let is_cut_off = |paint: Bitmap| transform.apply(&paint).inked_points().count() < paint.inked_points().count();
        if transform == Transform::Rotate && self.selection.is_none() && self.paint().is_some_and(is_cut_off) {
            // A selection keeps what sticks out, so that it can be moved in or turned again.
            self.select_all();
        }
        let before = self.project().clone();
        match self.selection.clone() {
            Some(selection) => self.transform_selection(transform, &selection),
            None => self.transform_frames(transform),
        }
        let is_turn = matches!(transform, Transform::FlipLeftRight | Transform::FlipTopBottom | Transform::Rotate);
        let did_nothing = std::sync::Arc::ptr_eq(&before, self.project());
        if is_turn && did_nothing && !self.items().is_empty() { Err(EditError::ItemsStay) } else { Ok(()) }
    }
}
