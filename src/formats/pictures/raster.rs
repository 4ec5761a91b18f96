//! A picture of any size, in shades of grey and perhaps also in colour.

use embedded_graphics::prelude::*;
use serde::{Deserialize, Serialize};

use crate::kit::{Bitmap, Colour, Ink, luma};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Raster {
    pub width: u32,
    pub height: u32,
    /// Row by row, 0 for black. One-bit displays are drawn from these.
    #[serde(with = "serde_bytes")]
    pub shades: Vec<u8>,
    /// Red, green and blue for each pixel, or nothing if they would all be its shade.
    #[serde(with = "serde_bytes")]
    pub colours: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum Plane {
    Shades,
    /// 0 for red, 1 for green and 2 for blue.
    Colour(usize),
}

impl Raster {
    pub fn new(width: u32, height: u32, shades: Vec<u8>, mut colours: Vec<u8>) -> Self {
        if colours.as_chunks().0.iter().zip(&shades).all(|(colour, shade)| *colour == [*shade; 3]) {
            colours = Vec::new();
        }
        Self { width, height, shades, colours }
    }

    pub fn of_colours(width: u32, height: u32, colours: Vec<u8>) -> Self {
        Self::new(width, height, colours.chunks(3).map(|pixel| luma(pixel) as u8).collect(), colours)
    }

    /// One-bit ink is black, on white.
    pub fn of(picture: &Bitmap) -> Self {
        let colour = |point| match picture.ink(point) {
            Ink::Colour(colour) => colour.rgb(),
            Ink::Solid => [0; 3],
            Ink::Clear => [255; 3],
        };
        Self::of_colours(
            picture.size().width,
            picture.size().height,
            picture.area().points().flat_map(colour).collect(),
        )
    }

    fn sample(&self, plane: Plane, pixel: usize) -> u8 {
        match plane {
            Plane::Colour(part) if !self.colours.is_empty() => self.colours[pixel * 3 + part],
            _ => self.shades[pixel],
        }
    }

    fn pixels(&self) -> impl Iterator<Item = [u8; 3]> {
        (0..self.shades.len()).map(|pixel| [0, 1, 2].map(|part| self.sample(Plane::Colour(part), pixel)))
    }

    /// Whether an OLED has each of its colours, be their low bits zero or repeats of the high ones.
    pub fn has_only_oled_colours(&self) -> bool {
        self.pixels().all(|rgb| Colour::of_rgb(rgb).rgb() == rgb || rgb[0] & 7 | rgb[1] & 3 | rgb[2] & 7 == 0)
    }

    /// Pixel for pixel, in the colours that an OLED has.
    pub fn in_oled_colours(&self) -> Bitmap {
        Bitmap::from_words(
            self.size(),
            self.pixels().flat_map(|rgb| Colour::of_rgb(rgb).0.to_be_bytes()).collect::<Vec<_>>().into(),
        )
    }

    pub fn size(&self) -> Size {
        Size::new(self.width, self.height)
    }

    /// Whether it is black and white at exactly this size.
    pub fn is_exact(&self, size: Size) -> bool {
        self.size() == size && self.shades.iter().all(|shade| matches!(shade, 0 | 255))
    }

    /// The picture itself, if it [is exact](Self::is_exact).
    pub fn exact(&self, size: Size) -> Option<Bitmap> {
        let pack = |pixels: &[u8]| (0..).zip(pixels).fold(0, |byte, (bit, shade)| byte | (!shade & 0x80) >> bit);
        let packed = || self.shades.chunks(size.width as usize).flat_map(|row| row.chunks(8)).map(pack).collect();
        self.is_exact(size).then(|| Bitmap::from_packed(size, packed()))
    }

    /// The mean over a rectangle in fractional pixels. `None` if its middle is outside the picture.
    pub fn mean(&self, plane: Plane, [left, top]: [f32; 2], [width, height]: [f32; 2]) -> Option<f32> {
        let span = |start: f32, length: f32, limit: u32| {
            let (from, to) = (start.max(0.0), (start + length).min(limit as f32));
            let pixels = (from as u32..(to.ceil() as u32).min(limit))
                .map(move |pixel| (pixel as usize, to.min(pixel as f32 + 1.0) - from.max(pixel as f32)));
            (0.0..limit as f32).contains(&(start + length / 2.0)).then_some(pixels)
        };
        let (columns, rows) = (span(left, width, self.width)?, span(top, height, self.height)?);
        let (mut sum, mut area) = (0.0, 0.0);
        for (y, share_of_row) in rows {
            for (x, share_of_column) in columns.clone() {
                let weight = f64::from(share_of_row * share_of_column);
                sum += weight * f64::from(self.sample(plane, y * self.width as usize + x));
                area += weight;
            }
        }
        (area > 0.0).then(|| (sum / area) as f32)
    }
}
