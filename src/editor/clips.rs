//! Commands on clips, links and the project's settings.

use std::collections::HashSet;

use super::fitting::fit_to_keys;
use super::{EditError, Editor, Focus};
use crate::kit::{Address, Key, Level, PerKey};
use crate::project::{AtEnd, Clip, ClipId, Draft, Frame, LinkSlot, Storage, names};

/// Returns the id that the first one gets.
pub(super) fn append_clips(draft: &mut Draft, clips: Vec<Clip>) -> ClipId {
    let (first, mut names) = (draft.unused_id(), draft.unique_names());
    for mut clip in clips {
        clip.retarget(|target| Some(ClipId(first.0 + target.0)));
        draft.clips.push(Clip { id: ClipId(first.0 + clip.id.0), name: names.take(&clip.name), ..clip });
    }
    first
}

/// Whether it is as a new project has it.
pub(super) fn is_untouched(clip: &Clip) -> bool {
    let is_blank = matches!(&clip.frames[..], [frame] if frame.picture.is_blank() && frame.artwork.is_none());
    is_blank && clip.name.starts_with("Clip ") && clip.links().next().is_none() && clip.pin.is_none()
}

/// The new clip takes the place of the key's last start, if that is untouched and nothing else shows it.
pub(super) fn start_on(draft: &mut Draft, key: Key, new: ClipId) {
    let old = std::mem::replace(&mut draft.settings.start[key], new);
    if draft.model().has_one_key() {
        draft.settings.start = PerKey::both(new);
    }
    let is_partner = draft.clips.iter().any(|clip| clip.menu.is_some_and(|menu| menu.partner == Some(old)));
    let position = |draft: &Draft, id| draft.clips.iter().position(|clip| clip.id == id);
    if let (Some(spare), Some(successor)) = (position(draft, old), position(draft, new))
        && is_untouched(&draft.clips[spare])
        && draft.keys_of(old).is_empty()
        && !is_partner
    {
        draft.clips.swap(spare, successor);
        draft.clips.remove(successor);
    }
}

impl Editor {
    fn blank_clip(&self, id: ClipId) -> Clip {
        let name = format!("Clip {}", self.project().clips.len() + 1);
        Clip::new(id, &name, vec![Frame::new(self.clip().display.blank())])
    }

    pub fn add_clip(&mut self) -> Result<(), EditError> {
        self.add_clips(vec![self.blank_clip(ClipId(0))])
    }

    /// The clips are numbered from 0 and may link to each other by those numbers.
    pub fn add_clips(&mut self, clips: Vec<Clip>) -> Result<(), EditError> {
        Ok(self.try_edit(|project, focus| *focus = Focus::on(append_clips(project, clips), 0))?)
    }

    /// Each picked clip. "T 16" gives "T 17", and so does a label that says the same as the name.
    pub fn duplicate_clips(&mut self) -> Result<(), EditError> {
        Ok(self.try_edit(|project, focus| {
            let (first, mut names, mut copies) = (project.unused_id(), project.unique_names(), Vec::new());
            let mut after_last = 0;
            for (position, original) in (1..).zip(&project.clips).filter(|(_, clip)| focus.clips.contains(&clip.id)) {
                let (id, name) = (ClipId(first.0 + copies.len() as u32), names.take_next(&original.name));
                let mut copy =
                    Clip { id, name: name.clone(), pin: None, storage: Storage::default(), ..original.clone() };
                if names::counted_up(&original.name).is_some() {
                    copy.change_items(|item| {
                        if item.text() == Some(&original.name) {
                            item.set_text(&name);
                        }
                    });
                }
                copies.push(copy);
                after_last = position;
            }
            *focus = Focus::on(first, 0);
            focus.clips = copies.iter().map(|copy| copy.id).collect();
            project.clips.splice(after_last..after_last, copies);
        })?)
    }

    /// Links to them become "unchanged", and a key that started on one starts on their neighbour.
    pub fn delete_clips(&mut self, doomed: &[ClipId]) {
        let doomed: HashSet<ClipId> = doomed.iter().copied().collect();
        let Some(position) = self.project().clips.iter().position(|clip| doomed.contains(&clip.id)) else { return };
        let replacement = Clip { name: "Clip 1".to_owned(), ..self.blank_clip(self.project().unused_id()) };
        self.edit(|project, focus| {
            project.clips.retain(|clip| !doomed.contains(&clip.id));
            if project.clips.is_empty() {
                project.clips.push(replacement);
            }
            for clip in &mut project.clips {
                clip.retarget(|target| Some(target).filter(|target| !doomed.contains(target)));
            }
            let neighbour = project.clips[position.saturating_sub(1)].id;
            let (model, start) = (project.model(), project.settings.start);
            let (earlier, later) = project.clips.split_at(position.min(project.clips.len()));
            let nearest_for = |key| earlier.iter().rev().chain(later).find(|clip| clip.display == model.display(key));
            let successor = |key| nearest_for(key).map_or(neighbour, |clip| clip.id);
            project.settings.start =
                PerKey::from_fn(|key| if doomed.contains(&start[key]) { successor(key) } else { start[key] });
            fit_to_keys(project);
            *focus = Focus::on(neighbour, 0);
        });
    }

    /// Moves the picked clips to just before the clip that is now at `index`.
    pub fn move_clips(&mut self, index: usize) {
        self.edit(|project, focus| {
            let is_picked = |clip: &Clip| focus.clips.contains(&clip.id);
            let gap = project.clips.iter().take(index).filter(|clip| !is_picked(clip)).count();
            let picked: Vec<Clip> = project.clips.extract_if(.., |clip| is_picked(clip)).collect();
            project.clips.splice(gap..gap, picked);
        });
    }

    pub fn move_clips_up(&mut self) {
        let first = self.project().clips.iter().position(|clip| self.focus().clips.contains(&clip.id));
        self.move_clips(first.unwrap_or(0).saturating_sub(1));
    }

    pub fn move_clips_down(&mut self) {
        let last = self.project().clips.iter().rposition(|clip| self.focus().clips.contains(&clip.id));
        self.move_clips(last.unwrap_or(0) + 2);
    }

    /// A name with nothing in it is ignored.
    pub fn rename_clip(&mut self, name: &str) {
        if let Some(name) = names::tidy(name).filter(|name| *name != self.clip().name) {
            let name = self.project().unique_names().take(&name);
            self.edit_clip(|clip, _| clip.name = name);
        }
    }

    pub fn rename_project(&mut self, name: &str) {
        if let Some(name) = names::tidy(name) {
            self.edit(|project, _| project.settings.name = name);
        }
    }

    pub fn set_start(&mut self, key: Key) {
        let key = if self.project().model().has_one_key() { Key::One } else { key };
        self.edit(|project, focus| project.settings.start[key] = focus.clip);
    }

    pub fn set_pin(&mut self, pin: Option<Address>) {
        self.edit_clip(|clip, _| clip.pin = pin);
    }

    pub fn set_storage(&mut self, storage: Storage) {
        self.edit_clip(|clip, _| clip.storage = storage);
    }

    pub fn set_at_end(&mut self, at_end: AtEnd) {
        self.edit_clip(|clip, _| clip.at_end = at_end);
    }

    pub fn set_link(&mut self, from: ClipId, slot: LinkSlot, to: Option<ClipId>) {
        self.edit(|project, _| {
            let to = to.filter(|to| project.clip(*to).is_some());
            if let Some(clip) = project.clip_mut(from) {
                clip.set_link(slot, to);
            }
        });
    }

    pub fn set_level(&mut self, level: Level) {
        self.edit(|project, _| project.settings.level = level);
    }
}
