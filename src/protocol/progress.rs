//! How far a job has come.

use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Activity {
    #[default]
    Talking,
    Recognising,
    Erasing,
    Writing,
    /// After a write that the line spoiled.
    WritingAgain,
    Verifying,
    /// While the kit runs. Nobody waits for it, and any new job cancels it.
    VerifyingInBackground,
    Reading,
    Checking,
    AwaitingPress,
    Previewing,
}

impl Activity {
    /// Whether another job would have to wait for it.
    pub fn keeps_user_waiting(self) -> bool {
        !matches!(self, Self::VerifyingInBackground | Self::Previewing)
    }

    pub fn changes_flash(self) -> bool {
        matches!(self, Self::Erasing | Self::Writing | Self::WritingAgain)
    }
}

/// In line time, at the speed measured on this connection. `total` is zero where it is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub activity: Activity,
    pub done: Duration,
    pub total: Duration,
}

impl Progress {
    pub fn left(self) -> Duration {
        self.total.saturating_sub(self.done)
    }

    /// `None` while the end is not known.
    pub fn fraction(self) -> Option<f32> {
        (!self.total.is_zero()).then(|| (self.done.as_secs_f32() / self.total.as_secs_f32()).min(1.0))
    }
}
