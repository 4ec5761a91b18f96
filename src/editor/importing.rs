//! Where imported pictures go: into clips of their own, or into a frame.

use super::clips::{append_clips, is_untouched, start_on};
use super::{EditError, Editor, Focus};
use crate::kit::Key;
use crate::project::{Clip, ClipId, Frame};

impl Editor {
    /// In a project that has nothing in it yet, the first becomes a key's start.
    pub fn import_clips(&mut self, clips: Vec<Clip>) -> Result<(), EditError> {
        let is_empty = self.project().clips.iter().all(is_untouched);
        Ok(self.try_edit(|draft, focus| {
            *focus = Focus::on(append_clips(draft, clips), 0);
            if is_empty {
                let key = draft.clip(focus.clip).map_or(Key::One, |clip| draft.first_fitting_key(clip));
                start_on(draft, key, focus.clip);
            }
        })?)
    }

    /// The first picture takes the place of that frame's paint, under its labels. Any others become frames after it.
    pub fn import_into_frame(&mut self, id: ClipId, index: usize, frames: &[Frame]) -> Result<(), EditError> {
        let mut imported = Clip::new(id, "", frames.to_vec());
        imported.redraw_for(
            self.project().clip(id).ok_or(EditError::NoFrame)?.display,
            self.project().hardware().backlights[Key::One],
        );
        let Some((first, others)) = imported.frames.split_first() else { return Ok(()) };
        let old = self.project().clip(id).and_then(|clip| clip.frames.get(index)).ok_or(EditError::NoFrame)?.clone();
        Ok(self.try_edit(|draft, focus| {
            let Some(clip) = draft.clip_mut(id) else { return };
            let copies = others.iter().map(|other| Frame { milliseconds: other.milliseconds, ..old.clone() });
            clip.frames_mut().splice(index + 1..index + 1, copies);
            if !others.is_empty() {
                clip.frames_mut()[index].milliseconds = first.milliseconds;
            }
            for (index, Frame { picture, backlight, .. }) in (index..).zip(imported.frames.iter()) {
                if picture.is_in_colour() {
                    clip.frames_mut()[index].backlight = *backlight;
                }
                clip.replace_paint(index, picture);
            }
            *focus = Focus::on(id, index);
        })?)
    }
}
