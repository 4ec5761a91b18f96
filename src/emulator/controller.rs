//! The controller's main loop: commands in, replies and reports out.

use std::time::Duration;

use super::Readings;
use super::program::Program;
use super::uart::{Inbound, Outbound};
use crate::kit::spi::DisplayCommand;
use crate::kit::{Face, Flash, Key, Model, Moment, PerKey, earlier, hex};
use crate::protocol::wire::{ACKNOWLEDGED, BYTE_TIME, COMMAND_GAP, DONE, REFUSED, time_to_kit};
use crate::protocol::{Command, CommandParser, Dialect, Parsed, Report};

/// The manual says only that an erase takes under a second.
const ERASE_TIME: Duration = Duration::from_millis(400);
/// Not documented.
const BOOT_TIME: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Work {
    /// Bytes wait in the receive buffer meanwhile.
    Erasing,
    /// Bytes are lost meanwhile.
    Booting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Event {
    WorkDone,
    Program,
    Gap,
    Byte,
}

/// A kit in software. It has no clock: every `now` is the time since power-up, and never goes back.
#[derive(Debug)]
pub struct Emulator {
    readings: Readings,
    identity: Vec<u8>,
    program: Program,
    parser: CommandParser,
    inbound: Inbound,
    outbound: Outbound,
    last_byte: Moment,
    work: Option<(Work, Moment)>,
    pressed: PerKey<bool>,
    now: Moment,
}

impl Emulator {
    /// A kit with erased flash that has just been powered up.
    pub fn new(model: Model, readings: Readings) -> Self {
        Self::holding(Flash::erased(model), readings)
    }

    fn holding(flash: Flash, readings: Readings) -> Self {
        let model = flash.model();
        let dialect = Dialect::of(model);
        let printed = dialect.alternative().filter(|_| readings.reads_blocks_as_printed);
        let mut emulator = Self {
            readings,
            identity: [&[model.code()], model.controller().as_bytes(), b"10"].concat(),
            program: Program::new(flash, readings),
            parser: CommandParser::new(printed.unwrap_or(dialect)),
            inbound: Inbound::default(),
            outbound: Outbound::default(),
            last_byte: Moment::ZERO,
            work: None,
            pressed: PerKey::default(),
            now: Moment::ZERO,
        };
        emulator.program.boot(Moment::ZERO);
        emulator.send_reports();
        emulator
    }

    /// Answers Identify with this controller name, to try a host against one that it does not know.
    pub fn named(mut self, controller: [u8; 5]) -> Self {
        self.identity[1..6].copy_from_slice(&controller);
        self
    }

    /// Puts bytes from the host on the line. They reach the controller at the baud rate.
    pub fn handle_bytes(&mut self, bytes: &[u8], now: Duration) {
        self.advance(now);
        self.inbound.send(bytes, self.now);
    }

    /// Pushes a key down. A key that is down already stays so.
    pub fn handle_press(&mut self, key: Key, now: Duration) {
        self.advance(now);
        if !std::mem::replace(&mut self.pressed[key], true) {
            self.program.press(key, self.now);
            self.send_reports();
        }
    }

    /// Lets a key up.
    pub fn handle_release(&mut self, key: Key, now: Duration) {
        self.advance(now);
        if std::mem::take(&mut self.pressed[key]) {
            self.program.reports.push(Report::Released(key, self.readings.release_form));
            self.send_reports();
        }
    }

    /// Runs until `now`, and returns the bytes that have reached the host since the last call.
    pub fn poll_bytes(&mut self, now: Duration) -> Vec<u8> {
        self.advance(now);
        self.outbound.departed(self.now)
    }

    /// When [`Self::poll_bytes`] should next be called. `None` while nothing moves.
    pub fn poll_deadline(&self) -> Option<Duration> {
        let event = self.next_event().map(|(at, event)| match (event, self.inbound.peek()) {
            (Event::Byte, Some((_, bytes))) => at + time_to_kit(self.parser.uneventful(bytes)),
            _ => at,
        });
        earlier(earlier(event, self.next_change()), self.outbound.next_departure())
    }

    /// A line `setup|image|block ADDRESS HEX` for each record that is not erased.
    pub fn flash_listing(&self) -> String {
        self.program.flash.to_string()
    }

    pub(crate) fn face(&self, key: Key) -> &Face {
        self.program.screens[key].face()
    }

    pub(crate) fn spi_history(&self, key: Key) -> Vec<(Moment, DisplayCommand)> {
        self.program.screens[key].history()
    }

    /// When a timer next expires or a backlight next blinks.
    pub(crate) fn next_change(&self) -> Option<Moment> {
        self.program.next_event(self.now)
    }

    /// Of events at the same moment, the one listed first goes first.
    fn next_event(&self) -> Option<(Moment, Event)> {
        let byte = self.inbound.peek().map(|(arrival, _)| arrival.max(self.now));
        let events = [
            (self.work.map(|(_, until)| until), Event::WorkDone),
            (self.next_change(), Event::Program),
            (self.parser.is_inside_command().then_some(self.last_byte + COMMAND_GAP), Event::Gap),
            (byte.filter(|_| !matches!(self.work, Some((Work::Erasing, _)))), Event::Byte),
        ];
        let mut first: Option<(Moment, Event)> = None;
        for (at, event) in events {
            if let Some(at) = at.filter(|at| first.is_none_or(|(earliest, _)| *at < earliest)) {
                first = Some((at, event));
            }
        }
        first
    }

    fn advance(&mut self, until: Moment) {
        while let Some((at, event)) = self.next_event().filter(|(at, _)| *at <= until) {
            self.now = at;
            match event {
                Event::WorkDone => match self.work.take() {
                    Some((Work::Booting, _)) => self.program.boot(at),
                    _ => self.outbound.send(&[DONE], at),
                },
                Event::Program => self.program.handle_time(at),
                Event::Gap => {
                    self.parser.abandon();
                    self.outbound.send(&[REFUSED], at);
                }
                Event::Byte => self.receive(until),
            }
            self.send_reports();
        }
        self.now = self.now.max(until);
    }

    fn receive(&mut self, until: Moment) {
        let Some((_, bytes)) = self.inbound.peek() else { return };
        // Taking an image's digits in one step is what lets a whole flash be pushed between two paints.
        let waited = u64::try_from((until - self.now).as_nanos()).unwrap_or(u64::MAX);
        let arrived = (waited / u64::from(BYTE_TIME.subsec_nanos()) + 1).min(bytes.len() as u64) as usize;
        let skipped = self.parser.push_uneventful(&bytes[..arrived]);
        let byte = bytes[0];
        self.inbound.take(skipped.max(1));
        self.last_byte = self.now + time_to_kit(skipped.saturating_sub(1));
        if skipped > 0 || self.work.is_some() {
            return;
        }
        if !self.parser.is_inside_command() && CommandParser::starts_command(byte) {
            self.outbound.send(&[ACKNOWLEDGED], self.now);
        }
        match self.parser.push(byte) {
            Parsed::Ignored | Parsed::Incomplete => {}
            Parsed::Refused => self.outbound.send(&[REFUSED], self.now),
            Parsed::Command(command) => {
                let reply = self.execute(command);
                self.outbound.send(&reply, self.now);
            }
        }
    }

    /// Returns what follows the acknowledgement at once.
    fn execute(&mut self, command: Command) -> Vec<u8> {
        if command.stops_execution() {
            self.program.stop();
        }
        let done_unless = |is_omitted: bool| if is_omitted { Vec::new() } else { vec![DONE] };
        match command {
            Command::Ping => return Vec::new(),
            Command::Identify => return [&self.identity[..], &[DONE]].concat(),
            Command::Reboot => {
                self.restart();
                return done_unless(!self.readings.says_done_before_reboot);
            }
            Command::Erase => {
                self.program.flash = Flash::erased(self.program.flash.model());
                self.work = Some((Work::Erasing, self.now + ERASE_TIME));
                return Vec::new();
            }
            Command::Read(record) => {
                let text = hex::encode(self.program.flash.read(record)).into_bytes();
                return [text, done_unless(self.readings.omits_done_after_read)].concat();
            }
            Command::Write(record, bytes) => self.program.flash.program(record, &bytes),
            Command::SetLevel(level) => self.program.set_level(level, self.now),
            Command::Show(addresses) => self.program.show(addresses, self.now),
            Command::Backlight(backlights) => self.program.set_backlights(backlights, self.now),
            Command::Stop => {}
        }
        vec![DONE]
    }

    fn restart(&mut self) {
        self.program.stop();
        self.parser.abandon();
        self.work = Some((Work::Booting, self.now.max(self.outbound.drained_at()) + BOOT_TIME));
    }

    fn send_reports(&mut self) {
        for report in self.program.reports.drain(..) {
            self.outbound.send_unless_full(&report.encode(), self.now);
        }
    }
}

/// Doors that only tests may use: the app reaches the flash through the line alone.
#[cfg(test)]
impl Emulator {
    pub(crate) fn with_flash(flash: Flash, readings: Readings) -> Self {
        Self::holding(flash, readings)
    }

    pub(crate) fn flash_mut(&mut self) -> &mut Flash {
        &mut self.program.flash
    }

    pub(crate) fn brown_out(&mut self, now: Moment) {
        self.advance(now);
        self.restart();
    }
}

#[cfg(test)]
mod tests;
