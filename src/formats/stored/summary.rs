//! What the browser's library keeps beside each project, to list it without opening it.

use serde::{Deserialize, Serialize};

use crate::kit::{Bitmap, Colour, Model};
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
    /// Each key's first frame: its packed rows and its colour.
    faces: [(Vec<u8>, [u8; 3]); 2],
}

impl Summary {
    pub fn of(project: &Project, id: &str, revision: u32, saved_at: u64) -> Self {
        let face = |start| {
            let frame = project.clip(start).and_then(|clip| clip.frames.first());
            frame.map_or((Vec::new(), Colour::WHITE.steps()), |frame| {
                (frame.picture.packed().to_vec(), frame.backlight.on.steps())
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

    pub fn faces(&self) -> [(Bitmap, Colour); 2] {
        let model = crate::kit::Variant::named(&self.kit).map_or(Model::Lcd64x32, |variant| variant.model());
        self.faces.clone().map(|(rows, colour)| {
            (Bitmap::from_packed(model.size(), rows), Colour::from_steps(colour).unwrap_or(Colour::WHITE))
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).unwrap_or_default()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }
}
