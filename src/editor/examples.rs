//! The starter project and the examples, drawn by code so that they cost the download next to nothing.

use embedded_graphics::prelude::*;

use super::text::{self, Alignment, FONTS};
use super::{Direction, EditError, Generator, Transition, stamps};
use crate::kit::{Bitmap, Colour, Ink, Key, Model, PerKey, Phases, Variant};
use crate::project::{AtEnd, Clip, ClipId, Draft, Frame, Hardware, Project};

pub struct Example {
    pub summary: &'static str,
    pub build: fn() -> Result<Project, EditError>,
}

pub const EXAMPLES: [Example; 5] = [
    Example { summary: "A switch on key 1 and a wave on key 2", build: starter },
    Example { summary: "Key 1 steps through items, key 2 confirms", build: menu },
    Example { summary: "Scrolling text that a press acknowledges", build: marquee },
    Example { summary: "Key 1 starts it, key 2 shows the progress", build: countdown },
    Example { summary: "Two on/off keys with red/green backlights", build: toggles },
];

const LARGE: Model = Model::Lcd64x32;
const SMALL: Model = Model::Lcd36x24;

fn frame(picture: Bitmap, milliseconds: u32, colour: Colour) -> Frame {
    Frame { picture, milliseconds, backlight: Phases::steady(colour) }
}

fn stamp(name: &str) -> Bitmap {
    stamps().iter().find(|(other, _)| *other == name).map_or(Bitmap::blank(Size::zero()), |(_, stamp)| stamp.clone())
}

fn add_centred(picture: &mut Bitmap, piece: &Bitmap, top: i32) {
    picture.stamp(piece, Point::new(picture.centring(piece.size()).x, top), Ink::Dark);
}

/// A stamp above a word.
fn card(model: Model, icon: &str, word: &str) -> Bitmap {
    let mut picture = Bitmap::blank(model.size());
    let (font, icon_top, word_top) = if model == LARGE { (FONTS[7].1, 3, 19) } else { (FONTS[1].1, 2, 16) };
    add_centred(&mut picture, &stamp(icon), icon_top);
    add_centred(&mut picture, &text::render(word, font, Alignment::Center), word_top);
    picture
}

fn to(one: Option<u32>, two: Option<u32>) -> PerKey<Option<ClipId>> {
    PerKey([one.map(ClipId), two.map(ClipId)])
}

fn clip(id: u32, name: &str, frames: Vec<Frame>, on_press: PerKey<Option<ClipId>>) -> Clip {
    Clip { on_press, ..Clip::new(ClipId(id), name, frames) }
}

fn generated(generator: &Generator, model: Model, milliseconds: u32, colour: Colour) -> Result<Vec<Frame>, EditError> {
    let clips = generator.clips(model.size(), milliseconds)?;
    Ok(clips[0].frames.iter().map(|made| frame(made.picture.clone(), milliseconds, colour)).collect())
}

pub fn starter() -> Result<Project, EditError> {
    const SINE: [i32; 32] =
        [0, 1, 2, 3, 4, 4, 5, 5, 5, 5, 5, 4, 4, 3, 2, 1, 0, -1, -2, -3, -4, -4, -5, -5, -5, -5, -5, -4, -4, -3, -2, -1];
    let title = text::render("Keyflip", FONTS[7].1, Alignment::Center);
    let trace = |height: fn(i32) -> i32, colour| -> Vec<Frame> {
        let picture = |shift| {
            let mut picture = Bitmap::from_fn(LARGE.size(), |Point { x, y }| {
                let (here, next) = (height(x + shift), height(x + shift + 1));
                (here.min(next)..=here.max(next)).contains(&(y - 24))
            });
            add_centred(&mut picture, &title, 2);
            picture
        };
        (0..8).map(|step| frame(picture(step * 4), 120, colour)).collect()
    };
    let switch = |icon, word, colour| vec![frame(card(LARGE, icon, word), 250, colour)];
    let clips = vec![
        // First and still, so that a newcomer's first stroke or word stays on the key.
        clip(0, "Ready", switch("Power", "READY", Colour::CYAN), to(Some(2), None)),
        clip(1, "Sine", trace(|x| SINE[x as usize % 32], Colour::ORANGE), to(None, Some(3))),
        clip(2, "On", switch("Tick", "ON", Colour::GREEN), to(Some(0), None)),
        clip(3, "Square", trace(|x| if x % 32 < 16 { 5 } else { -5 }, Colour::YELLOW), to(None, Some(1))),
    ];
    Ok(Project::new(Draft::with_clips("Starter", Hardware::default_for(LARGE), clips))?)
}

