//! The Communicator's own layout: RAW DATA, the mode, then a command on each row.

use super::field::{AS_TEXT, BLOCK_WIDTHS, check_block, digits, field};
use super::grid::{self, Cell, Row, Value};
use super::{Sheet, SheetError};
use crate::kit::{Model, hex};
use crate::protocol::{CommandParser, Dialect, Parsed};

/// For a command's first byte: how many raw bytes start it, and the ways that its hex is split into cells.
fn shape(first: u8) -> (usize, &'static [&'static [usize]]) {
    match first {
        0x27 => (2, &[&[2]]),
        0x28 => (2, &[&[4, 512], &[4, 240]]),
        0x29 | 0x2B => (2, &[&[4]]),
        0x2A => (
            2,
            &[&BLOCK_WIDTHS, &[4, 4, 2, 22], &[4, 4, 2, 18, 4], &[4, 4, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2], &[2; 16]],
        ),
        0x2C => (1, &[&[2; 4]]),
        0x2D => (1, &[&[4, 4]]),
        _ => (usize::MAX, &[]),
    }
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
fn models_taking(bytes: &[u8]) -> Vec<Model> {
    let is_command = |dialect: Dialect| {
        let mut parser = CommandParser::new(dialect);
        let end =
            bytes.iter().map(|byte| parser.push(*byte)).enumerate().find(|(_, parsed)| *parsed != Parsed::Incomplete);
        matches!(end, Some((index, Parsed::Command(_))) if index + 1 == bytes.len())
    };
    let dialects = |model| [Some(Dialect::of(model)), Dialect::of(model).alternative()].into_iter().flatten();
    Model::ALL.into_iter().filter(|model| dialects(*model).any(is_command)).collect()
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

fn command(cells: &[Cell], is_hex: bool, model: Option<Model>) -> Result<Vec<u8>, SheetError> {
    let raw = if is_hex { hex_bytes } else { characters };
    if is_hex
        && let Ok(parts) = cells.iter().map(raw).collect::<Result<Vec<_>, _>>()
        && !models_taking(&parts.concat()).is_empty()
    {
        return Ok(parts.concat());
    }
    let (mut bytes, mut rest) = (raw(&cells[0])?, &cells[1..]);
    let (header_length, layouts) = shape(bytes[0]);
    while let Some((next, others)) = rest.split_first().filter(|_| bytes.len() < header_length) {
        bytes.extend(raw(next)?);
        rest = others;
    }
    // No command has a small letter, so one can only be a matter of case.
    if !is_hex {
        bytes.make_ascii_uppercase();
    }
    if layouts.is_empty() || bytes.len() < header_length {
        return Ok(bytes);
    }
    let start = bytes.split_off(header_length);
    if matches!(bytes[0], 0x28..=0x2B) {
        check_model_code(&bytes, &cells[0], model)?;
    }
    let is_small_image = bytes == [0x28, Model::Lcd36x24.code()];
    let layouts = &layouts[usize::from(is_small_image)..];
    let text = match layouts.iter().find(|widths| start.is_empty() && widths.len() == rest.len()) {
        Some(widths) => {
            rest.iter().zip(*widths).map(|(cell, width)| field(cell, *width)).collect::<Result<String, _>>()?
        }
        None => join(&start, rest, layouts[0].iter().sum())?,
    };
    Ok([bytes, text.into_bytes()].concat())
}

fn check_model_code(header: &[u8], cell: &Cell, model: Option<Model>) -> Result<(), SheetError> {
    let named = Model::ALL
        .into_iter()
        .find(|model| model.code() == header[1] || (header == b"+V" && *model == Model::Lcd64x32));
    match (named, model) {
        (None, _) => Err(cell.error(format!(
            "this sheet is for another controller: its commands name model {:02X}, and these kits are 52 (“R”, 64x32) and 51 (“Q”, 36x24). Use a sheet made for the S02G1 or S0205.",
            header[1]
        ))),
        (Some(named), Some(model)) if named != model => Err(cell.error(format!("this row is for a {named} kit and earlier rows are for a {model} kit. Split the sheet."))),
        _ => Ok(()),
    }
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
    let (mut model, mut blocks) = (None, Vec::new());
    let line = |row: &Row| {
        let cells = &row[..row.iter().position(is_comment).unwrap_or(row.len())];
        let bytes = command(cells, is_hex, model)?;
        match models_taking(&bytes)[..] {
            [] => {
                let cause = format!(
                    "“{}” is not a command of these kits; the sheet may be for another controller. Mend the row, or start it with “;”.",
                    crate::formats::text::excerpt(&hex::spaced(&bytes))
                );
                return Err(cells[0].error(cause));
            }
            [only] => model = Some(only),
            _ => {}
        }
        if bytes[0] == 0x2A {
            check_block(&String::from_utf8_lossy(&bytes[2..]), cells.get(1).unwrap_or(&cells[0]), &mut blocks)?;
        }
        Ok(bytes)
    };
    Some(rows.map(line).collect::<Result<_, _>>().map(Sheet::Commands))
}
