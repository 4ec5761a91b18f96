//! Finds out which reading of each open point a kit follows, without writing to its flash.

mod loops;
mod report;

use std::collections::BTreeSet;
use std::pin::Pin;
use std::time::Duration;

use super::line::{Line, LineState, reports_in};
use super::speed::Traffic;
use super::{Activity, Command, Identity, JobError, Meaning, Report, preview, wire};
use crate::kit::{Address, Block, Flash, Input, Key, Link, Moment, PerKey, Record};
pub use report::KitReport;

/// How many blocks are searched for loops to watch: this many from the first, and as many that those lead to.
const SEARCHED_BLOCKS: usize = 64;
const PRESS_WAIT: Duration = Duration::from_secs(8);
/// For what follows a reply: enough for a full buffer of reports to go first.
const AFTERMATH: Duration = Duration::from_millis(300);

type Heard = Vec<(Moment, Meaning)>;

fn position(heard: &[(Moment, Meaning)], is_wanted: impl Fn(&Meaning) -> bool) -> Option<usize> {
    heard.iter().position(|(_, meaning)| is_wanted(meaning))
}

fn has(heard: &[(Moment, Meaning)], wanted: &Meaning) -> bool {
    heard.iter().any(|(_, meaning)| meaning == wanted)
}

/// Whether the first image report came before `other`.
fn is_image_reported_before(heard: &[(Moment, Meaning)], other: &Meaning) -> Option<bool> {
    let image = position(heard, |meaning| matches!(meaning, Meaning::Report(Report::Showing(..))))?;
    Some(image < position(heard, |meaning| meaning == other)?)
}

/// Sends a command, and returns all that the kit says from its acknowledgement until a little after.
async fn observe(line: &Line, command: Command) -> Result<Heard, JobError> {
    line.send(command).await?;
    line.wait(AFTERMATH, |_| false).await?;
    Ok(line.state().answer().to_vec())
}

/// On a stopped kit, so that no older report is taken for one of the boot's.
async fn observe_reboot(line: &Line) -> Result<Heard, JobError> {
    observe(line, Command::Stop).await?;
    observe(line, Command::Reboot).await?;
    Ok(line.state().host.heard().to_vec())
}

/// From the acknowledgement to the end of an image, which the kit sends with no break.
async fn measure_byte_time(line: &Line) -> Result<Duration, JobError> {
    let smallest = line.model().facts().banks.iter().copied().min_by_key(|display| display.image_length());
    let image = line
        .send(Command::Read(smallest.map_or(Record::Setup, |display| Record::Image(display, Address::FIRST))))
        .await?;
    let state = line.state();
    let start = state.answer().first().map_or(state.host.sent_at(), |(at, _)| *at);
    Ok((state.now - start) / (image.len() as u32 * 2))
}

/// Sends bytes that change nothing on a kit, and returns how long a refusal took, if one came.
async fn time_refusal(line: &Line, bytes: Vec<u8>, limit: Duration) -> Result<Option<Duration>, JobError> {
    line.send(Command::Ping).await?;
    line.send_verbatim(bytes);
    let time = |state: &LineState| {
        let answer = state.answer();
        Some(answer[position(answer, |meaning| *meaning == Meaning::Refused)?].0 - answer[0].0)
    };
    line.wait(limit, |state| time(state).is_some()).await?;
    Ok(time(&line.state()))
}

async fn read_likely_blocks(line: &Line) -> Result<Flash, JobError> {
    let mut flash = Flash::erased(line.model());
    let blocks = Address::all().take(SEARCHED_BLOCKS).chain([flash.model().facts().last_address]).map(Record::Block);
    for record in blocks.chain([Record::Setup]) {
        flash.replace(record, line.send(Command::Read(record)).await?);
    }
    let links = flash.blocks().flat_map(Block::targets).map(|(_, link)| link).chain(flash.start().0);
    let linked = links.filter_map(|link| flash.model().address(link.0)).map(Record::Block);
    let linked: BTreeSet<Record> = linked.filter(|record| !flash.contains(*record)).collect();
    for record in linked.into_iter().take(SEARCHED_BLOCKS) {
        flash.replace(record, line.send(Command::Read(record)).await?);
    }
    Ok(flash)
}

async fn show_erased_block(line: &Line, flash: &Flash) -> Result<Option<Option<Link>>, JobError> {
    let is_erased = |record: Record| flash.contains(record) && Flash::is_erased(flash.read(record));
    let Some(address) = Address::all().find(|address| is_erased(Record::Block(*address))) else { return Ok(None) };
    // Where Show is ignored, the program's own reports go on. None of those could name either of these.
    let heard = observe(line, Command::Show(PerKey::both(address))).await?;
    Ok(Some(reports_in(&heard).find_map(|(_, report)| match report {
        Report::Showing(Key::One, shown, _) if shown == address.into() || shown.target().is_none() => Some(shown),
        _ => None,
    })))
}

