//! Runs the blocks in flash as the firmware does: the key scan, loops, links and the blink.

use std::time::Duration;

use super::TICK;
use super::contact::Contact;
use crate::emulator::board::Board;
use crate::emulator::uart::last_tick;
use crate::kit::{Address, BLINK_PHASE, Block, Input, Key, Link, Moment, PerInput, PerKey, Phases, Record, earlier};
use crate::protocol::Report;

const SCAN_PERIOD: Duration = Duration::from_millis(100);

/// The board, with the time that the firmware has reached on it.
pub struct Machine<'a> {
    pub board: &'a mut Board,
    pub clock: &'a mut Moment,
}

impl Machine<'_> {
    /// Waits for room in the transmit buffer.
    pub fn send(&mut self, bytes: &[u8]) {
        *self.clock = self.board.outbound.send(bytes, *self.clock);
    }

    fn report(&mut self, report: Report) {
        self.send(&report.encode(self.board.model()));
    }

    fn after(&self, delay: Duration) -> Moment {
        last_tick(*self.clock, TICK) + delay
    }

    fn is_due(&self, timer: Option<Moment>) -> bool {
        timer.is_some_and(|at| at <= *self.clock)
    }

    /// Whatever is there is taken for a block, and its first field for the address to show.
    fn assignment(&self, link: Link) -> Assignment {
        let erased = [0xFF; Block::LENGTH];
        let stored = Record::block_numbered(link.0).map(|record| self.board.flash.read(record));
        let bytes = stored.and_then(|bytes| bytes.try_into().ok()).unwrap_or(&erased);
        Assignment {
            first: Link(u16::from_be_bytes([bytes[0], bytes[1]])),
            block: Block::read(self.board.model(), Address::FIRST, bytes),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Assignment {
    first: Link,
    /// Its own `address` is not used, as `first` can be any number.
    block: Block,
}

#[derive(Debug, Default)]
struct KeyState {
    /// `None` on a kit that booted with no block at 0001.
    assignment: Option<Assignment>,
    shown: Option<Link>,
    expiry: Option<Moment>,
    /// When the light changes next, and the colours from then on.
    blink: Option<(Moment, Phases<u8>)>,
}

#[derive(Debug, Default)]
pub struct Program {
    pub contacts: PerInput<Contact>,
    keys: PerKey<KeyState>,
    /// `None` once stopped, until a reboot.
    next_scan: Option<Moment>,
}

impl Program {
    pub fn boot(&mut self, machine: &mut Machine) {
        machine.board.start_screens(machine.board.flash.level(), *machine.clock);
        if machine.board.flash.block(Address::FIRST).is_some() {
            self.assign_both(machine, machine.board.flash.start());
        } else {
            self.show_bare_images(machine, PerKey([Address::FIRST, Address::SECOND]).map(Link::from));
        }
        self.next_scan = Some(machine.after(SCAN_PERIOD));
        machine.report(Report::Booted);
    }

    pub fn stop(&mut self) {
        self.next_scan = None;
        for state in &mut self.keys.0 {
            (state.expiry, state.blink) = (None, None);
        }
    }

    pub fn shown(&self, key: Key) -> Option<Link> {
        self.keys[key].shown
    }

    fn has_blocks(&self) -> bool {
        self.keys[Key::One].assignment.is_some()
    }

    pub fn show(&mut self, machine: &mut Machine, addresses: PerKey<Link>) {
        if self.next_scan.is_none() && machine.board.readings.ignores_show_while_stopped {
            return;
        }
        if self.has_blocks() { self.assign_both(machine, addresses) } else { self.show_bare_images(machine, addresses) }
    }

    pub fn set_backlights(&mut self, machine: &mut Machine, backlights: PerKey<Phases<u8>>) {
        if self.has_blocks() {
            for key in Key::BOTH {
                self.light(machine, key, backlights[key].as_lit());
            }
        }
    }

    pub fn next_change(&self) -> Option<Moment> {
        let [one, two] = self.keys.0.each_ref().map(|state| earlier(state.expiry, state.blink.map(|(at, _)| at)));
        earlier(one, two)
    }

    /// Scans that would find nothing are left out, so that a still kit costs nothing.
    pub fn next_event(&self) -> Option<Moment> {
        earlier(self.next_change(), self.next_scan.filter(|_| self.contacts.0.iter().any(Contact::has_news)))
    }

    /// Accounts for the scans that were left out while the loop was idle, up to `now`.
    pub fn pass_quiet_scans(&mut self, now: Moment) {
        if let Some(scan) = self.next_scan.as_mut().filter(|scan| **scan < now) {
            let into_period = (now - *scan).as_nanos() % SCAN_PERIOD.as_nanos();
            *scan = if into_period == 0 { now } else { now + SCAN_PERIOD - Duration::from_nanos(into_period as u64) };
        }
    }

    pub fn hasten_scan(&mut self, now: Moment) {
        self.next_scan = self.next_scan.map(|scan| scan.min(now));
    }

    /// One turn of the main loop. A press therefore wins over a timer that expires with it.
    pub fn run(&mut self, machine: &mut Machine) {
        if machine.is_due(self.next_scan) {
            self.scan(machine);
        }
        for key in Key::BOTH {
            if machine.is_due(self.keys[key].expiry) {
                self.expire(machine, key);
                machine.report(Report::TimerExpired(key));
            }
        }
        for key in Key::BOTH {
            if let Some((_, backlight)) = self.keys[key].blink.filter(|(at, _)| *at <= *machine.clock) {
                self.light(machine, key, backlight);
            }
        }
    }

    fn scan(&mut self, machine: &mut Machine) {
        for &input in machine.board.model().facts().inputs {
            match self.contacts[input].scan() {
                Some(true) => {
                    self.press(machine, input);
                    machine.report(Report::Pressed(input));
                }
                Some(false) => machine.report(Report::Released(input, machine.board.readings.release_form)),
                None => {}
            }
        }
        self.next_scan = Some(machine.after(SCAN_PERIOD));
    }

    /// A key whose link is 0000 is assigned its own loop again, from the start.
    fn press(&mut self, machine: &mut Machine, pressed: Input) {
        let Some(assignment) = self.keys[pressed.key()].assignment else { return };
        let links = PerKey::from_fn(|key| match assignment.block.links(pressed.trigger())[key] {
            Link::UNCHANGED => self.keys[key].assignment.map_or(Link::UNCHANGED, |own| own.first),
            link => link,
        });
        self.assign_both(machine, links);
    }

    fn expire(&mut self, machine: &mut Machine, key: Key) {
        let (Some(assignment), Some(shown)) = (self.keys[key].assignment, self.keys[key].shown) else { return };
        if shown != assignment.block.end {
            return self.go_to_frame(machine, key, Link(shown.0.wrapping_add(1)));
        }
        let source =
            if machine.board.readings.takes_links_from_end_block { machine.assignment(shown) } else { assignment };
        let links = source.block.at_end;
        if links[key.other()] != Link::UNCHANGED {
            self.assign(machine, key.other(), links[key.other()]);
        }
        match links[key] {
            Link::UNCHANGED => self.go_to_frame(machine, key, assignment.first),
            link => self.assign(machine, key, link),
        }
    }

    fn assign_both(&mut self, machine: &mut Machine, links: PerKey<Link>) {
        for &key in machine.board.model().keys() {
            self.assign(machine, key, links[key]);
        }
    }

    pub fn assign(&mut self, machine: &mut Machine, key: Key, link: Link) {
        let assignment = machine.assignment(link);
        self.keys[key].assignment = Some(assignment);
        self.go_to_frame(machine, key, assignment.first);
    }

    /// Each frame starts its timer and its blink afresh.
    fn go_to_frame(&mut self, machine: &mut Machine, key: Key, address: Link) {
        self.show_image(machine, key, address);
        let unit = machine.board.readings.timer_unit;
        let period =
            self.keys[key].assignment.and_then(|assignment| machine.board.frame_time(key, assignment.block.timer));
        self.keys[key].expiry = period.map(|period| last_tick(*machine.clock, unit.duration()) + period);
        self.light(machine, key, machine.assignment(address).block.backlight.as_lit());
    }

    fn show_bare_images(&mut self, machine: &mut Machine, addresses: PerKey<Link>) {
        for &key in machine.board.model().keys() {
            self.show_image(machine, key, addresses[key]);
        }
    }

    fn show_image(&mut self, machine: &mut Machine, key: Key, address: Link) {
        let report = machine.board.show_image(key, address, *machine.clock);
        self.keys[key].shown = Some(address);
        machine.report(report);
    }

    fn light(&mut self, machine: &mut Machine, key: Key, backlight: Phases<u8>) {
        machine.board.light(key, backlight.on, *machine.clock);
        let swapped = Phases { on: backlight.off, off: backlight.on };
        self.keys[key].blink = backlight.alternates().then(|| (machine.after(BLINK_PHASE), swapped));
    }
}
