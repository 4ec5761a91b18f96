//! Draws the items that have changed, as far as their fonts are here.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::{Clip, Content, Draft, Hardware, Item, Kind};
use crate::kit::{Display, Key};
use crate::lettering::{Fonts, Lettering, Pack, Shape, Typesetter};

#[derive(Clone, Copy)]
pub struct Painter<'a> {
    pub typesetter: Typesetter<'a>,
    pub hardware: Hardware,
    /// For labels that are in no clip yet.
    pub display: Display,
}

impl Item {
    fn take(&mut self, Lettering { pixels, missing, .. }: Lettering) {
        (self.pixels, self.missing, self.is_stale) = (pixels, missing, false);
    }
}

impl Painter<'_> {
    /// In the first one's style and zone.
    fn set_together(&self, labels: &[&Item]) -> Result<Vec<Lettering>, Pack> {
        let Some((first, style)) = labels.first().and_then(|first| Some((first, first.style()?))) else {
            return Ok(Vec::new());
        };
        let texts: Vec<&str> = labels.iter().map(|label| label.name()).collect();
        self.typesetter.set(&texts, style, first.height, first.zone.area(self.display.size()).size)
    }

    /// The size that all these labels fit in. `None` if there are none.
    pub fn height_for(&self, labels: &[&Item]) -> Result<Option<u32>, Pack> {
        Ok(self.set_together(labels)?.first().map(|lettering| lettering.height))
    }

    fn draw(&self, item: &mut Item) -> Result<(), Pack> {
        let room = item.zone.area(self.display.size()).size;
        let Content::Icon(icon) = &mut item.content else {
            item.take(self.set_together(&[item])?.remove(0));
            return Ok(());
        };
        if icon.shape == Shape::Named {
            icon.shape = self.typesetter.fonts.outline(&icon.name)?.map_or(Shape::Named, Shape::Outline);
        }
        let pixels = icon.draw(item.height, room, self.hardware.pixel_aspect(self.display));
        let visible = pixels.area().intersection(&Rectangle::new(Point::zero(), Typesetter::LARGEST));
        (item.pixels, item.is_stale) = (pixels.cropped(visible), false);
        Ok(())
    }

    /// The rows' labels that are laid out like the first row's get one size, which a change to any can alter.
    fn draw_rows(&self, menu: &mut Clip) -> Result<(), Pack> {
        let frames = menu.frames.clone();
        let mut rows: Vec<_> =
            (0..).zip(frames.iter()).filter_map(|(row, frame)| Some((row, frame.first(Kind::Label)?))).collect();
        let Some(&(_, first)) = rows.first() else { return Ok(()) };
        rows.retain(|(_, label)| {
            (label.style(), label.height, label.zone) == (first.style(), first.height, first.zone)
        });
        let labels: Vec<&Item> = rows.iter().map(|(_, label)| *label).collect();
        if labels.iter().any(|label| label.is_stale) {
            for ((row, _), lettering) in rows.iter().zip(self.set_together(&labels)?) {
                menu.change_artwork(*row, |artwork| artwork.change_first(Kind::Label, |label| label.take(lettering)));
            }
        }
        Ok(())
    }

    /// Returns the packs that are still needed.
    pub fn draw_clip(&self, clip: &mut Clip) -> Vec<Pack> {
        if clip.has_stale_items() { Self { display: clip.display, ..*self }.draw_stale(clip) } else { Vec::new() }
    }

    fn draw_stale(&self, clip: &mut Clip) -> Vec<Pack> {
        let mut wanted = Vec::new();
        let are_rows_waiting = clip.menu.is_some() && self.draw_rows(clip).map_err(|pack| wanted.push(pack)).is_err();
        // Rows often have one icon, and frames one label.
        let mut last: Option<(Item, Item)> = None;
        clip.change_items(|item| match &last {
            _ if !item.is_stale || (are_rows_waiting && item.kind() == Kind::Label) => {}
            Some((before, after)) if before == item => item.clone_from(after),
            _ => {
                let before = item.clone();
                wanted.extend(self.draw(item).err().filter(|pack| !wanted.contains(pack)));
                last = Some((before, item.clone()));
            }
        });
        wanted
    }
}

impl Clip {
    pub fn has_stale_items(&self) -> bool {
        self.items().any(|(_, item)| item.is_stale)
    }
}

impl Draft {
    pub fn painter<'a>(&'a self, fonts: &'a Fonts, display: Display) -> Painter<'a> {
        Painter {
            typesetter: Typesetter { fonts, own_fonts: &self.settings.fonts },
            hardware: self.hardware(),
            display,
        }
    }

    /// Returns the packs that are still needed, some perhaps twice.
    pub fn draw_items(&mut self, fonts: &Fonts) -> Vec<Pack> {
        let painter = Painter {
            typesetter: Typesetter { fonts, own_fonts: &self.settings.fonts },
            hardware: self.settings.hardware,
            display: self.model().display(Key::One),
        };
        self.clips.iter_mut().flat_map(|clip| painter.draw_clip(clip)).collect()
    }
}
