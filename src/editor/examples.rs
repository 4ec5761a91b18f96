//! The starter project and the examples, drawn by code so that they cost the download next to nothing.

mod oled;

use embedded_graphics::prelude::*;

use super::{EditError, Generator, Look, NumberRange};
use crate::kit::{Bitmap, Colour, Display, Key, KitModel, PerKey, Phases, Variant};
use crate::lettering::{Fonts, Icon, Outline, Shape, Typesetter};
use crate::project::{
    Arrangement, AtEnd, Clip, ClipId, Draft, Frame, Hardware, Item, Menu, Painter, Project, Role, Zone,
};

#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub summary: &'static str,
    draft: fn() -> Result<Draft, EditError>,
}

impl Example {
    /// Whatever needs a pack that is not among the fonts is left to be drawn later.
    pub fn build(&self, fonts: &Fonts) -> Result<Project, EditError> {
        let mut draft = (self.draft)()?;
        draft.draw_items(fonts);
        Ok(Project::new(draft)?)
    }
}

/// It needs no pack.
pub const STARTER: Example = Example { summary: "A switch on key 1 and a wave on key 2", draft: starter };

pub const EXAMPLES: [Example; 10] = [
    STARTER,
    Example { summary: "Key 1 steps through a menu, key 2 chooses", draft: menu },
    Example { summary: "A menu of numbers: key 1 lowers, key 2 raises", draft: thermostat },
    Example { summary: "Scrolling text that a press acknowledges", draft: marquee },
    Example { summary: "Key 1 starts it, key 2 shows the progress", draft: countdown },
    Example { summary: "Two on/off keys with red/green backlights", draft: toggles },
    Example { summary: "Key 1 steps through sources, key 2 goes on air", draft: oled::switcher },
    Example { summary: "Key 2 starts and stops a level meter", draft: oled::player },
    Example { summary: "The display shows a number that key 2 raises", draft: oled::set_point },
    Example { summary: "Top and bottom step, the middle chooses", draft: oled::rocker_menu },
];

const LARGE: KitModel = KitModel::Lcd64x32;
const SMALL: KitModel = KitModel::Lcd36x24;

/// A ring with a gap at the top, and a bar through the gap.
const POWER: &[u8] = &[
    62, 28, 35, 49, 19, 79, 15, 113, 25, 145, 47, 172, 78, 188, 100, 190, 122, 188, 153, 172, 175, 145, 185, 113, 181,
    79, 165, 49, 138, 28, 126, 48, 146, 64, 159, 86, 162, 111, 154, 135, 139, 154, 116, 166, 100, 167, 84, 166, 61,
    154, 46, 135, 38, 111, 41, 86, 54, 64, 74, 48, 255, 88, 0, 112, 0, 112, 105, 88, 105, 255,
];
const TICK: &[u8] = &[0, 90, 24, 66, 66, 108, 174, 0, 198, 24, 66, 156, 255];

/// A library icon above a word.
fn card(model: KitModel, icon: &str, word: &str, colour: Colour) -> Frame {
    Look::of(Icon::named(icon), colour).frame(word, model.display(Key::One))
}

fn inverted(mut frame: Frame) -> Frame {
    let mut artwork = frame.artwork();
    artwork.is_inverted = true;
    frame.set_artwork(artwork, None);
    frame
}

fn to(one: Option<u32>, two: Option<u32>) -> PerKey<Option<ClipId>> {
    PerKey([one.map(ClipId), two.map(ClipId)])
}

fn clip(id: u32, name: &str, frames: Vec<Frame>, on_press: PerKey<Option<ClipId>>) -> Clip {
    Clip { on_press, ..Clip::new(ClipId(id), name, frames) }
}

fn menu_of(id: u32, name: &str, rows: Vec<Frame>, presses: [Role; 2], wraps: bool) -> Clip {
    Clip {
        menu: Some(Menu { presses: PerKey(presses), wraps, ..Menu::default() }),
        ..Clip::new(ClipId(id), name, rows)
    }
}

