//! An emulator with a host attached by an imaginary cable, on a clock that can be fast-forwarded.

use std::time::Duration;

use super::{Emulator, Readings};
use crate::kit::{Address, Flash, Key, Model, Moment, PerKey, earlier};
use crate::protocol::{Command, Erasure, JobError, NoStore, Outcome, Pushed, Request, Session, Verification};

/// Long enough for the reports of one event to reach the host.
const REPORT_TIME: Duration = Duration::from_millis(8);

pub struct Rig {
    kit: Emulator,
    session: Session,
    now: Moment,
    #[cfg(test)]
    faults: tests::Faults,
}

impl Rig {
    pub fn new(model: Model, readings: Readings) -> Self {
        Self::attach(Emulator::new(model, readings), Session::new(Box::new(NoStore), 0, Moment::ZERO))
    }

    fn attach(kit: Emulator, session: Session) -> Self {
        let mut rig = Self {
            kit,
            session,
            now: Moment::ZERO,
            #[cfg(test)]
            faults: tests::Faults::default(),
        };
        rig.finish();
        rig
    }

    pub fn kit(&self) -> &Emulator {
        &self.kit
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    /// Runs a job to its end in no time at all.
    pub fn perform(&mut self, request: Request) -> Result<Outcome, JobError> {
        self.session.handle_request(request, self.now);
        let outcome = self.finish().unwrap_or(Err(JobError::NoKit));
        self.run_for(REPORT_TIME);
        outcome
    }

    /// Pushes, erasing if need be: nobody has anything to lose on an emulated kit.
    pub fn load(&mut self, flash: &Flash) -> Result<(), JobError> {
        let push = |erasure| Request::Push(flash.clone(), erasure, Verification::Never);
        if let Outcome::Pushed(Pushed::NeedsErase(_)) = self.perform(push(Erasure::Ask))? {
            self.perform(push(Erasure::Confirmed))?;
        }
        Ok(())
    }

    pub fn show(&mut self, addresses: PerKey<Address>) -> Result<(), JobError> {
        if self.session.mirror().is_stopped {
            self.perform(Request::Run(Command::Reboot.into()))?;
        }
        self.perform(Request::Run(Command::Show(addresses).into())).map(drop)
    }

    pub fn press(&mut self, key: Key) {
        self.kit.handle_press(key, self.now);
    }

    pub fn release(&mut self, key: Key) {
        self.kit.handle_release(key, self.now);
    }

    pub fn run_for(&mut self, duration: Duration) {
        let until = self.now + duration;
        while self.now < until {
            self.step(Some(until));
        }
    }

    /// Lets the reports of what has just happened reach the host.
    pub fn settle(&mut self) {
        let quiet = self.kit.next_change().map_or(REPORT_TIME, |change| (change - self.now) / 2);
        self.run_for(quiet.min(REPORT_TIME));
    }

    /// Jumps to the next timer expiry or blink.
    pub fn skip_to_next_change(&mut self) {
        if let Some(change) = self.kit.next_change() {
            self.run_for(change - self.now);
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

    fn finish(&mut self) -> Option<Result<Outcome, JobError>> {
        while self.session.progress().is_some() {
            self.step(None);
        }
        std::iter::from_fn(|| self.session.poll_outcome()).last()
    }

    fn step(&mut self, limit: Option<Moment>) {
        if let Some(bytes) = self.session.poll_transmit() {
            #[cfg(test)]
            let bytes = self.faults.towards_kit(bytes, &mut self.kit, self.now);
            self.kit.handle_bytes(&bytes, self.now);
        }
        self.now = self.now.max(earlier(self.next_deadline(), limit).unwrap_or(self.now));
        let bytes = self.kit.poll_bytes(self.now);
        #[cfg(test)]
        let bytes = self.faults.towards_host(bytes);
        if !bytes.is_empty() || self.session.poll_deadline().is_some_and(|deadline| deadline <= self.now) {
            self.session.handle_bytes(&bytes, self.now);
        }
    }
}

#[cfg(test)]
mod tests;
