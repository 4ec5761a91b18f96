//! Making and changing labels and icons. There is no draft: each is in the project from its first letter.

use std::sync::Arc;

use embedded_graphics::prelude::*;

use super::choosing::{ItemPlace, Reach};
use super::history::Run;
use super::{EditError, Editor, Tool};
use crate::kit::Ink;
use crate::lettering::{Alignment, Font, Icon, OwnFont, Shape, Style};
use crate::project::names::{self, UniqueNames};
use crate::project::{Arrangement, Artwork, Clip, ClipId, Content, Draft, Item, Position, Zone};

/// A clip is named after its label until the user names it.
fn follows_label(clip: &Clip) -> bool {
    let stem = clip.name.trim_end_matches(|character: char| character.is_ascii_digit()).trim_end();
    let label = clip.first_label().and_then(names::tidy);
    clip.menu.is_none() && (stem == "Clip" || label.is_some_and(|label| label == clip.name || label == stem))
}

impl Clip {
    fn first_label(&self) -> Option<&str> {
        self.items().find_map(|(_, item)| item.text())
    }
}

/// `before` is how the clip was before its label changed.
pub(super) fn name_after_label(draft: &mut Draft, before: &Clip) {
    let Some(clip) = draft.clip(before.id).filter(|_| follows_label(before)) else { return };
    let name = match clip.first_label().filter(|label| Some(*label) != before.first_label()).and_then(names::tidy) {
        Some(label) => {
            let others = draft.clips.iter().filter(|other| other.id != clip.id);
            UniqueNames::besides(others.map(|other| other.name.as_str())).take(&label)
        }
        None => before.name.clone(),
    };
    if let Some(clip) = draft.clip_mut(before.id) {
        clip.name = name;
    }
}

impl Editor {
    /// In the picked frames.
    fn add_item(&mut self, content: Content, run: Option<Run>, finish: &dyn Fn(&mut Draft)) {
        let Some(frame) = self.frame() else { return };
        let (is_on_ink, is_inverted) = (frame.picture.has_inked_edge(), frame.artwork().is_inverted);
        let ink = match frame.picture.is_in_colour() {
            true => Ink::Colour(self.legible_colour(frame.backlight.on)),
            false => Ink::solid_if(is_on_ink == is_inverted),
        };
        let mut item = Item { ink, ..Item::new(content.clone(), Zone::WHOLE) };
        let (kind, mut is_shared) = (item.kind(), self.options.paints_all_frames);
        let of_another_row = || self.clip().frames.iter().find_map(|row| row.first(kind)).cloned();
        let of_another_row = (self.clip().menu.is_some() && frame.first(kind).is_none()).then(of_another_row).flatten();
        let room = match self.emptied.take().or(of_another_row.map(|item| (item, false))) {
            Some((model, was_shared)) => {
                (item, is_shared) = (model, was_shared);
                item.take_content(&content);
                item.zone.into()
            }
            None => self.room_for(kind, is_on_ink),
        };
        item.zone = room.zone;
        let id = self.focus().clip;
        let (frames, rows) = (self.frames_within(Reach::Content), self.frames_within(Reach::Layout));
        let make_room = |artwork: &mut Artwork| room.make_in(artwork);
        self.edit_in_run(run, |draft| {
            let Some(clip) = draft.clip_mut(id) else { return };
            clip.change_shared(make_room);
            for row in rows {
                clip.change_artwork(row, make_room);
            }
            if is_shared {
                clip.change_shared(|shared| shared.items.push(item));
            } else {
                for frame in frames {
                    clip.change_artwork(frame, |artwork| artwork.items.push(item.clone()));
                }
            }
            finish(draft);
        });
        let last = self.items().into_iter().rfind(|(place, item)| place.is_shared == is_shared && item.kind() == kind);
        self.chosen = last.map(|(place, _)| place);
    }

    /// A picked frame that has no such item gets the chosen one.
    fn set_content(&mut self, content: Content, run: Option<Run>, finish: &dyn Fn(&mut Draft)) {
        let kind = Item::new(content.clone(), Zone::WHOLE).kind();
        let chosen = self.chosen_item().filter(|item| item.kind() == kind).cloned();
        let (Some(chosen), Some(rank), id) = (chosen, self.chosen_rank(), self.focus().clip) else {
            return self.add_item(content, run, finish);
        };
        let mut change = self.artwork_change(Reach::Content, |artwork| {
            let index = rank.index_in(artwork).unwrap_or(artwork.items.len());
            artwork.items.extend((index == artwork.items.len()).then(|| chosen.clone()));
            artwork.items[index].take_content(&content);
        });
        self.edit_in_run(run, |draft| {
            if let Some(clip) = draft.clip_mut(id) {
                change(clip);
            }
            finish(draft);
        });
    }

