//! The 64x32 display, as seen from its SPI pins.

use crate::kit::spi::DisplayCommand;
use crate::kit::{Bitmap, Display, Face, Level};

/// The level of the chip-select pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChipSelect {
    Low,
    High,
}

#[derive(Clone, Debug)]
pub struct SpiDisplay {
    face: Face,
    chip_select: ChipSelect,
    /// The command being received. For an image this is the second buffer.
    partial: Vec<u8>,
}

impl SpiDisplay {
    /// As at power-up, with chip select low as in two-wire control.
    pub fn new() -> Self {
        Self { face: Self::dark_face(), chip_select: ChipSelect::Low, partial: Vec::new() }
    }

    fn dark_face() -> Face {
        Face { picture: Bitmap::blank(Display::Lcd64x32.size()), backlight: 0x03, level: Level::LOWEST }
    }

    pub fn face(&self) -> &Face {
        &self.face
    }

    pub fn is_inside_command(&self) -> bool {
        !self.partial.is_empty()
    }

    pub fn handle_chip_select(&mut self, level: ChipSelect) {
        self.chip_select = level;
        if level == ChipSelect::High {
            self.partial.clear();
        }
    }

    /// Returns the command that this byte completed.
    pub fn handle_byte(&mut self, byte: u8) -> Option<DisplayCommand> {
        if self.chip_select == ChipSelect::High {
            return None;
        }
        let length = DisplayCommand::length(*self.partial.first().unwrap_or(&byte))?;
        self.partial.push(byte);
        if self.partial.len() < length {
            return None;
        }
        let command = DisplayCommand::from_bytes(&std::mem::take(&mut self.partial))?;
        match &command {
            DisplayCommand::Image(picture) => self.face.picture = picture.clone(),
            DisplayCommand::Colour(code) => self.face.backlight = *code,
            DisplayCommand::Brightness(level) => self.face.level = *level,
            DisplayCommand::Reset => self.face = Self::dark_face(),
        }
        Some(command)
    }
}

#[cfg(test)]
mod tests {
    use embedded_graphics::geometry::Point;

    use super::*;

    fn feed(display: &mut SpiDisplay, bytes: &[u8]) {
        for byte in bytes {
            display.handle_byte(*byte);
        }
    }

    fn top_left_pixel() -> Vec<u8> {
        let mut bytes = vec![0; 257];
        (bytes[0], bytes[1 + 7]) = (0x55, 0x01);
        bytes
    }

    #[test]
    fn an_image_appears_with_its_last_byte() {
        let mut display = SpiDisplay::new();
        feed(&mut display, &top_left_pixel()[..256]);
        assert_eq!(display.face().picture.inked_points().count(), 0);
        feed(&mut display, &[0]);
        assert_eq!(display.face().picture.inked_points().collect::<Vec<_>>(), [Point::zero()]);
    }

    #[test]
    fn raising_chip_select_drops_the_command_and_deafens_the_display() {
        let mut display = SpiDisplay::new();
        feed(&mut display, &top_left_pixel()[..100]);
        display.handle_chip_select(ChipSelect::High);
        feed(&mut display, &[0x41, 0xFF]);
        display.handle_chip_select(ChipSelect::Low);
        feed(&mut display, &[0x40, 0xC3]);
        assert_eq!(*display.face(), Face { backlight: 0xC3, ..SpiDisplay::dark_face() });
    }

    #[test]
    fn stray_bytes_and_inexact_commands_are_ignored() {
        let mut display = SpiDisplay::new();
        feed(&mut display, &[0xFF, 0xFF, 0x41, 0b101_11111, 0x40, 0xC0, 0x41, 0xE0, 0x5E, 0x02]);
        assert_eq!((display.face().backlight, display.face().level.value()), (0x03, 5));
    }

    #[test]
    fn reset_turns_everything_off() {
        let mut display = SpiDisplay::new();
        feed(&mut display, &[top_left_pixel(), vec![0x40, 0xFF, 0x41, 0xFF, 0x5E, 0x03]].concat());
        let face = display.face();
        assert_eq!((face.picture.inked_points().count(), face.backlight, face.level.value()), (0, 0x03, 0));
    }
}
