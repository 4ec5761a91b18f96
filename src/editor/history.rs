//! Undo and redo. A step keeps only what differs, so its size follows the change and not the project.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use super::Focus;
use crate::project::{Clip, ClipId, Draft, Frame, Project, Settings};

const DEPTH: usize = 1000;

/// Small changes of one kind that follow each other are one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Typing,
    Moving,
    Colouring,
    Background,
}

/// Replacements that turn one list into another, last first.
#[derive(Debug)]
struct Splices<T>(Vec<(Range<usize>, Vec<T>)>);

impl<T: Clone + PartialEq> Splices<T> {
    fn between(from: &[T], to: &[T]) -> Self {
        let start = from.iter().zip(to).take_while(|(old, new)| old == new).count();
        let kept = from[start..].iter().rev().zip(to[start..].iter().rev()).take_while(|(old, new)| old == new).count();
        let (old, new) = (&from[start..from.len() - kept], &to[start..to.len() - kept]);
        let end = start + old.len();
        if old.len() != new.len() {
            return Self(vec![(start..end, new.to_vec())]);
        }
        // One item dragged a long way shifts all those between, which need not be kept.
        if old.len() > 2 && old[1..] == new[..new.len() - 1] {
            return Self(vec![(end..end, new[new.len() - 1..].to_vec()), (start..start + 1, Vec::new())]);
        }
        if old.len() > 2 && old[..old.len() - 1] == new[1..] {
            return Self(vec![(end - 1..end, Vec::new()), (start..start, new[..1].to_vec())]);
        }
        let changed: Vec<usize> = (start..end).filter(|index| from[*index] != to[*index]).collect();
        let stretches = changed.chunk_by(|one, next| one + 1 == *next).map(|run| run[0]..run[0] + run.len());
        Self(stretches.rev().map(|range| (range.clone(), to[range].to_vec())).collect())
    }

    fn apply(self, list: &mut Vec<T>) {
        for (range, items) in self.0 {
            list.splice(range, items);
        }
    }
}

/// Turns one project into another.
#[derive(Debug)]
struct Step {
    settings: Settings,
    /// With their frames left out.
    clips: Splices<Clip>,
    frames: Vec<(ClipId, Splices<Frame>)>,
    focus: Focus,
}

fn without_frames(project: &Project) -> Vec<Clip> {
    let empty = Arc::new(Vec::new());
    project.clips.iter().map(|clip| Clip { frames: empty.clone(), ..clip.clone() }).collect()
}

fn frames_by_clip(project: &Project) -> HashMap<ClipId, Arc<Vec<Frame>>> {
    project.clips.iter().map(|clip| (clip.id, clip.frames.clone())).collect()
}

impl Step {
    fn between(from: &Project, to: &Project, focus: Focus) -> Self {
        let old_frames = frames_by_clip(from);
        let changed = to.clips.iter().filter(|clip| old_frames.get(&clip.id) != Some(&clip.frames));
        let frames = changed.map(|clip| {
            (clip.id, Splices::between(old_frames.get(&clip.id).map_or(&[], |frames| frames), &clip.frames))
        });
        Self {
            settings: to.settings.clone(),
            clips: Splices::between(&without_frames(from), &without_frames(to)),
            frames: frames.collect(),
            focus,
        }
    }

    fn apply(self, from: &Project) -> (Draft, Focus) {
        let (mut clips, mut frames) = (without_frames(from), frames_by_clip(from));
        self.clips.apply(&mut clips);
        for (id, splices) in self.frames {
            splices.apply(Arc::make_mut(frames.entry(id).or_default()));
        }
        for clip in &mut clips {
            clip.frames = frames.remove(&clip.id).unwrap_or_default();
        }
        (Draft { settings: self.settings, clips }, self.focus)
    }
}

#[derive(Debug, Default)]
pub struct History {
    undo: VecDeque<Step>,
    redo: VecDeque<Step>,
}

fn travel(
    source: &mut VecDeque<Step>,
    opposite: &mut VecDeque<Step>,
    project: &Project,
    focus: &Focus,
) -> Option<(Project, Focus)> {
    let (arrived, arrived_focus) = source.pop_back()?.apply(project);
    let arrived = Project::new(arrived).ok()?;
    opposite.push_back(Step::between(&arrived, project, focus.clone()));
    Some((arrived, arrived_focus))
}

impl History {
    pub fn record(&mut self, before: &Project, focus_before: Focus, after: &Project) {
        if self.undo.len() == DEPTH {
            self.undo.pop_front();
        }
        self.undo.push_back(Step::between(after, before, focus_before));
        self.redo.clear();
    }

    /// Makes one step of the last two, or none if the second took back the first.
    pub fn join_last(&mut self, before_both: &Project, after: &Project) {
        self.undo.pop_back();
        if let Some(first) = self.undo.pop_back().filter(|_| before_both != after) {
            self.undo.push_back(Step::between(after, before_both, first.focus));
        }
    }

    pub fn undo(&mut self, project: &Project, focus: &Focus) -> Option<(Project, Focus)> {
        travel(&mut self.undo, &mut self.redo, project, focus)
    }

    pub fn redo(&mut self, project: &Project, focus: &Focus) -> Option<(Project, Focus)> {
        travel(&mut self.redo, &mut self.undo, project, focus)
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        for step in self.undo.iter_mut().chain(&mut self.redo).filter(|step| step.settings.name == old) {
            new.clone_into(&mut step.settings.name);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn frames_kept(&self) -> usize {
        let splices = self.undo.iter().flat_map(|step| &step.frames).flat_map(|(_, splices)| &splices.0);
        splices.map(|(_, frames)| frames.len()).sum()
    }
}
