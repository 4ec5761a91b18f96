//! The attached kit, if there is one. Without one, requests go to the emulator.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::{Keys, Runtime, Update};
use crate::browser::clock::{self, Alarm};
use crate::browser::connection::{Connection, Ending};
use crate::browser::serial;
use crate::browser::storage::StoredLedgers;
use crate::kit::PerKey;
use crate::protocol::{Activity, Progress, Request, Session};
use crate::workspace::KitNews;

/// The page is redrawn at most this often, so that drawing never holds up the line.
const REDRAW_WHEN_IDLE: Duration = Duration::from_millis(16);
const REDRAW_WHEN_BUSY: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct AttachedKit {
    connection: RefCell<Option<Rc<Connection>>>,
    redraw: RefCell<Alarm>,
    is_redraw_due: Cell<bool>,
    reported: Cell<Option<Progress>>,
}

impl AttachedKit {
    fn connection(&self) -> Option<Rc<Connection>> {
        self.connection.borrow().clone()
    }

    pub fn is_attached(&self) -> bool {
        self.connection.borrow().is_some()
    }

    pub fn close(&self) {
        if let Some(connection) = self.connection() {
            connection.stop();
        }
    }
}

impl Runtime {
    /// The kit's session, or else the emulator's. `visit` must not send anything.
    pub fn with_session<T>(&self, visit: impl FnOnce(&Session) -> T) -> T {
        match self.kit.connection() {
            Some(connection) => visit(&connection.session()),
            None => visit(self.emulator.borrow().rig().session()),
        }
    }

    pub(super) fn connect(&'static self) {
        wasm_bindgen_futures::spawn_local(async move {
            let port = match serial::choose().await {
                Ok(Some(port)) => port,
                other => return self.send(KitNews::NoPort(other.err().map(|error| error.to_string()))),
            };
            let connection = Connection::new(port, Box::new(StoredLedgers), move || self.handle_activity());
            self.kit.connection.replace(Some(connection.clone()));
            self.set_emulator_aside();
            self.send(KitNews::PortOpened);
            let ending = connection.run().await;
            self.report_progress(&connection);
            self.kit.connection.take();
            self.send(KitNews::PortClosed { was_unplugged: ending == Ending::Unplugged });
        });
    }

    pub(super) fn ask(&'static self, request: Request) {
        let Some(connection) = self.kit.connection() else { return self.ask_emulator(request) };
        connection.drive(|session, now| session.handle_request(request, now));
        self.report_progress(&connection);
    }

    pub(super) fn cancel_request(&'static self) {
        match self.kit.connection() {
            Some(connection) => connection.drive(Session::handle_cancel),
            None => self.cancel_emulator_job(),
        }
    }

    fn report_progress(&'static self, connection: &Connection) {
        let (progress, speed) = (connection.session().progress(), connection.session().speed());
        self.kit.reported.set(progress);
        self.send(KitNews::Progress(progress, speed));
    }

    /// This is on the path from a kit's reply to the next command, and so does little unless a job has moved on.
    fn handle_activity(&'static self) {
        let Some(connection) = self.kit.connection() else { return };
        let activity = |progress: Option<Progress>| progress.map(|progress| progress.activity);
        let current = activity(connection.session().progress());
        if current != activity(self.kit.reported.get()) {
            self.report_progress(&connection);
        }
        while let Some(outcome) = connection.poll(Session::poll_outcome) {
            self.report_progress(&connection);
            self.send(KitNews::Outcome(outcome));
        }
        if !self.kit.is_redraw_due.replace(true) {
            let is_busy =
                current.is_some_and(|activity| activity.keeps_user_waiting() && activity != Activity::AwaitingPress);
            let delay = if is_busy { REDRAW_WHEN_BUSY } else { REDRAW_WHEN_IDLE };
            self.kit.redraw.borrow_mut().set(Some(delay), move || self.redraw_kit());
        }
    }

    fn redraw_kit(&'static self) {
        self.kit.is_redraw_due.set(false);
        let Some(connection) = self.kit.connection() else { return };
        if connection.session().is_busy() {
            self.report_progress(&connection);
        }
        let (mirror, now) = (connection.session().mirror(), clock::now());
        let faces = PerKey::from_fn(|key| mirror.face(key, now));
        self.tell(Update::Keys(Keys { faces, shown: mirror.shown, pressed: mirror.pressed }));
        if !self.kit.is_redraw_due.get() {
            self.kit
                .redraw
                .borrow_mut()
                .set(mirror.next_blink(now).map(|blink| blink - now), move || self.redraw_kit());
        }
    }
}
