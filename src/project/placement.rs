//! Gives each copy of a clip its addresses, the same way every time.
//!
//! The copies that a project cannot do without are placed first. Those that only keep a press from
//! restarting a clip take what room is left, so they never move another clip or block a push. On an OLED
//! kit they follow their clips while all fit, so that adding a clip moves nothing and needs no erase.

use std::collections::HashSet;

use super::{Clip, ClipId, Draft, Frame, Storage};
use crate::kit::{Address, Display, Key, PerKey, Timer};

/// Why a project cannot become flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompileError {
    /// A start or a link leads to a clip with nothing to show.
    EmptyClip(ClipId),
    /// The copies of all clips need this many addresses.
    OverCapacity(usize),
    /// The pinned clip overlaps the other one.
    PinClash(ClipId, ClipId),
    /// The pinned clip runs past the last address.
    PinPastEnd(ClipId),
    /// There are enough free addresses, but the pins leave no stretch long enough for this clip.
    NoGap(ClipId),
    /// The menu's rows, with the other key's copies for each, are more than a kit has addresses.
    MenuTooLarge(ClipId),
    /// A label or icon of the clip is waiting for its font.
    NotDrawn(ClipId),
}

/// Where a clip could not be given all that it should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compromise {
    /// A press restarts it, as a copy of its own for this key would not fit.
    NoRoomForCopy(Key),
    /// A press restarts it on key 1, which must boot into the loop that is pinned for either key.
    PinnedAtBoot,
    /// A press restarts it, as it is to be stored in whole loops.
    WholeLoops,
    /// It is pinned for either key, so this key's links lead to a copy, which reports other addresses.
    LinksLeadToCopy(Key, Address),
}

/// One copy of a clip, at consecutive addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub clip: ClipId,
    pub display: Display,
    pub first: Address,
    pub length: usize,
    /// The keys that it plays correctly on.
    pub keys: PerKey<bool>,
    /// A press sends both keys back to the start of their loops, so here each frame is a loop of its
    /// own. The links from frame to frame name a key, so such a copy serves only one.
    pub is_frame_by_frame: bool,
}

impl Placement {
    pub fn addresses(self) -> impl Iterator<Item = Address> {
        (0..self.length).filter_map(move |frame| self.first.offset(frame))
    }

    /// A key that it is made for.
    pub fn key(self) -> Key {
        if self.keys[Key::One] { Key::One } else { Key::Two }
    }

    fn frame_by_frame(self, key: Key) -> Self {
        Self { keys: only(key), is_frame_by_frame: true, ..self }
    }
}

#[derive(Debug, Default)]
pub struct Layout {
    /// In the order of the project's clips. Of each clip's copies, the pinned one is first.
    pub placements: Vec<Placement>,
    pub compromises: Vec<(ClipId, Compromise)>,
}

fn only(key: Key) -> PerKey<bool> {
    PerKey::from_fn(|other| other == key)
}

pub fn timers(project: &Draft, clip: &Clip) -> Vec<Timer> {
    let mut last = (0, Timer::OFF);
    let timer = |(index, frame): (usize, &Frame)| {
        if last.0 != frame.milliseconds || last.1 == Timer::OFF {
            last = (frame.milliseconds, Timer::nearest(frame.milliseconds, project.hardware().timer_unit));
        }
        if clip.is_timed(index) { last.1 } else { Timer::OFF }
    };
    clip.frames.iter().enumerate().map(timer).collect()
}

fn is_one_run(project: &Draft, clip: &Clip) -> bool {
    timers(project, clip).windows(2).all(|pair| pair[0] == pair[1])
}

/// The keys' LEDs may be wired differently.
fn has_same_codes_on_both_keys(project: &Draft, clip: &Clip) -> bool {
    let hardware = project.hardware();
    let is_same_code =
        |frame: &Frame| hardware.codes(frame.backlight, Key::One) == hardware.codes(frame.backlight, Key::Two);
    hardware.backlights[Key::One] == hardware.backlights[Key::Two] || clip.frames.iter().all(is_same_code)
}

/// The clip that each address is taken by. A mixed kit has an image for each key there, and can pin a clip for each.
struct Memory {
    owners: Vec<PerKey<Option<ClipId>>>,
    lowest_free: usize,
}

impl Memory {
    fn take_at(&mut self, copy: &Placement, project: &Draft) -> Result<(), CompileError> {
        let start = usize::from(copy.first.number()) - 1;
        let stretch = self.owners.get_mut(start..start + copy.length).ok_or(CompileError::PinPastEnd(copy.clip))?;
        let bank = project.model().keys_with(copy.display).next().unwrap_or(Key::One);
        if let Some(other) = stretch.iter().find_map(|owners| owners[bank]) {
            let is_pinned_here = project.clip(copy.clip).is_some_and(|clip| clip.pin == Some(copy.first));
            let (pinned, other) = if is_pinned_here { (copy.clip, other) } else { (other, copy.clip) };
            return Err(CompileError::PinClash(pinned, other));
        }
        stretch.iter_mut().for_each(|owners| owners[bank] = Some(copy.clip));
        Ok(())
    }

