//! Moves a project to another kit.

use std::collections::{HashMap, HashSet};

use super::Editor;
use super::fitting::fit_to_keys;
use super::resizing::ClipResizing;
use crate::kit::{Display, Key, KitModel, LinkSlot, PerKey, PerSide};
use crate::project::{AtEnd, Clip, ClipId, Draft, Frame, Hardware, Kind, Menu, Project, Role, Storage};

/// A project's pictures on their way to another model, a few at a time. The project may be edited
/// meanwhile: a clip whose frames have changed is simply done again.
#[derive(Debug)]
pub struct Resizing {
    hardware: Hardware,
    clips: HashMap<ClipId, ClipResizing>,
}

impl Resizing {
    pub fn to(hardware: Hardware) -> Self {
        Self { hardware, clips: HashMap::new() }
    }

    /// For each clip, that of the first key that shows it. Any other keeps its display if it can.
    fn displays(&self, draft: &Draft) -> Vec<Display> {
        let (model, shown) = (self.hardware.model(), draft.assignments().collect::<HashSet<_>>());
        let display = |clip: &Clip| {
            let key = Key::BOTH.into_iter().find(|key| shown.contains(&(*key, clip.id)));
            model.display(key.or(model.keys_with(clip.display).next()).unwrap_or(Key::One))
        };
        draft.clips.iter().map(display).collect()
    }

    /// `None` if the clip can stay as it is.
    fn take(&mut self, clip: &Clip, display: Display) -> Option<ClipResizing> {
        let begun = self.clips.remove(&clip.id).filter(|begun| begun.is_for(clip, display));
        let fresh = || ClipResizing::of(clip, display, self.hardware.backlights[Key::One]);
        (display != clip.display).then(|| begun.unwrap_or_else(fresh))
    }

    /// Does about this many pixels. Returns how many of the project's frames are done.
    pub fn advance(&mut self, project: &Project, mut pixels: usize) -> usize {
        let mut done = 0;
        for (clip, display) in project.clips.iter().zip(self.displays(project)) {
            if pixels == 0 && display != clip.display && !self.clips.contains_key(&clip.id) {
                continue;
            }
            let Some(mut resizing) = self.take(clip, display) else {
                done += clip.frames.len();
                continue;
            };
            let area = |display: Display| (display.size().width * display.size().height) as usize;
            while pixels > 0 && resizing.step() {
                pixels = pixels.saturating_sub(area(display).max(area(clip.display)));
            }
            done += resizing.frames_done();
            self.clips.insert(clip.id, resizing);
        }
        done
    }
}

/// What was key 2's alone keeps working by itself, on the rocker. Key 2's other links go.
fn rewire_for_rocker(draft: &mut Draft) {
    let on_key_one: HashSet<ClipId> =
        draft.assignments().filter(|(key, _)| *key == Key::One).map(|(_, id)| id).collect();
    for clip in &mut draft.clips {
        let key = if on_key_one.contains(&clip.id) { Key::One } else { Key::Two };
        let own = |links: PerKey<Option<ClipId>>| PerKey([links[key].or(links[Key::One]), None]);
        (clip.on_press, clip.storage) = (own(clip.on_press), Storage::default());
        if let AtEnd::GoTo(links) = clip.at_end {
            clip.at_end = AtEnd::GoTo(own(links));
        }
        if let Some(menu) = clip.menu {
            let presses = PerKey([if menu.chooses() { Role::Choose } else { Role::Nothing }, Role::Nothing]);
            clip.menu = Some(Menu { presses, wraps: menu.wraps, ..Menu::usual_for(KitModel::Rocker) });
            clip.frames_mut().iter_mut().for_each(|row| row.leads_to = own(row.leads_to));
        }
    }
    draft.settings.start[Key::Two] = draft.settings.start[Key::One];
}

/// Key 2 gets a blank clip, and takes over one of a menu's three jobs.
fn rewire_for_keys(draft: &mut Draft) {
    for clip in &mut draft.clips {
        clip.on_rock = PerSide::default();
        if let Some(menu) = &mut clip.menu {
            let presses = if menu.chooses() { [Role::Next, Role::Choose] } else { [Role::Previous, Role::Next] };
            *menu = Menu { presses: PerKey(presses), wraps: menu.wraps || menu.chooses(), ..Menu::default() };
        }
    }
    let (name, frame) = (draft.unique_names().take("Clip 2"), Frame::new(draft.model().display(Key::Two).blank()));
    draft.settings.start[Key::Two] = draft.unused_id();
    draft.clips.push(Clip::new(draft.unused_id(), &name, vec![frame]));
}

impl Draft {
    /// How many links and starts are for a key or a press that this model lacks.
    pub fn links_foreign_to(&self, model: KitModel) -> usize {
        let is_foreign = |slot: &LinkSlot| !model.facts().links.contains(slot);
        let start = usize::from(model.has_one_key() && self.settings.start[Key::One] != self.settings.start[Key::Two]);
        start + self.clips.iter().flat_map(Clip::all_links).filter(|(slot, _)| is_foreign(slot)).count()
    }
}

fn change_model(draft: &mut Draft, mut resizing: Resizing) {
    let (from, to) = (draft.model(), resizing.hardware.model());
    let displays = resizing.displays(draft);
    for (clip, display) in draft.clips.iter_mut().zip(displays) {
        if let Some(resizing) = resizing.take(clip, display) {
            resizing.finish(clip);
        }
    }
    // The level means something else on each kind of controller.
    if from.facts().controller != to.facts().controller {
        draft.settings.level = to.facts().level_of_new_projects;
    }
    if to.has_one_key() {
        rewire_for_rocker(draft);
    }
    draft.settings.hardware = resizing.hardware;
    if from.has_one_key() {
        rewire_for_keys(draft);
    }
    fit_to_keys(draft);
}

impl Editor {
    pub fn set_hardware(&mut self, hardware: Hardware) {
        self.set_kit_settings(self.project().settings.customer_bytes, Resizing::to(hardware));
    }

    /// As one undo step. Whatever `resizing` has not done yet is done now.
    pub fn set_kit_settings(&mut self, customer_bytes: Option<u16>, resizing: Resizing) {
        let (before, hardware) = (self.project().hardware(), resizing.hardware);
        if hardware.model() != before.model() {
            (self.selection, self.cursor, self.stroke_end) = (None, None, None);
        }
        self.edit(|project, _| {
            if hardware.model() != before.model() {
                change_model(project, resizing);
            }
            for clip in project
                .clips
                .iter_mut()
                .filter(|clip| hardware.pixel_aspect(clip.display) != before.pixel_aspect(clip.display))
            {
                clip.change_items(|item| item.is_stale |= item.kind() == Kind::Icon);
            }
            (project.settings.hardware, project.settings.customer_bytes) = (hardware, customer_bytes);
        });
    }
}
