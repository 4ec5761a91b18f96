//! Sends one command at a time and sees it through: deadlines, retries and getting back in step.

use std::collections::VecDeque;
use std::time::Duration;

use super::report::{Decoded, ReportDecoder};
use super::transcript::{Meaning, Transcript};
use super::wire::{self, ACKNOWLEDGED, DONE, REFUSED};
use super::{Command, Dialect, Report};
use crate::kit::{Model, Moment, Record, hex};

/// Every command is safe to repeat, because writing the same bits twice changes nothing.
const ATTEMPTS: u8 = 4;
/// Allowed beyond a command's line time, for USB latency and reports queued ahead of the reply.
const SLACK: Duration = Duration::from_millis(600);
const SLOW_COMMAND_SLACK: Duration = Duration::from_secs(8);
/// Outlasts the gap after which a kit drops half a command.
pub const SETTLE_TIME: Duration = wire::COMMAND_GAP.saturating_add(Duration::from_millis(50));

/// Why a command failed on its last attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    /// The kit answered `6E`.
    #[error("The kit refused the command")]
    Refused,
    /// The reply did not come, or did not end.
    #[error("The kit did not answer")]
    Silence,
    /// Bytes came that no reply or report has.
    #[error("The kit's answer was garbled")]
    Garbled,
}

/// The data of a reply, with hex text decoded.
pub type Reply = Result<Vec<u8>, Failure>;

#[derive(Debug)]
enum Stage {
    /// Waiting for half-sent commands and half-heard replies to die away.
    Settling,
    AwaitingAcknowledgement,
    Receiving(Vec<u8>),
}

#[derive(Debug)]
struct Exchange {
    command: Command,
    failures: u8,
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

#[derive(Debug)]
pub struct Host {
    pub dialect: Dialect,
    pub transcript: Transcript,
    decoder: ReportDecoder,
    exchange: Option<Exchange>,
    is_out_of_step: bool,
    transmit: Option<Vec<u8>>,
    reports: VecDeque<Report>,
    reply: Option<Reply>,
}

impl Host {
    pub fn new(model: Model) -> Self {
        Self {
            dialect: Dialect::of(model),
            transcript: Transcript::default(),
            decoder: ReportDecoder::default(),
            exchange: None,
            is_out_of_step: false,
            transmit: None,
            reports: VecDeque::new(),
            reply: None,
        }
    }

    /// Call only once the last command's reply has been polled.
    pub fn start(&mut self, command: Command, now: Moment) {
        debug_assert!(self.exchange.is_none());
        self.exchange =
            Some(Exchange { command, failures: 0, stage: Stage::Settling, deadline: now, is_fencing: false });
        self.send(now);
    }

    /// Sends bytes whose reply, if any, is only logged.
    pub fn send_verbatim(&mut self, bytes: Vec<u8>, now: Moment) {
        self.transcript.record(now, &bytes, Meaning::Verbatim);
        self.transmit = Some(bytes);
        self.is_out_of_step = true;
    }

    pub fn handle_bytes(&mut self, bytes: &[u8], now: Moment) {
        for &byte in bytes {
            match self.decoder.push(byte) {
                Decoded::Swallowed => {}
                Decoded::Report(report) => self.handle_report(report, now),
                Decoded::NotReport => {
                    let meaning = self.handle_reply_byte(byte, now);
                    self.transcript.record(now, &[byte], meaning);
                }
            }
        }
    }

    pub fn handle_timeout(&mut self, now: Moment) {
        match &self.exchange {
            Some(exchange) if now < exchange.deadline => {}
            Some(Exchange { stage: Stage::Settling, .. }) => self.send(now),
            Some(_) => self.fail(Failure::Silence, now),
            None => {}
        }
    }

