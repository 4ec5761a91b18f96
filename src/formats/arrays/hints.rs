//! What the code around an array says about its size and layout.

use std::collections::HashMap;

use embedded_graphics::geometry::Size;

use super::expression::{Constants, constants, definition};
use super::lexer::Token;
use super::reading::{Layout, Reading};
use super::scan::Found;
use crate::formats::file::extension;

/// Words that give a layout away, the most telling first. They are looked for in lower case.
const LAYOUT_WORDS: [(&[&str], Layout); 7] = [
    (&["blue on top", "bgr565"], Layout::Bgr565),
    (&ROCKER_WORDS, Layout::Rows),
    (&["spi mode 2, least", "smartdisplay-lsb"], Layout::KitLowBitFirst),
    (&["spi mode 2, most", "smartdisplay", "is15", "native"], Layout::Kit),
    (&["120-byte layout", "images-36x24", "mono_hlsb", "drawbitmap", "lv_attribute", "msb"], Layout::Rows),
    (&["xbm", "mono_hmsb", "lsb"], Layout::RowsLowBitLeft),
    (&["mono_vlsb", "vertical", "oled_write_raw"], Layout::Pages),
];
const ROCKER_WORDS: [&str; 2] = ["for the oled rocker", "96x64-rocker"];
const MOST_CALL_TOKENS: usize = 24;
const MOST_SIZES_TRIED: usize = 6;

#[derive(Default)]
pub struct Hints {
    /// Each with where it is stated. The likeliest is first.
    pub sizes: Vec<(Size, &'static str)>,
    /// It is said outright, by Keyflip's own export or by the file's kind.
    pub certain_layout: Option<Layout>,
    pub likely_layout: Option<Layout>,
    pub shape: Vec<usize>,
    /// Of each value, if its type says more than the values do.
    pub word_bits: u32,
    /// image2cpp made it, which by default sets the bits of white pixels.
    pub may_be_inverted: bool,
    /// Keyflip made it for the rocker, where a set bit is lit.
    pub is_inverted: bool,
}

fn size_of(width: u64, height: u64) -> Option<Size> {
    let side = |length| u32::try_from(length).ok().filter(|length| (1..=Reading::LONGEST_SIDE).contains(length));
    Some(Size::new(side(width)?, side(height)?))
}

/// The last "64x32" in the text, or else a "width 64, height 32".
pub fn stated_size(text: &str) -> Option<Size> {
    let text = text.to_ascii_lowercase().replace(['×', '*'], "x").replace(" x ", "x");
    let digits_at_end =
        |text: &str| text[text.trim_end_matches(|last: char| last.is_ascii_digit()).len()..].parse().ok();
    let digits_at_start =
        |text: &str| text[..text.find(|next: char| !next.is_ascii_digit()).unwrap_or(text.len())].parse().ok();
    let crossed = text
        .rmatch_indices('x')
        .find_map(|(at, _)| size_of(digits_at_end(&text[..at])?, digits_at_start(&text[at + 1..])?));
    let named = |word: &str| digits_at_start(text.rsplit_once(word)?.1.trim_start_matches([' ', ':', '=', '\t']));
    crossed.or_else(|| size_of(named("width")?, named("height")?))
}

fn layout_named(text: &str) -> Option<Layout> {
    let text = text.to_ascii_lowercase();
    LAYOUT_WORDS.iter().find(|(words, _)| words.iter().any(|word| text.contains(word))).map(|(_, layout)| *layout)
}

/// The constants for a width and a height that have the same start to their names.
struct Pair {
    stem: String,
    size: Size,
    /// Of the later of the two.
    token: usize,
}

fn pairs<'a>(tokens: &[Token<'a>], constants: &Constants<'a>) -> Vec<Pair> {
    let (mut halves, mut pairs) = (HashMap::<String, [Option<u64>; 2]>::new(), Vec::new());
    for token in 0..tokens.len() {
        let Some((name, Some(value))) = definition(tokens, token, constants) else { continue };
        let name = format!("_{}", name.to_ascii_lowercase());
        let endings = [("width", 0), ("height", 1), ("_w", 0), ("_h", 1), ("_cols", 0), ("_rows", 1)];
        let Some((stem, axis)) =
            endings.into_iter().find_map(|(ending, axis)| Some((name.strip_suffix(ending)?.replace('_', ""), axis)))
        else {
            continue;
        };
        let half = halves.entry(stem.clone()).or_default();
        half[axis] = Some(value);
        if let [Some(width), Some(height)] = *half {
            *half = [None; 2];
            pairs.extend(size_of(width, height).map(|size| Pair { stem, size, token }));
        }
    }
    pairs
}

/// What a call says that an array is passed to, such as `drawBitmap(0, 0, logo, 64, 32, 1)`.
#[derive(Default)]
struct Use {
    size: Option<Size>,
    words: String,
}

