//! Random projects and presses, and ways to watch them play, for property tests.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{AtEnd, Clip, ClipId, Draft, Frame, Hardware, Project, Storage};
use crate::emulator::{Emulator, Readings};
use crate::kit::{
    Address, BacklightKind, Bitmap, Colour, Display, Flash, Input, Key, KitModel, Level, PerKey, PerSide, Phases,
    Variant, digest, hex,
};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x4B46),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// A picture that differs for every number.
pub fn numbered_for(display: Display, number: u32) -> Bitmap {
    let picture = Bitmap::from_fn(display.size(), |point| point.y == 1 && point.x < 32 && number >> point.x & 1 == 1);
    if display.is_in_colour() { picture.tinted(Colour(0x1234)) } else { picture }
}

/// For key 1.
pub fn numbered_picture(model: KitModel, number: u32) -> Bitmap {
    numbered_for(model.display(Key::One), number)
}

/// Chooses clips that a key can show. Of a mixed kit's, those with an even id are key 1's.
#[derive(Clone, Copy)]
pub struct Linker {
    pub model: KitModel,
    pub count: u32,
}

impl Linker {
    pub fn clip_for(self, key: Key, random: &mut fastrand::Rng) -> ClipId {
        let fitting = (0..self.count).filter(|id| display_of(self.model, *id) == self.model.display(key));
        ClipId(random.choice(fitting.collect::<Vec<_>>()).unwrap())
    }

    /// Each key that the kit has gets a link one time in `odds`.
    pub fn links(self, odds: u8, random: &mut fastrand::Rng) -> PerKey<Option<ClipId>> {
        PerKey::from_fn(|key| {
            (random.u8(..odds) == 0 && self.model.keys().contains(&key)).then(|| self.clip_for(key, random))
        })
    }

    pub fn rocks(self, odds: u8, random: &mut fastrand::Rng) -> PerSide<Option<ClipId>> {
        PerSide([(); 2].map(|()| self.links(odds, random)[Key::One].filter(|_| self.model.has_one_key())))
    }

    pub fn starts(self, random: &mut fastrand::Rng) -> PerKey<ClipId> {
        let one = self.clip_for(Key::One, random);
        PerKey([one, if self.model.has_one_key() { one } else { self.clip_for(Key::Two, random) }])
    }
}

fn display_of(model: KitModel, id: u32) -> Display {
    model.display(Key::BOTH[id as usize % 2])
}

/// Clips of frames with these durations, named A, B and so on, with ids from 0.
pub fn project_of(durations: &[&[u32]]) -> Project {
    project_for(KitModel::Lcd64x32, durations)
}

pub fn project_for(model: KitModel, durations: &[&[u32]]) -> Project {
    let clip = |(id, durations): (u32, &&[u32])| {
        let frame = |(index, milliseconds): (u32, &u32)| Frame {
            milliseconds: *milliseconds,
            ..Frame::new(numbered_for(display_of(model, id), id << 16 | index))
        };
        Clip::new(
            ClipId(id),
            &char::from(b'A' + id as u8 % 26).to_string(),
            (1..).zip(durations.iter()).map(frame).collect(),
        )
    };
    Project::new(Draft::with_clips("Test", Hardware::default_for(model), (0..).zip(durations).map(clip).collect()))
        .unwrap()
}

/// Few distinct durations, so that runs form and timers often expire together.
pub fn any_project(models: &'static [KitModel]) -> impl Strategy<Value = Project> {
    (any::<u64>(), prop::sample::select(models), 1..6_u32).prop_map(|(seed, model, count)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let linker = Linker { model, count: count.max(model.displays().len() as u32) };
        let variants: Vec<Variant> = Variant::ALL.into_iter().filter(|variant| variant.model() == model).collect();
        let hardware = Hardware::of(random.choice(variants).unwrap());
        let palette = BacklightKind::Rgb64.palette();
        let clips = (0..linker.count).map(|id| {
            let display = display_of(model, id);
            let frames = (0..random.u32(1..6)).map(|index| {
                let (on, off) = (palette[random.usize(..64)], palette[random.usize(..64)]);
                Frame {
                    milliseconds: [100, 100, 100, 100, 200, 50, 330, 1200][random.usize(..8)],
                    backlight: match display {
                        Display::Rocker => Phases::steady(Colour::OFF),
                        _ if random.u8(..4) == 0 && !display.is_oled() => Phases { on, off },
                        _ => Phases::steady(on),
                    },
                    ..Frame::new(numbered_for(display, id << 8 | index))
                }
            });
            let mut clip = Clip::new(ClipId(id), &format!("Clip {id}"), frames.collect());
            let go_to = AtEnd::GoTo(linker.links(2, &mut random));
            (clip.on_press, clip.on_rock) = (linker.links(2, &mut random), linker.rocks(2, &mut random));
            clip.at_end = [AtEnd::Loop, AtEnd::Hold, go_to, go_to][random.usize(..4)];
            clip.pin = Address::new(0x60 + 0x10 * id as u16).filter(|_| random.u8(..4) == 0);
            if random.u8(..4) == 0 {
                clip.storage = Storage::ForKey(Key::BOTH[random.usize(..2)]);
            }
            clip
        });
        let mut draft = Draft::with_clips("Random", hardware, clips.collect());
        draft.settings.start = linker.starts(&mut random);
        draft.settings.level = model.level_from_low_bits(random.u8(..));
        draft.settings.customer_bytes = random.bool().then(|| random.u16(1..));
        Project::new(draft).unwrap()
    })
}

