//! The attached kit, if there is one. Without one, requests go to the emulator.

use std::rc::Rc;
use std::time::Duration;

use crate::ui::reactive::*;
use wasm_bindgen_futures::spawn_local;

use super::{App, Keys};
use crate::browser::clock::{self, Alarm};
use crate::browser::link::{Ending, KitLink};
use crate::browser::serial;
use crate::browser::storage::StoredLedgers;
use crate::kit::{Model, PerKey};
use crate::protocol::{Activity, Erasure, Identity, PreviewFrame, Progress, Request, Session, Verification};

/// The page is redrawn at most this often, so that drawing never holds up the line.
const REDRAW_WHEN_IDLE: Duration = Duration::from_millis(16);
const REDRAW_WHEN_BUSY: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attachment {
    Identifying,
    Ready(Identity, Model),
}

#[derive(Clone, Copy)]
pub struct Connection {
    pub attachment: RwSignal<Option<Attachment>>,
    /// Of a job that the user waits for.
    pub progress: RwSignal<Option<Progress>>,
    pub background_progress: RwSignal<Option<Progress>>,
    pub verifies: RwSignal<bool>,
    pub is_previewing: RwSignal<bool>,
    /// Notified when a job has ended, and so what the kit holds may have changed.
    pub contents: Trigger,
    link: StoredValue<Option<Rc<KitLink>>, LocalStorage>,
    redraw: StoredValue<Alarm, LocalStorage>,
    is_redraw_due: StoredValue<bool>,
}

impl Connection {
    pub fn new() -> Self {
        Self {
            attachment: RwSignal::new(None),
            progress: RwSignal::new(None),
            background_progress: RwSignal::new(None),
            verifies: RwSignal::new(true),
            is_previewing: RwSignal::new(false),
            contents: Trigger::new(),
            link: StoredValue::new_local(None),
            redraw: StoredValue::new_local(Alarm::default()),
            is_redraw_due: StoredValue::new(false),
        }
    }

    pub fn verification(self) -> Verification {
        if self.verifies.get() { Verification::WhenQuick } else { Verification::Overwrites }
    }
}

impl App {
    fn link(self) -> Option<Rc<KitLink>> {
        self.connection.link.get_value()
    }

    pub fn with_session<T>(self, visit: impl FnOnce(&Session) -> T) -> T {
        match self.link() {
            Some(link) => visit(&link.session()),
            None => visit(self.simulator.simulation.read_value().rig.session()),
        }
    }

    /// The model of whatever requests would go to.
    pub fn attached_model(self) -> Model {
        match self.connection.attachment.get() {
            Some(Attachment::Ready(_, model)) => model,
            _ => self.hardware.get().model(),
        }
    }

    pub fn connect(self) {
        spawn_local(async move {
            let Some(Some(port)) = self.report(serial::choose().await) else { return };
            let link = KitLink::new(port, Box::new(StoredLedgers), move || self.handle_activity());
            self.connection.link.set_value(Some(link.clone()));
            self.connection.attachment.set(Some(Attachment::Identifying));
            self.update_emulator();
            self.say("Asking the kit what it is…");
            let ending = link.run().await;
            let was_writing = link.session().progress().is_some_and(|progress| progress.activity.changes_flash());
            let was_ready = matches!(self.connection.attachment.get_untracked(), Some(Attachment::Ready(..)));
            self.detach();
            let resume = if was_writing {
                " Writing is unfinished: a push carries on where it stopped, and a backup must be restored again."
            } else {
                ""
            };
            match ending {
                Ending::Unplugged => {
                    self.fail(format!("The kit was unplugged. Plug it in and choose Connect kit.{resume}"))
                }
                Ending::Closed if was_ready => {
                    self.say(format!("Disconnected. The emulator takes the kit's place.{resume}"))
                }
                Ending::Closed => {}
            }
        });
    }

