//! Reads a kit's flash.

use std::collections::BTreeSet;
use std::time::Duration;

use super::line::Line;
use super::speed::Traffic;
use super::{Activity, Command, JobError, Speed};
use crate::kit::{Address, Flash, Link, Model, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadScope {
    /// What the start addresses lead to.
    Linked,
    /// Every block, and the images that valid blocks show.
    AllBlocks,
    /// Every record, for an exact backup.
    Everything,
}

impl ReadScope {
    fn first_records(self) -> Vec<Record> {
        match self {
            Self::Linked => vec![Record::Setup],
            Self::AllBlocks => Record::all().filter(|record| !matches!(record, Record::Image(_))).collect(),
            Self::Everything => Record::all().collect(),
        }
    }

    /// Following links can only add to this.
    pub fn least_time(self, model: Model, speed: Speed) -> Duration {
        speed.time(Traffic::of_reads(self.first_records(), model))
    }
}

struct Reader<'a> {
    line: &'a Line,
    flash: Flash,
    /// Not while following links, where each block may lead to one more.
    is_length_known: bool,
}

impl Reader<'_> {
    /// A block that no write could have made is noise, and is read again. If it stays, the kit
    /// ignores it and no restore could put it back, so it counts as erased.
    async fn read_possible(&self, record: Record) -> Result<Vec<u8>, JobError> {
        for _ in 0..3 {
            let bytes = self.line.send(Command::Read(record)).await?;
            if Flash::is_erased(&bytes) || record.can_hold(&bytes) {
                return Ok(bytes);
            }
        }
        Ok(self.flash.read(record).to_vec())
    }

    async fn fetch(&mut self, records: impl IntoIterator<Item = Record>) -> Result<(), JobError> {
        let missing: BTreeSet<Record> = records.into_iter().filter(|record| !self.flash.contains(*record)).collect();
        if self.is_length_known {
            self.line.state().total += Traffic::of_reads(missing.iter().copied(), self.flash.model());
        }
        for record in missing {
            let bytes = self.read_possible(record).await?;
            self.flash.replace(record, bytes);
        }
        Ok(())
    }

    /// Fetches all that these addresses can show, a wave of links at a time.
    async fn follow(&mut self, mut wave: Vec<Address>) -> Result<(), JobError> {
        let mut seen = BTreeSet::new();
        while !wave.is_empty() {
            wave.retain(|address| seen.insert(*address));
            self.fetch(wave.iter().copied().map(Record::Block)).await?;
            let heads: Vec<_> = wave.iter().filter_map(|address| self.flash.block(*address)).collect();
            let members: BTreeSet<Address> = heads.iter().flat_map(|block| block.members()).collect();
            self.fetch(members.into_iter().flat_map(|address| [Record::Image(address), Record::Block(address)]))
                .await?;
            let ends =
                heads.iter().filter_map(|block| self.flash.block(block.end.target()?)).flat_map(|block| block.at_end.0);
            let links = heads.iter().flat_map(|block| [block.on_press.0, block.at_end.0]).flatten();
            wave = links.chain(ends).filter_map(|link| link.target()).collect();
        }
        Ok(())
    }
}

pub(super) async fn read(line: &Line, scope: ReadScope) -> Result<Flash, JobError> {
    line.begin(Activity::Reading, Traffic::default());
    let mut reader = Reader { line, flash: Flash::erased(line.model()), is_length_known: scope != ReadScope::Linked };
    reader.fetch(scope.first_records()).await?;
    match scope {
        ReadScope::Linked => {
            reader.follow(reader.flash.start().0.into_iter().filter_map(Link::target).collect()).await?
        }
        ReadScope::AllBlocks => reader.follow(Address::all().collect()).await?,
        ReadScope::Everything => {}
    }
    let ledgers = &mut line.state().ledgers;
    ledgers.guess = Some(reader.flash.clone());
    if scope != ReadScope::Everything {
        ledgers.take_mark_out(&mut reader.flash);
    }
    Ok(reader.flash)
}
