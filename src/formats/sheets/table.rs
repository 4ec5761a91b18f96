//! A plain table of blocks, with a heading for each field.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::field::{BLOCK_WIDTHS, check_block, field};
use super::grid::{Cell, Row};
use super::{Sheet, SheetError};
use crate::kit::{KitModel, hex};

/// The fields that a table has columns for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Columns {
    Lcd,
    /// With no backlight.
    Colour,
    Rocker,
}

impl Columns {
    pub fn of(model: KitModel) -> Self {
        [Self::Lcd, Self::Rocker].into_iter().find(|columns| columns.suit(model)).unwrap_or(Self::Colour)
    }

    pub(super) fn suit(self, model: KitModel) -> bool {
        match self {
            Self::Lcd => !model.is_oled(),
            Self::Colour => model.is_oled() && !model.has_one_key(),
            Self::Rocker => model.has_one_key(),
        }
    }

    pub fn headings(self) -> Vec<&'static str> {
        let mut headings = vec!["Address", "End address", "Timer1", "Timer2"];
        headings.extend(match self {
            Self::Rocker => ["On top press", "On middle press", "On bottom press", "At end"],
            _ => ["On press key 1", "On press key 2", "At end key 1", "At end key 2"],
        });
        headings.extend(["Backlight on", "Backlight off"].into_iter().filter(|_| self == Self::Lcd));
        headings
    }
}

/// Which field a heading names, in our words or the manual's.
fn field_named(heading: &str, columns: Columns) -> Option<usize> {
    let heading = heading.to_lowercase();
    let words: Vec<&str> = heading.split(|character: char| !character.is_ascii_alphabetic()).collect();
    let has = |parts: &[&str]| parts.iter().any(|part| heading.contains(part));
    let key = heading.chars().find_map(|digit| "12".find(digit));
    let contact = ["top", "middle", "bottom"].iter().position(|contact| words.contains(contact));
    if has(&["timer"]) {
        Some(2 + key?)
    } else if columns == Columns::Rocker && (contact.is_some() || has(&["jump", "at end", "at the end"])) {
        Some(4 + contact.unwrap_or(3))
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

fn fields_of(row: &Row, columns: Columns) -> BTreeSet<usize> {
    row.iter().filter_map(|cell| field_named(&cell.text(), columns)).collect()
}

fn kind_of(headings: &Row) -> Columns {
    let has_contacts = headings.iter().any(|cell| {
        field_named(&cell.text(), Columns::Rocker) == Some(5) && cell.text().to_lowercase().contains("middle")
    });
    match fields_of(headings, Columns::Lcd).range(8..).next() {
        _ if has_contacts => Columns::Rocker,
        Some(_) => Columns::Lcd,
        None => Columns::Colour,
    }
}

fn places(headings: &Row, kind: Columns) -> Result<Vec<u32>, SheetError> {
    let column = |(index, name): (usize, &&str)| {
        let mut matching = headings.iter().filter(|cell| field_named(&cell.text(), kind) == Some(index));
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
    kind.headings().iter().enumerate().map(column).collect()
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
                    .error(format!("“{}” is empty. Fill it in, in hex.", Columns::Lcd.headings()[index])));
            }
        };
    }
    let text = format!("{text:0<32}");
    check_block(&text, row.iter().find(|cell| cell.column == columns[0]).unwrap_or(&row[0]), seen)?;
    Ok(hex::decode(text.as_bytes()).unwrap_or_default())
}

/// `None` if no row looks like the headings.
pub fn read(rows: &[Row]) -> Option<Result<Sheet, SheetError>> {
    let is_headings = |row: &Row| fields_of(row, Columns::Lcd).len() >= 4;
    let start = rows.iter().position(is_headings)?;
    let kind = kind_of(&rows[start]);
    Some(places(&rows[start], kind).and_then(|columns| {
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
            .map(|blocks| Sheet::Blocks(kind, blocks))
    }))
}
