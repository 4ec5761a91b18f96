//! The displays, and how each orders a picture's pixels in flash and on the line.

use std::fmt;
use std::time::Duration;

use embedded_graphics::geometry::Size;
use serde::{Deserialize, Serialize};

use super::{Bitmap, Bytes, Colour};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Display {
    Lcd64x32,
    Lcd36x24,
    /// The frameless key.
    Oled96x64,
    /// The standard key.
    Oled64x48,
    Oled52x36,
    Rocker,
}

/// What an inked pixel looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pixels {
    DarkOnBacklight,
    Colour,
    LitOnBlack,
}

impl Display {
    pub const ALL: [Self; 6] =
        [Self::Lcd64x32, Self::Lcd36x24, Self::Oled96x64, Self::Oled64x48, Self::Oled52x36, Self::Rocker];
    pub const LCDS: [Self; 2] = [Self::Lcd64x32, Self::Lcd36x24];

    fn facts(self) -> (Size, Pixels, u8) {
        match self {
            Self::Lcd64x32 => (Size::new(64, 32), Pixels::DarkOnBacklight, 0x52),
            Self::Lcd36x24 => (Size::new(36, 24), Pixels::DarkOnBacklight, 0x51),
            Self::Oled96x64 => (Size::new(96, 64), Pixels::Colour, 0x56),
            Self::Oled64x48 => (Size::new(64, 48), Pixels::Colour, 0x53),
            Self::Oled52x36 => (Size::new(52, 36), Pixels::Colour, 0x54),
            Self::Rocker => (Size::new(96, 64), Pixels::LitOnBlack, 0x55),
        }
    }

    /// The one that the picture is for, if any.
    pub fn of(picture: &Bitmap) -> Option<Self> {
        Self::ALL.into_iter().find(|display| display.takes(picture))
    }

    pub fn takes(self, picture: &Bitmap) -> bool {
        self.size() == picture.size() && self.is_in_colour() == picture.is_in_colour()
    }

    pub fn size(self) -> Size {
        self.facts().0
    }

    pub fn pixels(self) -> Pixels {
        self.facts().1
    }

    /// The byte that names its images in commands.
    pub fn code(self) -> u8 {
        self.facts().2
    }

    pub fn is_in_colour(self) -> bool {
        self.pixels() == Pixels::Colour
    }

    pub fn is_oled(self) -> bool {
        self.pixels() != Pixels::DarkOnBacklight
    }

    /// The kit takes this long to send it a picture. The manual gives a time for the frameless key alone.
    pub fn shortest_frame(self) -> Duration {
        Duration::from_millis(if self == Self::Oled96x64 { 100 } else { 0 })
    }

    /// The backlight or background of a new frame.
    pub fn usual_backlight(self) -> Colour {
        if self.is_oled() { Colour::OFF } else { Colour::WHITE }
    }

    pub fn blank(self) -> Bitmap {
        if self.is_in_colour() { Bitmap::blank_in_colour(self.size()) } else { Bitmap::blank(self.size()) }
    }

    /// In bytes.
    pub fn row_length(self) -> usize {
        let width = self.size().width as usize;
        if self.is_in_colour() { width * 2 } else { width.div_ceil(8) }
    }

    pub fn image_length(self) -> usize {
        self.row_length() * self.size().height as usize
    }

    /// Only a picture in colour has the background in its bytes.
    pub fn image_bytes(self, picture: &Bitmap, background: Colour) -> Bytes {
        picture.words_over(background).unwrap_or_else(|| self.reorder(picture.packed()).into())
    }

    pub fn picture(self, image_bytes: impl Into<Bytes>) -> Bitmap {
        if self.is_in_colour() {
            Bitmap::from_words(self.size(), image_bytes.into())
        } else {
            Bitmap::from_packed(self.size(), self.reorder(&image_bytes.into()))
        }
    }

    /// Its own inverse: a 64x32 row is an ordinary row mirrored, and the others' are ordinary ones.
    fn reorder(self, bytes: &[u8]) -> Vec<u8> {
        let mut bytes = bytes.to_vec();
        if self == Self::Lcd64x32 {
            for row in bytes.as_chunks_mut::<8>().0 {
                *row = u64::from_be_bytes(*row).reverse_bits().to_be_bytes();
            }
        }
        bytes
    }
}

impl fmt::Display for Display {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.size().width, self.size().height)
    }
}

#[cfg(test)]
mod tests {
    use embedded_graphics::geometry::Point;

    use super::*;

    fn assert_pixel(display: Display, (x, y): (i32, i32), index: usize, value: u8) {
        let picture = Bitmap::from_fn(display.size(), |point| point == Point::new(x, y));
        let mut expected = vec![0; display.image_length()];
        expected[index] = value;
        assert_eq!(*display.image_bytes(&picture, Colour::OFF), *expected);
        assert_eq!(display.picture(expected), picture);
    }

    #[test]
    fn corners_of_64x32() {
        assert_pixel(Display::Lcd64x32, (0, 0), 7, 0x01);
        assert_pixel(Display::Lcd64x32, (63, 0), 0, 0x80);
        assert_pixel(Display::Lcd64x32, (0, 31), 255, 0x01);
        assert_pixel(Display::Lcd64x32, (63, 31), 248, 0x80);
    }

    #[test]
    fn corners_of_36x24() {
        assert_pixel(Display::Lcd36x24, (0, 0), 0, 0x80);
        assert_pixel(Display::Lcd36x24, (35, 0), 4, 0x10);
        assert_pixel(Display::Lcd36x24, (0, 23), 115, 0x80);
        assert_pixel(Display::Lcd36x24, (35, 23), 119, 0x10);
    }

    #[test]
    fn corners_of_the_rocker() {
        assert_pixel(Display::Rocker, (0, 0), 0, 0x80);
        assert_pixel(Display::Rocker, (95, 0), 11, 0x01);
        assert_pixel(Display::Rocker, (0, 63), 756, 0x80);
    }

    #[test]
    fn a_colour_pixel_is_two_bytes_high_first_with_no_padding() {
        for (display, length, last) in [
            (Display::Oled96x64, 12_288, (95, 63)),
            (Display::Oled64x48, 6_144, (63, 47)),
            (Display::Oled52x36, 3_744, (51, 35)),
        ] {
            let mut picture = display.blank();
            picture.set(Point::new(1, 0), crate::kit::Ink::Colour(Colour::BLUE));
            picture.set(last.into(), crate::kit::Ink::Colour(Colour::RED));
            let expected =
                [&[0x07, 0xE0, 0xF8, 0x00], &[0x07, 0xE0].repeat(length / 2 - 3)[..], &[0x00, 0x1F]].concat();
            assert_eq!(*display.image_bytes(&picture, Colour::GREEN), *expected);
        }
    }

    #[test]
    fn padding_of_an_erased_36x24_image_is_not_picture() {
        let all_dark = Bitmap::from_fn(Display::Lcd36x24.size(), |_| true);
        assert_eq!(Display::Lcd36x24.picture([0xFF; 120]), all_dark);
    }
}
