//! The colour that the tools and the chosen label use, and the project's palette.

use std::sync::Arc;

use embedded_graphics::geometry::Point;

use super::choosing::Reach;
use super::history::Run;
use super::{EditError, Editor};
use crate::kit::{Colour, Ink};

const MOST_RECENT_COLOURS: usize = 8;

impl Editor {
    /// The chosen label's or icon's, or else the pen's.
    pub fn colour(&self) -> Colour {
        self.chosen_item().and_then(|item| item.ink.colour()).unwrap_or(self.options.colour)
    }

    /// A run of changes, as from a slider, is one undo step.
    pub fn set_colour(&mut self, colour: Colour) {
        self.options.colour = colour;
        if self.clip().display.is_in_colour() {
            self.change_chosen(Reach::Look, Some(Run::Colouring), &|item| item.ink = Ink::Colour(colour));
        }
    }

    /// What the frame shows there, be it paint, a label or the background.
    pub(super) fn pick_colour(&mut self, point: Point) {
        if let Some(colour) = self.frame().map(|frame| frame.picture.ink(point).colour().unwrap_or(frame.backlight.on))
        {
            self.options.colour = colour;
            self.note_colour(colour);
        }
    }

    /// For a new label or icon: the pen's colour, unless that would not show.
    pub(super) fn legible_colour(&self, background: Colour) -> Colour {
        Some(self.options.colour)
            .filter(|colour| colour.luma().abs_diff(background.luma()) >= 24)
            .unwrap_or(background.contrast())
    }

    /// Takes it out of the project's palette if it is there, and otherwise puts it in.
    pub fn toggle_in_palette(&mut self, colour: Colour) -> Result<(), EditError> {
        Ok(self.try_edit(|draft, _| {
            let palette = Arc::make_mut(&mut draft.settings.palette);
            match palette.iter().position(|own| *own == colour) {
                Some(index) => _ = palette.remove(index),
                None => palette.push(colour),
            }
        })?)
    }

    pub fn note_colour(&mut self, colour: Colour) {
        self.recent_colours.retain(|recent| *recent != colour);
        self.recent_colours.insert(0, colour);
        self.recent_colours.truncate(MOST_RECENT_COLOURS);
    }

    /// Newest first.
    pub fn recent_colours(&self) -> &[Colour] {
        &self.recent_colours
    }
}
