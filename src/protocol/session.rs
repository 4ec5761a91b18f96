//! One connection to one kit: identifies it, then runs one job at a time.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::ledgers::{LedgerStore, Ledgers};
use super::line::Line;
use super::preview::{self, Preview};
use super::speed::Traffic;
use super::{Activity, Command, Erasure, Forecast, Identity, JobError, KitReport, Ledger, Mirror, PreviewFrame};
use super::{
    Checkup, Progress, Pushed, ReadScope, Report, Script, Speed, Target, Transcript, Verification, push, read,
};
use crate::kit::{Flash, Moment, earlier};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Push(Target, Erasure, Verification),
    /// Erases without asking: the caller has asked.
    Restore(Flash, Verification),
    /// Reads back what the last push or restore wrote.
    Verify,
    /// Reads back every record of this, whoever wrote the kit. Customer bytes count only if they are its own.
    #[cfg(not(target_arch = "wasm32"))]
    Compare(Target),
    Read(ReadScope),
    /// Replaces any preview frame that is still waiting.
    Preview(PreviewFrame),
    LeavePreview,
    /// Erases or sets the kit code without asking if the script does: the caller has asked. After a new code, its
    /// outcome is the kit's identity.
    Run(Script),
    Check(Checkup),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Identified(Identity),
    Pushed(Pushed),
    Restored(Pushed),
    Verified,
    /// The first record of a comparison that does.
    #[cfg(not(target_arch = "wasm32"))]
    Differs(crate::kit::Record),
    Read(ReadScope, Flash),
    Previewed {
        needs_reboot_to_show: bool,
    },
    Checked(KitReport),
    Ran,
}

type Job = Pin<Box<dyn Future<Output = Result<Outcome, JobError>>>>;

/// One connection to one kit, as a state machine with no I/O and no clock.
///
/// # Driving it
///
/// Input comes through [`Self::handle_bytes`], [`Self::handle_request`], [`Self::handle_cancel`] and
/// [`Self::handle_timeout`]. After each of those, and after [`Self::new`], poll in this order:
///
/// 1. [`Self::poll_transmit`], and send at once what it gives, as the line is idle until then;
/// 2. [`Self::poll_outcome`], until it gives `None`;
/// 3. [`Self::poll_deadline`], and call `handle_timeout` when that has come.
///
/// # Time
///
/// Every `now` is from the same clock, and never goes back. A timeout may be handled early, which does
/// nothing, or late: bytes that have arrived should be handed over first.
///
/// # Outcomes
///
/// The first outcome is the kit's identity or an error. Then each request that starts has one, in order.
/// A push or restore that goes on to verify in the background has an early one too. A failure or a
/// cancel drops the requests that were waiting.
pub struct Session {
    line: Line,
    identity: Option<Identity>,
    job: Option<Job>,
    is_restoring: bool,
    waiting: VecDeque<Request>,
    preview: Option<Rc<RefCell<Preview>>>,
    outcomes: VecDeque<Result<Outcome, JobError>>,
}

async fn identify(line: Line) -> Result<Outcome, JobError> {
    let ask = async || -> Result<Identity, JobError> {
        let data = line.send(Command::Identify).await.map_err(|_| JobError::NoKit)?;
        data.try_into().map(Identity).map_err(|_| JobError::NoKit)
    };
    let mut identity = ask().await?;
    if identity.model().is_none() {
        // One flipped bit should not turn a kit away.
        identity = ask().await?;
    }
    let model = identity.model().ok_or(JobError::UnknownController(identity))?;
    let state = &mut *line.state();
    state.host.set_model(model);
    state.execution.runs_through_reads = identity == Identity::RECORDED;
    state.ledgers.guess = state.ledgers.newest_stored(model).map(|ledger| ledger.flash);
    Ok(Outcome::Identified(identity))
}

/// The code counts from the next boot, after which the kit may be another model.
async fn change_kit_code(line: Line, script: Script) -> Result<Outcome, JobError> {
    script.run(&line).await?;
    line.send(Command::Reboot).await?;
    {
        let state = &mut *line.state();
        (state.ledgers.current, state.ledgers.last_target, state.mirror) = Default::default();
        state.read_so_far.clear();
    }
    identify(line).await
}

