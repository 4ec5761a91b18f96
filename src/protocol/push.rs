//! Gets a flash image onto a kit with as little as possible on the line, and checks it.

use super::forecast::{AUTOMATIC_VERIFY_LIMIT, records_of, traffic_of_writes};
use super::line::Line;
use super::recognise::recognise;
use super::speed::{Speed, Traffic};
use super::write::{Evidence, write};
use super::{Activity, Command, Forecast, JobError, Meaning, Target, Verification};
use crate::kit::{Flash, Record};

/// A push that began with an erase has nothing of the user's to lose, and starts again this often.
const MOST_FRESH_STARTS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erasure {
    /// Write nothing if an erase turns out to be needed.
    Ask,
    /// The user has agreed, so erase whatever the kit holds.
    Confirmed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assurance {
    /// The kit accepted every write.
    Written,
    /// The kit is running and is being read back. Another result follows.
    Verifying,
    /// The kit accepted every write, but its answers to reads cannot be understood.
    Unreadable,
    /// Every record of the target was read back and compared.
    Verified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pushed {
    NeedsErase(Forecast),
    Done(Forecast, Assurance),
}

#[derive(Default)]
struct Written {
    all: Vec<Record>,
    /// They stay unconfirmed in the ledger until they have been read back.
    over_old_contents: Vec<Record>,
}

async fn compare(line: &Line, expected: &Flash, records: &[Record], activity: Activity) -> Result<(), JobError> {
    line.begin(activity, Traffic::of_reads(records.iter().copied()));
    for &record in records {
        if !line.holds(record, expected.read(record)).await? {
            // A write that went astray may have landed anywhere, so nothing in the ledger can be trusted.
            line.state().ledgers.discard();
            return Err(JobError::Mismatch(record));
        }
        line.state().ledgers.confirm(record, expected.read(record));
    }
    Ok(())
}

/// Compares with what was last pushed or restored, however the project has changed since.
pub(super) async fn verify_last(line: &Line) -> Result<(), JobError> {
    let expected = line.state().ledgers.last_target.clone().ok_or(JobError::NothingToVerify)?;
    compare(line, &expected, &records_of(&expected).collect::<Vec<_>>(), Activity::Verifying).await
}

#[cfg(not(target_arch = "wasm32"))]
pub(super) async fn first_difference(line: &Line, mut target: Target) -> Result<Option<Record>, JobError> {
    line.expect_model(target.flash.model())?;
    if !target.has_own_customer_bytes {
        let mut found = Flash::erased(line.model());
        found.replace(Record::Setup, line.read_surely(Record::Setup, target.flash.read(Record::Setup)).await?);
        target.flash.set_customer_bytes(found.customer_bytes().unwrap_or(0));
    }
    match compare(line, &target.flash, &records_of(&target.flash).collect::<Vec<_>>(), Activity::Verifying).await {
        Err(JobError::Mismatch(record)) => Ok(Some(record)),
        other => other.map(|()| None),
    }
}

/// Settles the mark, and returns the target as it will be on the kit.
fn mark(line: &Line, target: &Target) -> Result<Flash, JobError> {
    let ledgers = &mut line.state().ledgers;
    let fresh_mark = ledgers.fresh_mark();
    let ledger = ledgers.current.as_mut().ok_or(JobError::ContentsUnknown)?;
    if target.has_own_customer_bytes {
        // No stored ledger may describe a kit that carries this value, or that did carry the old mark.
        for mark in [ledger.mark.take(), target.flash.customer_bytes()].into_iter().flatten() {
            ledgers.store.forget(mark);
        }
    } else if ledger.is_erased(Record::Setup) {
        ledger.mark = Some(fresh_mark);
    }
    ledger.recall_images(&target.flash);
    Ok(target.on_kit(ledger))
}

/// The setup sorts first, so a kit whose push is interrupted already carries its mark.
async fn write_all(
    line: &Line,
    flash: &Flash,
    verification: Verification,
    activity: Activity,
) -> Result<Written, JobError> {
    let writes = {
        let ledgers = &mut line.state().ledgers;
        let writes = ledgers.current.as_ref().and_then(|ledger| ledger.writes_to_reach(flash));
        let writes = writes.ok_or(JobError::ContentsUnknown)?;
        ledgers.last_target = Some(flash.clone());
        ledgers.plan(writes.clone());
        writes
    };
    line.begin(activity, traffic_of_writes(&writes));
    let mut written = Written::default();
    let mut writes = writes.into_iter().peekable();
    while let Some((record, bytes)) = writes.next() {
        let was_erased = line.state().ledgers.current.as_ref().is_some_and(|ledger| ledger.is_erased(record));
        line.state().next_write = writes.peek().map(|(record, bytes)| Command::Write(*record, bytes.clone()));
        let evidence = write(line, record, &bytes).await;
        line.state().next_write = None;
        let (evidence, ledgers) = (evidence?, &mut line.state().ledgers);
        if was_erased || evidence == Evidence::ReadBack || verification == Verification::Never {
            ledgers.confirm(record, &bytes);
        } else {
            written.over_old_contents.push(record);
        }
        if let Some(ledger) = ledgers.current.as_mut().filter(|_| !record.is_bulky()) {
            ledger.latest = Some(record);
        }
        written.all.push(record);
    }
    Ok(written)
}

/// Reboots, and says whether the kit is expected to keep running while it is read.
async fn start_running(line: &Line) -> Result<bool, JobError> {
    // The flash is whole by now, so it is too late to cancel.
    let was_cancelled = std::mem::take(&mut line.state().is_cancelled);
    line.send(Command::Reboot).await?;
    // The recorded firmware resets before it can acknowledge, so a kit that does the same is likely its kin.
    let is_acknowledged = line.state().host.heard().iter().any(|(_, meaning)| *meaning == Meaning::Acknowledged);
    let was_cancelled = was_cancelled | std::mem::take(&mut line.state().is_cancelled);
    line.repeat_level().await?;
    let mut state = line.state();
    state.is_cancelled |= was_cancelled;
    Ok(state.execution.runs_through_reads || !is_acknowledged)
}

/// The most that is worth reading back. Even a few writes may have landed on another program's data.
fn records_to_check(flash: &Flash, written: &Written, verification: Verification, speed: Speed) -> Vec<Record> {
    let is_quick = |records: &Vec<Record>| {
        verification == Verification::WhenQuick
            && speed.time(Traffic::of_reads(records.iter().copied())) < AUTOMATIC_VERIFY_LIMIT
    };
    let choices = [records_of(flash).collect(), written.all.clone()];
    choices.into_iter().find(is_quick).unwrap_or_else(|| written.over_old_contents.clone())
}

async fn read_back(
    line: &Line,
    flash: &Flash,
    written: &Written,
    (forecast, verification): (Forecast, Verification),
) -> Result<Assurance, JobError> {
    let is_running = start_running(line).await?;
    if records_to_check(flash, written, verification, Speed::FASTEST).is_empty() && flash.records().next().is_some() {
        return Ok(Assurance::Written);
    }
    let activity = if is_running { Activity::VerifyingInBackground } else { Activity::Verifying };
    line.begin(activity, Traffic::default());
    if !line.state().host.meter.has_timed_a_read() {
        line.send(Command::Read(Record::Setup)).await?;
    }
    let records = records_to_check(flash, written, verification, line.speed());
    if is_running && !records.is_empty() {
        line.state().early_result = Some(Pushed::Done(forecast, Assurance::Verifying));
    }
    compare(line, flash, &records, activity).await?;
    let is_whole = verification == Verification::WhenQuick && records.len() == flash.records().count();
    Ok(if is_whole { Assurance::Verified } else { Assurance::Written })
}

async fn write_and_check(
    line: &Line,
    target: &Target,
    plan: (Forecast, Verification),
    activity: Activity,
) -> Result<Assurance, JobError> {
    if plan.0.erase.is_some() {
        line.send(Command::Erase).await?;
    }
    let flash = mark(line, target)?;
    let written = write_all(line, &flash, plan.1, activity).await?;
    match read_back(line, &flash, &written, plan).await {
        Err(JobError::Cancelled) => Ok(Assurance::Written),
        Err(error) if error.is_unreadable() => Ok(Assurance::Unreadable),
        result => result,
    }
}

pub(super) async fn push(
    line: &Line,
    target: &Target,
    erasure: Erasure,
    verification: Verification,
) -> Result<Pushed, JobError> {
    line.expect_model(target.flash.model())?;
    if erasure == Erasure::Ask {
        recognise(line).await?;
    }
    let speed = line.speed();
    let forecast =
        Forecast::new(line.state().ledgers.current.as_ref().filter(|_| erasure == Erasure::Ask), target, speed);
    if forecast.erase.is_some() && erasure == Erasure::Ask {
        return Ok(Pushed::NeedsErase(forecast));
    }
    let mut result = write_and_check(line, target, (forecast, verification), Activity::Writing).await;
    for _ in 0..MOST_FRESH_STARTS {
        // A job that is waiting would otherwise cancel the repair half way.
        if forecast.erase.is_some() && result.as_ref().is_err_and(JobError::needs_repair) && !line.state().is_cancelled
        {
            result = write_and_check(line, target, (forecast, verification), Activity::WritingAgain).await;
        }
    }
    let verify_time = line.speed().time(Traffic::of_reads(records_of(&target.flash)));
    Ok(Pushed::Done(Forecast { verify_time, ..forecast }, result?))
}

/// Erases, then writes a backup byte for byte: its own customer bytes, and no new mark.
pub(super) async fn restore(line: &Line, backup: Flash, verification: Verification) -> Result<Pushed, JobError> {
    line.expect_model(backup.model())?;
    let target = Target { flash: backup, has_own_customer_bytes: true };
    let outcome = push(line, &target, Erasure::Confirmed, verification).await;
    // Another browser may know the kit by the backup's mark, and would not notice our adding to it.
    let ledgers = &mut line.state().ledgers;
    ledgers.guess = ledgers.current.take().map(|ledger| ledger.flash);
    outcome
}