    /// The whole text of the chosen label, or of a new one. A run of typing is one undo step.
    pub fn type_text(&mut self, text: &str) -> Result<(), EditError> {
        if text.chars().count() > Item::LONGEST_TEXT {
            return Err(EditError::TextTooLong);
        }
        self.frame().ok_or(EditError::NoFrame)?;
        let at_start =
            self.run.as_ref().filter(|(run, _)| *run == Run::Typing).map_or(self.project(), |(_, base)| base);
        let before = at_start.clip(self.focus().clip).unwrap_or(self.clip()).clone();
        let rename = |draft: &mut Draft| name_after_label(draft, &before);
        if !text.is_empty() {
            let style = Style { font: self.font.clone(), ..Style::default() };
            self.set_content(Content::Label(text.to_owned(), style), Some(Run::Typing), &rename);
        } else if let Some((label, place)) = self.chosen_item().cloned().zip(self.chosen_place()) {
            self.remove_chosen(Some(Run::Typing), &rename);
            self.emptied = Some((label, place.is_shared));
        }
        Ok(())
    }

    pub fn set_icon(&mut self, icon: Icon) -> Result<(), EditError> {
        self.frame().ok_or(EditError::NoFrame)?;
        self.set_content(Content::Icon(icon), None, &|_| {});
        Ok(())
    }

    fn remove_chosen(&mut self, run: Option<Run>, finish: &dyn Fn(&mut Draft)) {
        let (Some(rank), id) = (self.chosen_rank(), self.focus().clip) else { return };
        let spreads = run.is_none() && self.clip().menu.is_none();
        let mut remove = self.artwork_change(Reach::Content, |artwork| {
            if let Some(index) = rank.index_in(artwork) {
                artwork.items.remove(index);
            }
            if let [other] = &mut artwork.items[..]
                && spreads
                && Arrangement::of(other).is_some()
            {
                other.restyle(|other| other.zone = Zone::WHOLE);
            }
        });
        self.edit_in_run(run, |draft| {
            if let Some(clip) = draft.clip_mut(id) {
                remove(clip);
            }
            finish(draft);
        });
        self.chosen = None;
    }

    pub fn delete_item(&mut self) {
        self.remove_chosen(None, &|_| {});
    }

    /// The chosen label's, or else the next one's.
    pub fn font(&self) -> &Font {
        let label = self.chosen_item().or(self.emptied.as_ref().map(|(item, _)| item));
        label.and_then(Item::style).map_or(&self.font, |style| &style.font)
    }

    pub fn set_font(&mut self, font: &Font) {
        self.font = font.clone();
        if let Some((label, _)) = &mut self.emptied {
            label.change_style(|style| style.font = font.clone());
        }
        self.change_chosen(Reach::Style, None, &|item| item.change_style(|style| style.font = font.clone()));
    }

    pub fn set_item_height(&mut self, height: Option<u32>) {
        self.change_chosen(Reach::Style, None, &|item| item.height = height);
    }

    pub fn set_item_ink(&mut self, ink: Ink) {
        self.change_chosen(Reach::Style, None, &|item| item.ink = ink);
    }

    /// Against the key's edge, or in its middle. A label's lines line up the same way.
    pub fn align_across(&mut self, alignment: Alignment) {
        self.change_chosen(Reach::Style, None, &|item| {
            item.across = [Position::Start, Position::Middle, Position::End][alignment as usize];
            item.change_style(|style| style.alignment = alignment);
        });
    }

    pub fn align_down(&mut self, position: Position) {
        self.change_chosen(Reach::Style, None, &|item| item.down = position);
    }

    pub(super) fn centre_item(&mut self) {
        self.change_chosen(Reach::Style, None, &|item| (item.across, item.down) = (Position::Middle, Position::Middle));
    }

    /// A run of moves is one undo step.
    pub fn move_item_to(&mut self, top_left: Point) {
        let Some(mut moved) = self.chosen_item().cloned() else { return };
        moved.move_to(top_left, self.size());
        self.change_chosen(Reach::Layout, Some(Run::Moving), &|item| {
            (item.across, item.down) = (moved.across, moved.down)
        });
    }

    /// Sharing it takes the place of its counterpart in each frame, if that says the same.
    pub fn share_item(&mut self, is_shared: bool) {
        let Some(place) = self.chosen_place().filter(|place| place.is_shared != is_shared) else {
            return;
        };
        let Some(item) = self.chosen_item().cloned() else { return };
        self.edit_clip(|clip, _| {
            clip.change_shared(|shared| match is_shared {
                true => shared.items.push(item.clone()),
                false => _ = shared.items.remove(place.index),
            });
            for frame in 0..clip.frames.len() {
                clip.change_artwork(frame, |artwork| match is_shared {
                    true => artwork.items.retain(|own| (own.kind(), own.name()) != (item.kind(), item.name())),
                    false => artwork.items.insert(0, item.clone()),
                });
            }
        });
        let index = if is_shared { self.clip().shared_items().len().saturating_sub(1) } else { 0 };
        self.chosen = Some(ItemPlace { is_shared, index });
    }

