//! The text and fills that an OLED kit draws over its picture. NKK's own font is not published.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text};

use super::Readings;
use crate::kit::{Bitmap, Colour, Ink};
use crate::protocol::Drawing;

const CELL: Size = Size::new(7, 10);

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    text_background: Colour,
    text_ink: Colour,
    fill: Colour,
}

impl Default for Pen {
    fn default() -> Self {
        Self { text_background: Colour::WHITE, text_ink: Colour::OFF, fill: Colour::OFF }
    }
}

fn paint(picture: &mut Bitmap, area: Rectangle, colour_at: impl Fn(Point) -> Colour) {
    for point in area.intersection(&picture.area()).points() {
        let colour = colour_at(point - area.top_left);
        picture.set(
            point,
            if picture.is_in_colour() { Ink::Colour(colour) } else { Ink::solid_if(colour != Colour::OFF) },
        );
    }
}

fn glyph(character: u8) -> Bitmap {
    let (mut glyph, text) = (Bitmap::blank(CELL), char::from(character).to_string());
    let style = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
    let Ok(_) = Text::with_baseline(&text, Point::new(1, 0), style, Baseline::Top).draw(&mut glyph);
    glyph
}

impl Pen {
    /// `picture` is that of the key which the drawing names, if it names one.
    pub fn draw(&mut self, drawing: &Drawing, picture: &mut Bitmap, readings: Readings) {
        let as_shown =
            |colour: Colour| if readings.has_red_on_top { colour.with_red_and_blue_swapped() } else { colour };
        match *drawing {
            Drawing::TextColours { background, ink } => {
                (self.text_background, self.text_ink) = (as_shown(background), as_shown(ink));
            }
            Drawing::FillColour(colour) => self.fill = as_shown(colour),
            Drawing::Fill { first_row, rows, .. } => {
                let (first_row, rows) = if readings.fills_count_first { (rows, first_row) } else { (first_row, rows) };
                let area =
                    Rectangle::new(Point::new(0, first_row.into()), Size::new(picture.size().width, rows.into()));
                paint(picture, area, |_| self.fill);
            }
            Drawing::Text { row, column, ref text, .. } => {
                for (left, character) in (i32::from(column)..).step_by(CELL.width as usize).zip(text) {
                    let glyph = glyph(*character);
                    let colour_at = |point| if glyph.is_inked(point) { self.text_ink } else { self.text_background };
                    paint(picture, Rectangle::new(Point::new(left, row.into()), CELL), colour_at);
                }
            }
        }
    }
}
