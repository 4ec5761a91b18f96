//! The open project, compiled and checked.

use std::sync::Arc;

use super::notices::Topic;
use super::{Effect, Workspace};
use crate::kit::{Face, Key, Link};
use crate::project::{Clip, ClipId, CompileError, Compiled, Finding, Problem, Project, check, compile};
use crate::protocol::wording::counted;

#[derive(Debug)]
pub struct Build {
    pub project: Arc<Project>,
    pub compiled: Result<Arc<Compiled>, CompileError>,
    pub findings: Vec<Finding>,
}

impl Build {
    pub(super) fn of(project: Arc<Project>) -> Arc<Self> {
        let compiled = compile(&project);
        Arc::new(Self { findings: check(&project, &compiled), project, compiled: compiled.map(Arc::new) })
    }

    pub(super) fn unseen_pictures(&self) -> Option<String> {
        let unreachable = self.findings.iter().filter(|finding| finding.problem == Problem::Unreachable);
        let by_id = self.project.clips_by_id();
        let clips: Vec<&Clip> = unreachable.map(|finding| by_id[&finding.clip]).collect();
        let others =
            if clips.len() > 1 { format!(" and {}", counted(clips.len() - 1, "other clip")) } else { String::new() };
        let pictures = counted(clips.iter().map(|clip| clip.frames.len()).sum(), "picture");
        Some(format!("No key will show {pictures} of it, as nothing leads to “{}”{others}.", clips.first()?.name))
    }

    pub fn clip_showing(&self, key: Key, address: Link, face: &Face) -> Option<(ClipId, usize)> {
        self.compiled.as_ref().ok()?.spot_showing(key, address, face)
    }
}

impl Workspace {
    /// Compiles the last edit, if that has not been done.
    pub(super) fn update_build(&mut self) {
        if !Arc::ptr_eq(&self.build.project, self.editor.project()) {
            self.rebuild(false);
        }
    }

    pub(super) fn rebuild(&mut self, is_afresh: bool) {
        self.build = Build::of(self.editor.project().clone());
        self.emit(Effect::LoadEmulator { build: self.build.clone(), is_afresh });
    }

    /// Shows the error, if there is one.
    pub(super) fn compiled(&mut self) -> Option<Arc<Compiled>> {
        self.update_build();
        let compiled = self.build.compiled.clone();
        compiled.map_err(|error| self.notices.fail(Topic::Project, error.explain(&self.build.project))).ok()
    }
}
