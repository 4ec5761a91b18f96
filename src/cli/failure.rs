//! Why a command failed: a kind for scripts, and words for people.

use std::path::Path;

use crate::protocol::JobError;

/// The numbers are the exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Mismatch = 1,
    Usage = 2,
    BadFile = 3,
    NoKit = 4,
    WrongKit = 5,
    Line = 6,
    NotErased = 7,
    Interrupted = 130,
}

#[derive(Debug)]
pub struct Failure {
    pub kind: Kind,
    pub message: String,
}

impl Kind {
    pub fn with(self, message: impl ToString) -> Failure {
        Failure { kind: self, message: message.to_string() }
    }
}

impl Failure {
    pub fn of_file(path: &Path, cause: impl std::fmt::Display) -> Self {
        Kind::BadFile.with(format!("{}: {cause}", path.display()))
    }
}

impl From<JobError> for Failure {
    fn from(error: JobError) -> Self {
        match error {
            JobError::NoKit => Kind::NoKit.with(
                "No kit answered on that port. Check that it is the kit's port and that the kit has power. \
                 After a job that was cut off it may still be reading or erasing: wait, and run this again.",
            ),
            JobError::UnknownController(_) => Kind::WrongKit.with(error),
            JobError::WrongModel { wanted, attached } => Kind::WrongKit.with(format!(
                "This needs {}, and the attached kit is {}. Attach the other one, or give a file or --kit that suits this one.",
                wanted.with_article(),
                attached.with_article()
            )),
            JobError::Mismatch(_) | JobError::Astray(_) => Kind::Mismatch.with(error),
            JobError::Cancelled | JobError::LeftErasing => Kind::Interrupted.with(error),
            JobError::Line { command, failure } => {
                Kind::Line.with(format!("{failure} ({command}), even after retries. Check the cable, and run this again."))
            }
            _ => Kind::Line.with(error),
        }
    }
}
