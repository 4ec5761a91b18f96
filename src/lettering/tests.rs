use embedded_graphics::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::*;
use crate::kit::Bitmap;

const KEY: Size = Size::new(64, 32);

fn set_in(
    fonts: &Fonts,
    texts: &[&str],
    family: Family,
    height: Option<u32>,
    room: Size,
) -> Result<Vec<Lettering>, Pack> {
    Typesetter { fonts, own_fonts: &[] }.set(
        texts,
        &Style { font: Font::Family(family), ..Style::default() },
        height,
        room,
    )
}

fn fitted(text: &str, room: Size) -> Lettering {
    set_in(&Fonts::all(), &[text], Family::Bold, None, room).unwrap().remove(0)
}

#[test]
fn a_pasted_look_alike_draws_as_its_twin() {
    let pasted = include_str!("../../tests/fixtures/cases/labels-with-latin1-twins.txt").lines();
    let twins = include_str!("../../tests/fixtures/cases/labels-with-latin1-twins.expected.txt").lines().skip(1);
    assert_eq!(pasted.clone().count(), 12);
    for (pasted, twin) in pasted.zip(twins) {
        assert_eq!((plain(pasted).as_str(), fitted(pasted, KEY)), (twin, fitted(twin, KEY)));
    }
    assert_eq!(["ｶﾞｲﾄﾞ", "μήνυμα", "10 μΩ"].map(plain), ["ガイド", "μήνυμα", "10 µΩ"]);
}

#[test]
fn a_letter_and_its_mark_are_joined_as_unicode_joins_them() {
    let letters = ('À'..='ž')
        .chain('Ș'..='ț')
        .chain('Ά'..='ώ')
        .chain("ЁёЙйЇїЎўЃѓЌќ".chars())
        .chain('か'..='ぽ')
        .chain('カ'..='ポ');
    for letter in letters.filter(|letter| letter.to_string().nfd().count() > 1).map(String::from) {
        assert_eq!(plain(&letter.nfd().collect::<String>()), letter);
    }
}

#[test]
fn every_promised_script_draws_in_every_font_and_size() {
    let cases = include_str!("../../tests/fixtures/cases/labels-beyond-latin1.txt");
    let (lines, fonts): (Vec<&str>, _) =
        (cases.lines().chain(["Έναρξη", "Їжак", "Việt", "ひらがな カタカナ", "←↑↓⇒●■✓"]).collect(), Fonts::all());
    for (family, ..) in Family::ALL {
        for height in family.heights() {
            let set = set_in(&fonts, &lines, family, Some(height), Size::new_equal(500)).unwrap();
            assert!(set.iter().all(|line| line.missing.is_empty() && !line.pixels.is_blank()), "{family:?} {height}");
            assert_eq!(set[0], set[1]);
        }
    }
    assert_eq!(fitted("a😀b😀", KEY).missing, "😀");
}

#[test]
fn each_size_is_the_height_of_its_capitals() {
    for (family, ..) in Family::ALL {
        for height in family.heights() {
            let capital = set_in(&Fonts::all(), &["H"], family, Some(height), KEY).unwrap().remove(0).pixels;
            assert_eq!(capital.trimmed().size().height, height, "{family:?}");
        }
    }
}

#[test]
fn ascii_in_the_first_font_needs_no_pack_and_the_rest_name_theirs() {
    let needed = |text: &str, family| set_in(&Fonts::default(), &[text], family, None, KEY).err();
    assert_eq!(needed(&(' '..='~').collect::<String>(), Family::Bold), None);
    assert_eq!(
        [needed("°", Family::Bold), needed("A", Family::Serif), needed("開", Family::Bold)],
        [Pack::Bold, Pack::Serif, Pack::Japanese].map(Some)
    );
}

#[test]
fn fitting_fills_the_key_wraps_between_words_and_splits_a_word_last() {
    let lines = |text, room| {
        let pixels = fitted(text, room).pixels;
        let is_inked = |y: i32| (0..pixels.width()).any(|x| pixels.is_inked(Point::new(x, y)));
        (0..pixels.height()).filter(|y| is_inked(*y) && !is_inked(y - 1)).count()
    };
    assert_eq!((fitted("ON", KEY).height, lines("ON", KEY)), (25, 1));
    assert_eq!(lines("COOLANT PRESSURE", KEY), 2);
    assert_eq!(lines("TEMPERATURES", Size::new(36, 24)), 2);
    assert!(fitted("iii", KEY).pixels.width() < fitted("W", KEY).pixels.width());
    assert!(fitted(&"WORD ".repeat(40), KEY).pixels.height() > 32);
    assert_eq!(set_in(&Fonts::all(), &["42"], Family::Digits, None, KEY).unwrap()[0].height, 30);
}

