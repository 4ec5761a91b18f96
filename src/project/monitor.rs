//! A running kit in a project's terms: its reports as clips and rows, and orders by name as commands.

use super::expansion::{Spot, Stop};
use super::{Clip, Compiled, Draft, Project};
use crate::kit::{Address, BacklightKind, Colour, Input, Key, Link, PerInput, PerKey, Phases};
use crate::protocol::{Command, Meaning, Report};

/// What a key shows. The names are `None` at an address that is not the project's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub key: Key,
    pub address: Option<Link>,
    pub clip: Option<String>,
    /// Only in a menu.
    pub row: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Ready,
    Booted,
    /// Another clip or row. The frames of one clip are no news.
    Showing(Place),
    /// Both have what the key showed as it went down.
    Pressed(Input, Place),
    Released(Input, Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    Unknown,
    /// Reports that come ahead of Show's acknowledgement are older ones.
    ShowSent,
    BeingObserved,
    /// As in the firmware, a key's new image is reported before the press that brought it.
    ImagesFirst,
    CausesFirst,
}

/// Send [`Self::first_command`] to a kit that has just booted, and give all that follows on the line to [`Self::handle`].
pub struct Monitor<'a> {
    project: &'a Project,
    compiled: &'a Compiled,
    order: Order,
    /// Images whose cause is still to be reported.
    held: Vec<(Key, Link)>,
    shown: PerKey<Option<Link>>,
    lights: PerKey<Phases<u8>>,
    pressed_at: PerInput<Option<Link>>,
    awaited_images: usize,
}

impl Draft {
    /// Letter case counts only where it has to.
    pub fn clip_named(&self, name: &str) -> Result<&Clip, String> {
        let named = self.clips.iter().map(|clip| (clip.name.clone(), clip));
        find_by_name(named.collect(), name)?
            .ok_or_else(|| format!("No clip is named “{name}”. Use a name from the project's list of clips."))
    }
}

fn find_by_name<T>(mut named: Vec<(String, T)>, name: &str) -> Result<Option<T>, String> {
    let is_exact = named.iter().any(|(own, _)| own == name);
    named.retain(|(own, _)| if is_exact { own == name } else { own.to_lowercase() == name.to_lowercase() });
    if named.len() > 1 {
        return Err(format!("Several clips or rows are named “{name}”. Rename one in the project."));
    }
    Ok(named.pop().map(|(_, found)| found))
}

fn colour_named(name: &str) -> Result<Colour, String> {
    let named =
        BacklightKind::Rgb64.palette().into_iter().find(|colour| colour.name().eq_ignore_ascii_case(name.trim()));
    named
        .or(Colour::from_hex(name))
        .ok_or_else(|| format!("“{name}” is not a colour. Use a name such as red or off, or #FF8800."))
}

impl<'a> Monitor<'a> {
    pub fn new(project: &'a Project, compiled: &'a Compiled) -> Self {
        let (held, shown, pressed_at) = Default::default();
        let lights = PerKey::both(Phases::steady(0xFF));
        Self { project, compiled, order: Order::Unknown, held, shown, lights, pressed_at, awaited_images: 0 }
    }

    /// Shows what the kit boots into, and its answer tells in which order this kit reports.
    pub fn first_command(&self) -> Command {
        Command::Show(self.compiled.flash.start().map(|link| link.target().unwrap_or(Address::FIRST)))
    }

    pub fn awaits_reports(&self) -> bool {
        self.awaited_images > 0 || !self.held.is_empty()
    }

    fn spot(&self, key: Key, address: Option<Link>) -> Option<Spot> {
        let (clip, frame) = self.compiled.locate(self.project.model().display(key), address?.target()?)?;
        let (clip, frame) = self.compiled.origin(clip, frame);
        Some(Spot { clip, frame })
    }