async fn perform(
    line: Line,
    identity: Identity,
    request: Request,
    preview: Option<Rc<RefCell<Preview>>>,
) -> Result<Outcome, JobError> {
    // How an erase that was left behind ends is of no concern to this job, unless it is still running.
    if let Err(error @ (JobError::LeftErasing | JobError::Cancelled)) = line.await_erase().await {
        return Err(error);
    }
    let result = match request {
        Request::Push(target, erasure, verification) => {
            push::push(&line, &target, erasure, verification).await.map(Outcome::Pushed)
        }
        Request::Restore(backup, verification) => {
            push::restore(&line, backup, verification).await.map(Outcome::Restored)
        }
        Request::Verify => push::verify_last(&line).await.map(|()| Outcome::Verified),
        #[cfg(not(target_arch = "wasm32"))]
        Request::Compare(target) => {
            push::first_difference(&line, target).await.map(|record| record.map_or(Outcome::Verified, Outcome::Differs))
        }
        Request::Read(scope) => read::read(&line, scope).await.map(|flash| Outcome::Read(scope, flash)),
        Request::Check(checkup) => checkup.run(&line, identity).await.map(Outcome::Checked),
        Request::LeavePreview => line.reboot().await.map(|()| Outcome::Ran),
        Request::Run(script) if script.may_set_kit_code() && line.model().is_oled() => {
            return change_kit_code(line, script).await;
        }
        Request::Run(script) => return script.run(&line).await.map(|()| Outcome::Ran),
        Request::Preview(frame) => {
            let preview = preview.unwrap_or_default();
            match preview::show(&line, &preview, frame).await {
                Ok(()) => {
                    return Ok(Outcome::Previewed {
                        needs_reboot_to_show: preview.borrow().needs_reboot_to_show == Some(true),
                    });
                }
                Err(error) => Err(error),
            }
        }
    };
    line.leave_running(result).await
}

impl Session {
    /// Starts by identifying the kit, which changes nothing on it.
    pub fn new(store: Box<dyn LedgerStore>, seed: u64, now: Moment) -> Self {
        let line = Line::new(Ledgers::new(store, seed), now);
        let job: Job = Box::pin(identify(line.clone()));
        let mut session = Self {
            line,
            identity: None,
            job: Some(job),
            is_restoring: false,
            waiting: VecDeque::new(),
            preview: None,
            outcomes: VecDeque::new(),
        };
        session.drive(now);
        session
    }

    /// Requests run in order. To a kit that was not identified nothing is sent, and the request fails.
    pub fn handle_request(&mut self, request: Request, now: Moment) {
        self.waiting.retain(|waiting| !matches!(waiting, Request::Preview(_)));
        if self.preview.is_some() && matches!(request, Request::Run(_)) {
            // Other jobs end by rebooting; typed commands do only what they say.
            self.waiting.push_back(Request::LeavePreview);
        }
        self.waiting.push_back(request);
        self.drive(now);
    }

    /// Takes effect after the command in flight.
    pub fn handle_cancel(&mut self, now: Moment) {
        self.waiting.clear();
        self.line.state().is_cancelled = self.job.is_some();
        self.drive(now);
    }

    pub fn handle_bytes(&mut self, bytes: &[u8], now: Moment) {
        {
            let state = &mut *self.line.state();
            state.host.handle_bytes(bytes, now);
            while let Some(report) = state.host.poll_report() {
                state.mirror.handle_report(report, state.ledgers.believed(), now);
                state.execution.handle_report(report);
                // In a job it may be noise, which must not leave the kit stopped.
                if report == Report::Booted && self.job.is_none() {
                    state.execution.handle_boot();
                }
            }
        }
        // Getting back in step ends with a deadline that is due at once; a hidden tab's timer would be late.
        self.handle_timeout(now);
    }

    pub fn handle_timeout(&mut self, now: Moment) {
        self.line.state().host.handle_timeout(now);
        self.drive(now);
    }

    /// The bytes must go out in one write.
    pub fn poll_transmit(&mut self) -> Option<Vec<u8>> {
        self.line.state().host.poll_transmit()
    }

    /// What it will transmit if its next input is a lone `79`. A port may send that before handing the byte over.
    pub fn follow_up(&self) -> Option<Vec<u8>> {
        let state = self.line.state();
        let next = state.next_write.as_ref().filter(|_| state.host.awaits_end_of_write() && !state.is_cancelled)?;
        Some(next.encode(state.host.dialect))
    }

    pub fn poll_outcome(&mut self) -> Option<Result<Outcome, JobError>> {
        self.outcomes.pop_front()
    }

    pub fn poll_deadline(&self) -> Option<Moment> {
        let state = self.line.state();
        earlier(state.host.poll_deadline(), state.alarm)
    }

