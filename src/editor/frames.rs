//! Commands on the picked frames of a clip.

use super::history::Run;
use super::{EditError, Editor, Focus};
use crate::kit::{Colour, Key, Phases, Timer};
use crate::project::{Clip, ClipId, Frame, Kind, names};

fn take_picked(clip: &mut Clip, focus: &Focus) -> Vec<Frame> {
    let numbered = std::mem::take(clip.frames_mut()).into_iter().enumerate();
    let (picked, others): (Vec<_>, Vec<_>) = numbered.partition(|(index, _)| focus.picked.contains(index));
    clip.frames_mut().extend(others.into_iter().map(|(_, frame)| frame));
    picked.into_iter().map(|(_, frame)| frame).collect()
}

fn insert(clip: &mut Clip, index: usize, frames: Vec<Frame>) -> Focus {
    let index = index.min(clip.frames.len());
    let focus = Focus::on_stretch(clip.id, index, frames.len());
    let frames: Vec<Frame> = frames.into_iter().map(|frame| clip.adopt(frame)).collect();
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

    /// It is blank, with the current frame's duration and backlight.
    pub fn add_frame(&mut self) -> Result<(), EditError> {
        let mut blank = Frame::new(self.clip().display.blank());
        if let Some(frame) = self.frame() {
            (blank.milliseconds, blank.backlight) = (frame.milliseconds, frame.backlight);
        }
        self.insert_after(Some(self.focus().frame), vec![blank])
    }

    /// A menu's row "T 16" gives "T 17".
    pub fn duplicate_frames(&mut self) -> Result<(), EditError> {
        let mut copies = self.picked_frames();
        if let (Some(_), [row]) = (self.clip().menu, &mut copies[..]) {
            let mut artwork = row.artwork();
            artwork.change_first(Kind::Label, |label| {
                label.set_text(&names::counted_up(label.name()).unwrap_or_else(|| label.name().to_owned()));
            });
            row.set_artwork(artwork, self.clip().shared.as_deref());
        }
        self.insert_after(self.focus().picked.last().copied(), copies)
    }

    pub fn delete_frames(&mut self) {
        self.edit_clip(|clip, focus| {
            take_picked(clip, focus);
            clip.refit_rows();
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
            let Some(source) = project.clip_mut(focus.clip) else { return };
            let mut frames = take_picked(source, focus);
            if source.id != destination {
                frames = frames.iter().map(|frame| source.lift(frame)).collect();
            }
            let (mut moved, backlight) = (Clip::new(destination, "", frames), project.hardware().backlights[Key::One]);
            if let Some(clip) = project.clip_mut(destination) {
                moved.redraw_for(clip.display, backlight);
                *focus = insert(clip, usize::MAX, moved.frames.to_vec());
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

    /// Of the picked frames, or of every frame if several clips are picked.
    pub fn set_backlight(&mut self, backlight: Phases<Colour>) {
        let (display, focus) = (self.clip().display, self.focus().clone());
        // A backlight is chosen from a few, and a background with sliders.
        let run = display.is_in_colour().then_some(Run::Background);
        if run.is_none() {
            self.note_colour(backlight.on);
        }
        self.edit_in_run(run, |project| {
            for clip in project.clips.iter_mut().filter(|clip| focus.clips.contains(&clip.id)) {
                for (index, frame) in clip.frames_mut().iter_mut().enumerate() {
                    if focus.clips.len() > 1 || focus.picked.contains(&index) {
                        frame.backlight = backlight;
                    }
                }
            }
        });
    }
}
