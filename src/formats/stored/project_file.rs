//! A project as JSON for people and git, and as compact bytes for links and the browser's library.

use embedded_graphics::geometry::Size;
use serde::Deserialize;
use serde_bytes::ByteBuf;

use super::document::{Document, FORMAT, Rows, VERSION};
use super::{Loaded, StoredError, version_1};
use crate::formats::{file_stem, text};
use crate::kit::{Bitmap, Model};
use crate::project::Project;

pub fn file_name(project: &Project) -> String {
    format!("{}.keyflip.json", file_stem(&project.settings.name))
}

impl Rows for Vec<String> {
    fn of(picture: &Bitmap) -> Self {
        let row = |bytes: &[u8]| {
            (0..picture.width() as usize).map(|x| if bytes[x / 8] & 0x80 >> (x % 8) == 0 { '.' } else { '#' }).collect()
        };
        picture.packed().chunks(picture.size().width.div_ceil(8) as usize).map(row).collect()
    }

    fn picture(&self, model: Model) -> Result<Bitmap, String> {
        let Size { width, height } = model.size();
        if self.len() != height as usize {
            return Err(format!("it has {} rows, not {height}", self.len()));
        }
        let mut packed = vec![0; model.image_length()];
        for ((number, row), bytes) in (1..).zip(self).zip(packed.chunks_mut(width.div_ceil(8) as usize)) {
            let mut is_sound = row.len() == width as usize;
            for (byte, pixels) in bytes.iter_mut().zip(row.as_bytes().chunks(8)) {
                for &pixel in pixels {
                    *byte = *byte << 1 | u8::from(pixel == b'#');
                    is_sound &= (pixel == b'#') | (pixel == b'.');
                }
                *byte <<= 8 - pixels.len();
            }
            if !is_sound {
                return Err(format!("row {number} is not {width} characters of “.” and “#”"));
            }
        }
        Ok(Bitmap::from_packed(model.size(), packed))
    }
}

impl Rows for ByteBuf {
    fn of(picture: &Bitmap) -> Self {
        picture.packed().to_vec().into()
    }

    fn picture(&self, model: Model) -> Result<Bitmap, String> {
        let is_whole = self.len() == model.image_length();
        is_whole
            .then(|| Bitmap::from_packed(model.size(), self.to_vec()))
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
        1..=VERSION => Ok(()),
        0 => Err(StoredError::Damaged("\"version\" is missing or 0".to_owned())),
        newer => Err(StoredError::Newer(newer)),
    }
}

pub fn load_json(bytes: &[u8]) -> Result<Loaded, StoredError> {
    let text = text::decode(bytes)?;
    let damaged = |error: serde_json::Error| StoredError::Damaged(error.to_string().chars().take(300).collect());
    // Version 2 only adds fields, each of which may be left out, so this reads version 1 too.
    let parsed = serde_json::from_str::<Document<Vec<String>>>(&text);
    // A file of another kind or version is called that, and not damaged.
    let header = match &parsed {
        Ok(document) => Header { format: Some(document.format.clone()), version: Some(document.version) },
        Err(_) => serde_json::from_str(&text).map_err(damaged)?,
    };
    if header.format.as_deref() != Some(FORMAT) {
        return Err(StoredError::Foreign);
    }
    check_version(header.version.unwrap_or(0))?;
    parsed.map_err(damaged)?.load()
}

pub fn to_compact(project: &Project) -> Vec<u8> {
    postcard::to_allocvec(&Document::<ByteBuf>::of(project)).unwrap_or_default()
}

pub fn is_compact(bytes: &[u8]) -> bool {
    matches!(postcard::take_from_bytes::<&str>(bytes), Ok((FORMAT, _)))
}

pub fn load_compact(bytes: &[u8]) -> Result<Loaded, StoredError> {
    let Ok(((FORMAT, version), _)) = postcard::take_from_bytes::<(&str, u32)>(bytes) else {
        return Err(StoredError::Truncated);
    };
    check_version(version)?;
    let document = match version {
        1 => postcard::from_bytes::<version_1::Document>(bytes).map(Document::from),
        _ => postcard::from_bytes::<Document<ByteBuf>>(bytes),
    };
    document.map_err(|_| StoredError::Truncated)?.load()
}

/// For bytes that this release has just made, which need no repair.
pub fn from_compact(bytes: &[u8]) -> Result<Project, StoredError> {
    load_compact(bytes).map(|loaded| loaded.project)
}

#[cfg(test)]
pub fn from_json(bytes: &[u8]) -> Result<Project, StoredError> {
    load_json(bytes).map(|loaded| loaded.project)
}