fn menu() -> Result<Project, EditError> {
    let items = [("Lamp", "LIGHT", Colour::YELLOW), ("Fan", "FAN", Colour::CYAN), ("Locked", "DOOR", Colour::MAGENTA)];
    let tick = stamp("Tick").enlarged(2).centred_in(LARGE.size());
    let prompt = frame(card(LARGE, "Enter", "SELECT"), 250, Colour::WHITE);
    let slide = Generator::Between {
        from: Frame::new(tick.clone()),
        to: prompt.clone(),
        transition: Transition::Slide,
        direction: Direction::Up,
        steps: 4,
    };
    let mut done = vec![frame(tick.inverted(), 100, Colour::GREEN), frame(tick, 700, Colour::GREEN)];
    done.extend(generated(&slide, LARGE, 60, Colour::WHITE)?);
    let item = |(id, (icon, word, colour)): (u32, (&str, &str, Colour))| {
        let name = format!("{}{}", &word[..1], word[1..].to_lowercase());
        clip(id, &name, vec![frame(card(LARGE, icon, word), 250, colour)], to(Some((id + 1) % 3), None))
    };
    let mut clips: Vec<Clip> = (0..).zip(items).map(item).collect();
    clips.push(clip(3, "Select", vec![prompt], to(None, Some(4))));
    clips.push(Clip { at_end: AtEnd::GoTo(to(None, Some(3))), ..clip(4, "Done", done, to(None, None)) });
    let mut project = Draft::with_clips("Two-key menu", Hardware::default_for(LARGE), clips);
    project.settings.start[Key::Two] = ClipId(3);
    Ok(Project::new(project)?)
}

fn marquee() -> Result<Project, EditError> {
    let scroll = Generator::Scroll { text: "Filter due for change".to_owned(), font: 10, step: 4 };
    let alarm = Frame {
        backlight: Phases { on: Colour::RED, off: Colour::YELLOW },
        ..Frame::new(card(LARGE, "Warning", "ACK"))
    };
    let clips = vec![
        clip(0, "Message", generated(&scroll, LARGE, 100, Colour::ORANGE)?, to(None, None)),
        clip(1, "Alarm", vec![alarm], to(Some(2), Some(3))),
        clip(2, "All clear", vec![frame(card(LARGE, "Tick", "OK"), 250, Colour::GREEN)], to(None, None)),
        clip(3, "Test", vec![frame(card(LARGE, "Bell", "TEST"), 250, Colour::WHITE)], to(Some(0), Some(1))),
    ];
    Ok(Project::new(Draft::with_clips("Marquee", Hardware::default_for(LARGE), clips))?)
}

fn countdown() -> Result<Project, EditError> {
    let count = generated(&Generator::Counter { from: 5, to: 1 }, SMALL, 1000, Colour::YELLOW)?;
    let bar = generated(&Generator::Progress { steps: 20 }, SMALL, 250, Colour::CYAN)?;
    let go = text::label("GO", SMALL.size())?;
    let clips = vec![
        clip(0, "Start", vec![frame(card(SMALL, "Play", "START"), 250, Colour::WHITE)], to(Some(2), Some(3))),
        clip(1, "Idle", vec![frame(card(SMALL, "Clock", "5 SEC"), 250, Colour::WHITE)], to(None, None)),
        Clip { at_end: AtEnd::GoTo(to(Some(4), None)), ..clip(2, "Count", count, to(Some(0), Some(1))) },
        Clip { at_end: AtEnd::Hold, ..clip(3, "Progress", bar, to(Some(0), Some(1))) },
        clip(
            4,
            "Go",
            vec![frame(go.inverted(), 300, Colour::GREEN), frame(go, 300, Colour::GREEN)],
            to(Some(0), Some(1)),
        ),
    ];
    Ok(Project::new(Draft::with_clips("Countdown", Hardware::default_for(SMALL), clips))?)
}

fn toggles() -> Result<Project, EditError> {
    let off = |icon| vec![frame(card(SMALL, icon, "OFF"), 250, Colour::RED)];
    let on = |icon| vec![frame(card(SMALL, icon, "ON").inverted(), 250, Colour::GREEN)];
    let clips = vec![
        clip(0, "Pump off", off("Drop"), to(Some(2), None)),
        clip(1, "Fan off", off("Fan"), to(None, Some(3))),
        clip(2, "Pump on", on("Drop"), to(Some(0), None)),
        clip(3, "Fan on", on("Fan"), to(None, Some(1))),
    ];
    let variant = Variant::named("IS-ENG-KIT-5-BC").unwrap_or(Variant::default_for(SMALL));
    Ok(Project::new(Draft::with_clips("Toggles", Hardware::of(variant), clips))?)
}
