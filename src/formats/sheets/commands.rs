//! The Communicator's own layout: RAW DATA, the mode, then a command on each row.

use std::collections::BTreeMap;

use super::field::{AS_TEXT, BLOCK_WIDTHS, check_block, digits, field};
use super::grid::{self, Cell, Row, Value};
use super::{Sheet, SheetError};
use crate::kit::{Display, KitModel, hex};
use crate::protocol::{CommandParser, Dialect, Drawing, Parsed};

/// How many raw bytes start the command. `second` may be the first of its hex, if it has only one.
fn header_length(first: u8, second: Option<u8>) -> usize {
    match (first, second.map(|byte| byte.to_ascii_uppercase())) {
        (0x27..=0x2B, _) | (0x26, Some(0x44)) | (0x2D, Some(0x53..=0x56)) => 2,
        (0x2C | 0x2D, _) => 1,
        _ => usize::MAX,
    }
}

/// How many digits follow the header, and the ways that they are split into cells.
fn shape(header: &[u8]) -> (usize, Vec<Vec<usize>>) {
    let layouts: Vec<Vec<usize>> = match *header {
        // A colour is no address, so it cannot be read as a field of four digits.
        [0x27, 0x47] => return (4, Vec::new()),
        [0x27, 0x49] => return (8, Vec::new()),
        [0x27, 0x51 | 0x52] => return (0, (4..=3 + Drawing::LONGEST_TEXT).map(|cells| vec![2; cells]).collect()),
        [0x27, 0x59 | 0x5A] => vec![vec![2; 2]],
        [0x26 | 0x27, _] => vec![vec![2]],
        [0x28, code] => {
            let display = Display::ALL.into_iter().find(|display| display.code() == code);
            vec![vec![4, display.map_or(0, Display::image_length) * 2]]
        }
        [0x29 | 0x2B, _] => vec![vec![4]],
        [0x2A, code] => {
            let is_oled = KitModel::OLEDS.iter().any(|model| model.facts().block_code == code);
            let reserved_as_one = is_oled.then(|| [&BLOCK_WIDTHS[..8], &[4]].concat());
            let others = [&[4, 4, 2, 22][..], &[4, 4, 2, 18, 4], &[4, 4, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2], &[2; 16]];
            [&BLOCK_WIDTHS[..]].into_iter().chain(others).map(<[usize]>::to_vec).chain(reserved_as_one).collect()
        }
        [0x2C] => vec![vec![2; 4]],
        _ => vec![vec![4, 4]],
    };
    (layouts[0].iter().sum(), layouts)
}

fn characters(cell: &Cell) -> Result<Vec<u8>, SheetError> {
    let bytes: Option<Vec<u8>> = cell.text().chars().map(|character| u8::try_from(character).ok()).collect();
    bytes.ok_or_else(|| cell.error("it has a letter that is no single byte. Start a comment with “;”."))
}

fn hex_bytes(cell: &Cell) -> Result<Vec<u8>, SheetError> {
    let text = digits(cell)?;
    Ok(hex::decode(format!("{text:0>width$}", width = text.len().next_multiple_of(2)).as_bytes()).unwrap_or_default())
}

/// The models for which the bytes are exactly one command.
fn models_taking(bytes: &[u8]) -> Vec<KitModel> {
    let is_command = |dialect: Dialect| {
        let mut parser = CommandParser::new(dialect);
        let end =
            bytes.iter().map(|byte| parser.push(*byte)).enumerate().find(|(_, parsed)| *parsed != Parsed::Incomplete);
        matches!(end, Some((index, Parsed::Command(_))) if index + 1 == bytes.len())
    };
    let dialects = |model| [Some(Dialect::of(model)), Dialect::of(model).with_other_block_read()].into_iter().flatten();
    KitModel::ALL.into_iter().filter(|model| dialects(*model).any(is_command)).collect()
}

/// Joins cells that are not one for each field. One short number can still be mended, as only it can have lost zeros.
fn join(start: &[u8], cells: &[Cell], length: usize) -> Result<String, SheetError> {
    let mut parts = cells.iter().map(digits).collect::<Result<Vec<_>, _>>()?;
    let missing = length.saturating_sub(start.len() + parts.iter().map(String::len).sum::<usize>());
    let numbers: Vec<usize> = (0..parts.len())
        .filter(|index| parts[*index].parse::<u64>().is_ok_and(|number| number.to_string() == parts[*index]))
        .collect();
    match numbers[..] {
        [only] if missing < 4 => parts[only].insert_str(0, &"0".repeat(missing)),
        [first, ..] if missing > 0 => {
            return Err(cells[first].error(format!("the row is {missing} digits short, and it is not certain which cells lost their zeros. Give each field its own cell, or: {AS_TEXT}")));
        }
        _ => {}
    }
    Ok(start.to_ascii_uppercase().into_iter().map(char::from).collect::<String>() + &parts.concat())
}

