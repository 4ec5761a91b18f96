//! Results go to standard output, and everything else to standard error.

use std::io::{Write, stderr, stdout};
use std::process::ExitCode;

use serde_json::{Value, json};

use super::failure::Failure;

/// A result, for people and for scripts.
pub struct Done {
    pub text: String,
    /// An object.
    pub fields: Value,
    /// For a job that has a result though it failed.
    pub failure: Option<Failure>,
}

impl Done {
    pub fn new(text: impl Into<String>, fields: Value) -> Self {
        Self { text: text.into(), fields, failure: None }
    }
}

#[derive(Clone, Copy)]
pub struct Output {
    pub is_json: bool,
}

/// Names from files and devices must not be able to steer a terminal.
pub fn harmless(text: &str) -> String {
    let is_steering = |character: char| {
        (character.is_control() && character != '\n')
            || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.chars()
        .map(
            |character| {
                if is_steering(character) { format!("\\u{:04x}", u32::from(character)) } else { character.into() }
            },
        )
        .collect()
}

/// Returns whether anyone is still reading. In JSON, what [`harmless`] writes stands for the same character.
pub fn print(line: impl ToString) -> bool {
    writeln!(stdout(), "{}", harmless(&line.to_string())).is_ok()
}

/// Whether the program that read our output has gone, found without printing anything.
#[cfg(unix)]
pub fn is_unread() -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let output = stdout();
    let mut watched = [PollFd::new(&output, PollFlags::empty())];
    poll(&mut watched, Some(&Timespec::default())).is_ok()
        && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
}

#[cfg(not(unix))]
pub fn is_unread() -> bool {
    false
}

pub fn note(line: &str) {
    // With nowhere to say it, there is nothing more to do about it.
    let _ = writeln!(stderr(), "{}", harmless(line));
}

impl Output {
    /// `None` is for a command that has printed all that it had to.
    pub fn conclude(self, result: Result<Option<Done>, Failure>) -> ExitCode {
        let Done { text, mut fields, failure } = match result {
            Ok(None) => return ExitCode::SUCCESS,
            Ok(Some(done)) => done,
            Err(failure) => Done { failure: Some(failure), ..Done::new("", json!({})) },
        };
        fields["ok"] = failure.is_none().into();
        if let Some(Failure { kind, message }) = &failure {
            (fields["error"], fields["message"]) = (json!(kind), json!(message));
        }
        if self.is_json {
            print(fields);
        } else if !text.is_empty() {
            print(text);
        }
        let Some(Failure { kind, message }) = failure else { return ExitCode::SUCCESS };
        note(&format!("keyflip: {message}"));
        ExitCode::from(kind as u8)
    }
}
