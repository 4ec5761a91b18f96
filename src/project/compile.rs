//! Turns a project into the contents of a kit's flash.

use std::collections::HashMap;

use super::expansion::{Expanded, Spot, expand};
use super::placement::{Layout, place, timers};
use super::{AtEnd, Clip, ClipId, CompileError, Compromise, Draft, Placement, Project};
use crate::kit::{Address, Block, Display, Face, Flash, Key, Link, PerKey, PerSide, Record, Setup};
use crate::protocol::Target;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Compiled {
    pub flash: Flash,
    /// The project with its menus made into ordinary clips. Every id in here is one of this draft's.
    pub expanded: Expanded,
    /// In the order of its clips.
    pub placements: Vec<Placement>,
    pub compromises: Vec<(ClipId, Compromise)>,
    entries: HashMap<(ClipId, Key), Address>,
    has_own_customer_bytes: bool,
}

impl Compiled {
    pub fn target(&self) -> Target {
        Target { flash: self.flash.clone(), has_own_customer_bytes: self.has_own_customer_bytes }
    }

    /// Where links lead that put the clip on this key.
    pub fn entry(&self, clip: ClipId, key: Key) -> Option<Address> {
        self.entries.get(&(clip, key)).copied()
    }

    /// What a host program can rely on at the clip's pin, in words.
    pub fn explain_pin(&self, project: &Project, clip: &Clip) -> Option<String> {
        if let Some(pin) = clip.pin.filter(|_| clip.menu.is_some()) {
            return Some(format!(
                "Its rows follow each other from {pin}. The Memory tab lists the other key's copies."
            ));
        }
        let pinned = self.placements.iter().find(|copy| copy.clip == clip.id && Some(copy.first) == clip.pin)?;
        let keys =
            if pinned.keys == PerKey::both(true) { "either key".to_owned() } else { format!("{} only", pinned.key()) };
        let mut text = format!("A host can show {} on {keys}.", pinned.first);
        for key in project.keys_of(clip.id) {
            text += &match self.entry(clip.id, key)? {
                entry if entry == pinned.first => format!(" Links for {key} lead there."),
                entry => format!(" Links for {key} lead to a copy at {entry}."),
            };
        }
        Some(text)
    }

    /// The clip of the user's that one of the expanded draft's comes from.
    pub fn origin(&self, clip: ClipId, frame: usize) -> (ClipId, usize) {
        self.expanded.origins.get(&clip).map_or((clip, frame), |Spot { clip, frame }| (*clip, *frame))
    }

    /// The clip and frame of the expanded draft at an address.
    pub fn locate(&self, display: Display, address: Address) -> Option<(ClipId, usize)> {
        self.copies_at(address).find(|(copy, _)| copy.display == display).map(|(copy, frame)| (copy.clip, frame))
    }

    /// The user's clip and frame. A kit may hold something else at the same address, so the picture must agree too.
    pub fn spot_showing(&self, key: Key, address: Link, face: &Face) -> Option<(ClipId, usize)> {
        let display = self.flash.model().display(key);
        let (clip, frame) = self.locate(display, address.target()?)?;
        (self.flash.picture(display, address) == face.picture).then(|| self.origin(clip, frame))
    }

    pub fn clip_name(&self, clip: ClipId) -> &str {
        self.expanded.draft.clip_name(clip)
    }

    /// Each with its frame there. Only a mixed kit can have two.
    pub fn copies_at(&self, address: Address) -> impl Iterator<Item = (Placement, usize)> {
        self.placements.iter().filter_map(move |placement| {
            let frame = usize::from(address.number().checked_sub(placement.first.number())?);
            (frame < placement.length).then_some((*placement, frame))
        })
    }

    fn links(&self, targets: PerKey<Option<ClipId>>) -> PerKey<Link> {
        PerKey::from_fn(|key| targets[key].and_then(|clip| self.entry(clip, key)).map_or(Link::UNCHANGED, Link::from))
    }

