//! What a frame's picture is made of: painted pixels, and items over them.

use std::sync::Arc;

use super::{Clip, Frame, Item, Kind};
use crate::kit::{Bitmap, Colour, Display, Phases};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Artwork {
    pub paint: Bitmap,
    /// Later ones lie over earlier ones.
    pub items: Vec<Item>,
    /// The whole picture is, with what the clip shares. Only a frame's own artwork can be.
    pub is_inverted: bool,
}

impl Artwork {
    pub const MOST_ITEMS: usize = 16;

    pub fn of(paint: Bitmap) -> Self {
        Self { paint, items: Vec::new(), is_inverted: false }
    }

    pub fn with_items(display: Display, items: Vec<Item>) -> Self {
        Self { items, ..Self::of(display.blank()) }
    }

    pub fn change_first(&mut self, kind: Kind, change: impl FnOnce(&mut Item)) {
        if let Some(item) = self.items.iter_mut().find(|item| item.kind() == kind) {
            change(item);
        }
    }

    pub fn picture(&self, shared: Option<&Self>) -> Bitmap {
        let mut picture = shared.map_or_else(|| self.paint.clone(), |shared| self.paint.over(&shared.paint));
        for item in shared.iter().flat_map(|shared| &shared.items).chain(&self.items) {
            picture.stamp(&item.pixels, item.area(picture.size()).top_left, item.ink);
        }
        if self.is_inverted { picture.inverted() } else { picture }
    }

    pub fn is_sound(&self, display: Display) -> bool {
        display.takes(&self.paint) && self.items.len() <= Self::MOST_ITEMS && self.items.iter().all(Item::is_sound)
    }
}

impl Frame {
    pub fn of_items(display: Display, items: Vec<Item>) -> Self {
        let mut frame = Self::new(display.blank());
        frame.set_artwork(Artwork::with_items(display, items), None);
        frame
    }

    pub fn artwork(&self) -> Artwork {
        self.artwork.as_deref().cloned().unwrap_or_else(|| Artwork::of(self.picture.clone()))
    }

    pub fn items(&self) -> &[Item] {
        self.artwork.as_ref().map_or(&[], |artwork| &artwork.items)
    }

    pub fn first(&self, kind: Kind) -> Option<&Item> {
        self.items().iter().find(|item| item.kind() == kind)
    }

    pub fn set_artwork(&mut self, artwork: Artwork, shared: Option<&Artwork>) {
        self.picture = artwork.picture(shared);
        self.artwork = (shared.is_some() || !artwork.items.is_empty()).then(|| Arc::new(artwork));
    }

    /// The same picture, as plain pixels.
    pub fn flattened(&self) -> Self {
        Self { artwork: None, ..self.clone() }
    }
}

impl Clip {
    pub fn shared_items(&self) -> &[Item] {
        self.shared.as_ref().map_or(&[], |shared| &shared.items)
    }

    /// Each with the first frame that shows it.
    pub fn items(&self) -> impl Iterator<Item = (usize, &Item)> {
        let own = self
            .frames
            .iter()
            .enumerate()
            .flat_map(|(index, frame)| frame.items().iter().map(move |item| (index, item)));
        self.shared_items().iter().map(|item| (0, item)).chain(own)
    }

    /// A frame that is left as it was stays shared with the undo history.
    pub fn change_artwork(&mut self, frame: usize, change: impl FnOnce(&mut Artwork)) {
        let Some(before) = self.frames.get(frame).map(Frame::artwork) else { return };
        let (mut artwork, shared) = (before.clone(), self.shared.clone());
        change(&mut artwork);
        if artwork != before {
            self.frames_mut()[frame].set_artwork(artwork, shared.as_deref());
        }
    }

    /// In colour each part gets its negative for good, so that a colour that is chosen afterwards is the one that shows.
    pub fn invert_frame(&mut self, frame: usize) {
        if !self.display.is_in_colour() {
            return self.change_artwork(frame, |artwork| artwork.is_inverted ^= true);
        }
        self.change_artwork(frame, |artwork| {
            artwork.paint = artwork.paint.inverted();
            for item in artwork.items.iter_mut().filter(|item| item.ink.colour().is_some()) {
                item.ink = item.ink.opposite();
            }
        });
        if let Some(frame) = self.frames_mut().get_mut(frame) {
            frame.backlight = Phases::steady(Colour::negative(frame.backlight.on));
        }
    }

    /// So that it shows the right way round, under the frame's items.
    pub fn replace_paint(&mut self, frame: usize, shown: &Bitmap) {
        self.change_artwork(frame, |artwork| {
            artwork.paint = if artwork.is_inverted { shown.inverted() } else { shown.clone() }
        });
    }

    pub fn change_shared(&mut self, change: impl FnOnce(&mut Artwork)) {
        let mut shared = self.shared.as_deref().cloned().unwrap_or_else(|| Artwork::of(self.display.blank()));
        change(&mut shared);
        let shared = (!shared.items.is_empty() || !shared.paint.is_blank()).then(|| Arc::new(shared));
        if shared != self.shared {
            for frame in self.frames_mut() {
                frame.set_artwork(frame.artwork(), shared.as_deref());
            }
            self.shared = shared;
        }
    }

    /// Those that all frames share, and those of each.
    pub fn change_items(&mut self, mut change: impl FnMut(&mut Item)) {
        self.change_shared(|shared| shared.items.iter_mut().for_each(&mut change));
        for frame in 0..self.frames.len() {
            if !self.frames[frame].items().is_empty() {
                self.change_artwork(frame, |artwork| artwork.items.iter_mut().for_each(&mut change));
            }
        }
    }

    /// The frame as it looks here, with what the clip shares made its own.
    pub fn lift(&self, frame: &Frame) -> Frame {
        let (mut lifted, mut artwork) = (frame.clone(), frame.artwork());
        if let Some(shared) = &self.shared {
            artwork.paint = artwork.paint.over(&shared.paint);
            artwork.items.splice(0..0, shared.items.iter().cloned());
            lifted.set_artwork(artwork, None);
        }
        lifted
    }

    /// A frame from elsewhere, with what this clip shares under it.
    pub fn adopt(&self, mut frame: Frame) -> Frame {
        frame.set_artwork(frame.artwork(), self.shared.as_deref());
        Frame { leads_to: if self.menu.is_some() { frame.leads_to } else { Default::default() }, ..frame }
    }
}
