//! Colour and transparency to grey, at a size that is worth keeping.

use super::Raster;
use super::blocks::Blocks;
use super::encode::INK;
use crate::kit::{Colour, luma};

/// What shows through transparent pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backdrop {
    White,
    Black,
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
    has_foreign_colour: bool,
}

impl Survey {
    pub fn add(&mut self, rgba: &[u8]) {
        let lights = [0, 1, 2, 3].map(|step| Colour::from_steps([step; 3]).map_or(0, |grey| grey.as_backlight()[0]));
        for pixel in rgba.chunks_exact(4) {
            self.has_visible |= pixel[3] > 0;
            self.has_dark |= pixel[3] > 0 && luma(pixel) <= 224;
            self.has_foreign_colour |=
                pixel[3] == 0 || (pixel[..3] != INK && !pixel[..3].iter().all(|part| lights.contains(part)));
            if self.is_settled() {
                return;
            }
        }
    }

    /// Whether more frames could change nothing.
    pub fn is_settled(&self) -> bool {
        self.has_dark && self.has_foreign_colour
    }

    pub fn is_own_export(&self) -> bool {
        !self.has_foreign_colour
    }

    /// White, unless the picture is a light shape that would vanish on it.
    pub fn backdrop(&self) -> Backdrop {
        if self.has_visible && !self.has_dark { Backdrop::Black } else { Backdrop::White }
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
        (Some(alpha), Backdrop::White) => (luma(pixel) * alpha + 255 * (255 - alpha)) / 255,
        (Some(alpha), Backdrop::Black) => luma(pixel) * alpha / 255,
        (_, Backdrop::Backlight) => 255 * u32::from(pixel[..3] != INK),
        _ => luma(pixel),
    };
    let (row_length, columns) = (width as usize * channels, (width as usize).div_ceil(factor));
    let mut shades = Vec::new();
    for band in samples.chunks(row_length.saturating_mul(down)) {
        let mut cells = vec![(0_u64, 0_u64); columns];
        for row in band.chunks(row_length) {
            for ((sum, count), pixels) in cells.iter_mut().zip(row.chunks(channels * factor)) {
                *sum += u64::from(pixels.chunks_exact(channels).map(shade).sum::<u32>());
                *count += (pixels.len() / channels) as u64;
            }
        }
        shades.extend(cells.into_iter().map(|(sum, count)| (sum / count.max(1)) as u8));
    }
    Raster { width: columns as u32, height: (shades.len() / columns) as u32, shades }
}
