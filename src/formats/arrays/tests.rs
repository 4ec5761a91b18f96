use embedded_graphics::prelude::*;

use super::*;
use crate::formats::pictures::Raster;
use crate::kit::Bitmap;

const ROWS: &str = "0x00, 0x18, 0x3C, 0x7E, 0x7E, 0x3C, 0x18, 0x00";

fn found(text: &str) -> Vec<(String, Vec<u64>)> {
    let arrays = Arrays::read("a.c", text).unwrap().arrays;
    arrays.into_iter().map(|array| (array.name, array.values.list().to_vec())).collect()
}

fn names(text: &str) -> Vec<String> {
    found(&text.replace("ROWS", ROWS)).into_iter().map(|(name, _)| name).collect()
}

fn first_frame(text: &str) -> Raster {
    let Array { reading, values, .. } = Arrays::read("a.c", text).unwrap().arrays.remove(0);
    reading.frame(&values, 0)
}

fn listed<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(",")
}

/// A ring with a bar to its right.
fn drawing(size: Size) -> Bitmap {
    let (middle, radius) = (Point::zero() + size / 2, size.width.min(size.height) as i32 / 2 - 1);
    Bitmap::from_fn(size, |point| {
        let Point { x, y } = point - middle;
        (radius * radius / 3..=radius * radius).contains(&(x * x + y * y)) || (x > 0 && y.abs() < 2)
    })
}

#[test]
fn each_layout_puts_the_first_bit_in_its_own_place() {
    let values = Values::new([vec![1], vec![0; 255]].concat(), 8);
    let dot = |layout| {
        let reading = Reading { size: [64, 32], layout, offset: 0, frame_offset: 0, inverts: false, is_included: true };
        reading.frame(&values, 0).shades.iter().position(|shade| *shade == 0).map(|pixel| (pixel % 64, pixel / 64))
    };
    let layouts = [
        Layout::Kit,
        Layout::KitLowBitFirst,
        Layout::Rows,
        Layout::RowsLowBitLeft,
        Layout::Pages,
        Layout::PagesHighBitTop,
    ];
    assert_eq!(layouts.map(dot), [(56, 0), (63, 0), (7, 0), (0, 0), (0, 0), (0, 7)].map(Some));
}

#[test]
fn numbers_are_read_in_every_spelling() {
    let text = "// = {\r\nconst char logo[2][4] PROGMEM = { /* 0xFF; */ {0b1, B10, 0X03, 4u}, {(byte) 5, 06h, -1} };";
    assert_eq!(found(text), [("logo".to_owned(), vec![1, 2, 3, 4, 5, 6, 255, 0])]);
    for text in [
        "d = b'\\0\\x01\\2\\x03' b'\\4\\5\\6\\a'",
        "d = bytes.fromhex('0001 0203 04050607')",
        "d = (0, 1, 2, 3, 4, 5, 6, 7,)",
    ] {
        assert_eq!(found(text), [("d".to_owned(), (0..8).collect())], "{text}");
    }
}

#[test]
fn comment_marks_inside_strings_hide_nothing() {
    assert_eq!(
        names(
            "char *u = \"http://x\"; char a[] = {ROWS};\nchar *g = \"/*\", q = '\"'; char b[] = {ROWS}; char *h = \"*/\";"
        ),
        ["a", "b"]
    );
}

#[test]
fn only_live_branches_are_read() {
    let text = "#define NEW 1\n#if 0\nchar a[] = {ROWS};\n#if 1\nchar b[] = {ROWS};\n#endif\n#elif NEW\nchar c[] = {ROWS};\n#else\nchar d[] = {ROWS};\n#endif\n#ifndef GUARD\nchar e[] = {ROWS};\n#endif";
    assert_eq!(names(text), ["c", "e"]);
}

#[test]
fn an_array_needs_no_semicolon_and_no_equals_sign() {
    assert_eq!(
        names("a = [ROWS]\nb = bytearray([ROWS])\nconst c = new Uint8Array([ROWS])\nstd::array<uint8_t, 8> d{ROWS}"),
        ["a", "b", "c", "d"]
    );
}

