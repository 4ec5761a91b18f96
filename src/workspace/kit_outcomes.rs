//! What follows when a job on the kit or the emulator has ended.

use super::dialogs::Change;
use super::kit::Written;
use super::notices::Topic;
use super::{Attachment, DialogKind, EraseQuestion, Offer, Workspace};
use crate::kit::Flash;
use crate::project::Reach;
use crate::protocol::{Assurance, EraseReason, Erasure, Forecast, JobError, Outcome, Pushed, ReadScope, Request};

impl Workspace {
    pub(super) fn handle_outcome(&mut self, outcome: Result<Outcome, JobError>) {
        self.kit.jobs_ended += 1;
        match outcome {
            Ok(Outcome::Identified(_)) if self.kit.attachment.is_none() => {
                self.rebuild(true);
                let text = "The emulator is always the project's kit, so it has started again as that. Kit settings changes it.";
                self.notices.say(Topic::Kit, text);
            }
            Ok(Outcome::Identified(identity)) => {
                if let Some(model) = identity.model() {
                    self.kit.attachment = Some(Attachment::Ready(identity, model));
                    self.dialogs.handle_change(Change::Connection);
                    self.notices.say(Topic::Kit, format!("Connected to {identity}, {}.", model.with_article()));
                }
            }
            Ok(Outcome::Pushed(Pushed::NeedsErase(forecast))) => self.handle_need_to_erase(forecast),
            // A job that has cancelled the reading back has the status line now.
            Ok(Outcome::Pushed(_) | Outcome::Restored(_)) if self.kit.is_busy() => {}
            Ok(Outcome::Pushed(_)) if self.kit.attachment.is_none() => {
                let text = "No kit is connected, so this went to the emulator, which follows every edit anyway.";
                self.notices.say(Topic::Pushed, text);
            }
            Ok(Outcome::Pushed(Pushed::Done(forecast, assurance))) => {
                self.report_written(forecast.result(assurance), forecast, assurance);
            }
            Ok(Outcome::Restored(Pushed::Done(forecast, assurance))) => {
                self.report_written(format!("Backup restored: {}", assurance.explanation()), forecast, assurance);
            }
            Ok(Outcome::Verified) => {
                self.notices.say(Topic::Pushed, "Everything was read back and verified. The kit is running.");
            }
            Ok(Outcome::Read(scope, flash)) => self.handle_read(scope, &flash),
            Ok(Outcome::Previewed { needs_reboot_to_show: true }) if self.kit.is_previewing => self.notices.say(
                Topic::Kit,
                "This kit ignores Show while it is stopped, so live preview reboots it for each stroke, which is slower and flickers.",
            ),
            Ok(Outcome::Checked(report)) => {
                self.notices.say(Topic::Kit, "The kit was checked.");
                self.dialogs.show_last(DialogKind::KitReport(report));
            }
            Ok(Outcome::Previewed { .. } | Outcome::Ran | Outcome::Restored(Pushed::NeedsErase(_))) => {}
            #[cfg(not(target_arch = "wasm32"))]
            Ok(Outcome::Differs(_)) => {}
            Err(error) => self.handle_job_error(&error),
        }
    }

    fn report_written(&mut self, text: String, forecast: Forecast, assurance: Assurance) {
        self.notices.end_alert(Topic::Kit);
        self.notices.say(Topic::Pushed, text);
        if assurance == Assurance::Written {
            self.notices.offer_with_status(Offer::Verify(forecast.verify_time));
        }
    }

    fn handle_need_to_erase(&mut self, forecast: Forecast) {
        self.notices.end_status(Topic::Kit);
        let Some(written) = self.kit.last_written.clone() else { return };
        // Nobody has anything to lose on the emulator.
        if self.kit.attachment.is_none() || (forecast.holds_own_push && self.kit.replaces_own_push_unasked) {
            self.start_job(self.request_after_erase(written));
            return;
        }
        let reason = forecast.erase.unwrap_or(EraseReason::ContentsUnknown).explanation();
        self.ask_to_erase(written, reason, Some(forecast));
    }

    fn request_after_erase(&self, written: Written) -> Request {
        match written {
            Written::Project(_, target, _) => Request::Push(target, Erasure::Confirmed, self.kit.verification()),
            Written::Backup(_, flash) => Request::Restore(flash, self.kit.verification()),
        }
    }

    fn ask_to_erase(&mut self, written: Written, reason: &str, forecast: Option<Forecast>) {
        let promise = forecast.map(|forecast| forecast.promise(self.kit.verification()));
        let (what, confirm_label) = match &written {
            Written::Project(name, ..) => (format!("The kit gets “{name}”."), "Erase and push"),
            Written::Backup(name, _) => (format!("The kit gets the backup {name}."), "Erase and restore"),
        };
        let mut paragraphs =
            vec![reason.to_owned(), [Some(what), promise].into_iter().flatten().collect::<Vec<_>>().join(" ")];
        if let Written::Project(_, _, Some(unseen)) = &written {
            paragraphs.push(unseen.clone());
        }
        self.kit.last_written = Some(written.clone());
        self.dialogs.close(|kind| matches!(kind, DialogKind::Erase(_)));
        self.dialogs.show_last(DialogKind::Erase(EraseQuestion {
            paragraphs,
            confirm_label,
            replaces_own_push: forecast.is_some_and(|forecast| forecast.holds_own_push),
            request: self.request_after_erase(written),
        }));
    }

    /// With what was being written, whatever is open by now.
    pub(super) fn ask_to_repair(&mut self) {
        if let Some(written) = self.kit.last_written.clone().or_else(|| self.project_to_write()) {
            self.ask_to_erase(
                written,
                "The kit's flash can only be repaired by erasing all of it and writing it again.",
                None,
            );
        }
    }

    pub(super) fn ask_to_free_addresses(&mut self) {
        if let Some(written) = self.project_to_write() {
            self.ask_to_erase(written, "Erasing frees the addresses that live preview has used.", None);
        }
    }

    fn handle_read(&mut self, scope: ReadScope, flash: &Flash) {
        self.notices.end_status(Topic::Kit);
        let may_open = self.kit.read_asked_at == self.involvement && !self.editor.is_mid_edit();
        match scope {
            ReadScope::Everything => {
                self.download_backup(flash);
                if let Some((name, flash)) = self.kit.ask_after_backup.take() {
                    self.dialogs.show_last(DialogKind::Backup { name, flash });
                }
            }
            ReadScope::AllBlocks => _ = self.open_flash(flash, "Read from kit", Reach::Everything, may_open),
            ReadScope::Linked => {
                if self.open_flash(flash, "Read from kit", Reach::Linked, may_open) {
                    self.notices.offer_with_status(Offer::Scan(self.read_time(ReadScope::AllBlocks)));
                }
            }
        }
    }

    fn handle_job_error(&mut self, error: &JobError) {
        self.stop_previewing();
        self.notices.end_status(Topic::Pushed);
        match error {
            JobError::Cancelled => {
                self.notices.say(
                    Topic::Kit,
                    "Cancelled. If that was a push or a read, the next one carries on where it stopped.",
                );
            }
            JobError::LeftErasing => self.notices.say(Topic::Kit, error.to_string()),
            _ => self.notices.fail(Topic::Kit, error.to_string()),
        }
        match error {
            JobError::NoKit | JobError::UnknownController(_) => self.disconnect(),
            JobError::NoFreeAddress => self.notices.offer_with_alert(Offer::FreeAddresses),
            _ if error.needs_repair() => self.notices.offer_with_alert(Offer::Repair),
            _ => {}
        }
    }
}
