use std::io::Cursor;

use embedded_graphics::prelude::*;
use image::{DynamicImage, GrayImage, ImageEncoder, ImageFormat, Rgba, RgbaImage};

use super::decode::PictureError;
use super::*;
use crate::kit::{Bitmap, Colour, Display, KitModel, Phases};
use crate::project::{Clip, ClipId, Frame, Hardware};

const SMALL: KitModel = KitModel::Lcd36x24;
const BUDGET: u32 = 1 << 22;

/// A dot in the top left corner and one at the end of the second row.
fn dots() -> Bitmap {
    Bitmap::from_fn(Display::Lcd36x24.size(), |Point { x, y }| [(0, 0), (35, 1)].contains(&(x, y)))
}

fn grey(bytes: &[u8]) -> Raster {
    decode(bytes, BUDGET).unwrap().frames.remove(0).0
}

fn exact(bytes: &[u8]) -> Option<Bitmap> {
    grey(bytes).exact(Display::Lcd36x24.size())
}

fn saved(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn shaded(width: u32, height: u32, shade: impl Fn(u32, u32) -> u8) -> Raster {
    Raster::new(width, height, GrayImage::from_fn(width, height, |x, y| [shade(x, y)].into()).into_raw(), Vec::new())
}

fn suited_to(picture: &Raster, key: Display) -> Conversion {
    Conversion::suited_to(&Source::new(vec![(picture.clone(), None)], Origin::Picture).unwrap(), key)
}

fn gif_with_delays(size: u16, delays: &[u16]) -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), size, size, &[0, 0, 0, 255, 255, 255]).unwrap();
    for &delay in delays {
        encoder.write_frame(&gif::Frame { delay, ..gif::Frame::from_indexed_pixels(1, 1, [0], None) }).unwrap();
    }
    encoder.into_inner().unwrap()
}

#[test]
fn a_bmp_row_of_36_pixels_is_padded_to_8_bytes_bottom_up() {
    let bytes = encode::bmp(&dots()).unwrap();
    assert_eq!((bytes.len(), bytes[28], &bytes[54..62]), (62 + 8 * 24, 1, &[0, 0, 0, 0, 255, 255, 255, 0][..]));
    assert_eq!(bytes[62 + 8 * 22..], [0xFF, 0xFF, 0xFF, 0xFF, 0xE0, 0, 0, 0, 0x7F, 0xFF, 0xFF, 0xFF, 0xF0, 0, 0, 0]);
    assert_eq!(exact(&bytes), Some(dots()));
}

#[test]
fn a_reversed_bmp_palette_is_honoured() {
    let mut bytes = encode::bmp(&dots().inverted()).unwrap();
    bytes[54..62].rotate_left(4);
    assert_eq!(exact(&bytes), Some(dots()));
}

#[test]
fn junk_in_bmp_padding_and_ff_in_reserved_palette_bytes_change_nothing() {
    let mut bytes = encode::bmp(&dots()).unwrap();
    (bytes[57], bytes[61]) = (0xFF, 0xFF);
    for row in bytes[62..].chunks_mut(8) {
        row[4] |= 0x05;
        row[5..].copy_from_slice(b"\xAA\x01\xC3");
    }
    assert_eq!(exact(&bytes), Some(dots()));
}

#[test]
fn a_pbm_pads_its_rows_and_a_plain_one_is_text() {
    assert_eq!(exact(&[&b"P4\n36 24\n\x80\0\0\0\0\0\0\0\0\x1F"[..], &[0; 110]].concat()), Some(dots()));
    for bytes in crate::formats::text::saved_every_way("P1\n# comment\n2 1\n1 0\n") {
        assert_eq!(grey(&bytes).shades, [0, 255]);
    }
}

#[test]
fn shapes_on_transparency_stay_visible() {
    let on_nothing = |ink: [u8; 4]| {
        saved(
            RgbaImage::from_fn(36, 24, |x, y| {
                Rgba(if dots().is_inked(Point::new(x as i32, y as i32)) { ink } else { [0; 4] })
            }),
            ImageFormat::Png,
        )
    };
    assert_eq!(exact(&on_nothing([0, 0, 0, 255])), Some(dots()));
    assert_eq!(exact(&on_nothing([255; 4])), Some(dots().inverted()));
}

#[test]
fn exif_rotation_is_applied() {
    let mut bytes = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut bytes);
    encoder.set_exif_metadata(b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0".to_vec()).unwrap();
    encoder
        .write_image(&shaded(32, 16, |x, _| if x < 16 { 0 } else { 255 }).shades, 32, 16, image::ExtendedColorType::L8)
        .unwrap();
    let upright = grey(&bytes);
    assert_eq!(upright.size(), Size::new(16, 32));
    assert!(upright.shades[15] < 20 && upright.shades[31 * 16] > 235, "the left half should now be on top");
}

#[test]
fn gif_delays_of_10_ms_or_less_mean_100() {
    let delays: Vec<_> = decode(&gif_with_delays(1, &[0, 1, 2, 50]), BUDGET)
        .unwrap()
        .frames
        .into_iter()
        .map(|(_, delay)| delay)
        .collect();
    assert_eq!(delays, [100, 100, 20, 500].map(Some));
}

#[test]
fn limits_are_checked_from_the_header_alone() {
    assert_eq!(decode(b"P4\n20000 20000\n", BUDGET), Err(PictureError::TooManyPixels(20_000, 20_000)));
    assert_eq!(decode(&gif_with_delays(1, &[1; 2048]), BUDGET), Err(PictureError::TooManyFrames));
    assert_eq!(decode(&gif_with_delays(10_000, &[1; 11]), BUDGET), Err(PictureError::TooManyFrames));
}

