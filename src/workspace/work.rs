//! Conversions for the open project, a slice at a time, so that the page keeps moving and they can be cancelled.

use std::sync::Arc;

use super::notices::Topic;
use super::{Destination, DialogKind, Effect, MainView, Offer, Workspace};
use crate::editor::{Editor, Resizing};
use crate::formats::picture_set::PictureSet;
use crate::formats::pictures::Conversion;
use crate::project::{Clip, ClipId, Frame, Hardware, Invalid, Project};
use crate::protocol::wording::counted;

/// Small enough to keep each slice inside the benchmark's limit for one task.
const PIXELS_PER_SLICE: usize = 400_000;
const RESIZED_PIXELS_PER_SLICE: usize = 120_000;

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
        conversions: Vec<Conversion>,
        destination: Destination,
        /// The clip and the frame that were current when it began.
        place: (ClipId, usize),
        hardware: Hardware,
        done: Vec<Frame>,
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
            Some(Work::Pictures { pictures, conversions, done, .. }) => {
                ("Converting pictures".to_owned(), done.len(), pictures.frame_count(conversions))
            }
            Some(Work::Kit { hardware, done, .. }) => {
                (format!("Converting to {}", hardware.model()), *done, self.editor.project().frame_count())
            }
        };
        Some(WorkProgress { label, fraction: Some(done as f32 / total.max(1) as f32) })
    }

    pub(super) fn convert_pictures(
        &mut self,
        pictures: Arc<PictureSet>,
        conversions: Vec<Conversion>,
        destination: Destination,
    ) {
        let project = self.editor.project();
        if pictures.frame_count(&conversions).saturating_add(project.frame_count())
            > Project::most_frames(project.model())
        {
            return self.notices.fail(Topic::Project, Invalid::TooLarge(project.model()).to_string());
        }
        let place = (self.editor.focus().clip, self.editor.focus().frame);
        self.begin_work(Work::Pictures {
            pictures,
            conversions,
            destination,
            place,
            hardware: project.hardware(),
            done: Vec::new(),
        });
    }

    pub(super) fn change_kit(&mut self, hardware: Hardware, customer_bytes: Option<u16>) {
        self.work.retain(|work| !matches!(work, Work::Kit { .. }));
        self.begin_work(Work::Kit { hardware, customer_bytes, resizing: Resizing::to(hardware), done: 0 });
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
            Some(Work::Pictures { pictures, conversions, hardware, done, .. }) => {
                if std::mem::replace(hardware, project.hardware()) != project.hardware() {
                    done.clear();
                    let displays = hardware.model().displays();
                    for conversion in
                        conversions.iter_mut().filter(|conversion| !displays.contains(&conversion.display))
                    {
                        conversion.display = displays[0];
                    }
                }
                pictures.convert_more(done, conversions, *hardware, PIXELS_PER_SLICE);
                done.len() == pictures.frame_count(conversions)
            }
            Some(Work::Kit { resizing, done, .. }) => {
                *done = resizing.advance(&project, RESIZED_PIXELS_PER_SLICE);
                *done == project.frame_count()
            }
        };
        if let Some(work) = self.work.pop_front_if(|_| is_finished) {
            self.finish_work(work);
        }
    }

    fn finish_work(&mut self, work: Work) {
        match work {
            Work::Pictures { pictures, conversions, destination, place, done, .. } => {
                self.place_pictures(pictures.clips(done, &conversions), destination, place)
            }
            Work::Kit { hardware, customer_bytes, resizing, .. } => {
                let (before, model) = (self.editor.project().clone(), hardware.model());
                self.change(|editor| editor.set_kit_settings(customer_bytes, resizing));
                if before.model() != self.editor.project().model() {
                    let name = if model.is_oled() { model.to_string() } else { format!("{model} kit") };
                    let lost = match before.links_foreign_to(model) {
                        0 => String::new(),
                        count => format!(
                            " Check the chain: it had {} for a key or a press that this kit lacks.",
                            counted(count, "link")
                        ),
                    };
                    let text = format!("The project is now for the {name}.{lost} Undo brings the original back.");
                    self.notices.say(Topic::Project, text);
                }
            }
        }
    }

    /// If the frame has gone meanwhile, they make a new clip after all.
    fn place_pictures(&mut self, clips: Vec<Clip>, destination: Destination, place: (ClipId, usize)) {
        let has_frame =
            |editor: &Editor| editor.project().clip(place.0).is_some_and(|clip| place.1 < clip.frames.len());
        let frames: Vec<Frame> = clips.iter().flat_map(|clip| clip.frames.iter().cloned()).collect();
        if destination == Destination::CurrentFrame && has_frame(&self.editor) {
            self.put_in_frame(&frames, place);
        } else if self.add_clips(clips, Editor::import_clips, "Imported")
            && has_frame(&self.editor)
            && frames.len() == 1
        {
            self.notices.offer_with_status(Offer::PutInFrame(frames, place));
        }
    }

    pub(super) fn put_in_frame(&mut self, frames: &[Frame], (clip, frame): (ClipId, usize)) {
        if self.edit(|editor| editor.import_into_frame(clip, frame, frames).map_err(|error| error.to_string())) {
            let (count, name) = (counted(frames.len(), "frame"), &self.editor.clip().name);
            self.notices.say(
                Topic::Project,
                format!("Imported {count} into “{name}”, in place of the drawing on frame {}.", frame + 1),
            );
            self.emit(Effect::Reveal(MainView::Canvas));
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
