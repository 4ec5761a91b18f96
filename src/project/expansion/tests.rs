use proptest::prelude::*;

use super::*;
use crate::emulator::Readings;
use crate::kit::{Address, Bitmap, KitModel};
use crate::project::testing::{
    Film, INPUTS, Linker, Presses, WATCHED_MILLISECONDS, film, film_kit, pressed_at, project_for, project_of, seeded,
};
use crate::project::{Menu, Project, compile};

const ROLES: [Role; 4] = [Role::Next, Role::Previous, Role::Choose, Role::Nothing];

fn menu(presses: [Role; 2], wraps: bool) -> Option<Menu> {
    Some(Menu { presses: PerKey(presses), wraps, ..Menu::default() })
}

/// Up to `most_menus` of its clips are menus. Any clip may lead to any, on either key.
fn random_project(seed: u64, most_menus: usize) -> Project {
    let mut random = fastrand::Rng::with_seed(seed);
    let model = *KitModel::OLEDS.get(random.usize(..8)).unwrap_or(&KitModel::Lcd64x32);
    let linker = Linker { model, count: random.u32(2..6) };
    let durations: Vec<Vec<u32>> = (0..linker.count)
        .map(|_| (0..random.u32(1..5)).map(|_| [100, 100, 200, 330][random.usize(..4)]).collect())
        .collect();
    let mut draft = project_for(model, &durations.iter().map(Vec::as_slice).collect::<Vec<_>>()).draft();
    for (index, clip) in draft.clips.iter_mut().enumerate() {
        let is_menu = index == 0 || (index < most_menus && random.bool());
        let odds = if is_menu { 6 } else { 3 };
        (clip.on_press, clip.on_rock) = (linker.links(odds, &mut random), linker.rocks(odds, &mut random));
        if is_menu {
            let partner = linker.links(2, &mut random)[Key::BOTH[index % 2].other()].filter(|_| !model.has_one_key());
            let mut menu = Menu { wraps: random.bool(), partner, ..Menu::default() };
            model.facts().inputs.iter().for_each(|input| *menu.role_mut(*input) = ROLES[random.usize(..4)]);
            clip.menu = Some(menu);
            clip.frames_mut().iter_mut().for_each(|row| row.leads_to = linker.links(3, &mut random));
        } else {
            clip.at_end = [AtEnd::Loop, AtEnd::Hold, AtEnd::GoTo(linker.links(2, &mut random))][random.usize(..3)];
        }
    }
    draft.settings.start = linker.starts(&mut random);
    for key in model.keys_with(draft.clips[0].display).filter(|_| random.bool()) {
        draft.settings.start[key] = ClipId(0);
    }
    Project::new(draft).unwrap()
}

fn random_presses(seed: u64) -> Presses {
    let mut random = fastrand::Rng::with_seed(seed);
    (1..WATCHED_MILLISECONDS / 70).map(|step| (step * 70, INPUTS[random.usize(..5)])).collect()
}

/// The two keys as docs/using.md describes them, with variables for where each is.
struct Reading<'a> {
    project: &'a Project,
    clips: PerKey<&'a Clip>,
    frames: PerKey<usize>,
    since: PerKey<u64>,
}

impl Reading<'_> {
    fn show(&mut self, mut links: Links, time: u64) {
        let named = links;
        for key in Key::BOTH.into_iter().filter(|key| named[key.other()].is_none()) {
            let Some(arriving) = named[key].and_then(|id| self.project.clip(id)) else { continue };
            let is_worked_by_other =
                |clip: &Clip| clip.menu.is_some_and(|menu| menu.presses[key.other()] != Role::Nothing);
            if is_worked_by_other(arriving) {
                links[key.other()] = arriving.menu.unwrap().partner.or(Some(self.project.settings.start[key.other()]));
            } else if is_worked_by_other(self.clips[key]) {
                links[key.other()] = Some(self.clips[key.other()].id);
            }
        }
        for key in Key::BOTH {
            if let Some(id) = links[key] {
                (self.clips[key], self.frames[key], self.since[key]) = (self.project.clip(id).unwrap(), 0, time);
            }
        }
    }

    fn tick(&mut self, key: Key, time: u64) {
        let (clip, frame) = (self.clips[key], self.frames[key]);
        if clip.is_timed(frame) && time == self.since[key] + u64::from(clip.frames[frame].milliseconds) {
            (self.frames[key], self.since[key]) = ((frame + 1) % clip.frames.len(), time);
            if frame + 1 == clip.frames.len() {
                self.show(clip.end_links(), time);
            }
        }
    }

    fn press(&mut self, input: Input, time: u64) {
        let (pressed, model) = (input.key(), self.project.model());
        let (mut links, mut stepped) = (self.clips[pressed].targets(input.trigger()), Vec::new());
        for key in [pressed, pressed.other()].into_iter().filter(|key| model.keys().contains(key)) {
            let (clip, row) = (self.clips[key], self.frames[key]);
            let Some(menu @ Menu { wraps, .. }) = clip.menu else { continue };
            let (first, last) = (0, clip.frames.len() - 1);
            match menu.role(input) {
                Role::Next => stepped.push((
                    key,
                    clip,
                    if row < last {
                        row + 1
                    } else if wraps {
                        first
                    } else {
                        last
                    },
                )),
                Role::Previous => stepped.push((
                    key,
                    clip,
                    if row > first {
                        row - 1
                    } else if wraps {
                        last
                    } else {
                        first
                    },
                )),
                Role::Choose => links = PerKey::from_fn(|key| clip.frames[row].leads_to[key].or(links[key])),
                Role::Nothing => {}
            }
        }
        stepped.iter().for_each(|(key, ..)| links[*key] = None);
        self.since = PerKey::both(time);
        self.show(links, time);
        for (key, clip, row) in stepped {
            (self.clips[key], self.frames[key]) = (clip, row);
        }
    }
}

