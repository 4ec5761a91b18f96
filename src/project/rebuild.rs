//! Turns any flash, whoever wrote it, into a project that behaves the same.

use std::collections::{BTreeMap, BTreeSet};

use super::{AtEnd, Clip, ClipId, Frame, Hardware, Project};
use crate::kit::{Address, Bitmap, Block, Flash, Key, Link, Ordered, PerKey, Timer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Only what the start addresses lead to.
    Linked,
    /// Also loops that only a host program could show.
    Everything,
}

/// A block that is assigned to a key. The key is named only where it makes a difference.
type Head = (Address, Option<Key>);

struct Rebuilder<'a> {
    flash: &'a Flash,
    hardware: Hardware,
    ids: BTreeMap<Head, ClipId>,
    unbuilt: Vec<(ClipId, Block, Key)>,
    /// Each clip's `pin` is where it was found.
    clips: BTreeMap<ClipId, Clip>,
    covered: BTreeSet<Address>,
    next_id: u32,
}

impl Rebuilder<'_> {
    fn block(&self, link: Link) -> Option<Block> {
        self.flash.block(link.target()?)
    }

    /// An at-end link to nothing stops its own key's loop, but does nothing to the other key.
    fn freezes(&self, block: Block, key: Key) -> bool {
        block.at_end[key] != Link::UNCHANGED && self.block(block.at_end[key]).is_none()
    }

    fn new_id(&mut self) -> ClipId {
        self.next_id += 1;
        ClipId(self.next_id)
    }

    fn clip_for(&mut self, link: Link, key: Key) -> Option<ClipId> {
        let block = self.block(link)?;
        let colours =
            |address, key: Key| self.flash.backlight(address).map(|code| self.hardware.backlights[key].colour(code));
        let are_wired_alike = self.hardware.backlights[Key::One] == self.hardware.backlights[Key::Two];
        let looks_alike =
            are_wired_alike || block.members().all(|address| colours(address, Key::One) == colours(address, Key::Two));
        let depends_on_key =
            !looks_alike || (block.has_timer() && Key::BOTH.iter().any(|key| self.freezes(block, *key)));
        let head = (block.address, depends_on_key.then_some(key));
        if !self.ids.contains_key(&head) {
            let id = self.new_id();
            self.ids.insert(head, id);
            self.unbuilt.push((id, block, key));
        }
        self.ids.get(&head).copied()
    }

    /// Whole milliseconds that compile back to the same timer, where there are such.
    fn milliseconds(&self, timer: Timer) -> u32 {
        let unit = self.hardware.timer_unit;
        let Some(duration) = timer.duration(unit) else { return Frame::DEFAULT_MILLISECONDS };
        let below = duration.as_millis() as u32;
        if below > 0 && Timer::nearest(below, unit).duration(unit) == Some(duration) { below } else { below + 1 }
    }

    fn build(&mut self, id: ClipId, block: Block, key: Key) {
        let milliseconds = self.milliseconds(block.timer);
        let frame = |address| Frame {
            picture: self.flash.picture(address),
            milliseconds,
            backlight: self.flash.backlight(address).map(|code| self.hardware.backlights[key].colour(code)),
        };
        let mut clip = Clip::new(id, &format!("Clip {}", block.address), block.members().map(frame).collect());
        clip.pin = Some(block.address);
        clip.on_press = PerKey::from_fn(|key| self.clip_for(block.on_press[key], key));
        clip.at_end = AtEnd::Hold;
        if block.has_timer() && block.members().last().map(Link::from) == Some(block.end) {
            let mut targets = PerKey::from_fn(|key| self.clip_for(block.at_end[key], key));
            if self.freezes(block, key) && targets[key.other()].is_some() {
                let last = clip.frames.last().cloned().into_iter().collect();
                let frozen = Clip {
                    on_press: clip.on_press,
                    at_end: AtEnd::Hold,
                    ..Clip::new(self.new_id(), &format!("{} end", clip.name), last)
                };
                targets[key] = Some(frozen.id);
                self.clips.insert(frozen.id, frozen);
            }
            if targets != PerKey::default() {
                clip.at_end = AtEnd::GoTo(targets);
            } else if !self.freezes(block, key) {
                clip.at_end = AtEnd::Loop;
            }
        }
        self.clips.insert(id, clip);
    }

    /// Returns `None` once overlapping loops have multiplied beyond what a project may hold.
    fn build_all(&mut self, frames: &mut usize) -> Option<()> {
        while let Some((id, block, key)) = self.unbuilt.pop() {
            *frames += block.members().count();
            if *frames > Project::MOST_FRAMES || self.clips.len() + 4 > Project::MOST_CLIPS {
                return None;
            }
            self.covered.extend(block.members());
            self.build(id, block, key);
        }
        Some(())
    }

    /// A key whose start address has no block stays white and empty.
    fn start(&mut self, key: Key) -> ClipId {
        self.clip_for(self.flash.start()[key], key).unwrap_or_else(|| {
            let id = self.new_id();
            let blank = Frame::new(Bitmap::blank(self.flash.model().size()));
            self.clips.insert(id, Clip::new(id, &format!("Blank {key}"), vec![blank]));
            id
        })
    }
}

