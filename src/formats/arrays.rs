//! Bitmaps in source code: finds the arrays, and offers each way that they may be laid out.

use embedded_graphics::prelude::*;
use serde::{Deserialize, Serialize};

use crate::kit::{Address, Bitmap, Model};

const LONGEST: usize = 16 << 20;

pub struct Array {
    name: String,
    /// Or else the first word in it that is not a byte.
    pub bytes: Result<Vec<u8>, String>,
}

fn without_comments(text: &str) -> String {
    let (mut code, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(['/', '#']) {
        code.push_str(&rest[..start]);
        let (opener, closer) = match &rest.as_bytes()[start..] {
            [b'/', b'*', ..] => (2, "*/"),
            [b'/', b'/', ..] | [b'#', ..] => (1, "\n"),
            _ => (1, ""),
        };
        code.push(if closer.is_empty() { '/' } else { ' ' });
        rest = rest[start + opener..].split_once(closer).map_or("", |(_, after)| after);
    }
    code + rest
}

fn byte(literal: &str) -> Option<u8> {
    let lower = literal.to_ascii_lowercase().replace(['_', '\''], "");
    let digits = lower.strip_suffix("u8").or(lower.strip_suffix('u')).unwrap_or(&lower);
    // Arduino spells binary as B01010101.
    let (digits, radix) = [("0x", 16), ("0b", 2), ("b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((digits.strip_prefix(prefix)?, radix)))
        .unwrap_or((digits, 10));
    u8::from_str_radix(digits, radix).ok()
}

fn bytes(list: &str) -> Result<Vec<u8>, String> {
    list.split(|character: char| character.is_whitespace() || ",{}[]&;".contains(character))
        .filter(|word| !word.is_empty())
        .map(|word| byte(word).ok_or_else(|| super::text::excerpt(word)))
        .collect()
}

/// Every `name = {…};` or `name = […];`, or else the whole text as one bare list.
pub fn scan(text: &str) -> Vec<Array> {
    let code = without_comments(&text.replace('\r', "\n"));
    if !code.contains('=') {
        return vec![Array { name: "the list".to_owned(), bytes: bytes(&code) }];
    }
    let mut parts = code.split('=');
    let (mut declaration, mut arrays) = (parts.next().unwrap_or_default(), Vec::new());
    for part in parts {
        let (value, rest) = part.split_once(';').unwrap_or((part, ""));
        if value.trim_start().starts_with(['{', '[', '&']) {
            let statement = declaration.rsplit_once(";\n").map_or(declaration, |(_, last)| last);
            let name = statement
                .split(['[', ':'])
                .next()
                .and_then(|start| start.split_whitespace().last())
                .unwrap_or("an array");
            arrays.push(Array { name: super::text::excerpt(name), bytes: bytes(value) });
        }
        declaration = rest;
    }
    arrays
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    Kit,
    KitBitsReversed,
    Rows,
    RowsBitsReversed,
    Pages,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ArrayLayout {
    name: &'static str,
    model: Model,
    order: Order,
}

impl ArrayLayout {
    const ALL: [Self; 8] = [
        Self { name: "64x32 SmartDisplay, MSB first", model: Model::Lcd64x32, order: Order::Kit },
        Self { name: "64x32 SmartDisplay, LSB first", model: Model::Lcd64x32, order: Order::KitBitsReversed },
        Self { name: "64x32 rows (image2cpp, Adafruit)", model: Model::Lcd64x32, order: Order::Rows },
        Self { name: "64x32 rows, low bit left (XBM)", model: Model::Lcd64x32, order: Order::RowsBitsReversed },
        Self { name: "64x32 vertical bytes (SSD1306)", model: Model::Lcd64x32, order: Order::Pages },
        Self { name: "36x24 rows (the kit, image2cpp)", model: Model::Lcd36x24, order: Order::Rows },
        Self { name: "36x24 rows, low bit left (XBM)", model: Model::Lcd36x24, order: Order::RowsBitsReversed },
        Self { name: "36x24 vertical bytes (SSD1306)", model: Model::Lcd36x24, order: Order::Pages },
    ];

    fn length(self) -> usize {
        let Size { width, height } = self.model.size();
        if self.order == Order::Pages { (width * height / 8) as usize } else { self.model.image_length() }
    }

    /// The array's images, with any SPI image command before each taken off.
    fn images(self, bytes: &[u8]) -> Vec<&[u8]> {
        let length = self.length();
        let has_commands = bytes.len().is_multiple_of(length + 1)
            && bytes.iter().step_by(length + 1).all(|first| matches!(first, 0x55 | 0xAA));
        match (bytes.len().is_multiple_of(length), has_commands) {
            (true, _) => bytes.chunks(length).collect(),
            (false, true) => bytes.chunks(length + 1).map(|command| &command[1..]).collect(),
            (false, false) => Vec::new(),
        }
    }

    fn picture(self, bytes: &[u8]) -> Bitmap {
        let (size, reversed) =
            (self.model.size(), || bytes.iter().map(|byte| byte.reverse_bits()).collect::<Vec<u8>>());
        match self.order {
            Order::Kit => self.model.picture(bytes),
            Order::KitBitsReversed => self.model.picture(&reversed()),
            Order::Rows => Bitmap::from_packed(size, bytes.to_vec()),
            Order::RowsBitsReversed => Bitmap::from_packed(size, reversed()),
            Order::Pages => Bitmap::from_fn(size, |Point { x, y }| {
                bytes[(y / 8 * size.width as i32 + x) as usize] >> (y % 8) & 1 == 1
            }),
        }
    }
}

/// Why source text gave no pictures.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ArrayError {
    /// Holds what was found instead.
    #[error("No array has the size of a key's image ({0}). An image is 256 bytes for 64x32, and 120 or 108 for 36x24.")]
    NoImages(String),
    /// It is past a limit.
    #[error("It is past the limit of 16 MB of source or 2,047 images. Import a part at a time.")]
    TooLarge,
}

/// What one layout makes of the arrays.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Interpretation {
    pub layout: String,
    pub left_out: Vec<String>,
    size: [u32; 2],
    packed: Vec<Vec<u8>>,
}

impl Interpretation {
    pub fn pictures(&self) -> Vec<Bitmap> {
        self.packed.iter().map(|rows| Bitmap::from_packed(self.size.into(), rows.clone())).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arrays {
    /// One for each layout that fits.
    pub interpretations: Vec<Interpretation>,
}

impl Arrays {
    pub fn read(text: &str) -> Result<Self, ArrayError> {
        if text.len() > LONGEST {
            return Err(ArrayError::TooLarge);
        }
        let arrays = scan(text);
        let describe = |array: &Array| match &array.bytes {
            Ok(bytes) => format!("{} has {} bytes", array.name, bytes.len()),
            Err(word) => format!("{} holds “{word}”, which is not a byte", array.name),
        };
        let (mut interpretations, mut has_too_many) = (Vec::new(), false);
        for layout in ArrayLayout::ALL {
            let images_of = |array| layout.images(Result::as_deref(array).unwrap_or_default());
            let images: Vec<&[u8]> = arrays.iter().flat_map(|array| images_of(&array.bytes)).collect();
            let left_out = arrays.iter().filter(|array| images_of(&array.bytes).is_empty()).map(describe).collect();
            has_too_many |= images.len() > Address::COUNT;
            if (1..=Address::COUNT).contains(&images.len()) {
                let packed = images.into_iter().map(|image| layout.picture(image).packed().to_vec()).collect();
                interpretations.push(Interpretation {
                    layout: layout.name.to_owned(),
                    left_out,
                    size: layout.model.size().into(),
                    packed,
                });
            }
        }
        if has_too_many && interpretations.is_empty() {
            return Err(ArrayError::TooLarge);
        }
        let found: Vec<String> = arrays.iter().take(4).map(describe).collect();
        let found = if found.is_empty() { "there are no arrays".to_owned() } else { found.join("; ") };
        if interpretations.is_empty() { Err(ArrayError::NoImages(found)) } else { Ok(Self { interpretations }) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_layout_puts_the_first_bit_in_its_own_place() {
        let text = format!(
            "// = {{\r\nconst unsigned char logo[32][8] PROGMEM = {{ /* 0xFF; */ {{0b00000001, B0, 0x00, 0u{}}} }};\nint x = 4; short t[] = {{ 999 }};",
            ", 0".repeat(252)
        );
        let interpretations = Arrays::read(&text).unwrap().interpretations;
        let dots: Vec<Point> = interpretations
            .iter()
            .flat_map(|reading| reading.pictures()[0].dark_points().collect::<Vec<_>>())
            .collect();
        assert_eq!(dots, [(56, 0), (63, 0), (7, 0), (0, 0), (0, 0)].map(Point::from));
        assert_eq!(interpretations[0].left_out, ["t holds “999”, which is not a byte"]);
    }

    #[test]
    fn a_bare_list_of_spi_commands_is_several_images() {
        let text = format!("0x55{} ", ",255".repeat(256)).repeat(2);
        assert_eq!(Arrays::read(&text).unwrap().interpretations[0].pictures().len(), 2);
    }

    #[test]
    fn a_layout_that_would_give_too_many_images_is_only_left_out() {
        assert_eq!(Arrays::read(&"0,".repeat(960 * 256)).unwrap().interpretations.len(), 5);
        assert_eq!(Arrays::read(&"0,".repeat(2048 * 256)), Err(ArrayError::TooLarge));
    }

    #[test]
    fn the_wrong_size_is_named() {
        assert_eq!(Arrays::read("char icon[] = {1, 2};"), Err(ArrayError::NoImages("icon has 2 bytes".to_owned())));
    }
}
