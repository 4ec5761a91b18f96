//! Which clip and frames are being worked on.

use std::collections::BTreeSet;

use crate::kit::{Key, gather};
use crate::project::{ClipId, Project};

/// What picking a frame or a clip does to those already picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picking {
    Only,
    Toggle,
    Range,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Focus {
    pub clip: ClipId,
    /// The frame on the canvas.
    pub frame: usize,
    /// Includes `frame`, unless the clip is empty.
    pub picked: BTreeSet<usize>,
    anchor: usize,
    /// The picked clips, which include `clip`. A range starts from the first.
    pub clips: Vec<ClipId>,
}

impl Focus {
    pub fn on(clip: ClipId, frame: usize) -> Self {
        Self::on_stretch(clip, frame, 1)
    }

    pub fn on_stretch(clip: ClipId, first: usize, length: usize) -> Self {
        Self { clip, frame: first, picked: gather(first..first + length), anchor: first, clips: vec![clip] }
    }

    pub(super) fn pick(&mut self, frame: usize, picking: Picking) {
        match picking {
            Picking::Only => *self = Self::on(self.clip, frame),
            Picking::Range => {
                (self.frame, self.picked) = (frame, gather(self.anchor.min(frame)..=self.anchor.max(frame)))
            }
            Picking::Toggle if self.picked.len() > 1 && self.picked.remove(&frame) => {
                if self.frame == frame {
                    self.frame = self.picked.first().copied().unwrap_or(0);
                }
            }
            Picking::Toggle => {
                self.picked.insert(frame);
                (self.frame, self.anchor) = (frame, frame);
            }
        }
    }

    pub(super) fn pick_clip(&mut self, clip: ClipId, picking: Picking, project: &Project) {
        let mut clips = std::mem::take(&mut self.clips);
        let position = |id| project.clips.iter().position(|clip| clip.id == id).unwrap_or(0);
        match picking {
            Picking::Only => clips = vec![clip],
            Picking::Toggle if !clips.contains(&clip) => clips.push(clip),
            Picking::Toggle if clips.len() > 1 => clips.retain(|picked| *picked != clip),
            Picking::Toggle => {}
            Picking::Range => {
                let (from, to) = (position(clips[0]), position(clip));
                clips = project.clips[from.min(to)..=from.max(to)].iter().map(|clip| clip.id).collect();
                if to < from {
                    clips.reverse();
                }
            }
        }
        *self = Self { clips: clips.clone(), ..Self::on(clips[clips.len() - 1], 0) };
    }

    /// Moves to the nearest place that exists.
    pub(super) fn confine(&mut self, project: &Project) {
        if project.clip(self.clip).is_none() {
            *self = Self::on(project.settings.start[Key::One], 0);
        }
        if self.clips.len() > 1 {
            let existing = project.clips_by_id();
            self.clips.retain(|id| existing.contains_key(id));
        }
        let length = project.clip(self.clip).map_or(0, |clip| clip.frames.len());
        self.frame = self.frame.min(length.saturating_sub(1));
        self.picked.insert(self.frame);
        self.picked.retain(|frame| *frame < length);
    }
}
