//! Turns menus into ordinary clips.
//!
//! The kit has no variables: all that it knows is which block each key is on. So each row becomes a clip, and
//! while a menu is worked by the other key, that key gets a copy of each of its frames for each row.

use std::collections::{HashMap, HashSet};

use super::{AtEnd, Clip, ClipId, CompileError, Draft, Frame, Role, names};
use crate::kit::{Input, Key, PerKey, PerSide, Trigger};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot {
    pub clip: ClipId,
    pub frame: usize,
}

/// Where a press or a timer takes each key. `None` leaves it alone.
type Moves = PerKey<Option<Spot>>;
type Links = PerKey<Option<ClipId>>;

/// A frame on a key, which becomes a clip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stop {
    pub key: Key,
    pub own: Spot,
    /// What the other key shows meanwhile, if this one has to know.
    pub beside: Option<Spot>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expanded {
    pub draft: Draft,
    /// The frame that each new clip shows.
    pub origins: HashMap<ClipId, Spot>,
    /// The links that show each row of each menu on a key.
    pub entrances: HashMap<(ClipId, Key), Vec<Links>>,
    /// The clip that each stop has become.
    pub stops: HashMap<Stop, ClipId>,
}

struct Expander<'a> {
    draft: &'a Draft,
    clips: HashMap<ClipId, &'a Clip>,
    /// The one menu to expand, if not all.
    only: Option<ClipId>,
    /// A stop's clip gets the id that is this far above `first_id`.
    stops: Vec<Stop>,
    ids: HashMap<Stop, ClipId>,
    first_id: ClipId,
}

fn start_of(clip: ClipId) -> Spot {
    Spot { clip, frame: 0 }
}

