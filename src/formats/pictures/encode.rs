//! Frames and clips to picture files.

use embedded_graphics::prelude::*;
use image::codecs::bmp::BmpEncoder;
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use super::Raster;
use crate::kit::{BLINK_PHASE, Bitmap, Colour, Display, Pixels};
use crate::project::{AtEnd, Clip, Frame, Hardware};

const SHEET_COLUMNS: usize = 16;
pub const INK: [u8; 3] = [16, 18, 24];

/// As a file has it: in colour over its background, or else with ink for whatever is dark.
pub fn as_seen(picture: &Bitmap, background: Colour) -> Bitmap {
    match picture.words_over(background) {
        Some(words) => Bitmap::from_words(picture.size(), words),
        None if Display::of(picture).is_some_and(|display| display.pixels() == Pixels::LitOnBlack) => {
            picture.inverted()
        }
        None => picture.clone(),
    }
}

fn frame_as_seen(frame: &Frame) -> Bitmap {
    as_seen(&frame.picture, frame.backlight.on)
}

fn rgb(picture: &Bitmap) -> Vec<u8> {
    picture.area().points().flat_map(|point| picture.ink(point).colour().unwrap_or(Colour::OFF).rgb()).collect()
}

/// These two take a picture [as it is seen](as_seen).
pub fn png(picture: &Bitmap) -> Result<Vec<u8>, String> {
    let (Size { width, height }, mut bytes) = (picture.size(), Vec::new());
    let (samples, kind) = match picture.is_in_colour() {
        true => (rgb(picture), ExtendedColorType::Rgb8),
        false => (Raster::of(picture).shades, ExtendedColorType::L8),
    };
    PngEncoder::new(&mut bytes).write_image(&samples, width, height, kind).map_err(|error| error.to_string())?;
    Ok(bytes)
}

/// 24 bits a pixel in colour, and otherwise one.
pub fn bmp(picture: &Bitmap) -> Result<Vec<u8>, String> {
    if !picture.is_in_colour() {
        return Ok(one_bit_bmp(picture));
    }
    let (Size { width, height }, mut bytes) = (picture.size(), Vec::new());
    BmpEncoder::new(&mut bytes)
        .encode(&rgb(picture), width, height, ExtendedColorType::Rgb8)
        .map_err(|error| error.to_string())?;
    Ok(bytes)
}

/// With black first in the palette, as Paint saves it. `image` cannot write that depth.
fn one_bit_bmp(picture: &Bitmap) -> Vec<u8> {
    const PIXELS_OFFSET: u32 = 14 + 40 + 8;
    let Size { width, height } = picture.size();
    let stride = width.div_ceil(32) * 4;
    let header = [
        PIXELS_OFFSET + stride * height,
        0,
        PIXELS_OFFSET,
        40,
        width,
        height,
        1 | 1 << 16,
        0,
        stride * height,
        0,
        0,
        0,
        0,
        0,
        0x00FF_FFFF,
    ];
    let mut bytes = b"BM".to_vec();
    bytes.extend(header.into_iter().flat_map(u32::to_le_bytes));
    for row in picture.inverted().packed().chunks(width.div_ceil(8) as usize).rev() {
        bytes.extend(row.iter().copied().chain(std::iter::repeat(0)).take(stride as usize));
    }
    bytes
}

/// Left to right, then down. The columns divide the frames where they can, so that no cell is spare.
pub fn sprite_sheet(clip: &Clip) -> Result<Vec<u8>, String> {
    let (count, size) = (clip.frames.len().max(1), clip.display.size());
    let columns = (1..=SHEET_COLUMNS).rev().find(|columns| count.is_multiple_of(*columns)).unwrap_or(1);
    let mut sheet =
        clip.display.blank().blank_alike(size.component_mul(Size::new(columns as u32, (count / columns) as u32)));
    for (index, frame) in clip.frames.iter().enumerate() {
        sheet.paste(
            &frame_as_seen(frame),
            Point::zero() + size.component_mul(Size::new((index % columns) as u32, (index / columns) as u32)),
        );
    }
    png(&sheet)
}

/// Each stretch of time with one picture and one colour: the frame, the colour and the milliseconds.
fn stretches(clip: &Clip, hardware: Hardware) -> Vec<(usize, Colour, u32)> {
    let phase = BLINK_PHASE.as_millis() as u32;
    let mut stretches = Vec::new();
    for (index, frame) in clip.frames.iter().enumerate() {
        let timed = || (hardware.played_duration(clip.display, frame.milliseconds).as_millis() as u32).max(20);
        let length = if clip.is_timed(index) { timed() } else { 2 * phase };
        // The blink starts again with each frame.
        let step = if frame.backlight.alternates() { phase } else { length };
        for start in (0..length).step_by(step as usize) {
            let colour = frame.backlight.at(std::time::Duration::from_millis(start.into()));
            stretches.push((index, colour, step.min(length - start)));
        }
    }
    stretches
}

/// A palette, and each pixel's place in it. A frame of more than 256 colours is reduced to that many.
fn indexed(frame: &Frame, display: Display, backlight: Colour) -> (Vec<u8>, Vec<u8>) {
    let Size { width, height } = display.size();
    let palette = match display.pixels() {
        Pixels::DarkOnBacklight => [backlight.as_backlight(), INK],
        Pixels::LitOnBlack => [[0; 3], [255; 3]],
        Pixels::Colour => {
            let reduced = gif::Frame::from_rgb_speed(width as u16, height as u16, &rgb(&frame_as_seen(frame)), 10);
            return (reduced.palette.unwrap_or_default(), reduced.buffer.into_owned());
        }
    };
    (palette.concat(), frame.picture.area().points().map(|point| frame.picture.is_inked(point).into()).collect())
}

/// Enlarged, in the key's pixel shape and colours.
pub fn animated_gif(clip: &Clip, hardware: Hardware) -> Result<Vec<u8>, String> {
    if clip.frames.is_empty() {
        return Err("The clip has no frames. Add one first.".to_owned());
    }
    let scale = Point::new((6.0 / hardware.pixel_aspect(clip.display)).round() as i32, 6);
    let enlarged = Bitmap::blank(clip.display.size().component_mul(Size::new(scale.x as u32, scale.y as u32)));
    let (width, height) = (enlarged.width() as u16, enlarged.height() as u16);
    let write = || -> Result<Vec<u8>, gif::EncodingError> {
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
        if clip.at_end != AtEnd::Hold {
            encoder.set_repeat(gif::Repeat::Infinite)?;
        }
        for (index, colour, milliseconds) in stretches(clip, hardware) {
            let (palette, places) = indexed(&clip.frames[index], clip.display, colour);
            let place = |Point { x, y }| places[(y * clip.display.size().width as i32 + x) as usize];
            let pixels: Vec<u8> = enlarged.area().points().map(|point| place(point.component_div(scale))).collect();
            let mut frame = gif::Frame::from_palette_pixels(width, height, pixels, palette, None);
            frame.delay = ((milliseconds + 5) / 10).max(2) as u16;
            encoder.write_frame(&frame)?;
        }
        encoder.into_inner()
    };
    write().map_err(|error| error.to_string())
}
