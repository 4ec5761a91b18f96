//! Finds out whether the attached kit is one whose contents a ledger describes.

use std::time::Duration;

use super::line::Line;
use super::speed::{Speed, Traffic};
use super::{Activity, Command, JobError, Ledger};
use crate::kit::{Flash, Record};

/// Spent once a connection on comparing a marked kit with its stored ledger.
const SAMPLING_TIME: Duration = Duration::from_secs(2);

/// The stored ledger whose mark the kit carries.
pub async fn ledger_by_mark(line: &Line) -> Result<Option<Ledger>, JobError> {
    if line.state().ledgers.store.marks().is_empty() {
        return Ok(None);
    }
    let mut flash = Flash::erased(line.model());
    flash.replace(Record::Setup, line.send(Command::Read(Record::Setup)).await?);
    let ledger = flash.customer_bytes().and_then(|mark| line.state().ledgers.store.load(mark));
    Ok(ledger.filter(|ledger| ledger.flash.model() == flash.model()))
}

/// Random records that are quick to read, with the first free block among them to notice another program's additions.
fn draw_sample(ledger: &Ledger, speed: Speed, random: &mut fastrand::Rng) -> Vec<Record> {
    let mut records: Vec<Record> =
        ledger.flash.records().map(|(record, _)| record).filter(|record| !record.is_bulky()).collect();
    random.shuffle(&mut records);
    let first_free = Record::all(ledger.flash.model())
        .find(|record| matches!(record, Record::Block(_)) && !ledger.flash.contains(*record));
    let mut spent = Traffic::default();
    let is_affordable = |record: &Record| {
        spent += Traffic::of_read(*record);
        speed.time(spent) < SAMPLING_TIME
    };
    first_free.into_iter().chain(records).take_while(is_affordable).collect()
}

/// Returns the ledger that the kit may be described by, and whether the kit agrees with it.
async fn compare_with_ledger(line: &Line) -> Result<Option<(Ledger, bool)>, JobError> {
    let current = line.state().ledgers.current.clone();
    let mut sample = vec![Record::Setup];
    let ledger = match current {
        Some(ledger) => ledger,
        None => {
            let Some(ledger) = ledger_by_mark(line).await? else { return Ok(None) };
            let speed = line.speed();
            sample.extend(draw_sample(&ledger, speed, &mut line.state().ledgers.random));
            ledger
        }
    };
    sample.extend(ledger.latest);
    for record in sample.into_iter().filter(|record| !ledger.unconfirmed.contains(record)) {
        if !line.holds(record, ledger.flash.read(record)).await? {
            return Ok(Some((ledger, false)));
        }
    }
    Ok(Some((ledger, true)))
}

/// Leaves a current ledger only if the kit agrees with it. One that cannot be read has unknown contents.
pub async fn recognise(line: &Line) -> Result<(), JobError> {
    line.begin(Activity::Recognising, Traffic::of_pause(SAMPLING_TIME));
    let compared = compare_with_ledger(line).await;
    let ledgers = &mut line.state().ledgers;
    match compared {
        Ok(Some((ledger, agrees))) => {
            ledgers.current = Some(ledger);
            if !agrees {
                ledgers.discard();
            }
        }
        Ok(None) if ledgers.store.marks().is_empty() => {}
        Err(error) if !error.is_unreadable() => return Err(error),
        Ok(None) | Err(_) => ledgers.discard(),
    }
    Ok(())
}
