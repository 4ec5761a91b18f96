//! Text in bitmap fonts.

use embedded_graphics::mono_font::{MonoFont, MonoTextStyle, iso_8859_1 as latin_1};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
pub use embedded_graphics::text::Alignment;
use embedded_graphics::text::{Baseline, Text, TextStyleBuilder};

use super::EditError;
use crate::kit::{Bitmap, Ink};

/// Smallest first.
pub const FONTS: [(&str, &MonoFont); 11] = [
    ("4x6", &latin_1::FONT_4X6),
    ("5x7", &latin_1::FONT_5X7),
    ("5x8", &latin_1::FONT_5X8),
    ("6x10", &latin_1::FONT_6X10),
    ("6x13", &latin_1::FONT_6X13),
    ("6x13 bold", &latin_1::FONT_6X13_BOLD),
    ("7x14 bold", &latin_1::FONT_7X14_BOLD),
    ("8x13 bold", &latin_1::FONT_8X13_BOLD),
    ("9x15", &latin_1::FONT_9X15),
    ("9x18 bold", &latin_1::FONT_9X18_BOLD),
    ("10x20", &latin_1::FONT_10X20),
];
/// Several times what the smallest font gets on a key.
pub const LONGEST_TEXT: usize = 500;

pub fn check(text: &str) -> Result<(), EditError> {
    if text.trim().is_empty() {
        return Err(EditError::NoText);
    }
    if text.chars().count() > LONGEST_TEXT {
        return Err(does_not_fit(text));
    }
    let is_missing = |character: &char| !matches!(character, '\n' | '\r' | ' '..='~' | '\u{A0}'..='ÿ');
    let firsts = text.char_indices().filter(|(index, character)| !text[..*index].contains(*character));
    let missing = firsts.map(|(_, character)| character).filter(is_missing);
    let names: Vec<String> =
        missing.take(8).map(|character| format!("“{character}” (U+{:04X})", u32::from(character))).collect();
    if names.is_empty() { Ok(()) } else { Err(EditError::MissingGlyphs(names.join(", "))) }
}

fn does_not_fit(text: &str) -> EditError {
    EditError::DoesNotFit(text.chars().take(40).collect())
}

/// Cut down to its ink, so that it centres as the eye expects.
pub fn render(text: &str, font: &MonoFont, alignment: Alignment) -> Bitmap {
    let columns = text.lines().map(|line| line.chars().count()).max().unwrap_or(0) as u32;
    let mut sheet = Bitmap::blank(font.character_size.component_mul(Size::new(columns, text.lines().count() as u32)));
    let x = match alignment {
        Alignment::Left => 0,
        Alignment::Center => (sheet.width() - 1) / 2,
        Alignment::Right => sheet.width() - 1,
    };
    let layout = TextStyleBuilder::new().alignment(alignment).baseline(Baseline::Top).build();
    let Ok(_) = Text::with_text_style(text, Point::new(x, 0), MonoTextStyle::new(font, BinaryColor::On), layout)
        .draw(&mut sheet);
    sheet.trimmed()
}

/// Breaks lines between words. `None` if a word is too long, unless words may be split.
fn wrap(text: &str, columns: usize, may_split_words: bool) -> Option<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        lines.push(String::new());
        for word in paragraph.split_ascii_whitespace() {
            let letters: Vec<char> = word.chars().collect();
            if letters.len() > columns && !may_split_words {
                return None;
            }
            for part in letters.chunks(columns) {
                let line = lines.last_mut()?;
                match line.chars().count() {
                    0 => line.extend(part),
                    used if used + 1 + part.len() <= columns => line.extend([' '].iter().chain(part)),
                    _ => lines.push(part.iter().collect()),
                }
            }
        }
    }
    Some(lines.join("\n"))
}

/// In the largest font that fits. Words are split only when no font fits them whole.
pub fn fit(text: &str, size: Size, alignment: Alignment) -> Result<Bitmap, EditError> {
    let attempts =
        [false, true].into_iter().flat_map(|may_split| FONTS.iter().rev().map(move |(_, font)| (font, may_split)));
    attempts
        .filter_map(|(font, may_split)| {
            let wrapped = wrap(text, (size.width / font.character_size.width).max(1) as usize, may_split)?;
            let is_hopeless =
                wrapped.lines().count().saturating_sub(1) as u32 * font.character_size.height > size.height;
            (!is_hopeless).then(|| render(&wrapped, font, alignment))
        })
        .find(|rendered| rendered.size().height <= size.height)
        .ok_or_else(|| does_not_fit(text))
}

/// A whole frame with the text fitted in its middle.
pub fn label(text: &str, size: Size) -> Result<Bitmap, EditError> {
    check(text)?;
    Ok(fit(text, size, Alignment::Center)?.centred_in(size))
}

/// Text that is previewed on the canvas but not yet part of the frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextDraft {
    pub text: String,
    /// An index into [`FONTS`]. `None` fits the text to the key.
    pub font: Option<usize>,
    pub alignment: Alignment,
    pub ink: Ink,
    /// Whether the picture under it is cleared first, as a new label wants.
    pub replaces: bool,
    /// Where it was dragged to. Until then the alignment places it.
    pub centre: Option<Point>,
}

impl Default for TextDraft {
    fn default() -> Self {
        Self {
            text: String::new(),
            font: None,
            alignment: Alignment::Center,
            ink: Ink::Dark,
            replaces: true,
            centre: None,
        }
    }
}

impl TextDraft {
    pub(super) fn clear(&mut self) {
        (self.text, self.centre) = Default::default();
    }

    fn render_unchecked(&self, size: Size) -> Result<Bitmap, EditError> {
        let text: String = self.text.chars().take(LONGEST_TEXT).collect();
        match self.font.and_then(|index| FONTS.get(index)) {
            Some((_, font)) => Ok(render(&text, font, self.alignment)),
            None => fit(&text, size, self.alignment),
        }
    }

    pub(super) fn render(&self, size: Size) -> Result<Bitmap, EditError> {
        check(&self.text)?;
        self.render_unchecked(size)
    }

    /// A missing glyph is previewed as a question mark.
    pub(super) fn draw(&self, picture: &mut Bitmap, centre: Option<Point>) {
        let Ok(rendered) = self.render_unchecked(picture.size()) else { return };
        if self.replaces && !self.text.trim().is_empty() {
            *picture = Bitmap::from_fn(picture.size(), |_| self.ink == Ink::Lit);
        }
        let middle = picture.centring(rendered.size());
        let aligned = match self.alignment {
            Alignment::Left => Point::new(0, middle.y),
            Alignment::Center => middle,
            Alignment::Right => Point::new(picture.width() - rendered.width(), middle.y),
        };
        picture.stamp(&rendered, centre.map_or(aligned, |centre| centre - rendered.size() / 2), self.ink);
    }
}
