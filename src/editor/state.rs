//! The editor's state, and the one door through which the project changes.

use std::sync::Arc;

use embedded_graphics::geometry::Point;

use super::history::{History, Run};
use super::selection::{Copied, Selection};
use super::tools::Gesture;
use super::{Focus, ItemPlace, Misfit, Picking, Tool, ToolOptions};
use crate::kit::{Colour, Timer, gather};
use crate::lettering::{Font, Fonts, Pack, PackContents};
use crate::project::{Clip, ClipId, Draft, Frame, Invalid, Item, Project};

/// Why an edit was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EditError {
    /// The project would break one of its rules.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// The text is no duration that the kit has.
    #[error("“{0}” is not a duration from 1 to {max} ms. Type milliseconds, such as 250, or a rate, such as 12 fps.", max = Timer::LONGEST_MILLISECONDS)]
    BadDuration(String),
    /// Its separator may mark thousands or decimals.
    #[error("“{0}” could be thousands or a fraction. Type it with no separator, such as 1000, or as 1.5 s.")]
    AmbiguousDuration(String),
    /// It is past [`Item::LONGEST_TEXT`].
    #[error("A label holds {} characters at most, far more than fit a key. Shorten it.", Item::LONGEST_TEXT)]
    TextTooLong,
    /// The clip is empty.
    #[error("This clip has no frames. Add one first.")]
    NoFrame,
    /// An icon was to be made of nothing.
    #[error("There is no drawing in a selection. Drag around a drawing with the Select tool first.")]
    NothingSelected,
    /// Flips and turns are for paint.
    #[error("Labels and icons are not flipped or turned. Choose one and Flatten it first.")]
    ItemsStay,
    /// Holds the compiler's reason.
    #[error("{0}")]
    Unbuildable(String),
    /// It can be made once this pack has come.
    #[error("A font or the icons did not load. Check the connection, or choose Sans bold and plain letters.")]
    Waiting(Pack),
    /// A generated clip would not fit on a kit.
    #[error("This would need more frames than any kit holds, which is 2,047. Use a shorter range or list.")]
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
    /// The same, for one that a conversion would allow.
    misfit: Option<Misfit>,
    pub(super) history: History,
    pub(super) tool: Tool,
    pub(super) tool_before_eyedropper: Tool,
    pub(super) gesture: Option<Gesture>,
    pub(super) selection: Option<Selection>,
    pub(super) clipboard: Option<Copied>,
    /// Where the pointer or the keyboard's pen is, if on the canvas.
    pub(super) cursor: Option<Point>,
    /// Where a Shift-click draws a line from.
    pub(super) stroke_end: Option<Point>,
    pub options: ToolOptions,
    pub(super) chosen: Option<ItemPlace>,
    /// What the press under way opens if the pointer does not move.
    pub(super) clicked: Option<ItemPlace>,
    /// A label whose text was all deleted, and whether it was shared. Typing on brings it back.
    pub(super) emptied: Option<(Item, bool)>,
    /// With the project before it began.
    pub(super) run: Option<(Run, Arc<Project>)>,
    pub(super) field_requests: u32,
    /// For the next label.
    pub(super) font: Font,
    /// Newest first.
    pub(super) recent_colours: Vec<Colour>,
    fonts: Fonts,
    /// Those that the project is waiting for, and those that a dialog has asked for.
    needed_packs: Vec<Pack>,
    asked_packs: Vec<Pack>,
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
            misfit: None,
            tool_before_eyedropper: Tool::Pencil,
            history: History::default(),
            tool: Tool::Pencil,
            gesture: None,
            selection: None,
            clipboard: None,
            cursor: None,
            stroke_end: None,
            options: ToolOptions::default(),
            chosen: None,
            clicked: None,
            emptied: None,
            run: None,
            field_requests: 0,
            font: Font::default(),
            recent_colours: Vec::new(),
            fonts: Fonts::default(),
            needed_packs: Vec::new(),
            asked_packs: Vec::new(),
        }
    }

    /// Starts afresh on another project, with the same fonts, tools and clipboard.
    pub fn open(&mut self, project: Arc<Project>) {
        let old = std::mem::replace(self, Self::new(project));
        self.options = ToolOptions { paints_all_frames: false, ..old.options };
        // In a field, the first key pressed in the new project would be taken for text.
        self.tool =
            if old.tool.item_kind().is_some() || old.tool == Tool::Eyedropper { Tool::Pencil } else { old.tool };
        (self.clipboard, self.recent_colours, self.field_requests) =
            (old.clipboard, old.recent_colours, old.field_requests);
        (self.fonts, self.asked_packs) = (old.fonts, old.asked_packs);
        self.draw_stale_items();
    }

    pub fn fonts(&self) -> &Fonts {
        &self.fonts
    }

    /// Those that have yet to come, some perhaps twice.
    pub fn wanted_packs(&self) -> impl Iterator<Item = Pack> {
        self.needed_packs.iter().chain(&self.asked_packs).copied().filter(|pack| !self.fonts.has(*pack))
    }

    pub fn ask_for_pack(&mut self, pack: Pack) {
        self.asked_packs.extend(Some(pack).filter(|pack| !self.asked_packs.contains(pack)));
    }

    pub fn add_pack(&mut self, pack: Pack, contents: PackContents) {
        self.fonts.add(pack, contents);
        self.draw_stale_items();
    }

    /// It finishes an edit that was made before, so it is no undo step.
    fn draw_stale_items(&mut self) {
        self.needed_packs.clear();
        if self.project.ensure_drawn().is_err() {
            let mut draft = self.project.draft();
            self.needed_packs = draft.draw_items(&self.fonts);
            if let Some(project) = Project::new(draft).ok().filter(|project| *project != *self.project) {
                self.project = Arc::new(project);
            }
        }
    }

    /// A different `Arc` after every change, and the same one otherwise.
    pub fn project(&self) -> &Arc<Project> {
        &self.project
    }

    pub fn take_refusal(&mut self) -> Option<Invalid> {
        self.refusal.take()
    }

    pub fn take_misfit(&mut self) -> Option<Misfit> {
        self.misfit.take()
    }

    /// For a name that the user did not choose: it is no undo step, and undo does not take it back.
    pub fn rename_outside_history(&mut self, name: &str) {
        let renamed = self.project.renamed(name);
        self.history.rename(&self.project.settings.name, &renamed.settings.name);
        self.project = Arc::new(renamed);
    }

    /// Whether a gesture is under way, or the keyboard is in a label.
    pub fn is_mid_edit(&self) -> bool {
        self.gesture.is_some() || self.run.is_some()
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

    pub fn pick_clip(&mut self, clip: ClipId, picking: Picking) {
        let mut focus = self.focus.clone();
        focus.pick_clip(clip, picking, &self.project);
        self.refocus(focus);
    }

    pub fn pick_all_clips(&mut self) {
        self.focus.clips = self.project.clips.iter().map(|clip| clip.id).collect();
    }

    pub fn pick_frame(&mut self, frame: usize, picking: Picking) {
        let mut focus = self.focus.clone();
        focus.pick(frame.min(self.clip().frames.len().saturating_sub(1)), picking);
        self.refocus(focus);
    }

    pub fn pick_all_frames(&mut self) {
        let mut focus = self.focus.clone();
        focus.picked = gather(0..self.clip().frames.len());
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
            self.draw_stale_items();
            self.refocus(focus);
            if self.chosen_item().is_none_or(|item| self.tool.item_kind().is_some_and(|kind| kind != item.kind())) {
                self.choose_first(self.tool.item_kind());
            }
        }
    }

    /// The selection's outline stays, so that one region can be worked on across frames.
    fn refocus(&mut self, focus: Focus) {
        let before = std::mem::replace(&mut self.focus, focus);
        self.focus.confine(&self.project);
        (self.gesture, self.run) = (None, None);
        if (before.clip, before.frame) != (self.focus.clip, self.focus.frame) {
            self.choose_first(self.tool.item_kind());
        }
        self.selection = self.selection.take().map(|selection| Selection::of(selection.area));
    }

    /// Makes one undo step, unless nothing changed or the result would not be a project.
    pub(super) fn try_edit(&mut self, change: impl FnOnce(&mut Draft, &mut Focus)) -> Result<(), Invalid> {
        let (mut draft, mut focus) = (self.project.draft(), self.focus.clone());
        change(&mut draft, &mut focus);
        self.commit(draft, focus)
    }

    fn commit(&mut self, mut draft: Draft, focus: Focus) -> Result<(), Invalid> {
        let needed_packs = draft.draw_items(&self.fonts);
        if draft != **self.project {
            let spare = draft.model().is_mixed().then(|| draft.clone());
            let project = Project::new(draft).inspect_err(|invalid| {
                if let (&Invalid::WrongDisplay { clip, key, .. }, Some(draft)) = (invalid, spare) {
                    self.misfit = Misfit::new(draft, focus.clone(), clip, key);
                }
            })?;
            self.needed_packs = needed_packs;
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

    /// It joins the last undo step if that was part of the same run.
    pub(super) fn edit_in_run(&mut self, run: Option<Run>, change: impl FnOnce(&mut Draft)) {
        let (earlier, before) = (self.run.take().filter(|(own, _)| Some(*own) == run), self.project.clone());
        self.edit(|draft, _| change(draft));
        self.run = match earlier {
            _ if Arc::ptr_eq(&before, &self.project) => earlier,
            None => run.zip(Some(before)),
            Some((run, base)) => {
                self.history.join_last(&base, &self.project);
                (base != self.project).then_some((run, base))
            }
        };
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

    pub(super) fn ensure_room(&self, clips: usize, frames: usize) -> Result<(), EditError> {
        let fits = self.project.clips.len() + clips <= Project::MOST_CLIPS
            && self.project.frame_count() + frames <= Project::most_frames(self.project.model());
        if fits { Ok(()) } else { Err(Invalid::TooLarge(self.project.model()).into()) }
    }
}
