//! The controller as NKK's 36x24 firmware runs it. `docs/protocol.md` lists what that means.
//!
//! One loop takes turns between a command and the keys and timers, and it waits wherever it is: for
//! the rest of a command, for an erase, or for room to send. Whatever falls due meanwhile is late.

mod contact;
mod intake;
mod program;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod traces;

use std::collections::VecDeque;
use std::time::Duration;

use super::board::Board;
use super::logic::Logic;
use super::uart::last_tick;
use crate::kit::{Input, Key, Link, Moment, PerInput, Record, earlier};
use crate::protocol::Command;
use crate::protocol::wire::{ACKNOWLEDGED, DONE, REFUSED, VALUE_GAP, time_to_kit};
use intake::{Intake, Order, Step};
use program::{Machine, Program};

const TICK: Duration = Duration::from_millis(1);
const BOOT_TIME: Duration = Duration::from_millis(50);
/// That of the flash chip's model in the recordings.
const ERASE_TIME: Duration = Duration::from_millis(35);
/// One byte more, and all that were waiting are lost.
const RECEIVE_BUFFER_BYTES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Turn {
    Boot,
    Command,
    KeysAndTimers,
}

#[derive(Debug)]
pub struct Firmware {
    /// The loop is busy until then. It can be ahead of the emulator's time.
    clock: Moment,
    turn: Turn,
    /// Bytes that came while the loop was busy.
    waiting: VecDeque<u8>,
    intake: Intake,
    program: Program,
}

impl Firmware {
    pub fn powered_up(board: &Board, now: Moment) -> Self {
        Self {
            clock: now + BOOT_TIME,
            turn: Turn::Boot,
            waiting: VecDeque::new(),
            intake: Intake::new(board.readings.dialect(board.flash.model())),
            program: Program::default(),
        }
    }

    fn gap_end(&self) -> Moment {
        last_tick(self.clock, TICK) + VALUE_GAP
    }

    /// When the loop next has something to do, other than take a byte from the line.
    fn next_own_event(&self) -> Option<Moment> {
        if self.turn != Turn::Command || !self.waiting.is_empty() {
            Some(self.clock)
        } else if self.intake.is_inside_command() {
            Some(self.gap_end())
        } else {
            self.program.next_event().map(|at| at.max(self.clock))
        }
    }

    fn next_event(&self, board: &Board) -> Option<Moment> {
        earlier(self.next_own_event(), board.inbound.peek().map(|(arrival, _)| arrival.max(self.clock)))
    }

    fn is_idle(&self, now: Moment) -> bool {
        self.turn == Turn::Command && self.clock < now && !self.intake.is_inside_command()
    }

    /// Bytes that arrive at the same moment as the loop is free count as having waited.
    fn buffer_arrived_bytes(&mut self, board: &mut Board) {
        while let Some((_, bytes)) = board.inbound.arrived(self.clock) {
            for byte in bytes {
                if self.waiting.len() == RECEIVE_BUFFER_BYTES {
                    self.waiting.clear();
                }
                self.waiting.push_back(*byte);
            }
            board.inbound.take(bytes.len());
        }
    }

    /// Goes on with the command under way, or starts one, as far as bytes have come by `until`.
    fn take_bytes(&mut self, board: &mut Board, now: Moment, until: Moment) -> Step {
        self.buffer_arrived_bytes(board);
        let gap_end = self.gap_end();
        self.clock = now;
        if let Some(byte) = self.waiting.pop_front() {
            return self.intake.push(byte);
        }
        match board.inbound.arrived(until) {
            Some((arrival, bytes)) if arrival <= now => {
                let (taken, step) = self.intake.push_until_eventful(bytes);
                self.clock = arrival + time_to_kit(taken - 1);
                board.inbound.take(taken);
                step
            }
            _ if self.intake.is_inside_command() && now >= gap_end => self.intake.time_out(),
            _ => Step::Ignored,
        }
    }

    fn serve_line(&mut self, board: &mut Board, now: Moment, until: Moment) {
        let step = self.take_bytes(board, now, until);
        if let Some((record, words)) = self.intake.take_new_words() {
            store(board, record, words);
        }
        if !self.intake.is_inside_command() {
            self.turn = Turn::KeysAndTimers;
        }
        let mut machine = Machine { board, clock: &mut self.clock };
        match step {
            Step::Ignored | Step::Incomplete => {}
            Step::Begun { stops_timers } => {
                machine.send(&[ACKNOWLEDGED]);
                if stops_timers {
                    self.program.stop();
                }
            }
            Step::Refused => machine.send(&[REFUSED]),
            Step::Whole(order) => self.obey(board, order),
        }
    }

