//! Shows the frame being drawn on the real keys, by way of addresses that the program does not use.

use std::cell::RefCell;
use std::time::Duration;

use super::line::{Line, reports_in};
use super::recognise::recognise;
use super::speed::Traffic;
use super::write::write;
use super::{Activity, Command, JobError, Ledger, Report};
use crate::kit::{Address, Block, Bytes, Display, Key, KitModel, Level, PerKey, Phases, Record};

/// Addresses are booked in the stored ledger this many at a time, so few strokes wait for storage.
const BOOKING: usize = 16;
const REPORT_WAIT: Duration = Duration::from_millis(300);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PreviewFrame {
    pub model: KitModel,
    pub display: Display,
    pub image: Bytes,
    pub backlights: PerKey<Phases<u8>>,
    pub level: Level,
}

#[derive(Debug, Default)]
pub struct Preview {
    /// Booked but not written yet, the next one last.
    booked: Vec<Address>,
    /// So that undo and going back to a frame cost no address.
    written: Vec<(Bytes, Address)>,
    showing: Option<PreviewFrame>,
    is_recognised: bool,
    /// Known once a Show has been tried on the stopped kit.
    pub needs_reboot_to_show: Option<bool>,
}

fn records(model: KitModel, address: Address) -> impl Iterator<Item = Record> {
    model.displays().iter().map(move |display| Record::Image(*display, address)).chain([Record::Block(address)])
}

fn free_addresses(ledger: &Ledger) -> impl Iterator<Item = Address> {
    let model = ledger.flash.model();
    model.addresses().rev().filter(move |address| !records(model, *address).any(|record| ledger.has(record)))
}

pub fn addresses_left(ledger: &Ledger) -> usize {
    free_addresses(ledger).count()
}

impl Preview {
    /// A booked address is planned as all zeros, which in a ledger stands for "could be anything".
    fn next_address(&mut self, line: &Line) -> Result<Address, JobError> {
        let ledgers = &mut line.state().ledgers;
        let ledger = ledgers.current.as_ref().ok_or(JobError::ContentsUnknown)?;
        if self.booked.is_empty() {
            self.booked = free_addresses(ledger).take(BOOKING).collect();
            self.booked.reverse();
            let zeros = |record: Record| (record, vec![0; record.length()].into());
            let model = ledger.flash.model();
            ledgers.plan(self.booked.iter().flat_map(|address| records(model, *address)).map(zeros).collect());
        }
        self.booked.pop().ok_or(JobError::NoFreeAddress)
    }
}

async fn store(line: &Line, preview: &RefCell<Preview>, frame: &PreviewFrame) -> Result<Address, JobError> {
    if let Some((_, address)) = preview.borrow().written.iter().find(|(image, _)| *image == frame.image) {
        return Ok(*address);
    }
    let address = preview.borrow_mut().next_address(line)?;
    let block = Block::still(address, frame.backlights[Key::One]).to_bytes(frame.model).into();
    for (record, bytes) in
        [(Record::Image(frame.display, address), frame.image.clone()), (Record::Block(address), block)]
    {
        write(line, record, &bytes).await?;
        line.state().ledgers.confirm(record, &bytes);
    }
    preview.borrow_mut().written.push((frame.image.clone(), address));
    Ok(address)
}

/// A key with another display has no image at the address and would go full white, so it shows its start.
fn places_to_show(line: &Line, frame: &PreviewFrame, address: Address) -> PerKey<Address> {
    let start = line.state().ledgers.believed().map(|flash| flash.start()).unwrap_or_default();
    PerKey::from_fn(|key| start[key].target().filter(|_| frame.model.display(key) != frame.display).unwrap_or(address))
}

/// Sends Show, and says whether the kit reported that it obeyed.
pub(super) async fn show_and_listen(line: &Line, addresses: PerKey<Address>) -> Result<bool, JobError> {
    line.send(Command::Show(addresses)).await?;
    line.wait(REPORT_WAIT, |state| reports_in(state.answer()).any(|(_, report)| matches!(report, Report::Showing(..))))
        .await
}

pub(super) async fn show(line: &Line, preview: &RefCell<Preview>, frame: PreviewFrame) -> Result<(), JobError> {
    line.expect_model(frame.model)?;
    if !preview.borrow().is_recognised {
        recognise(line).await?;
        preview.borrow_mut().is_recognised = true;
    }
    line.begin(Activity::Previewing, Traffic::default());
    let mut showing = preview.borrow_mut().showing.take();
    if showing.as_ref().is_none_or(|showing| showing.image != frame.image) {
        let addresses = places_to_show(line, &frame, store(line, preview, &frame).await?);
        let known = preview.borrow().needs_reboot_to_show;
        let needs_reboot = match known {
            Some(needs_reboot) => needs_reboot,
            None => !show_and_listen(line, addresses).await?,
        };
        preview.borrow_mut().needs_reboot_to_show = Some(needs_reboot);
        if needs_reboot {
            line.send(Command::Reboot).await?;
            showing = None;
        }
        if needs_reboot || known.is_some() {
            line.send(Command::Show(addresses)).await?;
        }
    }
    if !frame.model.is_oled() {
        line.send(Command::Backlight(frame.backlights)).await?;
    }
    if showing.is_none_or(|showing| showing.level != frame.level) {
        line.send(Command::SetLevel(frame.level)).await?;
    }
    preview.borrow_mut().showing = Some(frame);
    Ok(())
}
