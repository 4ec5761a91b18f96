//! The kinds of backlight, and the codes that make each show a colour.

use std::time::Duration;

use super::{Colour, KitModel, Moment};

/// How long each of a backlight's two phases lasts.
pub const BLINK_PHASE: Duration = Duration::from_secs(1);

const HUES: i8 = 18;

/// Two bits each of red, green and blue.
fn of_six_bits(bits: u8) -> Colour {
    Colour::of_steps([bits >> 4, bits >> 2 & 3, bits & 3])
}

/// 0 for greys, and then 1 to [`HUES`] around the colour wheel from red.
fn hue(colour: Colour) -> i8 {
    let [red, green, blue] = colour.steps().map(|step| step as i8);
    let (most, range) = (red.max(green).max(blue), red.max(green).max(blue) - red.min(green).min(blue));
    let (sector, lean) = match most {
        _ if range == 0 => return 0,
        _ if most == red => (0, green - blue),
        _ if most == green => (6, blue - red),
        _ => (12, red - green),
    };
    1 + (sector + 3 * lean / range).rem_euclid(HUES)
}

/// The two values that a backlight alternates between. Equal values are a steady light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Phases<T> {
    pub on: T,
    pub off: T,
}

impl<T: Copy + PartialEq> Phases<T> {
    pub const fn steady(value: T) -> Self {
        Self { on: value, off: value }
    }

    pub fn alternates(self) -> bool {
        self.on != self.off
    }

    pub fn map<U>(self, change: impl Fn(T) -> U) -> Phases<U> {
        Phases { on: change(self.on), off: change(self.off) }
    }

    pub fn at(self, since_start: Duration) -> T {
        if since_start.as_secs().is_multiple_of(2) { self.on } else { self.off }
    }

    /// When the light next changes by itself.
    pub fn next_change(self, started: Moment, now: Moment) -> Option<Moment> {
        self.alternates().then(|| started + Duration::from_secs(now.saturating_sub(started).as_secs()) + BLINK_PHASE)
    }
}

impl Phases<u8> {
    /// The firmware takes two zeros to mean white.
    pub fn as_lit(self) -> Self {
        if self == Self::steady(0) { Self::steady(0xFF) } else { self }
    }
}

/// The LEDs in a key, and how they are wired to the three bit pairs of a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BacklightKind {
    Rgb64,
    Rgb8,
    RedGreenStandard,
    RedGreenCompact,
    YellowGreen,
    /// An OLED has none.
    Absent,
}