    /// Makes it paint, which can be drawn on and no longer edited.
    pub fn flatten_item(&mut self) -> Result<(), EditError> {
        self.project().ensure_drawn().map_err(|error| EditError::Unbuildable(error.explain(self.project())))?;
        // Shared paint lies under each frame's, where clear ink would be lost.
        let is_lit_and_shared = self.chosen_place().is_some_and(|place| place.is_shared)
            && self.chosen_item().is_some_and(|item| item.ink == Ink::Clear);
        if is_lit_and_shared {
            self.share_item(false);
            self.pick_all_frames();
        }
        let (Some(rank), size) = (self.chosen_rank(), self.size()) else { return Ok(()) };
        let mut flatten = self.artwork_change(Reach::Content, |artwork| {
            if let Some(item) = rank.index_in(artwork).map(|index| artwork.items.remove(index)) {
                artwork.paint.stamp(&item.pixels, item.area(size).top_left, item.ink);
            }
        });
        self.edit_clip(|clip, _| flatten(clip));
        self.set_tool(Tool::Pencil);
        Ok(())
    }

    /// What shows inside the selection becomes one of the project's icons. The Icon tool then lists it first.
    pub fn make_icon_of_selection(&mut self) -> Result<(), EditError> {
        let selected =
            self.frame().zip(self.selection_area()).map(|(frame, area)| frame.picture.cropped(area).trimmed().mask());
        let pixels = selected.filter(|pixels| !pixels.is_blank()).ok_or(EditError::NothingSelected)?;
        let taken = self.project().settings.icons.iter().map(|icon| icon.name.as_str());
        let icon = Icon { name: UniqueNames::besides(taken).take("My icon"), shape: Shape::Pixels(pixels) };
        self.try_edit(|draft, _| Arc::make_mut(&mut draft.settings.icons).insert(0, icon))?;
        self.set_tool(Tool::Icon);
        Ok(())
    }

    /// Frames that show it keep their own copy.
    pub fn remove_own_icon(&mut self, name: &str) {
        self.edit(|draft, _| Arc::make_mut(&mut draft.settings.icons).retain(|icon| icon.name != name));
    }

    /// It takes the place of one of the same name, and is the font of the next label. `None` removes that one.
    pub fn set_own_font(&mut self, name: &str, font: Option<Arc<OwnFont>>) -> Result<(), EditError> {
        let named = Font::Own(name.to_owned());
        let successor = if font.is_some() { named.clone() } else { Font::default() };
        self.try_edit(|draft, _| {
            draft.settings.fonts.retain(|own| own.name != name);
            draft.settings.fonts.extend(font);
            for clip in &mut draft.clips {
                clip.change_items(|item| {
                    if item.style().is_some_and(|style| style.font == named) {
                        item.change_style(|style| style.font = successor.clone());
                        item.is_stale = true;
                    }
                });
            }
        })?;
        self.font = successor;
        Ok(())
    }

    /// In every label of the project, as one undo step.
    pub fn replace_in_labels(&mut self, found: &str, replacement: &str) -> Result<(), EditError> {
        let before = self.project().clone();
        let has_match =
            |clip: &&Clip| clip.items().any(|(_, item)| item.text().is_some_and(|text| text.contains(found)));
        let changed: Vec<&Clip> = before.clips.iter().filter(has_match).filter(|_| !found.is_empty()).collect();
        let renamed: Vec<ClipId> = changed.iter().filter(|clip| follows_label(clip)).map(|clip| clip.id).collect();
        Ok(self.try_edit(|draft, _| {
            let mut names = draft.unique_names();
            for clip in draft.clips.iter_mut().filter(|clip| changed.iter().any(|changed| changed.id == clip.id)) {
                clip.change_items(|item| item.set_text(&item.name().replace(found, replacement)));
                if renamed.contains(&clip.id) && clip.name.contains(found) && found != replacement {
                    clip.name = names.take(&clip.name.replace(found, replacement));
                }
            }
        })?)
    }
}

impl Draft {
    pub fn labels_with(&self, found: &str) -> usize {
        let labels = self.clips.iter().flat_map(Clip::items).filter_map(|(_, item)| item.text());
        labels.filter(|text| !found.is_empty() && text.contains(found)).count()
    }
}
