//! Hex fields, recovered from what a spreadsheet did to them.

use super::SheetError;
use super::grid::{Cell, Value};
use crate::formats::text::excerpt;
use crate::kit::Address;

/// The digits of each of a block's ten fields. Fields of four digits are addresses.
pub const BLOCK_WIDTHS: [usize; 10] = [4, 4, 2, 2, 4, 4, 4, 4, 2, 2];
pub const AS_TEXT: &str = "Format the cell as Text and type it again.";

/// Every address whose hex a spreadsheet reads as this number.
fn addresses_read_as(number: f64) -> Vec<String> {
    Address::all()
        .map(|address| address.to_string())
        .filter(|hex| hex.contains('E') && hex.parse() == Ok(number))
        .collect()
}

/// Hex digits with any `0x` or `H` taken off.
pub fn digits(cell: &Cell) -> Result<String, SheetError> {
    let Value::Text(text) = &cell.value else {
        return Err(cell.error(format!("the spreadsheet turned this hex into the number {}. {AS_TEXT}", cell.text())));
    };
    let upper = text.to_ascii_uppercase().replace(' ', "");
    let digits = upper.strip_prefix("0X").or(upper.strip_suffix('H')).unwrap_or(&upper);
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(cell.error(format!("“{}” is not hex. Use the digits 0 to 9 and A to F.", excerpt(text))));
    }
    Ok(digits.to_owned())
}

/// Exactly `width` digits, with lost leading zeros put back.
pub fn field(cell: &Cell, width: usize) -> Result<String, SheetError> {
    let is_address = width == 4;
    let text = match cell.value {
        Value::Scientific(number) if is_address => match &addresses_read_as(number)[..] {
            [only] => return Ok(only.clone()),
            [first, .., last] => return Err(cell.error(format!("the spreadsheet turned an address into the number {number}, which could be any of {first} to {last}. {AS_TEXT}"))),
            [] => digits(cell)?,
        },
        _ => digits(cell)?,
    };
    let padded = format!("{:0>width$}", text.trim_start_matches('0'));
    let is_in_range = !is_address || padded.as_str() <= "07FF";
    if padded.len() == width && is_in_range {
        return Ok(padded);
    }
    // Too large to be what was typed, so it can only have been typed with an E.
    let is_number = is_address && text.bytes().all(|digit| digit.is_ascii_digit()) && text.len() > 4;
    match &text.parse().ok().filter(|_| is_number).map(addresses_read_as).unwrap_or_default()[..] {
        [only] => Ok(only.clone()),
        _ if is_address => {
            Err(cell.error(format!("“{}” is not an address from 0000 to 07FF. {AS_TEXT}", excerpt(&text))))
        }
        _ => Err(cell.error(format!("“{}” has more than {width} digits. Give the value in hex.", excerpt(&text)))),
    }
}

/// Catches an own address that was mangled into another, where the cell's format cannot show it.
pub fn check_block(block: &str, first_cell: &Cell, seen: &mut Vec<String>) -> Result<(), SheetError> {
    let address = &block[..4];
    let is_odd_setup = address == "0000" && block[10..28].bytes().any(|digit| digit != b'0');
    if is_odd_setup {
        return Err(first_cell.error(format!("address 0000 is the setup, but this row is a block. An address such as 00E1 may have become a number. {AS_TEXT}")));
    }
    if seen.iter().any(|other| other.starts_with(address) && other != block) {
        return Err(first_cell.error(format!("address {address} already has a different block. Remove one, or if this was an address with an E: {AS_TEXT}")));
    }
    seen.push(block.to_owned());
    Ok(())
}
