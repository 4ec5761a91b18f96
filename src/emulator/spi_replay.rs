//! Plays a byte stream from someone's own firmware into the display model.

use super::spi_display::SpiDisplay;
use crate::kit::spi::BitOrder;
use crate::kit::{Face, hex};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReplayStep {
    /// Where in the stream it starts.
    pub offset: usize,
    pub bytes: Vec<u8>,
    pub meaning: String,
    /// The display afterwards.
    pub face: Face,
}

/// Chip select is taken to stay low, as a list of bytes cannot show it.
pub fn replay(stream: &[u8], order: BitOrder) -> Vec<ReplayStep> {
    const IGNORED: &str = "ignored: not a command";
    let (mut display, mut steps, mut start) = (SpiDisplay::new(), Vec::<ReplayStep>::new(), 0);
    for (index, byte) in stream.iter().enumerate() {
        let command = display.handle_byte(order.arrange(*byte));
        let bytes = &stream[start..=index];
        let meaning = match command {
            Some(command) => command.to_string(),
            None if !display.is_inside_command() && bytes.len() == 1 => IGNORED.to_owned(),
            None if !display.is_inside_command() => {
                format!("ignored: {} is not valid data for this command", hex::encode(&[*byte]))
            }
            None if index + 1 == stream.len() => {
                format!("unfinished: the stream ends after {} bytes of this command", bytes.len())
            }
            None => continue,
        };
        match steps.last_mut() {
            Some(last) if meaning == IGNORED && last.meaning == IGNORED => last.bytes.push(*byte),
            _ => steps.push(ReplayStep { offset: start, bytes: bytes.to_vec(), meaning, face: display.face().clone() }),
        }
        start = index + 1;
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_what_each_byte_did_in_either_order() {
        let steps = replay(&[0xFF, 0xFF, 0x02, 0xC3, 0x82, 0x00, 0xAA, 0x00], BitOrder::LeastSignificantFirst);
        assert_eq!(
            steps.iter().map(|step| (step.offset, step.meaning.as_str())).collect::<Vec<_>>(),
            [
                (0, "ignored: not a command"),
                (2, "colour: red"),
                (4, "ignored: 00 is not valid data for this command"),
                (6, "unfinished: the stream ends after 2 bytes of this command")
            ]
        );
        assert_eq!(replay(&[0x40, 0x33], BitOrder::MostSignificantFirst)[0].face.backlight, 0x33);
    }
}
