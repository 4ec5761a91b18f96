//! A plain table of blocks, with a heading for each field.

use super::field::{BLOCK_WIDTHS, check_block, field};
use super::grid::{Cell, Row};
use super::{Sheet, SheetError};
use crate::kit::hex;

pub const HEADINGS: [&str; 10] = [
    "Address",
    "End address",
    "Timer1",
    "Timer2",
    "On press key 1",
    "On press key 2",
    "At end key 1",
    "At end key 2",
    "Backlight on",
    "Backlight off",
];

/// Which field a heading names, in our words or the manual's.
fn field_named(heading: &str) -> Option<usize> {
    let heading = heading.to_lowercase();
    let words: Vec<&str> = heading.split(|character: char| !character.is_ascii_alphabetic()).collect();
    let has = |parts: &[&str]| parts.iter().any(|part| heading.contains(part));
    let key = heading.chars().find_map(|digit| "12".find(digit));
    if has(&["timer"]) {
        Some(2 + key?)
    } else if has(&["backlight", "led", "colo"]) {
        let is_off = words.iter().any(|word| word.ends_with("off"));
        (is_off || words.iter().any(|word| word.ends_with("on"))).then_some(8 + usize::from(is_off))
    } else if has(&["press", "next"]) {
        Some(4 + key?)
    } else if has(&["jump", "end"]) {
        Some(key.map_or(1, |key| 6 + key))
    } else {
        has(&["addr"]).then_some(0)
    }
}

fn columns(headings: &Row) -> Result<Vec<u32>, SheetError> {
    let column = |(index, name): (usize, &&str)| {
        let mut matching = headings.iter().filter(|cell| field_named(&cell.text()) == Some(index));
        match (matching.next(), matching.next()) {
            (Some(cell), None) => Ok(cell.column),
            (Some(_), Some(second)) => {
                Err(second.error(format!("two columns could be “{name}”. Rename or delete one.")))
            }
            (None, _) => Err(SheetError::At(
                format!("Row {}", headings[0].row + 1),
                format!("no column is headed “{name}”. Add it."),
            )),
        }
    };
    HEADINGS.iter().enumerate().map(column).collect()
}

fn block(row: &Row, columns: &[u32], seen: &mut Vec<String>) -> Result<Vec<u8>, SheetError> {
    let mut text = String::new();
    for (index, (column, width)) in columns.iter().zip(BLOCK_WIDTHS).enumerate() {
        text += &match row.iter().find(|cell| cell.column == *column) {
            Some(cell) => field(cell, width)?,
            // An empty timer is off, and an empty link is no change.
            None if (2..8).contains(&index) => "0".repeat(width),
            None => {
                return Err(Cell { column: *column, ..row[0].clone() }
                    .error(format!("“{}” is empty. Fill it in, in hex.", HEADINGS[index])));
            }
        };
    }
    check_block(&text, row.iter().find(|cell| cell.column == columns[0]).unwrap_or(&row[0]), seen)?;
    Ok(hex::decode(text.as_bytes()).unwrap_or_default())
}

/// `None` if no row looks like the headings.
pub fn read(rows: &[Row]) -> Option<Result<Sheet, SheetError>> {
    let is_headings = |row: &Row| {
        row.iter().filter_map(|cell| field_named(&cell.text())).collect::<std::collections::BTreeSet<_>>().len() >= 4
    };
    let start = rows.iter().position(is_headings)?;
    Some(columns(&rows[start]).and_then(|columns| {
        let is_block = |row: &&Row| {
            !row[0].text().starts_with([';', '#'])
                && !is_headings(row)
                && row.iter().any(|cell| columns.contains(&cell.column))
        };
        let mut seen = Vec::new();
        rows[start + 1..]
            .iter()
            .filter(is_block)
            .map(|row| block(row, &columns, &mut seen))
            .collect::<Result<_, _>>()
            .map(Sheet::Blocks)
    }))
}
