//! What a kit's keys show, worked out from its reports.

use super::{Command, ReleaseForm, Report};
use crate::kit::{Bitmap, Face, Flash, Key, Level, Link, Moment, PerKey, Phases};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mirror {
    pub shown: PerKey<Option<Link>>,
    pub pressed: PerKey<bool>,
    pub is_stopped: bool,
    pub release_form: Option<ReleaseForm>,
    /// Taken when the report came: a display keeps its picture when the flash under it is erased.
    looks: PerKey<Option<(Bitmap, Phases<u8>)>>,
    level: Option<Level>,
    booted: Moment,
}

impl Mirror {
    pub(super) fn handle_report(&mut self, report: Report, believed: Option<&Flash>, now: Moment) {
        match report {
            Report::Booted => (self.booted, self.is_stopped, self.level) = (now, false, believed.map(Flash::level)),
            Report::Pressed(key) => self.pressed[key] = true,
            Report::Released(key, form) => (self.pressed[key], self.release_form) = (false, Some(form)),
            Report::TimerExpired(_) => {}
            Report::Showing(key, address, _) => {
                self.shown[key] = Some(address);
                self.looks[key] = believed.map(|flash| (flash.picture(address), flash.backlight(address)));
                self.level = self.level.or(believed.map(Flash::level));
            }
        }
    }

    pub(super) fn handle_command(&mut self, command: &Command) {
        self.is_stopped |= command.stops_execution();
        match command {
            Command::SetLevel(level) => self.level = Some(*level),
            Command::Reboot => (self.shown, self.looks) = Default::default(),
            Command::Backlight(backlights) => {
                for key in Key::BOTH {
                    if let Some((_, backlight)) = &mut self.looks[key] {
                        *backlight = backlights[key];
                    }
                }
            }
            _ => {}
        }
    }

    /// `None` until the key has reported an address whose contents are known.
    pub fn face(&self, key: Key, now: Moment) -> Option<Face> {
        let (picture, backlight) = self.looks[key].clone()?;
        Some(Face { picture, backlight: backlight.at(now.saturating_sub(self.booted)), level: self.level? })
    }

    pub fn next_blink(&self, now: Moment) -> Option<Moment> {
        self.looks.0.iter().flatten().filter_map(|(_, backlight)| backlight.next_change(self.booted, now)).min()
    }
}