    #[cfg(test)]
    pub fn peek_transmit(&self) -> Option<Vec<u8>> {
        self.line.state().host.peek_transmit()
    }

    #[cfg(test)]
    pub fn model(&self) -> Option<crate::kit::KitModel> {
        self.identity?.model()
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// `None` while idle.
    pub fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(|_| self.line.state().progress())
    }

    pub fn speed(&self) -> Speed {
        self.line.speed()
    }

    pub fn may_be_stopped(&self) -> bool {
        self.line.state().execution.may_be_stopped()
    }

    pub fn mirror(&self) -> Mirror {
        self.line.state().mirror.clone()
    }

    pub fn with_transcript<T>(&self, visit: impl FnOnce(&mut Transcript) -> T) -> T {
        visit(&mut self.line.state().host.transcript)
    }

    pub fn forecast(&self, target: &Target) -> Forecast {
        let speed = self.speed();
        Forecast::new(self.line.state().ledgers.current.as_ref(), target, speed)
    }

    /// Whether a push could still find that it knows this kit from an earlier connection.
    pub fn may_be_recognised(&self) -> bool {
        let state = self.line.state();
        state.ledgers.current.is_none() && state.ledgers.guess.is_some() && !state.ledgers.store.marks().is_empty()
    }

    pub fn preview_addresses_left(&self) -> Option<usize> {
        self.preview.as_ref().and(self.line.state().ledgers.current.as_ref().map(preview::addresses_left))
    }

    /// For the emulator, whose flash has been filled directly.
    pub fn assume_contents(&mut self, flash: Flash) {
        let state = &mut *self.line.state();
        state.read_so_far.clear();
        (state.ledgers.last_target, state.ledgers.current) = (Some(flash.clone()), Some(Ledger::erased(flash)));
    }

    /// Stores how far a push has come, for when the page or the port is about to go.
    pub fn checkpoint(&self) {
        self.line.state().ledgers.save();
    }

    /// Hands back the addresses and writes that were booked in the stored ledger and not used.
    fn close_plan(&mut self) {
        self.preview = None;
        self.line.state().ledgers.close_plan();
    }

    fn drive(&mut self, now: Moment) {
        self.line.state().now = now;
        loop {
            if self.job.is_some() {
                let Some(outcome) = self.poll_job() else { return };
                self.finish(outcome);
            }
            let Some(request) = self.waiting.pop_front() else { return };
            match self.identity {
                Some(identity) => self.start(identity, request),
                None => self.outcomes.push_back(Err(JobError::NoKit)),
            }
        }
    }

    fn poll_job(&mut self) -> Option<Result<Outcome, JobError>> {
        let polled = self.job.as_mut()?.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        let mut state = self.line.state();
        if let Some(pushed) = state.early_result.take() {
            self.outcomes.push_back(Ok(if self.is_restoring {
                Outcome::Restored(pushed)
            } else {
                Outcome::Pushed(pushed)
            }));
        }
        match polled {
            Poll::Ready(outcome) => Some(outcome),
            Poll::Pending => {
                state.is_cancelled |= state.activity == Activity::VerifyingInBackground && !self.waiting.is_empty();
                None
            }
        }
    }

    fn start(&mut self, identity: Identity, request: Request) {
        if matches!(request, Request::Preview(_)) {
            self.preview.get_or_insert_default();
        } else if self.preview.is_some() {
            self.close_plan();
        }
        self.is_restoring = matches!(request, Request::Restore(..));
        let activity = if self.preview.is_some() { Activity::Previewing } else { Activity::Talking };
        self.line.begin(activity, Traffic::default());
        self.job = Some(Box::pin(perform(self.line.clone(), identity, request, self.preview.clone())));
    }

    fn finish(&mut self, outcome: Result<Outcome, JobError>) {
        self.job = None;
        self.line.state().is_cancelled = false;
        match &outcome {
            Ok(Outcome::Identified(identity)) => self.identity = Some(*identity),
            Ok(Outcome::Previewed { .. }) => {}
            Ok(_) => self.close_plan(),
            Err(error) => {
                // A cancel has dropped those that came before it, and the ones since then stand.
                if !matches!(error, JobError::Cancelled | JobError::LeftErasing) {
                    self.waiting.clear();
                }
                self.close_plan();
            }
        }
        self.outcomes.push_back(outcome);
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.job = None;
        self.close_plan();
    }
}
