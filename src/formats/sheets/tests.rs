use proptest::prelude::*;
use rust_xlsxwriter::{Format, Workbook};

use super::*;
use crate::formats::batch::Batch;
use crate::formats::file::File;
use crate::formats::opening::open;
use crate::formats::pictures::{Raster, Source, encode};
use crate::formats::text::saved_every_way;
use crate::kit::{Address, Colour, Key};
use crate::project::testing::{any_project_that_flash_describes, numbered_picture, seeded};
use crate::project::{Hardware, compile};

const BLOCK: &[u8] = b"*R0003000602FF0000001000000000C3C3";

fn lines(csv: &str) -> Result<Vec<Vec<u8>>, String> {
    read_csv(csv.as_bytes()).map(|sheet| sheet.lines(KitModel::Lcd64x32)).map_err(|error| error.to_string())
}

fn characters(rows: &str) -> Result<Vec<Vec<u8>>, String> {
    lines(&format!("RAW DATA\nCHARACTER\n{rows}"))
}

#[test]
fn every_ordinary_way_of_saving_a_sheet_reads_the_same() {
    let raw = "RAW DATA\nCHARACTER\n\n*R,0003,0006,02,FF,0000,0010,0000,0000,C3,C3,\"; Größe\",ignored\n";
    let table = "Note,Address,End address,Timer1,Timer2,On press key 1,On press key 2,At end key 1,At end key 2,Backlight on,Backlight off\nGröße,0003,0006,02,FF,,0010,0000,0000,C3,C3\n";
    for clean in [raw, table] {
        let rewritten = [
            clean.to_owned(),
            clean.replace(',', ";"),
            clean.replace(',', "\t"),
            clean.replace(',', " , ").replace(" \"", "\""),
            clean.to_lowercase(),
            format!("Front panel, rev B\n,,,\n{clean},,,\n"),
            clean.replace(",000", ",").replace(",00", ",").replace(",02", ",2"),
        ];
        let latin_1 = clean.chars().map(|character| character as u8).collect();
        for bytes in rewritten.iter().flat_map(|text| saved_every_way(text)).chain([latin_1]) {
            assert_eq!(
                read_csv(&bytes).map(|sheet| sheet.lines(KitModel::Lcd64x32)),
                Ok(vec![BLOCK.to_vec()]),
                "{}",
                bytes.escape_ascii()
            );
        }
    }
}

#[test]
fn a_row_that_starts_with_a_semicolon_is_a_comment_in_a_file_of_one_column() {
    assert_eq!(characters("; main menu\n;*R0003000602FF0000001000000000C3C3\n$"), Ok(vec![b"$".to_vec()]));
}

#[test]
fn the_manuals_own_headings_are_understood_in_any_order() {
    let headings = "LED color code for OFF-cycle,LED color code for ON-cycle,Current address,End address for the loop,Timer1 for the loop,Timer2 for the loop,Next address for SW1 upon switch press,Next address for SW2 upon switch press,Jump address for SW1 at the end of the loop,Jump address for SW2 at the end of the loop";
    assert_eq!(
        lines(&format!("{headings}\n03,0xC3,1,2,3,4,5,6,7,8H")),
        Ok(vec![b"*R0001000203040005000600070008C303".to_vec()])
    );
    assert!(
        lines(&headings.replace("Timer2", "Notes")).unwrap_err().starts_with("Row 1: no column is headed “Timer2”")
    );
}

#[test]
fn cells_may_split_a_command_anywhere_and_be_hex() {
    for row in
        ["*,R,3,6,2,FF,0,10,0,0,C3,C3", "*R0003000602ff0000001000000000C3C3", "*R,0003000602FF0000,10,00000000C3C3"]
    {
        assert_eq!(characters(row), Ok(vec![BLOCK.to_vec()]), "{row}");
    }
    assert_eq!(
        characters("!UªRR\n\",\",C3,3,FF,FF\n$"),
        Ok(vec![b"\x21\x55\xAA\x52\x52".to_vec(), b",C303FFFF".to_vec(), b"$".to_vec()])
    );
    let spelled_out = crate::kit::hex::spaced(BLOCK).replace(' ', ",");
    for row in [&spelled_out[..], "2A,52,3,6,2,FF,0,10,0,0,C3,C3"] {
        assert_eq!(lines(&format!("RAW DATA\nHEX\n{row}\n1")), Ok(vec![BLOCK.to_vec(), vec![1]]));
    }
}

