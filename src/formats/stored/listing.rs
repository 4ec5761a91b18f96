//! Flash as lines of text: a kit's exact backup, and the browser's ledger of what it wrote.

use super::StoredError;
use crate::formats::text;
use crate::kit::{Flash, KitModel, Record, hex};
use crate::protocol::Ledger;

pub const BACKUP_EXTENSION: &str = "keyflip-backup.txt";
pub const BACKUP_FORMAT: &str = "keyflip-backup";
const LEDGER_FORMAT: &str = "keyflip-ledger";
const NEWEST_VERSION: u32 = 2;

/// Version 2 added the OLED kits, and nothing for the others.
fn heading(format: &str, model: KitModel) -> String {
    format!("{format} {}\nmodel {model}\n", if model.is_oled() { NEWEST_VERSION } else { 1 })
}

pub fn backup_text(flash: &Flash) -> String {
    format!("{}{flash}end\n", heading(BACKUP_FORMAT, flash.model()))
}

pub fn read_backup(bytes: &[u8]) -> Result<Flash, StoredError> {
    read(&text::decode_bytewise(bytes), BACKUP_FORMAT).map(|ledger| ledger.flash)
}

pub fn ledger_text(ledger: &Ledger) -> String {
    let mut text = format!("{}{}", heading(LEDGER_FORMAT, ledger.flash.model()), ledger.flash);
    text.extend(ledger.digests.iter().map(|(record, digest)| format!("hash {record} {digest:016X}\n")));
    text.extend(ledger.mark.map(|mark| format!("mark {mark:04X}\n")));
    text.extend(ledger.latest.map(|record| format!("latest {record}\n")));
    text.extend(ledger.unconfirmed.iter().map(|record| format!("unconfirmed {record}\n")));
    text + "end\n"
}

pub fn read_ledger(text: &str) -> Result<Ledger, StoredError> {
    read(text, LEDGER_FORMAT)
}

fn record(model: KitModel, kind: &str, address: &str) -> Option<Record> {
    let Some(address) = model.address(hex::parse_word(address)?) else {
        return Some(Record::Setup).filter(|_| kind == "setup");
    };
    let images = model.facts().banks.iter().map(|display| Record::Image(*display, address));
    let spare = model.facts().spare_block_code.map(|_| Record::SpareBlock(address));
    let is_named =
        |record: &Record| record.to_string().split(' ').next().is_some_and(|own| own.eq_ignore_ascii_case(kind));
    images.chain([Record::Block(address)]).chain(spare).find(is_named)
}

fn read_line(words: &[&str], format: &str, ledger: &mut Ledger) -> Option<()> {
    let model = ledger.flash.model();
    let record = |kind, address| record(model, kind, address);
    match *words {
        ["mark", mark] => ledger.mark = Some(u16::from_str_radix(mark, 16).ok()?),
        ["latest", kind, address] => ledger.latest = Some(record(kind, address)?),
        ["unconfirmed", kind, address] => drop(ledger.unconfirmed.insert(record(kind, address)?)),
        ["hash", kind, address, digest] if format == LEDGER_FORMAT => {
            ledger.digests.insert(record(kind, address)?, u64::from_str_radix(digest, 16).ok()?);
        }
        [kind, address, digits] => {
            let (record, bytes) = (record(kind, address)?, hex::decode(digits.to_ascii_uppercase().as_bytes())?);
            let is_whole = bytes.len() == record.length();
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
        1..=NEWEST_VERSION => {}
        0 => return Err(StoredError::Damaged("its first line has no version".to_owned())),
        newer => return Err(StoredError::Newer(newer)),
    }
    let name = value_of("model")?;
    let model = KitModel::named(name);
    let mut ledger = Ledger::erased(Flash::erased(model.ok_or_else(|| {
        StoredError::Damaged("the model is not 64x32, 36x24 or an OLED kit such as IS-ENG-KIT-7-FF".to_owned())
    })?));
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