fn generated(
    generator: &Generator,
    model: KitModel,
    milliseconds: u32,
    colour: Colour,
) -> Result<Vec<Frame>, EditError> {
    let typesetter = Typesetter { fonts: &Fonts::default(), own_fonts: &[] };
    let (painter, look) = (
        Painter { typesetter, hardware: Hardware::default_for(model), display: model.display(Key::One) },
        Look { colour, ..Look::default() },
    );
    Ok(generator.clips(&look, milliseconds, painter)?[0].frames.to_vec())
}

fn starter() -> Result<Draft, EditError> {
    const SINE: [i32; 32] =
        [0, 1, 2, 3, 4, 4, 5, 5, 5, 5, 5, 4, 4, 3, 2, 1, 0, -1, -2, -3, -4, -4, -5, -5, -5, -5, -5, -4, -4, -3, -2, -1];
    let trace = |id, name, height: fn(i32) -> i32, colour, next| {
        let frame = |step| {
            let picture = Bitmap::from_fn(Display::Lcd64x32.size(), |Point { x, y }| {
                let (here, next) = (height(x + step * 4), height(x + step * 4 + 1));
                (here.min(next)..=here.max(next)).contains(&(y - 24))
            });
            Frame { milliseconds: 120, backlight: Phases::steady(colour), ..Frame::new(picture) }
        };
        let mut clip = clip(id, name, (0..8).map(frame).collect(), to(None, Some(next)));
        clip.change_shared(|shared| shared.items.push(Item::label("Keyflip", Zone([1, 3, 99, 53]))));
        clip
    };
    let switch = |name: &str, outline, word, colour| {
        let icon =
            Icon { name: name.to_owned(), shape: Outline::from_bytes(outline).map_or(Shape::Named, Shape::Outline) };
        vec![Look::of(icon, colour).frame(word, Display::Lcd64x32)]
    };
    let clips = vec![
        // First and still, so that a newcomer's first stroke or word stays on the key.
        clip(0, "Ready", switch("power", POWER, "READY", Colour::CYAN), to(Some(2), None)),
        trace(1, "Sine", |x| SINE[x as usize % 32], Colour::ORANGE, 3),
        clip(2, "On", switch("check", TICK, "ON", Colour::GREEN), to(Some(0), None)),
        trace(3, "Square", |x| if x % 32 < 16 { 5 } else { -5 }, Colour::YELLOW, 1),
    ];
    Ok(Draft::with_clips("Starter", Hardware::default_for(LARGE), clips))
}

fn menu() -> Result<Draft, EditError> {
    let row = |(icon, word, colour, leads_to)| Frame { leads_to, ..card(LARGE, icon, word, colour) };
    let (done, back) = (to(None, Some(3)), to(Some(0), None));
    let rooms = [
        ("lightbulb on", "LIGHT", Colour::YELLOW, done),
        ("fan", "FAN", Colour::CYAN, to(Some(2), None)),
        ("lock", "DOOR", Colour::MAGENTA, done),
    ];
    let speeds = [
        ("fan", "SLOW", Colour::CYAN, done),
        ("fan", "FAST", Colour::CYAN, done),
        ("undo", "BACK", Colour::WHITE, back),
    ];
    let tick = Frame { milliseconds: 700, ..inverted(card(LARGE, "check bold", "DONE", Colour::GREEN)) };
    let clips = vec![
        menu_of(0, "Room", rooms.map(row).into(), [Role::Next, Role::Choose], true),
        clip(1, "Select", vec![card(LARGE, "keyboard return", "SELECT", Colour::WHITE)], to(None, None)),
        menu_of(2, "Fan", speeds.map(row).into(), [Role::Next, Role::Choose], true),
        Clip { at_end: AtEnd::GoTo(to(None, Some(1))), ..clip(3, "Done", vec![tick], to(None, None)) },
    ];
    Ok(Draft::with_clips("Two-key menu", Hardware::default_for(LARGE), clips))
}

