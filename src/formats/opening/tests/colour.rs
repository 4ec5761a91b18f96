//! Pictures for the OLED kits, in and out.

use embedded_graphics::prelude::*;
use image::{DynamicImage, ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

use super::*;
use crate::formats::firmware::{BitOrder, Extent, Language, Literals, Order};
use crate::formats::pictures::{Conversion, Dither};
use crate::kit::{Bytes, Colour, Display, Ink, Key, Phases};
use crate::project::{Clip, ClipId, Draft, Project};

const KITS: [(KitModel, Display); 4] = [
    (KitModel::OledFf, Display::Oled96x64),
    (KitModel::OledFs, Display::Oled64x48),
    (KitModel::OledDs, Display::Oled52x36),
    (KitModel::Rocker, Display::Rocker),
];

/// Noise in few enough colours for a GIF, and a drawing on a background.
fn art(display: Display) -> Vec<Frame> {
    let (mut random, blank) = (fastrand::Rng::with_seed(1), display.blank());
    let noise = blank.remade(blank.size(), |_| {
        if random.bool() { Ink::Colour(Colour(random.u16(..200) * 327)) } else { Ink::Clear }
    });
    let wedge = blank
        .remade(blank.size(), |Point { x, y }| if x < y && y < 20 { Ink::Colour(Colour::ORANGE) } else { Ink::Clear });
    let background = if display.is_in_colour() { Colour::BLUE } else { Colour::OFF };
    vec![Frame::new(noise), Frame { backlight: Phases::steady(background), ..Frame::new(wedge) }]
}

fn project_with(frames: Vec<Frame>, model: KitModel) -> Project {
    let mut draft: Draft = Project::blank(Hardware::default_for(model)).draft();
    draft.clips.push(Clip::new(ClipId(9), "Art", frames));
    Project::new(draft).unwrap()
}

fn on_the_line(frames: &[Frame]) -> Vec<Bytes> {
    frames
        .iter()
        .map(|frame| Display::of(&frame.picture).unwrap().image_bytes(&frame.picture, frame.backlight.on))
        .collect()
}

fn png_of(picture: impl Into<DynamicImage>) -> File {
    let mut bytes = std::io::Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, ImageFormat::Png).unwrap();
    file("a.png", bytes.into_inner())
}

fn converted(
    picture: File,
    model: KitModel,
    display: Display,
    change: impl Fn(Conversion) -> Conversion,
) -> Vec<Frame> {
    let (pictures, mut frames) = (imported(vec![picture]).unwrap(), Vec::new());
    let conversions: Vec<_> = pictures.suited_conversions(model, display).into_iter().map(change).collect();
    pictures.convert_more(&mut frames, &conversions, Hardware::default_for(model), usize::MAX);
    frames
}

#[test]
fn every_export_comes_back_to_the_same_bytes() {
    for (model, display) in KITS {
        let (frames, project) = (art(display), project_with(art(display), model));
        let (clip, first) = (project.clips.last().unwrap(), encode::as_seen(&frames[0].picture, Colour::OFF));
        let mut exports = vec![
            (file("a.png", encode::png(&first).unwrap()), 1),
            (file("a.bmp", encode::bmp(&first).unwrap()), 1),
            (file("sheet.png", encode::sprite_sheet(clip).unwrap()), 2),
            (file("a.gif", encode::animated_gif(clip, project.hardware()).unwrap()), 2),
        ];
        for language in [None, Some(Language::C), Some(Language::CProgmem), Some(Language::Rust)] {
            let (extent, bit_order) = (Extent::Clip(9), BitOrder::LeastSignificantFirst);
            let order = Order { extent, display, language, literals: Literals::Hex, bit_order };
            exports.push((file(&order.file_name(), order.make(&project).unwrap().bytes), 2));
        }
        for (export, count) in exports {
            let name = export.name.clone();
            assert!(
                on_the_line(&converted(export, model, display, |it| it)) == on_the_line(&frames[..count]),
                "{name} for {model}"
            );
        }
    }
}

