//! Durations as people type them.

use super::EditError;
use crate::kit::Timer;

/// A decimal number in thousandths. Float parsing would add its tables to the download.
fn thousandths(number: &str) -> Option<u64> {
    let (whole, decimals) = number.split_once(['.', ',']).unwrap_or((number, ""));
    // "1,500" may be one and a half or fifteen hundred; "1,5" can only be the first.
    let is_ambiguous = number.contains(',') && decimals.len() == 3;
    if is_ambiguous || !decimals.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    format!("{whole}{decimals:0<3.3}").parse::<u32>().ok().map(u64::from)
}

/// Reads `250`, `250 ms`, `1.5 s` or `12 fps` as milliseconds.
pub fn parse_duration(typed: &str) -> Result<u32, EditError> {
    let text = typed.trim().to_ascii_lowercase();
    let (number, unit) =
        text.split_at(text.find(|character: char| character.is_ascii_alphabetic()).unwrap_or(text.len()));
    let milliseconds = thousandths(number.trim()).and_then(|number| match unit {
        "" | "ms" => Some((number + 500) / 1000),
        "s" => Some(number),
        "fps" | "hz" => (1_000_000 + number / 2).checked_div(number),
        _ => None,
    });
    let in_range = milliseconds
        .and_then(|value| u32::try_from(value).ok())
        .filter(|value| (1..=Timer::LONGEST_MILLISECONDS).contains(value));
    in_range.ok_or_else(|| EditError::BadDuration(typed.trim().chars().take(20).collect()))
}
