//! The pictures of one import, and how they become clips.

use super::file::stem;
use super::pictures::{Conversion, Source};
use crate::kit::{Display, KitModel};
use crate::project::{Clip, ClipId, Frame, Hardware};

/// At least one file, in order. Stills make one clip for each display, and each animation makes its own.
/// Wherever conversions are given, there is one for each file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PictureSet(Vec<(String, Source)>);

fn display_of_its_size(source: &Source, model: KitModel) -> Option<Display> {
    model.displays().iter().copied().find(|display| display.size() == source.first().size())
}

impl PictureSet {
    /// Stills go first. `None` if there are no pictures.
    pub fn of(files: Vec<(String, Source)>) -> Option<Self> {
        let (animations, mut files): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|(_, source)| source.is_animation());
        files.extend(animations);
        (!files.is_empty()).then_some(Self(files))
    }

    pub fn files(&self) -> &[(String, Source)] {
        &self.0
    }

    /// Whether all can go in as they are.
    pub fn is_exact(&self, model: KitModel) -> bool {
        let is_exact = |source: &Source| match display_of_its_size(source, model) {
            Some(display) if display.is_in_colour() => {
                source.frames.iter().all(|(frame, _)| frame.has_only_oled_colours())
            }
            other => other.is_some() && source.is_black_and_white,
        };
        self.0.iter().all(|(_, source)| is_exact(source))
    }

    /// `usual` is the display for a picture that has the size of none.
    pub fn suited_conversions(&self, model: KitModel, usual: Display) -> Vec<Conversion> {
        let suited = |source| Conversion::suited_to(source, display_of_its_size(source, model).unwrap_or(usual));
        self.0.iter().map(|(_, source)| suited(source)).collect()
    }

    fn lengths(&self, conversions: &[Conversion]) -> impl Iterator<Item = usize> {
        self.0
            .iter()
            .zip(conversions)
            .map(|((_, source), conversion)| source.frames.len().saturating_mul(conversion.cells()))
    }

    pub fn frame_count(&self, conversions: &[Conversion]) -> usize {
        self.lengths(conversions).fold(0, usize::saturating_add)
    }

    /// Adds the next frames to `done`: at least one, and then as many as about this many pixels allow.
    pub fn convert_more(
        &self,
        done: &mut Vec<Frame>,
        conversions: &[Conversion],
        hardware: Hardware,
        mut pixels: usize,
    ) {
        let mut passed = 0;
        for (((_, source), conversion), length) in self.0.iter().zip(conversions).zip(self.lengths(conversions)) {
            let (cells, size) = (conversion.cells(), conversion.display.size());
            let planes = if conversion.display.is_in_colour() { 3 } else { 1 };
            for frame in done.len().saturating_sub(passed)..length {
                let raster = &source.frames[frame / cells].0;
                done.push(conversion.apply(raster, frame % cells, hardware));
                let Some(left) =
                    pixels.checked_sub(planes * (raster.shades.len() / cells + (size.width * size.height) as usize))
                else {
                    return;
                };
                pixels = left;
            }
            passed += length;
        }
    }

    /// Groups the converted frames into clips, numbered from 0.
    pub fn clips(&self, converted: Vec<Frame>, conversions: &[Conversion]) -> Vec<Clip> {
        let (mut converted, mut clips, mut stills) = (converted.into_iter(), Vec::<Clip>::new(), 0);
        for ((name, source), conversion) in self.0.iter().zip(conversions) {
            let delays = source.frames.iter().flat_map(|(_, delay)| std::iter::repeat_n(*delay, conversion.cells()));
            let timed = |(delay, frame): (Option<u32>, Frame)| Frame {
                milliseconds: delay.unwrap_or(frame.milliseconds),
                ..frame
            };
            let frames: Vec<Frame> = delays.zip(&mut converted).map(timed).collect();
            match clips[..stills].iter_mut().find(|clip| clip.display == conversion.display && !source.is_animation()) {
                Some(clip) => {
                    clip.frames_mut().extend(frames);
                    if let Some((folder, _)) = name.rsplit_once('/') {
                        stem(folder).clone_into(&mut clip.name);
                    }
                }
                None => {
                    clips.push(Clip::new(ClipId(clips.len() as u32), stem(name), frames));
                    stills += usize::from(!source.is_animation());
                }
            }
        }
        clips
    }

    /// As Import alone converts them.
    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn converted(&self, hardware: Hardware) -> Vec<Clip> {
        let (mut done, conversions) =
            (Vec::new(), self.suited_conversions(hardware.model(), hardware.model().displays()[0]));
        self.convert_more(&mut done, &conversions, hardware, usize::MAX);
        self.clips(done, &conversions)
    }
}
