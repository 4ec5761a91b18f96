//! A design as source code and bytes for the customer's own microcontroller.

mod order;
mod player;
mod source;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use std::collections::HashMap;

pub use order::{Extent, FirmwareSource, Order};
pub use player::{ATMEGA88_FLASH, player_files};
pub use source::{Language, Literals};

use super::names;
pub use crate::kit::spi::BitOrder;
use crate::kit::spi::DisplayCommand;
use crate::kit::{Bitmap, Colour, Display, Phases};
use crate::project::{Clip, Draft};

/// An image number, a duration and, for an LCD, two colours.
const FRAME_BYTES: usize = 6;

struct FrameRow {
    image: usize,
    /// 0 for a frame that stays.
    milliseconds: u128,
    colours: Phases<u8>,
}

/// Clips as flat tables, with each distinct image once and every byte ready to send.
struct Tables<'a> {
    project: &'a Draft,
    display: Display,
    order: BitOrder,
    images: Vec<Vec<u8>>,
    frames: Vec<FrameRow>,
    /// Each with its identifier and its first row in `frames`.
    clips: Vec<(&'a Clip, String, usize)>,
}

impl<'a> Tables<'a> {
    /// Of those of the clips that are for the display. The bit order applies to 64x32 alone.
    fn new(project: &'a Draft, clips: &'a [Clip], display: Display, order: BitOrder) -> Self {
        let hardware = project.hardware();
        let order = if display == Display::Lcd64x32 { order } else { BitOrder::MostSignificantFirst };
        let mut tables = Self { project, display, order, images: Vec::new(), frames: Vec::new(), clips: Vec::new() };
        let mut numbers: HashMap<(&Bitmap, Option<Colour>), usize> = HashMap::new();
        let clips = || clips.iter().filter(|clip| clip.display == display);
        for (clip, identifier) in clips().zip(names::identifiers(clips().map(|clip| clip.name.as_str()))) {
            tables.clips.push((clip, identifier, tables.frames.len()));
            let key = project.usual_key(clip);
            for (index, frame) in clip.frames.iter().enumerate() {
                let background = display.is_in_colour().then_some(frame.backlight.on);
                let image = *numbers.entry((&frame.picture, background)).or_insert_with(|| {
                    let bytes = display.image_bytes(&frame.picture, frame.backlight.on);
                    tables.images.push(bytes.iter().map(|byte| order.arrange(*byte)).collect());
                    tables.images.len() - 1
                });
                let milliseconds = if clip.is_timed(index) {
                    hardware.real_duration(frame.milliseconds).as_millis().max(1)
                } else {
                    0
                };
                tables.frames.push(FrameRow {
                    image,
                    milliseconds,
                    colours: hardware.codes(frame.backlight, key).map(|code| order.arrange(code)),
                });
            }
        }
        tables
    }

    /// What the images and the frame table take in a microcontroller's flash.
    fn flash_bytes(&self) -> usize {
        self.images.len() * self.display.image_length()
            + self.frames.len() * (FRAME_BYTES - if self.display.is_oled() { 2 } else { 0 })
    }

    /// The distinct images, one after another.
    fn binary(&self) -> Vec<u8> {
        self.images.concat()
    }

    /// The names and values of the SPI bytes that go with the images.
    fn spi_constants(&self) -> Vec<(&'static str, u8)> {
        if self.display != Display::Lcd64x32 {
            return Vec::new();
        }
        let image = DisplayCommand::Image(self.display.blank());
        let [image, colour, brightness, reset] = [
            image,
            DisplayCommand::Colour(0),
            DisplayCommand::Brightness(self.project.settings.level),
            DisplayCommand::Reset,
        ]
        .map(|command| command.to_bytes());
        let constants = [
            ("IMAGE_COMMAND", image[0]),
            ("COLOUR_COMMAND", colour[0]),
            ("BRIGHTNESS_COMMAND", brightness[0]),
            ("BRIGHTNESS", brightness[1]),
            ("RESET_COMMAND", reset[0]),
            ("RESET_DATA", reset[1]),
        ];
        constants.map(|(name, byte)| (name, self.order.arrange(byte))).into()
    }
}
