//! Turns any flash, whoever wrote it, into a project that behaves the same.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{AtEnd, Clip, ClipId, Draft, Frame, Hardware, Project, Storage, compile};
use crate::kit::{
    Address, Block, Colour, Display, Flash, Key, KitModel, Link, PerKey, PerSide, Phases, Record, Timer, gather,
};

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
    ids: HashMap<Head, ClipId>,
    unbuilt: Vec<(ClipId, Block, Key)>,
    /// Each clip's `pin` is where it was found.
    clips: BTreeMap<ClipId, Clip>,
    covered: BTreeSet<(Display, Address)>,
    no_block: Option<ClipId>,
    next_id: u32,
}

impl Rebuilder<'_> {
    fn model(&self) -> KitModel {
        self.flash.model()
    }

    fn frame(&self, address: Address, key: Key) -> Frame {
        let frame = Frame::of_finished(self.flash.picture(self.model().display(key), address));
        if self.model().is_oled() { frame } else { Frame { backlight: self.colours(address, key), ..frame } }
    }

    fn block(&self, link: Link) -> Option<Block> {
        self.flash.block(link.target()?)
    }

    fn new_id(&mut self) -> ClipId {
        self.next_id += 1;
        ClipId(self.next_id)
    }

    /// The firmware takes erased flash for a block: all dark, with every link leading both keys there again.
    fn clip_for_no_block(&mut self) -> ClipId {
        if let Some(id) = self.no_block {
            return id;
        }
        let (id, erased) = (self.new_id(), Link(0xFFFF));
        let frame = Frame {
            milliseconds: self.milliseconds(Timer(0xFF, 0xFF)),
            ..Frame::new(self.flash.picture(self.model().display(Key::One), erased))
        };
        let both = PerKey::both(Some(id));
        let clip = Clip { on_press: both, at_end: AtEnd::GoTo(both), ..Clip::new(id, "No block", vec![frame]) };
        self.clips.insert(id, clip);
        *self.no_block.insert(id)
    }

    fn colours(&self, address: Address, key: Key) -> Phases<Colour> {
        self.flash.backlight(address).as_lit().map(|code| self.hardware.backlights[key].colour(code))
    }

    /// A lone frame that repeats looks still, but each repeat starts its blink again.
    fn must_link_to_itself(block: Block) -> bool {
        block.has_timer()
            && block.end == block.address.into()
            && block.backlight.alternates()
            && block.at_end == PerKey::default()
    }

    fn clip_for(&mut self, link: Link, key: Key) -> Option<ClipId> {
        let Some(block) = self.block(link) else {
            // By their manual, the OLED kits pass over a link to no block.
            return (link != Link::UNCHANGED && !self.model().is_oled()).then(|| self.clip_for_no_block());
        };
        let are_wired_alike = self.hardware.backlights[Key::One] == self.hardware.backlights[Key::Two];
        let looks_alike = are_wired_alike
            || block
                .members(self.model())
                .all(|address| self.colours(address, Key::One) == self.colours(address, Key::Two));
        let can_stick = self.model().is_oled()
            && block.at_end.0.iter().any(|link| *link != Link::UNCHANGED && self.block(*link).is_none());
        let depends_on_key = self.model().is_mixed() || can_stick || !looks_alike || Self::must_link_to_itself(block);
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
        if below >= Timer::LONGEST_MILLISECONDS {
            return Timer::LONGEST_MILLISECONDS;
        }
        if below > 0 && Timer::nearest(below, unit).duration(unit) == Some(duration) { below } else { below + 1 }
    }

    /// For a loop that stops at its end, but sends the other key on.
    fn last_frame_of(&mut self, clip: &Clip) -> ClipId {
        let (id, frames) = (self.new_id(), clip.frames.last().cloned().into_iter().collect());
        let still = Clip::new(id, &format!("{} (end)", clip.name), frames);
        self.clips.insert(id, Clip { on_press: clip.on_press, at_end: AtEnd::Hold, ..still });
        id
    }

    fn build(&mut self, id: ClipId, block: Block, key: Key) {
        let milliseconds = self.milliseconds(block.timer);
        let frame = |address| Frame { milliseconds, ..self.frame(address, key) };
        let mut clip =
            Clip::new(id, &format!("Clip {}", block.address), block.members(self.model()).map(frame).collect());
        clip.pin = Some(block.address);
        if clip.frames.len() > 1 {
            clip.storage = Storage::WholeLoops;
        }
        clip.on_press = PerKey::from_fn(|key| self.clip_for(block.on_press[key], key));
        clip.on_rock = PerSide(block.on_rock.0.map(|link| self.clip_for(link, Key::One)));
        clip.at_end = AtEnd::Hold;
        if block.has_timer() && block.members(self.model()).last().map(Link::from) == Some(block.end) {
            let mut targets = PerKey::from_fn(|key| self.clip_for(block.at_end[key], key));
            if Self::must_link_to_itself(block) {
                targets[key] = Some(id);
            }
            let is_stuck = block.at_end[key] != Link::UNCHANGED && targets[key].is_none();
            if is_stuck && targets[key.other()].is_some() {
                targets[key] = Some(self.last_frame_of(&clip));
            }
            if targets != PerKey::default() {
                clip.at_end = AtEnd::GoTo(targets);
            } else if !is_stuck {
                clip.at_end = AtEnd::Loop;
            }
        }
        self.clips.insert(id, clip);
    }

    /// Returns `None` once overlapping loops have multiplied beyond what a project may hold.
    fn build_all(&mut self, frames: &mut usize) -> Option<()> {
        while let Some((id, block, key)) = self.unbuilt.pop() {
            *frames += block.members(self.model()).count();
            if *frames > Project::most_frames(self.model()) || self.clips.len() + 4 > Project::MOST_CLIPS {
                return None;
            }
            let model = self.model();
            self.covered.extend(block.members(model).map(|address| (model.display(key), address)));
            self.build(id, block, key);
        }
        Some(())
    }

    /// A kit with no block at 0001 runs nothing, and is read as blank keys to draw on.
    fn start(&mut self, key: Key) -> ClipId {
        let start = self.flash.start()[key];
        if self.block(start).is_none() && (self.model().is_oled() || self.flash.block(Address::FIRST).is_none()) {
            let id = self.new_id();
            let blank = Frame::new(self.model().display(key).blank());
            self.clips.insert(id, Clip::new(id, &format!("Blank {key}"), vec![blank]));
            return id;
        }
        self.clip_for(start, key).unwrap_or_else(|| self.clip_for_no_block())
    }

    /// The keys for which a block that no link has led to is still to be made a clip. On a mixed kit, its images tell.
    fn keys_left_for(&self, address: Address, likely: Key) -> Vec<Key> {
        let (model, mut keys) = (self.model(), Key::BOTH.to_vec());
        let is_covered = |key: &Key| self.covered.contains(&(model.display(*key), address));
        let has_image = |key: &Key| !Flash::is_erased(self.flash.read(Record::Image(model.display(*key), address)));
        if model.is_mixed() && (keys.iter().any(has_image) || keys.iter().any(is_covered)) {
            keys.retain(has_image);
        } else {
            keys = vec![likely];
        }
        keys.retain(|key| !is_covered(key));
        keys
    }
}

