//! Writes one record, and finds out what became of it when the line fails.
//!
//! The firmware stores each two bytes as they arrive. After a lost digit the rest is stored shifted,
//! and if the digit was the address's, it is stored somewhere else. A second copy mends neither.

use super::host::{ATTEMPTS, Failure};
use super::line::Line;
use super::{Command, Dialect, JobError};
use crate::kit::{Bytes, KitModel, Record, hex};

/// How a write is known to have arrived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// The kit took it at the first attempt.
    Accepted,
    ReadBack,
}

/// Where the kit would put this write if one digit of its address were lost.
fn places_after_a_lost_digit(model: KitModel, record: Record, bytes: &[u8]) -> Vec<Record> {
    let (first_byte, digits) = match record {
        Record::Image(_, address) => (0x28, format!("{address}{}", hex::encode(&bytes[..1]))),
        _ => (0x2A, hex::encode(&bytes[..3])),
    };
    let place = |lost: usize| {
        let number = u16::from_str_radix(&[&digits[..lost], &digits[lost + 1..5]].concat(), 16).ok()?;
        Dialect::of(model).record(&[first_byte, record.code(model)], number)
    };
    let mut places: Vec<Record> = (0..4).filter_map(place).filter(|place| *place != record).collect();
    places.dedup();
    places
}

/// Whether a failed write that left no trace in its own record has left none elsewhere.
async fn is_harmless(line: &Line, record: Record, bytes: &[u8], failure: Failure) -> Result<bool, JobError> {
    match failure {
        // The kit acknowledges a write's first byte, so it never began this one.
        Failure::Silence => Ok(true),
        // A bad character stops a write where it stands. That the refusal was prompt rests on timing, so look.
        Failure::Refused => {
            for place in places_after_a_lost_digit(line.model(), record, bytes) {
                let expected = line.state().ledgers.known(place).map(<[u8]>::to_vec);
                if let Some(expected) = expected
                    && !line.holds(place, &expected).await?
                {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        _ => Ok(false),
    }
}

/// Returns what the record holds now, if nothing stands in the way of getting it right.
async fn inspect(
    line: &Line,
    (record, bytes): (Record, &[u8]),
    before: Option<&[u8]>,
    failure: Failure,
) -> Result<Vec<u8>, JobError> {
    let found = line.read_surely(record, bytes).await?;
    if found.iter().zip(bytes).any(|(found, wanted)| found & wanted != *wanted) {
        return Err(JobError::Mismatch(record));
    }
    let has_arrived = before.is_some_and(|before| before != found);
    let is_only_the_reply_lost = found == bytes && matches!(failure, Failure::Unfinished | Failure::Garbled);
    if has_arrived || is_only_the_reply_lost || is_harmless(line, record, bytes, failure).await? {
        Ok(found)
    } else {
        Err(JobError::Astray(record))
    }
}

async fn write_until_right(line: &Line, record: Record, bytes: &Bytes) -> Result<Evidence, JobError> {
    let mut before = line.state().ledgers.known(record).map(<[u8]>::to_vec);
    let mut attempt = 1;
    loop {
        let failure = match line.send(Command::Write(record, bytes.clone())).await {
            Ok(_) if attempt == 1 => return Ok(Evidence::Accepted),
            Ok(_) if line.holds(record, bytes).await? => return Ok(Evidence::ReadBack),
            Ok(_) => return Err(JobError::Mismatch(record)),
            Err(JobError::Line { failure, .. }) if failure != Failure::Unreachable => failure,
            Err(error) => return Err(error),
        };
        // A pulled cable ends in silence, and that push should be able to carry on.
        line.state().ledgers.set_in_doubt(!matches!(failure, Failure::Silence | Failure::Unfinished));
        let found = inspect(line, (record, bytes), before.as_deref(), failure).await?;
        line.state().ledgers.set_in_doubt(false);
        if found == **bytes {
            return Ok(Evidence::ReadBack);
        }
        if attempt == ATTEMPTS {
            return Err(JobError::Line { command: Command::Write(record, bytes.clone()), failure });
        }
        (before, attempt) = (Some(found), attempt + 1);
    }
}

/// A write that fails is read back, however much else there is to do. The caller confirms it in the ledger.
pub async fn write(line: &Line, record: Record, bytes: &Bytes) -> Result<Evidence, JobError> {
    let result = write_until_right(line, record, bytes).await;
    let result = result.map_err(|error| if error.is_unreadable() { JobError::Astray(record) } else { error });
    if result.as_ref().is_err_and(JobError::needs_repair) {
        line.state().ledgers.discard();
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kit::{Address, Display};

    #[test]
    fn a_lost_digit_pulls_the_first_of_the_data_into_the_address() {
        let image = |number| Record::Image(Display::Lcd64x32, Address::new(number).unwrap());
        assert_eq!(
            places_after_a_lost_digit(KitModel::Lcd64x32, image(0x0012), &[0xAB]),
            [image(0x012A), image(0x002A), image(0x001A)]
        );
        assert_eq!(
            places_after_a_lost_digit(KitModel::Lcd64x32, image(0x0123), &[0x40]),
            [image(0x0234), image(0x0134), image(0x0124)]
        );
    }
}
