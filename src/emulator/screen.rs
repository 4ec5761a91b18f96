//! How a controller gets a face onto one of its displays.

use std::collections::VecDeque;

use super::spi_display::{ChipSelect, SpiDisplay};
use crate::kit::spi::DisplayCommand;
use crate::kit::{Display, Face, Level, Moment};

const HISTORY_LENGTH: usize = 60;

#[derive(Debug)]
pub enum Screen {
    /// The 64x32 display has a controller of its own.
    Spi { display: SpiDisplay, history: VecDeque<(Moment, DisplayCommand)> },
    /// The others have no interface that a user can watch.
    Direct(Face),
}

impl Screen {
    pub fn new(display: Display) -> Self {
        match display {
            Display::Lcd64x32 => Self::Spi { display: SpiDisplay::new(), history: VecDeque::new() },
            _ => Self::Direct(Face { picture: display.blank(), backlight: 0x03, level: Level::LOWEST }),
        }
    }

    pub fn face(&self) -> &Face {
        match self {
            Self::Spi { display, .. } => display.face(),
            Self::Direct(face) => face,
        }
    }

    /// The latest SPI commands, oldest first.
    pub fn history(&self) -> Vec<(Moment, DisplayCommand)> {
        match self {
            Self::Spi { history, .. } => history.iter().cloned().collect(),
            Self::Direct(_) => Vec::new(),
        }
    }

    pub fn send(&mut self, command: DisplayCommand, now: Moment) {
        match self {
            Self::Spi { display, history } => {
                display.handle_chip_select(ChipSelect::Low);
                history.extend(
                    command
                        .to_bytes()
                        .into_iter()
                        .filter_map(|byte| display.handle_byte(byte))
                        .map(|heard| (now, heard)),
                );
                display.handle_chip_select(ChipSelect::High);
                history.drain(..history.len().saturating_sub(HISTORY_LENGTH));
            }
            Self::Direct(face) => match command {
                DisplayCommand::Image(picture) => face.picture = picture,
                DisplayCommand::Colour(code) => face.backlight = code | 0b11,
                DisplayCommand::Brightness(level) => face.level = level,
                DisplayCommand::Reset => {
                    *face = Face {
                        picture: face.picture.blank_alike(face.picture.size()),
                        backlight: 0x03,
                        level: Level::LOWEST,
                    };
                }
            },
        }
    }
}