/// Overlapping loops cannot all keep their addresses; the lowest does.
fn unpin_overlaps(project: &mut Draft, is_counted: impl Fn(&Clip) -> bool) {
    let start = project.settings.start[Key::One];
    let mut free_from = 1 + project.clip(start).filter(|clip| is_counted(clip)).map_or(0, |clip| clip.frames.len());
    let mut clips: Vec<&mut Clip> =
        project.clips.iter_mut().filter(|clip| clip.id != start && is_counted(clip)).collect();
    clips.sort_unstable_by_key(|clip| (clip.pin, clip.id));
    for clip in clips {
        clip.pin = clip.pin.filter(|pin| usize::from(pin.number()) >= free_from);
        free_from = clip.pin.map_or(free_from, |pin| usize::from(pin.number()) + clip.frames.len());
    }
}

/// How the two would have to be stored, as one clip, to give the same blocks. `None` if no way would.
fn storage_when_joined(clip: &Clip, next: &Clip, key: Key) -> Option<Storage> {
    if clip.storage != Storage::WholeLoops && next.storage != Storage::WholeLoops {
        return Some(Storage::ForKey(key));
    }
    // Frames of equal duration would run together into one loop.
    let durations = clip.frames.iter().map(|frame| frame.milliseconds);
    let stays_apart = clip.storage == Storage::WholeLoops
        || durations.clone().zip(durations.skip(1)).all(|(one, other)| one != other);
    let is_still = next.at_end == AtEnd::Hold && next.frames.len() == 1;
    let differs =
        clip.frames.last().map(|frame| frame.milliseconds) != next.frames.first().map(|frame| frame.milliseconds);
    (stays_apart && (is_still || differs)).then_some(Storage::WholeLoops)
}

