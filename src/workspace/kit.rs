//! The connection to a kit, and starting jobs on it or on the emulator.

use std::time::Duration;

use super::dialogs::Change;
use super::notices::Topic;
use super::{DialogKind, Effect, EraseQuestion, KitCommand, KitNews, Workspace};
use crate::kit::{Flash, KitModel, Moment, PerKey};
use crate::protocol::{Activity, Erasure, Identity, PreviewFrame, Progress, ReadScope, Request, Script, Speed};
use crate::protocol::{Target, Verification};

/// For a job or live preview to send the kit back to its program, before the port is closed anyway.
const CLOSING_PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attachment {
    Identifying,
    Ready(Identity, KitModel),
}

/// What was last sent to be written, by the name of its project or file.
#[derive(Clone, Debug)]
pub enum Written {
    /// With a word on its pictures that no key will show, if it has any.
    Project(String, Target, Option<String>),
    Backup(String, Flash),
}

#[derive(Debug)]
pub struct KitState {
    pub attachment: Option<Attachment>,
    /// Of the job that the kit or the emulator is on.
    pub progress: Option<Progress>,
    pub speed: Speed,
    pub verifies: bool,
    /// Whether a push may erase with no question, where only this browser's own last push is lost.
    pub replaces_own_push_unasked: bool,
    pub is_previewing: bool,
    /// Goes up with each job that ends, after which the kit may hold something else.
    pub jobs_ended: u64,
    pub(super) last_written: Option<Written>,
    /// The user's involvement when the read under way was asked for.
    pub(super) read_asked_at: u64,
    /// A backup that was about to be restored when the user chose to back the kit up first.
    pub(super) ask_after_backup: Option<(String, Flash)>,
    pub(super) close_by: Option<Moment>,
    is_choosing_port: bool,
    previewed: Option<PreviewFrame>,
}

impl Default for KitState {
    fn default() -> Self {
        Self {
            attachment: None,
            progress: None,
            speed: Speed::SLOWEST,
            verifies: true,
            replaces_own_push_unasked: false,
            is_previewing: false,
            jobs_ended: 0,
            last_written: None,
            read_asked_at: 0,
            ask_after_backup: None,
            close_by: None,
            is_choosing_port: false,
            previewed: None,
        }
    }
}

impl KitState {
    /// Whether another job would have to wait.
    pub fn is_busy(&self) -> bool {
        self.attachment == Some(Attachment::Identifying)
            || self.close_by.is_some()
            || self.progress.is_some_and(|progress| progress.activity.keeps_user_waiting())
    }

    pub fn verification(&self) -> Verification {
        if self.verifies { Verification::WhenQuick } else { Verification::Overwrites }
    }
}

impl Workspace {
    /// The model of whatever jobs would go to.
    pub fn attached_model(&self) -> KitModel {
        match self.kit.attachment {
            Some(Attachment::Ready(_, model)) => model,
            _ => self.editor.project().model(),
        }
    }

    pub fn read_time(&self, scope: ReadScope) -> Duration {
        scope.least_time(self.attached_model(), self.kit.speed)
    }

    pub(super) fn handle_kit_command(&mut self, command: KitCommand) {
        match command {
            KitCommand::Connect if self.kit.attachment.is_some() || self.kit.is_choosing_port => {}
            KitCommand::Connect => {
                self.kit.is_choosing_port = true;
                self.emit(Effect::ChoosePort);
            }
            KitCommand::Disconnect => self.disconnect(),
            KitCommand::Push => self.push(),
            KitCommand::Read(scope) => {
                if self.start_job(Request::Read(scope)) {
                    self.kit.read_asked_at = self.involvement;
                }
            }
            KitCommand::Verify => _ = self.start_job(Request::Verify),
            KitCommand::Check(checkup) => _ = self.start_job(Request::Check(checkup)),
            KitCommand::Run(script) => self.run_script(script),
            KitCommand::Cancel => {
                if self.kit.is_busy() && self.kit.attachment.is_some() && self.attached_model().is_oled() {
                    self.notices.say(Topic::Kit, "Stopping once the picture under way is through…");
                }
                self.emit(Effect::CancelRequest);
            }
            KitCommand::SetPreviewing(true) => {
                let is_ready = matches!(self.kit.attachment, Some(Attachment::Ready(..)));
                self.kit.is_previewing = is_ready && !self.kit.is_busy();
            }
            KitCommand::SetPreviewing(false) => self.end_preview(),
            KitCommand::SetVerifying(verifies) => self.kit.verifies = verifies,
            KitCommand::SetReplacingUnasked(is_unasked) => {
                self.kit.replaces_own_push_unasked = is_unasked;
                self.emit(Effect::RememberReplacingUnasked(is_unasked));
            }
            KitCommand::SwitchProjectToKit => {
                let (settings, model) = (&self.editor.project().settings, self.attached_model());
                self.change_kit(settings.hardware.for_model(model), settings.customer_bytes);
            }
            KitCommand::StartEmulatorFromClip => self.start_emulator_from_clip(),
        }
    }

