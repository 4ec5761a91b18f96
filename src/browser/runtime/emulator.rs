//! Runs the emulator against the wall clock. It sleeps until its next event, so a still kit costs nothing.

use std::sync::Arc;
use std::time::Duration;

use super::{Keys, Runtime, Update};
use crate::browser::clock::{self, Alarm};
use crate::browser::page;
use crate::emulator::{Pace, Rig};
use crate::kit::spi::DisplayCommand;
use crate::kit::{Input, Key, Moment, PerKey};
use crate::project::{ClipId, Project, Simulation};
use crate::protocol::{JobError, Request};
use crate::workspace::{Build, KitNews, NoticeCommand, PageEvent};

const SHORTEST_SLEEP: Duration = Duration::from_millis(12);
/// A job is fast-forwarded for about this long at a time.
const JOB_SLICE: Duration = Duration::from_millis(30);
const EVENTS_BETWEEN_CLOCK_READS: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub enum EmulatorCommand {
    MoveKey(Input, bool),
    SetPaused(bool),
    SetPercent(u32),
    /// Pauses, and goes on to the next timer expiry or blink.
    Step,
}

pub struct RunningEmulator {
    simulation: Simulation,
    pace: Pace,
    is_paused: bool,
    percent: u32,
    /// A build that has not been loaded yet, and whether to start afresh with it.
    waiting: Option<(Arc<Build>, bool)>,
    alarm: Alarm,
    job_alarm: Alarm,
    load_alarm: Alarm,
}

impl RunningEmulator {
    pub fn new(project: &Project) -> Self {
        Self {
            simulation: Simulation::new(project),
            pace: Pace::real_time(clock::now()),
            is_paused: page::prefers("(prefers-reduced-motion: reduce)"),
            percent: 100,
            waiting: None,
            alarm: Alarm::default(),
            job_alarm: Alarm::default(),
            load_alarm: Alarm::default(),
        }
    }

    pub fn rig(&self) -> &Rig {
        &self.simulation.rig
    }

    /// While the project has an error, the emulator keeps its last good state.
    fn load_waiting_build(&mut self) -> Result<(), JobError> {
        let is_idle = !self.rig().session().is_busy();
        let Some((build, is_afresh)) = self.waiting.take_if(|_| is_idle) else { return Ok(()) };
        if is_afresh {
            self.simulation = Simulation::new(&build.project);
        }
        build.compiled.clone().map_or(Ok(()), |compiled| self.simulation.follow(&build.project, compiled))
    }
}

impl Runtime {
    /// Brings the emulator up to now, lets `act` use it, and shows the result.
    fn simulate<T>(&'static self, act: impl FnOnce(&mut RunningEmulator) -> T) -> T {
        let result = {
            let mut emulator = self.emulator.borrow_mut();
            let passed = emulator.pace.tick(clock::now());
            emulator.simulation.rig.run_for(passed);
            act(&mut emulator)
        };
        self.show_emulator_and_sleep();
        result
    }

    fn show_emulator_and_sleep(&'static self) {
        let (is_replaced, mut emulator) = (self.kit.is_attached(), self.emulator.borrow_mut());
        let (is_paused, percent) = (emulator.is_paused, emulator.percent);
        (emulator.pace.is_paused, emulator.pace.percent) = (is_paused || is_replaced, percent);
        // A fast-forward took real time, which the emulator must not live through a second time.
        emulator.pace.tick(clock::now());
        let sleep = emulator.rig().time_to_next_event().and_then(|time| emulator.pace.wall_time(time));
        emulator.alarm.set(sleep.map(|sleep| sleep.max(SHORTEST_SLEEP)), move || self.simulate(|_| ()));
        let kit = emulator.rig().kit();
        let keys = Keys {
            faces: PerKey::from_fn(|key| Some(kit.face(key).clone())),
            shown: PerKey::from_fn(|key| kit.shown(key)),
            pressed: emulator.rig().session().mirror().pressed,
        };
        drop(emulator);
        self.tell(Update::EmulatorPace { is_paused, percent });
        self.tell(Update::Keys(if is_replaced { Keys::default() } else { keys }));
    }

