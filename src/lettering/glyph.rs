//! One character's pixels, and a font of the user's own.

use embedded_graphics::prelude::*;

use crate::kit::Bitmap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyph {
    pub pixels: Bitmap,
    /// Where its top left corner is from the pen, which is on the first row under the capitals.
    pub offset: Point,
    pub advance: i32,
}

impl Glyph {
    /// In pixels, for its sides, its offset and its advance.
    pub const LARGEST: i32 = 128;

    pub fn is_within_limits(&self) -> bool {
        let lengths = [self.pixels.width(), self.pixels.height(), self.offset.x, self.offset.y, self.advance];
        lengths.iter().all(|length| (-Self::LARGEST..=Self::LARGEST).contains(length))
    }

    pub(super) fn enlarged(&self, factor: u32) -> Self {
        let times = factor as i32;
        Self { pixels: self.pixels.enlarged(factor), offset: self.offset * times, advance: self.advance * times }
    }

    /// Stands in for a character that no font has.
    pub(super) fn empty_box(height: u32) -> Self {
        let size = Size::new(height * 2 / 3 + 1, height);
        let inside = Bitmap::blank(size).area().offset(-1);
        let pixels = Bitmap::from_fn(size, |point| !inside.contains(point));
        Self { offset: Point::new(0, -pixels.height()), advance: pixels.width() + 1, pixels }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnFont {
    pub name: String,
    /// In order, each character once.
    glyphs: Vec<(char, Glyph)>,
}

impl OwnFont {
    pub const MOST_GLYPHS: usize = 10_000;

    /// `None` if it has no glyph, too many, one past [`Glyph::LARGEST`], or two for one character.
    pub fn new(name: &str, mut glyphs: Vec<(char, Glyph)>) -> Option<Self> {
        glyphs.sort_unstable_by_key(|(character, _)| *character);
        let is_sound = (1..=Self::MOST_GLYPHS).contains(&glyphs.len())
            && glyphs.iter().all(|(_, glyph)| glyph.is_within_limits())
            && glyphs.windows(2).all(|pair| pair[0].0 != pair[1].0);
        is_sound.then(|| Self { name: name.to_owned(), glyphs })
    }

    pub fn glyphs(&self) -> &[(char, Glyph)] {
        &self.glyphs
    }

    pub(super) fn glyph(&self, character: char) -> Option<&Glyph> {
        let index = self.glyphs.binary_search_by_key(&character, |(character, _)| *character).ok()?;
        Some(&self.glyphs[index].1)
    }

    /// Of its capitals or digits, or else of its first glyph that has any ink.
    pub fn height(&self) -> u32 {
        let usual = ['H', 'A', '0'].into_iter().filter_map(|character| self.glyph(character));
        let mut inked =
            usual.chain(self.glyphs.iter().map(|(_, glyph)| glyph)).filter_map(|glyph| glyph.pixels.inked_area());
        inked.next().map_or(1, |area| area.size.height)
    }
}
