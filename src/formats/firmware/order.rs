//! Which part of a project is wanted as source, and in what form.

use serde::{Deserialize, Serialize};

use super::player::player_flash_bytes;
use super::{BitOrder, Language, Literals, Tables};
use crate::kit::Display;
use crate::project::{Clip, ClipId, Project, expand};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Extent {
    Project,
    Clip(u32),
    Frames(u32, Vec<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Order {
    pub extent: Extent,
    /// Of a mixed kit's clips, only those for this one are taken.
    pub display: Display,
    /// `None` for raw binary.
    pub language: Option<Language>,
    pub literals: Literals,
    pub bit_order: BitOrder,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FirmwareSource {
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub frames: usize,
    pub distinct_images: usize,
    pub flash_bytes: usize,
    /// Of the whole project with the C player, whatever the extent.
    pub player_flash_bytes: usize,
}

impl Order {
    /// Raw bytes say nothing of themselves, so their name says how to import them again.
    pub fn file_name(&self) -> String {
        let layout = match (self.language, self.display, self.bit_order) {
            (Some(Language::Rust), ..) => return "keyflip_images.rs".to_owned(),
            (Some(Language::C | Language::CProgmem), ..) => return "keyflip_images.h".to_owned(),
            (None, Display::Lcd36x24, _) => "",
            (None, Display::Lcd64x32, BitOrder::MostSignificantFirst) => "-smartdisplay",
            (None, Display::Lcd64x32, BitOrder::LeastSignificantFirst) => "-smartdisplay-lsb",
            (None, Display::Rocker, _) => "-rocker",
            (None, _, _) => "-bgr565",
        };
        format!("keyflip_images-{}{layout}.bin", self.display)
    }

    fn clips(&self, project: &Project) -> Option<Vec<Clip>> {
        Some(match &self.extent {
            Extent::Project => project.clips.clone(),
            Extent::Clip(id) => vec![project.clip(ClipId(*id))?.clone()],
            Extent::Frames(id, picked) => {
                let mut clip = project.clip(ClipId(*id))?.clone();
                *clip.frames_mut() = picked.iter().filter_map(|index| clip.frames.get(*index).cloned()).collect();
                vec![clip]
            }
        })
    }

    /// `None` if there are no frames in the extent.
    pub fn make(&self, project: &Project) -> Option<FirmwareSource> {
        let clips = self.clips(project)?;
        let played = expand(project, None).map_or_else(|_| project.draft(), |expanded| expanded.draft);
        let tables = Tables::new(project, &clips, self.display, self.bit_order);
        let bytes = self
            .language
            .map_or_else(|| tables.binary(), |language| tables.source(language, self.literals).into_bytes());
        (!tables.frames.is_empty()).then(|| FirmwareSource {
            frames: tables.frames.len(),
            distinct_images: tables.images.len(),
            flash_bytes: if self.language.is_some() { tables.flash_bytes() } else { bytes.len() },
            player_flash_bytes: player_flash_bytes(&Tables::new(&played, &played.clips, self.display, self.bit_order)),
            bytes,
        })
    }
}
