//! Makes ordinary clips from a few settings.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::EditError;
use super::text::{self, Alignment, FONTS};
use crate::kit::{Address, Bitmap, Colour, Ink, Key, Phases};
use crate::project::{AtEnd, Clip, ClipId, Frame};

/// Which way the new picture travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Transition {
    /// Both pictures stay put and an edge passes over.
    Wipe,
    /// The new picture pushes the old one out.
    Slide,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Generator {
    /// A fitted frame for each line. `|` breaks a label's line.
    Labels(String),
    Scroll {
        text: String,
        font: usize,
        step: u32,
    },
    Blink(Frame),
    Between {
        from: Frame,
        to: Frame,
        transition: Transition,
        direction: Direction,
        steps: u32,
    },
    Counter {
        from: i32,
        to: i32,
    },
    Progress {
        steps: u32,
    },
    /// Two clips that swap on each press of `key`.
    Toggle {
        off: String,
        on: String,
        key: Key,
    },
}

fn labels(list: &str, size: Size) -> Result<Vec<Frame>, EditError> {
    let labels: Vec<&str> = list.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    match labels.len() {
        0 => Err(EditError::NoText),
        1..=Address::COUNT => labels
            .iter()
            .map(|label| text::label(&label.replace('|', "\n").replace('\t', " "), size).map(Frame::new))
            .collect(),
        _ => Err(EditError::TooManyFrames),
    }
}

fn scroll(text: &str, font: usize, step: u32, size: Size) -> Result<Vec<Frame>, EditError> {
    text::check(text)?;
    let strip = text::render(&text.replace('\n', " "), FONTS[font.min(FONTS.len() - 1)].1, Alignment::Left);
    // The text comes round again after a gap of half a key, so that the key is never empty for long.
    let period = (strip.size().width + size.width / 2).max(size.width).next_multiple_of(step) as i32;
    let top = (size.height as i32 - strip.height()) / 2;
    let frame = |offset| {
        Frame::new(Bitmap::from_fn(size, |Point { x, y }| strip.is_dark(Point::new((x + offset) % period, y - top))))
    };
    Ok((0..period).step_by(step as usize).map(frame).collect())
}

fn between(from: &Frame, to: &Frame, transition: Transition, direction: Direction, steps: u32) -> Vec<Frame> {
    let (width, height) = (from.picture.width(), from.picture.height());
    let journey = Point::from(match direction {
        Direction::Left => (-width, 0),
        Direction::Right => (width, 0),
        Direction::Up => (0, -height),
        Direction::Down => (0, height),
    });
    let frame = |step: u32| {
        let travelled = journey * step as i32 / steps as i32;
        let picture = Bitmap::from_fn(from.picture.size(), |point| {
            match (from.picture.area().contains(point - travelled), transition) {
                (true, Transition::Wipe) => from.picture.is_dark(point),
                (false, Transition::Wipe) => to.picture.is_dark(point),
                (true, Transition::Slide) => from.picture.is_dark(point - travelled),
                (false, Transition::Slide) => to.picture.is_dark(point - travelled + journey),
            }
        });
        Frame { picture, ..if step * 2 < steps { from.clone() } else { to.clone() } }
    };
    (1..=steps).map(frame).collect()
}

fn progress(step: u32, steps: u32, size: Size) -> Result<Frame, EditError> {
    let outline = Rectangle::new(Point::new(1, size.height as i32 - 10), Size::new(size.width - 2, 9));
    let trough = outline.offset(-2);
    let bar = Rectangle::new(trough.top_left, Size::new(trough.size.width * step / steps, trough.size.height));
    let mut picture = Bitmap::from_fn(size, |point| {
        bar.contains(point) || (outline.contains(point) && !outline.offset(-1).contains(point))
    });
    picture.stamp(
        &text::label(&format!("{}%", 100 * step / steps), Size::new(size.width, size.height - 12))?,
        Point::new(0, 1),
        Ink::Dark,
    );
    Ok(Frame::new(picture))
}

fn toggle(off: &str, on: &str, key: Key, size: Size) -> Result<Vec<Clip>, EditError> {
    let pictures = [text::label(off, size)?, text::label(on, size)?.inverted()];
    let sides = [(off, Colour::RED), (on, Colour::GREEN)].into_iter().zip(pictures);
    let clip = |(id, ((name, colour), picture)): (u32, ((&str, Colour), Bitmap))| {
        let mut clip =
            Clip::new(ClipId(id), name, vec![Frame { backlight: Phases::steady(colour), ..Frame::new(picture) }]);
        clip.on_press[key] = Some(ClipId(1 - id));
        clip
    };
    Ok((0..).zip(sides).map(clip).collect())
}

impl Generator {
    pub const MOST_STEPS: u32 = 100;

    /// The clips are numbered from 0.
    pub fn clips(&self, size: Size, milliseconds: u32) -> Result<Vec<Clip>, EditError> {
        let bounded = |steps: &u32| (*steps).clamp(1, Self::MOST_STEPS);
        let (name, at_end, mut frames) = match self {
            Self::Toggle { off, on, key } => return toggle(off, on, *key, size),
            Self::Labels(list) => ("Labels", AtEnd::Loop, labels(list, size)?),
            Self::Scroll { text, font, step } => ("Scroll", AtEnd::Loop, scroll(text, *font, bounded(step), size)?),
            Self::Blink(frame) => {
                ("Blink", AtEnd::Loop, vec![frame.clone(), Frame { picture: Bitmap::blank(size), ..frame.clone() }])
            }
            Self::Between { from, to, transition, direction, steps } => {
                let name = if *transition == Transition::Wipe { "Wipe" } else { "Slide" };
                (name, AtEnd::Hold, between(from, to, *transition, *direction, bounded(steps)))
            }
            Self::Counter { from, to } if from.abs_diff(*to) as usize >= Address::COUNT => {
                return Err(EditError::TooManyFrames);
            }
            Self::Counter { from, to } => {
                let numbers =
                    (0..=from.abs_diff(*to) as i32).map(|count| if from < to { from + count } else { from - count });
                let frames = numbers.map(|number| text::label(&number.to_string(), size).map(Frame::new));
                ("Counter", AtEnd::Hold, frames.collect::<Result<_, _>>()?)
            }
            Self::Progress { steps } => {
                let frames = (0..=bounded(steps)).map(|step| progress(step, bounded(steps), size));
                ("Progress", AtEnd::Hold, frames.collect::<Result<_, _>>()?)
            }
        };
        frames.iter_mut().for_each(|frame: &mut Frame| frame.milliseconds = milliseconds);
        Ok(vec![Clip { at_end, ..Clip::new(ClipId(0), name, frames) }])
    }
}
