//! Finds out which reading of each open point a kit follows, without writing to its flash.

use std::fmt;
use std::time::Duration;

use super::line::{Activity, JobError, Line, LineState};
use super::{AddressForm, Command, Identity, Meaning, ReleaseForm, Report, preview};
use crate::kit::{Address, Block, Flash, Key, Link, Moment, PerKey, Record, TimerUnit};

/// How many blocks are searched for loops to watch.
const SEARCHED_BLOCKS: usize = 64;
const PRESS_WAIT: Duration = Duration::from_secs(5);
const AFTERMATH: Duration = Duration::from_millis(100);
/// In timer counts. Shorter watches drown in USB latency; longer ones try the user's patience.
const WATCH_COUNTS: std::ops::RangeInclusive<u32> = 80..=4000;
/// Shorter frames report faster than the line can carry, which would spoil the timing.
const SHORTEST_TIMED_FRAME: u32 = 12;

/// `None` where this kit's contents gave no chance to observe the point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    pub identity: Identity,
    pub timer_unit: Option<TimerUnit>,
    pub address_form: Option<AddressForm>,
    pub release_form: Option<ReleaseForm>,
    pub block_read_code: u8,
    pub says_done_after_read: bool,
    pub says_done_before_reboot: bool,
    pub reports_before_booted: Option<bool>,
    pub shows_while_stopped: Option<bool>,
    pub takes_links_from_end_block: Option<bool>,
}

fn counts(block: &Block) -> u32 {
    u32::from(block.timer.0) * u32::from(block.timer.1)
}

/// Sends a command, and returns the transcript's serial number from before it and whether `79` came.
async fn observe(line: &Line, command: Command) -> Result<(u64, bool), JobError> {
    line.send(command).await?;
    let sent = line.state().host.transcript.entries().rfind(|entry| entry.is_sent()).map_or(0, |entry| entry.serial);
    line.wait(AFTERMATH, |_| false).await?;
    let state = line.state();
    Ok((sent, state.host.transcript.entries().any(|entry| entry.serial > sent && entry.meaning == Meaning::Done)))
}

/// Plays a loop for `frames` frames. Returns how long they took and what key 1 showed next.
async fn watch(line: &Line, block: &Block, frames: usize) -> Result<Option<(Duration, Option<Address>)>, JobError> {
    line.send(Command::Show(PerKey::both(block.address))).await?;
    let serial = line.state().host.transcript.next_serial();
    let outcome = |state: &LineState| -> Option<(Moment, Option<Address>)> {
        let mut reports = state.reports_since(serial).take_while(|(_, report)| !matches!(report, Report::Pressed(_)));
        let (start, _) = reports.find(|(_, report)| matches!(report, Report::Showing(Key::One, ..)))?;
        let (end, _) =
            reports.by_ref().filter(|(_, report)| *report == Report::TimerExpired(Key::One)).nth(frames - 1)?;
        let next = reports.find_map(|(_, report)| match report {
            Report::Showing(Key::One, address, _) => address.target(),
            _ => None,
        });
        Some((end - start, next))
    };
    let limit = Duration::from_millis(u64::from(counts(block)) * frames as u64) + AFTERMATH * 5;
    line.wait(limit, |state| outcome(state).is_some_and(|(_, next)| next.is_some())).await?;
    Ok(outcome(&line.state()))
}

async fn measure_timer_unit(line: &Line, blocks: &[Block]) -> Result<Option<TimerUnit>, JobError> {
    let timed = blocks.iter().filter(|block| counts(block) >= SHORTEST_TIMED_FRAME).filter_map(|block| {
        let repeats = block.at_end == PerKey::default();
        let available = if repeats { usize::MAX } else { block.members().count() };
        let frames = available.min(1000_u32.div_ceil(counts(block)) as usize);
        let total = counts(block) * frames as u32;
        WATCH_COUNTS.contains(&total).then_some((total, block, frames))
    });
    let Some((total, block, frames)) = timed.min_by_key(|(total, ..)| total.abs_diff(1000)) else { return Ok(None) };
    let taken = watch(line, block, frames).await?.map(|(taken, _)| taken.as_millis() * 100 / u128::from(total));
    Ok(taken.and_then(|percent| match percent {
        35..=65 => Some(TimerUnit::HalfMillisecond),
        80..=120 => Some(TimerUnit::Millisecond),
        _ => None,
    }))
}