    /// Its clip, and its frame if that is a menu's row.
    fn row(&self, key: Key, address: Option<Link>) -> Option<(&'a Clip, Option<usize>)> {
        let Spot { clip, frame } = self.spot(key, address)?;
        self.project.clip(clip).map(|clip| (clip, clip.menu.map(|_| frame)))
    }

    fn place(&self, key: Key, address: Option<Link>) -> Place {
        let found = self.row(key, address);
        let row = found.and_then(|(clip, row)| Some(clip.frames.get(row?)?.row_name(row?)));
        Place { key, address, clip: found.map(|(clip, _)| clip.name.clone()), row }
    }

    fn release_images(&mut self, events: &mut Vec<Event>) {
        for (key, address) in std::mem::take(&mut self.held) {
            let (before, now) = (self.shown[key].replace(address), Some(address));
            self.lights[key] = self.compiled.flash.backlight(address);
            let identity = |address| self.row(key, address).map(|(clip, row)| (clip.id, row));
            if before.is_none() || identity(before) != identity(now) {
                events.push(Event::Showing(self.place(key, now)));
            }
        }
    }

    pub fn handle(&mut self, meaning: &Meaning) -> Vec<Event> {
        let mut events = Vec::new();
        match (self.order, meaning) {
            (Order::Unknown | Order::ShowSent | Order::BeingObserved, Meaning::Command(command)) => {
                // A Show that was refused is sent again, after another command.
                self.order = if matches!(command, Command::Show(_)) { Order::ShowSent } else { Order::Unknown };
                (self.held, self.awaited_images) = (Vec::new(), self.project.model().keys().len());
            }
            (Order::ShowSent, Meaning::Acknowledged) => self.order = Order::BeingObserved,
            (Order::Unknown | Order::ShowSent, _) => {}
            (_, Meaning::Command(Command::Show(_))) => self.awaited_images = self.project.model().keys().len(),
            (_, Meaning::Command(Command::Backlight(lights))) => self.lights = *lights,
            (Order::BeingObserved, Meaning::Done) => {
                self.order = if self.held.is_empty() { Order::CausesFirst } else { Order::ImagesFirst };
                events.push(Event::Ready);
            }
            (_, Meaning::Report(Report::Showing(key, address, _))) => {
                self.awaited_images = self.awaited_images.saturating_sub(1);
                self.held.push((*key, *address));
                if self.order != Order::CausesFirst {
                    return events;
                }
            }
            (Order::BeingObserved, _) => return events,
            (_, Meaning::Report(Report::Pressed(input))) => {
                self.pressed_at[*input] = self.shown[input.key()];
                events.push(Event::Pressed(*input, self.place(input.key(), self.pressed_at[*input])));
            }
            (_, Meaning::Report(Report::Released(input, _))) => {
                events.push(Event::Released(*input, self.place(input.key(), self.pressed_at[*input])));
            }
            (_, Meaning::Report(Report::Booted)) => events.push(Event::Booted),
            _ => {}
        }
        self.release_images(&mut events);
        events
    }

    /// Of a key's copy of a frame, beside this one on the other key.
    fn copy_address(&self, key: Key, own: Spot, beside: Option<Spot>) -> Option<Address> {
        match self.compiled.expanded.stops.get(&Stop { key, own, beside }) {
            Some(copy) => self.compiled.entry(*copy, key),
            None => self.compiled.entry(own.clip, key).filter(|_| beside.is_none() && own.frame == 0),
        }
    }

    /// Show always names both keys. This is what leaves one as it is, as nearly as can be.
    fn staying(&self, key: Key) -> Option<Address> {
        let (address, display) = (self.shown[key]?.target()?, self.project.model().display(key));
        let copy = self.compiled.copies_at(address).map(|(copy, _)| copy).find(|copy| copy.display == display);
        // From the middle of a whole loop, the kit would never go back to its first frames.
        Some(copy.filter(|copy| !copy.is_frame_by_frame).map_or(address, |copy| copy.first))
    }

