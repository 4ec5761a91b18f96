//! Bytes from the console or a command sheet, split into commands.

use std::time::Duration;

use super::command::ERASE;
use super::dialect::SET_KIT_CODE;
use super::line::Line;
use super::recognise::ledger_by_mark;
use super::speed::{Speed, Traffic};
use super::write::write;
use super::{Activity, Command, CommandParser, Dialect, JobError, Parsed, wire};
use crate::kit::{Bytes, KitModel, Record};

/// For an answer to bytes that are no command.
const ANSWER_TIME: Duration = Duration::from_millis(150);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Command(Command),
    Verbatim(Vec<u8>),
}

impl Piece {
    fn traffic(&self, model: KitModel) -> Traffic {
        match self {
            Self::Command(command) => command.traffic(model),
            Self::Verbatim(bytes) => {
                let may_be_unfinished = bytes.iter().copied().any(CommandParser::starts_command);
                let pause = ANSWER_TIME + if may_be_unfinished { wire::LONGEST_GAP } else { Duration::ZERO };
                Traffic { bytes_to_kit: bytes.len() as u32, pause, ..Traffic::default() }
            }
        }
    }

    /// The firmware also takes lower case, stores what it gets of a broken write, and gives a bad command
    /// up at other points than the parser does. So these two go by the bytes alone.
    fn may_write_unseen(&self, model: KitModel) -> bool {
        let starts_write = |pair: &[u8]| {
            matches!(pair[0], 0x28 | 0x2A) && (0..=1).any(|number| Dialect::of(model).record(pair, number).is_some())
        };
        self.may_erase_unseen() || matches!(self, Self::Verbatim(bytes) if bytes.windows(2).any(starts_write))
    }

    fn may_erase_unseen(&self) -> bool {
        matches!(self, Self::Verbatim(bytes) if bytes.windows(ERASE.len()).any(|window| window == ERASE))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Script(Vec<Piece>);

impl Script {
    /// Finds commands wherever they stand among other bytes. None carries on from one line to the next.
    pub fn from_lines<'a>(lines: impl IntoIterator<Item = &'a [u8]>, model: KitModel) -> Self {
        let mut pieces = Vec::new();
        for line in lines {
            let mut parser = CommandParser::new(Dialect::of(model));
            let (mut unsent, mut start) = (0, 0);
            for (index, byte) in line.iter().enumerate() {
                if !parser.is_inside_command() {
                    start = index;
                }
                if let Parsed::Command(command) = parser.push(*byte) {
                    pieces.extend((unsent < start).then(|| Piece::Verbatim(line[unsent..start].to_vec())));
                    pieces.push(Piece::Command(command));
                    unsent = index + 1;
                }
            }
            pieces.extend((unsent < line.len()).then(|| Piece::Verbatim(line[unsent..].to_vec())));
        }
        Self(pieces)
    }

    pub fn commands(&self) -> impl Iterator<Item = &Command> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Command(command) => Some(command),
            Piece::Verbatim(_) => None,
        })
    }

    pub fn erases(&self) -> bool {
        self.0.iter().any(|piece| *piece == Piece::Command(Command::Erase) || piece.may_erase_unseen())
    }

    /// It goes by the bytes alone and across lines, as a kit may see the command where the parser does not.
    pub fn may_set_kit_code(&self) -> bool {
        let mut last = None;
        self.0.iter().any(|piece| {
            let bytes = match piece {
                Piece::Command(Command::SetKitCode(_)) => &SET_KIT_CODE[..],
                Piece::Command(_) => &[0],
                Piece::Verbatim(bytes) => bytes,
            };
            bytes.iter().any(|byte| [last.replace(*byte), Some(*byte)] == SET_KIT_CODE.map(Some))
        })
    }

    pub fn may_change_flash(&self, model: KitModel) -> bool {
        self.erases() || !self.writes().is_empty() || self.0.iter().any(|piece| piece.may_write_unseen(model))
    }

    fn writes(&self) -> Vec<(Record, Bytes)> {
        let write = |command: &Command| match command {
            Command::Write(record, bytes) => Some((*record, bytes.clone())),
            _ => None,
        };
        self.commands().filter_map(write).collect()
    }

    pub fn description(&self) -> String {
        let describe = |piece: &Piece| match piece {
            Piece::Command(command) => command.to_string(),
            Piece::Verbatim(_) => "bytes that are not a command of this kit".to_owned(),
        };
        self.0.iter().map(describe).collect::<Vec<_>>().join(", ")
    }

    /// Done first, in case the page closes part of the way through.
    async fn enter_in_ledger(&self, line: &Line) -> Result<(), JobError> {
        let is_followed = !self.0.iter().any(|piece| piece.may_write_unseen(line.model()));
        if line.state().ledgers.current.is_some() {
            let ledgers = &mut line.state().ledgers;
            if is_followed {
                ledgers.plan(self.writes())
            } else {
                ledgers.discard()
            }
            return Ok(());
        }
        // A kit that cannot be read can never be recognised, so no ledger of it needs to stay true.
        let stored =
            ledger_by_mark(line).await.or_else(|error| if error.is_unreadable() { Ok(None) } else { Err(error) })?;
        if let Some((mark, mut ledger)) = stored.and_then(|ledger| Some((ledger.mark?, ledger))) {
            for (record, bytes) in self.writes() {
                ledger.intend(record, &bytes);
            }
            let store = &mut line.state().ledgers.store;
            if is_followed && !self.erases() { store.save(mark, &ledger) } else { store.forget(mark) }
        }
        Ok(())
    }

    pub(super) async fn run(self, line: &Line) -> Result<(), JobError> {
        let model = line.model();
        if self.may_change_flash(model) {
            self.enter_in_ledger(line).await?;
        }
        line.begin(Activity::Talking, self.0.iter().map(|piece| piece.traffic(model)).sum());
        for piece in self.0 {
            if piece.may_write_unseen(model) {
                // An erase earlier in the script has opened a new ledger.
                line.state().ledgers.discard();
            }
            let traffic = piece.traffic(model);
            match piece {
                Piece::Command(Command::Write(record, bytes)) => {
                    write(line, record, &bytes).await?;
                    line.state().ledgers.confirm(record, &bytes);
                }
                Piece::Command(command) => _ = line.send(command).await?,
                Piece::Verbatim(bytes) => {
                    line.send_verbatim(bytes);
                    line.wait(Speed::SLOWEST.time(traffic), |_| false).await?;
                    line.state().done += traffic;
                }
            }
        }
        Ok(())
    }
}

