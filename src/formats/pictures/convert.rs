//! Pictures to a key's size, and to one bit or its colours.

use embedded_graphics::prelude::*;

use super::{Plane, Raster};
use crate::kit::{Bitmap, Colour, Display, Pixels};
use crate::project::{Frame, Hardware};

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
pub struct Sheet {
    /// Columns and rows.
    pub cells: [u32; 2],
    /// In pixels: around all the cells, and between each two.
    pub margin: u32,
    pub spacing: u32,
    /// Some programs put the spacing after the last column or row too.
    pub ends_with_spacing: [bool; 2],
}

impl Sheet {
    pub const WHOLE: Self = Self { cells: [1, 1], margin: 0, spacing: 0, ends_with_spacing: [false; 2] };
}

/// A part of a picture, in its pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub origin: [f32; 2],
    pub extent: [f32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conversion {
    pub display: Display,
    pub scaling: Scaling,
    /// How many of the picture's pixels are one of its artist's, across and down.
    pub pixel: [u32; 2],
    /// Of the size that the scaling gives.
    pub percent: u32,
    /// The part of each cell that is used: its left, top, width and height.
    pub crop: Option<[u32; 4]>,
    /// Which part is kept when not all fits, in percent from the left and from the top.
    pub position: [u8; 2],
    pub dither: Dither,
    pub threshold: u8,
    /// From -100 to 100.
    pub contrast: i8,
    pub inverts: bool,
    pub sheet: Sheet,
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
    pub fn cells(self) -> usize {
        self.sheet.cells[0] as usize * self.sheet.cells[1] as usize
    }

    pub fn cell(self, picture: &Raster, cell: usize) -> Region {
        let Sheet { cells, margin, spacing, ends_with_spacing } = self.sheet;
        let place = [cell as u32 % cells[0], cell as u32 / cells[0]];
        let pitch = [0, 1].map(|axis| {
            let inside = picture.size()[axis].saturating_sub(2 * margin);
            (inside + if ends_with_spacing[axis] { 0 } else { spacing }) as f32 / cells[axis] as f32
        });
        Region {
            origin: [0, 1].map(|axis| margin as f32 + place[axis] as f32 * pitch[axis]),
            extent: pitch.map(|pitch| (pitch - spacing as f32).max(1.0)),
        }
    }

    /// The cell, cropped.
    pub fn region(self, picture: &Raster, cell: usize) -> Region {
        let Region { origin, extent } = self.cell(picture, cell);
        let Some(crop) = self.crop else { return Region { origin, extent } };
        let start = [0, 1].map(|axis| (crop[axis] as f32).min(extent[axis] - 1.0));
        Region {
            origin: [0, 1].map(|axis| origin[axis] + start[axis]),
            extent: [0, 1].map(|axis| (crop[axis + 2].max(1) as f32).min(extent[axis] - start[axis])),
        }
    }

    pub fn apply(self, picture: &Raster, cell: usize, hardware: Hardware) -> Frame {
        let size = self.display.size();
        let is_as_it_is = (self.scaling, self.pixel, self.percent, self.crop, self.sheet, picture.size())
            == (Scaling::Crop, [1, 1], 100, None, Sheet::WHOLE, size);
        let levels = |plane, highest| self.quantise(self.resample(picture, plane, cell, hardware), highest);
        let converted = match self.display.pixels() {
            Pixels::DarkOnBacklight => {
                let exact = is_as_it_is.then(|| picture.exact(size)).flatten();
                let converted = exact.unwrap_or_else(|| inked_where(size, &levels(Plane::Shades, 1), 0));
                if self.inverts { converted.inverted() } else { converted }
            }
            Pixels::LitOnBlack => inked_where(size, &levels(Plane::Shades, 1), u8::from(!self.inverts)),
            Pixels::Colour
                if is_as_it_is
                    && (self.dither, self.threshold, self.contrast, self.inverts)
                        == (Dither::Threshold, 128, 0, false) =>
            {
                picture.in_oled_colours()
            }
            Pixels::Colour => {
                let [red, green, blue] = [0, 1, 2].map(|part| levels(Plane::Colour(part), Colour::FULL_LEVELS[part]));
                let colour = |pixel: usize| Some(Colour::of_levels([red[pixel]?, green[pixel]?, blue[pixel]?]));
                let colours =
                    (0..red.len()).map(|pixel| colour(pixel).map(|it| if self.inverts { it.negative() } else { it }));
                Bitmap::from_words(
                    size,
                    colours.flat_map(|colour| colour.unwrap_or(Colour::OFF).0.to_be_bytes()).collect(),
                )
            }
        };
        Frame::of_finished(converted)
    }

    /// `None` for pixels that the picture does not reach.
    fn resample(self, picture: &Raster, plane: Plane, cell: usize, hardware: Hardware) -> Vec<Option<f32>> {
        let (size, aspect) = (self.display.size(), hardware.pixel_aspect(self.display));
        let (key, Region { origin, extent }) = ([size.width as f32, size.height as f32], self.region(picture, cell));
        let (across, down) = (extent[0] / key[0], extent[1] / key[1] / aspect);
        // How many of the picture's pixels one of the key's covers.
        let step = match self.scaling {
            Scaling::Fit => [across.max(down), across.max(down) * aspect],
            Scaling::Fill => [across.min(down), across.min(down) * aspect],
            Scaling::Stretch => [across, down * aspect],
            Scaling::Crop => self.pixel.map(|length| length as f32),
        };
        let step = step.map(|step| step * (100.0 / self.percent.max(1) as f32));
        let offset = [0, 1].map(|axis| {
            let offset = (extent[axis] - key[axis] * step[axis]) * f32::from(self.position[axis]) / 100.0;
            if self.scaling == Scaling::Crop { (offset / step[axis]).ceil() * step[axis] } else { offset }
        });
        let sample = |point: Point| {
            let start = [offset[0] + point.x as f32 * step[0], offset[1] + point.y as f32 * step[1]];
            let is_in_cell = (0..2).all(|axis| (0.0..extent[axis]).contains(&(start[axis] + step[axis] / 2.0)));
            is_in_cell.then(|| picture.mean(plane, [origin[0] + start[0], origin[1] + start[1]], step)).flatten()
        };
        Bitmap::blank(size).area().points().map(sample).collect()
    }

    /// To levels from 0 to `highest`.
    fn quantise(self, shades: Vec<Option<f32>>, highest: u8) -> Vec<Option<u8>> {
        const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
        let gain = (f32::from(self.contrast) / 50.0).exp2();
        let adjusted = |shade: f32| ((shade - f32::from(self.threshold) + 0.5) * gain + 127.5).clamp(0.0, 255.0);
        let mut shades: Vec<Option<f32>> = shades.into_iter().map(|shade| shade.map(adjusted)).collect();
        let ((shares, whole), step) = (diffusion(self.dither), 255.0 / f32::from(highest));
        let width = self.display.size().width as i32;
        let level_at = |Point { x, y }| {
            let shade = shades[(y * width + x) as usize]?;
            let cut = match self.dither {
                Dither::Bayer => f32::from(BAYER[y as usize % 4][x as usize % 4]) * 16.0 + 8.0,
                // With no dithering the low bits are cut off, so that a colour that an OLED has comes through as it is.
                Dither::Threshold if highest > 1 => return Some(shade.round() as u8 / (255 / highest)),
                _ => 127.5,
            };
            let below = (shade / step).floor().clamp(0.0, f32::from(highest - 1));
            let level = if (shade - below * step) * f32::from(highest) < cut { below } else { below + 1.0 };
            for (right, down, share) in shares.iter().filter(|(right, ..)| (0..width).contains(&(x + right))) {
                if let Some(Some(neighbour)) = shades.get_mut(((y + down) * width + x + right) as usize) {
                    *neighbour += (shade - level * step) * share / whole;
                }
            }
            Some(level as u8)
        };
        Bitmap::blank(self.display.size()).area().points().map(level_at).collect()
    }
}

fn inked_where(size: Size, levels: &[Option<u8>], ink: u8) -> Bitmap {
    Bitmap::from_fn(size, |Point { x, y }| levels[(y * size.width as i32 + x) as usize] == Some(ink))
}
