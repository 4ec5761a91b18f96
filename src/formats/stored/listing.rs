//! Flash as lines of text: a kit's exact backup, and the browser's ledger of what it wrote.

use super::StoredError;
use crate::formats::text;
use crate::kit::{Address, Flash, Model, Record, hex};
use crate::protocol::Ledger;

pub const BACKUP_EXTENSION: &str = "keyflip-backup.txt";
pub const BACKUP_FORMAT: &str = "keyflip-backup";
const LEDGER_FORMAT: &str = "keyflip-ledger";
const VERSION: u32 = 1;

pub fn backup_text(flash: &Flash) -> String {
    format!("{BACKUP_FORMAT} {VERSION}\nmodel {}\n{flash}end\n", flash.model())
}

pub fn read_backup(bytes: &[u8]) -> Result<Flash, StoredError> {
    read(&text::decode_bytewise(bytes), BACKUP_FORMAT).map(|ledger| ledger.flash)
}

pub fn ledger_text(ledger: &Ledger) -> String {
    let mut text = format!("{LEDGER_FORMAT} {VERSION}\nmodel {}\n{}", ledger.flash.model(), ledger.flash);
    text.extend(ledger.mark.map(|mark| format!("mark {mark:04X}\n")));
    text.extend(ledger.latest.map(|record| format!("latest {record}\n")));
    text.extend(ledger.unconfirmed.iter().map(|record| format!("unconfirmed {record}\n")));
    text + "end\n"
}

pub fn read_ledger(text: &str) -> Result<Ledger, StoredError> {
    read(text, LEDGER_FORMAT)
}

fn record(kind: &str, address: &str) -> Option<Record> {
    match kind {
        "setup" => Some(Record::Setup),
        "image" => address.parse::<Address>().ok().map(Record::Image),
        "block" => address.parse::<Address>().ok().map(Record::Block),
        _ => None,
    }
}

fn read_line(words: &[&str], format: &str, ledger: &mut Ledger) -> Option<()> {
    match *words {
        ["mark", mark] => ledger.mark = Some(u16::from_str_radix(mark, 16).ok()?),
        ["latest", kind, address] => ledger.latest = Some(record(kind, address)?),
        ["unconfirmed", kind, address] => drop(ledger.unconfirmed.insert(record(kind, address)?)),
        [kind, address, digits] => {
            let (record, bytes) = (record(kind, address)?, hex::decode(digits.to_ascii_uppercase().as_bytes())?);
            let is_whole = bytes.len() == record.length(ledger.flash.model());
            // A ledger also has blocks of zeros, which stand for unknown contents.
            let is_in_place = record.can_hold(&bytes) || format == LEDGER_FORMAT;
            (is_whole && is_in_place && !ledger.flash.contains(record)).then(|| ledger.flash.replace(record, bytes))?;
        }
        _ => return None,
    }
    Some(())
}

fn read(text: &str, format: &str) -> Result<Ledger, StoredError> {
    let text = text.to_ascii_lowercase().replace("\r\n", "\n");
    let numbered = (1..).zip(text.split(['\n', '\r']).map(|line| line.split_whitespace().collect::<Vec<_>>()));
    let mut lines = numbered.filter(|(_, words)| !words.is_empty());
    let mut value_of = |name: &str| {
        let value =
            lines.next().and_then(
                |(_, words)| if let [first, value] = words[..] { (first == name).then_some(value) } else { None },
            );
        value.ok_or_else(|| StoredError::Damaged(format!("the “{name}” line at its top is missing")))
    };
    match value_of(format)?.parse().unwrap_or(0) {
        VERSION => {}
        0 => return Err(StoredError::Damaged("its first line has no version".to_owned())),
        newer => return Err(StoredError::Newer(newer)),
    }
    let name = value_of("model")?;
    let model = Model::ALL.into_iter().find(|model| model.to_string() == name);
    let mut ledger = Ledger::erased(Flash::erased(
        model.ok_or_else(|| StoredError::Damaged("the model is not 64x32 or 36x24".to_owned()))?,
    ));
    for (number, words) in lines {
        if words == ["end"] {
            return Ok(ledger);
        }
        let cause =
            || format!("line {number} is not a new setup, image or block with its address and all of its bytes");
        read_line(&words, format, &mut ledger).ok_or_else(|| StoredError::Damaged(cause()))?;
    }
    Err(StoredError::Damaged("it stops before its “end” line".to_owned()))
}
