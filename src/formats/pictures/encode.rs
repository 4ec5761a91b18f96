//! Frames and clips to picture files.

use embedded_graphics::prelude::*;
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use super::Raster;
use crate::kit::{BLINK_PHASE, Bitmap, Colour};
use crate::project::{AtEnd, Clip, Hardware};

const SHEET_COLUMNS: usize = 16;
pub(super) const INK: [u8; 3] = [16, 18, 24];

pub fn png(picture: &Bitmap) -> Result<Vec<u8>, String> {
    let (grey, mut bytes) = (Raster::of(picture), Vec::new());
    PngEncoder::new(&mut bytes)
        .write_image(&grey.shades, grey.width, grey.height, ExtendedColorType::L8)
        .map_err(|error| error.to_string())?;
    Ok(bytes)
}

/// One bit a pixel with black first in the palette, as Paint saves it. `image` cannot write that depth.
pub fn bmp(picture: &Bitmap) -> Vec<u8> {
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
pub fn sprite_sheet(clip: &Clip, size: Size) -> Result<Vec<u8>, String> {
    let count = clip.frames.len().max(1);
    let columns = (1..=SHEET_COLUMNS).rev().find(|columns| count.is_multiple_of(*columns)).unwrap_or(1);
    let mut sheet = Bitmap::blank(size.component_mul(Size::new(columns as u32, (count / columns) as u32)));
    for (index, frame) in clip.frames.iter().enumerate() {
        sheet.paste(
            &frame.picture,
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
        let timed = || (hardware.real_duration(frame.milliseconds).as_millis() as u32).max(20);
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

/// Enlarged, in the key's pixel shape and backlight colours.
pub fn animated_gif(clip: &Clip, hardware: Hardware) -> Result<Vec<u8>, String> {
    if clip.frames.is_empty() {
        return Err("The clip has no frames. Add one first.".to_owned());
    }
    let scale = Point::new((6.0 / hardware.pixel_aspect()).round() as i32, 6);
    let enlarged = Bitmap::blank(hardware.model().size().component_mul(Size::new(scale.x as u32, scale.y as u32)));
    let (width, height) = (enlarged.width() as u16, enlarged.height() as u16);
    let write = || -> Result<Vec<u8>, gif::EncodingError> {
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
        if clip.at_end != AtEnd::Hold {
            encoder.set_repeat(gif::Repeat::Infinite)?;
        }
        for (index, colour, milliseconds) in stretches(clip, hardware) {
            let pixels: Vec<u8> = enlarged
                .area()
                .points()
                .map(|point| clip.frames[index].picture.is_inked(point.component_div(scale)).into())
                .collect();
            let mut frame =
                gif::Frame::from_palette_pixels(width, height, pixels, [colour.as_backlight(), INK].concat(), None);
            frame.delay = ((milliseconds + 5) / 10).max(2) as u16;
            encoder.write_frame(&frame)?;
        }
        encoder.into_inner()
    };
    write().map_err(|error| error.to_string())
}