    fn report(&'static self, result: Result<(), JobError>) {
        if let Err(error) = result {
            self.send(NoticeCommand::Fail(error.to_string()));
        }
    }

    pub fn command_emulator(&'static self, command: EmulatorCommand) {
        if self.kit.is_attached() {
            return;
        }
        self.send(PageEvent::AboutToUseEmulator);
        self.catch_emulator_up();
        self.simulate(|emulator| match command {
            EmulatorCommand::MoveKey(key, is_down) => emulator.simulation.rig.move_key(key, is_down),
            EmulatorCommand::SetPaused(is_paused) => emulator.is_paused = is_paused,
            EmulatorCommand::SetPercent(percent) => emulator.percent = percent,
            EmulatorCommand::Step => {
                emulator.is_paused = true;
                emulator.simulation.rig.skip_to_next_change();
            }
        });
    }

    pub fn spi_history(&self, key: Key) -> Vec<(Moment, DisplayCommand)> {
        self.emulator.borrow().rig().kit().spi_history(key)
    }

    pub(super) fn load_emulator(&'static self, build: Arc<Build>, is_afresh: bool) {
        {
            let waiting = &mut self.emulator.borrow_mut().waiting;
            *waiting = Some((build, is_afresh || waiting.as_ref().is_some_and(|(_, was_afresh)| *was_afresh)));
        }
        // For a large project, compiling was enough for one task.
        if clock::now() > self.handling_since.get() + JOB_SLICE {
            self.emulator.borrow_mut().load_alarm.set(Some(Duration::ZERO), move || self.catch_emulator_up());
        } else {
            self.catch_emulator_up();
        }
    }

    fn catch_emulator_up(&'static self) {
        if !self.kit.is_attached() && self.emulator.borrow().waiting.is_some() {
            self.report(self.simulate(RunningEmulator::load_waiting_build));
        }
    }

    pub(super) fn start_emulator_from(&'static self, key: Key, clip: ClipId) {
        self.catch_emulator_up();
        self.report(self.simulate(|emulator| emulator.simulation.start_from(key, clip)));
    }

    /// A kit takes its place, and whatever job it had is dropped.
    pub(super) fn set_emulator_aside(&'static self) {
        self.simulate(|emulator| {
            emulator.job_alarm = Alarm::default();
            emulator.simulation.rig.cancel();
            emulator.simulation.rig.work(usize::MAX);
        });
    }

    pub(super) fn ask_emulator(&'static self, request: Request) {
        self.catch_emulator_up();
        self.simulate(|emulator| emulator.simulation.start(request));
        self.work_on_emulator_job();
    }

    pub(super) fn cancel_emulator_job(&self) {
        self.emulator.borrow_mut().simulation.rig.cancel();
    }

    fn work_on_emulator_job(&'static self) {
        let until = clock::now() + JOB_SLICE;
        let (outcomes, progress, speed) = self.simulate(|emulator| {
            let rig = &mut emulator.simulation.rig;
            let mut outcomes = rig.work(EVENTS_BETWEEN_CLOCK_READS);
            while rig.session().is_busy() && clock::now() < until {
                outcomes.extend(rig.work(EVENTS_BETWEEN_CLOCK_READS));
            }
            let (progress, speed) = (rig.session().progress(), rig.session().speed());
            emulator.job_alarm.set(progress.map(|_| Duration::ZERO), move || self.work_on_emulator_job());
            (outcomes, progress, speed)
        });
        self.catch_emulator_up();
        self.send(KitNews::Progress(progress, speed));
        for outcome in outcomes {
            self.send(KitNews::Outcome(outcome));
        }
    }
}
