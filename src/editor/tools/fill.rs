//! Flood fill.

use embedded_graphics::prelude::*;

use crate::kit::{Bitmap, Ink};

/// The pixels joined to `seed` by their sides, so that a diagonal outline holds the fill in.
pub fn flood(picture: &Bitmap, seed: Point) -> Bitmap {
    let mut region = Bitmap::blank(picture.size());
    let mut unvisited = vec![seed];
    while let Some(point) = unvisited.pop() {
        if picture.area().contains(point) && !region.is_inked(point) && picture.ink(point) == picture.ink(seed) {
            region.set(point, Ink::Solid);
            unvisited.extend([(1, 0), (-1, 0), (0, 1), (0, -1)].map(|step| point + Point::from(step)));
        }
    }
    region
}
