//! Zip files.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::file::{File, MOST_BYTES, MOST_FILES};

fn damaged(error: impl std::fmt::Display) -> String {
    format!("The zip cannot be read ({error}). Unpack it and import the folder.")
}

pub fn unpack(bytes: &[u8]) -> Result<Vec<File>, String> {
    let too_large = || {
        format!("The zip holds more than {MOST_FILES} files or {} MB. Unpack it and import a part.", MOST_BYTES >> 20)
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MOST_FILES || archive.decompressed_size().is_some_and(|size| size > MOST_BYTES as u128) {
        return Err(too_large());
    }
    let (mut files, mut room) = (Vec::new(), MOST_BYTES);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        if entry.is_dir() {
            continue;
        }
        let mut file = File { name: entry.name().map_err(damaged)?.replace('\\', "/"), bytes: Vec::new() };
        // The sizes that a zip declares may be false.
        entry.take(room as u64 + 1).read_to_end(&mut file.bytes).map_err(damaged)?;
        room = room.checked_sub(file.bytes.len()).ok_or_else(too_large)?;
        files.push(file);
    }
    Ok(files)
}

pub fn pack(files: &[File]) -> Result<Vec<u8>, String> {
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for file in files {
            writer.start_file(&file.name, SimpleFileOptions::default())?;
            writer.write_all(&file.bytes)?;
        }
        Ok(writer.finish()?.into_inner())
    };
    write().map_err(|error| error.to_string())
}
