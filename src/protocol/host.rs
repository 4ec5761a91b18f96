//! Sends one command at a time and sees it through: deadlines, retries and getting back in step.

mod erase;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::time::Duration;

use super::report::{Decoded, ReportDecoder};
use super::speed::{Speed, SpeedMeter, Traffic};
use super::transcript::{Meaning, Transcript};
use super::wire::{ACKNOWLEDGED, BUSY, DONE, REFUSED};
use super::{Command, Dialect, Report};
use crate::kit::{KitModel, Moment, Record, hex};
use erase::{EraseWatch, Verdict};

pub const ATTEMPTS: u8 = 4;
/// Allowed beyond a command's line time, for USB latency and reports queued ahead of the reply.
const SLACK: Duration = Duration::from_millis(600);
const BOOT_SLACK: Duration = Duration::from_secs(3);
/// Of quiet, after what can still be on the line.
const SETTLE_TIME: Duration = Duration::from_millis(150);
/// Half the shortest gap that any kit is said to wait for a missing byte.
const PROMPT_REFUSAL: Duration = Duration::from_millis(50);
/// The longest reply of an LCD kit. A longer one is waited for only while its bytes keep coming.
const SHORT_REPLY: Duration = Duration::from_millis(514);
/// More than the longest wait for a report can bring.
const MOST_HEARD: usize = 8000;

/// Why a command failed on its last attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    /// The kit answered `6E` at once.
    #[error("The kit refused the command")]
    Refused,
    /// The kit answered `6E` after waiting for more, so bytes were lost on the way to it.
    #[error("The kit got only part of the command")]
    Truncated,
    /// Not even an acknowledgement came.
    #[error("The kit did not answer")]
    Silence,
    /// The command was acknowledged, and the reply did not end.
    #[error("The kit's answer broke off")]
    Unfinished,
    /// Bytes came that no reply or report has.
    #[error("The kit's answer was garbled")]
    Garbled,
    /// The kit no longer answers even Identify.
    #[error("The kit did not answer")]
    Unreachable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    /// With hex text decoded.
    pub data: Result<Vec<u8>, Failure>,
    pub has_failed_before: bool,
}

#[derive(Debug)]
enum Stage {
    /// Waiting for half-sent commands and half-heard replies to die away.
    Settling,
    AwaitingAcknowledgement,
    Receiving(Vec<u8>),
    Erasing(EraseWatch),
}

#[derive(Debug)]
struct Exchange {
    command: Command,
    attempts_left: u8,
    stage: Stage,
    deadline: Moment,
    /// Identify is on the line in the command's place. No other reply looks like its reply, so once
    /// that is in, no late acknowledgement can be left to be taken for the next command's.
    is_fencing: bool,
}

impl Exchange {
    fn on_line(&self) -> &Command {
        if self.is_fencing { &Command::Identify } else { &self.command }
    }
}

/// One command is under way at most. [`Self::start`] it, feed in bytes and timeouts, and after each
/// of those poll for bytes to send, for reports and for the reply.
///
/// A write is never repeated here: the firmware stores what it gets of a damaged one, so its caller
/// must first look at what happened. Everything else is tried [`ATTEMPTS`] times.
#[derive(Debug)]
pub struct Host {
    pub dialect: Dialect,
    /// For the console, which may clear it. Nothing is decided from it.
    pub transcript: Transcript,
    pub meter: SpeedMeter,
    decoder: ReportDecoder,
    exchange: Option<Exchange>,
    /// While out of step, when the line should have fallen quiet.
    unsettled_until: Option<Moment>,
    sent_at: Moment,
    /// When the longest reply to anything that was sent must have ended.
    replies_end_by: Moment,
    heard: Vec<(Moment, Meaning)>,
    transmit: Option<Vec<u8>>,
    reports: VecDeque<Report>,
    reply: Option<Reply>,
}

impl Host {
    pub fn new(model: KitModel) -> Self {
        Self {
            dialect: Dialect::of(model),
            transcript: Transcript::default(),
            meter: SpeedMeter::default(),
            decoder: ReportDecoder::default(),
            exchange: None,
            unsettled_until: None,
            sent_at: Moment::ZERO,
            replies_end_by: Moment::ZERO,
            heard: Vec::new(),
            transmit: None,
            reports: VecDeque::new(),
            reply: None,
        }
    }

    pub fn set_model(&mut self, model: KitModel) {
        (self.dialect, self.decoder.model) = (Dialect::of(model), Some(model));
    }