fn thermostat() -> Result<Draft, EditError> {
    let colours = [Colour::CYAN, Colour::GREEN, Colour::AMBER, Colour::RED];
    let row = |(index, label): (usize, &String)| {
        Look { colour: colours[index / 4], ..Look::default() }.frame(label, Display::Lcd64x32)
    };
    let rows = NumberRange { unit: "°C".to_owned(), ..NumberRange::of(16, 28) }
        .labels()?
        .iter()
        .enumerate()
        .map(row)
        .collect();
    let warmer = Look { arrangement: Arrangement::Left, ..Look::of(Icon::named("thermometer"), Colour::WHITE) };
    let clips = vec![
        menu_of(0, "Temperature", rows, [Role::Previous, Role::Next], false),
        clip(1, "Warmer", vec![warmer.frame("UP", Display::Lcd64x32)], to(None, None)),
    ];
    Ok(Draft::with_clips("Thermostat", Hardware::default_for(LARGE), clips))
}

fn marquee() -> Result<Draft, EditError> {
    let scroll = Generator::Scroll { text: "Filter due for change".to_owned(), step: 4 };
    let alarm = Frame {
        backlight: Phases { on: Colour::RED, off: Colour::YELLOW },
        ..card(LARGE, "alert", "ACK", Colour::RED)
    };
    let clips = vec![
        clip(0, "Message", generated(&scroll, LARGE, 100, Colour::ORANGE)?, to(None, None)),
        clip(1, "Alarm", vec![alarm], to(Some(2), Some(3))),
        clip(2, "All clear", vec![card(LARGE, "check bold", "OK", Colour::GREEN)], to(None, None)),
        clip(3, "Test", vec![card(LARGE, "bell", "TEST", Colour::WHITE)], to(Some(0), Some(1))),
    ];
    Ok(Draft::with_clips("Marquee", Hardware::default_for(LARGE), clips))
}

fn countdown() -> Result<Draft, EditError> {
    let count = generated(&Generator::Counter(NumberRange::of(5, 1)), SMALL, 1000, Colour::YELLOW)?;
    let bar = generated(&Generator::Progress { steps: 20 }, SMALL, 250, Colour::CYAN)?;
    let go =
        Frame { milliseconds: 300, ..Look { colour: Colour::GREEN, ..Look::default() }.frame("GO", Display::Lcd36x24) };
    let clips = vec![
        clip(0, "Start", vec![card(SMALL, "play", "START", Colour::WHITE)], to(Some(2), Some(3))),
        clip(1, "Idle", vec![card(SMALL, "clock outline", "5 SEC", Colour::WHITE)], to(None, None)),
        Clip { at_end: AtEnd::GoTo(to(Some(4), None)), ..clip(2, "Count", count, to(Some(0), Some(1))) },
        Clip { at_end: AtEnd::Hold, ..clip(3, "Progress", bar, to(Some(0), Some(1))) },
        clip(4, "Go", vec![inverted(go.clone()), go], to(Some(0), Some(1))),
    ];
    Ok(Draft::with_clips("Countdown", Hardware::default_for(SMALL), clips))
}

fn toggles() -> Result<Draft, EditError> {
    let off = |icon| vec![card(SMALL, icon, "OFF", Colour::RED)];
    let on = |icon| vec![inverted(card(SMALL, icon, "ON", Colour::GREEN))];
    let clips = vec![
        clip(0, "Pump off", off("water"), to(Some(2), None)),
        clip(1, "Fan off", off("fan"), to(None, Some(3))),
        clip(2, "Pump on", on("water"), to(Some(0), None)),
        clip(3, "Fan on", on("fan"), to(None, Some(1))),
    ];
    let variant = Variant::named("IS-ENG-KIT-5-BC").unwrap_or(Variant::default_for(SMALL));
    Ok(Draft::with_clips("Toggles", Hardware::of(variant), clips))
}
