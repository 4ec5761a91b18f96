//! What the hardware is.

mod address;
mod backlight;
mod bitmap;
mod block;
mod colour;
mod display;
mod flash;
pub mod hex;
mod input;
mod key;
mod level;
mod model;
mod sorted;
pub mod spi;
mod timer;
mod variant;

pub use address::{Address, Link};
pub use backlight::{BLINK_PHASE, BacklightKind, Phases};
pub use bitmap::{Bitmap, Ink};
pub use block::{Block, Setup};
pub use colour::{Colour, luma};
pub use display::{Display, Pixels};
pub use flash::{Bytes, Flash, Record, digest};
pub use input::{Input, LinkSlot, PerInput, PerSide, Side, Trigger};
pub use key::{Face, Key, PerKey};
pub use level::Level;
pub use model::{KitModel, LevelKind, Model};
pub use sorted::gather;
pub use timer::{Timer, TimerUnit};
pub use variant::{Part, Variant};

/// A moment, as the time since an origin that the caller chooses. The core has no clock.
pub type Moment = std::time::Duration;

/// `None` stands for never.
pub fn earlier(one: Option<Moment>, other: Option<Moment>) -> Option<Moment> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}
