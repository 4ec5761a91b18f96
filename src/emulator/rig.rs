//! An emulator with a host attached by an imaginary cable, on a clock that can be fast-forwarded.

use std::time::Duration;

use super::{Emulator, Readings};
use crate::kit::{Address, Input, KitModel, Moment, PerKey, earlier};
use crate::protocol::{Command, Erasure, JobError, NoStore, Outcome, Pushed, Request, Session, Target, Verification};

/// Long enough for the reports of one event to reach the host.
const REPORT_TIME: Duration = Duration::from_millis(14);
/// Long enough for a kit to boot and say so.
const WARM_UP: Duration = Duration::from_millis(70);

/// What happens to bytes between the host and the kit.
pub trait Cable {
    fn towards_kit(&mut self, bytes: Vec<u8>, kit: &mut Emulator, now: Moment) -> Vec<u8>;
    fn towards_host(&mut self, bytes: Vec<u8>) -> Vec<u8>;
}

pub struct SoundCable;

impl Cable for SoundCable {
    fn towards_kit(&mut self, bytes: Vec<u8>, _: &mut Emulator, _: Moment) -> Vec<u8> {
        bytes
    }

    fn towards_host(&mut self, bytes: Vec<u8>) -> Vec<u8> {
        bytes
    }
}

pub struct Rig<C = SoundCable> {
    kit: Emulator,
    session: Session,
    cable: C,
    now: Moment,
}

impl Rig {
    pub fn new(model: KitModel, readings: Readings) -> Self {
        let mut rig =
            Self::attach(Emulator::of_kit(model, readings), SoundCable, |now| Session::new(Box::new(NoStore), 0, now));
        // Its identity is no news to anyone.
        rig.session.poll_outcome();
        rig
    }
}

impl<C: Cable> Rig<C> {
    fn attach(mut kit: Emulator, cable: C, connect: impl FnOnce(Moment) -> Session) -> Self {
        kit.poll_bytes(WARM_UP);
        let mut rig = Self { kit, session: connect(WARM_UP), cable, now: WARM_UP };
        rig.finish();
        rig
    }

    pub fn kit(&self) -> &Emulator {
        &self.kit
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    /// The job then goes on through [`Self::work`].
    pub fn start(&mut self, request: Request) {
        self.session.handle_request(request, self.now);
    }

    pub fn cancel(&mut self) {
        self.session.handle_cancel(self.now);
    }

    /// Fast-forwards the job by up to this many of the line's events, and gives its outcomes.
    pub fn work(&mut self, events: usize) -> Vec<Result<Outcome, JobError>> {
        for _ in 0..events {
            if !self.session.is_busy() {
                self.settle();
                break;
            }
            self.step(None);
        }
        std::iter::from_fn(|| self.session.poll_outcome()).collect()
    }

    /// Runs a job to its end in no time at all.
    pub fn perform(&mut self, request: Request) -> Result<Outcome, JobError> {
        self.start(request);
        self.finish();
        let outcome = std::iter::from_fn(|| self.session.poll_outcome()).last();
        self.settle();
        // The session gives an outcome for every request that finds it idle.
        outcome.unwrap_or(Err(JobError::Cancelled))
    }

    /// Pushes, erasing if need be: nobody has anything to lose on an emulated kit.
    pub fn load(&mut self, target: &Target) -> Result<(), JobError> {
        let push = |erasure| Request::Push(target.clone(), erasure, Verification::Never);
        if let Outcome::Pushed(Pushed::NeedsErase(_)) = self.perform(push(Erasure::Ask))? {
            self.perform(push(Erasure::Confirmed))?;
        }
        Ok(())
    }

    /// As [`Self::load`], but past the line: a full OLED kit is 12 million digits, too many to send after each stroke.
    pub fn load_directly(&mut self, target: &Target) -> Result<(), JobError> {
        self.kit.replace_flash(target.flash.clone());
        self.session.assume_contents(target.flash.clone());
        self.perform(Request::Run(Command::Reboot.into())).map(drop)
    }

    pub fn show(&mut self, addresses: PerKey<Address>) -> Result<(), JobError> {
        if self.session.may_be_stopped() {
            self.perform(Request::Run(Command::Reboot.into()))?;
        }
        self.perform(Request::Run(Command::Show(addresses).into())).map(drop)
    }

    /// The kit has seen the move when this returns, however soon the next one comes.
    pub fn move_key(&mut self, input: impl Into<Input>, is_down: bool) {
        let seen = self.kit.move_key_promptly(input, is_down, self.now);
        self.run_for(seen - self.now);
        self.settle();
    }

    pub fn run_for(&mut self, duration: Duration) {
        let until = self.now + duration;
        while self.now < until {
            self.step(Some(until));
        }
    }

    /// Lets the reports of what has just happened reach the host, and stops short of the next frame.
    fn settle(&mut self) {
        let until_change = self.kit.next_change().map(|change| change.saturating_sub(self.now) / 2);
        self.run_for(until_change.map_or(REPORT_TIME, |time| time.min(REPORT_TIME)));
    }

    /// Jumps to the next timer expiry or blink.
    pub fn skip_to_next_change(&mut self) {
        if let Some(change) = self.kit.next_change() {
            self.run_for(change.saturating_sub(self.now));
            self.settle();
        }
    }

    /// `None` while nothing moves.
    pub fn time_to_next_event(&self) -> Option<Duration> {
        self.next_deadline().map(|deadline| deadline.saturating_sub(self.now))
    }

    fn next_deadline(&self) -> Option<Moment> {
        earlier(self.kit.poll_deadline(), self.session.poll_deadline())
    }

    fn finish(&mut self) {
        while self.session.is_busy() {
            self.step(None);
        }
    }

    fn step(&mut self, limit: Option<Moment>) {
        if let Some(bytes) = self.session.poll_transmit() {
            let bytes = self.cable.towards_kit(bytes, &mut self.kit, self.now);
            self.kit.handle_bytes(&bytes, self.now);
        }
        self.now = self.now.max(earlier(self.next_deadline(), limit).unwrap_or(self.now));
        let bytes = self.cable.towards_host(self.kit.poll_bytes(self.now));
        if !bytes.is_empty() || self.session.poll_deadline().is_some_and(|deadline| deadline <= self.now) {
            #[cfg(test)]
            let promised = self.session.follow_up().filter(|_| bytes == [crate::protocol::wire::DONE]);
            self.session.handle_bytes(&bytes, self.now);
            // Every test of a push, with whatever faults, so holds the session to its word.
            #[cfg(test)]
            assert!(promised.is_none() || promised == self.session.peek_transmit());
        }
    }
}

#[cfg(test)]
pub mod tests;
