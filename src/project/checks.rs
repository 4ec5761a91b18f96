//! What is wrong with a project, or probably not what its maker wants.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use super::{Clip, ClipId, CompileError, Project};
use crate::kit::{Address, Colour, Key, Ordered, PerKey};

/// NKK gives no response time. Passive LCDs of this kind smear below about this.
const LCD_MILLISECONDS: u32 = 50;
/// A frame's reports take up to 3 ms on the line, and both keys share it.
const LINE_MILLISECONDS: u32 = 6;
/// Bounds the search for dead ends, which runs after every edit.
const MOST_STATES: usize = 20_000;
const MOST_DEAD_ENDS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The only kind that blocks a push.
    Error(CompileError),
    EmptyUnusedClip,
    Unreachable,
    /// Once the keys show these clips, no press or timer changes either.
    DeadEnd(PerKey<ClipId>),
    TooFastForLcd,
    TooFastForLine,
    TooLong(Duration),
    ColourNotShown {
        key: Key,
        wanted: Colour,
        shown: Colour,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub problem: Problem,
    pub clip: ClipId,
    pub frame: usize,
    pub message: String,
}

impl Finding {
    pub fn is_error(&self) -> bool {
        matches!(self.problem, Problem::Error(_))
    }

    fn new(project: &Project, problem: Problem, clip: ClipId, frame: usize) -> Self {
        let name = |id| format!("“{}”", project.clip_name(id));
        let place = format!("Frame {} of {}", frame + 1, name(clip));
        let message = match problem {
            Problem::Error(error) => error.explain(project),
            Problem::EmptyUnusedClip => format!("{} has no frames. Add one, or delete the clip.", name(clip)),
            Problem::Unreachable => {
                format!("Nothing leads to {}. Link to it, make it a start, or pin it for a host program.", name(clip))
            }
            Problem::DeadEnd(_) if project.clips.iter().all(|clip| clip.links().next().is_none()) => {
                "Pressing a key changes nothing yet. Under “When pressed”, choose a clip for a key to show.".to_owned()
            }
            Problem::DeadEnd(PerKey([one, two])) => {
                format!(
                    "With {} on key 1 and {} on key 2, no press or timer leads anywhere else. Add a link to leave it.",
                    name(one),
                    name(two)
                )
            }
            Problem::TooFastForLcd => {
                format!("{place} is under {LCD_MILLISECONDS} ms, so the LCD may smear it. Make it longer.")
            }
            Problem::TooFastForLine => {
                format!("{place} is under {LINE_MILLISECONDS} ms, faster than the kit can report it. Make it longer.")
            }
            Problem::TooLong(real) => format!(
                "{place} is longer than the kit's timer, and will last {} ms. Split it in two.",
                real.as_millis()
            ),
            Problem::ColourNotShown { key, wanted, shown } => {
                format!(
                    "{place} asks for {}, which {key} cannot make. It will be {}.",
                    wanted.name().to_ascii_lowercase(),
                    shown.name().to_ascii_lowercase()
                )
            }
        };
        Self { problem, clip, frame, message }
    }
}

impl CompileError {
    pub fn explain(self, project: &Project) -> String {
        let name = |id| format!("“{}”", project.clip_name(id));
        match self {
            Self::EmptyClip(clip) => format!("{} is shown on a key but has no frames. Add one.", name(clip)),
            Self::OverCapacity(needed) => format!(
                "The project needs {needed} addresses and the kit has {}. Remove frames; a clip with uneven timing counts once for each key that shows it.",
                Address::COUNT
            ),
            Self::PinClash(clip, other) if clip == other => {
                format!(
                    "{} is pinned inside its own copy at 0001, where key 1 boots. Pin it to 0001 or further up.",
                    name(clip)
                )
            }
            Self::PinClash(clip, other) => format!(
                "The pinned addresses of {} overlap those of {}. Move or clear the pin.",
                name(clip),
                name(other)
            ),
            Self::PinPastEnd(clip) => format!("{} runs past 07FF. Pin it lower.", name(clip)),
            Self::NoGap(clip) => {
                format!("The pins leave no gap long enough for {}. Move them closer together.", name(clip))
            }
        }
    }

