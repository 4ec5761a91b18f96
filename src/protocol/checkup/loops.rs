//! The points that show only in a running loop.
//!
//! Show starts the loop on both keys, so until its end neither key's links can disturb the other.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::kit::{Block, Flash, Key, KitModel, Link, PerKey, Record, TimerUnit};
use crate::protocol::line::{Line, LineState, reports_in};
use crate::protocol::{Command, JobError, Report};

/// In timer counts. Shorter watches drown in USB latency; longer ones try the user's patience.
const WATCH_COUNTS: RangeInclusive<u32> = 40..=4000;
const IDEAL_WATCH_COUNTS: u32 = 400;
/// Shorter frames on both keys report faster than the line can carry, which would spoil the timing.
const SHORTEST_TIMED_FRAME: u32 = 30;
const MOST_TIMINGS: u32 = 6;
const REPORT_SLACK: Duration = Duration::from_millis(500);

/// Timer2 = 0 is itself an open point, so such a loop is no use for finding out the others.
fn is_watchable(model: KitModel, block: &Block, frames: usize) -> bool {
    let counts = block.timer.counts();
    // At either timer unit, the frame must outlast the time that its picture takes.
    let shortest = SHORTEST_TIMED_FRAME.max(2 * model.display(Key::One).shortest_frame().as_millis() as u32);
    block.timer.1 > 0 && counts >= shortest && counts * frames as u32 <= *WATCH_COUNTS.end()
}

fn longest_wait(block: &Block, frames: usize) -> Duration {
    Duration::from_millis(block.timer.counts().into()) * frames as u32 + REPORT_SLACK
}

async fn show(line: &Line, block: &Block) -> Result<(), JobError> {
    line.send(Command::Show(PerKey::both(block.address))).await.map(drop)
}

/// Whether a timer expires within a frame's time of the last command.
async fn hears_timer(line: &Line, block: &Block) -> Result<bool, JobError> {
    let has_expired =
        |state: &LineState| reports_in(state.answer()).any(|(_, report)| matches!(report, Report::TimerExpired(_)));
    line.wait(longest_wait(block, 1), has_expired).await
}

struct Watched {
    /// From key 1's report of the first frame to its report of the one after the last.
    taken: Duration,
    next: Link,
    /// How long Show's own reply was held up, by USB and by older reports.
    delay: Duration,
}

/// Image reports are compared with each other, as kits differ in where they put `83` and `79`.
async fn watch(line: &Line, block: &Block, frames: usize) -> Result<Option<Watched>, JobError> {
    // The first one clears away the reports of whatever was running.
    show(line, block).await?;
    let last_key = line.model().keys().last();
    let is_last_report = |(_, report)| matches!(report, Report::Showing(key, ..) if Some(&key) == last_key);
    line.wait(REPORT_SLACK, |state| reports_in(state.answer()).any(is_last_report)).await?;
    show(line, block).await?;
    let watched = |state: &LineState| {
        let mut images = reports_in(state.answer()).filter_map(|(at, report)| match report {
            Report::Showing(Key::One, address, _) => Some((at, address)),
            _ => None,
        });
        let (start, _) = images.next().filter(|(_, address)| *address == block.address.into())?;
        let (end, next) = images.nth(frames - 1)?;
        Some(Watched {
            taken: end - start,
            next,
            delay: state.answer().first()?.0.saturating_sub(state.host.sent_at()),
        })
    };
    line.wait(longest_wait(block, frames), |state| watched(state).is_some()).await?;
    // A press is reported after the images that it brings.
    line.wait(Duration::from_millis(20), |_| false).await?;
    let state = line.state();
    let was_pressed = reports_in(state.answer()).any(|(_, report)| matches!(report, Report::Pressed(_)));
    Ok(watched(&state).filter(|_| !was_pressed))
}

/// A unit counts once it has been measured twice with no other between.
pub async fn measure_timer_unit(line: &Line, flash: &Flash) -> Result<Option<TimerUnit>, JobError> {
    let candidates = flash.blocks().filter(|block| is_watchable(flash.model(), block, 1)).filter_map(|block| {
        let frames =
            block.members(flash.model()).count().min(IDEAL_WATCH_COUNTS.div_ceil(block.timer.counts()) as usize);
        let counts = block.timer.counts() * frames as u32;
        WATCH_COUNTS.contains(&counts).then_some((counts, block, frames))
    });
    let Some((counts, block, frames)) = candidates.min_by_key(|(counts, ..)| counts.abs_diff(IDEAL_WATCH_COUNTS))
    else {
        return Ok(None);
    };
    let (at_one_millisecond, mut previous) = (Duration::from_millis(counts.into()), None);
    for timing in 0..MOST_TIMINGS {
        // At a new phase each time, so that Show does not keep meeting the same reports.
        line.wait(Duration::from_millis(7) * timing, |_| false).await?;
        let watched = watch(line, &block, frames).await?.filter(|watched| watched.delay < at_one_millisecond / 4);
        let unit = watched.and_then(|watched| match watched.taken.as_micros() * 100 / at_one_millisecond.as_micros() {
            35..=65 => Some(TimerUnit::HalfMillisecond),
            80..=125 => Some(TimerUnit::Millisecond),
            _ => None,
        });
        if unit.is_some() && unit == previous {
            return Ok(unit);
        }
        previous = unit.or(previous);
    }
    Ok(None)
}

/// Needs a loop whose first and last blocks disagree, which Keyflip itself never writes.
pub async fn takes_links_from_end_block(line: &Line, flash: &Flash) -> Result<Option<bool>, JobError> {
    for first in flash.blocks().filter(|block| is_watchable(flash.model(), block, block.members(flash.model()).count()))
    {
        let Some(last) = first.end.target().filter(|end| *end > first.address).and_then(|end| flash.block(end)) else {
            continue;
        };
        let next = |block: &Block| match block.at_end[Key::One] {
            Link::UNCHANGED => Some(first.address),
            link => link.target().filter(|address| flash.block(*address).is_some()),
        };
        if next(&first).zip(next(&last)).is_some_and(|(one, other)| one != other) {
            let watched = watch(line, &first, first.members(flash.model()).count()).await?;
            return Ok(watched.map(|watched| watched.next.target() == next(&last)));
        }
    }
    Ok(None)
}

pub async fn zero_timer_runs(line: &Line, flash: &Flash) -> Result<Option<bool>, JobError> {
    let is_short = |block: &Block| block.timer.1 == 0 && WATCH_COUNTS.contains(&block.timer.counts());
    let Some(block) = flash.blocks().find(is_short) else { return Ok(None) };
    show(line, &block).await?;
    hears_timer(line, &block).await.map(Some)
}

/// Long enough that its first frame outlasts the next command.
fn short_loop(flash: &Flash) -> Option<Block> {
    flash
        .blocks()
        .filter(|block| is_watchable(flash.model(), block, 1))
        .min_by_key(|block| block.timer.counts().abs_diff(200))
}

pub async fn runs_through_reads(line: &Line, flash: &Flash) -> Result<Option<bool>, JobError> {
    let Some(block) = short_loop(flash) else { return Ok(None) };
    show(line, &block).await?;
    line.send(Command::Read(Record::Setup)).await?;
    hears_timer(line, &block).await.map(Some)
}

/// Call on a stopped kit.
pub async fn show_restarts_timers(line: &Line, flash: &Flash) -> Result<Option<bool>, JobError> {
    let Some(block) = short_loop(flash) else { return Ok(None) };
    show(line, &block).await?;
    hears_timer(line, &block).await.map(Some)
}