#[test]
fn a_stated_size_is_taken_wherever_it_is_stated() {
    let picture = drawing(Size::new(128, 16));
    let rows = listed(picture.packed());
    for text in [
        format!("#define LOGO_W 128\n#define LOGO_H (2 * 8)\nchar logo[] = {{{rows}}};"),
        format!("const int logoWidth = 128, logoHeight = 16;\nchar logo[] = {{{rows}}};"),
        format!("// 128 x 16\nchar logo[] = {{{rows}}};"),
        format!("char logo_128x16[] = {{{rows}}};"),
        format!("char logo[] = {{128, 16, {rows}}};"),
        format!("char logo[] = {{{rows}}};\nvoid f() {{ display.drawBitmap(0, 0, logo, 128, 16, WHITE); }}"),
    ] {
        assert_eq!(first_frame(&text), Raster::of(&picture), "{}", &text[..40]);
    }
}

#[test]
fn with_no_hint_the_reading_that_looks_like_a_picture_is_taken() {
    for size in [Size::new(64, 32), Size::new(32, 32), Size::new(128, 64), Size::new(128, 32), Size::new(48, 48)] {
        let picture = drawing(size);
        let column = |x, page: i32| {
            (0..8).map(|bit| u8::from(picture.is_inked(Point::new(x, page * 8 + bit))) << bit).sum::<u8>()
        };
        let pages = (0..picture.height() / 8).flat_map(|page| (0..picture.width()).map(move |x| column(x, page)));
        for values in
            [listed(picture.packed()), listed(picture.packed().iter().map(|byte| byte.reverse_bits())), listed(pages)]
        {
            let text = format!("char a[] = {{{values}}};");
            assert!(
                first_frame(&text) == Raster::of(&picture),
                "{size} as {:?}",
                Arrays::read("", &text).unwrap().guesses()
            );
        }
    }
}

#[test]
fn a_bare_list_of_spi_commands_is_several_images() {
    let arrays = Arrays::read("Pasted", &format!("0x55{} ", ",255".repeat(256)).repeat(2)).unwrap();
    assert_eq!((arrays.frame_count(&arrays.guesses()), arrays.guesses()[0].layout), (Ok(2), Layout::Kit));
}

#[test]
fn what_is_not_read_is_named() {
    let text = format!(
        "/* 8x8 */ char a[] = {{{ROWS}}}; char b[] = {{1, 2}}; char c[] = {{1, 2, X}}; char e[] = {{W, H, {ROWS}}}; char d[] = {{{ROWS}"
    );
    let arrays = Arrays::read("a.c", &text).unwrap();
    assert_eq!(
        arrays.left_out,
        [
            "b has only 2 values",
            "c holds “X”, which is not a number",
            "e holds “W”, which is not a number",
            "d is cut short"
        ]
    );
    let too_large = Reading { size: [8, 9], ..arrays.guesses()[0] };
    assert_eq!(arrays.frame_count(&[too_large]), Err(ArrayError::TooShort("a".to_owned())));
    assert_eq!(Arrays::read("a.c", "Dear reader,"), Err(ArrayError::NoArrays));
}

#[test]
fn limits_hold_for_what_is_written_and_for_what_is_only_declared() {
    for text in [
        format!("// 8x8\n{}", "7,".repeat(2048 * 192)),
        "char a[4000000000] = {1, 2};".to_owned(),
        "a = [1, 2]\n".repeat(5000),
    ] {
        assert_eq!(Arrays::read("a.c", &text), Err(ArrayError::TooLarge));
    }
}

#[test]
fn macros_after_the_brackets_are_no_part_of_the_name() {
    let text =
        "char a[] U8X8_PROGMEM = {ROWS}; char b[8] __attribute__((aligned(4))) = {ROWS};\nx = y[0]\nLOGO = [ROWS]";
    assert_eq!(names(text), ["a", "b", "LOGO"]);
}
