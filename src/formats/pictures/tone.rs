//! Colour and transparency to grey, at a size that is worth keeping.

use super::Grey;

/// What shows through transparent pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backdrop {
    White,
    Black,
    /// The alpha channel is unused.
    Nothing,
}

fn luma(pixel: &[u8]) -> u32 {
    match *pixel {
        [red, green, blue, ..] => (u32::from(red) * 299 + u32::from(green) * 587 + u32::from(blue) * 114 + 500) / 1000,
        _ => u32::from(pixel[0]),
    }
}

/// White, unless the picture is a light shape that would vanish on it.
pub fn backdrop_for(rgba: &[u8]) -> Backdrop {
    let mut visible = rgba.chunks_exact(4).filter(|pixel| pixel[3] > 0).peekable();
    if visible.peek().is_some() && visible.all(|pixel| luma(pixel) > 224) { Backdrop::Black } else { Backdrop::White }
}

/// Averages squares of pixels until no more than `budget` are left.
pub fn to_grey(samples: &[u8], channels: usize, (width, height): (u32, u32), backdrop: Backdrop, budget: u32) -> Grey {
    let is_within_budget = |factor: &u32| {
        u64::from(width.div_ceil(*factor)) * u64::from(height.div_ceil(*factor)) <= u64::from(budget.max(1))
    };
    let factor = (1..).find(is_within_budget).unwrap_or(1) as usize;
    let shade = |pixel: &[u8]| match (pixel.get(3).map(|alpha| u32::from(*alpha)), backdrop) {
        (Some(alpha), Backdrop::White) => (luma(pixel) * alpha + 255 * (255 - alpha)) / 255,
        (Some(alpha), Backdrop::Black) => luma(pixel) * alpha / 255,
        _ => luma(pixel),
    };
    let (row_length, columns) = (width as usize * channels, (width as usize).div_ceil(factor));
    let mut shades = Vec::new();
    for band in samples.chunks(row_length.saturating_mul(factor)) {
        let mut cells = vec![(0_u64, 0_u64); columns];
        for row in band.chunks(row_length) {
            for ((sum, count), pixels) in cells.iter_mut().zip(row.chunks(channels * factor)) {
                *sum += u64::from(pixels.chunks_exact(channels).map(shade).sum::<u32>());
                *count += (pixels.len() / channels) as u64;
            }
        }
        shades.extend(cells.into_iter().map(|(sum, count)| (sum / count.max(1)) as u8));
    }
    Grey { width: columns as u32, height: (shades.len() / columns) as u32, shades }
}
