//! The points on which a real kit may differ from the recorded firmware, each as a switch.

use std::time::Duration;

use crate::kit::{Model, TimerUnit};
use crate::protocol::wire::{FAST_KIT_BYTE, SLOW_KIT_BYTE};
use crate::protocol::{AddressForm, Dialect, ReleaseForm};

/// Which reading of each open point the emulator follows. `docs/protocol.md` lists them.
///
/// The default is what NKK's 36x24 firmware was recorded to do. Switches may be given in any order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Readings {
    pub(crate) follows_manuals: bool,
    pub(crate) timer_unit: TimerUnit,
    pub(crate) release_form: ReleaseForm,
    pub(crate) reads_blocks_as_printed: bool,
    pub(crate) says_done_before_reboot: bool,
    pub(crate) omits_done_after_read: bool,
    pub(crate) takes_links_from_end_block: bool,
    pub(crate) ignores_show_while_stopped: bool,
    pub(crate) sends_slowly: bool,
    pub(crate) erases_slowly: bool,
    // The firmware does these three anyway, so they matter only beside the manuals' reading.
    pub(crate) sends_hex_addresses: bool,
    pub(crate) reports_before_booted: bool,
    pub(crate) zero_timer_counts_256: bool,
}

impl Readings {
    /// The names that [`Self::with`] takes. `manuals` follows NKK's manuals wherever they differ from
    /// the firmware, and each of the others settles one point.
    pub const SWITCHES: &[&str] = &[
        "manuals",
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
        "one-ms-bytes",
        "slow-erase",
    ];

    /// Turns on one of [`Self::SWITCHES`]. `None` for any other name.
    pub fn with(mut self, switch: &str) -> Option<Self> {
        match switch {
            "manuals" => self.follows_manuals = true,
            "half-ms-timer" => self.timer_unit = TimerUnit::HalfMillisecond,
            "hex-addresses" => self.sends_hex_addresses = true,
            "release-b1" => self.release_form = ReleaseForm::B1,
            "block-read-56" => self.reads_blocks_as_printed = true,
            "done-before-reboot" => self.says_done_before_reboot = true,
            "reports-before-booted" => self.reports_before_booted = true,
            "no-done-after-read" => self.omits_done_after_read = true,
            "end-block-links" => self.takes_links_from_end_block = true,
            "timer2-zero-is-256" => self.zero_timer_counts_256 = true,
            "no-show-while-stopped" => self.ignores_show_while_stopped = true,
            "one-ms-bytes" => self.sends_slowly = true,
            "slow-erase" => self.erases_slowly = true,
            _ => return None,
        }
        Some(self)
    }

    pub(crate) fn address_form(self) -> AddressForm {
        if self.follows_manuals && !self.sends_hex_addresses { AddressForm::Raw } else { AddressForm::Hex }
    }

    /// How long the kit takes over each byte that it sends. Only the 36x24 kit's has been recorded.
    pub(crate) fn byte_time(self, model: Model) -> Duration {
        let is_recorded = model == Model::Lcd36x24 && !self.follows_manuals;
        if is_recorded || self.sends_slowly { SLOW_KIT_BYTE } else { FAST_KIT_BYTE }
    }

    pub(crate) fn dialect(self, model: Model) -> Dialect {
        let usual = Dialect::of(model);
        usual.alternative().filter(|_| self.reads_blocks_as_printed).unwrap_or(usual)
    }
}

#[cfg(test)]
impl Readings {
    pub(crate) fn of(switches: &[&str]) -> Self {
        switches.iter().fold(Self::default(), |readings, switch| readings.with(switch).unwrap())
    }

    /// For the firmware and for the manuals: no other switch, each that makes a difference, and all together.
    pub(crate) fn assorted() -> Vec<Self> {
        const FIRMWARE_DOES_ANYWAY: [&str; 3] = ["hex-addresses", "reports-before-booted", "timer2-zero-is-256"];
        let others = &Self::SWITCHES[1..];
        let mut assorted = vec![Self::default(), Self::of(&["manuals"]), Self::of(others), Self::of(Self::SWITCHES)];
        for switch in others {
            assorted.push(Self::of(&["manuals", switch]));
            if !FIRMWARE_DOES_ANYWAY.contains(switch) {
                assorted.push(Self::of(&[switch]));
            }
        }
        assorted
    }
}