    /// The addresses for the key and for the other one, which may have to go to its copy for a menu's row.
    fn addresses_for(&self, key: Key, wanted: Spot) -> Option<(Address, Option<Address>)> {
        let (other_key, other) = (key.other(), self.spot(key.other(), self.shown[key.other()]));
        let (alone, other_alone) =
            (self.copy_address(key, wanted, None), other.and_then(|other| self.copy_address(other_key, other, None)));
        if let Some(other) = other {
            let together =
                (self.copy_address(key, wanted, Some(other)), self.copy_address(other_key, other, Some(wanted)));
            if let (Some(own), Some(others), true) =
                (together.0.or(alone), together.1.or(other_alone), together != (None, None))
            {
                return Some((own, Some(others)));
            }
        }
        let entrance =
            self.compiled.expanded.entrances.get(&(wanted.clip, key)).and_then(|rows| rows.get(wanted.frame));
        let entry = |key| self.compiled.entry(entrance?[key]?, key);
        let is_other_joined = || {
            let shown =
                self.compiled.locate(self.project.model().display(other_key), self.shown[other_key]?.target()?)?;
            self.compiled.expanded.stops.iter().find(|(stop, copy)| **copy == shown.0 && stop.beside.is_some())
        };
        let freed =
            || is_other_joined().and(other_alone.or(self.copy_address(other_key, Spot { frame: 0, ..other? }, None)));
        Some((entry(key).or(alone)?, entry(other_key).or_else(freed)))
    }

    fn show(&self, key: Key, name: &str) -> Result<Command, String> {
        let mut named = Vec::new();
        for clip in &self.project.clips {
            named.push((clip.name.clone(), Spot { clip: clip.id, frame: 0 }));
            let rows = (0..clip.frames.len()).filter(|_| clip.menu.is_some());
            named.extend(rows.map(|frame| (clip.caption(frame), Spot { clip: clip.id, frame })));
        }
        let wanted = find_by_name(named, name)?
            .ok_or_else(|| format!("No clip is named “{name}”. Name a clip, or a row as “Menu: Row”."))?;
        let display = self.project.model().display(key);
        if self.project.clip(wanted.clip).is_some_and(|clip| clip.display != display) {
            return Err(format!("“{name}” is not made for the {display} display of {key}. Show it on the other key."));
        }
        let (own, others) = self.addresses_for(key, wanted).ok_or_else(|| {
            format!("The kit has no copy of “{name}” that {key} can show now. Link to it on that key, or pin it for that key, and push again.")
        })?;
        let others = others.or(self.staying(key.other())).unwrap_or(own);
        Ok(Command::Show(PerKey::from_fn(|each| if each == key { own } else { others })))
    }

    fn light(&self, key: Key, colours: &str) -> Result<Command, String> {
        if self.project.model().is_oled() {
            return Err("An OLED has no backlight. Show another clip.".to_owned());
        }
        let (on, off) = colours.split_once('/').unwrap_or((colours, colours));
        let mut lights = self.lights;
        lights[key] = self.project.hardware().codes(Phases { on: colour_named(on)?, off: colour_named(off)? }, key);
        Ok(Command::Backlight(lights))
    }

    /// For a line such as `show 1 Ready` or `backlight 2 red`.
    pub fn command_for(&self, line: &str) -> Result<Command, String> {
        const FORMS: &str = "Use `show KEY CLIP`, `backlight KEY COLOUR` or `quit`.";
        let (verb, rest) = line.split_once(char::is_whitespace).ok_or(FORMS)?;
        let (number, what) = rest.trim_start().split_once(char::is_whitespace).ok_or(FORMS)?;
        let key = self.project.model().keys().iter().copied().find(|key| key.number().to_string() == number);
        let key = key.ok_or_else(|| format!("This kit has no key “{number}”. {FORMS}"))?;
        match verb.to_ascii_lowercase().as_str() {
            "show" => self.show(key, what.trim()),
            "backlight" => self.light(key, what.trim()),
            _ => Err(FORMS.to_owned()),
        }
    }
}

#[cfg(test)]
mod tests;
