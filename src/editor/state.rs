//! The editor's state, and the one door through which the project changes.

use std::sync::Arc;

use embedded_graphics::geometry::Point;

use super::history::History;
use super::selection::Selection;
use super::text::TextDraft;
use super::tools::Gesture;
use super::{Focus, Picking, Tool, ToolOptions};
use crate::kit::{Bitmap, Timer};
use crate::project::{Clip, ClipId, Frame, Project};

/// Why an edit was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EditError {
    /// The project would pass its limits.
    #[error(
        "That would take the project past {} frames or {} clips. A kit holds 2,047 frames: delete some, or use less.",
        Project::MOST_FRAMES,
        Project::MOST_CLIPS
    )]
    TooLarge,
    /// The text is no duration that the kit has.
    #[error("“{0}” is not a duration from 1 to {max} ms. Type milliseconds, such as 250, or a rate, such as 12 fps.", max = Timer::LONGEST_MILLISECONDS)]
    BadDuration(String),
    /// A label is too long for the key even in the smallest font.
    #[error("“{0}” does not fit on the key, even in the smallest font. Shorten it.")]
    DoesNotFit(String),
    /// The fonts lack these characters, which are listed by name.
    #[error("The fonts have no {0}. They cover Latin-1: replace the character, or draw it.")]
    MissingGlyphs(String),
    /// A generated clip would not fit on a kit.
    #[error("A kit holds 2,047 frames, and this would need more. Use a shorter range or list.")]
    TooManyFrames,
    /// There is no text to make frames from.
    #[error("There is no text yet. Type some first.")]
    NoText,
}

#[derive(Debug)]
pub struct Editor {
    project: Arc<Project>,
    focus: Focus,
    pub(super) history: History,
    pub(super) tool: Tool,
    pub(super) gesture: Option<Gesture>,
    pub(super) selection: Option<Selection>,
    pub(super) clipboard: Option<(Bitmap, Point)>,
    /// Where the pointer or the keyboard's pen is, if on the canvas.
    pub(super) cursor: Option<Point>,
    /// Where a Shift-click draws a line from.
    pub(super) stroke_end: Option<Point>,
    pub options: ToolOptions,
    pub text: TextDraft,
}

impl Editor {
    pub fn new(project: Project) -> Self {
        let mut focus = Focus::on(project.clips[0].id, 0);
        focus.confine(&project);
        Self {
            project: Arc::new(project),
            focus,
            history: History::default(),
            tool: Tool::Pencil,
            gesture: None,
            selection: None,
            clipboard: None,
            cursor: None,
            stroke_end: None,
            options: ToolOptions::default(),
            text: TextDraft::default(),
        }
    }

    /// Starts afresh on another project, with the same tools and clipboard.
    pub fn open(&mut self, project: Project) {
        *self = Self { tool: self.tool, options: self.options, clipboard: self.clipboard.take(), ..Self::new(project) };
    }

    /// A different `Arc` after every change, and the same one otherwise.
    pub fn project(&self) -> &Arc<Project> {
        &self.project
    }

    pub fn focus(&self) -> &Focus {
        &self.focus
    }

    pub fn clip(&self) -> &Clip {
        self.project.clip(self.focus.clip).unwrap_or(&self.project.clips[0])
    }

    /// `None` in an empty clip.
    pub fn frame(&self) -> Option<&Frame> {
        self.clip().frames.get(self.focus.frame)
    }

    pub fn go_to(&mut self, clip: ClipId, frame: usize) {
        self.refocus(Focus::on(clip, frame));
    }

    pub fn pick_frame(&mut self, frame: usize, picking: Picking) {
        let mut focus = self.focus.clone();
        focus.pick(frame.min(self.clip().frames.len().saturating_sub(1)), picking);
        self.refocus(focus);
    }

    pub fn pick_all_frames(&mut self) {
        let mut focus = self.focus.clone();
        focus.picked = (0..self.clip().frames.len()).collect();
        self.refocus(focus);
    }

    /// Wraps around at the clip's ends.
    pub fn step_frame(&mut self, steps: isize) {
        let length = self.clip().frames.len().max(1) as isize;
        self.pick_frame((self.focus.frame as isize + steps).rem_euclid(length) as usize, Picking::Only);
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// In the middle of a gesture, takes back only that.
    pub fn undo(&mut self) {
        if self.gesture.take().is_some() {
            return;
        }
        let arrival = self.history.undo(&self.project, &self.focus);
        self.arrive(arrival);
    }

    pub fn redo(&mut self) {
        let arrival = self.history.redo(&self.project, &self.focus);
        self.arrive(arrival);
    }

    fn arrive(&mut self, arrival: Option<(Project, Focus)>) {
        if let Some((project, focus)) = arrival {
            self.project = Arc::new(project);
            self.selection = None;
            self.refocus(focus);
        }
    }

    /// The selection's outline stays, so that one region can be worked on across frames.
    fn refocus(&mut self, focus: Focus) {
        self.focus = focus;
        self.focus.confine(&self.project);
        self.gesture = None;
        self.selection = self.selection.take().map(|selection| Selection::of(selection.area));
    }

    /// Makes one undo step, unless nothing changed.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Project, &mut Focus)) {
        let (mut project, mut focus) = (Project::clone(&self.project), self.focus.clone());
        change(&mut project, &mut focus);
        if project != *self.project {
            self.history.record(&self.project, self.focus.clone(), &project);
            self.project = Arc::new(project);
        }
        self.refocus(focus);
    }

    pub(super) fn edit_clip(&mut self, change: impl FnOnce(&mut Clip, &mut Focus)) {
        self.edit(|project, focus| {
            if let Some(clip) = project.clip_mut(focus.clip) {
                change(clip, focus);
            }
        });
    }

    pub(super) fn edit_picked_frames(&mut self, mut change: impl FnMut(usize, &mut Frame)) {
        self.edit_clip(|clip, focus| {
            focus.picked.iter().for_each(|&index| change(index, &mut clip.frames_mut()[index]))
        });
    }

    pub(super) fn set_picture(&mut self, picture: Bitmap) {
        self.edit_clip(|clip, focus| {
            if let Some(frame) = clip.frames_mut().get_mut(focus.frame) {
                frame.picture = picture;
            }
        });
    }

    pub(super) fn ensure_room(&self, clips: usize, frames: usize) -> Result<(), EditError> {
        let fits = self.project.clips.len() + clips <= Project::MOST_CLIPS
            && self.project.frame_count() + frames <= Project::MOST_FRAMES;
        if fits { Ok(()) } else { Err(EditError::TooLarge) }
    }
}
