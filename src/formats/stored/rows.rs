//! How pictures are stored: as rows of `#` and `.` or of colour words in a file, and by number in the compact form.

use std::collections::HashMap;
use std::fmt;

use embedded_graphics::geometry::{Point, Size};
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::kit::{Bitmap, Display, hex};
use crate::lettering::Typesetter;

#[derive(Serialize)]
#[serde(untagged)]
pub enum Rows {
    Art(Vec<String>),
    Numbered(usize),
}

/// Serde's own reading of an untagged enum would copy every row, and would not say what is wrong.
impl<'de> Deserialize<'de> for Rows {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EitherForm;

        impl<'de> Visitor<'de> for EitherForm {
            type Value = Rows;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a list of rows")
            }

            fn visit_u64<E>(self, number: u64) -> Result<Rows, E> {
                Ok(Rows::Numbered(usize::try_from(number).unwrap_or(usize::MAX)))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<Rows, A::Error> {
                let mut art = Vec::new();
                while let Some(row) = rows.next_element()? {
                    art.push(row);
                }
                Ok(Rows::Art(art))
            }
        }

        deserializer.deserialize_any(EitherForm)
    }
}

/// In place of a colour's four digits.
const CLEAR: &[u8; 4] = b"....";
/// Set in a stored picture's width if its colours follow its rows.
const IN_COLOUR: u16 = 0x8000;

fn colour_art_of(picture: &Bitmap, words: &[u8]) -> Vec<String> {
    let row = |(y, words): (i32, &[u8])| {
        let mut digits = Vec::new();
        hex::append(&mut digits, words);
        for (_, pixel) in (0..).zip(digits.as_chunks_mut().0).filter(|(x, _)| !picture.is_inked(Point::new(*x, y))) {
            *pixel = *CLEAR;
        }
        String::from_utf8(digits).unwrap_or_default()
    };
    (0..).zip(words.chunks(picture.width() as usize * 2)).map(row).collect()
}

fn read_colour_art(art: &[String], size: Size) -> Result<Bitmap, String> {
    let (mut inked, mut words) = (Vec::new(), Vec::new());
    for (number, row) in (1..).zip(art) {
        let mut digits = row.to_ascii_uppercase().into_bytes();
        inked.resize(inked.len() + size.width.div_ceil(8) as usize, 0xFF);
        let row_start = inked.len() - size.width.div_ceil(8) as usize;
        for (x, pixel) in digits.as_chunks_mut().0.iter_mut().take(size.width as usize).enumerate() {
            if pixel == CLEAR {
                *pixel = *b"0000";
                inked[row_start + x / 8] &= !(0x80 >> (x % 8));
            }
        }
        let row = hex::decode(&digits).filter(|row| row.len() == size.width as usize * 2);
        words.extend(
            row.ok_or_else(|| format!("row {number} is not {} pixels of four hex digits or “....”", size.width))?,
        );
    }
    Ok(Bitmap::from_packed(size, inked).with_words(words.into()))
}

fn art_of(picture: &Bitmap) -> Vec<String> {
    if let Some(words) = picture.words() {
        return colour_art_of(picture, words);
    }
    let stride = picture.size().width.div_ceil(8) as usize;
    let row = |y: usize| {
        let bytes = &picture.packed()[y * stride..];
        (0..picture.width() as usize).map(|x| if bytes[x / 8] & 0x80 >> (x % 8) == 0 { '.' } else { '#' }).collect()
    };
    (0..picture.height() as usize).map(row).collect()
}

