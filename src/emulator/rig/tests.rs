//! The host's jobs, run against the emulator.

mod checkup;
mod faults;
mod preview;
mod push;
mod read;

use std::cell::RefCell;
use std::rc::Rc;

pub use faults::Faults;

use super::*;
use crate::formats::stored::listing;
use crate::kit::{Block, Level, Link, Phases, Record, Setup, Timer};
use crate::protocol::{Assurance, Forecast, Ledger, LedgerStore, Meaning};

/// One browser's storage. Clones share it, as successive page loads do.
#[derive(Clone, Default)]
struct Browser(Rc<RefCell<Vec<(u16, String)>>>);

impl LedgerStore for Browser {
    fn marks(&self) -> Vec<u16> {
        self.0.borrow().iter().map(|(mark, _)| *mark).collect()
    }

    fn load(&self, wanted: u16) -> Option<Ledger> {
        self.0.borrow().iter().find(|(mark, _)| *mark == wanted).map(|(_, text)| listing::read_ledger(text).unwrap())
    }

    fn save(&mut self, mark: u16, ledger: &Ledger) {
        self.forget(mark);
        self.0.borrow_mut().insert(0, (mark, listing::ledger_text(ledger)));
    }

    fn forget(&mut self, unwanted: u16) {
        self.0.borrow_mut().retain(|(mark, _)| *mark != unwanted);
    }
}

fn address(number: u16) -> Address {
    Address::new(number).unwrap()
}

/// One loop of 100 ms frames on both keys, each image filled with `fill`.
fn animation(model: Model, frames: u16, fill: u8) -> Flash {
    let mut flash = Flash::erased(model);
    flash
        .replace(Record::Setup, Setup { key_two_start: Address::FIRST, level: Level::HIGHEST, customer: 0 }.to_bytes());
    for address in (1..=frames).map(address) {
        let block = Block { end: Link(frames), timer: Timer(1, 100), ..Block::still(address, Phases::steady(0xC3)) };
        flash.replace(Record::Block(address), block.to_bytes());
        flash.replace(Record::Image(address), vec![fill; model.image_length()]);
    }
    flash
}

impl Rig {
    fn connect(flash: Flash, readings: Readings, browser: &Browser) -> Self {
        let seed = flash.to_string().len() as u64 + browser.marks().iter().map(|mark| u64::from(*mark)).sum::<u64>();
        Self::attach(Emulator::with_flash(flash, readings), Session::new(Box::new(browser.clone()), seed, Moment::ZERO))
    }

    fn blank(model: Model, browser: &Browser) -> Self {
        Self::connect(Flash::erased(model), Readings::default(), browser)
    }

    fn unplug(mut self) -> Flash {
        self.flash()
    }

    fn reconnect(self, browser: &Browser) -> Self {
        Self::connect(self.unplug(), Readings::default(), browser)
    }

    pub(crate) fn flash(&mut self) -> Flash {
        self.kit.flash_mut().clone()
    }

    /// With the mark taken out, so that it can be compared with a target.
    pub(crate) fn unmarked_flash(&mut self) -> Flash {
        let mut flash = self.flash();
        if let Some(setup) = flash.setup() {
            flash.replace(Record::Setup, Setup { customer: 0, ..setup }.to_bytes());
        }
        flash
    }

    pub(crate) fn holding(flash: Flash, readings: Readings) -> Self {
        Self::connect(flash, readings, &Browser::default())
    }

    fn push(&mut self, target: &Flash, erasure: Erasure) -> Result<Pushed, JobError> {
        match self.perform(Request::Push(target.clone(), erasure, Verification::WhenQuick))? {
            Outcome::Pushed(pushed) => Ok(pushed),
            other => panic!("{other:?}"),
        }
    }

    /// The commands sent since the last call.
    fn commands(&mut self) -> Vec<Command> {
        self.session.with_transcript(|transcript| {
            let commands = transcript.entries().filter_map(|entry| match &entry.meaning {
                Meaning::Command(command) => Some(command.clone()),
                _ => None,
            });
            let commands = commands.collect();
            transcript.clear();
            commands
        })
    }

    fn changes(&mut self) -> Vec<String> {
        let changes =
            self.commands().into_iter().filter(|command| matches!(command, Command::Write(..) | Command::Erase));
        changes.map(|command| command.to_string()).collect()
    }

    fn assert_running(&self) {
        assert!(self.kit.next_change().is_some(), "the kit was left stopped");
    }
}

#[test]
fn connecting_only_identifies() {
    let mut rig = Rig::holding(animation(Model::Lcd36x24, 2, 0), Readings::default());
    assert_eq!(rig.session.model(), Some(Model::Lcd36x24));
    assert_eq!(rig.commands(), [Command::Identify]);
    rig.assert_running();
}

#[test]
fn an_unknown_controller_is_named_and_never_written_to() {
    let kit = Emulator::new(Model::Lcd64x32, Readings::default()).named(*b"S04X\x07");
    let mut rig = Rig {
        kit,
        session: Session::new(Box::new(NoStore), 0, Moment::ZERO),
        now: Moment::ZERO,
        faults: Faults::default(),
    };
    assert!(rig.finish().unwrap().unwrap_err().to_string().contains("S04X\\x07 v1.0"));
    assert!(rig.push(&animation(Model::Lcd64x32, 1, 0), Erasure::Confirmed).is_err());
    assert_eq!(rig.commands(), [Command::Identify, Command::Identify]);
}

#[test]
fn the_mirror_shows_what_the_kit_shows_under_every_reading() {
    for readings in Readings::assorted() {
        let mut target = animation(Model::Lcd64x32, 3, 0x0F);
        target.replace(Record::Image(address(2)), vec![0x33; 256]);
        let mut rig = Rig::new(Model::Lcd64x32, readings);
        rig.load(&target).unwrap();
        rig.skip_to_next_change();
        rig.press(Key::Two);
        rig.settle();
        let mirror = rig.session.mirror();
        assert_eq!((mirror.shown, mirror.pressed), (PerKey::both(Some(Link(2))), PerKey([false, true])));
        assert_eq!(mirror.face(Key::One, rig.now).as_ref(), Some(rig.kit.face(Key::One)));
    }
}
