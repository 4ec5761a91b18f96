//! Makes ordinary clips from a few settings.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::{EditError, Look, NumberRange, labels_of_lines};
use crate::kit::{Address, Bitmap, Colour, Display, Key};
use crate::project::{Artwork, AtEnd, Clip, ClipId, Frame, Item, Kind, Painter, Zone};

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
    /// A frame for each line.
    Labels(String),
    Scroll {
        text: String,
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
    Counter(NumberRange),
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

fn scroll(text: &str, step: u32, look: &Look, painter: Painter) -> Result<Vec<Frame>, EditError> {
    let (size, text) = (painter.display.size(), labels_of_lines(&text.replace('\n', " "))?.remove(0));
    let lettering =
        painter.typesetter.strip(&text, &look.font, look.height, size.height * 2 / 3).map_err(EditError::Waiting)?;
    if let Some(flaw) =
        (Item { missing: lettering.missing, is_stale: false, ..Item::label("", Zone::WHOLE) }).flaw(size)
    {
        return Err(EditError::Unbuildable(flaw));
    }
    let strip = lettering.pixels;
    // The text comes round again after a gap of half a key, so that the key is never empty for long.
    let period = (strip.size().width + size.width / 2).max(size.width).next_multiple_of(step) as i32;
    let top = (size.height as i32 - strip.height()) / 2;
    if period as usize / step as usize > Address::COUNT {
        return Err(EditError::TooManyFrames);
    }
    let frame = |offset| {
        let picture =
            Bitmap::from_fn(size, |Point { x, y }| strip.is_inked(Point::new((x + offset) % period, y - top)));
        look.painted(picture, painter.display)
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
    // Each of two pictures in colour brings its own background along.
    let [old, new] = [from, to].map(|frame| match frame.picture.words_over(frame.backlight.on) {
        Some(words) => Bitmap::from_words(frame.picture.size(), words),
        None => frame.picture.clone(),
    });
    let frame = |step: u32| {
        let travelled = journey * step as i32 / steps as i32;
        let picture =
            old.remade(old.size(), |point| match (from.picture.area().contains(point - travelled), transition) {
                (true, Transition::Wipe) => old.ink(point),
                (false, Transition::Wipe) => new.ink(point),
                (true, Transition::Slide) => old.ink(point - travelled),
                (false, Transition::Slide) => new.ink(point - travelled + journey),
            });
        let nearer = if step * 2 < steps { from } else { to };
        if picture.is_in_colour() {
            Frame::of_finished(picture)
        } else {
            Frame { backlight: nearer.backlight, ..Frame::new(picture) }
        }
    };
    (1..=steps).map(frame).collect()
}

fn progress(step: u32, steps: u32, look: &Look, display: Display) -> Frame {
    let size = display.size();
    let outline = Rectangle::new(Point::new(1, size.height as i32 - 10), Size::new(size.width - 2, 9));
    let trough = outline.offset(-2);
    let bar = Rectangle::new(trough.top_left, Size::new(trough.size.width * step / steps, trough.size.height));
    let paint = Bitmap::from_fn(size, |point| {
        bar.contains(point) || (outline.contains(point) && !outline.offset(-1).contains(point))
    });
    let above = Zone::of(Rectangle::new(Point::new(0, 1), Size::new(size.width, size.height - 12)), size);
    let mut frame = look.painted(paint, display);
    let label = look.label(&format!("{}%", 100 * step / steps), above, display);
    frame.set_artwork(Artwork { items: vec![label], ..frame.artwork() }, None);
    frame
}

fn toggle(words: [&str; 2], key: Key, look: &Look, display: Display) -> Result<Vec<Clip>, EditError> {
    let mut clips = Vec::new();
    for (id, (word, colour)) in (0..).zip(words.into_iter().zip([Colour::RED, Colour::GREEN])) {
        // A lit background would wear an OLED.
        let (colour, ink) = if display.is_oled() { (Colour::OFF, Some(colour)) } else { (colour, None) };
        let frame = Look { colour, ink, ..look.clone() }.frame(&labels_of_lines(word)?[0], display);
        let mut clip = Clip::new(ClipId(id), word, vec![frame]);
        clip.change_artwork(0, |artwork| artwork.is_inverted = id == 1 && !display.is_in_colour());
        clip.on_press[key] = Some(ClipId(1 - id));
        clips.push(clip);
    }
    Ok(clips)
}

/// In one size, so that a count does not jump about.
fn draw_alike(clips: &mut [Clip], painter: Painter) -> Result<(), EditError> {
    let labels: Vec<&Item> =
        clips.iter().flat_map(|clip| clip.frames.iter()).filter_map(|frame| frame.first(Kind::Label)).collect();
    let height = painter.height_for(&labels).map_err(EditError::Waiting)?;
    for clip in clips {
        clip.change_items(|item| {
            item.height = if item.kind() == Kind::Label { height } else { item.height };
        });
        if let Some(pack) = painter.draw_clip(clip).first() {
            return Err(EditError::Waiting(*pack));
        }
    }
    Ok(())
}

impl Generator {
    pub const MOST_STEPS: u32 = 100;

    /// Whether it makes text, and so takes a [`Look`].
    fn has_text(&self) -> bool {
        !matches!(self, Self::Blink(_) | Self::Between { .. })
    }

    /// The clips are numbered from 0.
    pub fn clips(&self, look: &Look, milliseconds: u32, painter: Painter) -> Result<Vec<Clip>, EditError> {
        let model = painter.hardware.model();
        let display = if let Self::Toggle { key, .. } = self { model.display(*key) } else { painter.display };
        let painter = Painter { display, ..painter };
        let bounded = |steps: &u32| (*steps).clamp(1, Self::MOST_STEPS);
        let labelled = |labels: Vec<String>| labels.iter().map(|label| look.frame(label, display)).collect();
        let one = |name, at_end, frames: Vec<Frame>| {
            let frames = frames.into_iter().map(|frame| Frame { milliseconds, leads_to: Default::default(), ..frame });
            vec![Clip { at_end, ..Clip::new(ClipId(0), name, frames.collect()) }]
        };
        let mut clips = match self {
            Self::Toggle { off, on, key } => {
                toggle([off, on], if model.has_one_key() { Key::One } else { *key }, look, display)?
            }
            Self::Labels(list) => one("Labels", AtEnd::Loop, labelled(labels_of_lines(list)?)),
            Self::Scroll { text, step } => one("Scroll", AtEnd::Loop, scroll(text, bounded(step), look, painter)?),
            Self::Blink(frame) => {
                let blank =
                    Frame { backlight: frame.backlight, ..Frame::new(frame.picture.blank_alike(frame.picture.size())) };
                one("Blink", AtEnd::Loop, vec![frame.clone(), blank])
            }
            Self::Between { from, to, .. } if from.picture.size() != to.picture.size() => {
                let reason = "The two frames are for different displays. Choose two that are for the same key.";
                return Err(EditError::Unbuildable(reason.to_owned()));
            }
            Self::Between { from, to, transition, direction, steps } => {
                let name = if *transition == Transition::Wipe { "Wipe" } else { "Slide" };
                one(name, AtEnd::Hold, between(from, to, *transition, *direction, bounded(steps)))
            }
            Self::Counter(range) => one("Counter", AtEnd::Hold, labelled(range.labels()?)),
            Self::Progress { steps } => {
                let frames = (0..=bounded(steps)).map(|step| progress(step, bounded(steps), look, display));
                one("Progress", AtEnd::Hold, frames.collect())
            }
        };
        if self.has_text() {
            draw_alike(&mut clips, painter)?;
        }
        Ok(clips)
    }
}
