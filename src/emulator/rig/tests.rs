//! The host's jobs, run against the emulator.

mod cable;
mod checkup;
mod erase;
mod faults;
mod oled;
mod preview;
mod push;
mod read;
mod verify;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cable::{Fault, FaultyCable};

use super::*;
use crate::formats::stored::listing;
use crate::kit::{Block, Bytes, Flash, Key, Level, Link, Phases, Record, Setup, Timer};
use crate::protocol::{Activity, Assurance, Checkup, Forecast, Ledger, LedgerStore, Meaning, PreviewFrame};

/// One browser's storage, and how often it has been written. Clones share it, as successive page loads do.
#[derive(Clone, Default)]
struct Browser(Rc<RefCell<Vec<(u16, String)>>>, Rc<Cell<usize>>);

impl LedgerStore for Browser {
    fn marks(&self) -> Vec<u16> {
        self.0.borrow().iter().map(|(mark, _)| *mark).collect()
    }

    fn load(&self, wanted: u16) -> Option<Ledger> {
        self.0.borrow().iter().find(|(mark, _)| *mark == wanted).map(|(_, text)| listing::read_ledger(text).unwrap())
    }

    fn save(&mut self, mark: u16, ledger: &Ledger) {
        self.forget(mark);
        self.1.set(self.1.get() + 1);
        self.0.borrow_mut().insert(0, (mark, listing::ledger_text(ledger)));
    }

    fn forget(&mut self, unwanted: u16) {
        self.0.borrow_mut().retain(|(mark, _)| *mark != unwanted);
    }
}

fn address(number: u16) -> Address {
    Address::new(number).unwrap()
}

/// Key 1's.
fn image(model: KitModel, number: u16) -> Record {
    Record::Image(model.display(Key::One), address(number))
}

/// One loop of 100 ms frames on both keys, each image filled with `fill`.
fn animation(model: KitModel, frames: u16, fill: u8) -> Flash {
    let mut flash = Flash::erased(model);
    flash.replace(
        Record::Setup,
        Setup { key_two_start: Address::FIRST, level: model.facts().highest_level, customer: 0 }.to_bytes(),
    );
    for address in (1..=frames).map(address) {
        let block = Block { end: Link(frames), timer: Timer(1, 100), ..Block::still(address, Phases::steady(0xC3)) };
        flash.set_block(block);
        for &display in model.displays() {
            flash.replace(Record::Image(display, address), vec![fill; display.image_length()]);
        }
    }
    flash
}

type TestRig = Rig<FaultyCable>;

fn marked(flash: &Flash) -> Target {
    Target { flash: flash.clone(), has_own_customer_bytes: false }
}

fn preview_of(model: KitModel, key: Key, image: Bytes) -> PreviewFrame {
    let backlights = PerKey::both(Phases::steady(0x0F));
    PreviewFrame { model, display: model.display(key), image, backlights, level: Level::LOWEST }
}

fn push_request(flash: &Flash, erasure: Erasure) -> Request {
    Request::Push(marked(flash), erasure, Verification::WhenQuick)
}

impl TestRig {
    fn connect(flash: Flash, readings: Readings, browser: &Browser) -> Self {
        let seed = flash.records().count() as u64 + browser.marks().iter().map(|mark| u64::from(*mark)).sum::<u64>();
        let session = |now| Session::new(Box::new(browser.clone()), seed, now);
        let mut rig = Self::attach(Emulator::with_flash(flash, readings), FaultyCable::default(), session);
        rig.cable = FaultyCable::default();
        assert!(matches!(rig.session.poll_outcome(), Some(Ok(Outcome::Identified(_)))));
        rig
    }

    fn blank(model: KitModel, browser: &Browser) -> Self {
        Self::connect(Flash::erased(model), Readings::default(), browser)
    }

    fn reconnect(mut self, browser: &Browser) -> Self {
        let flash = self.flash();
        drop(self);
        Self::connect(flash, Readings::default(), browser)
    }

    pub(crate) fn holding(flash: Flash, readings: Readings) -> Self {
        Self::connect(flash, readings, &Browser::default())
    }
}

impl<C: Cable> Rig<C> {
    pub(crate) fn flash(&mut self) -> Flash {
        self.kit.flash_mut().clone()
    }

    /// With the mark taken out, so that it can be compared with a target.
    pub(crate) fn unmarked_flash(&mut self) -> Flash {
        let mut flash = self.flash();
        flash.set_customer_bytes(0);
        flash
    }

    fn push(&mut self, target: &Flash, erasure: Erasure) -> Result<Pushed, JobError> {
        match self.perform(push_request(target, erasure))? {
            Outcome::Pushed(pushed) => Ok(pushed),
            other => panic!("{other:?}"),
        }
    }