    fn place(self, project: &Project) -> ClipId {
        match self {
            Self::EmptyClip(clip) | Self::PinClash(clip, _) | Self::PinPastEnd(clip) | Self::NoGap(clip) => clip,
            Self::OverCapacity(_) => project
                .clips
                .iter()
                .max_by_key(|clip| clip.frames.len())
                .map_or(project.settings.start[Key::One], |clip| clip.id),
        }
    }
}

type Clips<'a> = BTreeMap<ClipId, &'a Clip>;

/// A pinned clip counts as reached, since a host program may show it.
fn reached(project: &Project, clips: &Clips) -> BTreeSet<ClipId> {
    let pinned = project.clips.iter().filter(|clip| clip.pin.is_some()).map(|clip| clip.id);
    let mut unvisited: Vec<ClipId> = pinned.chain(project.settings.start.0).collect();
    let mut reached = BTreeSet::new();
    while let Some(id) = unvisited.pop() {
        if reached.insert(id) {
            unvisited.extend(clips[&id].links().map(|(_, target)| target));
        }
    }
    reached
}

/// Takes any order of presses and timers to be possible.
fn dead_ends(project: &Project, clips: &Clips) -> Vec<PerKey<ClipId>> {
    let mut seen = std::iter::once(project.settings.start).ordered_set();
    let mut unvisited = vec![project.settings.start];
    let mut dead_ends = Vec::new();
    while let Some(state) = unvisited.pop().filter(|_| seen.len() < MOST_STATES && dead_ends.len() < MOST_DEAD_ENDS) {
        let moves = state.0.map(|id| [clips[&id].on_press, clips[&id].end_links()]);
        let after = |targets: &PerKey<Option<ClipId>>| PerKey::from_fn(|key| targets[key].unwrap_or(state[key]));
        let exits: Vec<_> = moves.iter().flatten().map(after).filter(|next| *next != state).collect();
        if exits.is_empty() {
            dead_ends.push(state);
        }
        unvisited.extend(exits.into_iter().filter(|next| seen.insert(*next)));
    }
    dead_ends
}

/// The first frame with each kind of problem.
fn frame_problems(project: &Project, clip: &Clip, keys: &[Key]) -> Vec<(Problem, usize)> {
    let hardware = project.hardware();
    let longest = hardware.real_duration(u32::MAX);
    let frames = || clip.frames.iter().enumerate();
    let timing =
        frames().filter(|(index, _)| clip.is_timed(*index)).find_map(|(index, frame)| match frame.milliseconds {
            ..LINE_MILLISECONDS => Some((Problem::TooFastForLine, index)),
            LINE_MILLISECONDS..LCD_MILLISECONDS => Some((Problem::TooFastForLcd, index)),
            wanted => (u128::from(wanted) > longest.as_millis() + 1).then_some((Problem::TooLong(longest), index)),
        });
    let colour = keys.iter().find_map(|&key| {
        let (kind, palette) = (hardware.backlights[key], hardware.backlights[key].palette());
        let mut colours =
            frames().flat_map(|(index, frame)| [(index, frame.backlight.on), (index, frame.backlight.off)]);
        // White is every new frame's colour, and means "all LEDs on" wherever there is no white.
        let (index, wanted) = colours.find(|(_, colour)| *colour != Colour::WHITE && !palette.contains(colour))?;
        Some((Problem::ColourNotShown { key, wanted, shown: kind.nearest(wanted) }, index))
    });
    timing.into_iter().chain(colour).collect()
}