    fn detach(self) {
        let connection = self.connection;
        connection.link.set_value(None);
        connection.attachment.set(None);
        connection.progress.set(None);
        connection.background_progress.set(None);
        connection.is_previewing.set(false);
        self.update_emulator();
        self.follow_build();
    }

    /// A job or live preview is first given a moment to send the kit back to its program.
    pub fn disconnect(self) {
        let Some(link) = self.link() else { return };
        let is_ready = matches!(self.connection.attachment.get_untracked(), Some(Attachment::Ready(..)));
        if is_ready && link.session().progress().is_some_and(|progress| progress.activity != Activity::Previewing) {
            self.cancel_request();
        }
        self.set_previewing(false);
        spawn_local(async move {
            let patience = clock::now() + Duration::from_secs(2);
            while is_ready && link.session().progress().is_some() && clock::now() < patience {
                clock::sleep(REDRAW_WHEN_IDLE).await;
            }
            link.stop();
        });
    }

    pub fn request(self, request: Request) {
        if !matches!(request, Request::Preview(_)) {
            self.connection.is_previewing.set(false);
        }
        match self.link() {
            Some(link) => {
                link.drive(|session, now| session.handle_request(request, now));
                self.show_progress(&link.session());
            }
            None => {
                let outcome = self.simulate(|simulation| simulation.perform(request));
                self.handle_outcome(outcome);
            }
        }
    }

    pub fn cancel_request(self) {
        self.link().inspect(|link| link.drive(Session::handle_cancel));
    }

    pub fn push(self, erasure: Erasure) {
        if let Some(compiled) = self.compiled() {
            self.say("Pushing…");
            self.request(Request::Push(compiled.target(), erasure, untrack(|| self.connection.verification())));
        }
    }

    pub fn set_previewing(self, is_on: bool) {
        if is_on {
            self.connection.is_previewing.set(true);
        } else if self.connection.is_previewing.get_untracked() {
            self.request(Request::LeavePreview);
        }
    }

    pub(super) fn follow_with_preview(self) {
        let wanted = Memo::new(move || {
            let frame = self.connection.is_previewing.get().then(|| self.frame.get())??;
            let (hardware, level) = (self.hardware.get(), self.project.read().settings.level);
            Some(PreviewFrame {
                model: hardware.model(),
                picture: frame.picture,
                backlights: PerKey::from_fn(|key| hardware.codes(frame.backlight, key)),
                level,
            })
        });
        effect(move || wanted.get().map(|frame| untrack(|| self.request(Request::Preview(frame)))));
    }

    fn handle_activity(self) {
        let Some(link) = self.link() else { return };
        while let Some(outcome) = link.poll(Session::poll_outcome) {
            self.show_progress(&link.session());
            self.handle_outcome(outcome);
        }
        if !self.connection.is_redraw_due.get_value() {
            self.connection.is_redraw_due.set_value(true);
            let delay =
                if self.connection.progress.read_untracked().is_some() { REDRAW_WHEN_BUSY } else { REDRAW_WHEN_IDLE };
            self.connection.redraw.write_value().set(Some(delay), move || self.redraw_kit());
        }
    }

    fn show_progress(self, session: &Session) {
        let progress = session.progress();
        self.connection.progress.refresh(progress.filter(|progress| progress.activity.keeps_user_waiting()));
        self.connection
            .background_progress
            .refresh(progress.filter(|progress| progress.activity == Activity::VerifyingInBackground));
    }

    fn redraw_kit(self) {
        self.connection.is_redraw_due.set_value(false);
        let Some(link) = self.link() else { return };
        let (mirror, now) = (link.session().mirror(), clock::now());
        self.show_progress(&link.session());
        self.show_keys(Keys {
            faces: PerKey::from_fn(|key| mirror.face(key, now)),
            shown: mirror.shown,
            pressed: mirror.pressed,
        });
        self.connection
            .redraw
            .write_value()
            .set(mirror.next_blink(now).map(|blink| blink - now), move || self.redraw_kit());
    }
}