    /// Runs until the session has something to say.
    fn next_outcome(&mut self) -> Result<Outcome, JobError> {
        loop {
            if let Some(outcome) = self.session.poll_outcome() {
                return outcome;
            }
            assert!(self.session.is_busy());
            self.step(None);
        }
    }

    fn run_until(&mut self, activity: Activity) {
        while self.session.progress().unwrap().activity != activity {
            self.step(None);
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
    let mut rig = Rig::holding(animation(KitModel::Lcd36x24, 2, 0), Readings::default());
    assert_eq!(rig.session.model(), Some(KitModel::Lcd36x24));
    assert_eq!(rig.commands(), [Command::Identify]);
    rig.assert_running();
}

#[test]
fn an_unknown_controller_is_named_and_never_written_to() {
    let kit = Emulator::of_kit(KitModel::Lcd64x32, Readings::default()).named(*b"S04X\x07");
    let mut rig = Rig::attach(kit, SoundCable, |now| Session::new(Box::new(NoStore), 0, now));
    assert!(rig.next_outcome().unwrap_err().to_string().contains("S04X\\x07 v1.0"));
    rig.session.handle_request(push_request(&animation(KitModel::Lcd64x32, 1, 0), Erasure::Confirmed), rig.now);
    assert_eq!(rig.session.poll_outcome(), Some(Err(JobError::NoKit)));
    assert_eq!(rig.commands(), [Command::Identify, Command::Identify]);
}

#[test]
fn the_mirror_shows_what_the_kit_shows_under_every_reading() {
    for readings in Readings::assorted() {
        let mut target = animation(KitModel::Lcd64x32, 3, 0x0F);
        target.replace(image(KitModel::Lcd64x32, 2), vec![0x33; 256]);
        let mut rig = Rig::new(KitModel::Lcd64x32, readings);
        rig.load(&marked(&target)).unwrap();
        rig.move_key(Key::Two, true);
        rig.skip_to_next_change();
        let mirror = rig.session.mirror();
        assert_eq!(mirror.shown, PerKey::both(Some(Link(2))));
        assert_eq!([Input::Key1, Input::Key2].map(|input| mirror.pressed[input]), [false, true]);
        assert_eq!(mirror.face(Key::One, rig.now).as_ref(), Some(rig.kit.face(Key::One)));
    }
}

#[test]
fn a_report_of_ffff_is_mirrored_as_a_dark_picture() {
    let mut rig = Rig::new(KitModel::Lcd36x24, Readings::default());
    rig.load(&marked(&animation(KitModel::Lcd36x24, 1, 0))).unwrap();
    rig.show(PerKey([address(1), address(9)])).unwrap();
    let mirror = rig.session.mirror();
    assert_eq!(mirror.shown[Key::Two], Some(Link(0xFFFF)));
    assert_eq!(mirror.face(Key::Two, rig.now).unwrap().picture.inked_points().count(), 36 * 24);
}

#[test]
fn an_alternating_backlight_on_300_ms_frames_never_changes_in_the_emulator_or_the_mirror() {
    let mut target = animation(KitModel::Lcd36x24, 2, 0);
    for address in [1, 2].map(address) {
        let block =
            Block { timer: Timer(2, 150), backlight: Phases { on: 0xC3, off: 0x33 }, ..target.block(address).unwrap() };
        target.set_block(block);
    }
    let mut rig = Rig::new(KitModel::Lcd36x24, Readings::default());
    rig.load(&marked(&target)).unwrap();
    for _ in 0..60 {
        rig.run_for(Duration::from_millis(50));
        let mirrored = rig.session.mirror().face(Key::One, rig.now).unwrap();
        assert_eq!([rig.kit.face(Key::One).backlight, mirrored.backlight], [0xC3; 2]);
    }
}

#[test]
fn no_click_on_an_on_screen_key_is_lost_however_quick() {
    for readings in Readings::assorted() {
        let mut target = animation(KitModel::Lcd64x32, 20, 0);
        for number in 1..20 {
            let block = Block {
                on_press: PerKey([Link(number + 1), Link(0)]),
                ..Block::still(address(number), Phases::steady(3))
            };
            target.set_block(block);
        }
        let mut rig = Rig::new(KitModel::Lcd64x32, readings);
        rig.load(&marked(&target)).unwrap();
        for pause in 0..12 {
            rig.move_key(Key::One, true);
            rig.run_for(Duration::from_millis(pause * 7));
            rig.move_key(Key::One, false);
        }
        assert_eq!(rig.kit.shown(Key::One), Some(Link(13)), "{readings:?}");
    }
}
