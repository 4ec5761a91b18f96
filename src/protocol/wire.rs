//! The serial line's speeds and framing bytes.

use std::time::Duration;

use crate::kit::{Model, Record};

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
/// A pause this long inside a command aborts it.
pub const COMMAND_GAP: Duration = Duration::from_millis(100);
/// The manual's upper bound.
pub const ERASE_TIME: Duration = Duration::from_secs(1);

pub const ACKNOWLEDGED: u8 = 0x61;
/// A sibling controller sends this while it erases.
pub const BUSY: u8 = 0x65;
pub const DONE: u8 = 0x79;
pub const REFUSED: u8 = 0x6E;

pub fn time_to_kit(bytes: usize) -> Duration {
    BYTE_TIME * bytes as u32
}

pub fn time_from_kit(bytes: usize) -> Duration {
    FAST_KIT_BYTE * bytes as u32
}

pub fn write_time(record: Record, model: Model) -> Duration {
    let header = if matches!(record, Record::Image(_)) { 6 } else { 2 };
    time_to_kit(header + record.length(model) * 2)
}

pub fn read_time(record: Record, model: Model) -> Duration {
    time_from_kit(record.length(model) * 2 + 2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kit::Address;

    #[test]
    fn a_frame_takes_the_documented_time() {
        let frame = |time: fn(Record, Model) -> Duration, model| {
            (time(Record::Image(Address::FIRST), model) + time(Record::Block(Address::FIRST), model)).as_micros() / 100
        };
        assert_eq!([frame(write_time, Model::Lcd64x32), frame(write_time, Model::Lcd36x24)], [479, 243]);
        assert_eq!([frame(read_time, Model::Lcd64x32), frame(read_time, Model::Lcd36x24)], [2740, 1380]);
    }
}
