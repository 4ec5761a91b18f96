//! The handle through which a job uses the host.
//!
//! Jobs are `async` only so that they read from top to bottom. No runtime is involved: the session
//! polls its job after each input, and time still comes from the caller.

use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use super::execution::Execution;
use super::host::{Failure, Host, Reply};
use super::ledgers::Ledgers;
use super::speed::{Speed, Traffic};
use super::{Activity, Command, JobError, Ledger, Meaning, Mirror, Progress, Pushed, Report, wire};
use crate::kit::{Bytes, Flash, KitModel, Moment, Record};

/// How often progress is brought up to date during an erase, and within a long write.
const ERASE_PROGRESS_STEP: Duration = Duration::from_secs(1);
const WRITE_PROGRESS_STEP: Duration = Duration::from_millis(250);
const MOST_READS_TO_AGREE: usize = 4;

pub struct LineState {
    pub host: Host,
    pub ledgers: Ledgers,
    pub mirror: Mirror,
    pub execution: Execution,
    pub now: Moment,
    pub activity: Activity,
    pub done: Traffic,
    pub total: Traffic,
    pub is_cancelled: bool,
    erase_started: Moment,
    /// When a waiting job wants to be polled.
    pub alarm: Option<Moment>,
    /// What a push has to say before it goes on in the background.
    pub early_result: Option<Pushed>,
    /// What the job sends at once if the write under way succeeds.
    pub next_write: Option<Command>,
    /// The images that an unfinished read has fetched, until the flash may have changed.
    pub read_so_far: BTreeMap<Record, Bytes>,
}

impl LineState {
    pub fn progress(&self) -> Progress {
        let speed = self.host.meter.speed();
        Progress {
            activity: self.activity,
            done: speed.time(self.done + self.host.traffic_so_far(self.now)),
            total: speed.time(self.total),
        }
    }

    /// What the kit has said since it acknowledged the last command. All before that is older news.
    pub fn answer(&self) -> &[(Moment, Meaning)] {
        let heard = self.host.heard();
        heard.iter().position(|(_, meaning)| *meaning == Meaning::Acknowledged).map_or(&[], |start| &heard[start..])
    }
}

pub fn reports_in(heard: &[(Moment, Meaning)]) -> impl Iterator<Item = (Moment, Report)> {
    heard.iter().filter_map(|(at, meaning)| match meaning {
        Meaning::Report(report) => Some((*at, *report)),
        _ => None,
    })
}

#[derive(Clone)]
pub struct Line(Rc<RefCell<LineState>>);

impl Line {
    pub fn new(ledgers: Ledgers, now: Moment) -> Self {
        Self(Rc::new(RefCell::new(LineState {
            host: Host::new(KitModel::Lcd64x32),
            ledgers,
            mirror: Mirror::default(),
            execution: Execution::default(),
            now,
            activity: Activity::default(),
            done: Traffic::default(),
            total: Traffic::default(),
            is_cancelled: false,
            erase_started: now,
            alarm: None,
            early_result: None,
            next_write: None,
            read_so_far: BTreeMap::new(),
        })))
    }

