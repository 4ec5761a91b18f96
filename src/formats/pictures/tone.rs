//! Transparency taken out, and colour also made grey, at a size that is worth keeping.

use super::Raster;
use super::blocks::Blocks;
use super::encode::INK;
use crate::kit::{Colour, luma};

/// What shows through transparent pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backdrop {
    White,
    Black,
    /// White in grey, and black in colour, where a lit ground would wear the display.
    WhiteOrBlack,
    /// The alpha channel is unused.
    Nothing,
    /// Keyflip's own GIF, where all but the ink is the key's light.
    Backlight,
}

/// What the visible pixels of all a file's frames have in common.
#[derive(Default)]
pub struct Survey {
    has_visible: bool,
    has_dark: bool,
    has_bright: bool,
    has_foreign_colour: bool,
}

impl Survey {
    pub fn add(&mut self, rgba: &[u8]) {
        let lights = [0, 1, 2, 3].map(|step| Colour::from_steps([step; 3]).map_or(0, |grey| grey.as_backlight()[0]));
        for pixel in rgba.chunks_exact(4) {
            self.has_visible |= pixel[3] > 0;
            self.has_dark |= pixel[3] > 0 && luma(pixel) <= 224;
            self.has_bright |= pixel[3] > 0 && pixel[..3].iter().any(|part| *part > 96);
            self.has_foreign_colour |=
                pixel[3] == 0 || (pixel[..3] != INK && !pixel[..3].iter().all(|part| lights.contains(part)));
            if self.is_settled() {
                return;
            }
        }
    }

    /// Whether more frames could change nothing.
    pub fn is_settled(&self) -> bool {
        self.has_dark && self.has_bright && self.has_foreign_colour
    }

    pub fn is_own_export(&self) -> bool {
        !self.has_foreign_colour
    }

    /// The usual one, unless the picture is a shape that would vanish on it.
    pub fn backdrop(&self) -> Backdrop {
        match (self.has_visible, self.has_dark, self.has_bright) {
            (true, false, _) => Backdrop::Black,
            (true, true, false) => Backdrop::White,
            _ => Backdrop::WhiteOrBlack,
        }
    }
}

/// Averages blocks of pixels until no more than `budget` are left: the picture's own blocks, if they are enough.
pub fn shrunk(
    samples: &[u8],
    channels: usize,
    (width, height): (u32, u32),
    backdrop: Backdrop,
    (blocks, budget): (Blocks, u32),
) -> Raster {
    let is_within_budget = |factor: &u32| {
        u64::from(width.div_ceil(*factor)) * u64::from(height.div_ceil(*factor)) <= u64::from(budget.max(1))
    };
    let lossy = || [(1..).find(is_within_budget).unwrap_or(1); 2];
    let [factor, down] =
        blocks.exact_reduction((width, height), budget).unwrap_or_else(lossy).map(|factor| factor as usize);
    let shade = |pixel: &[u8]| match (pixel.get(3).map(|alpha| u32::from(*alpha)), backdrop) {
        (Some(alpha), Backdrop::White | Backdrop::WhiteOrBlack) => (luma(pixel) * alpha + 255 * (255 - alpha)) / 255,
        (Some(alpha), Backdrop::Black) => luma(pixel) * alpha / 255,
        (_, Backdrop::Backlight) => 255 * u32::from(pixel[..3] != INK),
        _ => luma(pixel),
    };
    let colour = |pixel: &[u8], part: usize| {
        let value = u32::from(pixel[part.min(channels - 1)]);
        match (pixel.get(3).map(|alpha| u32::from(*alpha)), backdrop) {
            (Some(alpha), Backdrop::White) => (value * alpha + 255 * (255 - alpha)) / 255,
            (Some(alpha), Backdrop::Black | Backdrop::WhiteOrBlack) => value * alpha / 255,
            _ => value,
        }
    };
    let (row_length, columns) = (width as usize * channels, (width as usize).div_ceil(factor));
    let (mut shades, mut colours) = (Vec::new(), Vec::new());
    for band in samples.chunks(row_length.saturating_mul(down)) {
        // The sums of the shade, red, green and blue, and how many pixels they are of.
        let mut cells = vec![([0_u64; 4], 0_u64); columns];
        for row in band.chunks(row_length) {
            for ((sums, count), pixels) in cells.iter_mut().zip(row.chunks(channels * factor)) {
                for pixel in pixels.chunks_exact(channels) {
                    sums[0] += u64::from(shade(pixel));
                    sums[1] += u64::from(colour(pixel, 0));
                    sums[2] += u64::from(colour(pixel, 1));
                    sums[3] += u64::from(colour(pixel, 2));
                    *count += 1;
                }
            }
        }
        for (sums, count) in cells {
            let [shade, colour @ ..] = sums.map(|sum| (sum / count.max(1)) as u8);
            shades.push(shade);
            colours.extend(colour);
        }
    }
    Raster::new(columns as u32, (shades.len() / columns) as u32, shades, colours)
}