impl Expander<'_> {
    fn expands(&self, clip: ClipId) -> bool {
        self.clips[&clip].menu.is_some() && self.only.is_none_or(|only| only == clip)
    }

    /// Whether the two keys go together while this is on the key.
    fn joins(&self, spot: Spot, key: Key) -> bool {
        self.expands(spot.clip) && self.clips[&spot.clip].needs_other_key(key)
    }

    /// A menu that the other key works brings its partner along, and that key starts its clip again when it goes.
    fn follow(&self, links: Links, shown: Moves) -> Moves {
        PerKey::from_fn(|key| {
            let arriving = links[key.other()].map(|id| self.clips[&id]);
            let partner = arriving.and_then(|clip| self.draft.partner_of(clip, key.other()));
            let leaving = shown[key.other()].filter(|_| arriving.is_some());
            let is_freed = leaving.is_some_and(|spot| self.clips[&spot.clip].needs_other_key(key.other()));
            links[key].or(partner).or(shown[key].filter(|_| is_freed).map(|spot| spot.clip)).map(start_of)
        })
    }

    fn after_press(&self, stop: Stop, pressed: Input, shown: Moves) -> Moves {
        let (mut links, mut steps) = (self.clips[&stop.own.clip].targets(pressed.trigger()), Moves::default());
        for key in [stop.key, stop.key.other()] {
            let Some((spot, clip)) = shown[key].map(|spot| (spot, self.clips[&spot.clip])) else { continue };
            let Some(menu) = clip.menu else { continue };
            steps[key] = menu.step(pressed, spot.frame, clip.frames.len()).map(|frame| Spot { frame, ..spot });
            if menu.role(pressed) == Role::Choose {
                links = PerKey::from_fn(|key| clip.frames[spot.frame].leads_to[key].or(links[key]));
            }
        }
        let moves = self.follow(PerKey::from_fn(|key| links[key].filter(|_| steps[key].is_none())), shown);
        PerKey::from_fn(|key| steps[key].or(moves[key]))
    }

    fn after_timer(&self, stop: Stop, shown: Moves) -> Moves {
        let (clip, next) = (self.clips[&stop.own.clip], stop.own.frame + 1);
        let mut moves = Moves::default();
        if next < clip.frames.len() {
            moves[stop.key] = Some(Spot { frame: next, ..stop.own });
        } else {
            moves = self.follow(clip.end_links(), shown);
            moves[stop.key].get_or_insert(start_of(clip.id));
        }
        moves
    }

    fn id_of(&mut self, stop: Stop) -> Result<ClipId, CompileError> {
        if self.clips[&stop.own.clip].frames.is_empty() {
            return Err(CompileError::EmptyClip(stop.own.clip));
        }
        let next = ClipId(self.first_id.0 + self.stops.len() as u32);
        let id = *self.ids.entry(stop).or_insert(next);
        if id == next {
            self.stops.push(stop);
        }
        let menu = [Some(stop.own), stop.beside].into_iter().flatten().find(|spot| self.expands(spot.clip));
        match menu.filter(|_| self.stops.len() > self.draft.model().capacity()) {
            Some(menu) => Err(CompileError::MenuTooLarge(menu.clip)),
            None => Ok(id),
        }
    }

    /// `from` is what the keys show now, as far as that is known.
    fn links(&mut self, moves: Moves, from: Moves) -> Result<Links, CompileError> {
        let to = PerKey::from_fn(|key| moves[key].or(from[key]));
        let is_joined = Key::BOTH.into_iter().any(|key| to[key].is_some_and(|spot| self.joins(spot, key)));
        let mut links = Links::default();
        for key in Key::BOTH {
            let Some(own) = to[key].filter(|_| is_joined || moves[key].is_some()) else { continue };
            let clip = self.clips[&own.clip];
            let is_inert =
                clip.menu.is_some_and(|menu| menu.presses[key] == Role::Nothing) && clip.on_press == Links::default();
            let beside = to[key.other()].filter(|other| is_joined && (self.joins(*other, key.other()) || !is_inert));
            let is_stop = is_joined || self.expands(own.clip);
            links[key] = Some(if is_stop { self.id_of(Stop { key, own, beside })? } else { own.clip });
        }
        Ok(links)
    }

    fn rewritten(&mut self, links: Links) -> Result<Links, CompileError> {
        if links.0.into_iter().flatten().any(|id| self.expands(id)) {
            self.links(self.follow(links, Moves::default()), Moves::default())
        } else {
            Ok(links)
        }
    }

    fn rewrite(&mut self, clip: &Clip) -> Result<Clip, CompileError> {
        let mut rewritten = Clip { on_press: self.rewritten(clip.on_press)?, ..clip.clone() };
        let [top, bottom] = clip.on_rock.0.map(|target| self.rewritten(PerKey([target, None])));
        rewritten.on_rock = PerSide([top?[Key::One], bottom?[Key::One]]);
        if let AtEnd::GoTo(links) = clip.at_end {
            rewritten.at_end = AtEnd::GoTo(self.rewritten(links)?);
        }
        if clip.row_links().any(|(_, id)| self.expands(id)) {
            for row in rewritten.frames_mut() {
                row.leads_to = self.rewritten(row.leads_to)?;
            }
        }
        Ok(rewritten)
    }

    fn name(&self, Stop { own, beside, .. }: Stop) -> String {
        let part = |spot: Spot| match self.clips[&spot.clip] {
            clip if clip.menu.is_none() && clip.frames.len() > 1 => format!("{} #{}", clip.name, spot.frame + 1),
            clip => clip.caption(spot.frame),
        };
        let name = beside.map_or_else(|| part(own), |beside| format!("{}, beside {}", part(own), part(beside)));
        names::tidy(&name).unwrap_or_default()
    }

    fn clip_of(&mut self, stop: Stop) -> Result<Clip, CompileError> {
        let origin = self.clips[&stop.own.clip];
        let shown = PerKey::from_fn(|key| if key == stop.key { Some(stop.own) } else { stop.beside });
        let frame = Frame { leads_to: Links::default(), ..origin.frames[stop.own.frame].clone() };
        let mut clip =
            Clip { shared: origin.shared.clone(), ..Clip::new(self.ids[&stop], &self.name(stop), vec![frame]) };
        let here = self.links(Moves::default(), shown)?;
        for &input in self.draft.model().facts().inputs.iter().filter(|input| input.key() == stop.key) {
            let pressed = self.links(self.after_press(stop, input, shown), shown)?;
            let links = PerKey::from_fn(|key| pressed[key].filter(|_| pressed[key] != here[key]));
            match input.trigger() {
                Trigger::Rock(side) => clip.on_rock[side] = links[Key::One],
                _ => clip.on_press = links,
            }
        }
        if origin.is_timed(stop.own.frame) {
            let mut links = self.links(self.after_timer(stop, shown), shown)?;
            links[stop.key.other()].take_if(|id| Some(*id) == here[stop.key.other()]);
            clip.at_end = AtEnd::GoTo(links);
        }
        Ok(clip)
    }

    /// The links that show each row, so that even one which no press reaches gets an address.
    fn enter(&mut self, menu: &Clip, key: Key) -> Result<Vec<Links>, CompileError> {
        let arrival = self.follow(PerKey::from_fn(|own| (own == key).then_some(menu.id)), Moves::default());
        let row = |frame| {
            let mut moves = arrival;
            moves[key] = Some(Spot { clip: menu.id, frame });
            self.links(moves, Moves::default())
        };
        (0..menu.frames.len()).map(row).collect()
    }
}

