//! Sets text in lines, in a chosen size or in the largest that fits.

use std::collections::HashMap;
use std::sync::Arc;

use embedded_graphics::prelude::*;

use super::fonts::FIRST_IDEOGRAPH;
use super::{Family, Font, Fonts, Glyph, OwnFont, Pack, plain};
use crate::kit::{Bitmap, Ink};

/// An imported font also comes enlarged, up to this many times.
const LARGEST_FACTOR: u32 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alignment {
    Left,
    #[default]
    Centre,
    Right,
}

impl Alignment {
    /// How far in something starts that leaves this much room.
    pub fn indent(self, spare: i32) -> i32 {
        spare * self as i32 / 2
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub font: Font,
    pub alignment: Alignment,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lettering {
    pub pixels: Bitmap,
    /// Of the font's capitals.
    pub height: u32,
    /// The characters that are drawn as boxes.
    pub missing: String,
}

/// Hebrew, Arabic and their neighbours, which would come out backwards.
fn runs_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
}

pub fn why_boxed(character: char) -> String {
    let named = format!("“{character}” (U+{:04X})", u32::from(character));
    if runs_right_to_left(character) {
        format!("Labels run left to right only, so {named} is a box. Draw the word, or import a picture of it.")
    } else {
        format!("No font has {named}, so it is a box. Replace it, or import a BDF font that has it.")
    }
}

/// One size of a font, with the glyphs that have been looked up so far.
struct Case {
    height: u32,
    glyphs: HashMap<char, (Glyph, bool)>,
}

struct Line {
    text: String,
    /// Around its ink, from the pen's start.
    least: Point,
    most: Point,
}

impl Case {
    fn placed<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (&'a Bitmap, Point)> {
        let mut pen = 0;
        text.chars().filter_map(|character| self.glyphs.get(&character)).map(move |(glyph, _)| {
            pen += glyph.advance;
            (&glyph.pixels, glyph.offset + Point::new(pen - glyph.advance, 0))
        })
    }

    fn measure(&self, text: &str) -> Line {
        let inked = self.placed(text).filter(|(pixels, _)| pixels.width() > 0);
        let corners = inked.map(|(pixels, at)| (at, at + pixels.size()));
        let around = corners.reduce(|(least, most), (from, to)| (least.component_min(from), most.component_max(to)));
        let (least, most) = around.unwrap_or((Point::new(0, -(self.height as i32)), Point::zero()));
        Line { text: text.to_owned(), least, most }
    }

    /// Breaks between words and between ideographs, and with `splits_words` inside a word that is wider than a line.
    fn wrap(&self, text: &str, width: i32, splits_words: bool) -> Vec<Line> {
        let is_too_wide = |text: &str| {
            let line = self.measure(text);
            line.most.x - line.least.x > width
        };
        let mut lines = Vec::new();
        for paragraph in text.trim().split('\n') {
            let mut line = String::new();
            let words = paragraph.trim().split_inclusive(|character| character == ' ' || character >= FIRST_IDEOGRAPH);
            let pieces = words.flat_map(|word| {
                let is_split = splits_words && is_too_wide(word);
                word.split_inclusive(move |_| is_split)
            });
            for piece in pieces {
                if is_too_wide(&format!("{line}{piece}")) && !line.trim().is_empty() {
                    lines.push(self.measure(&std::mem::take(&mut line)));
                }
                line += piece;
            }
            lines.push(self.measure(&line));
        }
        lines
    }

    /// Each line's baseline, and the size of the whole, with this much above the first and below the last.
    fn stack(&self, lines: &[Line], (above, below): (i32, i32)) -> (Vec<i32>, Size) {
        let (height, mut baselines) = (self.height as i32, vec![above]);
        for pair in lines.windows(2) {
            let pitch = pair[0].most.y.max(0) + 1 + height / 10 + height.max(-pair[1].least.y);
            baselines.push(baselines[baselines.len() - 1] + pitch);
        }
        let width = lines.iter().map(|line| line.most.x - line.least.x).max().unwrap_or(0);
        let size = Size::new(width as u32, (baselines[baselines.len() - 1] + below).max(0) as u32);
        (baselines, size)
    }