/// Flash does not say which key a clip is for unless a link does. That matters only where the keys'
/// LEDs are wired differently, and there an unlinked clip reads back with a spare copy.
pub fn any_project_that_flash_describes(models: &'static [KitModel]) -> impl Strategy<Value = Project> {
    any_project(models).prop_map(|mut project| {
        let PerKey([one, two]) = project.hardware().backlights;
        for index in 0..project.clips.len() {
            if one != two && project.keys_of(project.clips[index].id).is_empty() {
                let id = project.clips[index].id;
                project.clips[index].on_press[Key::Two] = Some(id);
            }
            let Clip { id, storage, .. } = project.clips[index];
            if one != two && matches!(storage, Storage::ForKey(key) if !project.keys_of(id).contains(&key)) {
                project.clips[index].storage = Storage::default();
            }
        }
        project
    })
}

/// Which input is tapped at which millisecond. A kit passes over those that it lacks.
pub type Presses = Vec<(u64, Input)>;

pub const WATCHED_MILLISECONDS: u64 = 3000;
pub const INPUTS: [Input; 5] = [Input::Key1, Input::Key2, Input::Top, Input::Middle, Input::Bottom];

pub fn any_presses() -> impl Strategy<Value = Presses> {
    let press =
        (1..WATCHED_MILLISECONDS / 10, prop::sample::select(&INPUTS[..])).prop_map(|(time, input)| (time * 10, input));
    prop::collection::vec(press, 0..20)
}

pub fn pressed_at(time: u64, presses: &Presses, model: KitModel) -> impl Iterator<Item = Input> {
    presses
        .iter()
        .filter(move |(at, input)| *at == time && model.facts().inputs.contains(input))
        .map(|(_, input)| *input)
}

/// To keep failures readable, the picture is its packed bytes in hex without the zeros at the end, or in colour a digest.
pub type Look = (String, Colour, Level);

/// Each millisecond at which the keys changed, and how they looked then.
pub type Film = Vec<(u64, PerKey<Look>)>;

pub fn film(model: KitModel, mut look_at: impl FnMut(u64) -> PerKey<(Bitmap, Colour, Level)>) -> Film {
    let of_own_keys =
        |looks: PerKey<_>| if model.has_one_key() { PerKey::both(Clone::clone(&looks[Key::One])) } else { looks };
    let mut film: Vec<_> = (0..WATCHED_MILLISECONDS).map(|time| (time, of_own_keys(look_at(time)))).collect();
    film.dedup_by(|later, earlier| later.1 == earlier.1);
    let look = |(picture, colour, level): (Bitmap, _, _)| match picture.words_over(colour) {
        Some(words) => (digest(&words).to_string(), Colour::OFF, level),
        None => (hex::encode(picture.packed()).trim_end_matches('0').to_owned(), colour, level),
    };
    film.into_iter().map(|(time, looks)| (time, looks.map(look))).collect()
}

/// Watches a kit that holds this flash, from the moment that it is up.
pub fn film_kit(flash: Flash, readings: Readings, hardware: Hardware, presses: &Presses) -> Film {
    let mut kit = Emulator::with_flash(flash, readings);
    let booted = Duration::from_millis(if readings.for_model(hardware.model()).follows_manuals { 0 } else { 50 });
    film(hardware.model(), |time| {
        let now = booted + Duration::from_millis(time);
        kit.poll_bytes(now);
        for input in pressed_at(time, presses, hardware.model()) {
            kit.move_key_promptly(input, true, now);
            kit.move_key_promptly(input, false, now);
        }
        PerKey::from_fn(|key| {
            let face = kit.face(key);
            (face.picture.clone(), hardware.backlights[key].colour(face.backlight), face.level)
        })
    })
}
