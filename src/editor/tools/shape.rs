//! Lines, rectangles and ellipses.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Ellipse, PrimitiveStyleBuilder, Rectangle, StrokeAlignment, StyledDrawable};

use super::{Constraint, ToolOptions};
use crate::kit::Bitmap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShapeKind {
    Line,
    Rectangle,
    Ellipse,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    kind: ShapeKind,
    from: Point,
    to: Point,
}

impl Shape {
    pub fn start(kind: ShapeKind, point: Point) -> Self {
        Self { kind, from: point, to: point }
    }

    /// Shift makes squares, circles, and lines at multiples of 45°.
    pub fn drag(&mut self, point: Point, constraint: Constraint) {
        let Point { x, y } = point - self.from;
        let side = x.abs().max(y.abs());
        let towards = |distance: i32| if distance < 0 { -side } else { side };
        self.to = self.from
            + match (constraint, self.kind) {
                (Constraint::Free, _) => Point::new(x, y),
                (_, ShapeKind::Line) if x.abs() > 2 * y.abs() => Point::new(x, 0),
                (_, ShapeKind::Line) if y.abs() > 2 * x.abs() => Point::new(0, y),
                _ => Point::new(towards(x), towards(y)),
            };
    }

    pub fn stencil(self, size: Size, options: ToolOptions) -> Bitmap {
        let mut stencil = Bitmap::blank(size);
        let outline = PrimitiveStyleBuilder::new()
            .stroke_color(BinaryColor::On)
            .stroke_width(options.size)
            .stroke_alignment(StrokeAlignment::Inside);
        let style = if options.is_filled { outline.fill_color(BinaryColor::On) } else { outline }.build();
        let bounds = Rectangle::with_corners(self.from, self.to);
        let Ok(()) = match self.kind {
            ShapeKind::Line => {
                options.trace(&mut stencil, self.from, self.to);
                Ok(())
            }
            ShapeKind::Rectangle => bounds.draw_styled(&style, &mut stencil),
            ShapeKind::Ellipse => Ellipse::new(bounds.top_left, bounds.size).draw_styled(&style, &mut stencil),
        };
        stencil
    }
}
