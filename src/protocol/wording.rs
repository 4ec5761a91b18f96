//! Pushes and other jobs, in words for the user.

use std::time::Duration;

use super::{Activity, Assurance, EraseReason, Forecast, Progress, Verification};

/// "250 ms", "12.5 ms".
pub fn in_milliseconds(duration: Duration) -> String {
    let (whole, tenths) = (duration.as_millis(), duration.subsec_micros() / 100 % 10);
    if tenths == 0 { format!("{whole} ms") } else { format!("{whole}.{tenths} ms") }
}

/// "1 frame", "2 frames".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn roughly(duration: Duration) -> String {
    match duration.as_millis().div_ceil(1000) {
        seconds @ ..100 => format!("{} s", seconds.max(1)),
        seconds @ 3600.. => format!("{} h {} min", (seconds + 30) / 3600, (seconds + 30) / 60 % 60),
        seconds if seconds % 60 == 0 => format!("{} min", seconds / 60),
        seconds => format!("{} min {} s", seconds / 60, seconds % 60),
    }
}

/// Seconds to three places, for logs.
pub fn timestamp(at: Duration) -> String {
    format!("{}.{:03}", at.as_secs(), at.subsec_millis())
}

impl Forecast {
    fn work(self) -> String {
        if self.frames == 0 { "the setup".to_owned() } else { counted(self.frames, "frame") }
    }

    /// What a push will do, and how long it will take.
    pub fn promise(self, verification: Verification) -> String {
        let writing = match self.erase {
            _ if self.writes_nothing() => "Nothing to write".to_owned(),
            Some(_) => {
                let erase = self.slow_erase.map(|longest| format!(" (up to {})", roughly(longest))).unwrap_or_default();
                format!("Erase{erase}, then write {}: {}", self.work(), roughly(self.write_time))
            }
            None => format!("Write {} with no erase: {}", self.work(), roughly(self.write_time)),
        };
        if self.verifies(verification) && self.writes_nothing() {
            format!("{writing}. A push would only verify: {}.", roughly(self.verify_time))
        } else if self.verifies(verification) {
            format!("{writing}. Verify: {}.", roughly(self.verify_time))
        } else if !self.overwrite_check_time.is_zero() {
            format!("{writing}. Read back what it overwrites: {}.", roughly(self.overwrite_check_time))
        } else {
            format!("{writing}.")
        }
    }

    /// What a push did. It says "verified" only if it was.
    pub fn result(self, assurance: Assurance) -> String {
        match (self.writes_nothing(), assurance) {
            (true, Assurance::Verified) => {
                "Nothing to write: the kit holds this already, verified. It is running.".to_owned()
            }
            (true, Assurance::Verifying) => "Nothing to write. The kit is running while it is read back…".to_owned(),
            (true, _) => "Nothing to write: this was all written before. The kit is running.".to_owned(),
            (false, _) => format!("Pushed {}: {}", self.work(), assurance.explanation()),
        }
    }
}

impl Assurance {
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Written => "written, not read back. The kit is running.",
            Self::Verifying => "written. The kit is running while it is read back…",
            Self::Unreadable => "written, but what this kit sends back could not be understood. The kit is running.",
            Self::Verified => "written and verified. The kit is running.",
        }
    }
}

impl Progress {
    pub fn description(self) -> String {
        let label = self.activity.label();
        match self.activity {
            Activity::Erasing | Activity::Reading if self.total.is_zero() && self.done.as_secs() > 0 => {
                format!("{label}: {} so far", roughly(Duration::from_secs(self.done.as_secs())))
            }
            _ if self.left().is_zero() => label.to_owned(),
            Activity::Erasing => format!("{label}: up to {} left", roughly(self.left())),
            _ => format!("{label}: {} left", roughly(self.left())),
        }
    }
}

impl EraseReason {
    pub fn explanation(self) -> &'static str {
        match self {
            Self::ContentsUnknown => {
                "Keyflip does not know what this kit holds. Erasing removes all of it for good, NKK's factory demo included, unless you back it up first."
            }
            Self::BitsMustBeSet => {
                "The kit's flash can only take this change after a full erase. What was last written to it from this browser will be replaced."
            }
        }
    }
}

impl Activity {
    fn label(self) -> &'static str {
        match self {
            Self::Talking => "Talking to the kit",
            Self::Recognising => "Checking what the kit holds",
            Self::Erasing => "Erasing",
            Self::Writing => "Writing",
            Self::WritingAgain => "Writing again after a fault on the line",
            Self::Verifying | Self::VerifyingInBackground => "Verifying",
            Self::Reading => "Reading",
            Self::Checking => "Checking the kit",
            Self::AwaitingPress => "Press and release a key on the kit",
            Self::Previewing => "Previewing",
        }
    }
}
