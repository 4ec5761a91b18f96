//! Runs a session on a serial port, with a progress bar where there is a terminal.

use std::io::{self, ErrorKind, Read, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serialport::{ClearBuffer, SerialPort};

use super::arguments::Port;
use super::failure::{Failure, Kind};
use super::output::note;
use super::{interrupt, ports};
use crate::kit::KitModel;
use crate::protocol::wire::BAUD_RATE;
use crate::protocol::{Command, JobError, NoStore, Outcome, Request, Session};

/// The longest that Ctrl+C or a line of input waits to be noticed.
const LONGEST_WAIT: Duration = Duration::from_millis(10);
/// For the system to take a command, the longest of which is 2 s of the line.
const WRITE_PATIENCE: Duration = Duration::from_secs(10);
const BAR_STEPS: u64 = 1000;

#[cfg(unix)]
type NativePort = serialport::TTYPort;
#[cfg(windows)]
type NativePort = serialport::COMPort;

pub struct Connection {
    pub session: Session,
    pub path: String,
    pub model: KitModel,
    port: NativePort,
    opened: Instant,
}

fn not_opened(path: &str, error: serialport::Error) -> Failure {
    let remedy = match error.kind() {
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => "On Linux, join the group dialout and log in again.",
        serialport::ErrorKind::Io(ErrorKind::NotFound) => "`keyflip ports` lists the ports.",
        _ => "Check that it is the kit's port, and close any other program that has it open.",
    };
    Kind::NoKit.with(format!("{path} did not open: {error}. {remedy}"))
}

fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {wide_msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(BAR_STEPS).with_style(style)
}

impl Connection {
    /// Identifies the kit, which changes nothing on it.
    pub fn open(port: &Port) -> Result<Self, Failure> {
        let path = port.path.clone().map_or_else(ports::of_only_kit, Ok)?;
        let port = serialport::new(&path, BAUD_RATE).open_native().map_err(|error| not_opened(&path, error))?;
        port.clear(ClearBuffer::Input).map_err(|error| not_opened(&path, error))?;
        let session = Session::new(Box::new(NoStore), 0, Duration::ZERO);
        let mut connection = Self { session, path, model: KitModel::Lcd64x32, port, opened: Instant::now() };
        while connection.session.is_busy() {
            connection.exchange().map_err(|failure| Kind::NoKit.with(failure.message))?;
        }
        let Outcome::Identified(identity) = connection.last_outcome()? else { return Err(JobError::NoKit.into()) };
        connection.model = identity.model().ok_or(JobError::UnknownController(identity))?;
        Ok(connection)
    }

    pub fn open_for(port: &Port, wanted: KitModel) -> Result<Self, Failure> {
        let connection = Self::open(port)?;
        let attached = connection.model;
        if attached == wanted { Ok(connection) } else { Err(JobError::WrongModel { wanted, attached }.into()) }
    }

    pub fn start(&mut self, request: Request) {
        interrupt::watch();
        self.session.handle_request(request, self.opened.elapsed());
    }

    fn transmit(&mut self) -> io::Result<()> {
        let Some(bytes) = self.session.poll_transmit() else { return Ok(()) };
        self.port.set_timeout(WRITE_PATIENCE)?;
        self.port.write_all(&bytes)
    }

    fn receive(&mut self) -> io::Result<()> {
        let until_deadline =
            self.session.poll_deadline().map(|deadline| deadline.saturating_sub(self.opened.elapsed()));
        self.port.set_timeout(until_deadline.unwrap_or(LONGEST_WAIT).clamp(Duration::from_millis(1), LONGEST_WAIT))?;
        let mut buffer = [0; 4096];
        let count = match self.port.read(&mut buffer) {
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => 0,
            other => other?,
        };
        self.session.handle_bytes(&buffer[..count], self.opened.elapsed());
        Ok(())
    }

    /// One short turn on the line. What the session has to send goes out before anything else is done.
    pub fn exchange(&mut self) -> Result<(), Failure> {
        let turn = self.transmit().and_then(|()| self.receive()).and_then(|()| self.transmit());
        turn.map_err(|error| {
            Kind::Line.with(format!("{} was lost: {error}. Check the cable, and run this again.", self.path))
        })
    }

    pub fn last_outcome(&mut self) -> Result<Outcome, JobError> {
        std::iter::from_fn(|| self.session.poll_outcome()).last().unwrap_or(Err(JobError::Cancelled))
    }

    /// Runs the session until it is idle or `is_over`.
    fn work(&mut self, is_over: fn() -> bool) -> Result<(), Failure> {
        let bar = progress_bar().with_finish(indicatif::ProgressFinish::AndClear);
        while let Some(progress) = self.session.progress().filter(|_| !is_over()) {
            if !bar.is_hidden() {
                bar.set_position((progress.fraction().unwrap_or(0.0) * BAR_STEPS as f32) as u64);
                bar.set_message(progress.description());
            }
            self.exchange()?;
        }
        Ok(())
    }

    /// After Ctrl+C it ends the job well, and fails.
    pub fn perform(&mut self, request: Request) -> Result<Outcome, Failure> {
        let left = match request {
            Request::Push(..) => "It may hold only a part of what was sent: run this again.",
            Request::Read(_) => "Nothing was saved.",
            _ => "It has not been verified.",
        };
        self.start(request);
        self.work(interrupt::has_come)?;
        if !interrupt::has_come() {
            return Ok(self.last_outcome()?);
        }
        note("Stopping, and leaving the kit running. Ctrl+C again stops at once.");
        self.session.handle_cancel(self.opened.elapsed());
        self.work(|| false)?;
        if self.last_outcome() == Err(JobError::LeftErasing) {
            self.start(Request::Run(Command::Reboot.into()));
            self.work(|| false)?;
        }
        Err(Kind::Interrupted.with(format!("Interrupted. The kit is running. {left}")))
    }
}

/// A pseudo-terminal would stay locked for as long as its kit is served.
#[cfg(unix)]
impl Drop for Connection {
    fn drop(&mut self) {
        let _ = self.port.set_exclusive(false);
    }
}
