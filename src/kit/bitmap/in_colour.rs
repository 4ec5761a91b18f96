//! What only a picture in colour can do.

use std::sync::Arc;

use embedded_graphics::prelude::*;

use super::{Bitmap, Ink};
use crate::kit::Colour;

fn colour_of(word: &[u8; 2]) -> Colour {
    Colour(u16::from_be_bytes(*word))
}

impl Bitmap {
    pub fn blank_in_colour(size: Size) -> Self {
        Self { words: Some(vec![0; (size.width * size.height * 2) as usize].into()), ..Self::blank(size) }
    }

    /// Every pixel is inked. Missing words are black.
    pub fn from_words(size: Size, words: Arc<[u8]>) -> Self {
        Self::blank(size).inverted().with_words(words)
    }

    /// The reverse of [`Self::words`], for a one-bit picture that says which pixels are inked.
    pub fn with_words(&self, mut words: Arc<[u8]>) -> Self {
        let length = (self.size.width * self.size.height * 2) as usize;
        if words.len() != length {
            words = words.iter().copied().chain(std::iter::repeat(0)).take(length).collect();
        }
        let unsettled = Self { words: Some(words), ..self.clone() };
        Self { words: unsettled.words_with_clear_as(Colour::OFF), ..unsettled }
    }

    pub fn is_in_colour(&self) -> bool {
        self.words.is_some()
    }

    /// Rows from the top, two bytes to a pixel with the high one first. Clear pixels are black.
    pub fn words(&self) -> Option<&[u8]> {
        self.words.as_deref()
    }

    /// As a display takes it. Nothing is copied where the background makes no difference.
    pub fn words_over(&self, background: Colour) -> Option<Arc<[u8]>> {
        if background == Colour::OFF { self.words.clone() } else { self.words_with_clear_as(background) }
    }

    fn words_with_clear_as(&self, colour: Colour) -> Option<Arc<[u8]>> {
        let (mut words, width) = (self.words.clone()?, self.size.width as usize);
        if self.inverted_mask().is_blank() {
            return Some(words);
        }
        let rows = Arc::make_mut(&mut words).as_chunks_mut::<2>().0.chunks_mut(width);
        for (row, mask) in rows.zip(self.rows.chunks(width.div_ceil(8))) {
            for (pixels, &bits) in row.chunks_mut(8).zip(mask).filter(|(_, bits)| **bits != 0xFF) {
                for (x, pixel) in pixels.iter_mut().enumerate() {
                    if bits & 0x80 >> x == 0 {
                        *pixel = colour.0.to_be_bytes();
                    }
                }
            }
        }
        Some(words)
    }

    /// Which pixels are inked.
    pub fn mask(&self) -> Self {
        Self { words: None, ..self.clone() }
    }

    /// In colour, with this one wherever it is inked.
    pub fn tinted(&self, colour: Colour) -> Self {
        let mut tinted = Self::blank_in_colour(self.size);
        tinted.stamp(self, Point::zero(), Ink::Colour(colour));
        tinted
    }

    /// The colour that most of its edge has, if there is one.
    fn backdrop(&self) -> Option<Colour> {
        let mut edge: Vec<Ink> = self.edge().map(|point| self.ink(point)).collect();
        edge.sort_unstable();
        let median = *edge.get(edge.len() / 2)?;
        median.colour().filter(|_| edge.iter().filter(|ink| **ink == median).count() * 2 > edge.len())
    }

    /// A finished picture as a drawing and its background, which together look the same. A photograph stays whole.
    pub fn parted_from_backdrop(&self) -> (Self, Colour) {
        let Some((backdrop, words)) = self.backdrop().zip(self.words.clone()) else {
            return (self.clone(), Colour::OFF);
        };
        let mut pixels = words.as_chunks::<2>().0.iter().map(colour_of);
        (Self::from_fn(self.size, |_| pixels.next() != Some(backdrop)).with_words(words.clone()), backdrop)
    }

    /// How much of a full white key's light it gives on an OLED, in percent. It looks at a sample of the pixels.
    pub fn percent_lit(&self, background: Colour) -> u32 {
        const STRIDE: usize = 7;
        let (width, count) = (self.width(), self.width() * self.height());
        let light = |pixel: i32| match self.ink(Point::new(pixel % width, pixel / width)) {
            Ink::Solid => Colour::WHITE,
            Ink::Clear => background,
            Ink::Colour(colour) => colour,
        };
        // Each of red, green and blue wears by itself, so the brightest counts.
        let brightest = |pixel| u32::from(light(pixel).rgb().into_iter().max().unwrap_or(0));
        let pixels = (0..count).step_by(STRIDE);
        pixels.clone().map(brightest).sum::<u32>() * 100 / (255 * pixels.len().max(1) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn red_dot() -> Bitmap {
        let mut picture = Bitmap::blank_in_colour(Size::new(10, 3));
        picture.set(Point::new(9, 1), Ink::Colour(Colour::RED));
        picture
    }

    #[test]
    fn the_background_shows_wherever_there_is_no_ink() {
        let mut expected = [0xF8, 0x00].repeat(30);
        expected[38..40].copy_from_slice(&[0x00, 0x1F]);
        assert_eq!(*red_dot().words_over(Colour::BLUE).unwrap(), *expected);
    }

    #[test]
    fn erasing_leaves_no_trace_of_the_colour() {
        let mut picture = red_dot();
        picture.set(Point::new(9, 1), Ink::Clear);
        assert_eq!(picture, Bitmap::blank_in_colour(picture.size()));
    }

    #[test]
    fn a_finished_drawing_comes_apart_again_and_noise_stays_whole() {
        let size = red_dot().size();
        let finished = Bitmap::from_words(size, red_dot().words_over(Colour::BLUE).unwrap());
        assert_eq!(finished.parted_from_backdrop(), (red_dot(), Colour::BLUE));
        let noise = Bitmap::from_words(size, (0..60).collect());
        assert_eq!(noise.parted_from_backdrop(), (noise.clone(), Colour::OFF));
    }

    #[test]
    fn later_paint_covers_earlier_and_inverting_twice_changes_nothing() {
        let green = red_dot().tinted(Colour::GREEN);
        assert_eq!(green.over(&red_dot()), green);
        assert_eq!(red_dot().inverted().ink(Point::new(9, 1)), Ink::Colour(Colour::CYAN));
        assert_eq!(red_dot().inverted().inverted(), red_dot());
    }
}
