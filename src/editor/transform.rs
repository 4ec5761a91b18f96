//! Changes to a whole picture that keep its size.

use embedded_graphics::prelude::*;

use crate::kit::Bitmap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    Invert,
    FlipLeftRight,
    FlipTopBottom,
    /// A quarter turn clockwise, about the middle.
    Rotate,
    /// What leaves on one side comes in on the other.
    Shift(Point),
    Centre,
    Clear,
}

impl Transform {
    pub fn apply(self, picture: &Bitmap) -> Bitmap {
        let (width, height) = (picture.width(), picture.height());
        let from = |source: &dyn Fn(Point) -> Point| picture.remade(picture.size(), |point| picture.ink(source(point)));
        match self {
            Self::Invert => picture.inverted(),
            Self::FlipLeftRight => from(&|Point { x, y }| Point::new(width - 1 - x, y)),
            Self::FlipTopBottom => from(&|Point { x, y }| Point::new(x, height - 1 - y)),
            Self::Shift(step) => {
                from(&|Point { x, y }| Point::new((x - step.x).rem_euclid(width), (y - step.y).rem_euclid(height)))
            }
            Self::Rotate => picture.turned().centred_in(picture.size()),
            Self::Centre => picture.trimmed().centred_in(picture.size()),
            Self::Clear => picture.blank_alike(picture.size()),
        }
    }
}

impl Bitmap {
    /// A quarter turn clockwise.
    pub(super) fn turned(&self) -> Self {
        self.remade(Size::new(self.size().height, self.size().width), |Point { x, y }| {
            self.ink(Point::new(y, self.height() - 1 - x))
        })
    }

    pub(super) fn centred_in(&self, size: Size) -> Self {
        let mut framed = self.blank_alike(size);
        framed.paste(self, framed.centring(self.size()));
        framed
    }
}
