//! Grey pictures to a key's size and one bit.

use embedded_graphics::prelude::*;

use super::Grey;
use crate::kit::Bitmap;
use crate::project::Hardware;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scaling {
    /// All of it, in its own proportions on the key's real pixels.
    Fit,
    /// Covers the key, in its own proportions on the key's real pixels.
    Fill,
    Stretch,
    /// Pixel for pixel.
    Crop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dither {
    Threshold,
    Bayer,
    FloydSteinberg,
    Atkinson,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conversion {
    pub scaling: Scaling,
    /// Which part is kept when not all fits, in percent from the left and from the top.
    pub position: [u8; 2],
    pub dither: Dither,
    pub threshold: u8,
    /// From -100 to 100.
    pub contrast: i8,
    pub inverts: bool,
    /// A sprite sheet's columns and rows.
    pub grid: [u32; 2],
}

/// Where each share of a pixel's error goes, and what the shares are out of.
fn diffusion(dither: Dither) -> (&'static [(i32, i32, f32)], f32) {
    match dither {
        Dither::FloydSteinberg => (&[(1, 0, 7.0), (-1, 1, 3.0), (0, 1, 5.0), (1, 1, 1.0)], 16.0),
        Dither::Atkinson => (&[(1, 0, 1.0), (2, 0, 1.0), (-1, 1, 1.0), (0, 1, 1.0), (1, 1, 1.0), (0, 2, 1.0)], 8.0),
        Dither::Threshold | Dither::Bayer => (&[], 1.0),
    }
}

impl Conversion {
    /// Line art is cut between its two tones and photographs are dithered. A black-and-white picture
    /// that is a whole number of keys each way is taken for a sprite sheet.
    pub fn suited_to(picture: &Grey, size: Size) -> Self {
        let (darkest, lightest) =
            picture.shades.iter().fold((255, 0), |(least, most), shade| (*shade.min(&least), *shade.max(&most)));
        let between =
            picture.shades.iter().filter(|shade| shade.abs_diff(darkest) > 32 && shade.abs_diff(lightest) > 32).count();
        let is_two_toned = picture.shades.iter().all(|shade| [darkest, lightest].contains(shade));
        let grid = [picture.width / size.width, picture.height / size.height];
        let is_sheet = is_two_toned && picture.size() == size.component_mul(grid.into());
        let is_pixel_art = is_two_toned && picture.width <= size.width && picture.height <= size.height;
        let is_line_art = between * 5 <= picture.shades.len();
        Self {
            scaling: if is_sheet || is_pixel_art || picture.size() == size { Scaling::Crop } else { Scaling::Fit },
            position: [50, 50],
            dither: if is_line_art { Dither::Threshold } else { Dither::Atkinson },
            threshold: if is_line_art && darkest < lightest { darkest.midpoint(lightest) + 1 } else { 128 },
            contrast: 0,
            inverts: false,
            grid: if is_sheet { grid } else { [1, 1] },
        }
    }

    pub fn cells(self) -> usize {
        self.grid[0] as usize * self.grid[1] as usize
    }

    /// A picture that is already right is passed through, whatever the settings for those around it.
    pub fn apply(self, picture: &Grey, cell: usize, hardware: Hardware) -> Bitmap {
        let size = hardware.model().size();
        let exact = if self.cells() == 1 { picture.exact(size) } else { None };
        let converted = exact.unwrap_or_else(|| self.quantise(self.resample(picture, cell as u32, hardware), size));
        if self.inverts { converted.inverted() } else { converted }
    }

    /// `None` for pixels that the picture does not reach.
    fn resample(self, picture: &Grey, cell: u32, hardware: Hardware) -> Vec<Option<f32>> {
        let (size, aspect) = (hardware.model().size(), hardware.pixel_aspect());
        let key = [size.width as f32, size.height as f32];
        let extent = [picture.width as f32 / self.grid[0] as f32, picture.height as f32 / self.grid[1] as f32];
        let origin = [(cell % self.grid[0]) as f32 * extent[0], (cell / self.grid[0]) as f32 * extent[1]];
        let (across, down) = (extent[0] / key[0], extent[1] / key[1] / aspect);
        // How many of the picture's pixels one of the key's covers.
        let step = match self.scaling {
            Scaling::Fit => [across.max(down), across.max(down) * aspect],
            Scaling::Fill => [across.min(down), across.min(down) * aspect],
            Scaling::Stretch => [across, down * aspect],
            Scaling::Crop => [1.0, 1.0],
        };
        let offset = [0, 1].map(|axis| {
            let offset = (extent[axis] - key[axis] * step[axis]) * f32::from(self.position[axis]) / 100.0;
            if self.scaling == Scaling::Crop { offset.ceil() } else { offset }
        });
        let sample = |point: Point| {
            let start = [offset[0] + point.x as f32 * step[0], offset[1] + point.y as f32 * step[1]];
            let is_in_cell = (0..2).all(|axis| (0.0..extent[axis]).contains(&(start[axis] + step[axis] / 2.0)));
            picture.mean([origin[0] + start[0], origin[1] + start[1]], step).filter(|_| is_in_cell)
        };
        Bitmap::blank(size).area().points().map(sample).collect()
    }

    fn quantise(self, shades: Vec<Option<f32>>, size: Size) -> Bitmap {
        const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
        let gain = (f32::from(self.contrast) / 50.0).exp2();
        let adjusted = |shade: f32| ((shade - f32::from(self.threshold) + 0.5) * gain + 127.5).clamp(0.0, 255.0);
        let mut shades: Vec<Option<f32>> = shades.into_iter().map(|shade| shade.map(adjusted)).collect();
        let (shares, whole) = diffusion(self.dither);
        let width = size.width as i32;
        Bitmap::from_fn(size, |Point { x, y }| {
            let Some(shade) = shades[(y * width + x) as usize] else { return false };
            let cut = if self.dither == Dither::Bayer {
                f32::from(BAYER[y as usize % 4][x as usize % 4]) * 16.0 + 8.0
            } else {
                127.5
            };
            let error = if shade < cut { shade } else { shade - 255.0 };
            for (right, down, share) in shares.iter().filter(|(right, ..)| (0..width).contains(&(x + right))) {
                if let Some(Some(neighbour)) = shades.get_mut(((y + down) * width + x + right) as usize) {
                    *neighbour += error * share / whole;
                }
            }
            shade < cut
        })
    }
}
