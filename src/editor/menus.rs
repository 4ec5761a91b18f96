//! A menu as a list that is being edited, and what can be done with a whole one.

use super::clips::start_on;
use super::{EditError, Editor, Focus, Look};
use crate::kit::{Bitmap, Colour, Display, Ink, Key, PerKey, Phases};
use crate::lettering::{Font, Icon};
use crate::project::{
    Arrangement, Artwork, Clip, ClipId, Content, Draft, Frame, Hardware, Item, Kind, Menu, Position, Zone, expand,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MenuForm {
    pub name: String,
    pub menu: Menu,
    /// The key that is to start on it.
    pub start_on: Option<Key>,
    /// Whether each row that leads nowhere is to get a clip that shows it as chosen.
    pub gives_rows_clips: bool,
    /// Its frames go on past the rows with those that were removed, as retyping the list brings them back.
    clip: Clip,
    rows: usize,
    is_new: bool,
    arrangement: Arrangement,
}

/// For each label, the old row that it was: one with the same text, or one that it was split from, or else the one in
/// its place. Only the first `shown` old rows were in the list just now.
fn match_rows(old: &[String], shown: usize, labels: &[String]) -> Vec<Option<usize>> {
    let was_split_from =
        |row: usize, label: &str| row < shown && (old[row].starts_with(label) || old[row].ends_with(label));
    let same_place = |(index, label): (usize, &String)| (old.get(index) == Some(label)).then_some(index);
    let mut matches: Vec<Option<usize>> = labels.iter().enumerate().map(same_place).collect();
    let mut free: Vec<usize> = (0..old.len()).filter(|row| matches.get(*row) != Some(&Some(*row))).collect();
    let rules: [&dyn Fn(usize, usize) -> bool; 3] =
        [&|row, index| old[row] == labels[index], &|row, index| was_split_from(row, &labels[index]), &|row, index| {
            row == index
        }];
    for rule in rules {
        for (index, found) in matches.iter_mut().enumerate().filter(|(_, found)| found.is_none()) {
            *found = free.iter().position(|row| rule(*row, index)).map(|position| free.remove(position));
        }
    }
    matches
}

/// What a new row starts with: a label, and whatever else every row has.
fn common_artwork(rows: &[Frame], display: Display) -> Artwork {
    let all: Vec<Artwork> = rows.iter().map(Frame::artwork).collect();
    // A row with no label may have one in its paint.
    let labelled = rows.iter().position(|row| row.first(Kind::Label).is_some());
    let Some(mut common) = labelled.map(|row| all[row].clone()) else { return Artwork::of(display.blank()) };
    if all.iter().any(|other| other.paint != common.paint) {
        common.paint = display.blank();
    }
    let mut has_label = false;
    common.items.retain(|item| {
        let is_first_label = item.kind() == Kind::Label && !std::mem::replace(&mut has_label, true);
        is_first_label || all.iter().all(|other| other.items.iter().any(|own| own.content == item.content))
    });
    common.is_inverted = all.iter().all(|other| other.is_inverted);
    common
}

fn label_of((index, row): (usize, &Frame)) -> String {
    row.first(Kind::Label).map_or_else(|| row.row_name(index), |label| label.name().to_owned())
}

impl MenuForm {
    /// Only a project's first menu takes key 1. Later ones are usually chosen from another, and are worked as that is.
    pub fn new(project: &Draft, display: Display) -> Self {
        let (model, is_first) = (project.model(), project.clips.iter().all(|clip| clip.menu.is_none()));
        let display = if is_first { model.display(Key::One) } else { display };
        let mut alike = project.clips.iter().filter(|clip| clip.display == display).filter_map(|clip| clip.menu);
        let menu = alike.rfind(|menu| menu.chooses()).or(Some(Menu::usual_for(model)));
        let clip = Clip { menu, ..Clip::new(ClipId(0), "Menu", vec![Look::usual_for(display).frame("", display)]) };
        Self { rows: 0, is_new: true, start_on: is_first.then_some(Key::One), ..Self::of(&clip) }
    }

    pub fn of(clip: &Clip) -> Self {
        let (mut padded, blank) = (clip.clone(), || Look::usual_for(clip.display).frame("", clip.display));
        padded.frames_mut().extend(clip.frames.is_empty().then(|| clip.adopt(blank())));
        Self {
            name: clip.name.clone(),
            menu: clip.menu.unwrap_or_default(),
            start_on: None,
            gives_rows_clips: false,
            clip: padded,
            rows: clip.frames.len(),
            is_new: false,
            arrangement: clip.items().find_map(|(_, item)| Arrangement::of(item)).unwrap_or_default(),
        }
    }

    pub fn is_new(&self) -> bool {
        self.is_new
    }

    pub fn display(&self) -> Display {
        self.clip.display
    }

    /// On a mixed kit, the rows are redrawn for that key.
    pub fn set_start(&mut self, key: Option<Key>, hardware: Hardware) {
        self.start_on = key;
        if let Some(key) = key.filter(|key| hardware.model().display(*key) != self.display()) {
            self.clip.redraw_for(hardware.model().display(key), hardware.backlights[key]);
            self.menu.partner = None;
        }
    }

    /// One for each row.
    pub fn lines(&self) -> String {
        let labels = self.clip.frames[..self.rows].iter().enumerate().map(label_of);
        labels.map(|label| label.replace('\n', "|")).collect::<Vec<_>>().join("\n")
    }

    /// A row keeps its icon, colour and links through being renamed or moved. A new one has the colour before it.
    pub fn set_labels(&mut self, labels: &[String]) {
        let old = self.clip.frames.clone();
        let old_labels: Vec<String> = old.iter().enumerate().map(label_of).collect();
        let (matches, mut rows) = (match_rows(&old_labels, self.rows, labels), Vec::<Frame>::new());
        let mut blank = Frame { leads_to: PerKey::default(), ..old[0].clone() };
        blank.set_artwork(common_artwork(&old, self.clip.display), self.clip.shared.as_deref());
        for found in &matches {
            // In colour, the background goes with the text's colour.
            let before = rows.last().filter(|_| !self.display().is_in_colour());
            let new = || Frame { backlight: before.unwrap_or(&blank).backlight, ..blank.clone() };
            rows.push(found.map_or_else(new, |row| old[row].clone()));
        }
        rows.extend((0..old.len()).filter(|row| !matches.contains(&Some(*row))).map(|row| old[row].clone()));
        let fresh = self
            .first(Kind::Label)
            .cloned()
            .unwrap_or_else(|| self.look(None).label("", self.zone(Kind::Label), self.display()));
        (*self.clip.frames_mut(), self.rows) = (rows, labels.len());
        for (row, (label, found)) in labels.iter().zip(matches).enumerate() {
            if found.is_none_or(|found| old_labels[found] != *label) {
                self.put_item(row, &fresh, Some(&Content::Label(label.clone(), Default::default())));
            }
        }
    }

    fn first(&self, kind: Kind) -> Option<&Item> {
        self.clip.frames[..self.rows.max(1)].iter().find_map(|row| row.first(kind))
    }

    fn zone(&self, kind: Kind) -> Zone {
        if kind == Kind::Icon || self.first(Kind::Icon).is_some() { self.arrangement.zone(kind) } else { Zone::WHOLE }
    }

    /// `fresh` is for a row that has no item of its kind yet.
    fn put_item(&mut self, row: usize, fresh: &Item, content: Option<&Content>) {
        self.clip.change_artwork(row, |artwork| {
            match (artwork.items.iter().position(|item| item.kind() == fresh.kind()), content) {
                (Some(index), None) => _ = artwork.items.remove(index),
                (None, None) => {}
                (index, Some(content)) => {
                    artwork.items.extend(index.is_none().then(|| fresh.clone()));
                    let index = index.unwrap_or(artwork.items.len() - 1);
                    artwork.items[index].take_content(content);
                }
            }
        });
    }

    fn restyle(&mut self, kind: Kind, change: &dyn Fn(&mut Item)) {
        for row in 0..self.clip.frames.len() {
            self.clip.change_artwork(row, |artwork| artwork.change_first(kind, |item| item.restyle(change)));
        }
    }

    fn arrange(&mut self) {
        for kind in [Kind::Label, Kind::Icon] {
            let zone = self.zone(kind);
            self.restyle(kind, &|item| {
                (item.zone, item.across, item.down) = (zone, Position::InZone, Position::InZone)
            });
        }
    }

    /// With the icon and colour of this row, or else of the first.
    pub fn look(&self, row: Option<usize>) -> Look {
        let (row, label) =
            (self.clip.frames.get(row.unwrap_or(0)).unwrap_or(&self.clip.frames[0]), self.first(Kind::Label));
        Look {
            font: label.and_then(Item::style).map_or_else(Font::default, |style| style.font.clone()),
            height: label.and_then(|label| label.height),
            icon: row.first(Kind::Icon).and_then(Item::icon).cloned(),
            arrangement: self.arrangement,
            colour: row.backlight.on,
            ink: row.first(Kind::Label).and_then(|label| label.ink.colour()),
        }
    }

    fn span(&self, row: Option<usize>) -> std::ops::Range<usize> {
        row.map_or(0..self.clip.frames.len(), |row| row..(row + 1).min(self.clip.frames.len()))
    }

    /// Of this row, or else of all.
    pub fn set_icon(&mut self, row: Option<usize>, icon: Option<Icon>) {
        let had_icons = self.first(Kind::Icon).is_some();
        let unplaced = Item::new(Content::Icon(Icon::named("")), self.zone(Kind::Icon));
        let (fresh, content) = (self.first(Kind::Icon).cloned().unwrap_or(unplaced), icon.map(Content::Icon));
        for row in self.span(row) {
            let ink = self.look(Some(row)).ink.map_or(fresh.ink, Ink::Colour);
            self.put_item(row, &Item { ink, ..fresh.clone() }, content.as_ref());
        }
        if had_icons != self.first(Kind::Icon).is_some() {
            self.arrange();
        }
    }

    /// Of this row, or else of all. Black or white text stays whichever of the two shows better.
    pub fn set_colour(&mut self, row: Option<usize>, colour: Colour) {
        for row in self.span(row) {
            let old = std::mem::replace(&mut self.clip.frames_mut()[row].backlight, Phases::steady(colour)).on;
            self.clip.change_artwork(row, |artwork| {
                for item in artwork.items.iter_mut().filter(|item| item.ink == Ink::Colour(old.contrast())) {
                    item.ink = Ink::Colour(colour.contrast());
                }
            });
        }
    }

    /// Of the labels and icons of this row, or else of all.
    pub fn set_ink(&mut self, row: Option<usize>, colour: Colour) {
        for row in self.span(row) {
            self.clip.change_artwork(row, |artwork| {
                artwork.items.iter_mut().for_each(|item| item.ink = Ink::Colour(colour))
            });
        }
    }

    /// Takes the font, the size and the arrangement, which are the same for all rows.
    pub fn set_layout(&mut self, look: &Look) {
        self.restyle(Kind::Label, &|label| {
            label.height = look.height;
            label.change_style(|style| style.font = look.font.clone());
        });
        if std::mem::replace(&mut self.arrangement, look.arrangement) != look.arrangement {
            self.arrange();
        }
    }

    pub fn leads_to(&self, row: usize) -> PerKey<Option<ClipId>> {
        self.clip.frames.get(row).map(|row| row.leads_to).unwrap_or_default()
    }

    pub fn set_leads_to(&mut self, row: usize, key: Key, target: Option<ClipId>) {
        if let Some(row) = self.clip.frames_mut().get_mut(row) {
            row.leads_to[key] = target;
        }
    }

    /// Its items have yet to be drawn.
    pub fn to_clip(&self) -> Clip {
        let mut clip = Clip { menu: Some(self.menu), ..self.clip.clone() };
        clip.frames_mut().truncate(self.rows);
        if self.rows != self.clip.frames.len() {
            clip.refit_rows();
        }
        clip
    }
}

/// An LCD's frame is inverted. That would wear an OLED, whose frame gets a border.
fn mark_as_chosen(clip: &mut Clip) {
    if !clip.display.is_oled() {
        return clip.invert_frame(0);
    }
    let (area, ink) = (clip.frames[0].picture.area(), clip.items().next().map_or(Ink::Solid, |(_, item)| item.ink));
    let border = Bitmap::from_fn(area.size, |point| !area.offset(-2).contains(point));
    clip.change_artwork(0, |artwork| artwork.paint.stamp(&border, area.top_left, ink));
}

/// Each shows its row as chosen, on the menu's key, until that key is pressed.
fn give_rows_clips(draft: &mut Draft, id: ClipId) {
    let Some(position) = draft.clips.iter().position(|clip| clip.id == id) else { return };
    let (key, first, mut names) = (draft.usual_key(&draft.clips[position]), draft.unused_id(), draft.unique_names());
    let (menu, mut made) = (draft.clips[position].clone(), Vec::new());
    for (index, row) in menu.frames.iter().enumerate().filter(|(_, row)| row.leads_to == PerKey::default()) {
        let own = ClipId(first.0 + made.len() as u32);
        let mut clip = Clip::new(
            own,
            &names.take(&row.row_name(index)),
            vec![Frame { leads_to: PerKey::default(), ..menu.lift(row) }],
        );
        mark_as_chosen(&mut clip);
        clip.on_press[key] = Some(id);
        draft.clips[position].frames_mut()[index].leads_to[key] = Some(own);
        made.push(clip);
    }
    draft.clips.splice(position + 1..position + 1, made);
}

impl Editor {
    pub fn apply_menu(&mut self, form: &MenuForm) -> Result<(), EditError> {
        if form.rows == 0 {
            return Err(EditError::NoText);
        }
        Ok(self.try_edit(|draft, focus| {
            let mut clip = form.to_clip();
            if form.is_new || form.name.trim() != clip.name {
                clip.name = draft.unique_names().take(&form.name);
            }
            clip.id = if form.is_new { draft.unused_id() } else { clip.id };
            let id = clip.id;
            match draft.clip_mut(id) {
                Some(old) => *old = clip,
                None => draft.clips.push(clip),
            }
            if let Some(key) = form.start_on {
                start_on(draft, key, id);
            }
            if form.gives_rows_clips && form.menu.chooses() {
                give_rows_clips(draft, id);
            }
            *focus = Focus::on(id, 0);
        })?)
    }

    pub fn set_row_link(&mut self, key: Key, target: Option<ClipId>) {
        if self.clip().menu.is_some() {
            self.edit_picked_frames(|_, row| row.leads_to[key] = target);
        }
    }

    pub fn set_partner(&mut self, partner: Option<ClipId>) {
        self.edit_clip(|clip, _| clip.menu = clip.menu.map(|menu| Menu { partner, ..menu }));
    }

    /// They do just what the menu did.
    pub fn turn_menu_into_clips(&mut self) -> Result<(), EditError> {
        let (project, menu) = (self.project().clone(), self.focus().clip);
        let expanded = expand(&project, Some(menu)).map_err(|error| EditError::Unbuildable(error.explain(&project)))?;
        Ok(self.try_edit(|draft, focus| {
            let mut names = project.unique_names();
            *draft = expanded.draft;
            for clip in draft.clips.iter_mut().rev() {
                if let Some(origin) = expanded.origins.get(&clip.id) {
                    clip.name = names.take(&clip.name);
                    *focus = if origin.clip == menu { Focus::on(clip.id, 0) } else { focus.clone() };
                }
            }
        })?)
    }
}