fn film_as_read(project: &Project, presses: &Presses) -> Film {
    let clips = project.settings.start.map(|id| project.clip(id).unwrap());
    let mut reading = Reading { project, clips, frames: PerKey::both(0), since: PerKey::both(0) };
    film(project.model(), |time| {
        project.model().keys().iter().for_each(|key| reading.tick(*key, time));
        pressed_at(time, presses, project.model()).for_each(|input| reading.press(input, time));
        PerKey::from_fn(|key| {
            let frame = &reading.clips[key].frames[reading.frames[key]];
            (Bitmap::clone(&frame.picture), frame.backlight.on, project.settings.level)
        })
    })
}

fn film_compiled(project: &Project, presses: &Presses) -> Film {
    film_kit(compile(project).unwrap().flash, Readings::of(&["firmware"]), project.hardware(), presses)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_kit_plays_random_menus_as_they_read(seed in any::<u64>()) {
        let (project, presses) = (random_project(seed, 4), random_presses(seed));
        prop_assert_eq!(film_compiled(&project, &presses), film_as_read(&project, &presses));
    }

    #[test]
    fn a_menu_that_is_turned_into_clips_plays_as_it_did(seed in any::<u64>()) {
        let (project, presses) = (random_project(seed, 1), random_presses(seed));
        let ordinary = Project::new(expand(&project, Some(ClipId(0))).unwrap().draft).unwrap();
        prop_assert!(ordinary.clips.iter().all(|clip| clip.menu.is_none()));
        prop_assert_eq!(film_compiled(&ordinary, &presses), film_as_read(&project, &presses));
    }

    #[test]
    fn one_of_several_menus_can_be_turned_into_clips(seed in any::<u64>()) {
        let project = random_project(seed, 4);
        let rest = Project::new(expand(&project, Some(ClipId(0))).unwrap().draft).unwrap();
        prop_assert!(rest.clip(ClipId(0)).is_none() && compile(&rest).is_ok());
    }
}

fn addresses(project: &Project) -> Vec<String> {
    let compiled = compile(project).unwrap();
    compiled.placements.iter().map(|copy| format!("{} {}", copy.first, compiled.clip_name(copy.clip))).collect()
}

#[test]
fn the_other_key_gets_a_copy_for_each_row_only_if_it_works_the_menu() {
    let mut project = project_of(&[&[100, 100], &[100]]);
    project.clips[0].menu = menu([Role::Next, Role::Nothing], true);
    assert_eq!(addresses(&project), ["0001 A: row 1", "0002 A: row 2", "0003 B"]);
    project.clips[0].menu = menu([Role::Nothing, Role::Next], false);
    assert_eq!(
        addresses(&project),
        ["0001 A: row 1", "0002 A: row 2", "0003 B, beside A: row 1", "0004 B, beside A: row 2"]
    );
}

#[test]
fn a_pinned_menu_has_its_rows_one_after_another() {
    let mut project = project_of(&[&[100], &[100, 100]]);
    (project.clips[1].menu, project.clips[1].pin) = (menu([Role::Nothing, Role::Next], true), Address::new(0x20));
    assert_eq!(addresses(&project), ["0001 A", "0020 B: row 1", "0021 B: row 2"]);
    project.clips[1].pin = Address::new(0x7FF);
    assert_eq!(compile(&project).err(), Some(CompileError::PinPastEnd(ClipId(1))));
}

#[test]
fn a_menu_whose_copies_cannot_fit_is_named() {
    let mut project = project_of(&[&[100; 300], &[100; 8]]);
    project.clips[0].menu = menu([Role::Nothing, Role::Next], true);
    assert_eq!(compile(&project).err(), Some(CompileError::MenuTooLarge(ClipId(0))));
}