    fn take_first_gap(&mut self, copy: Placement) -> Option<Placement> {
        let is_free = |owners: &PerKey<Option<ClipId>>| *owners == PerKey::default();
        self.lowest_free += self.owners[self.lowest_free..].iter().take_while(|owners| !is_free(owners)).count();
        let mut stretches = self.owners[self.lowest_free..].windows(copy.length);
        let start = self.lowest_free + stretches.position(|stretch| stretch.iter().all(is_free))?;
        self.owners[start..start + copy.length].fill(PerKey::both(Some(copy.clip)));
        Some(Placement { first: Address::FIRST.offset(start)?, ..copy })
    }
}

/// One clip's copies, while they are being placed.
struct Copies<'a> {
    clip: &'a Clip,
    /// The keys that need it. The first copy is made for the first.
    keys: Vec<Key>,
    /// Each with whether its address is fixed.
    placements: Vec<(Placement, bool)>,
}

impl<'a> Copies<'a> {
    /// The fewest that play the clip on the keys that show it.
    fn needed(project: &Draft, clip: &'a Clip, mut keys: Vec<Key>) -> Self {
        let (is_one_run, boots) = (is_one_run(project, clip), project.settings.start[Key::One] == clip.id);
        let fitting: Vec<Key> = project.model().keys_with(clip.display).collect();
        match (project.storage_key(clip), clip.pin) {
            (Some(key), pin) if !(boots && pin.is_none_or(|pin| pin == Address::FIRST)) => {
                keys.retain(|other| *other != key);
                keys.insert(0, key);
            }
            // Only a host program can show it, and on the wrong key its links would move the other.
            (_, Some(_)) if keys.is_empty() && !is_one_run => keys = fitting.clone(),
            (_, None) if keys.is_empty() => keys = vec![project.first_fitting_key(clip)],
            _ => {}
        }
        let is_shared = is_one_run && fitting == Key::BOTH && has_same_codes_on_both_keys(project, clip);
        let served = match &keys[..] {
            _ if is_shared => vec![PerKey::both(true)],
            [] => vec![only(project.first_fitting_key(clip))],
            keys => keys.iter().copied().map(only).collect(),
        };
        let copy = |keys, address: Option<Address>| {
            let (first, length) = (address.unwrap_or(Address::FIRST), clip.frames.len());
            let is_frame_by_frame = !is_shared && clip.storage != Storage::WholeLoops;
            (
                Placement { clip: clip.id, display: clip.display, first, length, keys, is_frame_by_frame },
                address.is_some(),
            )
        };
        let mut placements: Vec<_> =
            served.iter().enumerate().map(|(index, keys)| copy(*keys, clip.pin.filter(|_| index == 0))).collect();
        // Key 1 can only boot at 0001.
        if boots && clip.pin != Some(Address::FIRST) {
            match placements.iter_mut().find(|(placement, is_fixed)| placement.keys[Key::One] && !is_fixed) {
                Some((_, is_fixed)) => *is_fixed = true,
                None => placements.push(copy(served[0], Some(Address::FIRST))),
            }
        }
        Self { clip, keys, placements }
    }

    fn place_unfixed(&mut self, memory: &mut Memory) -> Result<(), CompileError> {
        for (copy, is_fixed) in self.placements.iter_mut().filter(|(_, is_fixed)| !is_fixed) {
            (*copy, *is_fixed) = (memory.take_first_gap(*copy).ok_or(CompileError::NoGap(copy.clip))?, true);
        }
        Ok(())
    }

    /// The extra copy at 0001 of a start clip that is pinned elsewhere.
    fn boot_copy(&mut self) -> Option<&mut Placement> {
        self.placements[1..].iter_mut().map(|(placement, _)| placement).find(|copy| copy.first == Address::FIRST)
    }

    /// Gives a key its own frame-by-frame copy, beside the first.
    fn add_own_copy(&mut self, key: Key, memory: &mut Memory) -> Option<Address> {
        if let Some(copy) = self.boot_copy().filter(|_| key == Key::One) {
            *copy = copy.frame_by_frame(key);
            return Some(copy.first);
        }
        let copy = memory.take_first_gap(self.placements[0].0.frame_by_frame(key))?;
        self.placements.push((copy, false));
        Some(copy.first)
    }

