//! Sorts the files of one import by what is to be done with them.

use super::Arrays;
use super::pictures::{Conversion, Grey, Source};
use super::sheets::{Sheet, SheetImport};
use super::stored::{listing, project_file};
use super::task::{Content, FrameCount, Opened};
use crate::editor::EditError;
use crate::kit::{Bitmap, Flash};
use crate::project::{Clip, ClipId, Frame, Hardware, Project};

#[derive(Debug, Default)]
pub struct Batch {
    pub projects: Vec<Project>,
    pub backups: Vec<(String, Flash)>,
    pub arrays: Vec<(String, Arrays)>,
    /// Each names its file.
    pub failures: Vec<String>,
    pub litter: Vec<String>,
    pictures: Vec<(String, Source)>,
    frames: FrameCount,
    sheet: Option<(String, Sheet)>,
}

/// Without folders or extension.
pub fn stem(name: &str) -> &str {
    let last = name.rsplit('/').next().unwrap_or(name);
    last.rsplit_once('.').map_or(last, |(stem, _)| stem)
}

impl Extend<Opened> for Batch {
    fn extend<I: IntoIterator<Item = Opened>>(&mut self, files: I) {
        for (name, content) in files {
            if let Err(cause) = content.and_then(|content| self.add(name.clone(), content)) {
                self.failures.push(format!("{name}: {cause}"));
            }
        }
    }
}

impl Batch {
    fn add(&mut self, name: String, content: Content) -> Result<(), String> {
        match self.frames.admit(content)? {
            Content::Picture(source) => self.pictures.push((name, source)),
            Content::Sheet(sheet) => match &self.sheet {
                Some((first, _)) => {
                    return Err(format!(
                        "One import takes one sheet, and {first} came first. Import this one on its own."
                    ));
                }
                None => self.sheet = Some((name, sheet)),
            },
            Content::Project(bytes) => {
                self.projects.push(project_file::from_compact(&bytes).map_err(|error| error.to_string())?)
            }
            Content::Backup(bytes) => {
                self.backups.push((name, listing::read_backup(&bytes).map_err(|error| error.to_string())?))
            }
            Content::Arrays(arrays) => self.arrays.push((name, arrays)),
            Content::Litter => self.litter.push(name),
        }
        Ok(())
    }

    fn take_sorted(&mut self) -> Vec<(String, Source)> {
        self.pictures.sort_unstable_by(|(one, _), (other, _)| natord::compare_ignore_case(one, other));
        std::mem::take(&mut self.pictures)
    }

    /// A sheet takes the pictures that came with it.
    pub fn take_sheet_import(&mut self) -> Option<SheetImport> {
        let (name, sheet) = self.sheet.take()?;
        Some(SheetImport {
            name: Project::tidy_name(stem(&name)).unwrap_or_else(|| "Imported".to_owned()),
            sheet,
            pictures: self.take_sorted(),
        })
    }

    pub fn take_pictures(&mut self) -> Option<Pictures> {
        Some(Pictures(self.take_sorted())).filter(|pictures| !pictures.0.is_empty())
    }
}

/// At least one picture, in order. Stills make one clip together, and each animation makes its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pictures(Vec<(String, Source)>);

impl Pictures {
    /// `None` if there are none.
    pub fn from_bitmaps(name: &str, pictures: &[Bitmap]) -> Option<Self> {
        let named = pictures.iter().map(|picture| (format!("{name}/{name}"), Source::still(Grey::of(picture))));
        (!pictures.is_empty()).then(|| Self(named.collect()))
    }

    pub fn greys(&self) -> impl Iterator<Item = &Grey> {
        self.0.iter().flat_map(|(_, source)| &source.frames).map(|(grey, _)| grey)
    }

    pub fn suited_conversion(&self, hardware: Hardware) -> Conversion {
        let size = hardware.model().size();
        let inexact = self.greys().find(|grey| grey.exact(size).is_none());
        let conversion = Conversion::suited_to(inexact.unwrap_or(&self.0[0].1.frames[0].0), size);
        if self.greys().count() == 1 { conversion } else { Conversion { grid: [1, 1], ..conversion } }
    }

    pub fn frame_count(&self, conversion: Conversion) -> usize {
        self.greys().count().saturating_mul(conversion.cells())
    }

    pub fn preview(&self, frame: usize, conversion: Conversion, hardware: Hardware) -> Option<Bitmap> {
        Some(conversion.apply(self.greys().nth(frame / conversion.cells())?, frame % conversion.cells(), hardware))
    }

    /// `None` if any picture needs converting.
    pub fn exact_clips(&self, hardware: Hardware) -> Option<Vec<Clip>> {
        let is_exact = self.greys().all(|grey| grey.exact(hardware.model().size()).is_some());
        is_exact.then(|| self.clips(self.suited_conversion(hardware), hardware).ok())?
    }

    /// The clips are numbered from 0.
    pub fn clips(&self, conversion: Conversion, hardware: Hardware) -> Result<Vec<Clip>, EditError> {
        if self.frame_count(conversion) > Project::MOST_FRAMES {
            return Err(EditError::TooLarge);
        }
        let (animations, stills): (Vec<_>, Vec<_>) = self.0.iter().partition(|(_, source)| source.is_animation());
        let groups = std::iter::once(stills)
            .filter(|stills| !stills.is_empty())
            .chain(animations.into_iter().map(|animation| vec![animation]));
        let clip = |(id, files): (u32, Vec<&(String, Source)>)| {
            let folder = files[0].0.rsplit_once('/').filter(|_| files.len() > 1).map(|(folder, _)| folder);
            let cells = files
                .iter()
                .flat_map(|(_, source)| &source.frames)
                .flat_map(|frame| (0..conversion.cells()).map(move |cell| (frame, cell)));
            let frame = |((grey, delay), cell): (&(Grey, Option<u32>), usize)| Frame {
                milliseconds: delay.unwrap_or(Frame::DEFAULT_MILLISECONDS),
                ..Frame::new(conversion.apply(grey, cell, hardware))
            };
            Clip::new(ClipId(id), stem(folder.unwrap_or(&files[0].0)), cells.map(frame).collect())
        };
        Ok((0..).zip(groups).map(clip).collect())
    }
}
