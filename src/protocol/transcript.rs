//! The recent bytes on the line, with what they meant.

use std::collections::VecDeque;

use super::{Command, Report};
use crate::kit::{Block, Moment};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Command(Command),
    /// Typed bytes that are no command of this kit.
    Verbatim,
    Acknowledged,
    /// Still erasing.
    Busy,
    Data,
    Done,
    Refused,
    Report(Report),
    Unexpected,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Counts up from the first entry ever made.
    pub serial: u64,
    pub at: Moment,
    pub bytes: Vec<u8>,
    pub meaning: Meaning,
}

impl Entry {
    pub fn is_sent(&self) -> bool {
        matches!(self.meaning, Meaning::Command(_) | Meaning::Verbatim)
    }

    pub fn description(&self) -> String {
        match &self.meaning {
            Meaning::Command(command) => command.to_string(),
            Meaning::Report(report) => report.to_string(),
            Meaning::Verbatim => "not a command of this kit".to_owned(),
            Meaning::Acknowledged => "acknowledged".to_owned(),
            Meaning::Data if self.bytes.len() > Block::LENGTH * 2 => "image data".to_owned(),
            Meaning::Data => format!("data “{}”", self.bytes.escape_ascii()),
            Meaning::Busy => "busy".to_owned(),
            Meaning::Done => "done".to_owned(),
            Meaning::Refused => "refused".to_owned(),
            Meaning::Unexpected => "unexpected".to_owned(),
        }
    }
}

#[derive(Debug, Default)]
pub struct Transcript {
    entries: VecDeque<Entry>,
    next_serial: u64,
}

impl Transcript {
    pub const CAPACITY: usize = 2000;
    /// The longest reply. Longer runs are split, so that endless noise cannot grow one entry.
    const LONGEST_RUN: usize = 512;

    pub fn record(&mut self, at: Moment, bytes: &[u8], meaning: Meaning) {
        if let Some(last) = self.entries.back_mut()
            && matches!(meaning, Meaning::Data | Meaning::Unexpected)
            && last.meaning == meaning
            && last.bytes.len() < Self::LONGEST_RUN
        {
            last.bytes.extend_from_slice(bytes);
            return;
        }
        if self.entries.len() == Self::CAPACITY {
            self.entries.pop_front();
        }
        self.entries.push_back(Entry { serial: self.next_serial, at, bytes: bytes.to_vec(), meaning });
        self.next_serial += 1;
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries.iter()
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn endless_noise_takes_bounded_memory() {
        let mut transcript = Transcript::default();
        for _ in 0..1_200_000 {
            transcript.record(Moment::ZERO, &[0], Meaning::Unexpected);
        }
        assert_eq!(transcript.entries().count(), 2000);
        assert_eq!(transcript.entries().map(|entry| entry.bytes.len()).max(), Some(512));
    }
}
