//! A project as JSON for people and git, and as compact bytes for links and the browser's library.

use embedded_graphics::geometry::Size;
use serde::Deserialize;

use super::StoredError;
use super::document::{Document, FORMAT, Rows, VERSION};
use crate::formats::text;
use crate::kit::{Bitmap, Model};
use crate::project::Project;

pub const EXTENSION: &str = "keyflip.json";

impl Rows for Vec<String> {
    fn of(picture: &Bitmap) -> Self {
        let row = |bytes: &[u8]| {
            (0..picture.width() as usize).map(|x| if bytes[x / 8] & 0x80 >> (x % 8) == 0 { '.' } else { '#' }).collect()
        };
        picture.packed().chunks(picture.size().width.div_ceil(8) as usize).map(row).collect()
    }

    fn picture(self, model: Model) -> Result<Bitmap, String> {
        let Size { width, height } = model.size();
        if self.len() != height as usize {
            return Err(format!("it has {} rows, not {height}", self.len()));
        }
        let mut packed = Vec::with_capacity(model.image_length());
        for (number, row) in (1..).zip(&self) {
            if row.len() != width as usize || !row.bytes().all(|pixel| matches!(pixel, b'.' | b'#')) {
                return Err(format!("row {number} is not {width} characters of “.” and “#”"));
            }
            let byte = |pixels: &[u8]| {
                pixels.iter().fold(0, |byte, pixel| byte << 1 | u8::from(*pixel == b'#')) << (8 - pixels.len())
            };
            packed.extend(row.as_bytes().chunks(8).map(byte));
        }
        Ok(Bitmap::from_packed(model.size(), packed))
    }
}

impl Rows for Vec<u8> {
    fn of(picture: &Bitmap) -> Self {
        picture.packed().to_vec()
    }

    fn picture(self, model: Model) -> Result<Bitmap, String> {
        let is_whole = self.len() == model.image_length();
        is_whole
            .then(|| Bitmap::from_packed(model.size(), self))
            .ok_or_else(|| "its picture has the wrong size".to_owned())
    }
}

pub fn to_json(project: &Project) -> String {
    // Writing strings and numbers to memory cannot fail.
    serde_json::to_string_pretty(&Document::<Vec<String>>::of(project)).unwrap_or_default() + "\n"
}

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u32>,
}

fn check_version(version: u32) -> Result<(), StoredError> {
    match version {
        VERSION => Ok(()),
        0 => Err(StoredError::Damaged("\"version\" is missing or 0".to_owned())),
        newer => Err(StoredError::Newer(newer)),
    }
}

pub fn from_json(bytes: &[u8]) -> Result<Project, StoredError> {
    let text = text::decode(bytes)?;
    let damaged = |error: serde_json::Error| StoredError::Damaged(error.to_string().chars().take(300).collect());
    let header: Header = serde_json::from_str(&text).map_err(damaged)?;
    if header.format.as_deref() != Some(FORMAT) {
        return Err(StoredError::Foreign);
    }
    check_version(header.version.unwrap_or(0))?;
    serde_json::from_str::<Document<Vec<String>>>(&text).map_err(damaged)?.into_project()
}

pub fn to_compact(project: &Project) -> Vec<u8> {
    postcard::to_allocvec(&Document::<Vec<u8>>::of(project)).unwrap_or_default()
}

pub fn from_compact(bytes: &[u8]) -> Result<Project, StoredError> {
    let Ok(((FORMAT, version), _)) = postcard::take_from_bytes::<(&str, u32)>(bytes) else {
        return Err(StoredError::Truncated);
    };
    check_version(version)?;
    postcard::from_bytes::<Document<Vec<u8>>>(bytes).map_err(|_| StoredError::Truncated)?.into_project()
}
