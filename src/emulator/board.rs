//! The hardware around a controller: its flash, its two displays and its serial port.

use std::time::Duration;

use super::Readings;
use super::pen::Pen;
use super::screen::Screen;
use super::uart::{Inbound, Outbound};
use crate::kit::spi::DisplayCommand;
use crate::kit::{Flash, Key, KitModel, Level, Link, Moment, PerKey, Timer, hex};
use crate::protocol::wire::{BUSY, DONE};
use crate::protocol::{Drawing, Report};

/// As on a sibling controller, which says that it is busy meanwhile.
const SLOW_ERASE_SECONDS: u32 = 12;

#[derive(Debug)]
pub struct Board {
    pub readings: Readings,
    pub identity: [u8; 8],
    pub flash: Flash,
    /// The LCD firmware takes an image at 0000, which Keyflip has no use for.
    pub image_zero: Vec<u8>,
    pub screens: PerKey<Screen>,
    pub inbound: Inbound,
    pub outbound: Outbound,
    pen: Pen,
    /// In its EEPROM: what it is from the next boot on.
    stored_model: KitModel,
}

impl Board {
    pub fn new(flash: Flash, readings: Readings, identity: [u8; 8]) -> Self {
        let model = flash.model();
        Self {
            readings,
            identity,
            flash,
            image_zero: vec![0xFF; model.display(Key::One).image_length()],
            pen: Pen::default(),
            stored_model: model,
            screens: PerKey::from_fn(|key| Screen::new(model.display(key))),
            inbound: Inbound::default(),
            outbound: Outbound::new(readings.byte_time(model)),
        }
    }

    pub fn model(&self) -> KitModel {
        self.flash.model()
    }

    /// An invalid code stands for 00.
    pub fn store_kit_code(&mut self, code: u8) {
        self.stored_model = *KitModel::OLEDS.get(usize::from(code)).unwrap_or(&KitModel::OLEDS[0]);
    }

    /// Call before a boot.
    pub fn read_kit_code(&mut self) {
        let model = self.stored_model;
        if model != self.model() {
            (self.flash, self.identity[0]) = (self.flash.under_code_of(model), model.facts().code);
            self.screens = PerKey::from_fn(|key| Screen::new(model.display(key)));
        }
    }

    /// Returns when it is over. The reply is left to the caller.
    pub fn erase(&mut self, usual_time: Duration, now: Moment) -> Moment {
        self.flash = Flash::erased(self.flash.model());
        self.image_zero.fill(0xFF);
        if !self.readings.erases_slowly {
            let is_slow_chip = self.model().is_oled() && !self.readings.erases_quickly;
            return now + if is_slow_chip { self.model().facts().longest_erase } else { usual_time };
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

    /// `level` is what the setup says, or the default.
    pub fn start_screens(&mut self, level: Level, now: Moment) {
        for screen in &mut self.screens.0 {
            screen.send(DisplayCommand::Reset, now);
        }
        let ignores_setup = self.readings.ignores_rocker_setup && self.model() == KitModel::Rocker;
        self.set_level(if ignores_setup { self.model().facts().level_with_no_setup } else { level }, now);
        self.pen = Pen::default();
    }

    /// Returns the report of it.
    pub fn show_image(&mut self, key: Key, address: Link, now: Moment) -> Report {
        let display = self.model().display(key);
        let picture = match address {
            Link(0) if !display.is_oled() => display.picture(&self.image_zero[..]),
            _ => self.flash.picture(display, address),
        };
        self.screens[key].send(DisplayCommand::Image(picture), now);
        Report::Showing(key, address, self.readings.address_form())
    }

    /// How long a frame with this timer lasts on the key. `None` if no timer runs.
    pub fn frame_time(&self, key: Key, timer: Timer) -> Option<Duration> {
        Some(timer.duration(self.readings.timer_unit)?.max(self.model().display(key).shortest_frame()))
    }

    pub fn draw(&mut self, drawing: &Drawing, now: Moment) {
        let key = if let Drawing::Text { key, .. } | Drawing::Fill { key, .. } = *drawing { key } else { Key::One };
        let mut picture = self.screens[key].face().picture.clone();
        self.pen.draw(drawing, &mut picture, self.readings);
        self.screens[key].send(DisplayCommand::Image(picture), now);
    }

    pub fn set_level(&mut self, level: Level, now: Moment) {
        for screen in &mut self.screens.0 {
            screen.send(DisplayCommand::Brightness(level), now);
        }
    }

    pub fn light(&mut self, key: Key, code: u8, now: Moment) {
        if !self.model().is_oled() && self.screens[key].face().backlight != code | 0b11 {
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
