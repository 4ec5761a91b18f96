//! How generated frames and a menu's rows look, and the lists that they are made from.

use super::EditError;
use crate::kit::{Address, Bitmap, Colour, Display, Ink, Phases, Pixels};
use crate::lettering::{Font, Icon, Style};
use crate::project::{Arrangement, Content, Frame, Item, Kind, Zone};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Look {
    pub font: Font,
    /// `None` is the largest at which every label fits.
    pub height: Option<u32>,
    pub icon: Option<Icon>,
    pub arrangement: Arrangement,
    /// The backlight or the background.
    pub colour: Colour,
    /// On a display in colour. `None` is black or white, whichever shows better.
    pub ink: Option<Colour>,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            font: Font::default(),
            height: None,
            icon: None,
            arrangement: Arrangement::default(),
            colour: Colour::WHITE,
            ink: None,
        }
    }
}

impl Look {
    pub fn of(icon: Icon, colour: Colour) -> Self {
        Self { icon: Some(icon), colour, ..Self::default() }
    }

    pub fn usual_for(display: Display) -> Self {
        Self { colour: display.usual_backlight(), ..Self::default() }
    }

    pub fn ink_colour(&self) -> Colour {
        self.ink.unwrap_or(self.colour.contrast())
    }

    fn ink_on(&self, display: Display) -> Ink {
        if display.is_in_colour() { Ink::Colour(self.ink_colour()) } else { Ink::Solid }
    }

    fn backlight(&self, display: Display) -> Phases<Colour> {
        Phases::steady(if display.pixels() == Pixels::LitOnBlack { Colour::OFF } else { self.colour })
    }

    pub(super) fn label(&self, text: &str, zone: Zone, display: Display) -> Item {
        let style = Style { font: self.font.clone(), ..Style::default() };
        Item {
            height: self.height,
            ink: self.ink_on(display),
            ..Item::new(Content::Label(text.to_owned(), style), zone)
        }
    }

    /// A frame of this one-bit drawing.
    pub(super) fn painted(&self, drawing: Bitmap, display: Display) -> Frame {
        let picture = if display.is_in_colour() { drawing.tinted(self.ink_colour()) } else { drawing };
        Frame { backlight: self.backlight(display), ..Frame::new(picture) }
    }

    /// Its items have yet to be drawn.
    pub fn frame(&self, text: &str, display: Display) -> Frame {
        let items = match self.icon.clone() {
            Some(icon) => vec![
                Item { ink: self.ink_on(display), ..Item::new(Content::Icon(icon), self.arrangement.zone(Kind::Icon)) },
                self.label(text, self.arrangement.zone(Kind::Label), display),
            ],
            None => vec![self.label(text, Zone::WHOLE, display)],
        };
        Frame { backlight: self.backlight(display), ..Frame::of_items(display, items) }
    }
}

/// A label for each line that has one. `|` breaks a label's line.
pub fn labels_of_lines(lines: &str) -> Result<Vec<String>, EditError> {
    let lines =
        lines.split(['\n', '\r']).map(str::trim).filter(|line| !crate::lettering::plain(line).trim().is_empty());
    let labels: Vec<String> = lines.take(Address::COUNT + 1).map(|line| line.replace('|', "\n")).collect();
    match labels.len() {
        0 => Err(EditError::NoText),
        _ if labels.iter().any(|label| label.chars().count() > Item::LONGEST_TEXT) => Err(EditError::TextTooLong),
        1..=Address::COUNT => Ok(labels),
        _ => Err(EditError::TooManyFrames),
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberRange {
    pub from: i32,
    /// It counts down if this is the lower.
    pub to: i32,
    pub step: u32,
    pub before: String,
    pub unit: String,
}

impl NumberRange {
    pub fn of(from: i32, to: i32) -> Self {
        Self { from, to, step: 1, before: String::new(), unit: String::new() }
    }

    /// The range that gives just these lines, if there is one of two or more.
    pub fn of_lines(lines: &str) -> Option<Self> {
        let labels = labels_of_lines(lines).ok()?;
        let words: Vec<&str> = labels[0].split(' ').collect();
        let number = |label: &String, place: usize| label.split(' ').nth(place)?.parse::<i32>().ok();
        let counting_at = |place: usize| {
            let [from, second, to] = [labels.first(), labels.get(1), labels.last()].map(|label| number(label?, place));
            let (before, unit) = (words[..place].join(" "), words[place + 1..].join(" "));
            Some(Self { from: from?, to: to?, step: from?.abs_diff(second?), before, unit })
        };
        (0..words.len()).filter_map(counting_at).find(|range| range.labels().as_ref() == Ok(&labels))
    }

    pub fn labels(&self) -> Result<Vec<String>, EditError> {
        let (step, way) = (self.step.max(1), if self.from <= self.to { 1 } else { -1 });
        let counts = (0..=self.from.abs_diff(self.to) / step).take(Address::COUNT + 1);
        let line = |count: u32| {
            let number = i64::from(self.from) + way * i64::from(count * step);
            format!("{} {number} {}\n", self.before.trim(), self.unit.trim())
        };
        labels_of_lines(&counts.map(line).collect::<String>())
    }
}
