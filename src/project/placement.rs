//! Gives each copy of a clip its addresses, the same way every time.

use std::collections::BTreeSet;

use super::{Clip, ClipId, Project};
use crate::kit::{Address, Key, Ordered, PerKey, Timer};

/// Why a project cannot become flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompileError {
    /// A start or a link leads to a clip with nothing to show.
    EmptyClip(ClipId),
    /// The copies of all clips need this many addresses.
    OverCapacity(usize),
    /// The pinned clip overlaps the other one.
    PinClash(ClipId, ClipId),
    /// The pinned clip runs past 07FF.
    PinPastEnd(ClipId),
    /// There are enough free addresses, but the pins leave no stretch long enough for this clip.
    NoGap(ClipId),
}

/// One copy of a clip, at consecutive addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub clip: ClipId,
    pub first: Address,
    pub length: usize,
    /// The keys that it plays correctly on.
    pub keys: PerKey<bool>,
}

impl Placement {
    pub fn addresses(self) -> impl Iterator<Item = Address> {
        (0..self.length).filter_map(move |frame| self.first.offset(frame))
    }

    /// A key that it is made for.
    pub fn key(self) -> Key {
        if self.keys[Key::One] { Key::One } else { Key::Two }
    }
}

pub fn timers(project: &Project, clip: &Clip) -> Vec<Timer> {
    let mut last = (0, Timer::OFF);
    let timer = |(index, frame): (usize, &super::Frame)| {
        if last.0 != frame.milliseconds || last.1 == Timer::OFF {
            last = (frame.milliseconds, Timer::nearest(frame.milliseconds, project.hardware().timer_unit));
        }
        if clip.is_timed(index) { last.1 } else { Timer::OFF }
    };
    clip.frames.iter().enumerate().map(timer).collect()
}

fn is_one_run(project: &Project, clip: &Clip) -> bool {
    timers(project, clip).windows(2).all(|pair| pair[0] == pair[1])
}

/// Links between runs name a key, and the keys' LEDs may be wired differently.
fn is_same_on_both_keys(project: &Project, clip: &Clip) -> bool {
    let hardware = project.hardware();
    let is_same_code =
        |frame: &super::Frame| hardware.codes(frame.backlight, Key::One) == hardware.codes(frame.backlight, Key::Two);
    let are_codes_same =
        hardware.backlights[Key::One] == hardware.backlights[Key::Two] || clip.frames.iter().all(is_same_code);
    are_codes_same && is_one_run(project, clip)
}

/// The copies that are needed, each with the address that it must have, if any.
fn copies(project: &Project) -> Result<Vec<(Placement, Option<Address>)>, CompileError> {
    let assignments: BTreeSet<(Key, ClipId)> = project.assignments().ordered_set();
    let mut copies = Vec::new();
    for clip in &project.clips {
        let mut keys: Vec<Key> = Key::BOTH.into_iter().filter(|key| assignments.contains(&(*key, clip.id))).collect();
        match (clip.frames.is_empty(), keys.is_empty(), clip.pin) {
            (true, true, _) => continue,
            (true, false, _) => return Err(CompileError::EmptyClip(clip.id)),
            // Only a host program can show it, and on the wrong key its links would move the other.
            (false, true, Some(_)) if !is_one_run(project, clip) => keys = Key::BOTH.into(),
            (false, true, _) => keys = vec![Key::One],
            (false, false, _) => {}
        }
        let served: Vec<PerKey<bool>> = if is_same_on_both_keys(project, clip) {
            vec![PerKey::both(true)]
        } else {
            keys.iter().map(|own| PerKey::from_fn(|key| key == *own)).collect()
        };
        let boot = (project.settings.start[Key::One] == clip.id).then_some(Address::FIRST);
        let copy = |keys| Placement { clip: clip.id, first: Address::FIRST, length: clip.frames.len(), keys };
        copies.extend(
            served.iter().enumerate().map(|(index, keys)| (copy(*keys), clip.pin.or(boot).filter(|_| index == 0))),
        );
        if boot.is_some() && clip.pin.is_some_and(|pin| pin != Address::FIRST) {
            // Key 1 can only boot at 0001. Links go to the pinned copy, which comes first.
            copies.push((copy(served[0]), boot));
        }
    }
    Ok(copies)
}

pub fn place(project: &Project) -> Result<Vec<Placement>, CompileError> {
    let mut copies = copies(project)?;
    let needed = copies.iter().map(|(copy, _)| copy.length).sum();
    if needed > Address::COUNT {
        return Err(CompileError::OverCapacity(needed));
    }
    let mut owners: Vec<Option<ClipId>> = vec![None; Address::COUNT];
    let index = |address: Address| usize::from(address.number()) - 1;
    for (copy, address) in &mut copies {
        let Some(address) = *address else { continue };
        let stretch =
            owners.get_mut(index(address)..index(address) + copy.length).ok_or(CompileError::PinPastEnd(copy.clip))?;
        if let Some(other) = stretch.iter().find_map(|owner| *owner) {
            let is_pinned_here = project.clip(copy.clip).is_some_and(|clip| clip.pin == Some(address));
            return Err(if is_pinned_here {
                CompileError::PinClash(copy.clip, other)
            } else {
                CompileError::PinClash(other, copy.clip)
            });
        }
        stretch.fill(Some(copy.clip));
        copy.first = address;
    }
    let mut lowest_free = 0;
    for (copy, _) in copies.iter_mut().filter(|(_, address)| address.is_none()) {
        lowest_free += owners[lowest_free..].iter().take_while(|owner| owner.is_some()).count();
        let gap = owners[lowest_free..].windows(copy.length).position(|stretch| stretch.iter().all(Option::is_none));
        let start = lowest_free + gap.ok_or(CompileError::NoGap(copy.clip))?;
        owners[start..start + copy.length].fill(Some(copy.clip));
        copy.first = Address::FIRST.offset(start).ok_or(CompileError::NoGap(copy.clip))?;
    }
    Ok(copies.into_iter().map(|(copy, _)| copy).collect())
}
