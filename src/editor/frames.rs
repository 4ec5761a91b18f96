//! Commands on the picked frames of a clip.

use super::{EditError, Editor, Focus};
use crate::kit::{Bitmap, Colour, Phases, Timer};
use crate::project::{Clip, ClipId, Frame};

fn take_picked(clip: &mut Clip, focus: &Focus) -> Vec<Frame> {
    let numbered = std::mem::take(clip.frames_mut()).into_iter().enumerate();
    let (picked, others): (Vec<_>, Vec<_>) = numbered.partition(|(index, _)| focus.picked.contains(index));
    clip.frames_mut().extend(others.into_iter().map(|(_, frame)| frame));
    picked.into_iter().map(|(_, frame)| frame).collect()
}

fn insert(clip: &mut Clip, index: usize, frames: Vec<Frame>) -> Focus {
    let index = index.min(clip.frames.len());
    let focus = Focus::on_stretch(clip.id, index, frames.len());
    clip.frames_mut().splice(index..index, frames);
    focus
}

impl Editor {
    fn picked_frames(&self) -> Vec<Frame> {
        self.focus().picked.iter().map(|index| self.clip().frames[*index].clone()).collect()
    }

    /// The picked frames, or the whole clip when only one is picked.
    fn sequence(&self) -> Vec<usize> {
        let picked = &self.focus().picked;
        if picked.len() > 1 { picked.iter().copied().collect() } else { (0..self.clip().frames.len()).collect() }
    }

    fn insert_after(&mut self, last: Option<usize>, frames: Vec<Frame>) -> Result<(), EditError> {
        self.ensure_room(0, frames.len())?;
        if !frames.is_empty() {
            self.edit_clip(|clip, focus| *focus = insert(clip, last.map_or(0, |last| last + 1), frames));
        }
        Ok(())
    }

    /// With the current frame's duration and backlight.
    fn frame_with(&self, picture: Bitmap) -> Frame {
        self.frame().map_or(Frame::new(picture.clone()), |frame| Frame { picture, ..frame.clone() })
    }

    pub fn add_frame(&mut self) -> Result<(), EditError> {
        self.insert_after(Some(self.focus().frame), vec![self.frame_with(Bitmap::blank(self.project().model().size()))])
    }

    pub fn duplicate_frames(&mut self) -> Result<(), EditError> {
        self.insert_after(self.focus().picked.last().copied(), self.picked_frames())
    }

    pub fn delete_frames(&mut self) {
        self.edit_clip(|clip, focus| {
            take_picked(clip, focus);
            *focus = Focus::on(clip.id, focus.picked.first().copied().unwrap_or(0));
        });
    }

    /// Moves the picked frames to just before the frame that is now at `index`.
    pub fn move_frames(&mut self, index: usize) {
        self.edit_clip(|clip, focus| {
            let frames = take_picked(clip, focus);
            *focus = insert(clip, index - focus.picked.range(..index).count(), frames);
        });
    }

    pub fn move_frames_earlier(&mut self) {
        self.move_frames(self.focus().picked.first().map_or(0, |first| first.saturating_sub(1)));
    }

    pub fn move_frames_later(&mut self) {
        self.move_frames(self.focus().picked.last().map_or(0, |last| last + 2));
    }

    pub fn move_frames_to_clip(&mut self, destination: ClipId) {
        if self.project().clip(destination).is_none() {
            return;
        }
        self.edit(|project, focus| {
            let frames = project.clip_mut(focus.clip).map(|clip| take_picked(clip, focus)).unwrap_or_default();
            if let Some(clip) = project.clip_mut(destination) {
                *focus = insert(clip, usize::MAX, frames);
            }
        });
    }

    pub fn reverse_frames(&mut self) {
        let sequence = self.sequence();
        let pairs = sequence.iter().zip(sequence.iter().rev()).take(sequence.len() / 2);
        self.edit_clip(|clip, _| pairs.for_each(|(one, other)| clip.frames_mut().swap(*one, *other)));
    }

    /// Adds the way back, without the two ends, which would otherwise show twice as long.
    pub fn ping_pong_frames(&mut self) -> Result<(), EditError> {
        let sequence = self.sequence();
        let way_back = sequence.iter().skip(1).rev().skip(1).map(|index| self.clip().frames[*index].clone());
        self.insert_after(sequence.last().copied(), way_back.collect())
    }

    pub fn set_duration(&mut self, milliseconds: u32) {
        self.edit_picked_frames(|_, frame| frame.milliseconds = milliseconds.clamp(1, Timer::LONGEST_MILLISECONDS));
    }

    pub fn set_backlight(&mut self, backlight: Phases<Colour>) {
        self.edit_picked_frames(|_, frame| frame.backlight = backlight);
    }
}
