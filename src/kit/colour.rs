//! A colour: any that an OLED's pixel can have, of which 64 are also the backlights'.

/// As light to the eye as a backlight's four steps: off, 1/4, 1/2 and full.
const STEPS: [u8; 4] = [0, 137, 188, 255];
/// By red, then green, then blue.
const NAMES: &str = "Off,Navy,Dark blue,Blue,Dark green,Dark teal,Steel blue,Azure,\
    Forest,Sea green,Teal,Sky blue,Green,Spring green,Turquoise,Cyan,\
    Maroon,Plum,Indigo,Ultramarine,Olive,Dim white,Slate blue,Cornflower,\
    Leaf green,Sage,Duck egg,Light blue,Bright green,Light green,Mint,Light cyan,\
    Dark red,Berry,Purple,Violet,Brown,Dusty rose,Mauve,Lilac,\
    Mustard,Khaki,Soft white,Lavender,Lime,Light lime,Pale green,Ice blue,\
    Red,Raspberry,Hot pink,Magenta,Orange,Salmon,Pink,Orchid,\
    Amber,Peach,Pale pink,Pale violet,Yellow,Lemon,Cream,White";

/// The word that an OLED takes: five bits of blue on top, then six of green and five of red.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(pub u16);

impl Colour {
    /// Black, as a pixel.
    pub const OFF: Self = Self::of_steps([0, 0, 0]);
    pub const WHITE: Self = Self::of_steps([3, 3, 3]);
    pub const RED: Self = Self::of_steps([3, 0, 0]);
    pub const GREEN: Self = Self::of_steps([0, 3, 0]);
    pub const BLUE: Self = Self::of_steps([0, 0, 3]);
    pub const YELLOW: Self = Self::of_steps([3, 3, 0]);
    pub const CYAN: Self = Self::of_steps([0, 3, 3]);
    pub const MAGENTA: Self = Self::of_steps([3, 0, 3]);
    pub const ORANGE: Self = Self::of_steps([3, 1, 0]);
    pub const AMBER: Self = Self::of_steps([3, 2, 0]);
    pub const LIME: Self = Self::of_steps([2, 3, 0]);
    /// The largest red, green and blue.
    pub const FULL_LEVELS: [u8; 3] = [31, 63, 31];

    /// The low bits are cut off, as NKK's notes have it.
    pub const fn of_rgb([red, green, blue]: [u8; 3]) -> Self {
        Self::of_levels([red >> 3, green >> 2, blue >> 3])
    }

    pub const fn of_levels([red, green, blue]: [u8; 3]) -> Self {
        Self((blue as u16 & 31) << 11 | (green as u16 & 63) << 5 | red as u16 & 31)
    }

    /// Each from 0 to 3.
    pub(super) const fn of_steps([red, green, blue]: [u8; 3]) -> Self {
        Self::of_rgb([STEPS[red as usize], STEPS[green as usize], STEPS[blue as usize]])
    }

    pub fn from_steps(steps: [u8; 3]) -> Option<Self> {
        steps.iter().all(|step| *step <= 3).then(|| Self::of_steps(steps))
    }

    /// `#F80` or `#FF8800`, in either case and with or without the `#`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digits = text.trim().trim_start_matches('#').to_ascii_uppercase().into_bytes();
        let doubled = if digits.len() == 3 { digits.iter().flat_map(|digit| [*digit; 2]).collect() } else { digits };
        Some(Self::of_rgb(super::hex::decode(&doubled)?.try_into().ok()?))
    }

    pub fn levels(self) -> [u8; 3] {
        [(self.0 & 31) as u8, (self.0 >> 5 & 63) as u8, (self.0 >> 11) as u8]
    }

    pub fn rgb(self) -> [u8; 3] {
        let [red, green, blue] = self.levels();
        [red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2]
    }

    pub fn hex(self) -> String {
        format!("#{}", super::hex::encode(&self.rgb()))
    }

    /// The backlight's nearest step of red, green and blue.
    pub fn steps(self) -> [u8; 3] {
        self.rgb().map(|value| STEPS.windows(2).filter(|pair| value > pair[0].midpoint(pair[1])).count() as u8)
    }

    /// A likeness of a backlight for screens. An unlit LCD is still faintly readable, so off is not black.
    pub fn as_backlight(self) -> [u8; 3] {
        self.steps().map(|step| [84, 146, 190, 236][usize::from(step)])
    }

    /// That of the nearest backlight.
    pub fn name(self) -> &'static str {
        let number = self.steps().into_iter().fold(0, |number, step| number * 4 + usize::from(step));
        NAMES.split(',').nth(number).unwrap_or_default()
    }

    pub fn luma(self) -> u8 {
        luma(&self.rgb()) as u8
    }

    /// Black or white, whichever reads better on it.
    pub fn contrast(self) -> Self {
        if self.luma() < 140 { Self::WHITE } else { Self::OFF }
    }

    pub fn negative(self) -> Self {
        Self(!self.0)
    }

    /// The same word with red on top, as most other displays take it. It is its own inverse.
    pub fn with_red_and_blue_swapped(self) -> Self {
        let [red, green, blue] = self.levels();
        Self::of_levels([blue, green, red])
    }

    /// A first choice for the other phase of a blink.
    pub fn blink_partner(self) -> Self {
        if self == Self::OFF { Self::WHITE } else { Self::OFF }
    }
}

/// Of a grey sample, or of red, green and blue ones.
pub fn luma(pixel: &[u8]) -> u32 {
    match *pixel {
        [red, green, blue, ..] => (u32::from(red) * 299 + u32::from(green) * 587 + u32::from(blue) * 114 + 500) / 1000,
        _ => u32::from(pixel[0]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blue_is_on_top() {
        assert_eq!([Colour::RED.0, Colour::GREEN.0, Colour::BLUE.0], [0x001F, 0x07E0, 0xF800]);
        assert_eq!(Colour::of_rgb([0x17, 0x87, 0xCF]).0, 25 << 11 | 33 << 5 | 2);
    }

    #[test]
    fn every_colour_survives_eight_bits_a_channel() {
        for colour in (0..=u16::MAX).map(Colour) {
            assert_eq!(Colour::of_rgb(colour.rgb()), colour);
        }
    }

    #[test]
    fn hex_is_read_as_people_type_it() {
        for text in ["#FF0000", "ff0000", " #f00 "] {
            assert_eq!(Colour::from_hex(text), Some(Colour::RED), "{text}");
        }
        for text in ["", "red", "#FF00", "#FF00000", "#ééé"] {
            assert_eq!(Colour::from_hex(text), None, "{text}");
        }
    }
}
