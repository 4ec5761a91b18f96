//! Chooses a size and a layout for an array: from what is stated, and then from which reading looks like a picture.

use embedded_graphics::geometry::Size;

use super::hints::Hints;
use super::looks::disorder;
use super::reading::{Layout, Reading, Values};
use crate::kit::{Display, luma};

/// A header or a palette is no longer than this.
const LONGEST_OFFSET: usize = 16;
const SPI_IMAGE_COMMANDS: [u64; 2] = [0x55, 0xAA];
/// Of screens that libraries are written for.
const USUAL_WIDTHS: [u32; 14] = [128, 64, 32, 16, 8, 96, 84, 48, 24, 72, 160, 240, 256, 320];
/// How much less disorder a reading must have to beat a likelier one.
const UNHINTED_LAYOUT: u32 = 120;
const RARER_LAYOUT: u32 = 4;
const RARE_LAYOUT: u32 = 50;
const PIXELS_AS_BITS: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Footing {
    Stated,
    /// Its length is that of a key's image, or of several.
    KeyLength,
    Looks,
}

impl Footing {
    pub fn explain(self, hints: &Hints, reading: Reading) -> String {
        let source = hints.sizes.iter().find(|(size, _)| *size == reading.size.into()).map(|(_, source)| *source);
        match self {
            Self::Stated => format!("The size is from {}.", source.unwrap_or("its dimensions or its first values")),
            Self::KeyLength | Self::Looks => "The size is a guess: the file states none that fits.".to_owned(),
        }
    }
}

struct Guesser<'a> {
    values: &'a Values,
    hints: &'a Hints,
}