    /// Jobs are never queued: what the user saw when asking would be out of date by their turn.
    pub(super) fn start_job(&mut self, request: Request) -> bool {
        if self.kit.is_busy() {
            self.notices
                .fail(Topic::Project, "The kit is busy with another job. Wait for that, or cancel it, and try again.");
            return false;
        }
        self.update_build();
        self.notices.end_kit_topics();
        let text = match &request {
            Request::Push(..) => Some("Pushing…"),
            Request::Restore(..) => Some("Restoring the backup…"),
            Request::Read(ReadScope::Everything) => Some("Backing up the kit. The file is downloaded at the end."),
            Request::Read(_) => Some("Reading the kit…"),
            Request::Check(_) => Some("Checking the kit. At the end you will be asked to press one of its keys."),
            _ => None,
        };
        if let Some(text) = text {
            self.notices.say(Topic::Kit, text);
        }
        (self.kit.ask_after_backup, self.packs.is_push_waiting) = (None, false);
        self.stop_previewing();
        self.kit.progress = Some(Progress::default());
        self.emit(Effect::Ask(request));
        true
    }

    /// The open project, as it would be pushed now.
    pub(super) fn project_to_write(&mut self) -> Option<Written> {
        let target = self.compiled()?.target();
        Some(Written::Project(self.editor.project().settings.name.clone(), target, self.build.unseen_pictures()))
    }

    fn push(&mut self) {
        if self.hold_push_for_packs() {
            return;
        }
        let Some(Written::Project(name, target, unseen)) = self.project_to_write() else { return };
        if self.start_job(Request::Push(target.clone(), Erasure::Ask, self.kit.verification())) {
            self.kit.last_written = Some(Written::Project(name, target, unseen));
        }
    }

    /// Call only once the user has agreed to the erase.
    pub(super) fn restore(&mut self, name: &str, flash: &Flash) {
        if self.kit.attachment.is_some() && self.start_job(Request::Restore(flash.clone(), self.kit.verification())) {
            self.kit.last_written = Some(Written::Backup(name.to_owned(), flash.clone()));
        }
    }

    fn run_script(&mut self, script: Script) {
        if script.may_set_kit_code() {
            self.dialogs.show_last(DialogKind::KitCode(script));
        } else {
            self.run_unless_erasing(script);
        }
    }

    /// Call only once the user has agreed to any kit code in it.
    pub(super) fn run_unless_erasing(&mut self, script: Script) {
        if !script.erases() {
            self.start_job(Request::Run(script));
            return;
        }
        self.dialogs.show_last(DialogKind::Erase(EraseQuestion {
            paragraphs: vec![
                "These commands include Erase everything, which removes all that the kit holds for good.".to_owned(),
            ],
            confirm_label: "Erase and send",
            replaces_own_push: false,
            request: Request::Run(script),
        }));
    }

    fn start_emulator_from_clip(&mut self) {
        if self.kit.attachment.is_none() && self.compiled().is_some() {
            let (project, clip) = (self.editor.project().clone(), self.editor.focus().clip);
            let key = project.usual_key(self.editor.clip());
            self.emit(Effect::StartEmulatorFrom(key, clip));
            self.notices
                .say(Topic::Project, format!("The emulator's {key} starts from “{}”.", project.clip_name(clip)));
        }
    }

    pub(super) fn stop_previewing(&mut self) {
        (self.kit.is_previewing, self.kit.previewed) = (false, None);
    }

    pub(super) fn end_preview(&mut self) {
        if self.kit.is_previewing {
            self.start_job(Request::LeavePreview);
        }
        self.stop_previewing();
    }

    pub(super) fn follow_with_preview(&mut self) {
        let Some(frame) = self.editor.frame().filter(|_| self.kit.is_previewing) else { return };
        let (settings, display) = (&self.editor.project().settings, self.editor.clip().display);
        let wanted = PreviewFrame {
            model: settings.hardware.model(),
            display,
            image: display.image_bytes(&frame.picture, frame.backlight.on),
            backlights: PerKey::from_fn(|key| settings.hardware.codes(frame.backlight, key)),
            level: settings.level,
        };
        if self.kit.previewed.as_ref() != Some(&wanted) {
            if self.kit.previewed.replace(wanted.clone()).is_none() {
                self.notices.end_kit_topics();
            }
            self.emit(Effect::Ask(Request::Preview(wanted)));
        }
    }

