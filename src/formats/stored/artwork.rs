//! Labels, icons and imported fonts, as they are stored.

use std::sync::Arc;

use embedded_graphics::prelude::*;
use serde::{Deserialize, Serialize};

use super::rows::{Pictures, Rows};
use crate::formats::text::excerpt;
use crate::kit::{Bitmap, Colour, Display, Ink, hex};
use crate::lettering::{Alignment, Family, Font, Glyph, Icon, Outline, OwnFont, Shape, Style};
use crate::project::{Artwork, Content, Item, Position, Zone};

const ALIGNMENTS: [(Alignment, &str); 3] =
    [(Alignment::Left, "left"), (Alignment::Centre, "centre"), (Alignment::Right, "right")];
const POSITIONS: [(Position, &str); 4] =
    [(Position::InZone, "zone"), (Position::Start, "start"), (Position::Middle, "middle"), (Position::End, "end")];
/// Before the name of an imported font.
const OWN_FONT: &str = "own:";

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub fn read_colour(field: &str, text: &str) -> Result<Colour, String> {
    Colour::from_hex(text).ok_or_else(|| format!("\"{field}\" has “{}”, not a colour such as #FF8800", excerpt(text)))
}

pub fn name_of<T: PartialEq>(names: &[(T, &str)], value: &T) -> String {
    names.iter().filter(|(own, _)| own == value).map(|(_, name)| *name).collect()
}

