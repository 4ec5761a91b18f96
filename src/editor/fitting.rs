//! On a kit whose keys have different displays, gives each key clips that are drawn for its own.

use std::collections::{HashMap, HashSet};

use super::{EditError, Editor, Focus};
use crate::kit::{Display, Key, LinkSlot, PerKey};
use crate::project::names::UniqueNames;
use crate::project::{Clip, ClipId, Draft, Storage};

/// A menu that is redrawn for the other key needs its partner redrawn, which may be a menu too.
const MOST_ROUNDS: usize = 4;

/// An edit that was not made, as it would show a clip on a key with another display.
#[derive(Clone, Debug)]
pub struct Misfit {
    draft: Draft,
    focus: Focus,
    pub name: String,
    pub from: Display,
    pub key: Key,
    pub to: Display,
    /// The other key shows the clip too, so this key would get a copy.
    pub needs_copy: bool,
}

impl Misfit {
    pub(super) fn new(draft: Draft, focus: Focus, clip: ClipId, key: Key) -> Option<Self> {
        let (name, from) = draft.clip(clip).map(|clip| (clip.name.clone(), clip.display))?;
        let needs_copy = draft.demands().any(|demand| demand == (key.other(), clip));
        Some(Self { to: draft.model().display(key), draft, focus, name, from, key, needs_copy })
    }
}

fn copy_for(clip: &Clip, id: ClipId, draft: &Draft, key: Key, names: &mut UniqueNames) -> Clip {
    let display = draft.model().display(key);
    let name = names.take(&format!("{} ({display})", clip.name));
    let mut copy = Clip { id, name, pin: None, storage: Storage::default(), ..clip.clone() };
    copy.redraw_for(display, draft.hardware().backlights[key]);
    copy
}

fn lead_to_copies(draft: &mut Draft, copies: &HashMap<(Key, ClipId), ClipId>) {
    let (model, own) = (draft.model(), |key, id| copies.get(&(key, id)).copied().unwrap_or(id));
    draft.settings.start = PerKey::from_fn(|key| own(key, draft.settings.start[key]));
    for clip in &mut draft.clips {
        for (slot @ LinkSlot { key, .. }, target) in clip.links().collect::<Vec<_>>() {
            clip.set_link(slot, Some(own(key, target)));
        }
        if clip.row_links().any(|link| copies.contains_key(&link)) {
            for row in clip.frames_mut() {
                row.leads_to = PerKey::from_fn(|key| Some(own(key, row.leads_to[key]?)));
            }
        }
        if let Some((menu, key)) = clip.menu.as_mut().zip(model.keys_with(clip.display).next()) {
            menu.partner = menu.partner.map(|partner| own(key.other(), partner));
        }
    }
}

/// A clip that is on the wrong key alone is redrawn. One that is on both gets a copy.
pub(super) fn fit_to_keys(draft: &mut Draft) {
    let hardware = draft.hardware();
    for _ in (0..MOST_ROUNDS).filter(|_| hardware.model().is_mixed()) {
        let demands: HashSet<(Key, ClipId)> = draft.demands().collect();
        let (first_id, mut names, mut copies, mut made) =
            (draft.unused_id(), draft.unique_names(), HashMap::new(), Vec::new());
        for index in 0..draft.clips.len() {
            let clip = &draft.clips[index];
            let (id, wrong_key) = (clip.id, draft.first_fitting_key(clip).other());
            if demands.contains(&(wrong_key, id)) && demands.contains(&(wrong_key.other(), id)) {
                let copy = copy_for(clip, ClipId(first_id.0 + made.len() as u32), draft, wrong_key, &mut names);
                copies.insert((wrong_key, id), copy.id);
                made.push(copy);
            } else if demands.contains(&(wrong_key, id)) {
                draft.clips[index].redraw_for(hardware.model().display(wrong_key), hardware.backlights[wrong_key]);
            }
        }
        draft.clips.extend(made);
        lead_to_copies(draft, &copies);
    }
}

impl Editor {
    /// Makes the edit after all, with the clips redrawn that it needs.
    pub fn convert_to_fit(&mut self, misfit: Misfit) -> Result<(), EditError> {
        Ok(self.try_edit(|draft, focus| {
            (*draft, *focus) = (misfit.draft, misfit.focus);
            fit_to_keys(draft);
        })?)
    }

    /// For the mixed kit's other display. A clip that a key shows stays as it is, and gets a copy.
    pub fn redraw_clip_for_other_key(&mut self) -> Result<(), EditError> {
        let (clip, key) = (self.clip().clone(), self.project().first_fitting_key(self.clip()).other());
        Ok(self.try_edit(|draft, focus| {
            let hardware = draft.hardware();
            if draft.demands().any(|(_, id)| id == clip.id) {
                let copy = copy_for(&clip, draft.unused_id(), draft, key, &mut draft.unique_names());
                *focus = Focus::on(copy.id, 0);
                draft.clips.push(copy);
            } else if let Some(clip) = draft.clip_mut(clip.id) {
                clip.redraw_for(hardware.model().display(key), hardware.backlights[key]);
            }
            fit_to_keys(draft);
        })?)
    }
}
