//! What is wrong with a project, or probably not what its maker wants.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::findings::{LCD_MILLISECONDS, REPORT_MILLISECONDS};
use super::{AtEnd, Clip, ClipId, CompileError, Compiled, Draft, Finding, Frame, Problem, Project};
use crate::kit::{Colour, Ink, Key, Level, PerKey, Pixels, gather};

/// Bounds the search for dead ends, which runs after every edit.
const MOST_STATES: usize = 20_000;
const MOST_DEAD_ENDS: usize = 5;
/// A frame of this many milliseconds wears an OLED much as one that stays.
const LINGERING_FRAME: u32 = 10_000;

/// Wear is taken to follow the level, as half the brightness doubles a panel's life.
const OLED_LEVELS: u32 = 16;

/// A pinned clip counts as reached, since a host program may show it.
fn reached(project: &Project) -> HashSet<ClipId> {
    let pinned = project.clips.iter().filter(|clip| clip.pin.is_some()).map(|clip| clip.id);
    project.reached_from(pinned.chain(project.settings.start.0).collect())
}

/// The pairs of clips that the keys can show together, and those of them that nothing leaves.
/// Takes any order of presses and timers to be possible.
fn explore(project: &Draft) -> (BTreeSet<PerKey<ClipId>>, Vec<PerKey<ClipId>>) {
    let clips = project.clips_by_id();
    let mut seen: BTreeSet<_> = gather([project.settings.start]);
    let mut unvisited = vec![project.settings.start];
    let mut dead_ends = Vec::new();
    while let Some(state) = unvisited.pop().filter(|_| seen.len() < MOST_STATES) {
        let shown = project.model().keys().iter().map(|key| clips[&state[*key]]);
        let moves = shown.flat_map(|clip| project.model().facts().links.map(|slot| clip.targets(slot.trigger)));
        let after = |targets: PerKey<Option<ClipId>>| PerKey::from_fn(|key| targets[key].unwrap_or(state[key]));
        let exits: Vec<_> = moves.map(after).filter(|next| *next != state).collect();
        if exits.is_empty() && dead_ends.len() < MOST_DEAD_ENDS {
            dead_ends.push(state);
        }
        unvisited.extend(exits.into_iter().filter(|next| seen.insert(*next)));
    }
    (seen, dead_ends)
}

