//! A menu: a clip whose frames are rows, which presses step through.

use super::{Clip, ClipId, Draft, Frame, Item, Kind, names};
use crate::kit::{Input, Key, KitModel, PerKey, PerSide, Trigger};

/// What a press does to a menu, whichever key shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Next,
    Previous,
    /// Follows the row's links.
    Choose,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Menu {
    /// The rocker's middle is key 1's.
    pub presses: PerKey<Role>,
    pub rocks: PerSide<Role>,
    /// Otherwise stepping stops at either end.
    pub wraps: bool,
    /// What the other key shows if it works the menu, unless the link to the menu says. `None` is its start clip.
    pub partner: Option<ClipId>,
}

impl Default for Menu {
    fn default() -> Self {
        Self {
            presses: PerKey([Role::Next, Role::Nothing]),
            rocks: PerSide([Role::Nothing; 2]),
            wraps: true,
            partner: None,
        }
    }
}

impl Menu {
    pub fn usual_for(model: KitModel) -> Self {
        let of_rocker = Self {
            presses: PerKey([Role::Choose, Role::Nothing]),
            rocks: PerSide([Role::Previous, Role::Next]),
            ..Self::default()
        };
        if model.has_one_key() { of_rocker } else { Self::default() }
    }

    pub fn chooses(self) -> bool {
        self.presses.0.contains(&Role::Choose) || self.rocks.0.contains(&Role::Choose)
    }

    pub fn role(mut self, input: Input) -> Role {
        *self.role_mut(input)
    }

    pub fn role_mut(&mut self, input: Input) -> &mut Role {
        if let Trigger::Rock(side) = input.trigger() { &mut self.rocks[side] } else { &mut self.presses[input.key()] }
    }

    /// `None` if the press is not one that steps.
    pub fn step(self, pressed: Input, row: usize, rows: usize) -> Option<usize> {
        match self.role(pressed) {
            Role::Next if self.wraps => Some((row + 1) % rows),
            Role::Next => Some((row + 1).min(rows - 1)),
            Role::Previous if self.wraps => Some((row + rows - 1) % rows),
            Role::Previous => Some(row.saturating_sub(1)),
            Role::Choose | Role::Nothing => None,
        }
    }
}

impl Frame {
    /// Its label on one line, or its icon's name, or else its number.
    pub fn row_name(&self, index: usize) -> String {
        let named = self.first(Kind::Label).or(self.first(Kind::Icon));
        named.map(Item::name).and_then(names::tidy).unwrap_or_else(|| format!("row {}", index + 1))
    }
}

impl Clip {
    /// Its name, with the row's if it is a menu.
    pub fn caption(&self, frame: usize) -> String {
        let row = self.frames.get(frame).filter(|_| self.menu.is_some());
        row.map_or_else(|| self.name.clone(), |row| format!("{}: {}", self.name, row.row_name(frame)))
    }

    /// Whether it is a menu that, shown on this key, is worked by the other.
    pub fn needs_other_key(&self, shown_on: Key) -> bool {
        self.menu.is_some_and(|menu| menu.presses[shown_on.other()] != Role::Nothing)
    }

    /// For when the longest label may have gone. One stale label is enough for all to be fitted again.
    pub fn refit_rows(&mut self) {
        if self.menu.is_some() {
            self.change_artwork(0, |artwork| artwork.change_first(Kind::Label, |label| label.is_stale = true));
        }
    }

    /// Where its rows lead, each with the key that changes.
    pub fn row_links(&self) -> impl Iterator<Item = (Key, ClipId)> {
        let rows = if self.menu.is_some() { &self.frames[..] } else { &[] };
        rows.iter().flat_map(|row| Key::BOTH.into_iter().filter_map(|key| Some((key, row.leads_to[key]?))))
    }

    /// Every clip that it names: in its links, its rows and as its partner.
    pub fn retarget(&mut self, change: impl Fn(ClipId) -> Option<ClipId>) {
        for (slot, target) in self.links().collect::<Vec<_>>() {
            self.set_link(slot, change(target));
        }
        if self.row_links().any(|(_, target)| change(target) != Some(target)) {
            for row in self.frames_mut() {
                row.leads_to = row.leads_to.map(|target| change(target?));
            }
        }
        if let Some(menu) = &mut self.menu {
            menu.partner = menu.partner.and_then(change);
        }
    }
}

impl Draft {
    /// Whether it is a menu, or is what the other key shows while it works one.
    pub fn works_a_menu(&self, id: ClipId) -> bool {
        let mut menus = self.clips_by_id();
        menus.retain(|_, clip| clip.menu.is_some());
        let is_partner =
            |(key, shown): (Key, ClipId)| menus.get(&shown).and_then(|menu| self.partner_of(menu, key)) == Some(id);
        menus.contains_key(&id) || self.assignments().any(is_partner)
    }
}
