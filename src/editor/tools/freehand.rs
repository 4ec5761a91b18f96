//! The pencil and the eraser.

use embedded_graphics::prelude::*;

use super::{Constraint, ToolOptions};
use crate::kit::Bitmap;

#[derive(Clone, Debug)]
pub struct Freehand {
    trail: Bitmap,
    /// Where the trail ends. With Shift held, a straight line runs from here to `pointer`.
    trail_end: Point,
    pointer: Point,
    /// The last stroke's end, which a Shift-click joins up to unless the pointer is dragged.
    joins: Option<Point>,
}

impl Freehand {
    pub fn start(size: Size, point: Point, joins: Option<Point>) -> Self {
        Self { trail: Bitmap::blank(size), trail_end: point, pointer: point, joins }
    }

    pub fn drag(&mut self, point: Point, constraint: Constraint, options: ToolOptions) {
        if point == self.pointer {
            return;
        }
        if constraint == Constraint::Free {
            options.trace(&mut self.trail, self.trail_end, self.pointer);
            options.trace(&mut self.trail, self.pointer, point);
            self.trail_end = point;
        }
        (self.pointer, self.joins) = (point, None);
    }

    pub fn stencil(&self, options: ToolOptions) -> Bitmap {
        let mut stencil = self.trail.clone();
        options.trace(&mut stencil, self.joins.unwrap_or(self.trail_end), self.pointer);
        stencil
    }
}