    /// Never hold this across an `await`; Clippy checks.
    pub fn state(&self) -> RefMut<'_, LineState> {
        self.0.borrow_mut()
    }

    pub fn model(&self) -> KitModel {
        self.state().host.dialect.model
    }

    pub fn speed(&self) -> Speed {
        self.state().host.meter.speed()
    }

    pub fn expect_model(&self, wanted: KitModel) -> Result<(), JobError> {
        let attached = self.model();
        if wanted == attached { Ok(()) } else { Err(JobError::WrongModel { wanted, attached }) }
    }

    pub fn begin(&self, activity: Activity, total: Traffic) {
        let mut state = self.state();
        (state.activity, state.done, state.total) = (activity, Traffic::default(), total);
    }

    fn check_cancelled(&self) -> Result<(), JobError> {
        if self.state().is_cancelled { Err(JobError::Cancelled) } else { Ok(()) }
    }

    /// A write is sent once, and nothing is known of a failed one: jobs use [`super::write::write`].
    pub async fn send(&self, command: Command) -> Result<Vec<u8>, JobError> {
        self.check_cancelled()?;
        {
            let state = &mut *self.state();
            match &command {
                Command::Write(record, bytes) => state.ledgers.intend(*record, bytes),
                Command::Erase => {
                    state.ledgers.discard();
                    state.erase_started = state.now;
                }
                Command::Show(_) | Command::Reboot => state.execution.expect_images(),
                _ => {}
            }
            if matches!(command, Command::Write(..) | Command::Erase) {
                state.read_so_far.clear();
            }
            state.mirror.handle_command(&command, state.now);
            state.host.start(command.clone(), state.now);
        }
        if command == Command::Erase {
            return self.await_erase().await.map(|()| Vec::new());
        }
        let is_long_write = matches!(command, Command::Write(record, _) if record.is_bulky());
        let reply = poll_fn(|_| {
            let state = &mut *self.state();
            let reply = state.host.poll_reply();
            state.alarm = (is_long_write && reply.is_none()).then_some(state.now + WRITE_PROGRESS_STEP);
            reply.map_or(Poll::Pending, Poll::Ready)
        })
        .await;
        self.conclude(command, reply)
    }

    /// The caller waits for whatever answer these bytes may bring.
    pub fn send_verbatim(&self, bytes: Vec<u8>) {
        let state = &mut *self.state();
        state.execution.handle_unknown_bytes();
        state.read_so_far.clear();
        state.host.send_verbatim(bytes, state.now);
    }

    fn conclude(&self, command: Command, reply: Reply) -> Result<Vec<u8>, JobError> {
        let state = &mut *self.state();
        let model = state.host.dialect.model;
        state.next_write = None;
        state.execution.handle_command(&command, reply.has_failed_before);
        let data = reply.data.map_err(|failure| JobError::Line { command: command.clone(), failure })?;
        state.done += command.traffic(model);
        match command {
            Command::Reboot => state.execution.handle_boot(),
            Command::Erase => state.ledgers.current = Some(Ledger::erased(Flash::erased(model))),
            _ => {}
        }
        Ok(data)
    }

    /// Waits for the erase that is under way, if one is. A cancelled job can have left it.
    pub async fn await_erase(&self) -> Result<(), JobError> {
        if !self.state().host.is_busy() {
            return Ok(());
        }
        let (interrupted, started) = {
            let state = self.state();
            ((state.activity, state.done, state.total), state.erase_started)
        };
        self.begin(Activity::Erasing, Traffic::of_pause(wire::slow_erase(self.model()).unwrap_or_default()));
        let reply = poll_fn(|_| {
            let state = &mut *self.state();
            state.done = Traffic::of_pause(state.now - started);
            let reply = state.host.poll_reply();
            let is_over = reply.is_some() || state.is_cancelled;
            state.alarm = (!is_over).then_some(state.now + ERASE_PROGRESS_STEP);
            if is_over { Poll::Ready(reply) } else { Poll::Pending }
        })
        .await;
        let Some(reply) = reply else {
            let state = &mut *self.state();
            state.host.give_up(state.now);
            return Err(if state.host.is_busy() { JobError::LeftErasing } else { JobError::Cancelled });
        };
        self.begin(interrupted.0, interrupted.2);
        self.state().done = interrupted.1;
        self.conclude(Command::Erase, reply).map(drop)
    }

    /// What a record holds. A read has no checksum, so anything but `expected` must come twice running.
    pub async fn read_surely(&self, record: Record, expected: &[u8]) -> Result<Vec<u8>, JobError> {
        let mut previous = None;
        for _ in 0..MOST_READS_TO_AGREE {
            let found = self.send(Command::Read(record)).await?;
            if found == expected || previous.as_ref() == Some(&found) {
                return Ok(found);
            }
            previous = Some(found);
        }
        Err(JobError::Line { command: Command::Read(record), failure: Failure::Garbled })
    }

    pub async fn holds(&self, record: Record, expected: &[u8]) -> Result<bool, JobError> {
        Ok(self.read_surely(record, expected).await? == expected)
    }

    /// Waits until `is_over` or the time is up, and says whether it was the former.
    pub async fn wait(&self, limit: Duration, is_over: impl Fn(&LineState) -> bool) -> Result<bool, JobError> {
        let deadline = self.state().now + limit;
        let has_happened = poll_fn(|_| {
            let mut state = self.state();
            let has_happened = is_over(&state);
            let is_over = has_happened || state.now >= deadline || state.is_cancelled;
            state.alarm = (!is_over).then_some(deadline);
            if is_over { Poll::Ready(has_happened) } else { Poll::Pending }
        })
        .await;
        self.check_cancelled().map(|()| has_happened)
    }

    /// Reboots a kit that may be stopped, however `result` came about, unless it cannot answer.
    pub async fn leave_running<T>(&self, result: Result<T, JobError>) -> Result<T, JobError> {
        self.state().is_cancelled = false;
        let cannot_answer =
            matches!(result, Err(JobError::Line { failure: Failure::Unreachable, .. } | JobError::LeftErasing));
        if cannot_answer || !self.state().execution.may_be_stopped() {
            return result;
        }
        let rebooted = self.reboot().await;
        result.and_then(|value| rebooted.map(|()| value))
    }

    pub async fn reboot(&self) -> Result<(), JobError> {
        self.send(Command::Reboot).await?;
        self.repeat_level().await
    }

    /// The rocker may not use its setup, so after a boot it is told the level that it was given there.
    pub async fn repeat_level(&self) -> Result<(), JobError> {
        let setup = self.state().ledgers.current.as_ref().and_then(|ledger| ledger.flash.setup());
        match setup.filter(|_| self.model() == KitModel::Rocker) {
            Some(setup) => self.send(Command::SetLevel(setup.level)).await.map(drop),
            None => Ok(()),
        }
    }
}
