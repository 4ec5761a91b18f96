//! Bitmap fonts in Adobe's BDF format, whose characters must be numbered as in Unicode.

use std::collections::HashMap;

use embedded_graphics::prelude::*;

use super::text::{self, excerpt};
use crate::kit::{Bitmap, hex};
use crate::lettering::{Glyph, OwnFont};
use crate::project::names;

const OPENING: &str = "STARTFONT";
/// Each of these numbers its characters as Unicode does. A font that names none, or its own, is taken to.
const UNICODE_CHARSETS: [&str; 7] = ["ISO10646", "UNICODE", "ISO8859-1-", "ISO646", "ASCII", "FONTSPECIFIC", "MISC"];

#[derive(Debug, PartialEq, Eq)]
pub struct ReadFont {
    pub font: OwnFont,
    /// Glyphs that no character leads to, or that repeat an earlier one.
    pub left_out: usize,
}

/// Each line that says something, with its number, its keyword in upper case, and the rest.
fn statements<'a>(text: &'a str) -> impl Iterator<Item = (usize, String, &'a str)> {
    let lines = text.split_terminator(if text.contains('\n') { '\n' } else { '\r' });
    let statement = |(number, line): (usize, &'a str)| {
        let (keyword, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        (number, keyword.to_ascii_uppercase(), rest.trim())
    };
    (1..).zip(lines).map(statement).filter(|(_, keyword, _)| !["", "COMMENT"].contains(&keyword.as_str()))
}

pub fn is_bdf(bytes: &[u8]) -> bool {
    statements(&text::opening(bytes)).next().is_some_and(|(_, keyword, _)| keyword == OPENING)
}

fn numbers<const COUNT: usize>(text: &str) -> Option<[i32; COUNT]> {
    let numbers: Option<Vec<i32>> = text.split_whitespace().take(COUNT).map(|number| number.parse().ok()).collect();
    numbers?.try_into().ok()
}

/// What has been read of one glyph, or before the first of the whole font.
#[derive(Clone, Default)]
struct Metrics {
    encoding: Option<i32>,
    advance: Option<i32>,
    /// Width, height, and the bottom left corner with y going up.
    bounds: Option<[i32; 4]>,
    rows: Option<Vec<Vec<u8>>>,
}

impl Metrics {
    fn glyph(self) -> Result<Glyph, String> {
        let [width, height, left, bottom] = self.bounds.ok_or("the glyph has no BBX")?;
        let advance = self.advance.unwrap_or(width);
        let is_small = [left, bottom, advance].iter().all(|length| length.unsigned_abs() <= Glyph::LARGEST as u32);
        let too_large = || format!("the glyph is over {} pixels, far more than a key has", Glyph::LARGEST);
        if !is_small || [width, height].iter().any(|length| !(0..=Glyph::LARGEST).contains(length)) {
            return Err(too_large());
        }
        let (size, rows) = (Size::new(width as u32, height as u32), self.rows.unwrap_or_default());
        let stride = size.width.div_ceil(8) as usize;
        if width > 0 && (rows.len() != height as usize || rows.iter().any(|row| row.len() < stride)) {
            return Err(format!("the glyph does not have {height} rows of {width} pixels"));
        }
        let drawn = Bitmap::from_packed(size, rows.iter().flat_map(|row| &row[..stride]).copied().collect());
        let ink = drawn.inked_area().unwrap_or_default();
        let glyph =
            Glyph { pixels: drawn.cropped(ink), offset: Point::new(left, -bottom - height) + ink.top_left, advance };
        Some(glyph).filter(Glyph::is_within_limits).ok_or_else(too_large)
    }
}

fn check_charset(registry: &str, encoding: &str) -> Result<(), String> {
    let charset = format!("{registry}-{encoding}-").replace('"', "").to_ascii_uppercase();
    if charset.starts_with('-') || UNICODE_CHARSETS.iter().any(|known| charset.starts_with(known)) {
        return Ok(());
    }
    let charset = excerpt(charset.trim_end_matches('-'));
    Err(format!("Its characters are numbered as in {charset}. Use the font's Unicode (ISO10646) version."))
}

pub fn read(name: &str, bytes: &[u8]) -> Result<ReadFont, String> {
    let text = text::decode_bytewise(bytes);
    let (mut usual, mut current, mut charset) = (Metrics::default(), None::<Metrics>, ["", ""]);
    let (mut glyphs, mut count, mut has_ended) = (HashMap::new(), 0, false);
    for (number, keyword, rest) in statements(&text) {
        let damaged = |cause: &str| format!("It is a damaged BDF font: at line {number}, {cause}. Export it again.");
        let unreadable = || damaged(&format!("{keyword} lacks its numbers"));
        let metrics = current.as_mut().unwrap_or(&mut usual);
        match (keyword.as_str(), &mut metrics.rows) {
            _ if has_ended => return Err(damaged("there is more after ENDFONT")),
            ("ENDCHAR", _) => {
                let metrics = current.take().ok_or_else(|| damaged("ENDCHAR has no STARTCHAR"))?;
                let character = metrics.encoding.and_then(|encoding| char::from_u32(encoding as u32));
                let glyph = metrics.glyph().map_err(|cause| damaged(&cause))?;
                if let Some(character) = character {
                    glyphs.entry(character).or_insert(glyph);
                }
            }
            (digits, Some(rows)) => {
                let padded = if digits.len() % 2 == 1 { format!("{digits}0") } else { digits.to_owned() };
                rows.push(hex::decode(padded.as_bytes()).ok_or_else(|| damaged("a row of the glyph is not hex"))?);
            }
            ("STARTCHAR", _) if count == OwnFont::MOST_GLYPHS => {
                return Err(format!("It has over {count} glyphs. Export it with only the scripts that you need."));
            }
            ("STARTCHAR", _) => (current, count) = (Some(Metrics { encoding: None, ..usual.clone() }), count + 1),
            ("ENCODING", _) => metrics.encoding = Some(numbers::<1>(rest).ok_or_else(unreadable)?[0]),
            ("DWIDTH", _) => metrics.advance = Some(numbers::<1>(rest).ok_or_else(unreadable)?[0]),
            ("BBX" | "FONTBOUNDINGBOX", _) => metrics.bounds = Some(numbers(rest).ok_or_else(unreadable)?),
            ("BITMAP", rows) => *rows = Some(Vec::new()),
            ("CHARSET_REGISTRY", _) => charset[0] = rest,
            ("CHARSET_ENCODING", _) => charset[1] = rest,
            ("ENDFONT", _) => has_ended = true,
            _ => {}
        }
    }
    check_charset(charset[0], charset[1])?;
    if statements(&text).next().is_none_or(|(_, keyword, _)| keyword != OPENING) {
        return Err(format!("It is named as a BDF font, but does not start with {OPENING}. Export it again as BDF."));
    }
    if !has_ended || current.is_some() {
        return Err("It is a BDF font that is cut short. Export it again.".to_owned());
    }
    let (name, left_out) = (names::tidy(name).unwrap_or_else(|| "Font".to_owned()), count - glyphs.len().min(count));
    let font = OwnFont::new(&name, glyphs.into_iter().collect());
    Ok(ReadFont { font: font.ok_or("It is a BDF font with no numbered characters. Export it again.")?, left_out })
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;

    const FONT: &str = include_str!("../../tests/fixtures/blocks.bdf");

    #[test]
    fn a_font_reads_the_same_however_it_was_saved() {
        let others = [FONT.to_lowercase(), FONT.replace('\n', "\r"), FONT.replace('\n', " \n\n").replace(' ', "\t")];
        for bytes in text::saved_every_way(FONT).into_iter().chain(others.map(String::into_bytes)) {
            assert!(is_bdf(&bytes));
            let ReadFont { font, left_out } = read("blocks", &bytes).unwrap();
            let glyph = |art, x, y, advance| Glyph { pixels: Bitmap::from_art(art), offset: Point::new(x, y), advance };
            assert_eq!(
                font.glyphs(),
                [('A', glyph(".#. #.# ### #.#", 0, -4, 4)), ('Ж', glyph("#.#.# .###. #.#.#", 1, -2, 7))]
            );
            assert_eq!((left_out, font.height()), (1, 4));
        }
    }

    #[test]
    fn a_refusal_names_its_cause() {
        for (old, new, cause) in [
            ("ISO10646", "KOI8", "numbered as in KOI8-1"),
            ("E0\n", "", "the glyph does not have 4 rows of 3 pixels"),
            ("E0\n", "G0\n", "at line 18, a row of the glyph is not hex"),
            ("BBX 3 4 0 0", "BBX 3 400 0 0", "over 128 pixels"),
            ("BBX 3 4 0 0", "BBX 3 4", "BBX lacks its numbers"),
            ("ENDFONT", "", "cut short"),
        ] {
            let error = read("blocks", FONT.replacen(old, new, 1).as_bytes()).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }

    #[test]
    fn no_damage_panics() {
        let (mut random, mut read_anyway) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..3000 {
            let mut words: Vec<&str> = FONT.split_inclusive([' ', '\n']).collect();
            let (index, other) = (random.usize(..words.len()), words[random.usize(..words.len())]);
            words[index] = random.choice([other, "", "-2147483648 ", "2147483647\n", "é "]).unwrap();
            read_anyway += usize::from(read("blocks", words.concat().as_bytes()).is_ok());
        }
        assert!((1..3000).contains(&read_anyway));
    }
}