/// Needs a loop whose first and last blocks disagree, which Keyflip itself never writes.
async fn find_link_source(line: &Line, flash: &Flash, blocks: &[Block]) -> Result<Option<bool>, JobError> {
    for first in blocks {
        let frames = first.members().count();
        let Some(last) = first.end.target().filter(|end| *end > first.address).and_then(|end| flash.block(end)) else {
            continue;
        };
        let next = |block: &Block| match block.at_end[Key::One] {
            Link::UNCHANGED => Some(first.address),
            link => link.target().filter(|address| flash.block(*address).is_some()),
        };
        let is_watchable =
            counts(first) >= SHORTEST_TIMED_FRAME && counts(first) * frames as u32 <= *WATCH_COUNTS.end();
        if is_watchable && next(first).zip(next(&last)).is_some_and(|(one, other)| one != other) {
            return Ok(watch(line, first, frames)
                .await?
                .and_then(|(_, shown)| shown)
                .map(|shown| Some(shown) == next(&last)));
        }
    }
    Ok(None)
}

pub(super) async fn check(line: &Line, identity: Identity) -> Result<Findings, JobError> {
    line.begin(Activity::Checking, PRESS_WAIT);
    let (_, says_done_after_read) = observe(line, Command::Read(Record::Setup)).await?;
    let mut flash = Flash::erased(line.model());
    for record in Address::all().take(SEARCHED_BLOCKS).map(Record::Block) {
        flash.replace(record, line.send(Command::Read(record)).await?);
    }
    let blocks: Vec<Block> = Address::all().filter_map(|address| flash.block(address)).collect();
    let shows_while_stopped = match blocks.first() {
        Some(block) => Some(preview::show_and_listen(line, block.address).await?),
        None => None,
    };
    line.wait(AFTERMATH, |_| false).await?;
    let (serial, says_done_before_reboot) = observe(line, Command::Reboot).await?;
    let boot_reports: Vec<Report> = line.state().reports_since(serial).map(|(_, report)| report).collect();
    let address_form = boot_reports.iter().find_map(|report| match report {
        Report::Showing(_, _, form) => Some(*form),
        _ => None,
    });
    let timer_unit = measure_timer_unit(line, &blocks).await?;
    let takes_links_from_end_block = find_link_source(line, &flash, &blocks).await?;
    line.send(Command::Reboot).await?;
    line.begin(Activity::AwaitingPress, PRESS_WAIT);
    line.wait(PRESS_WAIT, |state| state.mirror.release_form.is_some()).await?;
    let state = line.state();
    Ok(Findings {
        identity,
        timer_unit,
        address_form,
        release_form: state.mirror.release_form,
        block_read_code: state.host.dialect.block_read_code,
        says_done_after_read,
        says_done_before_reboot,
        reports_before_booted: address_form.map(|_| matches!(boot_reports.first(), Some(Report::Showing(..)))),
        shows_while_stopped,
        takes_links_from_end_block,
    })
}

/// Plain text, to paste into a bug report.
impl fmt::Display for Findings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "Keyflip {} kit check", env!("CARGO_PKG_VERSION"))?;
        writeln!(formatter, "Controller: {}", self.identity)?;
        writeln!(formatter, "Read block: 2B {:02X}", self.block_read_code)?;
        let no_block = "no valid block to show";
        let points = [
            (
                "Timer unit",
                self.timer_unit.map(|unit| unit == TimerUnit::Millisecond),
                ["1 ms", "0.5 ms", "no loop that could be timed"],
            ),
            (
                "Address after FF/FE",
                self.address_form.map(|form| form == AddressForm::Raw),
                ["two raw bytes", "four hex characters", no_block],
            ),
            (
                "Release",
                self.release_form.map(|form| form == ReleaseForm::C1),
                ["C1/C2", "B1/B2", "no key was pressed"],
            ),
            ("79 after read data", Some(self.says_done_after_read), ["sent", "not sent", ""]),
            ("79 after reboot", Some(self.says_done_before_reboot), ["sent", "not sent", ""]),
            ("Reports at boot", self.reports_before_booted, ["before 11", "after 11", no_block]),
            ("Show while stopped", self.shows_while_stopped, ["changes the image", "is ignored", no_block]),
            (
                "At-end links",
                self.takes_links_from_end_block,
                ["from the end block", "from the first block", "no loop whose blocks disagree"],
            ),
            ("Timer2 = 0", None, ["", "", "Keyflip never writes it"]),
        ];
        points.into_iter().try_for_each(|(point, finding, [yes, no, unobserved])| match finding {
            Some(is_yes) => writeln!(formatter, "{point}: {}", if is_yes { yes } else { no }),
            None => writeln!(formatter, "{point}: not observed ({unobserved})"),
        })
    }
}