fn uses<'a>(tokens: &[Token<'a>], constants: &Constants<'a>) -> HashMap<&'a str, Use> {
    let mut uses = HashMap::new();
    for (index, opening) in tokens.windows(2).enumerate() {
        let [Token::Word(function), Token::Mark('(')] = opening else { continue };
        let (mut arguments, mut words) = (Vec::new(), (*function).to_owned());
        for token in tokens[index + 2..]
            .iter()
            .take(MOST_CALL_TOKENS)
            .take_while(|token| !matches!(token, Token::Mark(')' | '(')))
        {
            match token {
                Token::Numbers(numbers) => {
                    arguments.extend(numbers.iter().take(MOST_CALL_TOKENS).map(|number| Ok(*number)))
                }
                Token::Word(word) => {
                    arguments.push(constants.get(word).copied().flatten().ok_or(*word));
                    words += &format!(" {word}");
                }
                _ => {}
            }
        }
        for (position, name) in
            arguments.iter().enumerate().filter_map(|(position, argument)| Some((position, argument.err()?)))
        {
            let size = match (&arguments[..position], &arguments[position + 1..]) {
                (_, [Ok(width), Ok(height), ..]) | ([_, _, .., Ok(width), Ok(height)], _) => size_of(*width, *height),
                _ => None,
            };
            let known: &mut Use = uses.entry(name).or_default();
            if known.size.is_none() {
                *known = Use { size, words: words.clone() };
            }
        }
    }
    uses
}

pub struct Surroundings<'a> {
    file_name: &'a str,
    /// The comments that the file opens with.
    heading: String,
    pairs: Vec<Pair>,
    uses: HashMap<&'a str, Use>,
}

impl<'a> Surroundings<'a> {
    pub fn of(file_name: &'a str, tokens: &[Token<'a>]) -> Self {
        let constants = constants(tokens);
        let heading: String = tokens
            .iter()
            .map_while(|token| if let Token::Comment(text) = token { Some(*text) } else { None })
            .collect();
        let file_name = file_name.rsplit('/').next().unwrap_or(file_name);
        Self {
            file_name,
            heading: heading.chars().take(4096).collect(),
            pairs: pairs(tokens, &constants),
            uses: uses(tokens, &constants),
        }
    }

    fn sizes_for(&self, array: &Found, own_export: Option<&str>) -> Vec<(Size, &'static str)> {
        const CONSTANTS: &str = "its width and height constants";
        let name = array.name.to_ascii_lowercase().replace('_', "");
        let after = self.pairs.partition_point(|pair| pair.token < array.span.end);
        let (earlier, later) = (self.pairs[..after].iter().rev().take(64), self.pairs[after..].iter().take(2));
        let is_named_alike = |pair: &&Pair| !pair.stem.is_empty() && name.contains(&pair.stem);
        let by_name =
            earlier.clone().chain(later.clone()).filter(is_named_alike).min_by_key(|pair| usize::MAX - pair.stem.len());
        // A descriptor's fields come after the array, and have no name of their own.
        let descriptor = later.clone().next().filter(|pair| pair.stem.is_empty() && pair.token < array.span.end + 96);
        let mut sizes = Vec::new();
        let stated = [
            (own_export.and_then(stated_size), "Keyflip's export"),
            (by_name.or(descriptor).map(|pair| pair.size), CONSTANTS),
            (stated_size(&array.context), "its name or comment"),
            (self.uses.get(array.name.as_str()).and_then(|call| call.size), "the call that draws it"),
        ];
        let elsewhere = earlier.chain(later).map(|pair| (Some(pair.size), "a width and height elsewhere in the file"));
        let of_file =
            [(stated_size(self.file_name), "the file's name"), (stated_size(&self.heading), "the file's heading")];
        for (size, source) in stated.into_iter().chain(elsewhere.take(MOST_SIZES_TRIED)).chain(of_file) {
            sizes.extend(size.filter(|size| sizes.iter().all(|(other, _)| other != size)).map(|size| (size, source)));
        }
        sizes
    }

    pub fn hints_for(&self, array: &Found) -> Hints {
        let own_export = self.heading.rsplit_once("made by Keyflip: ").map(|(_, description)| description);
        let own_export = own_export.or(Some(self.file_name).filter(|name| name.starts_with("keyflip_images-")));
        let is_xbm = extension(self.file_name) == "xbm";
        let call = self.uses.get(array.name.as_str()).map_or("", |call| &call.words);
        let says = |word| array.context.split(' ').any(|own| own == word);
        // As XBM's own tools write it, which hand-written code seldom does.
        let is_like_xbm = array.name.ends_with("_bits") && says("static") && !says("uint8_t");
        let is_from_image2cpp = array.context.contains("', ") && array.context.contains("px");
        let usual_layout = is_like_xbm.then_some(Layout::RowsLowBitLeft).or(is_from_image2cpp.then_some(Layout::Rows));
        Hints {
            sizes: self.sizes_for(array, own_export),
            certain_layout: own_export.and_then(layout_named).or(is_xbm.then_some(Layout::RowsLowBitLeft)),
            likely_layout: [call, &array.context, self.file_name].into_iter().find_map(layout_named).or(usual_layout),
            shape: array.shape.clone(),
            word_bits: if says("short") && (is_xbm || is_like_xbm) { 16 } else { 8 },
            is_inverted: own_export
                .is_some_and(|text| ROCKER_WORDS.iter().any(|words| text.to_ascii_lowercase().contains(words))),
            may_be_inverted: is_from_image2cpp,
        }
    }
}
