//! How a dialog answers.

use crate::ui::prelude::*;
use crate::workspace::{Answer, DialogId, Reply};

/// It can answer only the dialog that it was made for.
#[derive(Clone, Copy)]
pub struct Replier(DialogId, Sender<Reply>);

impl Replier {
    pub fn new(dialog: DialogId, replies: Sender<Reply>) -> Self {
        Self(dialog, replies)
    }

    pub fn send(self, answer: Answer) {
        self.1.send(Reply(self.0, answer));
    }

    /// For a button.
    pub fn with(self, answer: Answer) -> Handler {
        Handler::from(move || self.send(answer.clone()))
    }

    pub fn dismiss(self) -> Handler {
        self.with(Answer::Dismiss)
    }
}
