//! Conversions for the open project, a slice at a time, so that the page keeps moving and they can be cancelled.

use std::sync::Arc;

use super::notices::Topic;
use super::{DialogKind, Workspace};
use crate::editor::Resizing;
use crate::formats::picture_set::PictureSet;
use crate::formats::pictures::Conversion;
use crate::kit::Bitmap;
use crate::project::{Hardware, Invalid, Project};

/// Small enough to keep each slice inside the benchmark's limit for one task.
const PIXELS_PER_SLICE: usize = 400_000;
const RESIZED_FRAMES_PER_SLICE: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub struct WorkProgress {
    pub label: String,
    /// `None` if it is not known.
    pub fraction: Option<f32>,
}

pub enum Work {
    /// The frames in `done` are for `hardware`.
    Pictures {
        pictures: Arc<PictureSet>,
        conversion: Conversion,
        hardware: Hardware,
        done: Vec<Bitmap>,
    },
    Kit {
        hardware: Hardware,
        customer_bytes: Option<u16>,
        resizing: Resizing,
        done: usize,
    },
}

impl Workspace {
    /// Of an import, an export or a conversion.
    pub fn work_progress(&self) -> Option<WorkProgress> {
        let (label, done, total) = match self.work.front() {
            None => return self.files.progress(),
            Some(Work::Pictures { pictures, conversion, done, .. }) => {
                ("Converting pictures".to_owned(), done.len(), pictures.frame_count(*conversion))
            }
            Some(Work::Kit { hardware, done, .. }) => {
                (format!("Converting to {}", hardware.model()), *done, self.editor.project().frame_count())
            }
        };
        Some(WorkProgress { label, fraction: Some(done as f32 / total.max(1) as f32) })
    }

    pub(super) fn convert_pictures(&mut self, pictures: Arc<PictureSet>, conversion: Conversion) {
        let project = self.editor.project();
        if pictures.frame_count(conversion).saturating_add(project.frame_count()) > Project::MOST_FRAMES {
            return self.notices.fail(Topic::Project, Invalid::TooLarge.to_string());
        }
        self.begin_work(Work::Pictures { pictures, conversion, hardware: project.hardware(), done: Vec::new() });
    }

    pub(super) fn change_kit(&mut self, hardware: Hardware, customer_bytes: Option<u16>) {
        self.work.retain(|work| !matches!(work, Work::Kit { .. }));
        self.begin_work(Work::Kit { hardware, customer_bytes, resizing: Resizing::to(hardware.model()), done: 0 });
    }

    /// Most is small enough to be done at once.
    fn begin_work(&mut self, work: Work) {
        self.involvement += 1;
        self.work.push_back(work);
        self.advance_work();
    }

    pub(super) fn advance_work(&mut self) {
        let project = self.editor.project().clone();
        let is_finished = match self.work.front_mut() {
            None => false,
            Some(Work::Pictures { pictures, conversion, hardware, done }) => {
                if std::mem::replace(hardware, project.hardware()) != project.hardware() {
                    done.clear();
                }
                pictures.convert_more(done, *conversion, *hardware, PIXELS_PER_SLICE);
                done.len() == pictures.frame_count(*conversion)
            }
            Some(Work::Kit { resizing, done, .. }) => {
                *done = resizing.advance(&project, RESIZED_FRAMES_PER_SLICE);
                *done == project.frame_count()
            }
        };
        if let Some(work) = self.work.pop_front_if(|_| is_finished) {
            self.finish_work(work);
        }
    }

    fn finish_work(&mut self, work: Work) {
        match work {
            Work::Pictures { pictures, conversion, done, .. } => {
                self.add_clips(pictures.clips(done, conversion), "Imported")
            }
            Work::Kit { hardware, customer_bytes, resizing, .. } => {
                let (before, model) = (self.editor.project().model(), hardware.model());
                self.change(|editor| editor.set_kit_settings(hardware, customer_bytes, resizing));
                if before != self.editor.project().model() {
                    let text = format!("The project is now for the {model} kit. Undo brings the original back.");
                    self.notices.say(Topic::Project, text);
                }
            }
        }
    }

    /// Another project has been opened. Pictures are asked about again, for that one.
    pub(super) fn abandon_work(&mut self) {
        for work in std::mem::take(&mut self.work) {
            match work {
                Work::Pictures { pictures, .. } => self.dialogs.show_last(DialogKind::Pictures(pictures)),
                Work::Kit { .. } => {
                    self.notices.add_to_status("The last project's change of kit was not finished, and is not made.")
                }
            }
        }
    }
}