/// `error` is what compiling the project gave. It comes first.
pub fn check(project: &Project, error: Option<CompileError>) -> Vec<Finding> {
    let clips = project.clips_by_id();
    let (reached, assignments) = (reached(project, &clips), project.assignments().ordered_set());
    let mut found: Vec<_> = error.map(|error| (Problem::Error(error), error.place(project), 0)).into_iter().collect();
    for clip in &project.clips {
        let keys: Vec<Key> = Key::BOTH.into_iter().filter(|key| assignments.contains(&(*key, clip.id))).collect();
        if clip.frames.is_empty() && keys.is_empty() {
            found.push((Problem::EmptyUnusedClip, clip.id, 0));
        } else if !reached.contains(&clip.id) {
            found.push((Problem::Unreachable, clip.id, 0));
        }
        found
            .extend(frame_problems(project, clip, &keys).into_iter().map(|(problem, frame)| (problem, clip.id, frame)));
    }
    found.extend(dead_ends(project, &clips).into_iter().map(|state| (Problem::DeadEnd(state), state[Key::One], 0)));
    found.into_iter().map(|(problem, clip, frame)| Finding::new(project, problem, clip, frame)).collect()
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::kit::{BacklightKind, Phases, TimerUnit};
    use crate::project::testing::project_of;
    use crate::project::{AtEnd, compile};

    /// Each press of key 2 swaps it between the first two clips.
    fn lively(durations: &[&[u32]]) -> Project {
        let mut project = project_of(durations);
        project.clips[0].on_press[Key::Two] = Some(ClipId(1));
        project.clips[1].on_press[Key::Two] = Some(ClipId(0));
        project
    }

    fn problems(project: &Project) -> Vec<(Problem, u32, usize)> {
        check(project, compile(project).err())
            .iter()
            .map(|finding| (finding.problem, finding.clip.0, finding.frame))
            .collect()
    }

    #[test]
    fn a_sound_project_has_no_findings() {
        assert_eq!(problems(&lively(&[&[50, 65_025], &[1]])), []);
    }

    #[test]
    fn an_empty_clip_is_an_error_only_if_it_is_shown() {
        let error = Problem::Error(CompileError::EmptyClip(ClipId(1)));
        assert_eq!(problems(&lively(&[&[99], &[], &[]])), [(error, 1, 0), (Problem::EmptyUnusedClip, 2, 0)]);
    }

    #[test]
    fn clips_that_only_link_to_each_other_are_unreachable_until_one_is_pinned() {
        let mut project = lively(&[&[99], &[99], &[99], &[99]]);
        project.clips[2].on_press[Key::One] = Some(ClipId(3));
        project.clips[3].on_press[Key::One] = Some(ClipId(2));
        assert_eq!(problems(&project), [(Problem::Unreachable, 2, 0), (Problem::Unreachable, 3, 0)]);
        project.clips[3].pin = Address::new(9);
        assert_eq!(problems(&project), []);
    }

    #[test]
    fn a_dead_end_is_found_until_a_timer_leaves_it() {
        let mut project = project_of(&[&[99], &[99], &[99]]);
        project.clips[0].on_press[Key::One] = Some(ClipId(2));
        assert_eq!(problems(&project), [(Problem::DeadEnd(PerKey([ClipId(2), ClipId(1)])), 2, 0)]);
        project.clips[2].at_end = AtEnd::GoTo(PerKey([Some(ClipId(0)), None]));
        assert_eq!(problems(&project), []);
    }

    #[test]
    fn durations_and_colours_lead_to_their_frame() {
        assert_eq!(
            problems(&lively(&[&[99, 49], &[99, 99, 5]])),
            [(Problem::TooFastForLcd, 0, 1), (Problem::TooFastForLine, 1, 2)]
        );
        let mut project = lively(&[&[99, 40_000], &[99, 99]]);
        project.settings.hardware.timer_unit = TimerUnit::HalfMillisecond;
        project.settings.hardware.backlights[Key::Two] = BacklightKind::RedGreenCompact;
        project.clips[1].frames_mut()[1].backlight = Phases { on: Colour::RED, off: Colour::CYAN };
        let colour = Problem::ColourNotShown { key: Key::Two, wanted: Colour::CYAN, shown: Colour::GREEN };
        assert_eq!(problems(&project), [(Problem::TooLong(Duration::from_micros(32_512_500)), 0, 1), (colour, 1, 1)]);
    }
}
