//! Moving in from, and out to, NKK's Engineering Kits Communicator.

mod commands;
pub mod export;
mod field;
mod grid;
mod import;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use serde::{Deserialize, Serialize};

pub use grid::{read_csv, read_workbook};
pub use import::{NameOrder, SheetImport};
pub use table::Columns;

use crate::kit::{KitModel, hex};
use crate::protocol::Dialect;

/// The commands that a sheet stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sheet {
    /// Each row's bytes, as they go on the line.
    Commands(Vec<Vec<u8>>),
    /// Blocks of 16 bytes from a plain table, whose columns say only roughly what model it is for.
    Blocks(Columns, Vec<Vec<u8>>),
}

impl Sheet {
    pub fn lines(&self, model: KitModel) -> Vec<Vec<u8>> {
        let line = |block: &Vec<u8>| {
            let code = if block.starts_with(&[0, 0]) { model.facts().setup_code } else { model.facts().block_code };
            [&[0x2A, code], hex::encode(block).as_bytes()].concat()
        };
        match self {
            Self::Commands(lines) => lines.clone(),
            Self::Blocks(_, blocks) => blocks.iter().map(line).collect(),
        }
    }

    /// Those that it can be for. Any OLED kit takes what is for another, so one that would use it all comes first.
    pub fn models(&self) -> Vec<KitModel> {
        let lines = match self {
            Self::Blocks(columns, _) => {
                return KitModel::ALL.into_iter().filter(|model| columns.suit(*model)).collect();
            }
            Self::Commands(lines) => lines,
        };
        let records = |model: KitModel| {
            let record = move |line: &Vec<u8>| {
                let number = u16::from(line.get(2..6) != Some(b"0000"));
                Dialect::of(model).record(line.get(..2)?, number)
            };
            lines.iter().filter(|line| matches!(line.first(), Some(0x28..=0x2A))).map(record)
        };
        let takes_all = |model: &KitModel| records(*model).all(|record| record.is_some());
        let uses_all = |model: &KitModel| records(*model).flatten().all(|record| record.is_used_by(*model));
        let (using, taking): (Vec<_>, Vec<_>) = KitModel::ALL.into_iter().filter(takes_all).partition(uses_all);
        if using.is_empty() { taking } else { using }
    }
}

/// Why a sheet was not read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SheetError {
    /// Holds the reader's reason.
    #[error("The workbook cannot be read ({0}). Save it again as .xlsx or CSV, with no password.")]
    Unreadable(String),
    /// It is past a limit.
    #[error("The sheet is past the limit of 20,000 rows, 1,000 columns or 2 million cells. Delete what is not needed.")]
    TooLarge,
    /// Neither layout was found.
    #[error(
        "It has neither RAW DATA in column A nor a row of headings such as Address, End address, Timer1 and Timer2. Add one or the other."
    )]
    NoLayout,
    /// There is a layout but nothing under it.
    #[error("The sheet has no commands or blocks under its heading. Add some, or choose another file.")]
    Empty,
    /// More than one sheet of the workbook could be meant.
    #[error("The sheets “{0}” and “{1}” both hold commands. Save the one that you want as a file of its own.")]
    SeveralSheets(String, String),
    /// Holds the cell or row, and the cause with its remedy.
    #[error("{0}: {1}")]
    At(String, String),
}

fn interpret(rows: &[grid::Row]) -> Result<Sheet, SheetError> {
    let sheet = commands::read(rows).or_else(|| table::read(rows)).unwrap_or(Err(SheetError::NoLayout))?;
    let (Sheet::Commands(items) | Sheet::Blocks(_, items)) = &sheet;
    if items.is_empty() { Err(SheetError::Empty) } else { Ok(sheet) }
}