/// Each clip whose shortest frame outruns the line, alone or with a clip that can be on the other key.
fn too_fast_for_line(project: &Draft, pairs: &BTreeSet<PerKey<ClipId>>) -> BTreeMap<ClipId, (Problem, usize)> {
    let shortest_frame = |clip: &Clip| {
        let timed = clip.frames.iter().enumerate().filter(|(index, _)| clip.is_timed(*index));
        Some((clip.id, timed.map(|(index, frame)| (frame.milliseconds, index)).min()?))
    };
    let shortest: HashMap<ClipId, (u32, usize)> = project.clips.iter().filter_map(shortest_frame).collect();
    let alone = shortest.iter().filter(|(_, (milliseconds, _))| *milliseconds < REPORT_MILLISECONDS);
    let mut found: BTreeMap<_, _> =
        gather(alone.map(|(id, (_, frame))| (*id, (Problem::TooFastForLine(None), *frame))));
    for pair in pairs.iter().filter(|_| !project.model().has_one_key()) {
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

/// The first frame that stays, and is lit beyond what NKK's figures for the display's life allow for.
fn burn_in(clip: &Clip, level: Level) -> Option<(Problem, usize)> {
    let rated_percent = match clip.display.pixels() {
        Pixels::DarkOnBacklight => return None,
        Pixels::Colour => 40,
        Pixels::LitOnBlack => 30,
    };
    let is_one_picture = || {
        clip.frames
            .windows(2)
            .all(|pair| (&pair[0].picture, pair[0].backlight) == (&pair[1].picture, pair[1].backlight))
    };
    let repeats_one_picture = clip.at_end == AtEnd::Loop && is_one_picture();
    let stays = |(index, frame): &(usize, &Frame)| {
        repeats_one_picture || !clip.is_timed(*index) || frame.milliseconds >= LINGERING_FRAME
    };
    clip.frames.iter().enumerate().filter(stays).find_map(|(index, frame)| {
        let percent = frame.picture.percent_lit(frame.backlight.on) * (u32::from(level.value()) + 1) / OLED_LEVELS;
        (percent > rated_percent).then_some((Problem::BurnIn(percent), index))
    })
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
            ..LCD_MILLISECONDS if !clip.display.is_oled() => Some((Problem::TooFastForLcd, index)),
            wanted if u128::from(wanted) < clip.display.shortest_frame().as_millis() => {
                Some((Problem::TooFastToDraw(clip.display.shortest_frame()), index))
            }
            wanted => (u128::from(wanted) > longest.as_millis() + 1).then_some((Problem::TooLong(longest), index)),
        });
    let colour = keys.iter().filter(|_| !clip.display.is_oled()).find_map(|&key| {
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
    let overflow = clip.items().find(|(_, item)| item.overflows(clip.display.size()));
    let missing =
        clip.items().find_map(|(index, item)| Some((Problem::MissingGlyph(item.missing.chars().next()?), index)));
    let is_lost_in_background = |(_, frame): &(usize, &Frame)| {
        let ground = Ink::Colour(frame.backlight.on);
        let has_ground_colour = frame.items().iter().chain(clip.shared_items()).any(|item| item.ink == ground);
        has_ground_colour
            && !frame.picture.is_blank()
            && frame.picture.inked_points().all(|point| frame.picture.ink(point) == ground)
    };
    let unseen = frames().find(is_lost_in_background).map(|(index, _)| (Problem::SameAsBackground, index));
    let chooses = clip.menu.is_some_and(|menu| menu.chooses());
    let idle_row = frames().find(|(_, row)| chooses && row.leads_to == PerKey::default());
    let choice = idle_row.map(|(index, _)| (Problem::NothingToChoose, index));
    [
        rate.or(timing),
        burn_in(clip, project.settings.level),
        unseen,
        blink,
        colour,
        overflow.map(|(index, _)| (Problem::Overflow, index)),
        missing,
        choice,
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// An error from compiling the project comes first.
pub fn check(project: &Project, compiled: &Result<Compiled, CompileError>) -> Vec<Finding> {
    let error = compiled.as_ref().err().copied();
    let expanded = compiled.as_ref().map_or(&**project, |compiled| &compiled.expanded.draft);
    let (pairs, mut dead_ends) = explore(expanded);
    // Without the expansion, nothing is known of where a menu's presses lead.
    dead_ends.retain(|_| expanded.clips.iter().all(|clip| clip.menu.is_none()));
    let too_fast = too_fast_for_line(expanded, &pairs);
    let (reached, assignments) = (reached(project), project.assignments().collect::<HashSet<_>>());
    let mut found: Vec<_> = error.map(|error| (Problem::Error(error), error.place(project), 0)).into_iter().collect();
    for clip in &project.clips {
        let keys: Vec<Key> = Key::BOTH.into_iter().filter(|key| assignments.contains(&(*key, clip.id))).collect();
        if clip.frames.is_empty() && keys.is_empty() {
            found.push((Problem::EmptyUnusedClip, clip.id, 0));
        } else if !reached.contains(&clip.id) {
            found.push((Problem::Unreachable, clip.id, 0));
        }
        if let (Some(key), Some(_), 2..) = (project.storage_key(clip), clip.pin, clip.frames.len())
            && keys == [key.other()]
        {
            found.push((Problem::PinnedForUnusedKey(key), clip.id, 0));
        }
        let problems = frame_problems(project, clip, &keys, too_fast.get(&clip.id).copied());
        found.extend(problems.into_iter().map(|(problem, frame)| (problem, clip.id, frame)));
    }
    let compromises = compiled.as_ref().map_or(&[][..], |compiled| &compiled.compromises);
    found.extend(compromises.iter().map(|(clip, compromise)| (Problem::Compromise(*compromise), *clip, 0)));
    let dead_end = |state: PerKey<ClipId>| {
        let (clip, frame) =
            compiled.as_ref().map_or((state[Key::One], 0), |compiled| compiled.origin(state[Key::One], 0));
        Finding { clip, frame, ..Finding::new(expanded, Problem::DeadEnd(state), state[Key::One], 0) }
    };
    let findings = found.into_iter().map(|(problem, clip, frame)| Finding::new(project, problem, clip, frame));
    findings.chain(dead_ends.into_iter().map(dead_end)).collect()
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
