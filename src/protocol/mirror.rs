//! What a kit's keys show, worked out from its reports.

use super::{Command, ReleaseForm, Report};
use crate::kit::{Bitmap, Face, Flash, Key, Level, Link, Moment, PerInput, PerKey, Phases, Record};

#[derive(Clone, Debug, PartialEq, Eq)]
struct Look {
    picture: Bitmap,
    backlight: Phases<u8>,
    /// The blink starts again with each frame.
    since: Moment,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mirror {
    pub shown: PerKey<Option<Link>>,
    pub pressed: PerInput<bool>,
    pub release_form: Option<ReleaseForm>,
    /// Taken when the report came: a display keeps its picture when the flash under it is erased.
    looks: PerKey<Option<Look>>,
    level: Option<Level>,
}

/// A stored ledger has only digests of an OLED's images, so there one that is missing need not be erased.
fn has_picture(flash: &Flash, key: Key, address: Link) -> bool {
    let image = address.target().map(|address| Record::Image(flash.model().display(key), address));
    image.is_none_or(|image| !image.is_bulky() || flash.contains(image))
}

impl Mirror {
    pub(super) fn handle_report(&mut self, report: Report, believed: Option<&Flash>, now: Moment) {
        match report {
            Report::Booted => (self.pressed, self.level) = (PerInput::default(), believed.map(Flash::level)),
            Report::Pressed(input) => self.pressed[input] = true,
            Report::Released(input, form) => (self.pressed[input], self.release_form) = (false, Some(form)),
            Report::TimerExpired(_) => {}
            Report::Showing(key, address, _) => {
                self.shown[key] = Some(address);
                self.looks[key] = believed.filter(|flash| has_picture(flash, key, address)).map(|flash| Look {
                    picture: flash.picture(flash.model().display(key), address),
                    backlight: flash.backlight(address).as_lit(),
                    since: now,
                });
                self.level = self.level.or(believed.map(Flash::level));
            }
        }
    }

    pub(super) fn handle_command(&mut self, command: &Command, now: Moment) {
        match command {
            Command::SetLevel(level) => self.level = Some(*level),
            Command::Reboot => (self.shown, self.looks) = Default::default(),
            Command::Backlight(backlights) => self.relight(now, |key, _| backlights[key].as_lit()),
            _ if command.stops_execution() => {
                self.relight(now, |_, look| Phases::steady(look.backlight.at(now.saturating_sub(look.since))));
            }
            _ => {}
        }
    }

    fn relight(&mut self, now: Moment, backlight: impl Fn(Key, &Look) -> Phases<u8>) {
        for key in Key::BOTH {
            if let Some(look) = &mut self.looks[key] {
                (look.backlight, look.since) = (backlight(key, look), now);
            }
        }
    }

    /// `None` until the key has reported an address whose contents are known.
    pub fn face(&self, key: Key, now: Moment) -> Option<Face> {
        let Look { picture, backlight, since } = self.looks[key].clone()?;
        Some(Face { picture, backlight: backlight.at(now.saturating_sub(since)), level: self.level? })
    }

    pub fn next_blink(&self, now: Moment) -> Option<Moment> {
        self.looks.0.iter().flatten().filter_map(|look| look.backlight.next_change(look.since, now)).min()
    }
}