    /// The part of the command under way that is done: by the clock for a write, and by its bytes for a read.
    pub fn traffic_so_far(&self, now: Moment) -> Traffic {
        match self.exchange.as_ref().map(|exchange| (exchange.on_line(), &exchange.stage)) {
            Some((write @ Command::Write(..), Stage::Receiving(_))) => {
                Traffic::of_pause(now.saturating_sub(self.sent_at).min(self.line_time(write)))
            }
            Some((_, Stage::Receiving(data))) => Traffic { bytes_from_kit: data.len() as u32, ..Traffic::default() },
            _ => Traffic::default(),
        }
    }

    /// Call only while it is not [busy](Self::is_busy).
    pub fn start(&mut self, command: Command, now: Moment) {
        debug_assert!(!self.is_busy());
        let deadline = self.unsettled_until.unwrap_or(now);
        self.exchange =
            Some(Exchange { command, attempts_left: ATTEMPTS, stage: Stage::Settling, deadline, is_fencing: false });
        self.handle_timeout(now);
    }

    /// Whether a command has been started whose reply has not been polled.
    pub fn is_busy(&self) -> bool {
        self.exchange.is_some() || self.reply.is_some()
    }

    /// Whether a write has been acknowledged, so that a `79` next completes it.
    pub fn awaits_end_of_write(&self) -> bool {
        let is_acknowledged = |exchange: &Exchange| {
            matches!((exchange.on_line(), &exchange.stage), (Command::Write(..), Stage::Receiving(_)))
        };
        self.exchange.as_ref().is_some_and(is_acknowledged) && !self.decoder.is_mid_report()
    }

    /// Sends the command no more. An erase cannot be called back, so the host stays busy until it ends.
    pub fn give_up(&mut self, now: Moment) {
        match &mut self.exchange {
            Some(Exchange { stage: Stage::Erasing(_), attempts_left, .. }) => *attempts_left = 1,
            Some(_) => (self.exchange, self.unsettled_until) = (None, Some(now + self.short_reply())),
            None => {}
        }
    }

    /// Sends bytes whose reply, if any, is only heard. The caller waits for that.
    pub fn send_verbatim(&mut self, bytes: Vec<u8>, now: Moment) {
        self.put_on_line(bytes, Meaning::Verbatim, now);
        self.unsettled_until = Some(now);
    }

    /// When something was last sent.
    pub fn sent_at(&self) -> Moment {
        self.sent_at
    }

    /// All that has come since then, but for a reply's data.
    pub fn heard(&self) -> &[(Moment, Meaning)] {
        &self.heard
    }

    pub fn handle_bytes(&mut self, bytes: &[u8], now: Moment) {
        for &byte in bytes {
            match self.decoder.push(byte) {
                Decoded::Swallowed => {}
                Decoded::Report(report) => self.handle_report(report, now),
                Decoded::NotReport => {
                    if hex::is_digit(byte) {
                        self.keep_settling(now);
                    }
                    let meaning = self.handle_reply_byte(byte, now);
                    self.note(&[byte], meaning, now);
                }
            }
        }
    }

    pub fn handle_timeout(&mut self, now: Moment) {
        let Some(exchange) = self.exchange.as_mut().filter(|exchange| exchange.deadline <= now) else { return };
        match &mut exchange.stage {
            Stage::Settling => self.send(now),
            Stage::AwaitingAcknowledgement => self.fail(Failure::Silence, now),
            Stage::Receiving(_) => self.fail(Failure::Unfinished, now),
            Stage::Erasing(watch) => match watch.probe(now) {
                Some(next) => {
                    exchange.deadline = next;
                    self.put_command_on_line(Command::Identify, now);
                }
                None => {
                    exchange.attempts_left = 1;
                    self.fail(Failure::Unreachable, now);
                }
            },
        }
    }

    /// The bytes must go out in one write.
    pub fn poll_transmit(&mut self) -> Option<Vec<u8>> {
        self.transmit.take()
    }

    #[cfg(test)]
    pub fn peek_transmit(&self) -> Option<Vec<u8>> {
        self.transmit.clone()
    }

    pub fn poll_report(&mut self) -> Option<Report> {
        self.reports.pop_front()
    }

    pub fn poll_reply(&mut self) -> Option<Reply> {
        self.reply.take()
    }

    pub fn poll_deadline(&self) -> Option<Moment> {
        self.exchange.as_ref().map(|exchange| exchange.deadline)
    }

