//! The points on which a real kit may differ from the recorded firmware, each as a switch.

use std::time::Duration;

use crate::kit::{Key, KitModel, TimerUnit};
use crate::protocol::wire::{FAST_KIT_BYTE, SLOW_KIT_BYTE};
use crate::protocol::{AddressForm, Dialect, ReleaseForm};

/// Which reading of each open point the emulator follows. `docs/protocol.md` lists them.
///
/// For an LCD kit the default is what NKK's 36x24 firmware was recorded to do. For an OLED kit it is the manual,
/// and that firmware where the manual is silent. Switches may be given in any order.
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
    // These are for the OLED kits.
    pub(crate) follows_firmware: bool,
    pub(crate) sends_raw_addresses: bool,
    pub(crate) erases_quickly: bool,
    pub(crate) has_red_on_top: bool,
    pub(crate) fills_count_first: bool,
    pub(crate) ignores_rocker_setup: bool,
    shows_by_key_two: bool,
    shows_without_code: bool,
    shows_one_rocker_address: bool,
    takes_undocumented: bool,
    /// It takes lower case, and stores as much of a broken write as came.
    pub(crate) takes_hex_as_firmware: bool,
}

impl Readings {
    /// The names that [`Self::with`] takes. `manuals` follows NKK's manuals wherever they differ from
    /// the firmware, `firmware` does the reverse on an OLED kit, and each of the others settles one point.
    /// Those from `firmware` on change nothing on an LCD kit.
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
        "firmware",
        "raw-addresses",
        "quick-erase",
        "red-on-top",
        "fill-count-first",
        "no-rocker-setup",
        "show-by-key-2",
        "show-without-code",
        "one-rocker-address",
        "command-2e",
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
            "firmware" => self.follows_firmware = true,
            "raw-addresses" => self.sends_raw_addresses = true,
            "quick-erase" => self.erases_quickly = true,
            "red-on-top" => self.has_red_on_top = true,
            "fill-count-first" => self.fills_count_first = true,
            "no-rocker-setup" => self.ignores_rocker_setup = true,
            "show-by-key-2" => self.shows_by_key_two = true,
            "show-without-code" => self.shows_without_code = true,
            "one-rocker-address" => self.shows_one_rocker_address = true,
            "command-2e" => self.takes_undocumented = true,
            _ => return None,
        }
        Some(self)
    }

    pub(crate) fn with_timer_unit(timer_unit: TimerUnit) -> Self {
        Self { timer_unit, ..Self::default() }
    }

    /// With the defaults that depend on the model filled in.
    pub(crate) fn for_model(self, model: KitModel) -> Self {
        match self {
            _ if !model.is_oled() => Self { sends_raw_addresses: false, ..self },
            Self { follows_manuals: false, follows_firmware: false, .. } => Self {
                follows_manuals: true,
                sends_hex_addresses: true,
                zero_timer_counts_256: true,
                takes_hex_as_firmware: true,
                ..self
            },
            _ => self,
        }
    }

    pub(crate) fn address_form(self) -> AddressForm {
        let is_raw = self.sends_raw_addresses || (self.follows_manuals && !self.sends_hex_addresses);
        if is_raw { AddressForm::Raw } else { AddressForm::Hex }
    }

    /// How long the kit takes over each byte that it sends. Only the 36x24 kit's has been recorded.
    pub(crate) fn byte_time(self, model: KitModel) -> Duration {
        let is_recorded = model == KitModel::Lcd36x24 && !self.follows_manuals;
        if is_recorded || self.sends_slowly { SLOW_KIT_BYTE } else { FAST_KIT_BYTE }
    }

    pub(crate) fn dialect(self, model: KitModel) -> Dialect {
        let usual = Dialect::of(model);
        let show_code =
            usual.show_code.map(|code| if self.shows_by_key_two { model.display(Key::Two).code() } else { code });
        Dialect {
            show_code: show_code.filter(|_| !self.shows_without_code),
            shows_one_address: self.shows_one_rocker_address && model.has_one_key(),
            takes_undocumented: self.takes_undocumented,
            ..usual.with_other_block_read().filter(|_| self.reads_blocks_as_printed).unwrap_or(usual)
        }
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
        let of_lcds = Self::SWITCHES.split(|switch| *switch == "firmware").next().unwrap();
        let others = &of_lcds[1..];
        let mut assorted = vec![Self::default(), Self::of(&["manuals"]), Self::of(others), Self::of(of_lcds)];
        for switch in others {
            assorted.push(Self::of(&["manuals", switch]));
            if !FIRMWARE_DOES_ANYWAY.contains(switch) {
                assorted.push(Self::of(&[switch]));
            }
        }
        assorted
    }

    /// For an OLED kit: no switch, each alone, and all together under each of the three logics.
    pub(crate) fn assorted_for(model: KitModel) -> Vec<Self> {
        if !model.is_oled() {
            return Self::assorted();
        }
        let points: Vec<&str> =
            Self::SWITCHES.iter().copied().filter(|switch| !["manuals", "firmware"].contains(switch)).collect();
        let together = [&[][..], &["manuals"], &["firmware"]].map(|logic| Self::of(&[logic, &points].concat()));
        let alone = Self::SWITCHES.iter().map(|switch| Self::of(&[switch]));
        [Self::default()].into_iter().chain(alone).chain(together).map(|readings| readings.for_model(model)).collect()
    }
}
