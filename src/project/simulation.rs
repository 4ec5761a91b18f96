//! The emulator in the page, kept up with the project by pushes over its own line, or for an OLED kit past it.

use std::sync::Arc;

use super::{AtEnd, ClipId, Compiled, Draft, Project};
use crate::emulator::{Readings, Rig};
use crate::kit::{Address, Key, KitModel, PerKey, PerSide, TimerUnit};
use crate::protocol::{Command, JobError, Request};

/// Everything about a project that decides where a press or a timer leads.
type Wiring = (PerKey<ClipId>, Vec<(ClipId, PerKey<Option<ClipId>>, PerSide<Option<ClipId>>, AtEnd)>);

fn wiring(project: &Draft) -> Wiring {
    (
        project.settings.start,
        project.clips.iter().map(|clip| (clip.id, clip.on_press, clip.on_rock, clip.at_end)).collect(),
    )
}

pub struct Simulation {
    pub rig: Rig,
    kind: (KitModel, TimerUnit),
    loaded: Option<(Wiring, Arc<Compiled>)>,
}

impl Simulation {
    pub fn new(project: &Project) -> Self {
        let (model, timer_unit) = (project.model(), project.hardware().timer_unit);
        Self { rig: Rig::new(model, Readings::with_timer_unit(timer_unit)), kind: (model, timer_unit), loaded: None }
    }

    /// The clips of the expanded project that the keys are in.
    pub fn showing(&self) -> PerKey<Option<ClipId>> {
        PerKey::from_fn(|key| {
            Some(self.loaded.as_ref()?.1.locate(self.kind.0.display(key), self.rig.kit().shown(key)?.target()?)?.0)
        })
    }

    /// After drawing, the keys go back to the clips that they were in, so that someone deep in a menu
    /// sees their stroke. After a change of links they start again.
    pub fn follow(&mut self, project: &Project, compiled: Arc<Compiled>) -> Result<(), JobError> {
        if self.kind != (project.model(), project.hardware().timer_unit) || self.rig.kit().model() != self.kind.0 {
            *self = Self::new(project);
        }
        let (showing, wiring) = (self.showing(), wiring(&compiled.expanded.draft));
        let previous = self.loaded.replace((wiring.clone(), compiled.clone()));
        if previous.as_ref().is_some_and(|(_, previous)| previous.flash == compiled.flash) {
            return Ok(());
        }
        if project.model().is_oled() {
            self.rig.load_directly(&compiled.target())?;
        } else {
            self.rig.load(&compiled.target())?;
        }
        let is_wired_alike = previous.is_some_and(|(previous, _)| previous == wiring);
        if is_wired_alike && showing != self.showing() { self.show(showing) } else { Ok(()) }
    }

    /// The other key starts its own clip again, or the menu's partner.
    pub fn start_from(&mut self, key: Key, clip: ClipId) -> Result<(), JobError> {
        let Some((_, compiled)) = &self.loaded else { return Ok(()) };
        let (mut clips, expanded) = (self.showing(), &compiled.expanded);
        let is_copy = |id: &ClipId| expanded.origins.get(id).is_some_and(|origin| origin.clip == clip);
        let own = expanded.draft.clips.iter().map(|own| own.id).find(|id| *id == clip || is_copy(id));
        let entrance = expanded.entrances.get(&(clip, key)).and_then(|rows| rows.first()).copied().unwrap_or_default();
        (clips[key], clips[key.other()]) = (entrance[key].or(own), entrance[key.other()].or(clips[key.other()]));
        self.show(clips)
    }

    /// Starts a job as if the emulator were an attached kit. The next edit puts the project back.
    pub fn start(&mut self, request: Request) {
        let spoils_program = match &request {
            Request::Restore(..) => true,
            Request::Run(script) => {
                script.may_change_flash(self.kind.0) || script.commands().any(Command::stops_execution)
            }
            _ => false,
        };
        if spoils_program {
            self.loaded = None;
        }
        self.rig.start(request);
    }

    fn show(&mut self, clips: PerKey<Option<ClipId>>) -> Result<(), JobError> {
        let Some((_, compiled)) = &self.loaded else { return Ok(()) };
        let start = compiled.flash.start().map(|link| link.target().unwrap_or(Address::FIRST));
        let address = |key| clips[key].and_then(|clip| compiled.entry(clip, key)).unwrap_or(start[key]);
        self.rig.show(PerKey::from_fn(address))
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::project::compile;
    use crate::project::testing::project_of;

    fn follow(simulation: &mut Simulation, project: &Project) {
        simulation.follow(project, Arc::new(compile(project).unwrap())).unwrap();
    }

    #[test]
    fn drawing_keeps_the_place_and_relinking_starts_again() {
        let mut project = project_of(&[&[100], &[100], &[100]]);
        project.clips[0].on_press[Key::Two] = Some(ClipId(2));
        let mut simulation = Simulation::new(&project);
        follow(&mut simulation, &project);
        assert_eq!(simulation.start_from(Key::Two, ClipId(2)), Ok(()));

        let inverted = project.clips[2].frames[0].picture.inverted();
        project.clips[2].frames_mut()[0].picture = inverted.clone();
        follow(&mut simulation, &project);
        assert_eq!(simulation.rig.kit().face(Key::Two).picture, inverted);

        project.clips[2].on_press[Key::Two] = Some(ClipId(1));
        follow(&mut simulation, &project);
        assert_eq!(simulation.showing(), PerKey([Some(ClipId(0)), Some(ClipId(1))]));
    }
}
