//! Reading and writing files, which needs large libraries. The page sends it to a worker, which keeps those libraries
//! out of the first download and gives a photograph's memory back when it is done.

use serde::{Deserialize, Serialize};

use super::file::File;
use super::opening::open;
use super::pictures::encode;
use super::stored::project_file;
use super::{address_map, archive, firmware, sheets};
use crate::project::{ClipId, Project, compile};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Export {
    FramePng(u32, usize),
    FrameBmp(u32, usize),
    SpriteSheet(u32),
    Gif(u32),
    AddressCsv,
    AddressHeader,
    Communicator,
    Player(firmware::BitOrder),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Task {
    /// The bytes are the file. Answered with `Vec<Opened>`.
    Open { name: String, budget: u32 },
    /// The bytes are the project in its compact form. Answered with `Result<Vec<u8>, String>`.
    Export(Export),
    /// The bytes are the project in its compact form. Answered with `Option<firmware::FirmwareSource>`.
    Firmware(firmware::Order),
}

impl Task {
    pub fn perform(self, bytes: Vec<u8>) -> Vec<u8> {
        let answer = match self {
            Self::Open { name, budget } => postcard::to_allocvec(&open(File { name, bytes }, budget)),
            Self::Export(what) => {
                let project = project_file::from_compact(&bytes).map_err(|error| error.to_string());
                postcard::to_allocvec(&project.and_then(|project| what.make(&project)))
            }
            Self::Firmware(order) => {
                postcard::to_allocvec(&project_file::from_compact(&bytes).ok().and_then(|project| order.make(&project)))
            }
        };
        answer.unwrap_or_default()
    }
}

impl Export {
    pub fn make(self, project: &Project) -> Result<Vec<u8>, String> {
        let clip = |id| {
            project
                .clip(ClipId(id))
                .filter(|clip| !clip.frames.is_empty())
                .ok_or("The clip has no frames. Add one first.")
        };
        let picture = |id, frame: usize| {
            let frame = clip(id)?.frames.get(frame).ok_or("There is no such frame.")?;
            Ok::<_, &str>(encode::as_seen(&frame.picture, frame.backlight.on))
        };
        let compiled = || compile(project).map_err(|error| error.explain(project));
        match self {
            Self::AddressCsv => Ok(address_map::csv(&compiled()?).into()),
            Self::AddressHeader => Ok(address_map::c_header(&compiled()?).into()),
            Self::FramePng(id, frame) => encode::png(&picture(id, frame)?),
            Self::FrameBmp(id, frame) => encode::bmp(&picture(id, frame)?),
            Self::SpriteSheet(id) => encode::sprite_sheet(clip(id)?),
            Self::Gif(id) => encode::animated_gif(clip(id)?, project.hardware()),
            Self::Communicator => sheets::export::zip(project),
            Self::Player(order) => archive::pack(&firmware::player_files(project, order)?),
        }
    }
}
