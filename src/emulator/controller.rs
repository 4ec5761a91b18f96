//! The emulator as its users see it: a board, run by one reading or the other of its controller.

use std::time::Duration;

use super::Readings;
use super::board::Board;
use super::firmware::Firmware;
use super::logic::Logic;
use super::manuals::Manuals;
use crate::kit::spi::DisplayCommand;
use crate::kit::{Face, Flash, Input, Key, KitModel, Link, Model, Moment, earlier};
use crate::protocol::Identity;

/// An enum and not a box, so that an emulator stays safe to send, share and unwind through.
#[derive(Debug)]
enum AnyLogic {
    Firmware(Firmware),
    Manuals(Manuals),
}

impl AnyLogic {
    fn get(&self) -> &dyn Logic {
        match self {
            Self::Firmware(logic) => logic,
            Self::Manuals(logic) => logic,
        }
    }

    fn get_mut(&mut self) -> &mut dyn Logic {
        match self {
            Self::Firmware(logic) => logic,
            Self::Manuals(logic) => logic,
        }
    }
}

/// A kit in software. It has no clock: every `now` is the time since power-up, and never goes back.
///
/// Give it input through `handle_*`, and call [`Self::poll_bytes`] after that and whenever
/// [`Self::poll_deadline`] comes.
///
/// ```
/// use std::time::Duration;
///
/// use keyflip::{Emulator, Key, Model, Readings};
///
/// let at = Duration::from_millis;
/// let mut kit = Emulator::new(Model::Lcd36x24, Readings::default());
/// assert!(kit.poll_bytes(at(100)).ends_with(&[0x11]), "it has booted");
///
/// kit.handle_bytes(&[0x26, 0x52, 0x58], at(100));
/// assert_eq!(kit.poll_bytes(at(120)), b"\x61\x51S020519\x79", "it says what it is");
///
/// kit.handle_press(Key::Two, at(130));
/// assert_eq!(kit.poll_deadline(), Some(at(150)), "the keys are scanned then");
/// assert_eq!(kit.poll_bytes(at(160)), [0x82]);
/// ```
#[derive(Debug)]
pub struct Emulator {
    board: Board,
    logic: AnyLogic,
    now: Moment,
}

impl Emulator {
    /// A kit with erased flash that has just been powered up.
    pub fn new(model: Model, readings: Readings) -> Self {
        Self::of_kit(model.into(), readings)
    }

    /// As [`Self::new`], for any kit.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use keyflip::{Emulator, Input, KitModel, Readings};
    ///
    /// let at = Duration::from_millis;
    /// let mut kit = Emulator::of_kit(KitModel::Rocker, Readings::default());
    /// kit.handle_input(Input::Bottom, true, at(10));
    /// kit.handle_input(Input::Bottom, false, at(20));
    /// assert_eq!(kit.poll_bytes(at(30)), [0x11, 0x93, 0xB3]);
    /// ```
    pub fn of_kit(model: KitModel, readings: Readings) -> Self {
        Self::with_flash(Flash::erased(model), readings)
    }

    pub(crate) fn with_flash(flash: Flash, readings: Readings) -> Self {
        let readings = readings.for_model(flash.model());
        let identity = match flash.model() {
            KitModel::Lcd36x24 if !readings.follows_manuals => Identity::RECORDED,
            model if model.is_oled() => Identity::of(model, *b"1C"),
            model => Identity::of(model, *b"10"),
        };
        let mut board = Board::new(flash, readings, identity.0);
        let logic = if readings.follows_manuals {
            AnyLogic::Manuals(Manuals::powered_up(&mut board))
        } else {
            AnyLogic::Firmware(Firmware::powered_up(&board, Moment::ZERO))
        };
        Self { board, logic, now: Moment::ZERO }
    }

    /// Answers Identify with this controller name, to try a host against one that it does not know.
    pub fn named(mut self, controller: [u8; 5]) -> Self {
        self.board.identity[1..6].copy_from_slice(&controller);
        self
    }

    /// Puts bytes from the host on the line. They reach the controller at the baud rate.
    pub fn handle_bytes(&mut self, bytes: &[u8], now: Duration) {
        self.advance(now);
        self.board.inbound.send(bytes, self.now);
    }

    /// Pushes a key down. A key that is down already stays so.
    ///
    /// The firmware looks at its keys every 100 ms, and misses a press that falls between two looks.
    /// One of under 5 ms is taken for a program's click, and waits for the next look.
    pub fn handle_press(&mut self, key: Key, now: Duration) {
        self.handle_input(key.into(), true, now);
    }

    /// Lets a key up.
    pub fn handle_release(&mut self, key: Key, now: Duration) {
        self.handle_input(key.into(), false, now);
    }

    /// Closes or opens any contact, as [`Self::handle_press`] does a key's. One that the kit lacks does nothing.
    pub fn handle_input(&mut self, input: Input, is_down: bool, now: Duration) {
        self.advance(now);
        if self.model().facts().inputs.contains(&input) {
            self.logic.get_mut().move_input(&mut self.board, input, is_down, self.now);
        }
    }

    /// Runs until `now`, and returns the bytes that have reached the host since the last call.
    pub fn poll_bytes(&mut self, now: Duration) -> Vec<u8> {
        self.advance(now);
        self.board.outbound.departed(self.now)
    }

    /// When [`Self::poll_bytes`] should next be called. `None` while nothing moves.
    pub fn poll_deadline(&self) -> Option<Duration> {
        earlier(self.logic.get().deadline(&self.board), self.board.outbound.next_departure())
    }

    /// A line `setup|image|block ADDRESS HEX` for each record that is not erased. An OLED kit's images
    /// have their code, as in `image-56`, and the blocks of the other kind of key are `spare-block`.
    pub fn flash_listing(&self) -> String {
        self.board.flash_listing()
    }

    pub(crate) fn model(&self) -> KitModel {
        self.board.model()
    }

    /// As a programmer clipped to the chip would.
    pub(crate) fn replace_flash(&mut self, flash: Flash) {
        debug_assert_eq!(flash.model(), self.model());
        self.board.flash = flash;
    }

    pub(crate) fn face(&self, key: Key) -> &Face {
        self.board.screens[key].face()
    }

    /// The address that the face came from.
    pub(crate) fn shown(&self, key: Key) -> Option<Link> {
        self.logic.get().shown(key)
    }

    pub(crate) fn spi_history(&self, key: Key) -> Vec<(Moment, DisplayCommand)> {
        self.board.screens[key].history()
    }

    /// When a timer next expires or a backlight next blinks.
    pub(crate) fn next_change(&self) -> Option<Moment> {
        self.logic.get().next_change()
    }

    /// Moves a key just ahead of a scan, so that it is neither late nor missed. Returns when it is seen.
    pub(crate) fn move_key_promptly(&mut self, input: impl Into<Input>, is_down: bool, now: Moment) -> Moment {
        self.handle_input(input.into(), is_down, now);
        let seen = self.logic.get_mut().hasten_scan(self.now);
        self.advance(now);
        seen
    }

    fn advance(&mut self, until: Moment) {
        self.now = self.now.max(until);
        self.logic.get_mut().advance(&mut self.board, self.now);
    }
}

#[cfg(test)]
impl Emulator {
    pub(crate) fn flash_mut(&mut self) -> &mut Flash {
        &mut self.board.flash
    }

    pub(crate) fn brown_out(&mut self, now: Moment) {
        self.advance(now);
        self.logic.get_mut().reset(&mut self.board, self.now);
    }
}
