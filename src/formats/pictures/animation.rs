//! GIFs, and animated PNGs and WebPs.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{AnimationDecoder, Frames, ImageDecoder, ImageFormat};

use super::blocks::Blocks;
use super::decode::{LEAST_BUDGET, PictureError, check_size, damaged, limits};
use super::tone::{Backdrop, Survey, shrunk};
use super::{Origin, Source};
use crate::kit::{Address, Timer};

const MOST_PIXELS: u64 = 1_000_000_000;
const GIF_TRAILER: u8 = 0x3B;

fn check_length(count: u64, pixels: u64) -> Result<(), PictureError> {
    if count > Address::COUNT as u64 || count * pixels > MOST_PIXELS {
        Err(PictureError::TooManyFrames)
    } else {
        Ok(())
    }
}

/// Walks the file without decompressing it.
fn count_gif_frames(bytes: &[u8]) -> Result<u32, PictureError> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(bytes).map_err(damaged)?;
    let pixels = check_size((decoder.width().into(), decoder.height().into()))?;
    let mut count = 0;
    while let Some(frame) = decoder.next_frame_info().map_err(damaged)? {
        count += 1;
        check_length(count, pixels.max(u64::from(frame.width) * u64::from(frame.height)))?;
    }
    Ok(count as u32)
}

/// How many frames a PNG's or WebP's chunks announce. A still has none.
pub fn count_chunked_frames(bytes: &[u8], format: ImageFormat) -> u32 {
    let (mut rest, mut count) = (bytes.get(if format == ImageFormat::Png { 8 } else { 12 }..).unwrap_or_default(), 0);
    while let Some(([one, other], body)) =
        rest.split_first_chunk::<8>().and_then(|(head, body)| Some((*head.as_chunks::<4>().0.first_chunk()?, body)))
    {
        let (kind, length) = match format {
            ImageFormat::Png => (other, u64::from(u32::from_be_bytes(one)) + 4),
            _ => (one, u64::from(u32::from_le_bytes(other)).next_multiple_of(2)),
        };
        count += u32::from([b"fcTL", b"ANMF"].contains(&&kind));
        rest = usize::try_from(length).ok().and_then(|length| body.get(length..)).unwrap_or_default();
    }
    count
}

fn frames(bytes: &[u8], format: ImageFormat, count: u32) -> Result<Frames<'_>, PictureError> {
    let admit = |decoder: &mut dyn ImageDecoder| {
        check_length(count.into(), check_size(decoder.dimensions())?)?;
        Ok::<_, PictureError>(decoder.set_limits(limits())?)
    };
    Ok(match format {
        ImageFormat::Png => {
            let mut decoder = PngDecoder::new(Cursor::new(bytes))?;
            admit(&mut decoder)?;
            decoder.apng()?.into_frames()
        }
        ImageFormat::WebP => {
            let mut decoder = WebPDecoder::new(Cursor::new(bytes))?;
            admit(&mut decoder)?;
            decoder.into_frames()
        }
        _ => {
            let mut decoder = GifDecoder::new(Cursor::new(bytes))?;
            admit(&mut decoder)?;
            decoder.into_frames()
        }
    })
}

/// It goes through the frames twice, as their backdrop and their blocks must be the same for all.
pub fn decode(bytes: &[u8], format: ImageFormat, count: u32, budget: u32) -> Result<Source, PictureError> {
    let (budget, mut survey, mut blocks) =
        ((budget / count.max(1)).max(LEAST_BUDGET), Survey::default(), Blocks::UNKNOWN);
    for frame in frames(bytes, format, count)?.take(count as usize) {
        let picture = frame?.into_buffer();
        survey.add(&picture);
        blocks.narrow_to(&picture, 4, picture.dimensions());
        if blocks == Blocks::NONE && survey.is_settled() {
            break;
        }
    }
    let backdrop =
        if format == ImageFormat::Gif && survey.is_own_export() { Backdrop::Backlight } else { survey.backdrop() };
    let (mut rasters, mut is_reduced) = (Vec::new(), false);
    for frame in frames(bytes, format, count)?.take(count as usize) {
        let frame = frame?;
        let (numerator, denominator) = frame.delay().numer_denom_ms();
        // Browsers play delays of 10 ms or less at 100 ms, and animations are made to look right there.
        let milliseconds = match numerator / denominator.max(1) {
            ..=10 => 100,
            delay => delay.min(Timer::LONGEST_MILLISECONDS),
        };
        let raster = shrunk(frame.buffer(), 4, frame.buffer().dimensions(), backdrop, (blocks, budget));
        is_reduced |= (raster.width, raster.height) != frame.buffer().dimensions();
        rasters.push((raster, (count > 1).then_some(milliseconds)));
    }
    if rasters.len() < count as usize {
        return Err(damaged(format!("it announces {count} frames and has {}", rasters.len())));
    }
    Ok(Source { is_reduced, ..Source::new(rasters, Origin::Picture).ok_or_else(|| damaged("it has no frames"))? })
}

/// Some programs leave out the last byte, and browsers do not mind.
pub fn decode_gif(bytes: &[u8], budget: u32) -> Result<Source, PictureError> {
    match count_gif_frames(bytes) {
        Ok(count) => decode(bytes, ImageFormat::Gif, count, budget),
        Err(error) => {
            let whole = [bytes, &[GIF_TRAILER]].concat();
            decode(&whole, ImageFormat::Gif, count_gif_frames(&whole).map_err(|_| error)?, budget)
        }
    }
}