fn read_art(art: &[String], size: Size, is_in_colour: bool) -> Result<Bitmap, String> {
    let Size { width, height } = size;
    if art.len() != height as usize {
        return Err(format!("it has {} rows, not {height}", art.len()));
    }
    if is_in_colour {
        return read_colour_art(art, size);
    }
    let mut packed = Vec::with_capacity((width.div_ceil(8) * height) as usize);
    for (number, row) in (1..).zip(art) {
        let mut is_sound = row.len() == width as usize;
        for pixels in row.as_bytes().chunks(8).take(width.div_ceil(8) as usize) {
            let mut byte = 0;
            for &pixel in pixels {
                byte = byte << 1 | u8::from(pixel == b'#');
                is_sound &= (pixel == b'#') | (pixel == b'.');
            }
            packed.push(byte << (8 - pixels.len()));
        }
        if !is_sound {
            return Err(format!("row {number} is not {width} characters of “.” and “#”"));
        }
    }
    Ok(Bitmap::from_packed(size, packed))
}

/// The pictures that a document names by number, each once.
#[derive(Default)]
pub struct Pictures {
    list: Vec<Bitmap>,
    /// `None` if pictures are to be written as rows.
    numbers: Option<HashMap<Bitmap, usize>>,
}

impl Pictures {
    pub fn numbered() -> Self {
        Self { list: Vec::new(), numbers: Some(HashMap::new()) }
    }

    pub fn put(&mut self, picture: &Bitmap) -> Rows {
        let Some(numbers) = &mut self.numbers else { return Rows::Art(art_of(picture)) };
        Rows::Numbered(*numbers.entry(picture.clone()).or_insert_with(|| {
            self.list.push(picture.clone());
            self.list.len() - 1
        }))
    }

    /// For this display, or else one-bit and of any size up to the largest that a label has.
    pub fn get(&self, rows: &Rows, display: Option<Display>) -> Result<Bitmap, String> {
        match rows {
            Rows::Numbered(number) => {
                let picture = self
                    .list
                    .get(*number)
                    .filter(|picture| display.map_or(!picture.is_in_colour(), |display| display.takes(picture)));
                picture.cloned().ok_or_else(|| "its picture is missing or has the wrong size".to_owned())
            }
            Rows::Art(art) => {
                let own = Size::new(art.first().map_or(0, String::len) as u32, art.len() as u32);
                read_art(
                    art,
                    display.map_or(own.component_min(Typesetter::LARGEST), Display::size),
                    display.is_some_and(Display::is_in_colour),
                )
            }
        }
    }

    /// Each as its width and height in two bytes, lowest first, its packed rows, and its words if it has any.
    pub fn to_bytes(&self) -> Vec<u8> {
        let length = |picture: &Bitmap| 4 + picture.packed().len() + picture.words().map_or(0, <[u8]>::len);
        let mut bytes = Vec::with_capacity(self.list.iter().map(length).sum());
        for picture in &self.list {
            let width = picture.width() as u16 | if picture.is_in_colour() { IN_COLOUR } else { 0 };
            bytes.extend([width, picture.height() as u16].map(u16::to_le_bytes).as_flattened());
            bytes.extend_from_slice(picture.packed());
            bytes.extend_from_slice(picture.words().unwrap_or_default());
        }
        bytes
    }

    pub fn from_bytes(mut bytes: &[u8]) -> Option<Self> {
        let mut list = Vec::new();
        while !bytes.is_empty() {
            let (&[width_low, width_high, height_low, height_high], rest) = bytes.split_first_chunk()?;
            let [width, height] = [[width_low, width_high], [height_low, height_high]].map(u16::from_le_bytes);
            let size = Some(Size::new((width & !IN_COLOUR).into(), height.into()))
                .filter(|size| size.component_min(Typesetter::LARGEST) == *size)?;
            let (packed, rest) = rest.split_at_checked((size.width.div_ceil(8) * size.height) as usize)?;
            let word_count = if width & IN_COLOUR == 0 { 0 } else { size.width * size.height };
            let (words, rest) = rest.split_at_checked(word_count as usize * 2)?;
            let mask = Bitmap::from_packed(size, packed.to_vec());
            list.push(if words.is_empty() { mask } else { mask.with_words(words.into()) });
            bytes = rest;
        }
        Some(Self { list, numbers: None })
    }
}
