//! A project as the Communicator takes it: ordered BMPs and a workbook.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::Columns;
use super::field::BLOCK_WIDTHS;
use crate::formats::file::File;
use crate::formats::pictures::encode;
use crate::formats::{archive, file_stem};
use crate::kit::{Address, Colour, Display, Record, hex};
use crate::project::{Compiled, Project, compile};

/// Every cell is text, so that no spreadsheet takes hex for a number or a name for a formula.
fn workbook(project: &Project, compiled: &Compiled) -> Result<Vec<u8>, XlsxError> {
    let mut rows = vec![vec!["RAW DATA".to_owned()], vec!["CHARACTER".to_owned()]];
    let model = project.model();
    let headings = Columns::of(model).headings().into_iter().chain(["Reserved"; 2]).take(BLOCK_WIDTHS.len());
    rows.push(["; Command"].into_iter().chain(headings).map(str::to_owned).collect());
    for (record, bytes) in compiled.flash.records().filter(|(record, _)| !record.is_image()) {
        let mut digits = hex::encode(bytes);
        let mut row = vec![format!("*{}", char::from(record.code(model)))];
        row.extend(BLOCK_WIDTHS.map(|width| digits.drain(..width).collect::<String>()));
        let place = record.address().and_then(|address| compiled.copies_at(address).next());
        row.push(place.map_or("; Setup".to_owned(), |(copy, frame)| {
            format!("; {}, frame {}", compiled.clip_name(copy.clip), frame + 1)
        }));
        rows.push(row);
    }
    let (mut workbook, text) = (Workbook::new(), Format::new().set_num_format("@"));
    let sheet = workbook.add_worksheet();
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(cells) {
            sheet.write_string_with_format(row, column, cell, &text)?;
        }
    }
    sheet.set_column_range_width(0, 10, 14)?;
    workbook.save_to_buffer()
}

/// The Communicator gives out addresses by counting files, so gaps get a filler that is as erased flash.
fn pictures(compiled: &Compiled, display: Display) -> Result<Vec<File>, String> {
    let is_own = |record: &Record| matches!(record, Record::Image(own, _) if *own == display);
    let last = compiled.flash.records().map(|(record, _)| record).filter(is_own).filter_map(Record::address).max();
    let folder = if compiled.flash.model().is_mixed() { format!("pictures {display}") } else { "pictures".to_owned() };
    let picture = |address: Address| {
        let name = compiled.locate(display, address).map_or("unused".to_owned(), |(clip, frame)| {
            format!("{} #{}", file_stem(compiled.clip_name(clip)), frame + 1)
        });
        let bytes = encode::bmp(&encode::as_seen(&compiled.flash.picture(display, address), Colour::OFF))?;
        Ok(File { name: format!("{folder}/{:04} {name}.bmp", address.number()), bytes })
    };
    Address::all().take_while(|address| Some(*address) <= last).map(picture).collect()
}

pub fn zip(project: &Project) -> Result<Vec<u8>, String> {
    let (compiled, mut files) = (compile(project).map_err(|error| error.explain(project))?, Vec::new());
    for display in project.model().displays() {
        files.extend(pictures(&compiled, *display)?);
    }
    let bytes = workbook(project, &compiled).map_err(|error| error.to_string())?;
    files.push(File { name: format!("{}.xlsx", file_stem(&project.settings.name)), bytes });
    archive::pack(&files)
}
