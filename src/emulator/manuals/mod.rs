//! The controller as NKK's manuals describe it: whole commands, and keys that act at once.

mod program;
#[cfg(test)]
mod tests;

use std::time::Duration;

use super::board::Board;
use super::logic::Logic;
use crate::kit::{Input, Key, Link, Moment, PerInput, PerKey, hex};
use crate::protocol::wire::{ACKNOWLEDGED, DONE, REFUSED, time_to_kit};
use crate::protocol::{Command, CommandParser, Parsed, Report};
use program::Program;

/// A pause this long inside a command aborts it.
const COMMAND_GAP: Duration = Duration::from_millis(100);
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

#[derive(Debug)]
pub struct Manuals {
    program: Program,
    parser: CommandParser,
    last_byte: Moment,
    work: Option<(Work, Moment)>,
    pressed: PerInput<bool>,
    now: Moment,
}

impl Manuals {
    pub fn powered_up(board: &mut Board) -> Self {
        let mut manuals = Self {
            program: Program::default(),
            parser: CommandParser::new(board.readings.dialect(board.flash.model())),
            last_byte: Moment::ZERO,
            work: None,
            pressed: PerInput::default(),
            now: Moment::ZERO,
        };
        manuals.program.boot(board, Moment::ZERO);
        manuals.send_reports(board);
        manuals
    }

    /// Of events at the same moment, the one listed first goes first.
    fn next_event(&self, board: &Board) -> Option<(Moment, Event)> {
        let byte = board.inbound.peek().map(|(arrival, _)| arrival.max(self.now));
        let events = [
            (self.work.map(|(_, until)| until), Event::WorkDone),
            (self.next_change(), Event::Program),
            (self.parser.is_inside_command().then_some(self.last_byte + COMMAND_GAP), Event::Gap),
            (byte.filter(|_| !matches!(self.work, Some((Work::Erasing, _)))), Event::Byte),
        ];
        events.into_iter().filter_map(|(at, event)| Some((at?, event))).min_by_key(|(at, _)| *at)
    }

    fn receive(&mut self, board: &mut Board, until: Moment) {
        let Some((_, bytes)) = board.inbound.arrived(until) else { return };
        let (skipped, byte) = (self.parser.push_uneventful(bytes), bytes[0]);
        board.inbound.take(skipped.max(1));
        self.last_byte = self.now + time_to_kit(skipped.saturating_sub(1));
        if skipped > 0 || self.work.is_some() {
            return;
        }
        let mut reply = Vec::new();
        if !self.parser.is_inside_command() && CommandParser::starts_command(byte) {
            board.outbound.send(&[ACKNOWLEDGED], self.now);
        }
        let is_lenient = board.readings.takes_hex_as_firmware && self.parser.is_inside_hex();
        let byte = if is_lenient { byte.to_ascii_uppercase() } else { byte };
        if !hex::is_digit(byte) {
            self.store_unfinished_write(board);
        }
        match self.parser.push(byte) {
            Parsed::Ignored | Parsed::Incomplete => {}
            Parsed::Refused => reply.push(REFUSED),
            Parsed::Command(command) => reply = self.execute(board, command),
        }
        board.outbound.send(&reply, self.now);
    }

    fn store_unfinished_write(&mut self, board: &mut Board) {
        if let Some((record, words)) = self.parser.unfinished_write().filter(|_| board.readings.takes_hex_as_firmware) {
            self.program.stop();
            board.flash.program(record, &words);
        }
    }

    /// Returns what follows the acknowledgement at once.
    fn execute(&mut self, board: &mut Board, command: Command) -> Vec<u8> {
        if command.stops_execution() || matches!(command, Command::Read(_)) {
            self.program.stop();
        }
        match command {
            Command::Ping => return Vec::new(),
            Command::Identify => return board.identity_reply(),
            Command::Reboot => {
                self.reset(board, self.now);
                return if board.readings.says_done_before_reboot { vec![DONE] } else { Vec::new() };
            }
            Command::Erase => {
                self.work = Some((Work::Erasing, board.erase(ERASE_TIME, self.now)));
                return Vec::new();
            }
            Command::Read(record) => return board.read_reply(board.flash.read(record)),
            Command::Write(record, bytes) => board.flash.program(record, &bytes),
            Command::SetLevel(level) => board.set_level(level, self.now),
            Command::Show(addresses) => self.program.show(board, addresses.map(Link::from), self.now),
            Command::Draw(drawing) => board.draw(&drawing, self.now),
            Command::SetKitCode(code) => board.store_kit_code(code),
            Command::Undocumented(key, way) => {
                let target = way.from(self.shown(key));
                self.program.show(
                    board,
                    PerKey::from_fn(|own| if own == key { target } else { Link::UNCHANGED }),
                    self.now,
                );
            }
            Command::Backlight(backlights) => self.program.set_backlights(board, backlights, self.now),
            Command::Stop => {}
        }
        vec![DONE]
    }

    /// Without a bound, very short frames would grow the backlog for ever.
    fn send_reports(&mut self, board: &mut Board) {
        for report in self.program.reports.drain(..) {
            board.outbound.send_unless_full(&report.encode(board.model()), self.now);
        }
    }
}

impl Logic for Manuals {
    fn advance(&mut self, board: &mut Board, until: Moment) {
        while let Some((at, event)) = self.next_event(board).filter(|(at, _)| *at <= until) {
            self.now = at;
            match event {
                Event::WorkDone => match self.work.take() {
                    Some((Work::Booting, _)) => self.program.boot(board, at),
                    _ => _ = board.outbound.send(&[DONE], at),
                },
                Event::Program => self.program.handle_time(board, at),
                Event::Gap => {
                    self.store_unfinished_write(board);
                    self.parser.abandon();
                    board.outbound.send(&[REFUSED], at);
                }
                Event::Byte => self.receive(board, until),
            }
            self.send_reports(board);
        }
        self.now = until;
    }

    fn move_input(&mut self, board: &mut Board, input: Input, is_down: bool, now: Moment) {
        match (std::mem::replace(&mut self.pressed[input], is_down), is_down) {
            (false, true) => self.program.press(board, input, now),
            (true, false) => self.program.reports.push(Report::Released(input, board.readings.release_form)),
            _ => {}
        }
        self.send_reports(board);
    }

    fn deadline(&self, board: &Board) -> Option<Moment> {
        let (at, event) = self.next_event(board)?;
        let uneventful = match (event, board.inbound.peek()) {
            (Event::Byte, Some((_, bytes))) => time_to_kit(self.parser.uneventful(bytes)),
            _ => Duration::ZERO,
        };
        Some(self.next_change().map_or(at + uneventful, |change| change.min(at + uneventful)))
    }

    fn next_change(&self) -> Option<Moment> {
        self.program.next_event(self.now)
    }

    fn shown(&self, key: Key) -> Option<Link> {
        self.program.shown(key).map(Link::from)
    }

    fn hasten_scan(&mut self, now: Moment) -> Moment {
        now
    }

    fn reset(&mut self, board: &mut Board, now: Moment) {
        self.program.stop();
        board.read_kit_code();
        self.parser = CommandParser::new(board.readings.dialect(board.model()));
        self.work = Some((Work::Booting, now.max(board.outbound.drained_at()) + BOOT_TIME));
    }
}
