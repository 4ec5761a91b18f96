//! Each tool is a small state machine that says which pixels a gesture covers.

mod brush;
mod fill;
mod freehand;
mod shape;

use embedded_graphics::geometry::Point;

pub use brush::{Pattern, ToolOptions};
pub use fill::flood;
pub use freehand::Freehand;
pub use shape::{Shape, ShapeKind};

use super::selection::Selection;
use crate::kit::Ink;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tool {
    Pencil,
    Eraser,
    Line,
    Rectangle,
    Ellipse,
    Fill,
    Select,
    Text,
    Icon,
    /// For one click, on a display in colour.
    Eyedropper,
}

/// Whether Shift is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    Free,
    Straight,
}

/// What is happening between a press and its release. Nothing is in the project until the release.
#[derive(Clone, Debug)]
pub enum Gesture {
    Freehand(Freehand, Ink),
    Shape(Shape, Ink),
    Fill(Point, Ink),
    Select {
        from: Point,
        to: Point,
    },
    Move {
        grabbed_at: Point,
        moved: Selection,
    },
    /// The chosen label or icon.
    Carry {
        from: Point,
        to: Point,
    },
}
