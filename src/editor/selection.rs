//! The rectangular selection, and the clipboard.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::{Editor, Tool, Transform};
use crate::kit::Bitmap;
use crate::project::Frame;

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
                let content = piece.cropped(piece.dark_area().unwrap_or(piece.area()));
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
        if let Some(picture) = self.frame().map(|frame| selection.composed(&frame.picture)) {
            self.set_picture(picture);
            self.selection = Some(selection);
        }
    }

    pub fn select_all(&mut self) {
        self.set_tool(Tool::Select);
        self.selection = self.frame().map(|frame| Selection::of(frame.picture.area()));
    }

    pub fn nudge(&mut self, step: Point) {
        if let Some((selection, frame)) = self.selection.clone().zip(self.frame()) {
            let mut moved = selection.lifted_from(&frame.picture);
            moved.area.top_left += step;
            self.set_down(moved);
        }
    }

    /// What was last cut or copied.
    pub fn copied(&self) -> Option<&Bitmap> {
        self.clipboard.as_ref().map(|(piece, _)| piece)
    }

    /// Copies the selection, or else the whole frame. Returns what was copied.
    pub fn copy(&mut self) -> Option<Bitmap> {
        let picture = &self.frame()?.picture;
        let selection = self.selection.clone().unwrap_or(Selection::of(picture.area()));
        let piece = selection.parts(picture).piece;
        self.clipboard = Some((piece.clone(), selection.area.top_left));
        Some(piece)
    }

    pub fn cut(&mut self) -> Option<Bitmap> {
        let piece = self.copy()?;
        let picture = &self.frame()?.picture;
        let beneath = self.selection.clone().unwrap_or(Selection::of(picture.area())).parts(picture).beneath;
        self.set_picture(beneath);
        self.selection = None;
        Some(piece)
    }

    /// Pastes where it was copied from, as a selection that can then be moved.
    pub fn paste(&mut self) {
        let Some(((piece, top_left), frame)) = self.clipboard.clone().zip(self.frame()) else { return };
        let beneath = frame.picture.clone();
        let is_visible = !Rectangle::new(top_left, piece.size()).intersection(&beneath.area()).is_zero_sized();
        let area = Rectangle::new(if is_visible { top_left } else { Point::zero() }, piece.size());
        self.set_tool(Tool::Select);
        self.set_down(Selection { area, floating: Some(Floating { piece, beneath }) });
    }

    /// Acts on every picked frame: on the selected region of each, or else on all of it.
    pub fn transform(&mut self, transform: Transform) {
        let is_cut_off =
            |frame: &Frame| transform.apply(&frame.picture).dark_points().count() < frame.picture.dark_points().count();
        if transform == Transform::Rotate && self.selection.is_none() && self.frame().is_some_and(is_cut_off) {
            // A selection keeps what sticks out, so that it can be moved in or turned again.
            self.select_all();
        }
        let Some(selection) = self.selection.clone() else {
            return self.edit_picked_frames(|_, frame| frame.picture = transform.apply(&frame.picture));
        };
        let (current, mut after) = (self.focus().frame, None);
        self.edit_picked_frames(|index, frame| {
            let region = if index == current { selection.clone() } else { Selection::of(selection.area) };
            if transform == Transform::Clear {
                frame.picture = region.parts(&frame.picture).beneath;
                return;
            }
            let transformed = region.transformed(&frame.picture, transform);
            frame.picture = transformed.composed(&frame.picture);
            after = after.take().or((index == current).then_some(transformed));
        });
        self.selection = after.or(Some(Selection::of(selection.area)));
    }
}