    fn line_time(&self, command: &Command) -> Duration {
        Speed::SLOWEST.time(command.traffic(self.dialect.model))
    }

    /// A read counts as a short one, whose reply [`Self::keep_settling`] can then draw out.
    fn sending_time(&self, command: &Command) -> Duration {
        let time = self.line_time(command);
        if matches!(command, Command::Read(_)) { time.min(SHORT_REPLY) } else { time }
    }

    /// Each byte of a reply adds to this. A long write gets half as long again, in case the kit cannot keep up.
    fn patience(&self, command: &Command) -> Duration {
        let time = self.sending_time(command);
        time + command.longest_gap() + SLACK.max(time / 2)
    }

    fn longest_reply(&self) -> Duration {
        Speed::SLOWEST.time_to_read(self.dialect.model.facts().banks[0])
    }

    fn short_reply(&self) -> Duration {
        self.longest_reply().min(SHORT_REPLY) + SETTLE_TIME
    }

    /// While out of step, the rest of a long reply puts the quiet off.
    fn keep_settling(&mut self, now: Moment) {
        let quiet = (now + SETTLE_TIME).min(self.replies_end_by);
        if let Some(until) = self.unsettled_until.as_mut().filter(|until| **until < quiet) {
            *until = quiet;
            if let Some(Exchange { stage: Stage::Settling, deadline, .. }) = &mut self.exchange {
                *deadline = quiet;
            }
        }
    }

    fn send(&mut self, now: Moment) {
        let Some(mut exchange) = self.exchange.take() else { return };
        exchange.is_fencing = self.unsettled_until.is_some() && exchange.command != Command::Identify;
        let command = exchange.on_line().clone();
        (exchange.stage, exchange.deadline) = match command {
            Command::Erase => (Stage::Erasing(EraseWatch::new(now)), now + erase::PATIENCE),
            Command::Reboot => (Stage::AwaitingAcknowledgement, now + BOOT_SLACK),
            _ => (Stage::AwaitingAcknowledgement, now + self.patience(&command)),
        };
        self.exchange = Some(exchange);
        self.put_command_on_line(command, now);
    }

    fn put_command_on_line(&mut self, command: Command, now: Moment) {
        self.put_on_line(command.encode(self.dialect), Meaning::Command(command), now);
    }

    fn put_on_line(&mut self, bytes: Vec<u8>, meaning: Meaning, now: Moment) {
        self.transcript.record(now, &bytes, meaning);
        self.heard.clear();
        self.replies_end_by = now + self.longest_reply() + SETTLE_TIME;
        (self.transmit, self.sent_at) = (Some(bytes), now);
    }

    fn note(&mut self, bytes: &[u8], meaning: Meaning, now: Moment) {
        if meaning != Meaning::Data && self.heard.len() < MOST_HEARD {
            self.heard.push((now, meaning.clone()));
        }
        self.transcript.record(now, bytes, meaning);
    }

    fn handle_report(&mut self, report: Report, now: Moment) {
        self.note(&report.encode(self.dialect.model), Meaning::Report(report), now);
        self.reports.push_back(report);
        let is_rebooting = self.exchange.as_ref().is_some_and(|exchange| {
            *exchange.on_line() == Command::Reboot && !matches!(exchange.stage, Stage::Settling)
        });
        if report == Report::Booted && is_rebooting {
            self.succeed(Vec::new(), now);
        }
    }

