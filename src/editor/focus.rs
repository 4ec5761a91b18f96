//! Which clip and frames are being worked on.

use std::collections::BTreeSet;

use crate::kit::Key;
use crate::project::{ClipId, Project};

/// What picking a frame does to those already picked.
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
}

impl Focus {
    pub fn on(clip: ClipId, frame: usize) -> Self {
        Self::on_stretch(clip, frame, 1)
    }

    pub fn on_stretch(clip: ClipId, first: usize, length: usize) -> Self {
        Self { clip, frame: first, picked: (first..first + length).collect(), anchor: first }
    }

    pub(super) fn pick(&mut self, frame: usize, picking: Picking) {
        match picking {
            Picking::Only => *self = Self::on(self.clip, frame),
            Picking::Range => {
                (self.frame, self.picked) = (frame, (self.anchor.min(frame)..=self.anchor.max(frame)).collect())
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

    /// Moves to the nearest place that exists.
    pub(super) fn confine(&mut self, project: &Project) {
        if project.clip(self.clip).is_none() {
            *self = Self::on(project.settings.start[Key::One], 0);
        }
        let length = project.clip(self.clip).map_or(0, |clip| clip.frames.len());
        self.frame = self.frame.min(length.saturating_sub(1));
        self.picked.insert(self.frame);
        self.picked.retain(|frame| *frame < length);
    }
}
