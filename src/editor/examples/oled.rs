//! One example for each OLED kit. All are on black, which spares the panels.

use embedded_graphics::prelude::*;

use super::{clip, menu_of, to};
use crate::editor::{EditError, Look, NumberRange};
use crate::kit::{Colour, Display, Ink, KitModel, PerSide};
use crate::lettering::Icon;
use crate::project::{Arrangement, AtEnd, Clip, ClipId, Draft, Frame, Hardware, Item, Menu, Role, Zone};

const SKY: Colour = Colour::of_rgb([64, 170, 255]);

/// A coloured icon above a white word.
fn card(display: Display, icon: &str, word: &str, colour: Colour) -> Frame {
    let mut frame = Look::of(Icon::named(icon), Colour::OFF).frame(word, display);
    let mut artwork = frame.artwork();
    if display.is_in_colour() {
        artwork.items[0].ink = Ink::Colour(colour);
    }
    frame.set_artwork(artwork, None);
    frame
}

pub fn switcher() -> Result<Draft, EditError> {
    let card = |icon, word: &str, colour| card(Display::Oled96x64, icon, word, colour);
    let sources = [("video", "CAM 1", SKY), ("video", "CAM 2", Colour::LIME), ("monitor", "SLIDES", Colour::AMBER)];
    let rows = sources.map(|(icon, word, colour)| card(icon, word, colour));
    let on_air = [Colour::RED, Colour::of_rgb([96, 0, 0])]
        .map(|colour| Frame { milliseconds: 500, ..card("record", "ON AIR", colour) });
    let clips = vec![
        menu_of(0, "Source", rows.into(), [Role::Next, Role::Nothing], true),
        clip(1, "Standby", vec![card("power", "STANDBY", Colour::GREEN)], to(None, Some(2))),
        clip(2, "On air", on_air.into(), to(None, Some(1))),
    ];
    Ok(Draft::with_clips("Switcher", Hardware::default_for(KitModel::OledFf), clips))
}

/// Eight bars that go from green to red.
fn meter(step: i32) -> Frame {
    let blank = Display::Oled96x64.blank();
    let picture = blank.remade(blank.size(), |Point { x, y }| {
        let (bar, height) = (x / 12, 63 - y);
        let is_lit =
            height < 10 + (bar * 17 + step * (bar + 5) * 7) % 32 && (2..10).contains(&(x % 12)) && height % 3 != 2;
        let colour = Colour::of_rgb([(height * 12).min(255) as u8, (500 - height * 12).clamp(0, 255) as u8, 0]);
        if is_lit { Ink::Colour(colour) } else { Ink::Clear }
    });
    Frame { milliseconds: 150, ..Frame::new(picture) }
}

pub fn player() -> Result<Draft, EditError> {
    let mut playing = clip(2, "Playing", (0..6).map(meter).collect(), to(Some(0), Some(1)));
    playing.change_shared(|shared| {
        shared.items.push(Item { ink: Ink::Colour(SKY), ..Item::label("Playing", Zone([1, 2, 99, 30])) })
    });
    let clips = vec![
        clip(0, "Stopped", vec![card(Display::Oled96x64, "music note", "READY", SKY)], to(Some(2), Some(3))),
        clip(1, "Play", vec![card(Display::Oled64x48, "play", "PLAY", Colour::GREEN)], to(Some(2), Some(3))),
        playing,
        clip(3, "Stop", vec![card(Display::Oled64x48, "stop", "STOP", Colour::RED)], to(Some(0), Some(1))),
    ];
    Ok(Draft::with_clips("Player", Hardware::default_for(KitModel::OledFs), clips))
}

pub fn set_point() -> Result<Draft, EditError> {
    let row = |(index, label): (u8, &String)| {
        let ink = Some(Colour::of_rgb([60 + index * 24, 150, 255 - index * 28]));
        Look { ink, ..Look::usual_for(Display::Oled52x36) }.frame(label, Display::Oled52x36)
    };
    let labels = NumberRange { unit: "°C".to_owned(), ..NumberRange::of(17, 25) }.labels()?;
    let clips = vec![
        menu_of(0, "Temperature", (0..).zip(&labels).map(row).collect(), [Role::Previous, Role::Next], false),
        clip(1, "Warmer", vec![card(Display::Oled64x48, "thermometer", "UP", Colour::ORANGE)], to(None, None)),
    ];
    Ok(Draft::with_clips("Set point", Hardware::default_for(KitModel::OledDs), clips))
}

pub fn rocker_menu() -> Result<Draft, EditError> {
    let row = |(icon, word, target): (&str, &str, u32)| {
        let look = Look { arrangement: Arrangement::Left, ..Look::of(Icon::named(icon), Colour::OFF) };
        Frame { leads_to: to(Some(target), None), ..look.frame(word, Display::Rocker) }
    };
    let menu = |id, name, rows: Vec<Frame>| Clip {
        menu: Some(Menu::usual_for(KitModel::Rocker)),
        ..Clip::new(ClipId(id), name, rows)
    };
    let done = Frame { milliseconds: 800, ..card(Display::Rocker, "check bold", "DONE", Colour::WHITE) };
    let clips = vec![
        menu(0, "Main", [("fan", "FAN", 1), ("lightbulb on", "LAMP", 2), ("lock", "LOCK", 2)].map(row).into()),
        menu(1, "Fan", [("fan", "SLOW", 2), ("fan", "FAST", 2), ("undo", "BACK", 0)].map(row).into()),
        Clip {
            at_end: AtEnd::GoTo(to(Some(0), None)),
            on_rock: PerSide([Some(ClipId(0)); 2]),
            ..clip(2, "Done", vec![done], to(None, None))
        },
    ];
    Ok(Draft::with_clips("Rocker menu", Hardware::default_for(KitModel::Rocker), clips))
}
