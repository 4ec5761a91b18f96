//! Ctrl+C, and a request to terminate. The first asks the job to end well, and the second ends the process.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use super::failure::Kind;
use super::output::note;

static HAS_COME: AtomicBool = AtomicBool::new(false);

/// Until this is called, the first ends the process too.
pub fn watch() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        let watching = ctrlc::set_handler(|| {
            if HAS_COME.swap(true, Ordering::Relaxed) {
                note("keyflip: Stopped at once. If the kit's keys do nothing, unplug it and plug it in again.");
                std::process::exit(Kind::Interrupted as i32);
            }
        });
        if let Err(error) = watching {
            note(&format!("keyflip: Ctrl+C may leave the kit stopped ({error})."));
        }
    });
}

pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}