impl Guesser<'_> {
    fn layouts(&self, size: Size) -> impl Iterator<Item = Layout> {
        let (values, hints) = (self.values, self.hints);
        let is_plausible = move |layout: &Layout| match layout {
            _ if hints.certain_layout.is_some() => hints.certain_layout == Some(*layout),
            _ if size == Display::Lcd64x32.size() && self.has_spi_commands() => {
                *layout == if values.list()[0] == SPI_IMAGE_COMMANDS[0] { Layout::Kit } else { Layout::KitLowBitFirst }
            }
            // Nothing in the picture can tell these from the ordinary rows that they mirror.
            Layout::Kit | Layout::KitLowBitFirst => size == Display::Lcd64x32.size() && self.is_for_kit(),
            Layout::Rows | Layout::RowsLowBitLeft => size != Display::Lcd64x32.size() || !self.is_for_kit(),
            Layout::Unpadded => !size.width.is_multiple_of(values.bits()),
            // Only a word in the file can tell which way round red and blue are.
            Layout::Bgr565 | Layout::Rgb565
                if (*layout == Layout::Bgr565) != (hints.likely_layout == Some(Layout::Bgr565)) =>
            {
                false
            }
            Layout::Bgr565 | Layout::Rgb565 | Layout::Rgb565LowByteFirst | Layout::Rgb888 => {
                values.bits() == 8 && values.largest() > 1
            }
            _ => true,
        };
        Layout::ALL.into_iter().map(|(layout, _)| layout).filter(is_plausible)
    }

    fn has_spi_commands(&self) -> bool {
        let pitch = Display::Lcd64x32.image_length() + 1;
        let starts_each = |command: &u64| self.values.list().iter().step_by(pitch).all(|first| first == command);
        self.values.len() >= pitch
            && self.values.len().is_multiple_of(pitch)
            && SPI_IMAGE_COMMANDS.iter().any(starts_each)
    }

    fn is_for_kit(&self) -> bool {
        matches!(self.hints.likely_layout, Some(Layout::Kit | Layout::KitLowBitFirst))
    }

    /// Whether nested brackets, if there are any, group the values as this reading does.
    fn suits_shape(&self, reading: Reading) -> bool {
        let (length, mut group) =
            (reading.layout.length(reading.size.into(), self.values.bits()) + reading.frame_offset, 1);
        self.hints.shape.iter().skip(1).rev().all(|count| {
            group = count.saturating_mul(group).max(1);
            length.is_multiple_of(group) || group.is_multiple_of(length)
        })
    }

    /// Every reading of this size that leaves nothing over.
    fn readings(&self, size: Size, offset: usize) -> Vec<Reading> {
        let frame_offset = usize::from(size == Display::Lcd64x32.size() && offset == 0 && self.has_spi_commands());
        let reading =
            |layout| Reading { size: size.into(), layout, offset, frame_offset, inverts: false, is_included: true };
        let fits = |reading: &Reading| reading.frame_count(self.values) > 0 && reading.left_over(self.values) == 0;
        self.layouts(size)
            .map(reading)
            .filter(fits)
            .filter(|reading| offset > 0 || self.suits_shape(*reading))
            .collect()
    }

    /// With a header or a palette before one picture, if nothing fits without.
    fn stated_readings(&self, size: Size) -> Vec<Reading> {
        let is_alone = |reading: &Reading| reading.offset == 0 || reading.frame_count(self.values) == 1;
        let attempts =
            (0..=LONGEST_OFFSET).map(|offset| self.readings(size, offset).into_iter().filter(is_alone).collect());
        attempts.into_iter().find(|readings: &Vec<Reading>| !readings.is_empty()).unwrap_or_default()
    }

    /// A width and a height that lead the values, as bytes or as pairs of bytes.
    fn headed_readings(&self) -> Vec<Reading> {
        let headers = match *self.values.list() {
            [first, second, third, fourth, ..] => {
                let word = |low: u64, high: u64| low | high.wrapping_shl(8);
                [
                    (first, second, 2),
                    (third, fourth, 4),
                    (word(first, second), word(third, fourth), 4),
                    (word(second, first), word(fourth, third), 4),
                ]
            }
            _ => return Vec::new(),
        };
        let side = |length| u32::try_from(length).ok().filter(|length| (4..=Reading::LONGEST_SIDE).contains(length));
        let sized = headers
            .into_iter()
            .filter_map(|(width, height, offset)| Some((Size::new(side(width)?, side(height)?), offset)));
        sized
            .flat_map(|(size, offset)| self.readings(size, offset))
            .filter(|reading| reading.frame_count(self.values) == 1)
            .collect()
    }

    /// The two innermost levels of brackets as rows of pixels, rows of bytes, or pages.
    fn shaped_readings(&self) -> Vec<Reading> {
        let (&[.., outer, inner], bits) = (&self.hints.shape[..], self.values.bits() as usize) else {
            return Vec::new();
        };
        let mut readings = Vec::new();
        let is_on_or_off = self.values.largest() <= 1;
        for (width, height, is_suited) in [
            (inner, outer, (|layout| layout == Layout::Pixels) as fn(Layout) -> bool),
            (inner.saturating_mul(bits), outer, |layout| {
                matches!(layout, Layout::Rows | Layout::RowsLowBitLeft | Layout::Kit | Layout::KitLowBitFirst)
            }),
            (inner, outer.saturating_mul(bits), |layout| matches!(layout, Layout::Pages | Layout::PagesHighBitTop)),
        ] {
            let is_in_proportion =
                width.max(height) <= (4 * width.min(height)).min(Reading::LONGEST_SIDE as usize) || is_on_or_off;
            if is_in_proportion
                && (1..=Reading::LONGEST_SIDE as usize).contains(&width.max(height))
                && width.min(height) > 0
            {
                readings.extend(
                    self.readings(Size::new(width as u32, height as u32), 0)
                        .into_iter()
                        .filter(|reading| is_suited(reading.layout)),
                );
            }
        }
        readings
    }

    fn key_readings(&self) -> Vec<Reading> {
        Display::LCDS.into_iter().flat_map(|display| self.readings(display.size(), 0)).collect()
    }

    /// One picture of a usual width, or a square one. Innermost brackets, where there are many values in them, are frames.
    fn free_readings(&self) -> Vec<Reading> {
        let length = if let [_, .., inner @ (32..)] = self.hints.shape[..] { inner } else { self.values.len() };
        // Such a picture looks no different from the key's frames that it would be made of.
        let is_stack_of_keys = |width, height: u32| {
            Display::LCDS.map(Display::size).iter().any(|key| key.width == width && height.is_multiple_of(key.height))
        };
        let mut readings = Vec::new();
        for pixels in [length.saturating_mul(self.values.bits() as usize), length] {
            for width in USUAL_WIDTHS.into_iter().chain(u32::try_from(pixels.isqrt())).filter(|width| *width > 0) {
                let height = u32::try_from(pixels / width as usize).unwrap_or(0);
                if height.max(width) <= (4 * height.min(width)).min(Reading::LONGEST_SIDE)
                    && !is_stack_of_keys(width, height)
                {
                    let all = self.readings(Size::new(width, height), 0).into_iter();
                    readings.extend(
                        all.filter(|reading| reading.layout.length(reading.size.into(), self.values.bits()) == length),
                    );
                }
            }
        }
        readings
    }

    fn cost(&self, reading: Reading) -> u32 {
        let rank = Layout::ALL.iter().position(|(layout, _)| *layout == reading.layout).unwrap_or(0) as u32;
        let is_unhinted =
            self.hints.likely_layout.is_some_and(|layout| layout != reading.layout && reading.layout.is_packed());
        // Values that are all on or off, or as wide as a colour, are more likely pixels than rows of bits.
        let is_sparse = reading.layout.is_packed() && (self.values.are_on_or_off() || self.values.bits() >= 32);
        disorder(reading, self.values)
            + RARER_LAYOUT * rank
            + RARE_LAYOUT
                * u32::from(matches!(reading.layout, Layout::PagesHighBitTop | Layout::Columns | Layout::Unpadded))
            + UNHINTED_LAYOUT * u32::from(is_unhinted)
            + PIXELS_AS_BITS * u32::from(is_sparse)
    }

    fn cheapest(&self, readings: Vec<Reading>) -> Option<(u32, Reading)> {
        readings.into_iter().map(|reading| (self.cost(reading), reading)).min_by_key(|(cost, _)| *cost)
    }

    fn is_inverted(&self, reading: Reading) -> bool {
        match self.values.list()[..reading.offset].last_chunk::<8>() {
            // Two colours of blue, green, red and alpha, as LVGL has them: for a clear bit and for a set one.
            Some(palette) if reading.layout.is_packed() => {
                let lightness = |colour: &[u64]| {
                    255 - (255 - luma(&[2, 1, 0].map(|part| colour[part] as u8))) * u32::from(colour[3] as u8) / 255
                };
                lightness(&palette[4..]) > lightness(&palette[..4])
            }
            _ if self.hints.may_be_inverted && reading.layout.is_packed() => {
                let shades = reading.frame(self.values, 0).shades;
                shades.iter().filter(|shade| **shade == 0).count() * 2 > shades.len()
            }
            _ => self.hints.is_inverted,
        }
    }
}

