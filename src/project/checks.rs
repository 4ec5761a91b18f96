//! What is wrong with a project, or probably not what its maker wants.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::time::Duration;

use super::{Clip, ClipId, CompileError, Compiled, Compromise, Frame, Project, Storage};
use crate::kit::{Address, Colour, Key, PerKey};

/// NKK gives no response time. Passive LCDs of this kind smear below about this.
const LCD_MILLISECONDS: u32 = 50;
/// A frame's reports are six bytes, the kit sends one each millisecond, and both keys share the line.
const REPORT_MILLISECONDS: u32 = 6;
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
    /// With the clip on the other key whose reports tip the balance, if it takes both.
    TooFastForLine(Option<ClipId>),
    /// An alternating backlight on a frame that ends before its second colour.
    TooShortToBlink,
    Compromise(Compromise),
    /// The pin is for this key, and only the other shows the clip.
    PinnedForUnusedKey(Key),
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
            Problem::TooFastForLine(None) => format!(
                "{place} is under {REPORT_MILLISECONDS} ms, faster than the kit can report it, so it will run slow. Make it longer."
            ),
            Problem::TooFastForLine(Some(other)) => format!(
                "{place} and {} on the other key change faster together than the kit can report them, so both will run slow. Make their frames {} ms or longer.",
                name(other),
                REPORT_MILLISECONDS * 2
            ),
            Problem::TooShortToBlink => format!(
                "{place} cannot alternate its backlight: the kit starts each frame on the first colour and changes it after 1 s. Make each such frame 2 s or longer, or untick Alternate and give the frames different colours."
            ),
            Problem::PinnedForUnusedKey(key) => format!(
                "{0} is pinned for {key}, but only {1} shows it, from a copy. If a host program listens for the pinned address, set “Stored” to “For {1}”.",
                name(clip),
                key.other()
            ),
            Problem::Compromise(compromise) => compromise.explain(&name(clip)),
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