/// Overlapping loops cannot all keep their addresses; the lowest does. Clips must be in address order.
fn unpin_overlaps(project: &mut Project) {
    let start = project.settings.start[Key::One];
    let mut free_from = 1 + project.clip(start).map_or(0, |clip| clip.frames.len());
    for clip in project.clips.iter_mut().filter(|clip| clip.id != start) {
        clip.pin = clip.pin.filter(|pin| usize::from(pin.number()) >= free_from);
        free_from = clip.pin.map_or(free_from, |pin| usize::from(pin.number()) + clip.frames.len());
    }
}

/// Joins the runs that an uneven clip was compiled into, where nothing else can tell the difference.
fn join_runs(project: &mut Project, linked: &BTreeSet<ClipId>) {
    let mut arrivals: BTreeMap<ClipId, Vec<Key>> = BTreeMap::new();
    for (key, id) in project.assignments() {
        arrivals.entry(id).or_default().push(key);
    }
    let mut joined: Vec<Clip> = Vec::new();
    for next in std::mem::take(&mut project.clips) {
        let keys = |id| arrivals.get(&id).map_or(&[][..], Vec::as_slice);
        let Some((clip, &[key])) =
            joined.last_mut().filter(|clip| linked.contains(&clip.id)).map(|clip| (clip, keys(next.id)))
        else {
            joined.push(next);
            continue;
        };
        let only_to = |id| AtEnd::GoTo(PerKey::from_fn(|other| (other == key).then_some(id)));
        let is_still = next.at_end == AtEnd::Hold && next.frames.len() == 1;
        let is_continuation = clip.at_end == only_to(next.id)
            && keys(clip.id).iter().all(|other| *other == key)
            && next.pin.is_some()
            && clip.pin.and_then(|pin| pin.offset(clip.frames.len())) == next.pin
            && clip.on_press == next.on_press
            && (next.at_end == AtEnd::Hold || next.end_links()[key].is_some())
            && (is_still
                || clip.frames.last().map(|frame| frame.milliseconds)
                    != next.frames.first().map(|frame| frame.milliseconds));
        if is_continuation {
            clip.at_end = if next.at_end == only_to(clip.id) { AtEnd::Loop } else { next.at_end };
            clip.frames_mut().extend(next.frames.iter().cloned());
        } else {
            joined.push(next);
        }
    }
    project.clips = joined;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "These loops overlap so much that they would make more than {} frames or {} clips. Keep them as a backup instead.",
    Project::MOST_FRAMES,
    Project::MOST_CLIPS
)]
pub struct TooTangled;

pub fn rebuild(flash: &Flash, name: &str, hardware: Hardware, reach: Reach) -> Result<Project, TooTangled> {
    let hardware = hardware.for_model(flash.model());
    let mut rebuilder = Rebuilder {
        flash,
        hardware,
        ids: BTreeMap::new(),
        unbuilt: Vec::new(),
        clips: BTreeMap::new(),
        covered: BTreeSet::new(),
        next_id: 0,
    };
    let start = PerKey::from_fn(|key| rebuilder.start(key));
    let mut frames = 0;
    rebuilder.build_all(&mut frames).ok_or(TooTangled)?;
    let linked: BTreeSet<ClipId> = rebuilder.clips.keys().copied().ordered_set();
    if reach == Reach::Everything {
        let blocks = || Address::all().filter_map(|address| flash.block(address));
        let [on_key_one, on_key_two] =
            Key::BOTH.map(|key| blocks().flat_map(|block| [block.on_press[key].0, block.at_end[key].0]).ordered_set());
        for address in Address::all() {
            if !rebuilder.covered.contains(&address) {
                let is_for_key_two = on_key_two.contains(&address.number()) && !on_key_one.contains(&address.number());
                rebuilder.clip_for(address.into(), if is_for_key_two { Key::Two } else { Key::One });
                rebuilder.build_all(&mut frames).ok_or(TooTangled)?;
            }
        }
    }
    let mut clips: Vec<Clip> = rebuilder.clips.into_values().collect();
    clips.sort_unstable_by_key(|clip| (clip.id != start[Key::One], clip.pin.is_none(), clip.pin, clip.id));
    let mut project = Project::with_clips(name, hardware, clips);
    (project.settings.start, project.settings.level) = (start, flash.level());
    unpin_overlaps(&mut project);
    join_runs(&mut project, &linked);
    Ok(project)
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