    fn obey(&mut self, board: &mut Board, order: Order) {
        let mut machine = Machine { board, clock: &mut self.clock };
        match order {
            Order::Ping => return machine.send(&[ACKNOWLEDGED]),
            Order::Identify => return machine.send(&machine.board.identity_reply()),
            Order::Read(record) => return machine.send(&machine.board.read_reply(contents(machine.board, record))),
            Order::Reboot => {
                if machine.board.readings.says_done_before_reboot {
                    machine.send(&[ACKNOWLEDGED, DONE]);
                    self.clock = board.outbound.drained_at();
                }
                return self.reset(board, self.clock);
            }
            Order::Erase => *machine.clock = machine.board.erase(ERASE_TIME, *machine.clock),
            Order::Stop => self.program.stop(),
            Order::SetLevel(value) => {
                machine.board.set_level(machine.board.model().level_from_low_bits(value), *machine.clock)
            }
            Order::Show(addresses) => self.program.show(&mut machine, addresses),
            Order::Backlight(backlights) => self.program.set_backlights(&mut machine, backlights),
            Order::OfOled(Command::Draw(drawing)) => machine.board.draw(&drawing, *machine.clock),
            Order::OfOled(Command::SetKitCode(code)) => machine.board.store_kit_code(code),
            Order::OfOled(Command::Undocumented(key, way)) if machine.board.model().keys().contains(&key) => {
                self.program.assign(&mut machine, key, way.from(self.program.shown(key)));
            }
            Order::Written | Order::OfOled(_) => {}
        }
        machine.send(&[DONE]);
    }
}

fn contents(board: &Board, record: Option<Record>) -> &[u8] {
    record.map_or(&board.image_zero, |record| board.flash.read(record))
}

fn store(board: &mut Board, record: Option<Record>, words: &[u8]) {
    match record {
        Some(record) => board.flash.program(record, words),
        None => board.image_zero.iter_mut().zip(words).for_each(|(old, new)| *old &= new),
    }
}

impl Logic for Firmware {
    fn advance(&mut self, board: &mut Board, until: Moment) {
        while let Some(now) = self.next_event(board).filter(|at| *at <= until) {
            if self.is_idle(now) {
                self.program.pass_quiet_scans(now);
            }
            match std::mem::replace(&mut self.turn, Turn::Command) {
                Turn::Boot => self.program.boot(&mut Machine { board, clock: &mut self.clock }),
                Turn::Command => self.serve_line(board, now, until),
                Turn::KeysAndTimers => self.program.run(&mut Machine { board, clock: &mut self.clock }),
            }
        }
    }

    fn move_input(&mut self, _: &mut Board, input: Input, is_down: bool, now: Moment) {
        if self.is_idle(now) {
            self.program.pass_quiet_scans(now);
        }
        self.program.contacts[input].set(is_down, now);
    }

    fn deadline(&self, board: &Board) -> Option<Moment> {
        // Waking for the tick on which a reply could leave, and not for each byte, is what lets a
        // whole flash be pushed between two paints.
        let reply = board.inbound.peek().map(|(arrival, bytes)| {
            board.outbound.next_tick((arrival + time_to_kit(self.intake.uneventful(bytes))).max(self.clock))
        });
        earlier(self.next_own_event(), reply)
    }

    fn next_change(&self) -> Option<Moment> {
        self.program.next_change().map(|at| at.max(self.clock))
    }

    fn shown(&self, key: Key) -> Option<Link> {
        self.program.shown(key)
    }

    fn hasten_scan(&mut self, now: Moment) -> Moment {
        self.program.hasten_scan(now);
        self.clock.max(now)
    }

    fn reset(&mut self, board: &mut Board, now: Moment) {
        board.outbound.lose_unsent(now);
        board.read_kit_code();
        let contacts = PerInput(std::mem::take(&mut self.program.contacts).0.map(contact::Contact::after_reset));
        *self = Self::powered_up(board, now);
        self.program.contacts = contacts;
    }
}