    /// The bytes must go out in one write.
    pub fn poll_transmit(&mut self) -> Option<Vec<u8>> {
        self.transmit.take()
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

    fn send(&mut self, now: Moment) {
        let Some(exchange) = &mut self.exchange else { return };
        exchange.is_fencing = self.is_out_of_step && exchange.command != Command::Identify;
        let command = exchange.on_line().clone();
        let slack = if matches!(command, Command::Erase | Command::Reboot) { SLOW_COMMAND_SLACK } else { SLACK };
        exchange.deadline = now + command.line_time(self.dialect.model) + slack;
        exchange.stage = Stage::AwaitingAcknowledgement;
        let bytes = command.encode(self.dialect);
        self.transcript.record(now, &bytes, Meaning::Command(command));
        self.transmit = Some(bytes);
    }

    fn handle_report(&mut self, report: Report, now: Moment) {
        self.transcript.record(now, &report.encode(), Meaning::Report(report));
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
            DONE => Meaning::Done,
            REFUSED => Meaning::Refused,
            _ => Meaning::Unexpected,
        };
        // A byte that came in the same chunk as the last reply cannot answer a command not yet sent.
        let Some(exchange) = self.exchange.as_mut().filter(|_| self.transmit.is_none()) else { return on_its_own };
        let command = exchange.on_line().clone();
        let expected = command.reply_length(self.dialect.model);
        match &mut exchange.stage {
            Stage::AwaitingAcknowledgement if byte == ACKNOWLEDGED && command == Command::Ping => {
                self.succeed(Vec::new(), now)
            }
            Stage::AwaitingAcknowledgement if byte == ACKNOWLEDGED => exchange.stage = Stage::Receiving(Vec::new()),
            // The `79` that may follow read data or a reboot is passed over here.
            Stage::Settling | Stage::AwaitingAcknowledgement => {}
            Stage::Receiving(data) if data.is_empty() && byte == REFUSED => self.fail(Failure::Refused, now),
            Stage::Receiving(data) if data.is_empty() && byte == ACKNOWLEDGED && command == Command::Identify => {}
            Stage::Receiving(_) if command == Command::Reboot => {}
            Stage::Receiving(data) if data.is_empty() && byte == DONE && command == Command::Identify => {
                // That was a late reply to an earlier command; ours is still to come.
                exchange.stage = Stage::AwaitingAcknowledgement;
            }
            Stage::Receiving(data) if data.len() == expected && byte == DONE => {
                let data = std::mem::take(data);
                self.succeed(data, now);
            }
            Stage::Receiving(data) if data.len() < expected && command == Command::Identify => {
                data.push(byte);
                return Meaning::Data;
            }
            Stage::Receiving(data) if data.len() < expected && hex::is_digit(byte) => {
                data.push(byte);
                if let Some(decoded) = (data.len() == expected).then(|| hex::decode(data)).flatten() {
                    self.succeed(decoded, now);
                }
                return Meaning::Data;
            }
            Stage::Receiving(_) => self.fail(Failure::Garbled, now),
        }
        on_its_own
    }

    fn succeed(&mut self, data: Vec<u8>, now: Moment) {
        self.is_out_of_step = false;
        match &mut self.exchange {
            Some(exchange) if exchange.is_fencing => {
                exchange.stage = Stage::Settling;
                exchange.deadline = now;
            }
            _ => {
                self.exchange = None;
                self.reply = Some(Ok(data));
            }
        }
    }

    fn fail(&mut self, failure: Failure, now: Moment) {
        let Some(exchange) = &mut self.exchange else { return };
        self.is_out_of_step = true;
        let is_block_read = matches!(exchange.on_line(), Command::Read(Record::Block(_) | Record::Setup));
        if let Some(other) = self.dialect.alternative().filter(|_| is_block_read && failure == Failure::Refused) {
            self.dialect = other;
        }
        exchange.failures += 1;
        if exchange.failures == ATTEMPTS {
            self.exchange = None;
            self.reply = Some(Err(failure));
        } else {
            // The rest of the command, or of a long reply, may still be on the line.
            let remainder = match failure {
                Failure::Silence => Duration::ZERO,
                Failure::Refused => exchange.command.line_time(self.dialect.model),
                Failure::Garbled => wire::read_time(Record::Image(crate::kit::Address::FIRST), self.dialect.model),
            };
            exchange.stage = Stage::Settling;
            exchange.deadline = now + remainder + SETTLE_TIME;
        }
    }
}

#[cfg(test)]
mod tests;
