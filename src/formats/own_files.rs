//! Keyflip's own files. They need no large library, so the page can open them without the worker.

use super::content::Content;
use super::file::{File, check_text_size, extension, is_litter};
use super::stored::{listing, project_file};
use super::{pictures, text};

/// Enough of a file for [`is_own`].
pub const TELLING_BYTES: usize = 1024;

/// Any JSON counts, so that another program's is told why it does not open.
pub fn is_own(name: &str, start: &[u8]) -> bool {
    let opening = text::opening(start);
    let is_binary = pictures::is_picture(start) || start.starts_with(b"PK");
    let is_json = (extension(name) == "json" && !is_binary)
        || opening.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    let is_recognised = is_json || opening.starts_with(listing::BACKUP_FORMAT) || project_file::is_compact(start);
    is_recognised && !start.is_empty() && !is_litter(name)
}

pub fn open(file: &File) -> Result<Content, String> {
    check_text_size(file)?;
    if text::opening(&file.bytes).starts_with(listing::BACKUP_FORMAT) {
        return Ok(Content::Backup(file.bytes.clone()));
    }
    // A library entry can be downloaded as it is.
    let load = if project_file::is_compact(&file.bytes) { project_file::load_compact } else { project_file::load_json };
    let loaded = load(&file.bytes).map_err(|error| error.to_string())?;
    Ok(Content::Project { compact: project_file::to_compact(&loaded.project), repair: loaded.repair })
}