    pub(super) fn disconnect(&mut self) {
        if self.kit.attachment.is_none() {
            return;
        }
        let patience = self.closing_patience();
        if let Some(deadline) = &mut self.kit.close_by {
            // Asked again, it no longer waits for a long image.
            *deadline = (*deadline).min(self.now + CLOSING_PATIENCE);
            return;
        }
        if self.kit.progress.is_some_and(|progress| progress.activity != Activity::Previewing) {
            self.emit(Effect::CancelRequest);
        }
        self.end_preview();
        let is_ready = matches!(self.kit.attachment, Some(Attachment::Ready(..)));
        self.kit.close_by = Some(self.now + if is_ready { patience } else { Duration::ZERO });
        self.close_port_if_due();
        if self.kit.close_by.is_some() && patience > CLOSING_PATIENCE {
            self.notices
                .say(Topic::Kit, "Disconnecting once this picture is through, so that the kit can be left running…");
        }
    }

    /// An OLED's image cannot be broken off, and takes seconds.
    fn closing_patience(&self) -> Duration {
        let (model, is_erasing) =
            (self.attached_model(), self.kit.progress.is_some_and(|it| it.activity == Activity::Erasing));
        CLOSING_PATIENCE
            + if model.is_oled() && !is_erasing {
                self.kit.speed.time_to_read(model.facts().banks[0])
            } else {
                Duration::ZERO
            }
    }

    pub(super) fn close_port_if_due(&mut self) {
        if self.kit.close_by.take_if(|deadline| *deadline <= self.now || self.kit.progress.is_none()).is_some() {
            self.emit(Effect::ClosePort);
        }
    }

    /// Nothing that was asked or offered about one kit carries over to the next.
    fn change_connection(&mut self, attachment: Option<Attachment>) {
        let KitState { verifies, replaces_own_push_unasked, .. } = self.kit;
        self.kit = KitState { attachment, verifies, replaces_own_push_unasked, ..KitState::default() };
        self.packs.is_push_waiting = false;
        self.dialogs.handle_change(Change::Connection);
    }

    fn handle_port_closed(&mut self, was_unplugged: bool) {
        let was_ready = matches!(self.kit.attachment, Some(Attachment::Ready(..)));
        let unfinished = match self.kit.progress {
            Some(progress) if progress.activity.changes_flash() => {
                " Writing is unfinished: a push carries on where it stopped, and a backup must be restored again."
            }
            _ => "",
        };
        self.change_connection(None);
        if was_ready || was_unplugged {
            self.notices.end_kit_topics();
        } else {
            // Why the kit was turned away is still to be read.
            self.notices.end_status(Topic::Kit);
        }
        if was_unplugged {
            self.notices
                .fail(Topic::Kit, format!("The kit was unplugged. Plug it in and choose Connect kit.{unfinished}"));
        } else if was_ready {
            self.notices.say(Topic::Kit, format!("Disconnected. The emulator takes the kit's place.{unfinished}"));
        }
        self.emit(Effect::LoadEmulator { build: self.build.clone(), is_afresh: false });
    }

    pub(super) fn handle_kit_news(&mut self, news: KitNews) {
        match news {
            KitNews::PortOpened => {
                self.change_connection(Some(Attachment::Identifying));
                self.notices.end_kit_topics();
                self.notices.say(Topic::Kit, "Asking the kit what it is…");
            }
            KitNews::NoPort(reason) => {
                self.kit.is_choosing_port = false;
                if let Some(reason) = reason {
                    self.notices.fail(Topic::Kit, reason);
                }
            }
            KitNews::Progress(progress, speed) => {
                let awaits_press = |progress: Option<Progress>| {
                    progress.is_some_and(|progress| progress.activity == Activity::AwaitingPress)
                };
                if awaits_press(progress) && !awaits_press(self.kit.progress) {
                    self.notices.say(Topic::Kit, "Now press and release a key on the kit.");
                }
                (self.kit.progress, self.kit.speed) = (progress, speed);
                self.close_port_if_due();
            }
            KitNews::Outcome(outcome) => self.handle_outcome(outcome),
            KitNews::PortClosed { was_unplugged } => self.handle_port_closed(was_unplugged),
        }
    }
}