fn command(cells: &[Cell], is_hex: bool) -> Result<Vec<u8>, SheetError> {
    let raw = if is_hex { hex_bytes } else { characters };
    if is_hex
        && let Ok(parts) = cells.iter().map(raw).collect::<Result<Vec<_>, _>>()
        && !models_taking(&parts.concat()).is_empty()
    {
        return Ok(parts.concat());
    }
    let (mut bytes, mut rest) = (raw(&cells[0])?, &cells[1..]);
    // Two cells after a lone Show are its addresses, whatever they look like.
    let next =
        rest.first().filter(|_| bytes[0] != 0x2D || rest.len() != 2).and_then(|cell| raw(cell).ok()?.first().copied());
    let header_length = header_length(bytes[0], bytes.get(1).copied().or(next));
    while let Some((next, others)) = rest.split_first().filter(|_| bytes.len() < header_length) {
        bytes.extend(raw(next)?);
        rest = others;
    }
    // No command has a small letter, so one can only be a matter of case.
    if !is_hex {
        bytes.make_ascii_uppercase();
    }
    if bytes.len() < header_length {
        return Ok(bytes);
    }
    let start = bytes.split_off(header_length);
    if matches!(bytes[0], 0x28..=0x2B) {
        check_model_code(&bytes, &cells[0])?;
    }
    let (length, mut layouts) = shape(&bytes);
    // A text's characters may share one cell.
    layouts.retain(|_| length > 0 || rest.iter().all(|cell| cell.text().len() <= 2));
    let text = match layouts.iter().find(|widths| start.is_empty() && widths.len() == rest.len()) {
        Some(widths) => {
            rest.iter().zip(widths).map(|(cell, width)| field(cell, *width)).collect::<Result<String, _>>()?
        }
        None => join(&start, rest, length)?,
    };
    Ok([bytes, text.into_bytes()].concat())
}

fn check_model_code(header: &[u8], cell: &Cell) -> Result<(), SheetError> {
    if Display::ALL.iter().any(|display| display.code() == header[1]) {
        return Ok(());
    }
    Err(cell.error(format!(
        "this sheet is for another controller: its commands name model {:02X}, and these kits are 52 (“R”, 64x32), 51 (“Q”, 36x24) and 53 to 56 (OLED). Use a sheet made for the S02G1, S0205 or S02L2.",
        header[1]
    )))
}

/// `None` if the rows are not in this layout.
pub fn read(rows: &[Row]) -> Option<Result<Sheet, SheetError>> {
    let keyword = |row: &Row| grid::keyword(&row[0].text());
    let start = rows.iter().position(|row| grid::is_raw_data_heading(&row[0].text()))?;
    let is_comment = |cell: &Cell| matches!(&cell.value, Value::Text(text) if text.starts_with(';'));
    let mut rows = rows[start + 1..].iter().filter(|row| !is_comment(&row[0]));
    let Some(mode) = rows.next() else { return Some(Err(SheetError::Empty)) };
    if !keyword(mode).starts_with(|first: char| first.is_ascii_alphabetic()) {
        return Some(Err(
            mode[0].error("the row under RAW DATA must name the mode. Insert a row with CHARACTER or HEX.")
        ));
    }
    // The Communicator's word for its hex mode is not known.
    let is_hex = !["CHARACTER", "CHARACTERS", "ASCII"].contains(&keyword(mode).as_str());
    let (mut models, mut blocks) = (KitModel::ALL.to_vec(), BTreeMap::<u8, Vec<String>>::new());
    let line = |row: &Row| {
        let cells = &row[..row.iter().position(is_comment).unwrap_or(row.len())];
        let bytes = command(cells, is_hex)?;
        let taking = models_taking(&bytes);
        match taking[..] {
            [] => {
                let cause = format!(
                    "“{}” is not a command of these kits; the sheet may be for another controller. Mend the row, or start it with “;”.",
                    crate::formats::text::excerpt(&hex::spaced(&bytes))
                );
                return Err(cells[0].error(cause));
            }
            [own, ..] if !taking.iter().any(|model| models.contains(model)) => {
                let (own, earlier) = (own.family(), models[0].family());
                return Err(cells[0]
                    .error(format!("this row is for {own} and earlier rows are for {earlier}. Split the sheet.")));
            }
            _ => models.retain(|model| taking.contains(model)),
        }
        if bytes[0] == 0x2A {
            check_block(
                &String::from_utf8_lossy(&bytes[2..]),
                cells.get(1).unwrap_or(&cells[0]),
                blocks.entry(bytes[1]).or_default(),
            )?;
        }
        Ok(bytes)
    };
    Some(rows.map(line).collect::<Result<_, _>>().map(Sheet::Commands))
}