/// Joins the loops that a clip was compiled into, where nothing else can tell the difference.
fn join_loops(project: &mut Draft, linked: &HashSet<ClipId>) {
    let mut arrivals: HashMap<ClipId, Vec<Key>> = HashMap::new();
    for (key, id) in project.assignments() {
        arrivals.entry(id).or_default().push(key);
    }
    let keys = |id| arrivals.get(&id).map_or(&[][..], Vec::as_slice);
    let mut joined: Vec<Clip> = Vec::new();
    for next in std::mem::take(&mut project.clips) {
        let (Some(clip), &[key]) = (joined.last_mut(), keys(next.id)) else {
            joined.push(next);
            continue;
        };
        let only_to = |id| AtEnd::GoTo(PerKey::from_fn(|other| (other == key).then_some(id)));
        let is_continuation = clip.at_end == only_to(next.id)
            && keys(clip.id).iter().all(|other| *other == key)
            && next.pin.is_some()
            && clip.pin.and_then(|pin| pin.offset(clip.frames.len())) == next.pin
            && (clip.display, clip.on_press, clip.on_rock) == (next.display, next.on_press, next.on_rock)
            && (next.at_end == AtEnd::Hold || next.end_links()[key].is_some());
        // Whole loops that no link leads to would be compiled for both keys.
        let storage = is_continuation.then(|| storage_when_joined(clip, &next, key)).flatten();
        match storage.filter(|storage| *storage != Storage::WholeLoops || linked.contains(&clip.id)) {
            Some(storage) => {
                clip.at_end = if next.at_end == only_to(clip.id) { AtEnd::Loop } else { next.at_end };
                clip.storage = storage;
                clip.frames_mut().extend(next.frames.iter().cloned());
            }
            None => joined.push(next),
        }
    }
    project.clips = joined;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "These loops overlap so much that they would make more frames or clips than a project holds. Keep them as a backup instead."
)]
pub struct TooTangled;

pub fn rebuild(flash: &Flash, name: &str, hardware: Hardware, reach: Reach) -> Result<Project, TooTangled> {
    let hardware = hardware.for_model(flash.model());
    let mut rebuilder = Rebuilder {
        flash,
        hardware,
        ids: HashMap::new(),
        unbuilt: Vec::new(),
        clips: BTreeMap::new(),
        covered: BTreeSet::new(),
        no_block: None,
        next_id: 0,
    };
    let (model, first) = (flash.model(), rebuilder.start(Key::One));
    let start = PerKey([first, if model.has_one_key() { first } else { rebuilder.start(Key::Two) }]);
    let mut frames = 0;
    rebuilder.build_all(&mut frames).ok_or(TooTangled)?;
    let linked: HashSet<ClipId> = rebuilder.clips.keys().copied().collect();
    if reach == Reach::Everything {
        let [on_key_one, on_key_two] = Key::BOTH.map(|key| {
            gather::<_, BTreeSet<_>>(flash.blocks().flat_map(|block| [block.on_press[key].0, block.at_end[key].0]))
        });
        for Block { address, at_end, .. } in flash.blocks() {
            let goes_on_for_key_two = at_end == PerKey([Link::UNCHANGED, Link(address.number() + 1)]);
            let is_for_key_two = (on_key_two.contains(&address.number()) || goes_on_for_key_two)
                && !on_key_one.contains(&address.number());
            for key in rebuilder.keys_left_for(address, if is_for_key_two { Key::Two } else { Key::One }) {
                rebuilder.clip_for(address.into(), key);
                rebuilder.build_all(&mut frames).ok_or(TooTangled)?;
            }
        }
    }
    let mut clips: Vec<Clip> = rebuilder.clips.into_values().collect();
    clips.sort_unstable_by_key(|clip| {
        (clip.id != start[Key::One], clip.pin.is_none(), clip.display != model.display(Key::One), clip.pin, clip.id)
    });
    let mut project = Draft::with_clips(name, hardware, clips);
    (project.settings.start, project.settings.level) = (start, flash.level());
    // Zeros are what the manuals ask for where there is no value.
    project.settings.customer_bytes = flash.customer_bytes().filter(|value| *value != 0);
    for display in model.displays() {
        unpin_overlaps(&mut project, |clip| clip.display == *display);
    }
    join_loops(&mut project, &linked);
    // A mixed kit's two clips at one address stay there only if they come to the same blocks again.
    if model.is_mixed() && !Project::new(project.clone()).is_ok_and(|project| compile(&project).is_ok()) {
        unpin_overlaps(&mut project, |_| true);
    }
    Project::new(project).map_err(|_| TooTangled)
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