#[test]
fn a_large_picture_is_kept_within_its_budget() {
    let bytes =
        saved(GrayImage::from_fn(1001, 500, |x, _| [if x % 2 == 0 { 0 } else { 200 }].into()), ImageFormat::Png);
    let kept = decode(&bytes, 200_000).unwrap().frames.remove(0).0;
    assert_eq!((kept.size(), kept.shades[0], kept.shades[500]), (Size::new(501, 250), 100, 0));
}

#[test]
fn scaling_allows_for_the_pixel_shape() {
    let square = shaded(200, 200, |x, y| if (50..150).contains(&x) && (50..150).contains(&y) { 0 } else { 255 });
    let dark_size = |scaling, model: KitModel| {
        let conversion = Conversion { scaling, ..suited_to(&square, model.displays()[0]) };
        conversion.apply(&square, 0, Hardware::default_for(model)).picture.inked_area().unwrap().size
    };
    // 12 pixels of 0.495 mm are as long as 13.5 of 0.440 mm.
    assert_eq!(dark_size(Scaling::Fit, SMALL), Size::new(14, 12));
    // 16 pixels of 0.345 mm are as long as 23.1 of 0.239 mm.
    assert_eq!(dark_size(Scaling::Fit, KitModel::Lcd64x32), Size::new(24, 16));
    assert_eq!(dark_size(Scaling::Fill, KitModel::Lcd64x32), Size::new(32, 22));
    assert_eq!(dark_size(Scaling::Stretch, KitModel::Lcd64x32), Size::new(32, 16));
    assert_eq!(dark_size(Scaling::Crop, KitModel::Lcd64x32), Size::new(64, 32));
}

#[test]
fn each_dither_gives_its_own_share_of_ink() {
    let dark_grey = shaded(36, 24, |_, _| 64);
    let base = suited_to(&dark_grey, Display::Lcd36x24);
    let percent = |conversion: Conversion| {
        conversion.apply(&dark_grey, 0, Hardware::default_for(SMALL)).picture.inked_points().count() * 100 / (36 * 24)
    };
    assert_eq!(percent(Conversion { dither: Dither::Threshold, ..base }), 100);
    assert_eq!(percent(Conversion { dither: Dither::Threshold, threshold: 64, ..base }), 0);
    assert_eq!(percent(Conversion { dither: Dither::Bayer, ..base }), 75);
    assert_eq!(percent(Conversion { dither: Dither::Bayer, inverts: true, ..base }), 25);
    assert_eq!(percent(Conversion { dither: Dither::Bayer, contrast: 50, ..base }), 100);
    assert!((74..=77).contains(&percent(Conversion { dither: Dither::FloydSteinberg, ..base })));
    // Atkinson drops a quarter of the error, which pushes dark tones darker.
    assert!((80..=87).contains(&percent(Conversion { dither: Dither::Atkinson, ..base })));
}

#[test]
fn an_exported_png_and_sprite_sheet_come_back_as_they_were() {
    assert_eq!(exact(&encode::png(&dots()).unwrap()), Some(dots()));
    let pictures: Vec<Bitmap> =
        (0..20).map(|index| Bitmap::from_fn(Display::Lcd36x24.size(), |point| point.x == index)).collect();
    let sheet = grey(
        &encode::sprite_sheet(&Clip::new(ClipId(0), "", pictures.iter().cloned().map(Frame::new).collect())).unwrap(),
    );
    let conversion = suited_to(&sheet, Display::Lcd36x24);
    assert_eq!(conversion.sheet.cells, [10, 2]);
    assert_eq!(
        (0..20).map(|cell| conversion.apply(&sheet, cell, Hardware::default_for(SMALL)).picture).collect::<Vec<_>>(),
        pictures
    );
}

#[test]
fn an_exported_gif_has_the_timing_and_both_backlight_phases() {
    let blinking =
        Frame { milliseconds: 1500, backlight: Phases { on: Colour::RED, off: Colour::BLUE }, ..Frame::new(dots()) };
    let clip = Clip::new(ClipId(0), "", vec![blinking, Frame { milliseconds: 500, ..Frame::new(dots()) }]);
    let bytes = encode::animated_gif(&clip, Hardware::default_for(SMALL)).unwrap();
    let frames = gif::DecodeOptions::new().read_info(&bytes[..]).unwrap().into_iter().map(Result::unwrap);
    let outline: Vec<_> = frames
        .map(|frame| (frame.delay, frame.palette.unwrap()[..3].to_vec(), frame.buffer[4], frame.buffer[5]))
        .collect();
    assert_eq!(
        outline,
        [(100, Colour::RED), (50, Colour::BLUE), (50, Colour::WHITE)].map(|(delay, colour)| (
            delay,
            colour.as_backlight().to_vec(),
            1,
            0
        ))
    );
}

#[test]
fn a_crop_and_a_scale_choose_the_part_and_its_size() {
    let square = shaded(201, 201, |x, y| if (100..120).contains(&x) && (60..80).contains(&y) { 0 } else { 255 });
    let inked_area = |crop, percent| {
        let conversion =
            Conversion { scaling: Scaling::Stretch, crop, percent, ..suited_to(&square, Display::Lcd36x24) };
        conversion
            .apply(&square, 0, Hardware::default_for(SMALL))
            .picture
            .inked_area()
            .map(|area| (area.top_left, area.size))
    };
    assert_eq!(inked_area(Some([100, 60, 40, 40]), 100), Some((Point::zero(), Size::new(18, 12))));
    assert_eq!(inked_area(Some([100, 60, 20, 20]), 50), Some((Point::new(9, 6), Size::new(18, 12))));
    assert_eq!(inked_area(Some([999, 999, 0, 0]), 100), None);
}