pub fn named<T: Copy>(names: &[(T, &str)], field: &str, name: &str) -> Result<T, String> {
    names.iter().find(|(_, own)| own.eq_ignore_ascii_case(name)).map(|(value, _)| *value).ok_or_else(|| {
        let all: Vec<&str> = names.iter().map(|(_, name)| *name).collect();
        format!("\"{field}\" is “{}”, not one of {}", excerpt(name), all.join(", "))
    })
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredIcon {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    outline: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<Rows>,
}

impl StoredIcon {
    pub fn of(icon: &Icon, pictures: &mut Pictures) -> Self {
        let (outline, rows) = match &icon.shape {
            Shape::Named => (None, None),
            Shape::Outline(outline) => (Some(hex::encode(outline.bytes())), None),
            Shape::Pixels(pixels) => (None, Some(pictures.put(pixels))),
        };
        Self { name: icon.name.clone(), outline, rows }
    }

    pub fn into_icon(self, pictures: &Pictures) -> Result<Icon, String> {
        let shape = match (self.outline, self.rows) {
            (None, None) => Shape::Named,
            (None, Some(rows)) => Shape::Pixels(pictures.get(&rows, None)?),
            (Some(digits), rows) => {
                let outline = hex::decode(digits.as_bytes()).and_then(|bytes| Outline::from_bytes(&bytes));
                Shape::Outline(
                    outline
                        .filter(|_| rows.is_none())
                        .ok_or("an icon's \"outline\" is not polygons in hex, or it has \"rows\" too")?,
                )
            }
        };
        Ok(Icon { name: self.name, shape })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredItem {
    /// The text, the font and the alignment.
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<[String; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    icon: Option<StoredIcon>,
    height: Option<u32>,
    zone: [u8; 4],
    at: [String; 2],
    #[serde(default, skip_serializing_if = "is_default")]
    lit: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    missing: String,
    #[serde(default, skip_serializing_if = "is_default")]
    stale: bool,
    rows: Rows,
}

fn read_style(font: &str, alignment: &str) -> Result<Style, String> {
    let font = match font.strip_prefix(OWN_FONT) {
        Some(name) => Font::Own(name.to_owned()),
        None => Font::Family(named(&Family::ALL.map(|(family, id, _)| (family, id)), "label", font)?),
    };
    Ok(Style { font, alignment: named(&ALIGNMENTS, "label", alignment)? })
}

impl StoredItem {
    fn of(item: &Item, pictures: &mut Pictures) -> Self {
        let font = |font: &Font| match font {
            Font::Family(family) => family.id().to_owned(),
            Font::Own(name) => format!("{OWN_FONT}{name}"),
        };
        let position = |position| {
            if let Position::At(anchor) = position { anchor.to_string() } else { name_of(&POSITIONS, &position) }
        };
        Self {
            label: item
                .style()
                .map(|style| [item.name().to_owned(), font(&style.font), name_of(&ALIGNMENTS, &style.alignment)]),
            icon: item.icon().map(|icon| StoredIcon::of(icon, pictures)),
            height: item.height,
            zone: item.zone.0,
            at: [item.across, item.down].map(position),
            lit: item.ink == Ink::Clear,
            colour: item.ink.colour().map(Colour::hex),
            missing: item.missing.clone(),
            stale: item.is_stale,
            rows: pictures.put(&item.pixels),
        }
    }

    fn into_item(self, pictures: &Pictures) -> Result<Item, String> {
        let content = match (self.label, self.icon) {
            (Some([text, font, alignment]), None) => Content::Label(text, read_style(&font, &alignment)?),
            (None, Some(icon)) => Content::Icon(icon.into_icon(pictures)?),
            _ => return Err("an item must have either \"label\" or \"icon\"".to_owned()),
        };
        let [across, down] = self.at.map(|at| at.parse().map(Position::At).or_else(|_| named(&POSITIONS, "at", &at)));
        Ok(Item {
            content,
            height: self.height,
            zone: Zone(self.zone),
            across: across?,
            down: down?,
            ink: self
                .colour
                .map_or(Ok(Ink::solid_if(!self.lit)), |text| read_colour("colour", &text).map(Ink::Colour))?,
            pixels: pictures.get(&self.rows, None)?,
            missing: self.missing,
            is_stale: self.stale,
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredArtwork {
    #[serde(default, skip_serializing_if = "is_default")]
    inverted: bool,
    items: Vec<StoredItem>,
    /// Left out if it is blank.
    #[serde(skip_serializing_if = "Option::is_none")]
    paint: Option<Rows>,
}

impl StoredArtwork {
    pub fn of(artwork: &Artwork, pictures: &mut Pictures) -> Self {
        Self {
            inverted: artwork.is_inverted,
            items: artwork.items.iter().map(|item| StoredItem::of(item, pictures)).collect(),
            paint: (!artwork.paint.is_blank()).then(|| pictures.put(&artwork.paint)),
        }
    }

    pub fn into_artwork(self, display: Display, pictures: &Pictures) -> Result<Artwork, String> {
        let artwork = Artwork {
            paint: self.paint.map_or(Ok(display.blank()), |rows| pictures.get(&rows, Some(display)))?,
            items: self.items.into_iter().map(|item| item.into_item(pictures)).collect::<Result<_, _>>()?,
            is_inverted: self.inverted,
        };
        let limits = format!(
            "over {} items, or one whose text, \"height\", \"zone\" or \"at\" is out of range",
            Artwork::MOST_ITEMS
        );
        if artwork.is_sound(display) { Ok(artwork) } else { Err(format!("it has {limits}")) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredFont {
    name: String,
    /// Each is its character's number, advance, offset, width and height, and then its packed rows in hex.
    glyphs: Vec<String>,
}

fn read_glyph(line: &str) -> Option<(char, Glyph)> {
    let (numbers, digits) = line.rsplit_once(' ')?;
    let numbers: Vec<i32> = numbers.split(' ').map(str::parse).collect::<Result<_, _>>().ok()?;
    let [character, advance, x, y, width @ 0..=Glyph::LARGEST, height @ 0..=Glyph::LARGEST] = numbers[..] else {
        return None;
    };
    let pixels = Bitmap::from_packed(Size::new(width as u32, height as u32), hex::decode(digits.as_bytes())?);
    let character = char::from_u32(character as u32).filter(|_| pixels.packed().len() * 2 == digits.len())?;
    Some((character, Glyph { pixels, offset: Point::new(x, y), advance }))
}

impl StoredFont {
    pub fn of(font: &OwnFont) -> Self {
        let line = |(character, Glyph { pixels, offset, advance }): &(char, Glyph)| {
            let (number, digits) = (u32::from(*character), hex::encode(pixels.packed()));
            format!("{number} {advance} {} {} {} {} {digits}", offset.x, offset.y, pixels.width(), pixels.height())
        };
        Self { name: font.name.clone(), glyphs: font.glyphs().iter().map(line).collect() }
    }

    pub fn into_font(self) -> Result<Arc<OwnFont>, String> {
        let glyphs = self.glyphs.iter().map(|line| read_glyph(line)).collect::<Option<_>>();
        let font = glyphs.and_then(|glyphs| OwnFont::new(&self.name, glyphs));
        font.map(Arc::new).ok_or_else(|| {
            format!("the font “{}” has a glyph that is malformed or is there twice", excerpt(&self.name))
        })
    }
}