#[test]
fn what_is_uncertain_or_foreign_names_its_cell_and_cause() {
    let cases = [
        (
            "*R,3,6,2,FF,0.00E+00,10,0,0,C3,C3",
            "Cell F3: the spreadsheet turned an address into the number 0, which could be any of 00E0 to 00E9",
        ),
        ("\n\n*R,3,6,2,FF,0,10,0,C3,C3", "Cell B5: the row is 19 digits short"),
        ("*R,0,6,2,FF,0,10,0,0,C3,C3", "Cell B3: address 0000 is the setup"),
        ("*R,3,6,2,FF,0,800,0,0,C3,C3", "Cell G3: “800” is not an address"),
        ("*R,3,6,2,255,0,10,0,0,C3,C3", "Cell E3: “255” has more than 2 digits"),
        ("*R,3,6,2,FF,0,1O,0,0,C3,C3", "Cell G3: “1O” is not hex"),
        ("*X,3,6,2,FF,0,10,0,0,C3,C3", "Cell A3: this sheet is for another controller: its commands name model 58"),
        ("/,80,03", "Cell A3: “2F 38 30 30 33” is not a command of these kits"),
        ("+R,1\n+Q,1", "Cell A4: this row is for a 36x24 kit"),
    ];
    for (rows, expected) in cases {
        let message = characters(rows).unwrap_err();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn numbers_in_a_workbook_are_recovered_where_that_is_certain() {
    let read = |link: f64, format: &str| {
        let mut workbook = Workbook::new();
        workbook.add_worksheet().write(0, 0, "Notes").unwrap();
        let sheet = workbook.add_worksheet();
        sheet.write_column(0, 0, ["RAW DATA", "CHARACTER", "*R"]).unwrap();
        sheet.write_row(2, 1, [3, 6, 2, 10, 0, 0, 0, 0, 3, 3]).unwrap();
        sheet.write_with_format(2, 6, link, &Format::new().set_num_format(format)).unwrap();
        let lines = read_workbook(&workbook.save_to_buffer().unwrap())
            .map_err(|error| error.to_string())?
            .lines(KitModel::Lcd64x32);
        Ok::<_, String>(String::from_utf8_lossy(&lines[0][18..22]).into_owned())
    };
    assert_eq!(read(10.0, "General"), Ok("0010".to_owned()));
    assert_eq!(read(10.0, "0.00E+00"), Ok("01E1".to_owned()));
    assert_eq!(read(3e7, "General"), Ok("03E7".to_owned()));
    assert!(read(0.0, "0.00E+00").unwrap_err().starts_with("Cell G3"));
}

#[test]
fn a_comment_line_is_one_under_any_spelling_of_raw_data() {
    for heading in ["RAW DATA", "RAW_DATA", "rawdata", "\"Raw Data\""] {
        let text =
            format!("{heading};\nCHARACTER;\n; a note;with;cells\n*R;0003;0006;02;FF;0000;0010;0000;0000;C3;C3\n");
        assert_eq!(read_csv(text.as_bytes()), Ok(Sheet::Commands(vec![BLOCK.to_vec()])), "{heading}");
    }
}

#[test]
fn an_xls_workbook_reads_like_any_other() {
    let sheet = read_workbook(include_bytes!("../../../tests/fixtures/blocks.xls")).unwrap();
    assert_eq!(sheet, Sheet::Commands(vec![BLOCK.to_vec()]));
    let error = read_workbook(include_bytes!("../../../tests/fixtures/ambiguous.xls")).unwrap_err().to_string();
    assert!(error.starts_with("Cell G3: the number 100 may have been typed as 01E2"), "{error}");
}

#[test]
fn pictures_go_to_consecutive_addresses_and_a_skipped_one_is_named() {
    let model = KitModel::Lcd64x32;
    let picture = |name: &str, model, number| {
        (name.to_owned(), Source::of_frames(vec![Raster::of(&numbered_picture(model, number))]).unwrap())
    };
    let mut pictures = vec![picture("00 Ready.bmp", model, 0), picture("01 Logo.bmp", KitModel::Lcd36x24, 9)];
    pictures.extend([2, 3, 4, 10].map(|number| picture(&format!("{number}.bmp"), model, number)));
    let import = SheetImport { name: "Panel".to_owned(), sheet: Sheet::Commands(vec![BLOCK.to_vec()]), pictures };
    assert!(import.does_order_matter());
    let (project, notes) = import
        .build(Address::new(3).unwrap(), NameOrder::Alphanumeric, Hardware::default_for(KitModel::Lcd36x24))
        .unwrap();
    let clip = project.clips.iter().find(|clip| clip.name == "Ready").unwrap();
    assert_eq!(
        clip.frames.iter().map(|frame| frame.picture.clone()).collect::<Vec<_>>(),
        [0, 10, 2, 3].map(|number| numbered_picture(model, number))
    );
    assert_eq!(
        (
            clip.pin,
            clip.frames[0].milliseconds,
            clip.frames[0].backlight.on,
            project.clip_name(clip.on_press[Key::Two].unwrap())
        ),
        (Address::new(3), 510, Colour::RED, "No block")
    );
    assert!(
        notes[0].starts_with("01 Logo.bmp is not a black-and-white 64x32 picture")
            && notes[1].starts_with("0003 links to 0010, which has no block")
            && notes[2].starts_with("No block shows 1 of")
    );
}

#[test]
fn beside_one_bit_bmps_other_pictures_get_no_address() {
    let mut batch = Batch::default();
    let picture = |number| numbered_picture(KitModel::Lcd64x32, number);
    let sheet = "RAW DATA\nCHARACTER\n*R,1,2,1,64,0,0,0,0,FF,FF";
    let files = [
        ("1.bmp", encode::bmp(&picture(1)).unwrap()),
        ("1.png", encode::png(&picture(9)).unwrap()),
        ("2.bmp", encode::bmp(&picture(2)).unwrap()),
        ("a.csv", sheet.into()),
    ];
    files.into_iter().for_each(|(name, bytes)| batch.extend(open(File { name: name.to_owned(), bytes }, 1 << 20)));
    let (project, notes) = batch
        .take_sheet_import()
        .unwrap()
        .build(Address::FIRST, NameOrder::Alphanumeric, Hardware::default_for(KitModel::Lcd64x32))
        .unwrap();
    assert_eq!(project.clips[0].frames[1].picture, picture(2));
    assert!(notes[0].starts_with("1.png is not a black-and-white 64x32 BMP"));
}

#[test]
fn a_sheet_says_which_oled_kits_it_is_for() {
    let models = |csv: &str| read_csv(csv.as_bytes()).unwrap().models();
    let colour = [KitModel::OledFf, KitModel::OledFs, KitModel::OledDs];
    assert_eq!(models("RAW DATA\nCHARACTER\n*V,1,2,1,64,0,0,0,0,0"), colour);
    assert_eq!(models("RAW DATA\nCHARACTER\n*V,0,1,F,0\n*U,1,2,1,64,0,0,0,0,0,0"), [KitModel::Rocker]);
    assert_eq!(models("Address,End,Timer1,Timer2,Press 1,Press 2,At end 1,At end 2\n1,1"), colour);
    let rocker = read_csv(b"Address,End,Timer1,Timer2,Bottom,Middle,Top,At end\n1,1,1,64,4,3,2,5").unwrap();
    assert_eq!(rocker.lines(KitModel::Rocker), [b"*U00010001016400020003000400050000"]);
    assert!(characters("*V,1,1,0,0,0,0,0,0,0\n*R,2,2,0,0,0,0,0,0,FF,FF").unwrap_err().contains("Split the sheet"));
}

#[test]
fn a_kit_code_in_a_sheet_never_becomes_part_of_the_project() {
    let sheet = read_csv(b"RAW DATA\nCHARACTER\n&D,1\n*V,1,1,0,0,0,0,0,0,0").unwrap();
    let import = SheetImport { name: "Sheet".to_owned(), sheet, pictures: Vec::new() };
    let (project, notes) =
        import.build(Address::FIRST, NameOrder::Natural, Hardware::default_for(KitModel::OledDs)).unwrap();
    assert!(project.model() == KitModel::OledDs && notes[0].starts_with("“store the kit code 01” can ruin a panel"));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_export_imports_back_to_the_same_flash(project in any_project_that_flash_describes(&KitModel::ALL)) {
        let mut batch = Batch::default();
        batch.extend(open(File { name: "export.zip".to_owned(), bytes: export::zip(&project).unwrap() }, 1 << 20));
        prop_assert_eq!(&batch.failures, &Vec::<String>::new());
        let (imported, notes) = batch.take_sheet_import().unwrap().build(Address::FIRST, NameOrder::Alphanumeric, project.hardware()).unwrap();
        prop_assert_eq!((compile(&imported).unwrap().flash.to_string(), notes), (compile(&project).unwrap().flash.to_string(), vec![]));
    }
}
