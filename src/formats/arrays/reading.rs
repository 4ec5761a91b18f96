//! One way to read an array's values as pictures.

use embedded_graphics::geometry::Size;
use serde::{Deserialize, Serialize};

use crate::formats::pictures::{Raster, Source};
use crate::kit::{Colour, luma};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Values {
    list: Vec<u64>,
    /// Of each.
    bits: u32,
    largest: u64,
    /// Each is 0 or the largest, and that is 1 or all ones.
    are_on_or_off: bool,
}

impl Values {
    pub fn new(list: Vec<u64>, least_bits: u32) -> Self {
        let largest = list.iter().copied().max().unwrap_or(0);
        let are_on_or_off =
            [1, 0xFF, 0xFFFF].contains(&largest) && list.iter().all(|value| [0, largest].contains(value));
        Self {
            are_on_or_off,
            bits: (u64::BITS - largest.leading_zeros()).max(least_bits).next_power_of_two(),
            largest,
            list,
        }
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn list(&self) -> &[u64] {
        &self.list
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    pub(super) fn are_on_or_off(&self) -> bool {
        self.are_on_or_off
    }

    pub(super) fn largest(&self) -> u64 {
        self.largest
    }

    /// Of a value that is a whole pixel: on or off, grey, RGB565, RGB, or RGB under alpha.
    fn colour(&self, value: u64) -> [u8; 3] {
        let [low, middle, high, alpha] = (value as u32).to_le_bytes();
        match self.largest {
            ..=1 => [255 - 255 * low; 3],
            2..=0xFF => [low; 3],
            0x100..=0xFFFF => with_red_on_top(value as u16),
            0x1_0000..=0xFF_FFFF => [high, middle, low],
            _ => [low, middle, high].map(|part| (255 - u32::from(255 - part) * u32::from(alpha) / 255) as u8),
        }
    }
}

fn with_red_on_top(word: u16) -> [u8; 3] {
    Colour(word).with_red_and_blue_swapped().rgb()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layout {
    Rows,
    RowsLowBitLeft,
    Pages,
    PagesHighBitTop,
    Columns,
    Unpadded,
    /// A row is an ordinary one mirrored.
    Kit,
    KitLowBitFirst,
    Pixels,
    Rgb565,
    Rgb565LowByteFirst,
    Rgb888,
    Bgr565,
}

impl Layout {
    /// The commonest first.
    pub const ALL: [(Self, &str); 13] = [
        (Self::Rows, "Rows, high bit left (Adafruit)"),
        (Self::RowsLowBitLeft, "Rows, low bit left (XBM)"),
        (Self::Pages, "Vertical bytes (SSD1306)"),
        (Self::PagesHighBitTop, "Vertical bytes, high bit on top"),
        (Self::Columns, "Whole columns, low bit on top"),
        (Self::Unpadded, "Rows with no padding, high bit left"),
        (Self::Kit, "64x32 SmartDisplay, MSB first"),
        (Self::KitLowBitFirst, "64x32 SmartDisplay, LSB first"),
        (Self::Pixels, "One value for each pixel"),
        (Self::Rgb565, "RGB565, high byte first"),
        (Self::Rgb565LowByteFirst, "RGB565, low byte first"),
        (Self::Rgb888, "Three bytes for each pixel (RGB)"),
        (Self::Bgr565, "565, blue on top (OLED SmartDisplay)"),
    ];

    pub(super) fn is_packed(self) -> bool {
        !matches!(self, Self::Pixels | Self::Rgb565 | Self::Rgb565LowByteFirst | Self::Rgb888 | Self::Bgr565)
    }

    /// How many values of this many bits one picture takes.
    pub(super) fn length(self, Size { width, height }: Size, bits: u32) -> usize {
        (match self {
            Self::Rows | Self::RowsLowBitLeft | Self::Kit | Self::KitLowBitFirst => width.div_ceil(bits) * height,
            Self::Pages | Self::PagesHighBitTop | Self::Columns => height.div_ceil(bits) * width,
            Self::Unpadded => (width * height).div_ceil(bits),
            Self::Pixels => width * height,
            Self::Rgb565 | Self::Rgb565LowByteFirst | Self::Bgr565 => width * height * 2,
            Self::Rgb888 => width * height * 3,
        }) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reading {
    /// Each from 1 to [`Self::LONGEST_SIDE`].
    pub size: [u32; 2],
    pub layout: Layout,
    /// How many values to pass over at the start, and before each frame.
    pub offset: usize,
    pub frame_offset: usize,
    /// Otherwise a set bit is dark.
    pub inverts: bool,
    pub is_included: bool,
}

impl Reading {
    pub const LONGEST_SIDE: u32 = 2048;

    fn pitch(self, values: &Values) -> usize {
        self.frame_offset + self.layout.length(self.size.into(), values.bits)
    }

    pub fn frame_count(self, values: &Values) -> usize {
        values.len().saturating_sub(self.offset) / self.pitch(values)
    }

    /// How many values at the end make no whole frame.
    pub fn left_over(self, values: &Values) -> usize {
        values.len().saturating_sub(self.offset) % self.pitch(values)
    }

    pub(super) fn shade(self, values: &Values, frame: usize, x: u32, y: u32) -> u8 {
        luma(&self.colour(values, frame, x, y)) as u8
    }

    fn colour(self, values: &Values, frame: usize, x: u32, y: u32) -> [u8; 3] {
        let ([width, height], bits) = (self.size, values.bits);
        let start = self.offset + frame * self.pitch(values) + self.frame_offset;
        let value = |index: u32| values.list.get(start + index as usize).copied().unwrap_or(0);
        let bit = |index: u32, bit: u32| if value(index) >> bit & 1 == 1 { [0; 3] } else { [255; 3] };
        let (pixel, mirrored, high) = (y * width + x, width - 1 - x, bits - 1);
        let word = || u16::from_be_bytes([0, 1].map(|part| value(2 * pixel + part) as u8));
        let colour = match self.layout {
            Layout::Rows => bit(y * width.div_ceil(bits) + x / bits, high - x % bits),
            Layout::RowsLowBitLeft => bit(y * width.div_ceil(bits) + x / bits, x % bits),
            Layout::Kit => bit(y * width.div_ceil(bits) + mirrored / bits, high - mirrored % bits),
            Layout::KitLowBitFirst => bit(y * width.div_ceil(bits) + mirrored / bits, mirrored % bits),
            Layout::Pages => bit(y / bits * width + x, y % bits),
            Layout::PagesHighBitTop => bit(y / bits * width + x, high - y % bits),
            Layout::Columns => bit(x * height.div_ceil(bits) + y / bits, y % bits),
            Layout::Unpadded => bit(pixel / bits, high - pixel % bits),
            Layout::Pixels => values.colour(value(pixel)),
            Layout::Rgb565 => with_red_on_top(word()),
            Layout::Rgb565LowByteFirst => with_red_on_top(word().swap_bytes()),
            Layout::Rgb888 => [0, 1, 2].map(|part| value(3 * pixel + part) as u8),
            Layout::Bgr565 => Colour(word()).rgb(),
        };
        if self.inverts { colour.map(|part| 255 - part) } else { colour }
    }

    pub fn frame(self, values: &Values, frame: usize) -> Raster {
        let [width, height] = self.size;
        let colours = (0..width * height).flat_map(|pixel| self.colour(values, frame, pixel % width, pixel / width));
        Raster::of_colours(width, height, colours.collect())
    }

    /// `None` if the values are too few for one frame.
    pub fn source(self, values: &Values) -> Option<Source> {
        Source::of_frames((0..self.frame_count(values)).map(|frame| self.frame(values, frame)).collect())
    }
}
