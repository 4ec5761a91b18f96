//! Pointer and keyboard gestures on the canvas.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::selection::Selection;
use super::tools::{Freehand, Gesture, Shape, ShapeKind, flood};
use super::{Constraint, EditError, Editor, Tool, stamps};
use crate::kit::{Bitmap, Ink};

impl Editor {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    /// Text that was typed is kept on leaving its tool, if it can be drawn.
    pub fn set_tool(&mut self, tool: Tool) {
        if self.tool == Tool::Text && tool != Tool::Text {
            let _ = self.apply_text();
        }
        (self.tool, self.gesture) = (tool, None);
        if tool != Tool::Select {
            self.selection = None;
        }
    }

    pub fn cursor(&self) -> Option<Point> {
        self.cursor
    }

    pub fn is_pen_down(&self) -> bool {
        self.gesture.is_some()
    }

    fn area(&self) -> Rectangle {
        Rectangle::new(Point::zero(), self.project().model().size())
    }

    /// `ink` is dark for the main button and lit for the right one.
    pub fn press(&mut self, point: Point, ink: Ink, constraint: Constraint) {
        self.cursor = Some(point);
        let Some(picture) = self.frame().map(|frame| frame.picture.clone()) else { return };
        let joins = self.stroke_end.filter(|_| constraint == Constraint::Straight);
        let shape = |kind| Gesture::Shape(Shape::start(kind, point), ink);
        self.gesture = Some(match self.tool {
            Tool::Pencil => Gesture::Freehand(Freehand::start(picture.size(), point, joins), ink),
            Tool::Eraser => Gesture::Freehand(Freehand::start(picture.size(), point, joins), Ink::Lit),
            Tool::Line => shape(ShapeKind::Line),
            Tool::Rectangle => shape(ShapeKind::Rectangle),
            Tool::Ellipse => shape(ShapeKind::Ellipse),
            Tool::Fill => Gesture::Fill(point, ink),
            Tool::Stamp => Gesture::Stamp(point, ink),
            Tool::Text => Gesture::PlaceText(point),
            Tool::Select => match self.selection.clone().filter(|selection| selection.area.contains(point)) {
                Some(selection) => Gesture::Move { grabbed_at: point, moved: selection.lifted_from(&picture) },
                None => Gesture::Select { from: point, to: point },
            },
        });
    }

    pub fn move_to(&mut self, point: Point, constraint: Constraint) {
        // A pointer captured far outside must not make shapes of unbounded size.
        let point = point.component_max(Point::new_equal(-128)).component_min(Point::new_equal(192));
        self.cursor = Some(point);
        match &mut self.gesture {
            Some(Gesture::Freehand(freehand, _)) => freehand.drag(point, constraint, self.options),
            Some(Gesture::Shape(shape, _)) => shape.drag(point, constraint),
            Some(Gesture::Stamp(at, _) | Gesture::PlaceText(at) | Gesture::Select { to: at, .. }) => *at = point,
            Some(Gesture::Move { grabbed_at, moved }) => {
                moved.area.top_left += point - std::mem::replace(grabbed_at, point)
            }
            Some(Gesture::Fill(..)) | None => {}
        }
    }

    /// Moves the keyboard's pen, which starts in the middle and stays on the frame.
    pub fn move_cursor(&mut self, step: Point, constraint: Constraint) {
        let area = self.area();
        let point = self.cursor.map_or(area.center(), |cursor| cursor + step);
        self.move_to(
            point.component_max(Point::zero()).component_min(area.bottom_right().unwrap_or_default()),
            constraint,
        );
    }

    pub fn leave_canvas(&mut self) {
        self.cursor = self.cursor.filter(|_| self.gesture.is_some());
    }

    pub fn release(&mut self) {
        let (picture, outline) = (self.drawn(), self.selection_area());
        match (self.gesture.take(), picture) {
            (Some(Gesture::Select { from, to }), _) => {
                self.selection = outline.filter(|_| from != to).map(Selection::of)
            }
            (Some(Gesture::PlaceText(point)), _) => self.text.centre = Some(point),
            (Some(Gesture::Move { moved, .. }), _) => self.set_down(moved),
            (Some(_), Some(picture)) => {
                self.stroke_end = self.cursor;
                self.set_picture(picture);
            }
            _ => {}
        }
    }

    /// Rolls back the gesture; failing that, drops the selection or the text not yet applied.
    pub fn escape(&mut self) {
        if self.gesture.take().is_none() && self.selection.take().is_none() && self.tool == Tool::Text {
            self.text.clear();
        }
    }

    pub fn selection_area(&self) -> Option<Rectangle> {
        match &self.gesture {
            Some(Gesture::Select { from, to }) => Some(Rectangle::with_corners(*from, *to).intersection(&self.area()))
                .filter(|area| !area.is_zero_sized()),
            Some(Gesture::Move { moved, .. }) => Some(moved.area),
            _ => self.selection.as_ref().map(|selection| selection.area),
        }
    }

    /// The frame as it would be if the gesture ended now.
    fn drawn(&self) -> Option<Bitmap> {
        let mut picture = self.frame()?.picture.clone();
        let (stencil, ink) = match &self.gesture {
            Some(Gesture::Freehand(freehand, ink)) => (freehand.stencil(self.options), *ink),
            Some(Gesture::Shape(shape, ink)) => (shape.stencil(picture.size(), self.options), *ink),
            Some(Gesture::Fill(seed, ink)) => (flood(&picture, *seed), *ink),
            Some(Gesture::Stamp(point, ink)) => {
                self.stamp_onto(&mut picture, *point, *ink);
                return Some(picture);
            }
            Some(Gesture::Move { moved, .. }) => return Some(moved.composed(&picture)),
            Some(Gesture::Select { .. } | Gesture::PlaceText(_)) | None => return Some(picture),
        };
        self.options.paint(&mut picture, &stencil, ink);
        Some(picture)
    }

    fn stamp_onto(&self, picture: &mut Bitmap, centre: Point, ink: Ink) {
        if let Some((_, stamp)) = stamps().get(self.options.stamp) {
            let stamp = stamp.enlarged(self.options.stamp_scale);
            picture.stamp(&stamp, centre - stamp.size() / 2, ink);
        }
    }

    /// What to show: the frame, with the gesture and any preview of a stamp or text.
    pub fn canvas(&self) -> Option<Bitmap> {
        let mut picture = self.drawn()?;
        match (self.tool, &self.gesture, self.cursor) {
            (Tool::Stamp, None, Some(cursor)) => self.stamp_onto(&mut picture, cursor, Ink::Dark),
            (Tool::Text, Some(Gesture::PlaceText(point)), _) => self.text.draw(&mut picture, Some(*point)),
            (Tool::Text, ..) => self.text.draw(&mut picture, self.text.centre),
            _ => {}
        }
        Some(picture)
    }

    /// Why the text cannot be applied as it is.
    pub fn text_problem(&self) -> Option<EditError> {
        self.text.render(self.area().size).err().filter(|error| *error != EditError::NoText)
    }

    pub fn apply_text(&mut self) -> Result<(), EditError> {
        self.text.render(self.area().size)?;
        if let Some(mut picture) = self.frame().map(|frame| frame.picture.clone()) {
            self.text.draw(&mut picture, self.text.centre);
            self.set_picture(picture);
            self.text.clear();
        }
        Ok(())
    }
}