/// The first input to be pressed, the address that its key was showing, and how many keys the press put an image on.
fn first_press(heard: &[(Moment, Meaning)], are_images_first: bool) -> Option<(Input, Link, usize)> {
    let reports: Vec<Report> = reports_in(heard).map(|(_, report)| report).collect();
    let (index, input) = reports.iter().enumerate().find_map(|(index, report)| match report {
        Report::Pressed(input) => Some((index, *input)),
        _ => None,
    })?;
    // Every other image report has its own `83`, `84` or `11` on the side that faces the press.
    let is_image = |report: &&Report| matches!(report, Report::Showing(..));
    let (images, earlier) = if are_images_first {
        let images = reports[..index].iter().rev().take_while(is_image).count();
        (images, &reports[..index - images])
    } else {
        (reports[index + 1..].iter().take_while(is_image).count(), &reports[..index])
    };
    earlier.iter().rev().find_map(|report| match report {
        Report::Showing(shown_key, address, _) if *shown_key == input.key() => Some((input, *address, images)),
        _ => None,
    })
}

/// Reboots, waits for the user to press a key, and says whether a link of 0000 assigned its key anyway.
async fn observe_press(line: &Line, are_images_first: Option<bool>) -> Result<Option<bool>, JobError> {
    line.send(Command::Reboot).await?;
    line.begin(Activity::AwaitingPress, Traffic::default());
    let is_release = |(_, report)| matches!(report, Report::Released(..));
    line.wait(PRESS_WAIT, |state| reports_in(state.host.heard()).any(is_release)).await?;
    let press = are_images_first.and_then(|is_first| first_press(line.state().host.heard(), is_first));
    let Some((input, address, images)) = press.and_then(|(input, link, images)| Some((input, link.target()?, images)))
    else {
        return Ok(None);
    };
    let (keys, bytes) = (line.model().keys(), line.send(Command::Read(Record::Block(address))).await?);
    let links = Block::stored_at(line.model(), address, &bytes).map(|block| block.links(input.trigger()));
    Ok(links.filter(|links| keys.iter().any(|key| links[*key] == Link::UNCHANGED)).map(|_| images == keys.len()))
}

type Checking<'a> = Pin<Box<dyn Future<Output = Result<KitReport, JobError>> + 'a>>;

/// The check's code, so that it loads with the view that asks for it.
/// This, `Event::Reply` and `gather` save the first load 53 KiB.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Checkup(fn(&Line, Identity) -> Checking<'_>);

impl Checkup {
    pub fn new() -> Self {
        Self(|line, identity| Box::pin(check(line, identity)))
    }

    pub(super) fn run(self, line: &Line, identity: Identity) -> Checking<'_> {
        self.0(line, identity)
    }
}

impl PartialEq for Checkup {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

async fn check(line: &Line, identity: Identity) -> Result<KitReport, JobError> {
    line.begin(Activity::Checking, Traffic::default());
    line.send(Command::Stop).await?;
    let says_done_after_read = has(&observe(line, Command::Read(Record::Setup)).await?, &Meaning::Done);
    let byte_time = measure_byte_time(line).await?;
    let flash = read_likely_blocks(line).await?;
    let block_read_code = line.state().host.dialect.block_read_code;
    let lower_case_read = [&[0x2B, block_read_code][..], b"000a"].concat();
    let takes_lower_case = time_refusal(line, lower_case_read, AFTERMATH).await?.is_none();
    let gap = time_refusal(line, vec![0x26, 0x52], wire::LONGEST_GAP + AFTERMATH).await?;

    let first_block = Address::all().find(|address| flash.block(*address).is_some());
    let shows_while_stopped = match first_block {
        Some(address) => Some(preview::show_and_listen(line, PerKey::both(address)).await?),
        None => None,
    };
    // A kit that boots with no block at 0001 runs no loop at all.
    let runnable = if first_block == Some(Address::FIRST) { flash.clone() } else { Flash::erased(flash.model()) };
    let show_restarts_timers = loops::show_restarts_timers(line, &runnable).await?;

    let boot = observe_reboot(line).await?;
    let shown = observe(line, Command::Show(PerKey::both(first_block.unwrap_or(Address::FIRST)))).await?;
    let reports_before_done = is_image_reported_before(&shown, &Meaning::Done);
    let erased_block_report = show_erased_block(line, &flash).await?;
    let timer_unit = loops::measure_timer_unit(line, &runnable).await?;
    let takes_links_from_end_block = loops::takes_links_from_end_block(line, &runnable).await?;
    let zero_timer_runs = loops::zero_timer_runs(line, &runnable).await?;
    let runs_through_reads = loops::runs_through_reads(line, &runnable).await?;
    if let Some(runs) = runs_through_reads {
        line.state().execution.runs_through_reads = runs;
    }
    let press_assigns_both_keys = observe_press(line, reports_before_done).await?;
    let release_form = line.state().mirror.release_form;
    let show_code = line.state().host.dialect.show_code;
    Ok(KitReport {
        identity,
        block_read_code,
        show_code,
        timer_unit,
        address_form: reports_in(&boot).find_map(|(_, report)| match report {
            Report::Showing(_, _, form) => Some(form),
            _ => None,
        }),
        release_form,
        says_done_after_read,
        acknowledges_reboot: has(&boot, &Meaning::Acknowledged),
        says_done_before_reboot: has(&boot, &Meaning::Done),
        reports_before_booted: is_image_reported_before(&boot, &Meaning::Report(Report::Booted)),
        reports_before_done,
        runs_through_reads,
        shows_while_stopped,
        show_restarts_timers,
        press_assigns_both_keys,
        takes_links_from_end_block,
        zero_timer_runs,
        takes_lower_case,
        erased_block_report,
        byte_time,
        gap,
    })
}
