//! The hardware around a controller: its flash, its two displays and its serial port.

use std::time::Duration;

use super::Readings;
use super::screen::Screen;
use super::uart::{Inbound, Outbound};
use crate::kit::spi::DisplayCommand;
use crate::kit::{Flash, Key, Level, Moment, PerKey, hex};
use crate::protocol::wire::{BUSY, DONE};

/// As on a sibling controller, which says that it is busy meanwhile.
const SLOW_ERASE_SECONDS: u32 = 12;

#[derive(Debug)]
pub struct Board {
    pub readings: Readings,
    pub identity: [u8; 8],
    pub flash: Flash,
    /// The firmware takes an image at 0000, which Keyflip has no use for.
    pub image_zero: Vec<u8>,
    pub screens: PerKey<Screen>,
    pub inbound: Inbound,
    pub outbound: Outbound,
}

impl Board {
    pub fn new(flash: Flash, readings: Readings, identity: [u8; 8]) -> Self {
        let model = flash.model();
        Self {
            readings,
            identity,
            flash,
            image_zero: vec![0xFF; model.image_length()],
            screens: PerKey::from_fn(|_| Screen::new(model)),
            inbound: Inbound::default(),
            outbound: Outbound::new(readings.byte_time(model)),
        }
    }

    /// Returns when it is over. The reply is left to the caller.
    pub fn erase(&mut self, usual_time: Duration, now: Moment) -> Moment {
        self.flash = Flash::erased(self.flash.model());
        self.image_zero.fill(0xFF);
        if !self.readings.erases_slowly {
            return now + usual_time;
        }
        for second in 1..SLOW_ERASE_SECONDS {
            self.outbound.send(&[BUSY], now + Duration::from_secs(second.into()));
        }
        now + Duration::from_secs(SLOW_ERASE_SECONDS.into())
    }

    pub fn identity_reply(&self) -> Vec<u8> {
        [&self.identity[..], &[DONE]].concat()
    }

    pub fn read_reply(&self, contents: &[u8]) -> Vec<u8> {
        let mut reply = hex::encode(contents).into_bytes();
        if !self.readings.omits_done_after_read {
            reply.push(DONE);
        }
        reply
    }

    pub fn reset_screens(&mut self, now: Moment) {
        for screen in &mut self.screens.0 {
            screen.send(DisplayCommand::Reset, now);
        }
    }

    pub fn set_level(&mut self, level: Level, now: Moment) {
        for screen in &mut self.screens.0 {
            screen.send(DisplayCommand::Brightness(level), now);
        }
    }

    pub fn light(&mut self, key: Key, code: u8, now: Moment) {
        if self.screens[key].face().backlight != code | 0b11 {
            self.screens[key].send(DisplayCommand::Colour(code), now);
        }
    }

    pub fn flash_listing(&self) -> String {
        if Flash::is_erased(&self.image_zero) {
            self.flash.to_string()
        } else {
            format!("image 0000 {}\n{}", hex::encode(&self.image_zero), self.flash)
        }
    }
}
