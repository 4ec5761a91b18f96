//! A decoded file, before it is made to suit a display.

use serde::{Deserialize, Serialize};

use super::Raster;
use super::blocks::Blocks;

/// What a picture was before it was pixels, where that bears on how to convert it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    Picture,
    /// The only kind of picture that the Communicator takes for an LCD.
    OneBitBmp,
    /// With its own width and height, which it was drawn larger than.
    Vector([u32; 2]),
    /// Its size was stated or chosen, so it is neither a sheet nor enlarged.
    Array,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tones {
    pub darkest: u8,
    pub lightest: u8,
    pub are_only_two: bool,
    /// As in a drawing, and unlike a photograph.
    pub are_few: bool,
    /// Few pixels are far from both.
    pub is_line_art: bool,
}

impl Tones {
    fn of(picture: &Raster) -> Self {
        let mut counts = [0; 256];
        for shade in &picture.shades {
            counts[usize::from(*shade)] += 1;
        }
        let used = || (0..=255_u8).filter(|shade| counts[usize::from(*shade)] > 0);
        let (darkest, lightest) = (used().next().unwrap_or(0), used().next_back().unwrap_or(0));
        let between = used().filter(|shade| shade.abs_diff(darkest) > 32 && shade.abs_diff(lightest) > 32);
        let between: usize = between.map(|shade| counts[usize::from(shade)]).sum();
        Self {
            darkest,
            lightest,
            are_only_two: used().count() <= 2,
            are_few: used().count() <= 48,
            is_line_art: between * 5 <= picture.shades.len(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// Never empty, and all of one size. Each has its milliseconds if this is an animation.
    pub frames: Vec<(Raster, Option<u32>)>,
    pub origin: Origin,
    /// Of the first frame that is not all one shade.
    pub tones: Tones,
    pub blocks: Blocks,
    /// In every frame.
    pub is_black_and_white: bool,
    /// The file has more pixels than the frames.
    pub is_reduced: bool,
    /// What of the file is not in the frames.
    pub omission: Option<String>,
}

impl Source {
    /// `None` if there are no frames.
    pub fn new(frames: Vec<(Raster, Option<u32>)>, origin: Origin) -> Option<Self> {
        let mut all_tones = frames.iter().map(|(raster, _)| Tones::of(raster));
        let tones = all_tones.clone().find(|tones| tones.darkest < tones.lightest).or_else(|| all_tones.next())?;
        let mut blocks =
            if matches!(origin, Origin::Array | Origin::Vector(_)) { Blocks::NONE } else { Blocks::UNKNOWN };
        for (raster, _) in &frames {
            blocks.narrow_to(&raster.shades, 1, (raster.width, raster.height));
            blocks.narrow_to(&raster.colours, 3, (raster.width, raster.height));
        }
        let is_black_and_white = frames.iter().all(|(raster, _)| raster.is_exact(raster.size()));
        Some(Self { frames, origin, tones, blocks, is_black_and_white, is_reduced: false, omission: None })
    }

    pub fn of_frames(frames: Vec<Raster>) -> Option<Self> {
        Self::new(frames.into_iter().map(|raster| (raster, None)).collect(), Origin::Array)
    }

    pub fn first(&self) -> &Raster {
        &self.frames[0].0
    }

    pub fn is_animation(&self) -> bool {
        self.frames[0].1.is_some()
    }
}
