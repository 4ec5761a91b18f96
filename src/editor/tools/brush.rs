//! How the pixels that a tool covers become ink: size, pattern and mirrors.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, Line, Rectangle};

use crate::kit::{Bitmap, Colour, Ink};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Solid,
    ThreeQuarters,
    Half,
    Quarter,
    Rows,
    Columns,
    Diagonals,
}

impl Pattern {
    pub const ALL: [(Self, &str); 7] = [
        (Self::Solid, "Solid"),
        (Self::ThreeQuarters, "75% dither"),
        (Self::Half, "50% dither"),
        (Self::Quarter, "25% dither"),
        (Self::Rows, "Rows"),
        (Self::Columns, "Columns"),
        (Self::Diagonals, "Diagonals"),
    ];

    /// Fixed to the frame, so that strokes side by side join up.
    fn is_inked(self, Point { x, y }: Point) -> bool {
        match self {
            Self::Solid => true,
            Self::ThreeQuarters => x % 2 == 0 || y % 2 == 0,
            Self::Half => (x + y) % 2 == 0,
            Self::Quarter => x % 2 == 0 && y % 2 == 0,
            Self::Rows => y % 2 == 0,
            Self::Columns => x % 2 == 0,
            Self::Diagonals => (x + y) % 4 == 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ToolOptions {
    pub size: u32,
    /// On a display in colour.
    pub colour: Colour,
    pub pattern: Pattern,
    pub is_filled: bool,
    pub mirrors_left_right: bool,
    pub mirrors_top_bottom: bool,
    /// Whether the tools work on what all the clip's frames share.
    pub paints_all_frames: bool,
}

impl Default for ToolOptions {
    fn default() -> Self {
        Self {
            size: 1,
            colour: Colour::WHITE,
            pattern: Pattern::Solid,
            is_filled: false,
            mirrors_left_right: false,
            mirrors_top_bottom: false,
            paints_all_frames: false,
        }
    }
}

impl ToolOptions {
    pub const LARGEST_SIZE: u32 = 8;

    /// Covers every point between the two, however far apart the pointer's events were.
    pub(super) fn trace(self, stencil: &mut Bitmap, from: Point, to: Point) {
        let nib: Vec<Point> = if self.size < 4 {
            Rectangle::with_center(Point::zero(), Size::new_equal(self.size)).points().collect()
        } else {
            Circle::with_center(Point::zero(), self.size).points().collect()
        };
        for centre in Line::new(from, to).points() {
            nib.iter().for_each(|offset| stencil.set(centre + *offset, Ink::Solid));
        }
    }

    pub(in crate::editor) fn paint(self, picture: &mut Bitmap, stencil: &Bitmap, ink: Ink) {
        let (right, bottom) = (picture.width() - 1, picture.height() - 1);
        for Point { x, y } in stencil.inked_points() {
            let across = if self.mirrors_left_right { right - x } else { x };
            let down = if self.mirrors_top_bottom { bottom - y } else { y };
            for point in [(x, y), (across, y), (x, down), (across, down)].map(Point::from) {
                let is_inked = ink != Ink::Clear && self.pattern.is_inked(point);
                picture.set(point, if is_inked { Ink::Colour(self.colour) } else { Ink::Clear });
            }
        }
    }
}