    fn handle_reply_byte(&mut self, byte: u8, now: Moment) -> Meaning {
        let on_its_own = match byte {
            ACKNOWLEDGED => Meaning::Acknowledged,
            BUSY => Meaning::Busy,
            DONE => Meaning::Done,
            REFUSED => Meaning::Refused,
            _ => Meaning::Unexpected,
        };
        // A byte that came in the same chunk as the last reply cannot answer a command not yet sent.
        let Some(exchange) = self.exchange.as_mut().filter(|_| self.transmit.is_none()) else { return on_its_own };
        let command = exchange.on_line().clone();
        let (expected, is_identify) = (command.reply_length(), command == Command::Identify);
        match &mut exchange.stage {
            Stage::Erasing(_) => self.handle_erase_byte(byte, now),
            Stage::Settling => {}
            _ if command == Command::Reboot => {}
            Stage::AwaitingAcknowledgement => match byte {
                ACKNOWLEDGED if command == Command::Ping => self.succeed(Vec::new(), now),
                ACKNOWLEDGED => exchange.stage = Stage::Receiving(Vec::new()),
                REFUSED if !is_identify => self.handle_refusal(&command, now),
                // The `79` that may follow read data or a reboot is passed over here.
                _ => {}
            },
            Stage::Receiving(data) if data.is_empty() && byte == REFUSED => self.handle_refusal(&command, now),
            Stage::Receiving(data) if data.is_empty() && byte == ACKNOWLEDGED && is_identify => {}
            Stage::Receiving(data) if data.is_empty() && byte == DONE && is_identify => {
                // That was a late reply to an earlier command; ours is still to come.
                exchange.stage = Stage::AwaitingAcknowledgement;
            }
            Stage::Receiving(data) if data.len() == expected && byte == DONE => {
                let data = std::mem::take(data);
                self.succeed(data, now);
            }
            Stage::Receiving(data) if data.len() < expected && (is_identify || hex::is_digit(byte)) => {
                data.push(byte);
                // A kit that is slower than any known is still answering.
                exchange.deadline = exchange.deadline.max(now + SLACK);
                if let Some(decoded) = (!is_identify && data.len() == expected).then(|| hex::decode(data)).flatten() {
                    self.succeed(decoded, now);
                }
                return Meaning::Data;
            }
            Stage::Receiving(_) => self.fail(Failure::Garbled, now),
        }
        on_its_own
    }

    fn handle_erase_byte(&mut self, byte: u8, now: Moment) {
        let Some(Exchange { stage: Stage::Erasing(watch), deadline, .. }) = &mut self.exchange else { return };
        match watch.hear(byte) {
            Verdict::Unknown => {}
            Verdict::Running => *deadline = now + erase::PATIENCE,
            Verdict::Done { has_probes_to_answer } => {
                self.succeed(Vec::new(), now);
                self.unsettled_until = has_probes_to_answer.then(|| now + self.short_reply());
            }
            Verdict::NotRunning(failure) => self.fail(failure, now),
        }
    }

    fn handle_refusal(&mut self, command: &Command, now: Moment) {
        let is_prompt = now < self.sent_at + self.line_time(command) + PROMPT_REFUSAL;
        self.fail(if is_prompt { Failure::Refused } else { Failure::Truncated }, now);
    }

    fn succeed(&mut self, data: Vec<u8>, now: Moment) {
        let Some(mut exchange) = self.exchange.take() else { return };
        self.unsettled_until = None;
        if exchange.is_fencing {
            (exchange.stage, exchange.deadline) = (Stage::Settling, now);
            self.exchange = Some(exchange);
            return;
        }
        // A reply that was looked at after its deadline times a sleeping computer, not the kit.
        let time = now.saturating_sub(self.sent_at);
        match &exchange.command {
            Command::Identify => self.meter.note_identify(time),
            command @ (Command::Read(_) | Command::Write(..)) if now <= exchange.deadline => {
                self.meter.note(command.traffic(self.dialect.model), time);
            }
            _ => {}
        }
        self.reply = Some(Reply { data: Ok(data), has_failed_before: exchange.attempts_left < ATTEMPTS });
    }

    fn fail(&mut self, failure: Failure, now: Moment) {
        let Some(mut exchange) = self.exchange.take() else { return };
        let is_refusal = matches!(failure, Failure::Refused | Failure::Truncated);
        let respelled = match exchange.on_line() {
            Command::Read(Record::Block(_) | Record::Setup) => self.dialect.with_other_block_read(),
            Command::Show(_) => self.dialect.with_next_show_code(),
            _ => None,
        };
        self.dialect = respelled.filter(|_| is_refusal).unwrap_or(self.dialect);
        // The rest of the command, or of a long reply, may still be on the line. A deadline has outlasted both.
        let quiet = match failure {
            Failure::Silence | Failure::Unfinished | Failure::Unreachable => now + SETTLE_TIME,
            Failure::Refused | Failure::Truncated => now + self.sending_time(&exchange.command) + SETTLE_TIME,
            Failure::Garbled => now + self.short_reply(),
        };
        self.unsettled_until = Some(quiet);
        exchange.attempts_left -= 1;
        if exchange.attempts_left == 0 || exchange.on_line().is_unsafe_to_repeat() {
            let failure = if exchange.is_fencing { Failure::Unreachable } else { failure };
            self.reply = Some(Reply { data: Err(failure), has_failed_before: true });
        } else {
            (exchange.stage, exchange.deadline) = (Stage::Settling, quiet);
            self.exchange = Some(exchange);
        }
    }
}
