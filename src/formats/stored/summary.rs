//! What the browser's library keeps beside each project, to list it without opening it.

use serde::{Deserialize, Serialize};

use crate::kit::{Bitmap, Colour, Key, KitModel, Variant};
use crate::project::Project;

/// Stored in field order. Later versions may add fields at the end, which this one passes over.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    pub id: String,
    pub revision: u32,
    /// Milliseconds since 1970.
    pub saved_at: u64,
    pub name: String,
    pub kit: String,
    pub frames: u32,
    /// Each key's first frame: its packed rows and its backlight, or in colour its finished words.
    faces: [(Vec<u8>, [u8; 3]); 2],
}

impl Summary {
    pub fn of(project: &Project, id: &str, revision: u32, saved_at: u64) -> Self {
        let face = |start| {
            let frame = project.clip(start).and_then(|clip| clip.frames.first());
            frame.map_or((Vec::new(), Colour::WHITE.steps()), |frame| {
                (
                    frame
                        .picture
                        .words_over(frame.backlight.on)
                        .map_or(frame.picture.packed().to_vec(), |words| words.to_vec()),
                    frame.backlight.on.steps(),
                )
            })
        };
        Self {
            id: id.to_owned(),
            revision,
            saved_at,
            name: project.settings.name.clone(),
            kit: project.hardware().variant.to_string(),
            frames: project.frame_count() as u32,
            faces: project.settings.start.0.map(face),
        }
    }

    pub fn model(&self) -> KitModel {
        Variant::named(&self.kit).map_or(KitModel::Lcd64x32, Variant::model)
    }

    /// One for each of its kit's keys.
    pub fn faces(&self) -> Vec<(Bitmap, Colour)> {
        let face = |(key, (bytes, steps)): (&Key, (Vec<u8>, [u8; 3]))| {
            let display = self.model().display(*key);
            let picture = if display.is_in_colour() {
                display.picture(bytes)
            } else {
                Bitmap::from_packed(display.size(), bytes)
            };
            (picture, Colour::from_steps(steps).unwrap_or(Colour::WHITE))
        };
        self.model().keys().iter().zip(self.faces.clone()).map(face).collect()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).unwrap_or_default()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }
}
