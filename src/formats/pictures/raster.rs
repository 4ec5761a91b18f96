//! A picture in shades of grey.

use embedded_graphics::prelude::*;
use serde::{Deserialize, Serialize};

use crate::kit::Bitmap;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Raster {
    pub width: u32,
    pub height: u32,
    /// Row by row, 0 for black.
    #[serde(with = "serde_bytes")]
    pub shades: Vec<u8>,
}

impl Raster {
    pub fn of(picture: &Bitmap) -> Self {
        let shades = picture.area().points().map(|point| if picture.is_inked(point) { 0 } else { 255 }).collect();
        Self { width: picture.size().width, height: picture.size().height, shades }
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
    pub fn mean(&self, [left, top]: [f32; 2], [width, height]: [f32; 2]) -> Option<f32> {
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
                sum += weight * f64::from(self.shades[y * self.width as usize + x]);
                area += weight;
            }
        }
        (area > 0.0).then(|| (sum / area) as f32)
    }
}
