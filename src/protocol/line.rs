//! The handle through which a job uses the host.
//!
//! Jobs are `async` only so that they read from top to bottom. No runtime is involved: the session
//! polls its job after each input, and time still comes from the caller.

use std::cell::{RefCell, RefMut};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use super::books::Books;
use super::host::{Failure, Host};
use super::{Command, Identity, Ledger, Mirror, Report};
use crate::kit::{Flash, Model, Moment, Record};

/// Why a job ended early.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JobError {
    /// The user cancelled.
    #[error("Cancelled.")]
    Cancelled,
    /// Nothing that looks like a kit answered on the port.
    #[error(
        "No kit answered on that port. Check that it is the kit's port and that the kit has power, then connect again."
    )]
    NoKit,
    /// The controller's flash layout is not known, so it is never written to.
    #[error(
        "This controller is {0}. Keyflip knows only the S02G1 and S0205, and will not write to it. Connect one of those kits."
    )]
    UnknownController(Identity),
    /// A command failed on every attempt.
    #[error(
        "{failure} ({command}), even after retries. Check the cable and try again; an interrupted push carries on where it stopped."
    )]
    Line { command: Command, failure: Failure },
    /// The data is for the other display size.
    #[error(
        "This is made for a {wanted} kit, and the attached kit is {attached}. Switch the project to this kit, or attach the other one."
    )]
    WrongModel { wanted: Model, attached: Model },
    /// A record read back differently from how it was written.
    #[error("The kit's {0} differs from what it should hold. Erase and write it again to repair it.")]
    Mismatch(Record),
    /// Nothing has been written over this connection.
    #[error("Nothing has been written over this connection, so there is nothing to verify. Push first.")]
    NothingToVerify,
    /// Live preview cannot tell which addresses are free.
    #[error(
        "Live preview needs to know which addresses are free, and this kit's contents are unknown. Push the project first."
    )]
    ContentsUnknown,
    /// Live preview has used every free address.
    #[error("Live preview has no free address left. Erasing and pushing the project frees the ones that it used.")]
    NoFreeAddress,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Activity {
    #[default]
    Talking,
    Recognising,
    Writing,
    Verifying,
    Reading,
    Checking,
    AwaitingPress,
    Previewing,
}

/// Measured in line time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub activity: Activity,
    pub done: Duration,
    pub total: Duration,
}

impl Progress {
    pub fn left(self) -> Duration {
        self.total.saturating_sub(self.done)
    }

    pub fn fraction(self) -> f32 {
        (self.done.as_secs_f32() / self.total.as_secs_f32().max(0.001)).min(1.0)
    }
}

pub struct LineState {
    pub host: Host,
    pub books: Books,
    pub mirror: Mirror,
    pub now: Moment,
    pub progress: Progress,
    pub is_cancelled: bool,
    /// When a waiting job wants to be polled.
    pub alarm: Option<Moment>,
}

#[derive(Clone)]
pub struct Line(Rc<RefCell<LineState>>);

impl Line {
    pub fn new(books: Books, now: Moment) -> Self {
        let host = Host::new(Model::Lcd64x32);
        let (mirror, progress) = Default::default();
        Self(Rc::new(RefCell::new(LineState { host, books, mirror, now, progress, is_cancelled: false, alarm: None })))
    }

    /// Never hold this across an `await`; Clippy checks.
    pub fn state(&self) -> RefMut<'_, LineState> {
        self.0.borrow_mut()
    }

    pub fn model(&self) -> Model {
        self.state().host.dialect.model
    }

    pub fn expect_model(&self, wanted: Model) -> Result<(), JobError> {
        let attached = self.model();
        if wanted == attached { Ok(()) } else { Err(JobError::WrongModel { wanted, attached }) }
    }

    pub fn begin(&self, activity: Activity, total: Duration) {
        self.state().progress = Progress { activity, done: Duration::ZERO, total };
    }

    fn check_cancelled(&self) -> Result<(), JobError> {
        if self.state().is_cancelled { Err(JobError::Cancelled) } else { Ok(()) }
    }

    pub async fn send(&self, command: Command) -> Result<Vec<u8>, JobError> {
        self.check_cancelled()?;
        let model = self.model();
        {
            let state = &mut *self.state();
            match &command {
                Command::Write(record, bytes) => state.books.intend(model, *record, bytes),
                Command::Erase => state.books.discard(),
                _ => {}
            }
            state.mirror.handle_command(&command);
            state.host.start(command.clone(), state.now);
        }
        let reply = poll_fn(|_| self.state().host.poll_reply().map_or(Poll::Pending, Poll::Ready)).await;
        // A boot report may have come since it was first sent.
        self.state().mirror.is_stopped |= command.stops_execution();
        let data = reply.map_err(|failure| JobError::Line { command: command.clone(), failure })?;
        let state = &mut *self.state();
        state.progress.done += command.line_time(model);
        match (&command, &mut state.books.current) {
            (Command::Write(record, bytes), Some(ledger)) => ledger.confirm(*record, bytes),
            (Command::Erase, current) => *current = Some(Ledger::erased(Flash::erased(model))),
            _ => {}
        }
        Ok(data)
    }

    /// Whether the kit holds these bytes. A difference must repeat to count, as a read has no checksum.
    pub async fn holds(&self, record: Record, expected: &[u8]) -> Result<bool, JobError> {
        let mut previous = None;
        for _ in 0..4 {
            let found = self.send(Command::Read(record)).await?;
            if found == expected || previous.as_ref() == Some(&found) {
                return Ok(found == expected);
            }
            previous = Some(found);
        }
        Ok(false)
    }

    /// Waits until `is_over` or the time is up.
    pub async fn wait(&self, limit: Duration, is_over: impl Fn(&LineState) -> bool) -> Result<(), JobError> {
        let deadline = self.state().now + limit;
        poll_fn(|_| {
            let mut state = self.state();
            let is_over = state.now >= deadline || state.is_cancelled || is_over(&state);
            state.alarm = (!is_over).then_some(deadline);
            if is_over { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
        self.check_cancelled()
    }

    /// Reboots a stopped kit, however `result` came about, unless the kit has gone silent.
    pub async fn leave_running<T>(&self, result: Result<T, JobError>) -> Result<T, JobError> {
        self.state().is_cancelled = false;
        let is_silent = matches!(result, Err(JobError::Line { failure: Failure::Silence, .. }));
        if is_silent || !self.state().mirror.is_stopped {
            return result;
        }
        let rebooted = self.send(Command::Reboot).await;
        result.and_then(|value| rebooted.map(|_| value))
    }
}

impl LineState {
    /// The reports since the transcript's serial number was `serial`.
    pub fn reports_since(&self, serial: u64) -> impl Iterator<Item = (Moment, Report)> {
        self.host.transcript.entries().filter_map(move |entry| match entry.meaning {
            super::Meaning::Report(report) if entry.serial >= serial => Some((entry.at, report)),
            _ => None,
        })
    }
}
