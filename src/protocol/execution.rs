//! Whether a kit is running its program, which nothing on the line says outright.

use super::{Command, Report};

/// Only a running kit sends both: a boot or noise can bring an image, and a stopped kit may report a press.
#[derive(Clone, Copy, Debug, Default)]
struct SignsOfLife {
    has_image: bool,
    has_cause: bool,
}

/// By the manuals a read stops the kit, and in the recorded firmware it does not. Until a kit has
/// shown which, a read is taken to have stopped it: a needless reboot is better than dead keys.
#[derive(Clone, Copy, Debug, Default)]
pub struct Execution {
    pub runs_through_reads: bool,
    is_stopped: bool,
    /// Since a read that may have stopped it.
    signs_of_life: Option<SignsOfLife>,
}

impl Execution {
    pub fn may_be_stopped(self) -> bool {
        self.is_stopped || (self.signs_of_life.is_some() && !self.runs_through_reads)
    }

    /// Call before Show or a reboot is sent, whose own reports would pass for signs of life.
    pub fn expect_images(&mut self) {
        self.is_stopped = self.may_be_stopped();
    }

    /// Call when the command has ended. One that the line damaged may have arrived as any other.
    pub fn handle_command(&mut self, command: &Command, was_damaged: bool) {
        match command {
            Command::Ping | Command::Identify | Command::Reboot => {}
            _ if was_damaged || command.stops_execution() => self.is_stopped = true,
            Command::Read(_) => _ = self.signs_of_life.get_or_insert_default(),
            _ => {}
        }
    }

    pub fn handle_unknown_bytes(&mut self) {
        self.is_stopped = true;
    }

    pub fn handle_boot(&mut self) {
        (self.is_stopped, self.signs_of_life) = (false, None);
    }

    pub fn handle_report(&mut self, report: Report) {
        if let Some(signs) = self.signs_of_life.as_mut().filter(|_| !self.is_stopped) {
            signs.has_image |= matches!(report, Report::Showing(..));
            signs.has_cause |= matches!(report, Report::TimerExpired(_) | Report::Pressed(_));
            self.runs_through_reads |= signs.has_image && signs.has_cause;
        }
    }
}
