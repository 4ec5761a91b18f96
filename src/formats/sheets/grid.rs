//! Workbooks and CSV files to rows of cells.

use std::io::Cursor;

use calamine::{Data, DataType, Reader, Xls, Xlsx};

use super::{Sheet, SheetError, interpret};
use crate::formats::text;
use crate::kit::KitModel;

const SEPARATORS: [u8; 4] = *b",;\t|";
const MOST_ROWS: u32 = 20_000;
const MOST_COLUMNS: u32 = 1_000;
const MOST_CELLS: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Numbers are here too, as their digits.
    Text(String),
    /// What a spreadsheet makes of hex such as `01E2`.
    Scientific(f64),
}

/// Never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// Counted from 0, as is `column`.
    pub row: u32,
    pub column: u32,
    pub value: Value,
}

/// Never empty.
pub type Row = Vec<Cell>;

impl Cell {
    fn from_text(row: u32, column: u32, text: &str) -> Option<Self> {
        let text = text.trim();
        let is_scientific = text.to_ascii_uppercase().contains("E+");
        let number = is_scientific.then(|| text.replace(',', ".").parse().ok()).flatten();
        (!text.is_empty()).then(|| Self {
            row,
            column,
            value: number.map_or_else(|| Value::Text(text.to_owned()), Value::Scientific),
        })
    }

    pub fn text(&self) -> String {
        match &self.value {
            Value::Text(text) => text.clone(),
            Value::Scientific(number) => format!("{number:E}"),
        }
    }

    pub fn error(&self, cause: impl Into<String>) -> SheetError {
        let letter = |index: u32| char::from(b'A' + (index % 26) as u8);
        let columns = std::iter::successors(Some(self.column), |column| (column / 26).checked_sub(1));
        let letters: String = columns.map(letter).collect::<Vec<_>>().into_iter().rev().collect();
        SheetError::At(format!("Cell {letters}{}", self.row + 1), cause.into())
    }
}

/// A cell's text as it is compared with the words that a layout is known by.
pub fn keyword(text: &str) -> String {
    text.to_ascii_uppercase().replace([' ', '_', '\u{A0}'], "")
}

pub fn is_raw_data_heading(text: &str) -> bool {
    keyword(text) == "RAWDATA"
}

#[derive(Default)]
struct Cells {
    all: Vec<Cell>,
    /// Numbers whose format is not known, and so may have been typed with an E.
    bare_numbers: Vec<(f64, Cell)>,
}

impl Cells {
    fn push(&mut self, cell: Option<Cell>) -> Result<(), SheetError> {
        let is_past_limit = cell
            .as_ref()
            .is_some_and(|cell| cell.row >= MOST_ROWS || cell.column >= MOST_COLUMNS || self.all.len() >= MOST_CELLS);
        self.all.extend(cell);
        if is_past_limit { Err(SheetError::TooLarge) } else { Ok(()) }
    }

    fn push_data(&mut self, (row, column): (u32, u32), data: &Data, is_scientific: bool) -> Result<(), SheetError> {
        self.push(match data {
            Data::Float(number) if is_scientific => Some(Cell { row, column, value: Value::Scientific(*number) }),
            // Excel keeps only 15 digits of a number.
            Data::Float(number) if number.abs() >= 1e15 => {
                Some(Cell { row, column, value: Value::Scientific(*number) })
            }
            Data::DateTime(_) | Data::DateTimeIso(_) => Cell::from_text(row, column, "(a date)"),
            other => Cell::from_text(row, column, &other.to_string()),
        })
    }

    fn interpret(mut self) -> Result<Sheet, SheetError> {
        self.all.sort_by_key(|cell| (cell.row, cell.column));
        let sheet = interpret(
            &self.all.chunk_by(|one, other| one.row == other.row).map(<[Cell]>::to_vec).collect::<Vec<Row>>(),
        )?;
        if !self.bare_numbers.is_empty() {
            self.refuse_numbers_that_may_be_addresses(&sheet)?;
        }
        Ok(sheet)
    }

    fn refuse_numbers_that_may_be_addresses(&self, sheet: &Sheet) -> Result<(), SheetError> {
        for line in sheet.lines(KitModel::Lcd64x32) {
            let address =
                line.strip_prefix(b"*").and_then(|block| str::from_utf8(block.get(1..5)?).ok()).unwrap_or_default();
            let as_number = address.parse::<f64>().ok().filter(|_| address.contains('E'));
            if let Some((number, cell)) =
                as_number.and_then(|wanted| self.bare_numbers.iter().find(|(number, _)| *number == wanted))
            {
                return Err(cell.error(format!("the number {number} may have been typed as {address}, which an .xls file cannot show. Save it as .xlsx.")));
            }
        }
        Ok(())
    }
}