    fn draw(&self, lines: &[Line], margins: (i32, i32), alignment: Alignment, largest: Size) -> Lettering {
        let (baselines, size) = self.stack(lines, margins);
        let (mut pixels, mut missing) = (Bitmap::blank(size.component_min(largest)), String::new());
        for (line, baseline) in lines.iter().zip(baselines) {
            let left = alignment.indent(pixels.width() - (line.most.x - line.least.x)) - line.least.x;
            for (glyph, at) in self.placed(&line.text) {
                pixels.stamp(glyph, at + Point::new(left, baseline), Ink::Solid);
            }
            for character in line.text.chars() {
                if self.glyphs.get(&character).is_some_and(|(_, is_missing)| *is_missing)
                    && !missing.contains(character)
                {
                    missing.push(character);
                }
            }
        }
        Lettering { pixels, height: self.height, missing }
    }
}

/// How far any of the texts reaches above its first baseline, and below its last.
fn margins(texts: &[Vec<Line>]) -> (i32, i32) {
    let above = texts.iter().filter_map(|lines| lines.first()).map(|line| -line.least.y).max();
    let below = texts.iter().filter_map(|lines| lines.last()).map(|line| line.most.y).max();
    (above.unwrap_or(0), below.unwrap_or(0))
}

/// Whether texts that differ only in their digits take as many lines. "CAM 1" can fit on a line that "CAM 2" does not.
fn series_break_alike(texts: &[String], wrapped: &[Vec<Line>]) -> bool {
    let mut line_counts = HashMap::new();
    texts.iter().zip(wrapped).all(|(text, lines)| {
        let series: String = text.trim().chars().filter(|character| !character.is_ascii_digit()).collect();
        *line_counts.entry(series).or_insert(lines.len()) == lines.len()
    })
}

#[derive(Clone, Copy)]
pub struct Typesetter<'a> {
    pub fonts: &'a Fonts,
    pub own_fonts: &'a [Arc<OwnFont>],
}

impl Typesetter<'_> {
    /// A label is cut off here, far outside any key.
    pub const LARGEST: Size = Size::new_equal(512);

    fn own(&self, font: &Font) -> Option<&OwnFont> {
        let Font::Own(name) = font else { return None };
        self.own_fonts.iter().find(|own| own.name == *name).map(|own| &**own)
    }

    fn family(font: &Font) -> Family {
        if let Font::Family(family) = font { *family } else { Family::default() }
    }

    /// The heights that the font's capitals come in, smallest first.
    pub fn heights(&self, font: &Font) -> Vec<u32> {
        match self.own(font) {
            Some(own) => (1..=LARGEST_FACTOR).map(|factor| own.height() * factor).collect(),
            None => Self::family(font).heights(),
        }
    }

    fn case(&self, font: &Font, height: u32, texts: &[String]) -> Result<Case, Pack> {
        let mut glyphs = HashMap::new();
        for character in texts.iter().flat_map(|text| text.chars()).filter(|character| *character != '\n') {
            if glyphs.contains_key(&character) {
                continue;
            }
            let glyph = match self.own(font).map(|own| (own.glyph(character), height / own.height())) {
                _ if runs_right_to_left(character) => None,
                Some((Some(glyph), factor)) => Some(glyph.enlarged(factor)),
                Some((None, _)) => self.fonts.stand_in(height, character)?,
                None => self.fonts.glyph(Self::family(font), height, character)?,
            };
            let is_missing = glyph.is_none();
            glyphs.insert(character, (glyph.unwrap_or_else(|| Glyph::empty_box(height)), is_missing));
        }
        Ok(Case { height, glyphs })
    }

    /// The font's largest that is no larger than this, or else its smallest.
    pub fn nearest_height(&self, font: &Font, wanted: u32) -> u32 {
        let heights = self.heights(font);
        heights.iter().rfind(|height| **height <= wanted).or(heights.first()).copied().unwrap_or(wanted)
    }

    /// All in one size and on one baseline. Without a height, that is the largest at which all fit the room,
    /// with words split only if no size fits them whole. What fits no way comes out larger than the room.
    pub fn set(&self, texts: &[&str], style: &Style, height: Option<u32>, room: Size) -> Result<Vec<Lettering>, Pack> {
        let texts: Vec<String> = texts.iter().map(|text| plain(text)).collect();
        let heights = self.heights(&style.font);
        let attempts: Vec<(u32, bool)> = match height {
            Some(height) => vec![(self.nearest_height(&style.font, height), false)],
            None => heights.iter().rev().map(|height| (*height, false)).chain([(heights[0], true)]).collect(),
        };
        for (index, &(height, splits_words)) in attempts.iter().enumerate() {
            let case = self.case(&style.font, height, &texts)?;
            let wrapped: Vec<_> = texts.iter().map(|text| case.wrap(text, room.width as i32, splits_words)).collect();
            let margins = margins(&wrapped);
            let fits = |lines: &Vec<Line>| case.stack(lines, margins).1.component_max(room) == room;
            if index + 1 == attempts.len() || (wrapped.iter().all(fits) && series_break_alike(&texts, &wrapped)) {
                return Ok(wrapped
                    .iter()
                    .map(|lines| case.draw(lines, margins, style.alignment, Self::LARGEST))
                    .collect());
            }
        }
        Ok(Vec::new())
    }

    /// On one line, however long, and no higher than `room_height` unless a height is given.
    pub fn strip(&self, text: &str, font: &Font, height: Option<u32>, room_height: u32) -> Result<Lettering, Pack> {
        let (style, unbounded) = (Style { font: font.clone(), ..Style::default() }, i32::MAX as u32);
        let text = [plain(text).replace('\n', " ")];
        let height = self.set(&[&text[0]], &style, height, Size::new(unbounded, room_height))?[0].height;
        let case = self.case(font, height, &text)?;
        let lines = [vec![case.measure(&text[0])]];
        Ok(case.draw(&lines[0], margins(&lines), Alignment::Left, Size::new_equal(unbounded)))
    }
}
