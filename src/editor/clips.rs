//! Commands on clips, links and the project's settings.

use super::{EditError, Editor, Focus};
use crate::kit::{Address, Bitmap, Key, Level};
use crate::project::{AtEnd, Clip, ClipId, Frame, LinkSlot, Storage, names};

impl Editor {
    fn blank_clip(&self, id: ClipId) -> Clip {
        let name = format!("Clip {}", self.project().clips.len() + 1);
        Clip::new(id, &name, vec![Frame::new(Bitmap::blank(self.project().model().size()))])
    }

    pub fn add_clip(&mut self) -> Result<(), EditError> {
        self.add_clips(vec![self.blank_clip(ClipId(0))])
    }

    /// The clips are numbered from 0 and may link to each other by those numbers.
    pub fn add_clips(&mut self, clips: Vec<Clip>) -> Result<(), EditError> {
        let added = self.try_edit(|project, focus| {
            let (first, mut names) = (project.unused_id(), project.unique_names());
            *focus = Focus::on(first, 0);
            for mut clip in clips {
                for (slot, target) in clip.links().collect::<Vec<_>>() {
                    clip.set_link(slot, Some(ClipId(first.0 + target.0)));
                }
                project.clips.push(Clip { id: ClipId(first.0 + clip.id.0), name: names.take(&clip.name), ..clip });
            }
        });
        Ok(added?)
    }

    pub fn duplicate_clip(&mut self) -> Result<(), EditError> {
        let original = self.clip().clone();
        self.ensure_room(1, original.frames.len())?;
        self.edit(|project, focus| {
            let position =
                project.clips.iter().position(|clip| clip.id == original.id).map_or(0, |position| position + 1);
            let (id, name) = (project.unused_id(), project.unique_names().take(&original.name));
            let copy = Clip { id, name, pin: None, storage: Storage::default(), ..original };
            *focus = Focus::on(copy.id, 0);
            project.clips.insert(position, copy);
        });
        Ok(())
    }

    /// Links to it become "unchanged", and a key that started on it starts on its neighbour.
    pub fn delete_clip(&mut self, doomed: ClipId) {
        let Some(position) = self.project().clips.iter().position(|clip| clip.id == doomed) else { return };
        let replacement = Clip { name: "Clip 1".to_owned(), ..self.blank_clip(self.project().unused_id()) };
        self.edit(|project, focus| {
            project.clips.remove(position);
            if project.clips.is_empty() {
                project.clips.push(replacement);
            }
            for (clip, slot) in (0..project.clips.len()).flat_map(|clip| LinkSlot::ALL.map(|slot| (clip, slot))) {
                if project.clips[clip].link(slot) == Some(doomed) {
                    project.clips[clip].set_link(slot, None);
                }
            }
            let neighbour = project.clips[position.saturating_sub(1)].id;
            project.settings.start =
                project.settings.start.map(|start| if start == doomed { neighbour } else { start });
            *focus = Focus::on(neighbour, 0);
        });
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
