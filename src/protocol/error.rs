//! Why a job on a kit ended early, in words for the user.

use super::host::Failure;
use super::{Command, Identity};
use crate::kit::{KitModel, Record};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JobError {
    /// The user cancelled.
    #[error("Cancelled.")]
    Cancelled,
    /// The user cancelled, but the kit goes on with an erase.
    #[error(
        "Cancelled. An erase cannot be called back, so the kit will be empty once it has finished. Push again to fill it."
    )]
    LeftErasing,
    /// Nothing that looks like a kit answered on the port.
    #[error(
        "No kit answered on that port. Check that it is the kit's port and that the kit has power, then connect again."
    )]
    NoKit,
    /// The controller's flash layout is not known, so it is never written to.
    #[error(
        "This controller is {0}. Keyflip knows only the S02G1, the S0205 and the S02L2 with kit codes 00 to 03, and will not write to it. Connect one of those kits."
    )]
    UnknownController(Identity),
    /// A command failed on every attempt.
    #[error(
        "{failure} ({command}), even after retries. Check the cable and try again; an interrupted push carries on where it stopped."
    )]
    Line { command: Command, failure: Failure },
    /// The data is for another model.
    #[error(
        "This is made for {}, and the attached kit is {attached}. Switch the project to this kit, or attach the other one.", .wanted.with_article()
    )]
    WrongModel { wanted: KitModel, attached: KitModel },
    /// A record read back differently from how it was written.
    #[error("The kit's {0} differs from what it should hold. Erase and write it again to repair it.")]
    Mismatch(Record),
    /// A write failed, and where its data went could not be found out.
    #[error(
        "The line damaged the write of {0}, and its data may have landed at another address. Erase and write again to repair the kit."
    )]
    Astray(Record),
    /// Nothing has been written over this connection.
    #[error("Nothing has been written over this connection, so there is nothing to verify. Push first.")]
    NothingToVerify,
    /// Live preview cannot tell which addresses are free.
    #[error(
        "Live preview needs to know which addresses are free, and this kit's contents are unknown. Push the project first."
    )]
    ContentsUnknown,
    /// Live preview has used every free address.
    #[error("Live preview has no free address left. Erasing and pushing the project frees the ones that it used.")]
    NoFreeAddress,
}

impl JobError {
    /// Whether the flash holds something wrong, which only an erase can mend.
    pub fn needs_repair(&self) -> bool {
        matches!(self, Self::Mismatch(_) | Self::Astray(_))
    }

    /// Whether the kit still answers, but a read from it cannot be understood.
    pub fn is_unreadable(&self) -> bool {
        matches!(self, Self::Line { command: Command::Read(_), failure } if *failure != Failure::Unreachable)
    }
}
