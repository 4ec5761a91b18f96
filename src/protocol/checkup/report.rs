//! What a check of a kit found.

use std::fmt;
use std::time::Duration;

use crate::kit::{KitModel, Link, TimerUnit};
use crate::protocol::{AddressForm, Identity, ReleaseForm};

/// `None` where this kit's contents gave no chance to observe the point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KitReport {
    pub identity: Identity,
    pub block_read_code: u8,
    pub show_code: Option<u8>,
    pub timer_unit: Option<TimerUnit>,
    pub address_form: Option<AddressForm>,
    pub release_form: Option<ReleaseForm>,
    pub says_done_after_read: bool,
    pub acknowledges_reboot: bool,
    pub says_done_before_reboot: bool,
    pub reports_before_booted: Option<bool>,
    pub reports_before_done: Option<bool>,
    pub runs_through_reads: Option<bool>,
    pub shows_while_stopped: Option<bool>,
    pub show_restarts_timers: Option<bool>,
    pub press_assigns_both_keys: Option<bool>,
    pub takes_links_from_end_block: Option<bool>,
    pub zero_timer_runs: Option<bool>,
    pub takes_lower_case: bool,
    /// What key 1 reports, if anything, when it is shown an address with no block.
    pub erased_block_report: Option<Option<Link>>,
    pub byte_time: Duration,
    /// From a command that lacks its last byte to the refusal.
    pub gap: Option<Duration>,
}

impl KitReport {
    /// The kit's timer unit, if a project for this model that assumes `unit` would play at the wrong speed.
    pub fn other_timer_unit(&self, model: KitModel, unit: TimerUnit) -> Option<TimerUnit> {
        self.timer_unit.filter(|measured| *measured != unit && self.identity.model() == Some(model))
    }
}

fn either(finding: Option<bool>, yes: &str, no: &str, obstacle: &str) -> String {
    match finding {
        Some(true) => yes.to_owned(),
        Some(false) => no.to_owned(),
        None => format!("not observed ({obstacle})"),
    }
}

/// Plain text, to paste into a bug report.
impl fmt::Display for KitReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (no_block, no_loop) =
            ("no valid block to show", "push a clip with frames of 200 ms to 4 s, and check again");
        let sent = |is_sent| either(Some(is_sent), "sent", "not sent", "");
        let is_millisecond = self.timer_unit.map(|unit| unit == TimerUnit::Millisecond);
        let is_raw = self.address_form.map(|form| form == AddressForm::Raw);
        let is_c1 = self.release_form.map(|form| form == ReleaseForm::C1);
        let erased_block = match self.erased_block_report {
            Some(Some(address)) => format!("reports {address}"),
            Some(None) => "is ignored".to_owned(),
            None => "not observed (no erased block was found)".to_owned(),
        };
        let gap = match self.gap {
            Some(gap) => format!("refused after {} ms", (gap.as_millis() + 5) / 10 * 10),
            None => "not refused".to_owned(),
        };
        let hundredths = (self.byte_time.as_micros() + 5) / 10;
        let points = [
            ("Controller", self.identity.to_string()),
            ("Read block", format!("2B {:02X}", self.block_read_code)),
            ("Timer unit", either(is_millisecond, "1 ms", "0.5 ms", no_loop)),
            ("Address in a report", either(is_raw, "two raw bytes", "four hex characters", no_block)),
            ("Release", either(is_c1, "C1/C2", "B1/B2", "no key was pressed")),
            ("79 after read data", sent(self.says_done_after_read)),
            ("61 after reboot", sent(self.acknowledges_reboot)),
            ("79 after reboot", sent(self.says_done_before_reboot)),
            ("Reports at boot", either(self.reports_before_booted, "before 11", "after 11", no_block)),
            ("Reports of Show", either(self.reports_before_done, "before 79", "after 79", no_block)),
            ("Each byte sent", format!("{}.{:02} ms", hundredths / 100, hundredths % 100)),
            ("A command one byte short", gap),
            ("Lower-case hex", either(Some(self.takes_lower_case), "is taken", "is refused", "")),
            ("A read", either(self.runs_through_reads, "stops nothing", "stops the kit", no_loop)),
            ("Show while stopped", either(self.shows_while_stopped, "changes the image", "is ignored", no_block)),
            ("Timers after that Show", either(self.show_restarts_timers, "run", "stay stopped", no_loop)),
            ("Show of an erased block", erased_block),
            (
                "A press with a link of 0000",
                either(
                    self.press_assigns_both_keys,
                    "restarts that key's loop",
                    "leaves that key alone",
                    "no such press was made",
                ),
            ),
            (
                "At-end links",
                either(
                    self.takes_links_from_end_block,
                    "from the end block",
                    "from the first block",
                    "no loop whose blocks disagree",
                ),
            ),
            ("Timer2 = 0", either(self.zero_timer_runs, "the timer runs", "no timer", "Keyflip never writes it")),
        ];
        writeln!(formatter, "Keyflip {} kit check", env!("CARGO_PKG_VERSION"))?;
        for (point, finding) in points {
            writeln!(formatter, "{point}: {finding}")?;
        }
        let Some(model) = self.identity.model().filter(|model| model.is_oled()) else {
            return writeln!(
                formatter,
                "Not tried: the blink and the key scan, which the line does not show; damaged writes"
            );
        };
        let code = self.show_code.map_or("none".to_owned(), |code| format!("{code:02X}"));
        writeln!(formatter, "Kit code: {:02X}, {model}\nImage code in Show: {code}", model.facts().code)?;
        writeln!(
            formatter,
            "Not tried: text, fills and the level, which the line does not show; an erase; damaged writes; 2E"
        )
    }
}