fn unreadable(error: impl ToString) -> SheetError {
    SheetError::Unreadable(error.to_string().chars().take(160).collect())
}

/// Cell by cell, because one stray cell far down would make a dense range of gigabytes.
fn xlsx_sheets(bytes: &[u8]) -> Result<Vec<(String, Cells)>, SheetError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        // Chart sheets have no cells to read.
        let Ok(mut reader) = workbook.worksheet_cells_reader(&name) else { continue };
        let mut cells = Cells::default();
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let is_scientific =
                format.is_some_and(|format| format.format_code.contains("E+") || format.format_id == Some(11));
            cells.push_data(cell.get_position(), &cell.get_value().clone().into(), is_scientific)?;
        }
        sheets.push((name, cells));
    }
    Ok(sheets)
}

fn xls_sheets(bytes: &[u8]) -> Result<Vec<(String, Cells)>, SheetError> {
    let mut sheets = Vec::new();
    for (name, range) in Xls::new(Cursor::new(bytes)).map_err(unreadable)?.worksheets() {
        let ((top, left), mut cells) = (range.start().unwrap_or_default(), Cells::default());
        for (row, column, data) in range.used_cells() {
            cells.push_data((top + row as u32, left + column as u32), data, false)?;
            cells.bare_numbers.extend(data.as_f64().filter(|_| !data.is_string()).zip(cells.all.last().cloned()));
        }
        sheets.push((name, cells));
    }
    Ok(sheets)
}

/// Takes the one sheet that has commands or blocks.
pub fn read_workbook(bytes: &[u8]) -> Result<Sheet, SheetError> {
    // calamine panics on some damaged workbooks. In the browser nothing unwinds, and the worker's end fails this file alone.
    let read = || if bytes.starts_with(b"PK") { xlsx_sheets(bytes) } else { xls_sheets(bytes) };
    let sheets = std::panic::catch_unwind(read).map_err(|_| unreadable("it is damaged"))??;
    let results = sheets.into_iter().map(|(name, cells)| (name, cells.interpret()));
    let mut candidates = results.filter(|(_, result)| *result != Err(SheetError::NoLayout));
    match (candidates.next(), candidates.find(|(_, result)| *result != Err(SheetError::Empty))) {
        (Some((_, Err(SheetError::Empty))), Some((_, result))) | (Some((_, result)), None) => result,
        (Some((first, _)), Some((second, _))) => Err(SheetError::SeveralSheets(first, second)),
        (None, _) => Err(SheetError::NoLayout),
    }
}

fn read_separated(text: &str, separator: u8) -> Result<Sheet, SheetError> {
    let mut cells = Cells::default();
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut row, mut counted) = (0, 0);
    for record in reader.records() {
        let record = record.map_err(unreadable)?;
        // The reader passes over empty lines, but messages must count them as a spreadsheet does.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let start = start + text.as_bytes()[start..].iter().take_while(|byte| **byte == b'\n').count();
        row += text.as_bytes()[counted..start].iter().filter(|byte| **byte == b'\n').count() as u32;
        counted = start;
        for (column, field) in (0..).zip(&record) {
            cells.push(Cell::from_text(row, column, field))?;
        }
    }
    cells.interpret()
}

/// `;` starts a comment and `,` is a command, so the separator is the one that makes sense of the file.
pub fn read_csv(bytes: &[u8]) -> Result<Sheet, SheetError> {
    let text = text::decode_bytewise(bytes).replace("\r\n", "\n").replace('\r', "\n");
    // Under RAW DATA such a line is a comment, whatever the separator.
    let is_raw_data = text.lines().any(|line| {
        let mut cells = line.split(|character| u8::try_from(character).is_ok_and(|byte| SEPARATORS.contains(&byte)));
        cells
            .find(|cell| !cell.trim().is_empty())
            .is_some_and(|cell| is_raw_data_heading(cell.trim().trim_matches('"')))
    });
    let text: String =
        text.split_inclusive('\n').map(|line| if is_raw_data && line.starts_with(';') { "\n" } else { line }).collect();
    let mut separators = SEPARATORS;
    let lines_with = |separator: u8| {
        text.lines().take(200).map(|line| line.bytes().filter(|byte| *byte == separator).count().min(12)).sum::<usize>()
    };
    separators.sort_by_cached_key(|separator| std::cmp::Reverse(lines_with(*separator)));
    let mut results = separators.into_iter().map(|separator| read_separated(&text, separator));
    let likeliest = results.next().unwrap_or(Err(SheetError::NoLayout));
    if likeliest == Err(SheetError::NoLayout) {
        results.find(|result| *result != likeliest).unwrap_or(likeliest)
    } else {
        likeliest
    }
}