impl Compromise {
    fn explain(self, name: &str) -> String {
        match self {
            Self::NoRoomForCopy(key) => format!(
                "A press can restart {name}: the kit has no room for the copy that {key} needs to keep its place. Remove frames, or show the clip on one key only."
            ),
            Self::PinnedAtBoot => format!(
                "A press can restart {name} on key 1, which boots into the copy that is pinned for either key. Set “Stored” to “For key 1”, or move or clear the pin."
            ),
            Self::WholeLoops => format!(
                "A press can restart {name}, as it is stored in whole loops. To keep its place, set “Stored” to the key that shows it."
            ),
            Self::LinksLeadToCopy(key, address) => format!(
                "{name} is pinned for either key, so {key} plays a copy at {address} that presses do not restart. If a host program listens for the pinned address, set “Stored” to “For {key}”."
            ),
        }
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

type Clips<'a> = HashMap<ClipId, &'a Clip>;

/// A pinned clip counts as reached, since a host program may show it.
fn reached(project: &Project, clips: &Clips) -> HashSet<ClipId> {
    let pinned = project.clips.iter().filter(|clip| clip.pin.is_some()).map(|clip| clip.id);
    let mut unvisited: Vec<ClipId> = pinned.chain(project.settings.start.0).collect();
    let mut reached = HashSet::new();
    while let Some(id) = unvisited.pop() {
        if reached.insert(id) {
            unvisited.extend(clips[&id].links().map(|(_, target)| target));
        }
    }
    reached
}

/// The pairs of clips that the keys can show together, and those of them that nothing leaves.
/// Takes any order of presses and timers to be possible.
fn explore(project: &Project, clips: &Clips) -> (BTreeSet<PerKey<ClipId>>, Vec<PerKey<ClipId>>) {
    let mut seen = BTreeSet::from([project.settings.start]);
    let mut unvisited = vec![project.settings.start];
    let mut dead_ends = Vec::new();
    while let Some(state) = unvisited.pop().filter(|_| seen.len() < MOST_STATES) {
        let moves = state.0.map(|id| [clips[&id].on_press, clips[&id].end_links()]);
        let after = |targets: &PerKey<Option<ClipId>>| PerKey::from_fn(|key| targets[key].unwrap_or(state[key]));
        let exits: Vec<_> = moves.iter().flatten().map(after).filter(|next| *next != state).collect();
        if exits.is_empty() && dead_ends.len() < MOST_DEAD_ENDS {
            dead_ends.push(state);
        }
        unvisited.extend(exits.into_iter().filter(|next| seen.insert(*next)));
    }
    (seen, dead_ends)
}

/// Each clip whose shortest frame outruns the line, alone or with a clip that can be on the other key.
fn too_fast_for_line(project: &Project, pairs: &BTreeSet<PerKey<ClipId>>) -> BTreeMap<ClipId, (Problem, usize)> {
    let shortest_frame = |clip: &Clip| {
        let timed = clip.frames.iter().enumerate().filter(|(index, _)| clip.is_timed(*index));
        Some((clip.id, timed.map(|(index, frame)| (frame.milliseconds, index)).min()?))
    };
    let shortest: HashMap<ClipId, (u32, usize)> = project.clips.iter().filter_map(shortest_frame).collect();
    let alone = shortest.iter().filter(|(_, (milliseconds, _))| *milliseconds < REPORT_MILLISECONDS);
    let mut found: BTreeMap<_, _> =
        alone.map(|(id, (_, frame))| (*id, (Problem::TooFastForLine(None), *frame))).collect();
    for pair in pairs {
        let [Some(one), Some(two)] =
            pair.0.map(|id| shortest.get(&id).map(|(milliseconds, _)| u64::from(*milliseconds)))
        else {
            continue;
        };
        // That is, 6 / one + 6 / two of the line's time is more than all of it.
        if u64::from(REPORT_MILLISECONDS) * (one + two) > one * two {
            let key = if one <= two { Key::One } else { Key::Two };
            found
                .entry(pair[key])
                .or_insert((Problem::TooFastForLine(Some(pair[key.other()])), shortest[&pair[key]].1));
        }
    }
    found
}

/// The first frame with each kind of problem.
fn frame_problems(
    project: &Project,
    clip: &Clip,
    keys: &[Key],
    rate: Option<(Problem, usize)>,
) -> Vec<(Problem, usize)> {
    let hardware = project.hardware();
    let longest = hardware.real_duration(u32::MAX);
    let frames = || clip.frames.iter().enumerate();
    let timing =
        frames().filter(|(index, _)| clip.is_timed(*index)).find_map(|(index, frame)| match frame.milliseconds {
            ..LCD_MILLISECONDS => Some((Problem::TooFastForLcd, index)),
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
    let is_cut_short = |(index, frame): &(usize, &Frame)| {
        frame.backlight.alternates() && clip.is_timed(*index) && hardware.is_too_short_to_blink(frame.milliseconds)
    };
    let blink = frames().find(is_cut_short).map(|(index, _)| (Problem::TooShortToBlink, index));
    [rate.or(timing), blink, colour].into_iter().flatten().collect()
}

/// An error from compiling the project comes first.
pub fn check(project: &Project, compiled: &Result<Compiled, CompileError>) -> Vec<Finding> {
    let (clips, error) = (project.clips_by_id(), compiled.as_ref().err().copied());
    let (pairs, dead_ends) = explore(project, &clips);
    let too_fast = too_fast_for_line(project, &pairs);
    let (reached, assignments) = (reached(project, &clips), project.assignments().collect::<HashSet<_>>());
    let mut found: Vec<_> = error.map(|error| (Problem::Error(error), error.place(project), 0)).into_iter().collect();
    for clip in &project.clips {
        let keys: Vec<Key> = Key::BOTH.into_iter().filter(|key| assignments.contains(&(*key, clip.id))).collect();
        if clip.frames.is_empty() && keys.is_empty() {
            found.push((Problem::EmptyUnusedClip, clip.id, 0));
        } else if !reached.contains(&clip.id) {
            found.push((Problem::Unreachable, clip.id, 0));
        }
        if let (Storage::ForKey(key), Some(_), 2..) = (clip.storage, clip.pin, clip.frames.len())
            && keys == [key.other()]
        {
            found.push((Problem::PinnedForUnusedKey(key), clip.id, 0));
        }
        let problems = frame_problems(project, clip, &keys, too_fast.get(&clip.id).copied());
        found.extend(problems.into_iter().map(|(problem, frame)| (problem, clip.id, frame)));
    }
    let compromises = compiled.as_ref().map_or(&[][..], |compiled| &compiled.compromises);
    found.extend(compromises.iter().map(|(clip, compromise)| (Problem::Compromise(*compromise), *clip, 0)));
    found.extend(dead_ends.into_iter().map(|state| (Problem::DeadEnd(state), state[Key::One], 0)));
    found.into_iter().map(|(problem, clip, frame)| Finding::new(project, problem, clip, frame)).collect()
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
