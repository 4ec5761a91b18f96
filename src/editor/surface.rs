//! The paint that the tools work on. Labels and icons lie over it, and are not touched.

use super::Editor;
use crate::kit::Bitmap;
use crate::project::{Artwork, Clip};

/// What the frames share, or else one frame's own, the way round that this frame shows it.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    frame: usize,
    is_shared: bool,
}

impl Surface {
    fn as_shown(self, clip: &Clip, paint: Bitmap) -> Bitmap {
        let artwork = clip.frames.get(self.frame).and_then(|frame| frame.artwork.as_ref());
        if artwork.is_some_and(|artwork| artwork.is_inverted) { paint.inverted() } else { paint }
    }

    pub fn read(self, clip: &Clip) -> Option<Bitmap> {
        let own = clip.frames.get(self.frame)?.artwork().paint;
        let shared = || clip.shared.as_ref().map_or_else(|| clip.display.blank(), |shared| shared.paint.clone());
        Some(self.as_shown(clip, if self.is_shared { shared() } else { own.clone() }))
    }

    pub fn write(self, clip: &mut Clip, shown: Bitmap) {
        let paint = self.as_shown(clip, shown);
        if self.is_shared {
            clip.change_shared(|shared| shared.paint = paint);
        } else {
            clip.change_artwork(self.frame, |artwork: &mut Artwork| artwork.paint = paint);
        }
    }
}

impl Editor {
    pub(super) fn surface_of(&self, frame: usize) -> Surface {
        Surface { frame, is_shared: self.options.paints_all_frames }
    }

    pub(super) fn paint(&self) -> Option<Bitmap> {
        self.surface_of(self.focus().frame).read(self.clip())
    }

    pub(super) fn set_paint(&mut self, paint: Bitmap) {
        let surface = self.surface_of(self.focus().frame);
        self.edit_clip(|clip, _| surface.write(clip, paint));
    }

    /// Each picked frame with its surface. What they share is one surface.
    pub(super) fn picked_surfaces(&self) -> Vec<(usize, Surface)> {
        let is_wanted = |frame: &&usize| !self.options.paints_all_frames || **frame == self.focus().frame;
        self.focus().picked.iter().filter(is_wanted).map(|frame| (*frame, self.surface_of(*frame))).collect()
    }
}