/// Leaves out a clip that was copied for a menu, if nothing else shows it.
fn drop_superseded(draft: &mut Draft, origins: &HashMap<ClipId, Spot>) {
    let copied: HashSet<ClipId> = origins.values().map(|spot| spot.clip).collect();
    let roots = draft.clips.iter().filter(|clip| clip.pin.is_some() || !copied.contains(&clip.id));
    let kept = draft.reached_from(roots.map(|clip| clip.id).chain(draft.settings.start.0).collect());
    draft.clips.retain(|clip| kept.contains(&clip.id));
}

/// Expands this menu, or else all.
pub fn expand(draft: &Draft, only: Option<ClipId>) -> Result<Expanded, CompileError> {
    let (mut origins, mut entrances, mut pins) = (HashMap::new(), HashMap::new(), HashMap::new());
    if draft.clips.iter().all(|clip| clip.menu.is_none()) {
        return Ok(Expanded { draft: draft.clone(), origins, entrances, stops: HashMap::new() });
    }
    let (clips, first_id) = (draft.clips_by_id(), draft.unused_id());
    let mut expander = Expander { draft, clips, only, stops: Vec::new(), ids: HashMap::new(), first_id };
    let mut settings = draft.settings.clone();
    let start = expander
        .rewritten(PerKey::from_fn(|key| draft.model().keys().contains(&key).then_some(settings.start[key])))?;
    settings.start = PerKey::from_fn(|key| start[key].or(start[Key::One]).unwrap_or(settings.start[key]));
    let assignments: HashSet<(Key, ClipId)> = draft.assignments().collect();
    let mut made: HashMap<ClipId, Vec<Clip>> = HashMap::new();
    for clip in &draft.clips {
        if !expander.expands(clip.id) {
            made.insert(clip.id, vec![expander.rewrite(clip)?]);
            continue;
        }
        let mut keys = Key::BOTH.to_vec();
        keys.retain(|key| assignments.contains(&(*key, clip.id)));
        let pinned_for = draft.storage_key(clip).or(keys.first().copied()).unwrap_or(draft.first_fitting_key(clip));
        keys.extend((keys.is_empty() || (clip.pin.is_some() && !keys.contains(&pinned_for))).then_some(pinned_for));
        for key in keys {
            let rows = expander.enter(clip, key)?;
            entrances.insert((clip.id, key), rows.clone());
            for (row, links) in rows.iter().enumerate() {
                if let Some((pin, id)) = clip.pin.filter(|_| key == pinned_for).zip(links[key]) {
                    pins.insert(id, pin.offset(row).ok_or(CompileError::PinPastEnd(clip.id))?);
                }
            }
        }
    }
    while let Some(&stop) = expander.stops.get(origins.len()) {
        let clip = expander.clip_of(stop)?;
        origins.insert(clip.id, stop.own);
        made.entry(stop.own.clip).or_default().push(Clip { pin: pins.get(&clip.id).copied(), ..clip });
    }
    let mut expanded = Draft { settings, clips: Vec::new() };
    for clip in &draft.clips {
        let mut clips = made.remove(&clip.id).unwrap_or_default();
        clips.sort_unstable_by_key(|clip| (origins.get(&clip.id).map(|spot| spot.frame), clip.id));
        expanded.clips.extend(clips);
    }
    for menu in expanded.clips.iter_mut().filter_map(|clip| clip.menu.as_mut()) {
        let first_row = |id| Key::BOTH.into_iter().find_map(|key| entrances.get(&(id, key))?.first()?[key]);
        menu.partner = menu.partner.and_then(|id| if expander.expands(id) { first_row(id) } else { Some(id) });
    }
    drop_superseded(&mut expanded, &origins);
    Ok(Expanded { draft: expanded, origins, entrances, stops: expander.ids })
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