    /// The kit has one duration for each loop, so frames of equal duration can form a run, and runs are
    /// chained by at-end links. Every block of a run carries them, in case a kit looks at the last.
    fn write(&mut self, project: &Draft, clip: &Clip, placement: Placement) -> Result<(), CompileError> {
        let (timers, own_key) = (timers(project, clip), placement.key());
        let addresses: Vec<Address> = placement.addresses().collect();
        let on_press = self.links(clip.on_press);
        let on_rock = PerSide(clip.on_rock.0.map(|target| self.links(PerKey([target, None]))[Key::One]));
        let mut start = 0;
        for run in timers.chunk_by(|one, other| one == other && !placement.is_frame_by_frame) {
            let end = start + run.len();
            let is_last = end == timers.len();
            let mut at_end = if is_last { self.links(clip.end_links()) } else { PerKey::default() };
            if !is_last {
                at_end[own_key] = addresses[end].into();
            } else if start > 0 && clip.at_end != AtEnd::Hold && at_end[own_key] == Link::UNCHANGED {
                at_end[own_key] = placement.first.into();
            }
            for (frame, &address) in clip.frames[start..end].iter().zip(&addresses[start..end]) {
                let backlight = project.hardware().codes(frame.backlight, own_key);
                let block = Block {
                    address,
                    end: addresses[end - 1].into(),
                    timer: run[0],
                    on_press,
                    on_rock,
                    at_end,
                    backlight,
                };
                if self.flash.contains(Record::Block(address)) && self.flash.block(address) != Some(block) {
                    let other = self.copies_at(address).next().map_or(clip.id, |(copy, _)| copy.clip);
                    return Err(CompileError::PinClash(clip.id, other));
                }
                self.flash.set_block(block);
                let image = clip.display.image_bytes(&frame.picture, frame.backlight.on);
                self.flash.replace(Record::Image(clip.display, address), image);
            }
            start = end;
        }
        Ok(())
    }
}

impl CompileError {
    fn in_origins(self, expanded: &Expanded) -> Self {
        let origin = |clip| expanded.origins.get(&clip).map_or(clip, |spot| spot.clip);
        match self {
            Self::PinClash(one, other) => Self::PinClash(origin(one), origin(other)),
            Self::NoGap(clip) => Self::NoGap(origin(clip)),
            other => other,
        }
    }
}

impl Project {
    /// Nothing may leave the page without text that the user has typed.
    pub fn ensure_drawn(&self) -> Result<(), CompileError> {
        self.clips
            .iter()
            .find(|clip| clip.has_stale_items())
            .map_or(Ok(()), |clip| Err(CompileError::NotDrawn(clip.id)))
    }
}

pub fn compile(project: &Project) -> Result<Compiled, CompileError> {
    project.ensure_drawn()?;
    let expanded = expand(project, None)?;
    let project = &expanded.draft.clone();
    let Layout { placements, compromises } = place(project).map_err(|error| error.in_origins(&expanded))?;
    let mut entries = HashMap::new();
    let (frame_by_frame, whole): (Vec<Placement>, _) = placements.iter().partition(|copy| copy.is_frame_by_frame);
    for placement in frame_by_frame.into_iter().chain(whole) {
        for key in Key::BOTH.into_iter().filter(|key| placement.keys[*key]) {
            entries.entry((placement.clip, key)).or_insert(placement.first);
        }
    }
    let mut compiled = Compiled {
        flash: Flash::erased(project.model()),
        expanded,
        placements: placements.clone(),
        compromises,
        entries,
        has_own_customer_bytes: project.settings.customer_bytes.is_some(),
    };
    let clips = project.clips_by_id();
    for placement in placements {
        compiled
            .write(project, clips[&placement.clip], placement)
            .map_err(|error| error.in_origins(&compiled.expanded))?;
    }
    let start = project.settings.start[Key::Two];
    let key_two_start =
        if project.model().has_one_key() { Some(Address::FIRST) } else { compiled.entry(start, Key::Two) };
    let key_two_start = key_two_start.ok_or(CompileError::EmptyClip(start))?;
    let setup =
        Setup { key_two_start, level: project.settings.level, customer: project.settings.customer_bytes.unwrap_or(0) };
    compiled.flash.replace(Record::Setup, setup.to_bytes());
    Ok(compiled)
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