impl From<Command> for Script {
    fn from(command: Command) -> Self {
        Self(vec![Piece::Command(command)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_only_the_firmware_would_obey_is_noticed() {
        let script = |bytes: &[u8]| Script::from_lines([bytes], KitModel::Lcd36x24);
        let after_a_refused_address = script(b"\x2A\x510800\x21\x55\xAA\x52\x52");
        assert!(after_a_refused_address.commands().next().is_none() && after_a_refused_address.erases());
        assert!(script(b"\x2A\x51000a000a").may_change_flash(KitModel::Lcd36x24));
        assert!(!script(b"\x2B\x51000a").may_change_flash(KitModel::Lcd36x24));
    }

    #[test]
    fn a_kit_code_is_found_whole_broken_or_split_and_not_in_a_pictures_digits() {
        let has_code = |lines: &[&[u8]]| Script::from_lines(lines.iter().copied(), KitModel::OledFf).may_set_kit_code();
        assert!(has_code(&[b"\x01\x26\x4403"]) && has_code(&[b"\x26\x440g"]) && has_code(&[b"\x26", b"\x4403"]));
        assert!(!has_code(&[b"\x26\x52\x58", b"\x27\x472644"]));
    }

    #[test]
    fn an_erase_is_found_among_other_bytes() {
        let script = Script::from_lines([&b"\x00\x22\x21\x55\xAA\x52\x52\x01\x2D00"[..]], KitModel::Lcd64x32);
        assert!(script.erases());
        assert_eq!(
            script.0,
            [
                Piece::Verbatim(vec![0x00, 0x22]),
                Piece::Command(Command::Erase),
                Piece::Command(Command::Ping),
                Piece::Verbatim(b"\x2D00".to_vec())
            ]
        );
    }
}
