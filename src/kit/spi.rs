//! The commands of the 64x32 display's own SPI interface, most significant bit first.

use super::{Bitmap, Colour, Display, KitModel, Level};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DisplayCommand {
    Image(Bitmap),
    /// A backlight code, `RRGGBB11`.
    Colour(u8),
    Brightness(Level),
    Reset,
}

impl DisplayCommand {
    pub fn to_bytes(&self) -> Vec<u8> {
        match self {
            Self::Image(picture) => [&[0x55], &*Display::Lcd64x32.image_bytes(picture, Colour::OFF)].concat(),
            Self::Colour(code) => vec![0x40, code | 0b11],
            Self::Brightness(level) => vec![0x41, level.value() << 5 | 0b1_1111],
            Self::Reset => vec![0x5E, 0x03],
        }
    }

    /// The whole length of the command that starts with this byte.
    pub fn length(first: u8) -> Option<usize> {
        match first {
            0x55 => Some(257),
            0x40 | 0x41 | 0x5E => Some(2),
            _ => None,
        }
    }

    /// `None` for anything that is not exactly a command.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x55, image @ ..] if image.len() == 256 => Some(Self::Image(Display::Lcd64x32.picture(image))),
            [0x40, code] if code & 0b11 == 0b11 => Some(Self::Colour(*code)),
            [0x41, value] if value & 0b1_1111 == 0b1_1111 => KitModel::Lcd64x32.level(value >> 5).map(Self::Brightness),
            [0x5E, 0x03] => Some(Self::Reset),
            _ => None,
        }
    }
}

/// Which end of each byte a microcontroller shifts out first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum BitOrder {
    MostSignificantFirst,
    LeastSignificantFirst,
}

impl BitOrder {
    pub const NAMED: [(Self, &str); 2] =
        [(Self::MostSignificantFirst, "MSB first"), (Self::LeastSignificantFirst, "LSB first")];

    /// Converts between a byte as the display takes it and as such a sender holds it, either way.
    pub fn arrange(self, byte: u8) -> u8 {
        match self {
            Self::MostSignificantFirst => byte,
            Self::LeastSignificantFirst => byte.reverse_bits(),
        }
    }
}

impl std::fmt::Display for DisplayCommand {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Image(_) => write!(formatter, "image"),
            Self::Colour(code) => {
                write!(formatter, "colour: {}", super::BacklightKind::Rgb64.colour(*code).name().to_ascii_lowercase())
            }
            Self::Brightness(level) => write!(formatter, "brightness {}", level.value()),
            Self::Reset => write!(formatter, "reset"),
        }
    }
}
