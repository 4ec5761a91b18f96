//! Every export that holds pictures imports again to the same pixels, and so does enlarged art.

use embedded_graphics::prelude::*;

use super::*;
use crate::formats::firmware::{BitOrder, Extent, Language, Literals, Order, player_files};
use crate::kit::{Colour, Phases};
use crate::project::{Clip, ClipId, Draft, Project};

/// Noise, which no guess by looks could read, and then a shape with no symmetry.
fn art(model: KitModel) -> Vec<Bitmap> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut pictures: Vec<Bitmap> =
        (0..2).map(|_| Bitmap::from_fn(model.displays()[0].size(), |_| random.bool())).collect();
    pictures.push(Bitmap::from_fn(model.displays()[0].size(), |Point { x, y }| x < y + 3 && y < 20));
    pictures
}

fn project_with(pictures: &[Bitmap], model: KitModel) -> Project {
    let frame = |(picture, colour): (&Bitmap, Colour)| Frame {
        backlight: Phases::steady(colour),
        ..Frame::new(picture.clone())
    };
    let frames = pictures.iter().zip([Colour::BLUE, Colour::WHITE, Colour::RED]).map(frame).collect();
    Project::new(Draft::with_clips(
        "Art 8x8",
        Hardware::default_for(model),
        vec![Clip::new(ClipId(0), "16x16", frames)],
    ))
    .unwrap()
}

#[track_caller]
fn assert_imports_as(export: File, model: KitModel, expected: &[Bitmap]) {
    let name = export.name.clone();
    let frames = frames_of(&imported(vec![export]).unwrap(), model);
    assert!(frames.iter().map(|frame| &frame.picture).eq(expected), "{name} for {model}: {frames:?}");
}

#[test]
fn exported_pictures_come_back() {
    for (model, pictures) in KitModel::LCDS.map(|model| (model, art(model))) {
        let project = project_with(&pictures, model);
        assert_imports_as(file("a.png", encode::png(&pictures[0]).unwrap()), model, &pictures[..1]);
        assert_imports_as(file("a.bmp", encode::bmp(&pictures[0]).unwrap()), model, &pictures[..1]);
        assert_imports_as(file("sheet.png", encode::sprite_sheet(&project.clips[0]).unwrap()), model, &pictures);
        assert_imports_as(
            file("a.gif", encode::animated_gif(&project.clips[0], project.hardware()).unwrap()),
            model,
            &pictures,
        );
        assert_imports_as(file("Pasted", format!("{:?}", pictures[0])), model, &pictures[..1]);
    }
}

#[test]
fn exported_source_and_raw_bytes_come_back() {
    for (model, bit_order) in
        KitModel::LCDS.into_iter().flat_map(|model| BitOrder::NAMED.map(|(order, _)| (model, order)))
    {
        let (pictures, languages) =
            (art(model), [None, Some(Language::C), Some(Language::CProgmem), Some(Language::Rust)]);
        let project = project_with(&pictures, model);
        for (language, literals) in
            languages.into_iter().flat_map(|language| [(language, Literals::Hex), (language, Literals::Binary)])
        {
            let order = Order { extent: Extent::Project, display: model.displays()[0], language, literals, bit_order };
            assert_imports_as(file(&order.file_name(), order.make(&project).unwrap().bytes), model, &pictures);
        }
        if let Ok(files) = player_files(&project, bit_order) {
            let mut batch = batch_of(vec![file("player.zip", archive::pack(&files).unwrap())]);
            let (name, arrays) = batch.take_arrays().unwrap();
            let frames = frames_of(&arrays.pictures(&name, &arrays.guesses()).unwrap(), model);
            assert!(frames.iter().map(|frame| &frame.picture).eq(&pictures), "{bit_order:?}");
        }
    }
}

#[test]
fn art_that_was_enlarged_is_recovered_as_a_still_an_animation_or_a_sheet() {
    for (model, factor) in KitModel::LCDS.into_iter().flat_map(|model| (1..=8).map(move |factor| (model, factor))) {
        let pictures = art(model);
        assert_imports_as(file("a.png", encode::png(&pictures[2].enlarged(factor)).unwrap()), model, &pictures[2..]);

        let [width, height] = <[u32; 2]>::from(model.displays()[0].size() * factor).map(|length| length as u16);
        let mut gif = gif::Encoder::new(Vec::new(), width, height, &[30, 60, 10, 200, 230, 180]).unwrap();
        for picture in &pictures {
            let indices: Vec<u8> = Raster::of(&picture.enlarged(factor)).shades.iter().map(|shade| shade & 1).collect();
            gif.write_frame(&gif::Frame::from_indexed_pixels(width, height, indices, None)).unwrap();
        }
        assert_imports_as(file("a.gif", gif.into_inner().unwrap()), model, &pictures);

        for (margin, spacing) in [(0, 0), (0, 1), (3, 0), (2, 5)] {
            let pitch = model.displays()[0].size().width + spacing;
            let mut sheet = Bitmap::blank(
                Size::new(3 * pitch - spacing, model.displays()[0].size().height) + Size::new_equal(2 * margin),
            );
            for (column, picture) in (0..).zip(&pictures) {
                sheet.paste(picture, Point::zero() + Size::new(margin + column * pitch, margin));
            }
            assert_imports_as(
                file(&format!("{factor} {margin} {spacing}.png"), encode::png(&sheet.enlarged(factor)).unwrap()),
                model,
                &pictures,
            );
        }
    }
}

#[test]
fn an_enlarged_icon_is_recovered_and_a_picture_with_an_empty_border_is_no_sheet() {
    let icon = Bitmap::from_fn(Size::new_equal(16), |Point { x, y }| x == y || x == 0 || y == 15);
    let frames =
        |picture: Bitmap| frames_of(&imported(vec![file("a.png", encode::png(&picture).unwrap())]).unwrap(), LARGE);
    for factor in 3..=8 {
        assert_eq!(
            frames(icon.enlarged(factor)).iter().map(|frame| frame.picture.trimmed()).collect::<Vec<_>>(),
            std::slice::from_ref(&icon),
            "{factor}"
        );
    }
    let disc = Bitmap::from_fn(Size::new_equal(200), |Point { x, y }| (x - 100).pow(2) + (y - 100).pow(2) < 8000);
    assert_eq!(frames(disc).len(), 1);
}
