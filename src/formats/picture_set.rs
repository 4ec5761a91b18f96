//! The pictures of one import, and how they become clips.

use super::file::stem;
use super::pictures::{Conversion, Grey, Source};
use crate::kit::Bitmap;
use crate::project::{Clip, ClipId, Frame, Hardware};

/// At least one picture, in order. Stills make one clip together, and each animation makes its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PictureSet(Vec<(String, Source)>);

impl PictureSet {
    /// Stills go first. `None` if there are no pictures.
    pub fn of(files: Vec<(String, Source)>) -> Option<Self> {
        let (animations, mut files): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|(_, source)| source.is_animation());
        files.extend(animations);
        (!files.is_empty()).then_some(Self(files))
    }

    pub fn from_bitmaps(name: &str, pictures: &[Bitmap]) -> Option<Self> {
        Self::of(pictures.iter().map(|picture| (format!("{name}/{name}"), Source::still(Grey::of(picture)))).collect())
    }

    pub fn first_name(&self) -> &str {
        &self.0[0].0
    }

    pub fn greys(&self) -> impl Iterator<Item = &Grey> {
        self.0.iter().flat_map(|(_, source)| &source.frames).map(|(grey, _)| grey)
    }

    /// Whether all can go in as they are.
    pub fn is_exact(&self, hardware: Hardware) -> bool {
        self.greys().all(|grey| grey.is_exact(hardware.model().size()))
    }

    pub fn suited_conversion(&self, hardware: Hardware) -> Conversion {
        let size = hardware.model().size();
        let inexact = self.greys().find(|grey| !grey.is_exact(size));
        let conversion = Conversion::suited_to(inexact.unwrap_or(&self.0[0].1.frames[0].0), size);
        if self.greys().count() == 1 { conversion } else { Conversion { grid: [1, 1], ..conversion } }
    }

    pub fn frame_count(&self, conversion: Conversion) -> usize {
        self.greys().count().saturating_mul(conversion.cells())
    }

    pub fn preview(&self, frame: usize, conversion: Conversion, hardware: Hardware) -> Option<Bitmap> {
        Some(conversion.apply(self.greys().nth(frame / conversion.cells())?, frame % conversion.cells(), hardware))
    }

    /// Adds the next frames to `done`: at least one, and then as many as about this many pixels allow.
    pub fn convert_more(&self, done: &mut Vec<Bitmap>, conversion: Conversion, hardware: Hardware, mut pixels: usize) {
        let (cells, size) = (conversion.cells(), hardware.model().size());
        let all = self.greys().flat_map(|grey| (0..cells).map(move |cell| (grey, cell)));
        for (grey, cell) in all.skip(done.len()) {
            done.push(conversion.apply(grey, cell, hardware));
            let cost = grey.shades.len() / cells + (size.width * size.height) as usize;
            let Some(left) = pixels.checked_sub(cost) else { return };
            pixels = left;
        }
    }

    /// Groups the converted frames into clips, numbered from 0.
    pub fn clips(&self, converted: Vec<Bitmap>, conversion: Conversion) -> Vec<Clip> {
        let mut converted = converted.into_iter();
        let groups = self.0.chunk_by(|(_, one), (_, other)| !one.is_animation() && !other.is_animation());
        let clip = |(id, files): (u32, &[(String, Source)])| {
            let folder = files[0].0.rsplit_once('/').filter(|_| files.len() > 1).map(|(folder, _)| folder);
            let delays = files.iter().flat_map(|(_, source)| &source.frames).map(|(_, delay)| *delay);
            let frames = delays.flat_map(|delay| std::iter::repeat_n(delay, conversion.cells())).zip(&mut converted);
            let frame = |(delay, picture): (Option<u32>, Bitmap)| Frame {
                milliseconds: delay.unwrap_or(Frame::DEFAULT_MILLISECONDS),
                ..Frame::new(picture)
            };
            Clip::new(ClipId(id), stem(folder.unwrap_or(&files[0].0)), frames.map(frame).collect())
        };
        (0..).zip(groups).map(clip).collect()
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn converted(&self, conversion: Conversion, hardware: Hardware) -> Vec<Clip> {
        let mut done = Vec::new();
        self.convert_more(&mut done, conversion, hardware, usize::MAX);
        self.clips(done, conversion)
    }
}
