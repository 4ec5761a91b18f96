//! The editor's state, and the one door through which the project changes.

use std::sync::Arc;

use embedded_graphics::geometry::Point;

use super::history::History;
use super::selection::Selection;
use super::text::TextDraft;
use super::tools::Gesture;
use super::{Focus, Picking, Tool, ToolOptions};
use crate::kit::{Bitmap, Timer};
use crate::project::{Clip, ClipId, Draft, Frame, Invalid, Project};

/// Why an edit was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EditError {
    /// The project would break one of its rules.
    #[error(transparent)]
    Invalid(#[from] Invalid),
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
    /// Why the last edit that cannot say so itself was not made.
    refusal: Option<Invalid>,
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
    pub fn new(project: impl Into<Arc<Project>>) -> Self {
        let project = project.into();
        let mut focus = Focus::on(project.clips[0].id, 0);
        focus.confine(&project);
        Self {
            project,
            focus,
            refusal: None,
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
    pub fn open(&mut self, project: Arc<Project>) {
        *self = Self { tool: self.tool, options: self.options, clipboard: self.clipboard.take(), ..Self::new(project) };
    }

    /// A different `Arc` after every change, and the same one otherwise.
    pub fn project(&self) -> &Arc<Project> {
        &self.project
    }

    pub fn take_refusal(&mut self) -> Option<Invalid> {
        self.refusal.take()
    }

    /// For a name that the user did not choose: it is no undo step, and undo does not take it back.
    pub fn rename_outside_history(&mut self, name: &str) {
        let renamed = self.project.renamed(name);
        self.history.rename(&self.project.settings.name, &renamed.settings.name);
        self.project = Arc::new(renamed);
    }

    /// Whether there is a gesture or a text that is not in the project yet.
    pub fn is_mid_edit(&self) -> bool {
        self.gesture.is_some() || !self.text.text.trim().is_empty()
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

    /// Makes one undo step, unless nothing changed or the result would not be a project.
    pub(super) fn try_edit(&mut self, change: impl FnOnce(&mut Draft, &mut Focus)) -> Result<(), Invalid> {
        let (mut draft, mut focus) = (self.project.draft(), self.focus.clone());
        change(&mut draft, &mut focus);
        if draft != **self.project {
            let project = Project::new(draft)?;
            self.history.record(&self.project, self.focus.clone(), &project);
            self.project = Arc::new(project);
        }
        self.refocus(focus);
        Ok(())
    }

    /// For changes that keep the rules by their nature.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Draft, &mut Focus)) {
        self.refusal = self.try_edit(change).err();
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
        if fits { Ok(()) } else { Err(Invalid::TooLarge.into()) }
    }
}
