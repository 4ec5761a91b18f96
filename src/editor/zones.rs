//! Where a new label or icon goes, so that it covers neither a drawing nor the other items.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::Editor;
use crate::kit::Bitmap;
use crate::project::{Arrangement, Artwork, Item, Kind, Zone};

/// Any more of one kind would be too low to read.
const MOST_STACKED: usize = 3;

pub(super) struct Room {
    pub zone: Zone,
    /// Each zone that is given up to make it, and the one that its item goes to.
    moves: Vec<(Zone, Zone)>,
}

impl Room {
    pub fn make_in(&self, artwork: &mut Artwork) {
        for item in &mut artwork.items {
            if let Some((_, to)) = self.moves.iter().find(|(from, _)| *from == item.zone) {
                item.restyle(|item| item.zone = *to);
            }
        }
    }
}

impl From<Zone> for Room {
    fn from(zone: Zone) -> Self {
        Self { zone, moves: Vec::new() }
    }
}

/// The roomiest strip beside a drawing, if the smallest text would fit there.
fn free_zone(drawing: &Bitmap) -> Option<Zone> {
    let (used, size) = (drawing.inked_area()?.offset(1), drawing.size());
    let (start, end, corner) = (used.top_left, used.top_left + used.size, Point::zero() + size);
    let strips = [
        (Point::new(end.x, 0), corner),
        (Point::zero(), Point::new(start.x, corner.y)),
        (Point::zero(), Point::new(corner.x, start.y)),
        (Point::new(0, end.y), corner),
    ];
    let room = |(from, to): &(Point, Point)| (to.y - from.y).min((to.x - from.x) / 4);
    let (from, to) = strips.into_iter().filter(|strip| room(strip) >= 5).max_by_key(room)?;
    Some(Zone::of(Rectangle::with_corners(from, to - Point::new_equal(1)), size))
}

/// One of `count` equal strips of a column.
fn strip(Zone([left, _, right, _]): Zone, place: usize, count: usize) -> Zone {
    const GAP: usize = 6;
    let top = |place: usize| place * (100 + GAP) / count;
    Zone([left, top(place) as u8, right, (top(place + 1) - GAP) as u8])
}

/// A zone for each, if there is a usual way for such items to share a key.
fn layout(kinds: &[Kind]) -> Option<Vec<Zone>> {
    let count = |among: &[Kind], kind: Kind| among.iter().filter(|other| **other == kind).count();
    let zone = |(index, &kind): (usize, &Kind)| {
        let stacked_in = |column| strip(column, count(&kinds[..index], kind), count(kinds, kind));
        match (count(kinds, Kind::Icon), count(kinds, Kind::Label), kind) {
            (0, 1, _) | (1, 0, _) => Some(Zone::WHOLE),
            (1, 1, _) => Some(Arrangement::default().zone(kind)),
            (0, ..=MOST_STACKED, _) | (..=MOST_STACKED, 0, _) => Some(stacked_in(Zone::WHOLE)),
            (1, ..=MOST_STACKED, Kind::Icon) => Some(Arrangement::Left.zone(kind)),
            (1, ..=MOST_STACKED, Kind::Label) => Some(stacked_in(Arrangement::Left.zone(kind))),
            _ => None,
        }
    };
    kinds.iter().enumerate().map(zone).collect()
}

/// Only items that Keyflip itself laid out are moved aside.
fn room_among(items: &[&Item], kind: Kind) -> Option<Room> {
    let kinds: Vec<Kind> = items.iter().map(|item| item.kind()).chain([kind]).collect();
    let (before, after) = (layout(&kinds[..items.len()])?, layout(&kinds)?);
    let is_laid_out = |(index, item): (usize, &&Item)| {
        item.is_automatic() && ([before[index], after[index]].contains(&item.zone) || Arrangement::of(item).is_some())
    };
    (!items.is_empty() && items.iter().enumerate().all(is_laid_out))
        .then(|| Room { zone: after[items.len()], moves: items.iter().map(|item| item.zone).zip(after).collect() })
}

impl Editor {
    pub(super) fn room_for(&self, kind: Kind, is_on_ink: bool) -> Room {
        let items: Vec<&Item> = self.items().into_iter().map(|(_, item)| item).collect();
        room_among(&items, kind).unwrap_or_else(|| {
            let drawing = |picture: &Bitmap| if is_on_ink { picture.mask().inverted() } else { picture.mask() };
            // So that a label keeps clear of every frame of a spinner.
            let frames = self.clip().frames.iter().filter(|frame| frame.items().is_empty()).chain(self.frame());
            let all = frames.fold(Bitmap::blank(self.size()), |all, frame| all.over(&drawing(&frame.picture)));
            let own = || free_zone(&drawing(&self.frame()?.picture));
            free_zone(&all).or_else(own).unwrap_or(Zone::WHOLE).into()
        })
    }
}
