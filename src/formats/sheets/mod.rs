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

use crate::kit::Model;

/// The commands that a sheet stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sheet {
    /// Each row's bytes, as they go on the line.
    Commands(Vec<Vec<u8>>),
    /// Blocks of 16 bytes from a plain table, which does not say what model it is for.
    Blocks(Vec<Vec<u8>>),
}

impl Sheet {
    pub fn lines(&self, model: Model) -> Vec<Vec<u8>> {
        match self {
            Self::Commands(lines) => lines.clone(),
            Self::Blocks(blocks) => blocks
                .iter()
                .map(|block| [&[0x2A, model.code()], crate::kit::hex::encode(block).as_bytes()].concat())
                .collect(),
        }
    }

    /// The model that its commands name.
    pub fn model(&self) -> Option<Model> {
        let Self::Commands(lines) = self else { return None };
        lines.iter().find_map(|line| {
            Model::ALL.into_iter().find(|model| matches!(line[..], [0x28..=0x2B, code, ..] if code == model.code()))
        })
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
    let (Sheet::Commands(items) | Sheet::Blocks(items)) = &sheet;
    if items.is_empty() { Err(SheetError::Empty) } else { Ok(sheet) }
}
