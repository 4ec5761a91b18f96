//! What the page does when a job on the kit or the emulator has ended.

use crate::ui::reactive::*;

use super::{App, Attachment, offer};
use crate::browser::storage::StoredLedgers;
use crate::formats::stored::listing;
use crate::kit::Flash;
use crate::project::{Reach, rebuild};
use crate::protocol::wording::{counted, roughly};
use crate::protocol::{Assurance, Erasure, JobError, LedgerStore, Outcome, Pushed, ReadScope, Request, Session};
use crate::ui::dialogs;

impl App {
    pub(super) fn handle_outcome(self, outcome: Result<Outcome, JobError>) {
        self.connection.contents.notify();
        let is_emulator = self.connection.attachment.read_untracked().is_none();
        match outcome {
            Ok(Outcome::Identified(identity)) => {
                if let Some(model) = identity.model() {
                    self.connection.attachment.set(Some(Attachment::Ready(identity, model)));
                    self.say(format!("Connected to {identity}, a {model} kit."));
                }
            }
            Ok(Outcome::Pushed(Pushed::NeedsErase(_))) if is_emulator => self.push(Erasure::Confirmed),
            Ok(Outcome::Pushed(Pushed::NeedsErase(forecast))) => {
                self.say("");
                self.show(move || dialogs::erase_and_push(self, forecast));
            }
            Ok(Outcome::Pushed(_)) if is_emulator => {
                self.say("No kit is connected, so this went to the emulator, which follows every edit anyway.")
            }
            // A job that has cancelled the reading back has the status line now.
            Ok(Outcome::Pushed(_) | Outcome::Restored(_)) if self.connection.progress.read_untracked().is_some() => {}
            Ok(Outcome::Pushed(Pushed::Done(forecast, assurance))) => {
                self.say(forecast.result(assurance));
                self.offer_verify(assurance, forecast.verify_time);
            }
            Ok(Outcome::Restored(Pushed::Done(forecast, assurance))) => {
                self.say(format!("Backup restored: {}", assurance.explanation()));
                self.offer_verify(assurance, forecast.verify_time);
            }
            Ok(Outcome::Verified) => self.say("Everything was read back and verified. The kit is running."),
            Ok(Outcome::Read(ReadScope::Everything, flash)) => {
                self.save_file(
                    &format!("kit-{}.{}", flash.model(), listing::BACKUP_EXTENSION),
                    listing::backup_text(&flash).as_bytes(),
                );
            }
            Ok(Outcome::Read(ReadScope::AllBlocks, flash)) => {
                self.open_flash(&flash, "Read from kit", Reach::Everything)
            }
            Ok(Outcome::Read(ReadScope::Linked, flash)) => {
                self.open_flash(&flash, "Read from kit", Reach::Linked);
                let label = format!("Scan all addresses too ({} or more)", self.least_time(ReadScope::AllBlocks));
                offer(self.status, label, move || self.request(Request::Read(ReadScope::AllBlocks)));
            }
            Ok(Outcome::Previewed { needs_reboot_to_show: true }) => {
                self.say("This kit ignores Show while it is stopped, so live preview reboots it for each stroke, which is slower and flickers.");
            }
            Ok(Outcome::Checked(report)) => {
                self.say("The kit was checked.");
                self.show(move || dialogs::kit_report(self, &report));
            }
            Ok(Outcome::Previewed { .. } | Outcome::Ran | Outcome::Restored(Pushed::NeedsErase(_))) => {}
            Err(error) => self.handle_error(&error),
        }
    }

    fn offer_verify(self, assurance: Assurance, time: std::time::Duration) {
        if assurance == Assurance::Written {
            offer(self.status, format!("Verify ({})", roughly(time)), move || self.request(Request::Verify));
        }
    }

    fn handle_error(self, error: &JobError) {
        self.connection.is_previewing.set(false);
        if *error == JobError::Cancelled {
            return self.say("Cancelled. If that was a push, the next one carries on where it stopped.");
        }
        if *error == JobError::LeftErasing {
            return self.say(error.to_string());
        }
        self.fail(error.to_string());
        match error {
            JobError::NoKit | JobError::UnknownController(_) => self.disconnect(),
            _ if error.needs_repair() => {
                offer(self.alert, "Repair…", move || self.show(move || dialogs::repair(self)))
            }
            JobError::NoFreeAddress => {
                offer(self.alert, "Free them…", move || self.show(move || dialogs::free_addresses(self)))
            }
            _ => {}
        }
    }

    /// In words, at the speed of this connection.
    pub fn least_time(self, scope: ReadScope) -> String {
        let model = untrack(|| self.attached_model());
        roughly(scope.least_time(model, self.with_session(Session::speed)))
    }

    pub fn open_flash(self, flash: &Flash, name: &str, reach: Reach) {
        let mut flash = flash.clone();
        StoredLedgers.take_mark_out(&mut flash);
        if let Some(project) = self.report(rebuild(&flash, name, self.hardware.get_untracked(), reach)) {
            let customer_bytes = project
                .settings
                .customer_bytes
                .map(|value| format!(" It keeps the kit's customer bytes, {value:04X}."));
            let summary = format!(
                "Read {} in {}, as a new project.{}",
                counted(project.frame_count(), "frame"),
                counted(project.clips.len(), "clip"),
                customer_bytes.unwrap_or_default()
            );
            self.open_new(project, summary);
        }
    }
}