#[test]
fn arrays_and_bmps_have_the_documented_bytes() {
    let mut picture = Display::Oled52x36.blank();
    picture.set(Point::zero(), Ink::Colour(Colour::RED));
    let frame = Frame { backlight: Phases::steady(Colour::BLUE), ..Frame::new(picture) };
    let bmp = encode::bmp(&encode::as_seen(&frame.picture, Colour::BLUE)).unwrap();
    assert_eq!((bmp[28], bmp.len(), &bmp[54 + 35 * 156..][..6]), (24, 54 + 36 * 156, &[0, 0, 255, 255, 0, 0][..]));

    let (extent, bit_order) = (Extent::Clip(9), BitOrder::MostSignificantFirst);
    let order =
        Order { extent, display: Display::Oled52x36, language: Some(Language::C), literals: Literals::Hex, bit_order };
    let source = String::from_utf8(order.make(&project_with(vec![frame], KitModel::OledDs)).unwrap().bytes).unwrap();
    assert!(source.contains("keyflip_images[1][3744]") && source.contains("{\n        0x00, 0x1F, 0xF8, 0x00, 0xF8,"));
}

#[test]
fn a_picture_of_a_keys_size_goes_to_that_key_and_needs_no_question_if_it_has_only_its_colours() {
    let plain = |rgb| imported(vec![png_of(RgbImage::from_pixel(64, 48, Rgb(rgb)))]).unwrap();
    assert_eq!(
        [[255, 130, 0], [248, 128, 0], [250, 131, 3]].map(|rgb| plain(rgb).is_exact(KitModel::OledFs)),
        [true, true, false]
    );
    let frames = frames_of(&plain([250, 131, 3]), KitModel::OledFs);
    assert_eq!(*on_the_line(&frames)[0], *[0x04, 0x1F].repeat(64 * 48));
}

#[test]
fn dithering_keeps_a_shade_that_lies_between_two_levels_and_is_off_unless_chosen() {
    let mean_red = |change: fn(Conversion) -> Conversion| {
        let frames = converted(
            png_of(RgbImage::from_pixel(96, 64, Rgb([12, 0, 0]))),
            KitModel::OledFf,
            Display::Oled96x64,
            change,
        );
        on_the_line(&frames)[0].chunks(2).map(|word| f32::from(word[1] & 31)).sum::<f32>() / (96.0 * 64.0)
    };
    assert_eq!(mean_red(|it| it), 1.0);
    let dithered = [
        mean_red(|it| Conversion { dither: Dither::Bayer, ..it }),
        mean_red(|it| Conversion { dither: Dither::FloydSteinberg, ..it }),
    ];
    assert!(dithered.iter().all(|mean| (mean - 12.0 * 31.0 / 255.0).abs() < 0.05), "{dithered:?}");
}

#[test]
fn transparency_is_black_unless_the_shape_would_vanish_on_it() {
    let corner = |rgb: [u8; 3]| {
        let dot = RgbaImage::from_fn(96, 64, |x, _| Rgba([rgb[0], rgb[1], rgb[2], if x == 9 { 255 } else { 0 }]));
        frames_of(&imported(vec![png_of(dot)]).unwrap(), KitModel::OledFf)[0].backlight.on
    };
    assert_eq!([corner([255, 0, 0]), corner([0, 0, 0])], [Colour::OFF, Colour::WHITE]);
}

#[test]
fn white_is_lit_on_the_rocker() {
    let dot = RgbImage::from_fn(96, 64, |x, y| Rgb([if (x, y) == (9, 1) { 255 } else { 0 }; 3]));
    let frames = frames_of(&imported(vec![png_of(dot)]).unwrap(), KitModel::Rocker);
    assert_eq!(Display::of(&frames[0].picture), Some(KitModel::Rocker.display(Key::One)));
    assert_eq!(*on_the_line(&frames)[0], *[&[0; 13][..], &[0x40], &[0; 754]].concat());
}
