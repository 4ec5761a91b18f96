//! Which label or icon is being worked on, and which others a change to it reaches.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::history::Run;
use super::{Editor, Tool};
use crate::project::{Artwork, Clip, Draft, Item, Kind};

/// An item of the current frame, or one that its clip shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ItemPlace {
    pub is_shared: bool,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    /// The picked frames.
    Content,
    /// The picked frames, and every item of its kind in the picked clips.
    Look,
    /// Every row too, as a menu has one layout.
    Layout,
    /// Every item of its kind in the picked clips too.
    Style,
}

/// An item's kind, and how many of that kind come before it. That finds its counterpart in another frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rank(pub Kind, usize);

impl Rank {
    fn of(items: &[Item], index: usize) -> Self {
        let kind = items[index].kind();
        Self(kind, items[..index].iter().filter(|item| item.kind() == kind).count())
    }

    pub fn index_in(self, artwork: &Artwork) -> Option<usize> {
        artwork.items.iter().enumerate().filter(|(_, item)| item.kind() == self.0).nth(self.1).map(|(index, _)| index)
    }
}

impl Tool {
    pub(super) fn item_kind(self) -> Option<Kind> {
        match self {
            Self::Text => Some(Kind::Label),
            Self::Icon => Some(Kind::Icon),
            _ => None,
        }
    }
}

impl Editor {
    fn layer(&self, is_shared: bool) -> &[Item] {
        if is_shared { self.clip().shared_items() } else { self.frame().map_or(&[], |frame| frame.items()) }
    }

    /// All that the current frame shows, the lowest first.
    pub fn items(&self) -> Vec<(ItemPlace, &Item)> {
        let layer = |is_shared| {
            (0..).zip(self.layer(is_shared)).map(move |(index, item)| (ItemPlace { is_shared, index }, item))
        };
        layer(true).chain(layer(false)).filter(|_| self.frame().is_some()).collect()
    }

    pub fn chosen_place(&self) -> Option<ItemPlace> {
        self.chosen.filter(|place| self.frame().is_some() && place.index < self.layer(place.is_shared).len())
    }

    pub fn chosen_item(&self) -> Option<&Item> {
        self.chosen_place().map(|place| &self.layer(place.is_shared)[place.index])
    }

    pub(super) fn chosen_rank(&self) -> Option<Rank> {
        self.chosen_place().map(|place| Rank::of(self.layer(place.is_shared), place.index))
    }

    pub(super) fn item_at(&self, point: Point) -> Option<(ItemPlace, Kind, Rectangle)> {
        let areas = self.items().into_iter().map(|(place, item)| (place, item.kind(), item.area(self.size())));
        areas.rev().find(|(.., area)| area.contains(point))
    }

    /// The frame's own comes before one that is shared.
    pub(super) fn choose_first(&mut self, kind: Option<Kind>) {
        let of_kind = self.items().into_iter().filter(|(_, item)| Some(item.kind()) == kind);
        self.chosen = of_kind.map(|(place, _)| place).min_by_key(|place| place.is_shared);
        (self.run, self.emptied) = (None, None);
    }

    /// Takes up the tool for it.
    pub fn open_item(&mut self, place: ItemPlace) {
        let Some(kind) = self.layer(place.is_shared).get(place.index).map(Item::kind) else { return };
        self.set_tool(if kind == Kind::Label { Tool::Text } else { Tool::Icon });
        self.chosen = Some(place);
    }

    /// The next text or icon makes a new item.
    pub fn begin_another_item(&mut self) {
        self.set_tool(self.tool);
        self.choose_first(None);
    }

    /// It stays chosen, for the arrow keys to move.
    pub fn finish_item(&mut self) {
        let chosen = self.chosen_place();
        self.set_tool(if chosen.is_some() { Tool::Select } else { Tool::Pencil });
        self.chosen = chosen;
    }

    pub(super) fn frames_within(&self, reach: Reach) -> Vec<usize> {
        if matches!(reach, Reach::Layout | Reach::Style) && self.clip().menu.is_some() {
            (0..self.clip().frames.len()).collect()
        } else {
            self.focus().picked.iter().copied().collect()
        }
    }

    /// Changes the artwork that holds the chosen item, and that of the other frames within reach.
    pub(super) fn artwork_change<F: FnMut(&mut Artwork)>(
        &self,
        reach: Reach,
        mut change: F,
    ) -> impl FnMut(&mut Clip) + use<F> {
        let is_shared = self.chosen_place().is_some_and(|place| place.is_shared);
        let frames = self.frames_within(reach);
        move |clip| {
            if is_shared {
                return clip.change_shared(&mut change);
            }
            for frame in &frames {
                clip.change_artwork(*frame, &mut change);
            }
        }
    }

    pub(super) fn change_chosen(&mut self, reach: Reach, run: Option<Run>, change: &dyn Fn(&mut Item)) {
        let Some(rank) = self.chosen_rank() else { return };
        let others = if matches!(reach, Reach::Look | Reach::Style) && self.focus().clips.len() > 1 {
            self.focus().clips.clone()
        } else {
            Vec::new()
        };
        let mut change_own = self.artwork_change(reach, |artwork| {
            if let Some(index) = rank.index_in(artwork) {
                artwork.items[index].restyle(change);
            }
        });
        let current = self.focus().clip;
        self.edit_in_run(run, |draft: &mut Draft| {
            for clip in &mut draft.clips {
                if others.contains(&clip.id) {
                    clip.change_items(|item| {
                        if item.kind() == rank.0 {
                            item.restyle(change);
                        }
                    });
                } else if clip.id == current {
                    change_own(clip);
                }
            }
        });
    }
}