#[test]
fn labels_that_are_set_together_share_a_size_and_a_baseline() {
    let set = set_in(&Fonts::all(), &["I", "Ig", "Illumination"], Family::Bold, None, KEY).unwrap();
    assert!(set[0].height < fitted("I", KEY).height && set.iter().all(|label| label.height == set[0].height));
    let stem = |label: &Lettering| label.pixels.inked_points().filter(|point| point.x == 0).collect::<Vec<_>>();
    assert_eq!((stem(&set[0]), set[0].pixels.height()), (stem(&set[1]), set[1].pixels.height()));
}

#[test]
fn a_numbered_series_breaks_its_lines_alike() {
    for room in [Size::new(94, 62), Size::new(62, 46), Size::new(50, 34), KEY] {
        for series in [["CAM 1", "CAM 2"], ["CAM 9", "CAM 10"], ["1 MIC", "8 MIC"]] {
            let set = set_in(&Fonts::all(), &series, Family::Bold, None, room).unwrap();
            assert_eq!(set[0].pixels.height(), set[1].pixels.height(), "{series:?} in {room}");
        }
    }
}

#[test]
fn a_row_whose_number_is_still_to_be_typed_does_not_shrink_its_series() {
    let set = set_in(&Fonts::all(), &["CAM\n", "CAM\n2"], Family::Bold, None, KEY).unwrap();
    assert_eq!(set[1].height, fitted("CAM\n2", KEY).height);
}

#[test]
fn the_library_has_hundreds_of_icons_that_all_draw_and_are_found_by_other_words() {
    let fonts = Fonts::all();
    let (all, names) = (fonts.find_icons("", usize::MAX).unwrap(), |query| {
        fonts.find_icons(query, 9).unwrap().into_iter().map(|icon| icon.name).collect::<Vec<_>>()
    });
    assert!(all.len() > 900);
    for icon in all {
        let pixels = icon.draw(None, Size::new(62, 16), 1.44);
        assert!(!pixels.is_blank() && pixels.width() <= 62 && pixels.height() <= 16, "{}", icon.name);
    }
    assert_eq!(names(" Camera ")[0], "camera");
    assert!(names("settings").contains(&"cog".to_owned()) && names("no such thing").is_empty());
}

#[test]
fn a_circle_is_as_wide_as_it_is_tall_on_tall_pixels() {
    let circle = Fonts::all().find_icons("circle", 1).unwrap().remove(0);
    assert_eq!(
        [1.0, 1.44].map(|aspect| circle.draw(None, Size::new(62, 25), aspect).size()),
        [Size::new(25, 25), Size::new(36, 25)]
    );
    assert_eq!(circle.draw(Some(4), KEY, 1.0), Bitmap::from_art(".##. #### #### .##."));
}

#[test]
fn a_pack_that_is_cut_short_or_is_another_file_is_refused() {
    let whole = b"keyflip-pack\x01\0\0\0a\x02\0\0\0bckeyflip-pack";
    assert_eq!(PackContents::read(whole.to_vec()), Some(PackContents(vec![("a", b"bc")])));
    assert!((0..whole.len()).all(|length| PackContents::read(whole[..length].to_vec()).is_none()));
    assert_eq!(PackContents::read(b"<!doctype html><title>Not found</title>".to_vec()), None);
}

#[test]
fn a_script_that_would_come_out_backwards_is_flagged() {
    assert_eq!(fitted("שלום", KEY).missing, "שלום");
    assert!(why_boxed('ש').contains("left to right") && why_boxed('🙂').starts_with("No font has"));
}

#[test]
fn only_a_word_that_is_wider_than_the_key_is_split() {
    let long = "W".repeat(12);
    let first_line = |text: &str| {
        let style = Style { alignment: Alignment::Left, ..Style::default() };
        let set = Typesetter { fonts: &Fonts::all(), own_fonts: &[] }.set(&[text], &style, None, Size::new(30, 1));
        set.unwrap()[0].pixels.cropped(Bitmap::blank(Size::new(30, 5)).area())
    };
    assert_eq!(first_line(&format!("FOX UNTIL {long}")), first_line("FOX"));
}
