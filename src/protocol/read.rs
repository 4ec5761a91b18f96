//! Reads a kit's flash.

use std::collections::BTreeSet;
use std::time::Duration;

use super::line::Line;
use super::speed::Traffic;
use super::{Activity, Command, JobError, Speed};
use crate::kit::{Address, Bytes, Flash, Key, KitModel, Record, gather};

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
    fn first_records(self, model: KitModel) -> Vec<Record> {
        match self {
            Self::Linked => vec![Record::Setup],
            Self::AllBlocks => Record::all(model).filter(|record| !record.is_image()).collect(),
            Self::Everything => Record::all(model).collect(),
        }
    }

    /// Following links can only add to this.
    pub fn least_time(self, model: KitModel, speed: Speed) -> Duration {
        speed.time(Traffic::of_reads(self.first_records(model)))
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
        let mut missing: BTreeSet<Record> = gather(records.into_iter().filter(|record| !self.flash.contains(*record)));
        // An image can take many seconds, so a read that was cancelled or cut short carries on.
        let earlier = self.line.state().read_so_far.clone();
        for (record, bytes) in earlier.into_iter().filter(|(record, _)| missing.remove(record)) {
            self.flash.replace(record, bytes);
        }
        if self.is_length_known {
            self.line.state().total += Traffic::of_reads(missing.iter().copied());
        }
        for record in missing {
            let bytes = Bytes::from(self.read_possible(record).await?);
            self.line.state().read_so_far.extend(record.is_image().then(|| (record, bytes.clone())));
            self.flash.replace(record, bytes);
        }
        Ok(())
    }

    /// Fetches the blocks that the keys can come to from here, a wave of links at a time, and then their images.
    async fn follow(&mut self, mut wave: Vec<(Key, Address)>) -> Result<(), JobError> {
        let (model, mut seen, mut images) = (self.flash.model(), BTreeSet::new(), BTreeSet::new());
        while !wave.is_empty() {
            wave.retain(|(key, address)| seen.insert((model.display(*key), *address)));
            self.fetch(wave.iter().map(|(_, address)| Record::Block(*address))).await?;
            let heads: Vec<_> =
                wave.iter().filter_map(|(key, address)| Some((*key, self.flash.block(*address)?))).collect();
            let members = heads
                .iter()
                .flat_map(|(key, block)| block.members(model).map(|address| (model.display(*key), address)));
            let members: BTreeSet<_> = gather(members);
            self.fetch(members.iter().map(|(_, address)| Record::Block(*address))).await?;
            images.extend(members.into_iter().map(|(display, address)| Record::Image(display, address)));
            let ends = heads.iter().filter_map(|(_, block)| self.flash.block(block.end.target()?));
            let links = heads.iter().flat_map(|(_, block)| block.targets());
            let links = links.chain(ends.flat_map(|block| Key::BOTH.map(|key| (key, block.at_end[key]))));
            wave = links.filter_map(|(key, link)| Some((key, model.address(link.0)?))).collect();
        }
        if !std::mem::replace(&mut self.is_length_known, true) {
            self.line.begin(Activity::Reading, Traffic::default());
        }
        self.fetch(images).await
    }
}

pub(super) async fn read(line: &Line, scope: ReadScope) -> Result<Flash, JobError> {
    line.begin(Activity::Reading, Traffic::default());
    let mut reader = Reader { line, flash: Flash::erased(line.model()), is_length_known: scope != ReadScope::Linked };
    reader.fetch(scope.first_records(line.model())).await?;
    let (model, start) = (line.model(), reader.flash.start());
    let keys = model.keys().iter().copied();
    match scope {
        ReadScope::Linked => {
            reader.follow(keys.filter_map(|key| Some((key, model.address(start[key].0)?))).collect()).await?
        }
        ReadScope::AllBlocks => {
            reader.follow(keys.flat_map(|key| model.addresses().map(move |address| (key, address))).collect()).await?
        }
        ReadScope::Everything => {}
    }
    line.state().read_so_far.clear();
    let ledgers = &mut line.state().ledgers;
    ledgers.guess = Some(reader.flash.clone());
    if scope != ReadScope::Everything {
        ledgers.take_mark_out(&mut reader.flash);
    }
    Ok(reader.flash)
}
