//! The places where the manuals are silent or disagree, each as a switch.

use crate::kit::TimerUnit;
use crate::protocol::{AddressForm, ReleaseForm};

/// Which reading of each open point the emulator follows. `docs/protocol.md` lists them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Readings {
    pub(crate) timer_unit: TimerUnit,
    pub(crate) address_form: AddressForm,
    pub(crate) release_form: ReleaseForm,
    pub(crate) reads_blocks_as_printed: bool,
    pub(crate) says_done_before_reboot: bool,
    pub(crate) reports_before_booted: bool,
    pub(crate) omits_done_after_read: bool,
    pub(crate) takes_links_from_end_block: bool,
    pub(crate) zero_timer_counts_256: bool,
    pub(crate) ignores_show_while_stopped: bool,
}

impl Readings {
    /// The names that [`Self::with`] takes. Each turns one open point away from its default.
    pub const SWITCHES: &[&str] = &[
        "half-ms-timer",
        "hex-addresses",
        "release-b1",
        "block-read-56",
        "done-before-reboot",
        "reports-before-booted",
        "no-done-after-read",
        "end-block-links",
        "timer2-zero-is-256",
        "no-show-while-stopped",
    ];

    /// Turns on one of [`Self::SWITCHES`]. `None` for any other name.
    pub fn with(mut self, switch: &str) -> Option<Self> {
        match switch {
            "half-ms-timer" => self.timer_unit = TimerUnit::HalfMillisecond,
            "hex-addresses" => self.address_form = AddressForm::Hex,
            "release-b1" => self.release_form = ReleaseForm::B1,
            "block-read-56" => self.reads_blocks_as_printed = true,
            "done-before-reboot" => self.says_done_before_reboot = true,
            "reports-before-booted" => self.reports_before_booted = true,
            "no-done-after-read" => self.omits_done_after_read = true,
            "end-block-links" => self.takes_links_from_end_block = true,
            "timer2-zero-is-256" => self.zero_timer_counts_256 = true,
            "no-show-while-stopped" => self.ignores_show_while_stopped = true,
            _ => return None,
        }
        Some(self)
    }

    /// The defaults, each switch alone, and all switches together.
    #[cfg(test)]
    pub(crate) fn assorted() -> Vec<Self> {
        let mut assorted = vec![Self::default()];
        assorted.extend(Self::SWITCHES.iter().map(|switch| Self::default().with(switch).unwrap()));
        assorted.push(Self::SWITCHES.iter().fold(Self::default(), |readings, switch| readings.with(switch).unwrap()));
        assorted
    }
}