/// `None` if there are no values.
pub fn best(values: &Values, hints: &Hints) -> Option<(Reading, Footing)> {
    let guesser = Guesser { values, hints };
    let stated = hints.sizes.iter().map(|(size, _)| guesser.stated_readings(*size));
    let rows_of_pixels = values.are_on_or_off().then(|| guesser.shaped_readings());
    let first_stated =
        stated.chain([guesser.headed_readings()]).chain(rows_of_pixels).find_map(|readings| guesser.cheapest(readings));
    let (reading, footing) = match first_stated {
        Some((_, reading)) => (reading, Footing::Stated),
        None => {
            let by_footing = [
                (guesser.shaped_readings(), Footing::Stated),
                (guesser.key_readings(), Footing::KeyLength),
                (guesser.free_readings(), Footing::Looks),
            ];
            // One flat list with a few keys' worth of values is more often a larger screen's picture than an animation.
            let is_second_choice = |reading: Reading, footing| match footing {
                Footing::KeyLength => hints.shape.len() < 2 && reading.frame_count(values) > 1,
                Footing::Looks => !matches!(reading.size, [128, 32 | 64]),
                Footing::Stated => false,
            };
            let costed = by_footing.into_iter().filter_map(|(readings, footing)| {
                let (cost, reading) = guesser.cheapest(readings)?;
                Some((
                    if is_second_choice(reading, footing) { cost + cost / 16 + RARER_LAYOUT } else { cost },
                    reading,
                    footing,
                ))
            });
            let one_column = || {
                let height = u32::try_from(values.len()).ok().filter(|height| *height > 0)?.min(Reading::LONGEST_SIDE);
                Some((
                    Reading {
                        size: [values.bits(), height],
                        layout: Layout::Rows,
                        offset: 0,
                        frame_offset: 0,
                        inverts: false,
                        is_included: true,
                    },
                    Footing::Looks,
                ))
            };
            costed.min_by_key(|(cost, ..)| *cost).map(|(_, reading, footing)| (reading, footing)).or_else(one_column)?
        }
    };
    Some((Reading { inverts: guesser.is_inverted(reading), ..reading }, footing))
}
