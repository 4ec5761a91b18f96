//! Reading projects and backups, and saving what took minutes to read.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::arguments::NewFile;
use super::failure::Failure;
use super::output::note;
use crate::formats::content::Content;
use crate::formats::file::{File, MOST_BYTES, check_size};
use crate::formats::own_files;
use crate::formats::stored::{listing, project_file};
use crate::kit::Flash;
use crate::project::{CompileError, Compiled, Project, compile};

fn open(path: &Path) -> Result<Content, Failure> {
    let unreadable = |error: io::Error| Failure::of_file(path, format!("It cannot be read: {error}. Check the path."));
    let (source, mut bytes) = (fs::File::open(path).map_err(unreadable)?, Vec::new());
    check_size(source.metadata().map_err(unreadable)?.len() as f64).map_err(|cause| Failure::of_file(path, cause))?;
    // A pipe has no size to check.
    source.take(MOST_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    let file = File { name: path.to_string_lossy().into_owned(), bytes };
    if !own_files::is_own(&file.name, &file.bytes) {
        let cause = "It is not a Keyflip project or backup. Import it in the page, and choose Save project.";
        return Err(Failure::of_file(path, cause));
    }
    own_files::open(&file).map_err(|cause| Failure::of_file(path, cause))
}

pub fn project(path: &Path) -> Result<Project, Failure> {
    let Content::Project { compact, repair } = open(path)? else {
        return Err(Failure::of_file(path, "It is a backup, not a project. Write it to a kit with `keyflip restore`."));
    };
    if let Some(repair) = repair {
        note(&format!("{}: {repair}", path.display()));
    }
    project_file::from_compact(&compact).map_err(|error| Failure::of_file(path, error))
}

pub fn explain(error: CompileError, project: &Project, path: &Path) -> Failure {
    let CompileError::NotDrawn(clip) = error else { return Failure::of_file(path, error.explain(project)) };
    let name = project.clip_name(clip);
    Failure::of_file(
        path,
        format!("“{name}” was saved before its font had loaded. Open the project in the page, and save it again."),
    )
}

pub fn compiled(path: &Path) -> Result<(Project, Compiled), Failure> {
    let project = project(path)?;
    let compiled = compile(&project).map_err(|error| explain(error, &project, path))?;
    Ok((project, compiled))
}

pub fn backup(path: &Path) -> Result<Flash, Failure> {
    match open(path)? {
        Content::Backup(bytes) => listing::read_backup(&bytes).map_err(|error| Failure::of_file(path, error)),
        _ => Err(Failure::of_file(path, "It is a project, not a backup. Write it to a kit with `keyflip push`.")),
    }
}

pub fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::of_file(path, format!("It cannot be written: {error}. Choose another path."))
}

/// A file beside the wanted one, which takes its place once it is whole. Making it first finds a bad path at once.
pub struct PartFile<'a> {
    wanted: &'a Path,
    part: PathBuf,
}

impl<'a> PartFile<'a> {
    pub fn new(NewFile { path, force }: &'a NewFile) -> Result<Self, Failure> {
        match fs::metadata(path) {
            Ok(found) if !found.is_file() => return Err(Failure::of_file(path, "It is not a plain file. Name one.")),
            Ok(_) if !force => return Err(Failure::of_file(path, "It exists. Choose another name, or add --force.")),
            _ => {}
        }
        let part = path.with_added_extension(format!("{}.part", std::process::id()));
        fs::File::create_new(&part).map_err(|error| unwritable(path, error))?;
        Ok(Self { wanted: path, part })
    }

    pub fn finish(self, text: &str) -> Result<(), Failure> {
        fs::write(&self.part, text)
            .and_then(|()| fs::rename(&self.part, self.wanted))
            .map_err(|error| unwritable(self.wanted, error))
    }
}

impl Drop for PartFile<'_> {
    fn drop(&mut self) {
        // It has gone already if it was finished.
        let _ = fs::remove_file(&self.part);
    }
}
