//! A project as JSON for people and git, and as compact bytes for links and the browser's library.

use serde::Deserialize;

use super::document::{Document, FORMAT, VERSION};
use super::rows::Pictures;
use super::{Loaded, StoredError, early_versions};
use crate::formats::{file_stem, text};
use crate::project::Project;

pub fn file_name(project: &Project) -> String {
    format!("{}.keyflip.json", file_stem(&project.settings.name))
}

pub fn to_json(project: &Project) -> String {
    // Writing strings and numbers to memory cannot fail.
    serde_json::to_string_pretty(&Document::of(project, &mut Pictures::default())).unwrap_or_default() + "\n"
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
    let parsed = serde_json::from_str::<Document>(&text);
    // A file of another kind or version is called that, and not damaged.
    let header = match &parsed {
        Ok(document) => Header { format: Some(document.format.clone()), version: Some(document.version) },
        Err(_) => serde_json::from_str(&text).map_err(damaged)?,
    };
    if header.format.as_deref() != Some(FORMAT) {
        return Err(StoredError::Foreign);
    }
    check_version(header.version.unwrap_or(0))?;
    parsed.map_err(damaged)?.load(&Pictures::default())
}

/// The format, the version and the document as JSON, in postcard's encoding, and then the pictures.
pub fn to_compact(project: &Project) -> Vec<u8> {
    let mut pictures = Pictures::numbered();
    let document = Document::of(project, &mut pictures);
    let (json, pictures) = (serde_json::to_string(&document).unwrap_or_default(), pictures.to_bytes());
    postcard::to_allocvec(&(FORMAT, document.version, json, serde_bytes::Bytes::new(&pictures))).unwrap_or_default()
}

fn read_compact(after_version: &[u8]) -> Option<(Document, Pictures)> {
    let (json, pictures) = postcard::from_bytes::<(&str, &[u8])>(after_version).ok()?;
    Some((serde_json::from_str(json).ok()?, Pictures::from_bytes(pictures)?))
}

pub fn is_compact(bytes: &[u8]) -> bool {
    matches!(postcard::take_from_bytes::<&str>(bytes), Ok((FORMAT, _)))
}

pub fn load_compact(bytes: &[u8]) -> Result<Loaded, StoredError> {
    let Ok(((FORMAT, version), rest)) = postcard::take_from_bytes::<(&str, u32)>(bytes) else {
        return Err(StoredError::Truncated);
    };
    check_version(version)?;
    let read = if version < 3 { early_versions::read(bytes, version) } else { read_compact(rest) };
    let (document, pictures) = read.ok_or(StoredError::Truncated)?;
    document.load(&pictures)
}

/// For bytes that this release has just made, which need no repair.
pub fn from_compact(bytes: &[u8]) -> Result<Project, StoredError> {
    load_compact(bytes).map(|loaded| loaded.project)
}

#[cfg(test)]
pub fn from_json(bytes: &[u8]) -> Result<Project, StoredError> {
    load_json(bytes).map(|loaded| loaded.project)
}
