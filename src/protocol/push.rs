//! Gets a flash image onto a kit with as little as possible on the line, and checks it.

use std::time::Duration;

use super::line::{Activity, JobError, Line};
use super::{Command, Ledger, wire};
use crate::kit::{Bytes, Flash, Model, Record, Setup};

/// A push verifies by itself when that takes less than this.
const AUTOMATIC_VERIFY_LIMIT: Duration = Duration::from_secs(10);
/// Spent once a connection on comparing a marked kit with its stored ledger.
const SAMPLING_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erasure {
    /// Write nothing if an erase turns out to be needed.
    Ask,
    /// The user has agreed, so erase whatever the kit holds.
    Confirmed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verification {
    WhenQuick,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EraseReason {
    ContentsUnknown,
    BitsMustBeSet,
}

/// What a push will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Forecast {
    pub erase: Option<EraseReason>,
    /// How many addresses are written to.
    pub frames: usize,
    pub write_time: Duration,
    pub verify_time: Duration,
}

impl Forecast {
    pub(super) fn new(ledger: Option<&Ledger>, target: &Flash) -> Self {
        let model = target.model();
        let incremental =
            ledger.and_then(|ledger| ledger.writes_to_reach(&marked(target, customer_bytes(ledger).unwrap_or(0))));
        let reason = if ledger.is_some() { EraseReason::BitsMustBeSet } else { EraseReason::ContentsUnknown };
        let erase = incremental.is_none().then_some(reason);
        let writes =
            incremental.or_else(|| Ledger::erased(Flash::erased(model)).writes_to_reach(target)).unwrap_or_default();
        let by_address = writes.chunk_by(|(one, _), (other, _)| one.address() == other.address());
        Self {
            erase,
            frames: by_address.filter(|writes| writes[0].0 != Record::Setup).count(),
            write_time: time_to_write(&writes, model) + erase.map_or(Duration::ZERO, |_| wire::ERASE_TIME),
            verify_time: time_to_read(target.records().map(|(record, _)| record), model),
        }
    }

    pub fn writes_nothing(self) -> bool {
        self.write_time.is_zero()
    }

    pub fn verifies(self, verification: Verification) -> bool {
        verification == Verification::WhenQuick && self.verify_time < AUTOMATIC_VERIFY_LIMIT
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assurance {
    /// The kit accepted every write.
    Written,
    /// Every record of the target was read back and compared.
    Verified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pushed {
    NeedsErase(Forecast),
    Done(Forecast, Assurance),
}

fn time_to_write(writes: &[(Record, Bytes)], model: Model) -> Duration {
    writes.iter().map(|(record, _)| wire::write_time(*record, model)).sum()
}

pub(super) fn time_to_read(records: impl Iterator<Item = Record>, model: Model) -> Duration {
    records.map(|record| wire::read_time(record, model)).sum()
}

fn customer_bytes(ledger: &Ledger) -> Option<u16> {
    ledger.flash.setup().map(|setup| setup.customer)
}

fn marked(target: &Flash, customer: u16) -> Flash {
    let mut flash = target.clone();
    if let Some(setup) = target.setup() {
        flash.replace(Record::Setup, Setup { customer, ..setup }.to_bytes());
    }
    flash
}

/// Leaves a current ledger only if the kit agrees with it. Stops the kit if there is any to check.
pub(super) async fn recognise(line: &Line) -> Result<(), JobError> {
    let model = line.model();
    let current = line.state().books.current.clone();
    if current.is_none() && line.state().books.store.marks().is_empty() {
        return Ok(());
    }
    line.begin(Activity::Recognising, SAMPLING_TIME);
    let is_new = current.is_none();
    let candidate = match current {
        Some(ledger) => Some(ledger),
        None => {
            let setup = Setup::from_bytes(&line.send(Command::Read(Record::Setup)).await?);
            setup
                .and_then(|setup| line.state().books.store.load(setup.customer))
                .filter(|ledger| ledger.flash.model() == model)
        }
    };
    let mut agrees = false;
    if let Some(ledger) = &candidate {
        let mut sample = vec![Record::Setup];
        sample.extend(ledger.latest);
        if is_new {
            sample.extend(draw_sample(ledger, &mut line.state().books.random));
        }
        sample.retain(|record| !ledger.unconfirmed.contains(record));
        agrees = first_difference(line, &ledger.flash, &sample).await?.is_none();
    }
    let books = &mut line.state().books;
    books.current = candidate;
    if !agrees {
        books.discard();
    }
    Ok(())
}

/// Random records, with the first free block among them to notice another program's additions.
fn draw_sample(ledger: &Ledger, random: &mut fastrand::Rng) -> Vec<Record> {
    let mut records: Vec<Record> = ledger.flash.records().map(|(record, _)| record).collect();
    random.shuffle(&mut records);
    let first_free = Record::all().find(|record| matches!(record, Record::Block(_)) && !ledger.flash.contains(*record));
    let mut spent = Duration::ZERO;
    let is_affordable = |record: &Record| {
        spent += wire::read_time(*record, ledger.flash.model());
        spent < SAMPLING_TIME
    };
    first_free.into_iter().chain(records).take_while(is_affordable).collect()
}

async fn first_difference(line: &Line, expected: &Flash, records: &[Record]) -> Result<Option<Record>, JobError> {
    for &record in records {
        if !line.holds(record, expected.read(record)).await? {
            return Ok(Some(record));
        }
    }
    Ok(None)
}

async fn compare(line: &Line, expected: &Flash, records: &[Record]) -> Result<(), JobError> {
    line.begin(Activity::Verifying, time_to_read(records.iter().copied(), expected.model()));
    let Some(record) = first_difference(line, expected, records).await? else { return Ok(()) };
    // A write that went astray may have landed anywhere, so nothing in the ledger can be trusted.
    line.state().books.discard();
    Err(JobError::Mismatch(record))
}

/// Compares with what was last pushed or restored, however the project has changed since.
pub(super) async fn verify_last(line: &Line) -> Result<(), JobError> {
    let expected = line.state().books.last_target.clone().ok_or(JobError::NothingToVerify)?;
    compare(line, &expected, &expected.records().map(|(record, _)| record).collect::<Vec<_>>()).await
}

/// The setup sorts first, so a kit whose push is interrupted already carries its mark.
async fn write_all(line: &Line, target: &Flash) -> Result<Vec<Record>, JobError> {
    let writes = {
        let books = &mut line.state().books;
        let ledger = books.current.as_mut().ok_or(JobError::ContentsUnknown)?;
        let writes = ledger.writes_to_reach(target).ok_or(JobError::ContentsUnknown)?;
        for (record, bytes) in &writes {
            ledger.intend(*record, bytes);
        }
        ledger.latest = writes.last().map(|(record, _)| *record).or(ledger.latest);
        books.last_target = Some(target.clone());
        books.save();
        writes
    };
    line.begin(Activity::Writing, time_to_write(&writes, target.model()));
    for (record, bytes) in &writes {
        line.send(Command::Write(*record, bytes.clone())).await?;
    }
    Ok(writes.into_iter().map(|(record, _)| record).collect())
}

async fn erase(line: &Line, forecast: Forecast) -> Result<(), JobError> {
    line.begin(Activity::Writing, forecast.write_time);
    line.send(Command::Erase).await.map(drop)
}

async fn conclude(
    line: &Line,
    target: &Flash,
    forecast: Forecast,
    verification: Verification,
    written: &[Record],
) -> Result<Pushed, JobError> {
    if forecast.verifies(verification) {
        verify_last(line).await?;
        return Ok(Pushed::Done(forecast, Assurance::Verified));
    }
    // Too long to verify whole; still, a few writes may have landed on another program's data.
    if verification == Verification::WhenQuick
        && time_to_read(written.iter().copied(), target.model()) < AUTOMATIC_VERIFY_LIMIT
    {
        compare(line, target, written).await?;
    }
    Ok(Pushed::Done(forecast, Assurance::Written))
}

pub(super) async fn push(
    line: &Line,
    target: &Flash,
    erasure: Erasure,
    verification: Verification,
) -> Result<Pushed, JobError> {
    line.expect_model(target.model())?;
    let forecast = match erasure {
        Erasure::Ask => {
            recognise(line).await?;
            Forecast::new(line.state().books.current.as_ref(), target)
        }
        Erasure::Confirmed => Forecast::new(None, target),
    };
    match (forecast.erase, erasure) {
        (Some(_), Erasure::Ask) => return Ok(Pushed::NeedsErase(forecast)),
        (Some(_), Erasure::Confirmed) => erase(line, forecast).await?,
        (None, _) => {}
    }
    let target = {
        let books = &mut line.state().books;
        let fresh_mark = books.fresh_mark();
        let ledger = books.current.as_mut().ok_or(JobError::ContentsUnknown)?;
        let customer = customer_bytes(ledger).unwrap_or_else(|| *ledger.mark.insert(fresh_mark));
        marked(target, customer)
    };
    let written = write_all(line, &target).await?;
    conclude(line, &target, forecast, verification, &written).await
}

/// Erases, then writes a backup byte for byte: its own customer bytes, and no new mark.
pub(super) async fn restore(line: &Line, backup: &Flash, verification: Verification) -> Result<Pushed, JobError> {
    line.expect_model(backup.model())?;
    let forecast = Forecast::new(None, backup);
    erase(line, forecast).await?;
    let old_mark = backup.setup().map(|setup| setup.customer);
    if let Some(mark) = old_mark {
        line.state().books.store.forget(mark);
    }
    let outcome = match write_all(line, backup).await {
        Ok(written) => conclude(line, backup, forecast, verification, &written).await,
        Err(error) => Err(error),
    };
    // Another browser may know the kit by that mark, and would not notice our adding to it.
    let books = &mut line.state().books;
    books.guess = books.current.take().map(|ledger| ledger.flash);
    outcome
}
