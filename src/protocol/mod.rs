//! Talking to a kit, with no I/O and no clock: `handle_*` takes input and the time, and `poll_*`
//! gives output and the next deadline.

mod books;
mod checkup;
mod command;
mod host;
mod identity;
mod ledger;
mod line;
mod mirror;
mod parser;
mod preview;
mod push;
mod read;
mod report;
mod session;
mod transcript;
mod typed;
pub mod wire;
pub mod wording;

pub use books::{LedgerStore, NoStore};
pub use checkup::Findings;
pub use command::{Command, Dialect};
pub use identity::Identity;
pub use ledger::Ledger;
pub use line::{Activity, JobError, Progress};
pub use mirror::Mirror;
pub use parser::{CommandParser, Parsed};
pub use preview::PreviewFrame;
pub use push::{Assurance, EraseReason, Erasure, Forecast, Pushed, Verification};
pub use read::Scope;
pub use report::{AddressForm, ReleaseForm, Report};
pub use session::{Outcome, Request, Session};
pub use transcript::{Entry, Meaning, Transcript};
pub use typed::Script;
