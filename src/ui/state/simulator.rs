//! Runs the emulator against the wall clock. It sleeps until its next event, so a still kit costs nothing.

use std::time::Duration;

use crate::ui::reactive::*;

use super::{App, Keys};
use crate::browser::clock::{self, Alarm};
use crate::browser::page;
use crate::emulator::Pace;
use crate::kit::{Key, PerKey};
use crate::project::{Project, Simulation};

const SHORTEST_SLEEP: Duration = Duration::from_millis(12);

#[derive(Clone, Copy)]
pub struct Simulator {
    pub simulation: StoredValue<Simulation, LocalStorage>,
    pub is_paused: RwSignal<bool>,
    pub percent: RwSignal<u32>,
    pace: StoredValue<Pace>,
    alarm: StoredValue<Alarm, LocalStorage>,
}

impl Simulator {
    pub fn new(project: &Project) -> Self {
        Self {
            simulation: StoredValue::new_local(Simulation::new(project)),
            is_paused: RwSignal::new(page::prefers("(prefers-reduced-motion: reduce)")),
            percent: RwSignal::new(100),
            pace: StoredValue::new(Pace::real_time(clock::now())),
            alarm: StoredValue::new_local(Alarm::default()),
        }
    }
}

impl App {
    /// Brings the emulator up to now, lets `act` use it, and shows the result.
    pub fn simulate<T>(self, act: impl FnOnce(&mut Simulation) -> T) -> T {
        let Simulator { simulation, is_paused, percent, pace, alarm } = self.simulator;
        let is_replaced = self.connection.attachment.read_untracked().is_some();
        let (mut simulation, mut pace) = (simulation.write_value(), pace.write_value());
        simulation.rig.run_for(pace.tick(clock::now()));
        (pace.is_paused, pace.percent) = (is_paused.get_untracked() || is_replaced, percent.get_untracked());
        let result = act(&mut simulation);
        // A fast-forward took real time, which the emulator must not live through a second time.
        pace.tick(clock::now());
        let sleep = simulation.rig.time_to_next_event().and_then(|time| pace.wall_time(time));
        alarm.write_value().set(sleep.map(|sleep| sleep.max(SHORTEST_SLEEP)), move || self.update_emulator());
        if !is_replaced {
            let kit = simulation.rig.kit();
            self.show_keys(Keys {
                faces: PerKey::from_fn(|key| Some(kit.face(key).clone())),
                shown: PerKey::from_fn(|key| kit.shown(key)),
                pressed: simulation.rig.session().mirror().pressed,
            });
        }
        result
    }

    pub fn update_emulator(self) {
        self.simulate(|_| ());
    }

    /// While the project has an error, the emulator keeps its last good state.
    pub(super) fn follow_build(self) {
        let build = self.build.get_untracked();
        if let (Ok(compiled), None) = (&build.compiled, self.connection.attachment.get_untracked()) {
            self.report(self.simulate(|simulation| simulation.follow(&build.project, compiled.clone())));
        }
    }

    pub fn move_key(self, key: Key, is_down: bool) {
        if self.connection.attachment.read_untracked().is_none() {
            self.current_build();
            self.simulate(|simulation| simulation.rig.move_key(key, is_down));
        }
    }

    pub fn pause_emulator(self, is_paused: bool) {
        self.simulator.is_paused.set(is_paused);
        self.update_emulator();
    }

    pub fn start_from_clip(self) {
        if self.compiled().is_some() {
            let (project, clip) = (self.project.read_untracked(), self.focus.read_untracked().clip);
            if let Some(key) = self.report(self.simulate(|simulation| simulation.start_from(&project, clip))) {
                self.say(format!("The emulator's {key} starts from “{}”.", project.clip_name(clip)));
            }
        }
    }
}
