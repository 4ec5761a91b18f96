//! Bytes from the console or a command sheet, split into commands.

use super::host::SETTLE_TIME;
use super::line::{Activity, JobError, Line};
use super::{Command, CommandParser, Dialect, Parsed, wire};
use crate::kit::Model;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Command(Command),
    Verbatim(Vec<u8>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Script(Vec<Piece>);

impl Script {
    /// Finds commands wherever a kit would, so no erase or write can hide among other bytes.
    /// A command never carries on from one line to the next.
    pub fn from_lines<'a>(lines: impl IntoIterator<Item = &'a [u8]>, model: Model) -> Self {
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
        self.commands().any(|command| *command == Command::Erase)
    }

    pub fn description(&self) -> String {
        let describe = |piece: &Piece| match piece {
            Piece::Command(command) => command.to_string(),
            Piece::Verbatim(_) => "bytes that are not a command of this kit".to_owned(),
        };
        self.0.iter().map(describe).collect::<Vec<_>>().join(", ")
    }

    pub(super) async fn run(self, line: &Line) -> Result<(), JobError> {
        let model = line.model();
        let time = |piece: &Piece| match piece {
            Piece::Command(command) => command.line_time(model),
            Piece::Verbatim(bytes) => wire::time_to_kit(bytes.len()) + SETTLE_TIME,
        };
        line.begin(Activity::Talking, self.0.iter().map(time).sum());
        {
            // Stored first, in case the page closes part of the way through.
            let books = &mut line.state().books;
            if let Some(ledger) = &mut books.current {
                for command in self.commands() {
                    if let Command::Write(record, bytes) = command {
                        ledger.intend(*record, bytes);
                    }
                }
            }
            books.save();
        }
        for piece in self.0 {
            let duration = time(&piece);
            match piece {
                Piece::Command(command) => drop(line.send(command).await?),
                Piece::Verbatim(bytes) => {
                    let now = line.state().now;
                    line.state().host.send_verbatim(bytes, now);
                    line.wait(duration, |_| false).await?;
                    line.state().progress.done += duration;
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
    fn an_erase_is_found_among_other_bytes() {
        let script = Script::from_lines([&b"\x00\x22\x21\x55\xAA\x52\x52\x01\x2D00"[..]], Model::Lcd64x32);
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
