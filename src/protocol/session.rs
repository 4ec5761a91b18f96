//! One connection to one kit: identifies it, then runs one job at a time.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::books::{Books, LedgerStore};
use super::line::{JobError, Line, Progress};
use super::preview::{self, Preview};
use super::{Command, Dialect, Erasure, Findings, Forecast, Identity, Mirror, PreviewFrame, Pushed, Scope, Script};
use super::{Transcript, Verification, checkup, push, read};
use crate::kit::{Flash, Moment};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Push(Flash, Erasure, Verification),
    /// Erases without asking: the caller has asked.
    Restore(Flash, Verification),
    /// Reads back what the last push or restore wrote.
    Verify,
    Read(Scope),
    /// Replaces any preview frame that is still waiting.
    Preview(PreviewFrame),
    LeavePreview,
    /// Erases without asking if the script does: the caller has asked.
    Run(Script),
    Check,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Identified(Identity),
    Pushed(Pushed),
    Restored(Pushed),
    Verified,
    Read(Scope, Flash),
    Previewed { needs_reboot_to_show: bool },
    Checked(Findings),
    Ran,
}

type Job = Pin<Box<dyn Future<Output = Result<Outcome, JobError>>>>;

pub struct Session {
    line: Line,
    identity: Option<Identity>,
    job: Option<Job>,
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
    state.host.dialect = Dialect::of(model);
    let guess = state.books.stored(model).next().map(|ledger| ledger.flash);
    state.books.guess = guess;
    Ok(Outcome::Identified(identity))
}

async fn perform(
    line: Line,
    identity: Identity,
    request: Request,
    preview: Option<Rc<RefCell<Preview>>>,
) -> Result<Outcome, JobError> {
    let result = match request {
        Request::Push(target, erasure, verification) => {
            push::push(&line, &target, erasure, verification).await.map(Outcome::Pushed)
        }
        Request::Restore(backup, verification) => {
            push::restore(&line, &backup, verification).await.map(Outcome::Restored)
        }
        Request::Verify => push::verify_last(&line).await.map(|()| Outcome::Verified),
        Request::Read(scope) => read::read(&line, scope).await.map(|flash| Outcome::Read(scope, flash)),
        Request::Check => checkup::check(&line, identity).await.map(Outcome::Checked),
        Request::LeavePreview => line.send(Command::Reboot).await.map(|_| Outcome::Ran),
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
        let line = Line::new(Books::new(store, seed), now);
        let job: Job = Box::pin(identify(line.clone()));
        let mut session = Self {
            line,
            identity: None,
            job: Some(job),
            waiting: VecDeque::new(),
            preview: None,
            outcomes: VecDeque::new(),
        };
        session.drive(now);
        session
    }

    /// Requests run in order. To a kit that was not identified, nothing is ever sent.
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
                state.mirror.handle_report(report, state.books.believed(), now);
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

    pub fn poll_outcome(&mut self) -> Option<Result<Outcome, JobError>> {
        self.outcomes.pop_front()
    }

    pub fn poll_deadline(&self) -> Option<Moment> {
        let state = self.line.state();
        state.host.poll_deadline().or(state.alarm)
    }

    #[cfg(test)]
    pub fn model(&self) -> Option<crate::kit::Model> {
        self.identity?.model()
    }

    /// `None` while idle.
    pub fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(|_| self.line.state().progress)
    }

    pub fn mirror(&self) -> Mirror {
        self.line.state().mirror.clone()
    }

    pub fn with_transcript<T>(&self, visit: impl FnOnce(&mut Transcript) -> T) -> T {
        visit(&mut self.line.state().host.transcript)
    }

    pub fn forecast(&self, target: &Flash) -> Forecast {
        Forecast::new(self.line.state().books.current.as_ref(), target)
    }

    /// Whether a push could still find that it knows this kit from an earlier connection.
    pub fn may_be_recognised(&self) -> bool {
        let state = self.line.state();
        state.books.current.is_none() && state.books.guess.is_some() && !state.books.store.marks().is_empty()
    }

    pub fn preview_addresses_left(&self) -> Option<usize> {
        Some(self.preview.as_ref()?.borrow().addresses_left(self.line.state().books.current.as_ref()?))
    }

    /// Stores how far a push has come, for when the page or the port is about to go.
    pub fn checkpoint(&self) {
        self.line.state().books.save();
    }

    fn end_preview(&mut self) {
        if let Some(preview) = self.preview.take() {
            preview.take().end(&self.line);
        }
    }

    fn drive(&mut self, now: Moment) {
        self.line.state().now = now;
        loop {
            if let Some(job) = &mut self.job {
                let Poll::Ready(outcome) = job.as_mut().poll(&mut Context::from_waker(Waker::noop())) else { return };
                self.finish(outcome);
            }
            let (Some(request), Some(identity)) = (self.waiting.pop_front(), self.identity) else { return };
            if matches!(request, Request::Preview(_)) {
                self.preview.get_or_insert_default();
            } else {
                self.end_preview();
            }
            self.line.state().progress = Progress::default();
            self.job = Some(Box::pin(perform(self.line.clone(), identity, request, self.preview.clone())));
        }
    }

    fn finish(&mut self, outcome: Result<Outcome, JobError>) {
        self.job = None;
        self.line.state().is_cancelled = false;
        match &outcome {
            Ok(Outcome::Identified(identity)) => self.identity = Some(*identity),
            Ok(Outcome::Previewed { .. }) => {}
            Ok(_) => self.checkpoint(),
            Err(_) => {
                self.waiting.clear();
                self.end_preview();
                self.checkpoint();
            }
        }
        self.outcomes.push_back(outcome);
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.job = None;
        self.end_preview();
        self.checkpoint();
    }
}