impl BacklightKind {
    pub fn fitting(model: KitModel) -> &'static [Self] {
        match model {
            KitModel::Lcd64x32 => &[Self::Rgb64],
            KitModel::Lcd36x24 => &[Self::Rgb8, Self::RedGreenStandard, Self::RedGreenCompact, Self::YellowGreen],
            _ => &[Self::Absent],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Rgb64 => "RGB, 64 colours",
            Self::Rgb8 => "RGB, 8 colours",
            Self::RedGreenStandard => "Red/green, standard",
            Self::RedGreenCompact => "Red/green, compact",
            Self::YellowGreen => "Yellow/green",
            Self::Absent => "None",
        }
    }

    pub fn colour(self, code: u8) -> Colour {
        let [first, second, third] = [6, 4, 2].map(|shift| if code >> shift & 3 == 0 { 0 } else { 3 });
        match self {
            Self::Absent => Colour::OFF,
            Self::Rgb64 => of_six_bits(code >> 2),
            Self::Rgb8 => Colour::of_steps([first, second, third]),
            Self::RedGreenStandard => Colour::of_steps([second, third, 0]),
            Self::RedGreenCompact => Colour::of_steps([second, first, 0]),
            Self::YellowGreen if first > 0 && second > 0 => Colour::LIME,
            Self::YellowGreen => Colour::of_steps([first, first | second, 0]),
        }
    }

    fn codes(self) -> Vec<u8> {
        match self {
            Self::Rgb64 => {
                let with_hue = |wanted| (0..64).rev().filter(move |bits| hue(of_six_bits(*bits)) == wanted);
                (0..=HUES).flat_map(with_hue).map(|colour| colour << 2 | 3).collect()
            }
            Self::Absent => Vec::new(),
            Self::Rgb8 => vec![0xFF, 0xC3, 0xF3, 0x33, 0x3F, 0x0F, 0xCF, 0x03],
            Self::RedGreenStandard => vec![0x3F, 0x33, 0x0F, 0x03],
            Self::RedGreenCompact => vec![0xF3, 0x33, 0xC3, 0x03],
            Self::YellowGreen => vec![0xF3, 0xC3, 0x33, 0x03],
        }
    }

    /// Every colour that the key can show, in the order of the rainbow.
    pub fn palette(self) -> Vec<Colour> {
        self.codes().into_iter().map(|code| self.colour(code)).collect()
    }

    /// The code of the nearest colour. A lit colour never becomes off, which would hide the picture.
    pub fn code(self, colour: Colour) -> u8 {
        if self == Self::Absent {
            return 0;
        }
        if self == Self::Rgb64 || colour.steps() == [0; 3] {
            return colour.steps().into_iter().fold(0, |bits, step| bits << 2 | step) << 2 | 3;
        }
        if colour == Colour::WHITE {
            // As at boot: every LED that the key has.
            return self.codes()[0];
        }
        let brightest = colour.steps().into_iter().max().unwrap_or(3);
        let hue = colour.steps().map(|step| i32::from(step * 6 / brightest));
        let distance = |code: &u8| -> i32 {
            let shown = self.colour(*code).steps();
            (0..3).map(|channel| (i32::from(shown[channel]) * 2 - hue[channel]).pow(2)).sum()
        };
        self.codes().into_iter().filter(|code| *code != 0x03).min_by_key(distance).unwrap_or(0xFF)
    }

    pub fn nearest(self, colour: Colour) -> Colour {
        self.colour(self.code(colour))
    }
}

#[cfg(test)]
mod tests {
    use super::BacklightKind::*;
    use super::*;

    #[test]
    fn each_part_has_its_own_wiring() {
        assert_eq!(Rgb64.code(Colour::ORANGE), 0b11_01_00_11);
        assert_eq!(Rgb8.code(Colour::RED), 0b11_00_00_11);
        assert_eq!(Rgb8.code(Colour::BLUE), 0b00_00_11_11);
        assert_eq!(RedGreenStandard.code(Colour::RED), 0b00_11_00_11);
        assert_eq!(RedGreenStandard.code(Colour::GREEN), 0b00_00_11_11);
        assert_eq!(RedGreenCompact.code(Colour::RED), 0b00_11_00_11);
        assert_eq!(RedGreenCompact.code(Colour::GREEN), 0b11_00_00_11);
        assert_eq!(YellowGreen.code(Colour::YELLOW), 0b11_00_00_11);
        assert_eq!(YellowGreen.code(Colour::GREEN), 0b00_11_00_11);
    }

    #[test]
    fn each_of_the_64_colours_has_a_name_of_its_own() {
        let names: std::collections::HashSet<_> = Rgb64.palette().into_iter().map(Colour::name).collect();
        assert!(names.len() == 64 && !names.contains(""));
        let named = [Colour::AMBER, Colour::ORANGE, Colour::LIME, Colour::CYAN, Colour::MAGENTA, Colour::WHITE];
        assert_eq!(named.map(Colour::name), ["Amber", "Orange", "Lime", "Cyan", "Magenta", "White"]);
    }

    #[test]
    fn either_bit_lights_a_36x24_channel() {
        assert_eq!(Rgb8.colour(0b01_10_00_11), Colour::YELLOW);
    }

    #[test]
    fn palettes_survive_and_nothing_lit_goes_dark() {
        for (kind, count) in [(Rgb64, 64), (Rgb8, 8), (RedGreenStandard, 4), (RedGreenCompact, 4), (YellowGreen, 4)] {
            assert_eq!(kind.palette().len(), count);
            for colour in kind.palette() {
                assert_eq!(kind.nearest(colour), colour);
            }
            for colour in Rgb64.palette() {
                assert_eq!(kind.nearest(colour) == Colour::OFF, colour == Colour::OFF);
            }
        }
    }
}