    /// Makes the clip keep its place on the keys where a press can leave it showing, as far as that can be done.
    fn protect(&mut self, project: &Draft, exposed: &[Key], memory: &mut Memory) -> Vec<Compromise> {
        let (clip, first) = (self.clip, self.placements[0].0);
        if clip.storage == Storage::WholeLoops {
            let has_long_loop = || timers(project, clip).windows(2).any(|pair| pair[0] == pair[1]);
            return if !exposed.is_empty() && has_long_loop() { vec![Compromise::WholeLoops] } else { Vec::new() };
        }
        if first.is_frame_by_frame || first.length == 1 || (exposed.is_empty() && clip.storage == Storage::ForEitherKey)
        {
            return Vec::new();
        }
        if clip.storage == Storage::ForEitherKey && clip.pin.is_some() {
            let boots_here = first.first == Address::FIRST;
            let compromise = |&key: &Key| match key {
                Key::One if boots_here => Compromise::PinnedAtBoot,
                _ => self
                    .add_own_copy(key, memory)
                    .map_or(Compromise::NoRoomForCopy(key), |address| Compromise::LinksLeadToCopy(key, address)),
            };
            return exposed.iter().map(compromise).collect();
        }
        if let Some(&other) = self.keys.get(1)
            && self.add_own_copy(other, memory).is_none()
        {
            return if exposed.is_empty() { Vec::new() } else { vec![Compromise::NoRoomForCopy(other)] };
        }
        self.placements[0].0 = first.frame_by_frame(self.keys[0]);
        if let Some(copy) = self.boot_copy() {
            *copy = copy.frame_by_frame(Key::One);
        }
        Vec::new()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    NeededCopiesFirst,
    ClipByClip,
}

pub fn place(project: &Draft) -> Result<Layout, CompileError> {
    let lacks_room =
        |layout: &Layout| layout.compromises.iter().any(|(_, it)| matches!(it, Compromise::NoRoomForCopy(_)));
    let clip_by_clip = project.model().is_oled().then(|| place_in(Order::ClipByClip, project).ok()).flatten();
    clip_by_clip.filter(|layout| !lacks_room(layout)).map_or_else(|| place_in(Order::NeededCopiesFirst, project), Ok)
}

/// A mixed kit's two pinned clips count once where they share addresses.
fn addresses_needed(all_copies: &[Copies], project: &Draft) -> usize {
    let (mut shared, mut needed) = (HashSet::new(), 0);
    for (copy, is_fixed) in all_copies.iter().flat_map(|copies| &copies.placements) {
        needed += match *is_fixed && project.model().is_mixed() {
            true => copy.addresses().filter(|address| shared.insert(*address)).count(),
            false => copy.length,
        };
    }
    needed
}

fn place_in(order: Order, project: &Draft) -> Result<Layout, CompileError> {
    let assignments: HashSet<(Key, ClipId)> = project.assignments().collect();
    let mut all_copies = Vec::new();
    for clip in &project.clips {
        let keys: Vec<Key> = Key::BOTH.into_iter().filter(|key| assignments.contains(&(*key, clip.id))).collect();
        match (clip.frames.is_empty(), keys.is_empty()) {
            (true, true) => {}
            (true, false) => return Err(CompileError::EmptyClip(clip.id)),
            (false, _) => all_copies.push(Copies::needed(project, clip, keys)),
        }
    }
    let (needed, capacity) = (addresses_needed(&all_copies, project), project.model().capacity());
    if needed > capacity {
        return Err(CompileError::OverCapacity(needed));
    }
    let mut memory = Memory { owners: vec![PerKey::default(); capacity], lowest_free: 0 };
    for (copy, _) in all_copies.iter().flat_map(|copies| &copies.placements).filter(|(_, is_fixed)| *is_fixed) {
        memory.take_at(copy, project)?;
    }
    if order == Order::NeededCopiesFirst {
        all_copies.iter_mut().try_for_each(|copies| copies.place_unfixed(&mut memory))?;
    }

    // A host program can put a pinned clip on either key.
    let may_be_on = |key, clip: &Clip| clip.pin.is_some() || assignments.contains(&(key, clip.id));
    let is_left_by_other_key = PerKey::from_fn(|key: Key| {
        project.clips.iter().any(|clip| may_be_on(key.other(), clip) && clip.on_press[key].is_none())
    });
    let mut layout = Layout::default();
    for mut copies in all_copies {
        copies.place_unfixed(&mut memory)?;
        let clip = copies.clip;
        let is_exposed =
            |key: &Key| is_left_by_other_key[*key] || clip.on_press[*key].is_none() || project.model().has_one_key();
        let exposed: Vec<Key> = copies.keys.iter().copied().filter(is_exposed).collect();
        let compromises = copies.protect(project, &exposed, &mut memory);
        layout.compromises.extend(compromises.into_iter().map(|compromise| (clip.id, compromise)));
        layout.placements.extend(copies.placements.into_iter().map(|(placement, _)| placement));
    }
    Ok(layout)
}
