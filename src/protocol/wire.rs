//! The serial line's speeds and framing bytes.

use std::time::Duration;

use crate::kit::KitModel;

pub const BAUD_RATE: u32 = 115_200;
/// Ten bits at the baud rate.
pub const BYTE_TIME: Duration = Duration::from_nanos(86_806);
/// A kit sends one byte from each timer interrupt: at this pace by the manuals,
pub const FAST_KIT_BYTE: Duration = Duration::from_micros(500);
/// and at this one in the 36x24 firmware.
pub const SLOW_KIT_BYTE: Duration = Duration::from_millis(1);
/// This many can be waiting in the kit, ahead of a reply.
pub const KIT_BUFFER_BYTES: u32 = 256;
/// The firmware waits this long for each value that a command still lacks. The manuals give 100 ms in all.
pub const VALUE_GAP: Duration = Duration::from_millis(400);
/// That of Show, which has four values and no check between them.
pub const LONGEST_GAP: Duration = VALUE_GAP.saturating_mul(4);
/// The LCD manuals' upper bound.
pub const ERASE_TIME: Duration = Duration::from_secs(1);

pub const ACKNOWLEDGED: u8 = 0x61;
/// A sibling controller sends this while it erases.
pub const BUSY: u8 = 0x65;
pub const DONE: u8 = 0x79;
pub const REFUSED: u8 = 0x6E;

pub fn time_to_kit(bytes: usize) -> Duration {
    BYTE_TIME * bytes as u32
}

/// The longest that an erase takes, if that is long enough to tell the user.
pub fn slow_erase(model: KitModel) -> Option<Duration> {
    Some(model.facts().longest_erase).filter(|longest| *longest > ERASE_TIME)
}
