//! Picture files to grey frames.

use std::borrow::Cow;
use std::io::Cursor;

use embedded_graphics::geometry::Size;
use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::tone::{Backdrop, backdrop_for, to_grey};
use super::{Grey, Source};
use crate::formats::{arrays, text};
use crate::kit::{Address, Bitmap, Timer};

const MOST_PIXELS: u64 = 120_000_000;
const MOST_ANIMATED_PIXELS: u64 = 1_000_000_000;
/// Enough for the largest picture at 16 bits a channel.
const MOST_MEMORY: u64 = 1 << 30;
/// However many frames share the budget, each keeps twice a key's detail each way.
const LEAST_BUDGET: u32 = 128 * 96;

/// Why a picture was not read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PictureError {
    /// Holds the width and height.
    #[error("It is {0} x {1} pixels, past the limit of 120 megapixels. Scale it down first.")]
    TooManyPixels(u32, u32),
    /// An animation is too long.
    #[error(
        "It is past the limit of 2,047 frames, or of 1,000 megapixels over all frames. Shorten it or scale it down first."
    )]
    TooManyFrames,
    /// Holds the decoder's reason.
    #[error("The picture is damaged or of an unusual kind ({0}). Save it again as PNG.")]
    Damaged(String),
}

impl From<ImageError> for PictureError {
    fn from(error: ImageError) -> Self {
        damaged(error)
    }
}

fn damaged(cause: impl ToString) -> PictureError {
    PictureError::Damaged(cause.to_string().chars().take(160).collect())
}

fn format(bytes: &[u8]) -> Option<ImageFormat> {
    image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled)
}

/// A plain PBM is text, which an editor may have saved with a byte-order mark or as UTF-16.
fn without_text_encoding(bytes: &[u8]) -> Cow<'_, [u8]> {
    let is_plain_pbm = text::opening(bytes).starts_with("p1");
    is_plain_pbm
        .then(|| text::decode(bytes).ok())
        .flatten()
        .map_or(bytes.into(), |text| text.trim_start().as_bytes().to_vec().into())
}

fn bmp_depth(bytes: &[u8]) -> Option<u8> {
    const OS2_HEADER_LENGTH: u8 = 12;
    bytes.get(if *bytes.get(14)? == OS2_HEADER_LENGTH { 24 } else { 28 }).copied()
}

fn xbm_size(text: &str) -> Option<Size> {
    let defined = |suffix: &str| {
        text.lines().find_map(|line| match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["#define", name, value, ..] if name.ends_with(suffix) => value.parse().ok(),
            _ => None,
        })
    };
    Some(Size::new(defined("width")?, defined("height")?)).filter(|_| text.contains("_bits"))
}

pub fn is_picture(bytes: &[u8]) -> bool {
    format(&without_text_encoding(bytes)).is_some() || xbm_size(&text::opening(bytes).replace('\r', "\n")).is_some()
}

fn check_size((width, height): (u32, u32)) -> Result<u64, PictureError> {
    match u64::from(width) * u64::from(height) {
        0 => Err(damaged("it has no pixels")),
        pixels @ ..=MOST_PIXELS => Ok(pixels),
        _ => Err(PictureError::TooManyPixels(width, height)),
    }
}

fn limits() -> Limits {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(MOST_MEMORY);
    limits
}

/// `budget` is how many pixels of the file may be kept; a larger one is scaled down.
pub fn decode(bytes: &[u8], budget: u32) -> Result<Source, PictureError> {
    let bytes = &*without_text_encoding(bytes);
    match format(bytes) {
        Some(ImageFormat::Gif) => animation(bytes, budget),
        Some(format) => {
            let is_one_bit_bmp = format == ImageFormat::Bmp && bmp_depth(bytes) == Some(1);
            Ok(Source { is_one_bit_bmp, ..Source::still(still(bytes, format, budget.max(LEAST_BUDGET))?) })
        }
        None => xbm(&text::decode_bytewise(bytes).replace('\r', "\n").to_ascii_lowercase()).map(Source::still),
    }
}

fn still(bytes: &[u8], format: ImageFormat, budget: u32) -> Result<Grey, PictureError> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits());
    let mut decoder = reader.into_decoder()?;
    let size = decoder.dimensions();
    check_size(size)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let grey = match DynamicImage::from_decoder(decoder)? {
        DynamicImage::ImageLuma8(picture) => to_grey(&picture, 1, size, Backdrop::Nothing, budget),
        DynamicImage::ImageRgb8(picture) => to_grey(&picture, 3, size, Backdrop::Nothing, budget),
        other => {
            let picture = other.into_rgba8();
            // Many programs write 32-bit BMPs with the alpha channel left at zero.
            let is_alpha_unused = format == ImageFormat::Bmp && picture.pixels().all(|pixel| pixel[3] == 0);
            to_grey(&picture, 4, size, if is_alpha_unused { Backdrop::Nothing } else { backdrop_for(&picture) }, budget)
        }
    };
    let mut upright = DynamicImage::from(
        GrayImage::from_raw(grey.width, grey.height, grey.shades).ok_or_else(|| damaged("it is cut short"))?,
    );
    upright.apply_orientation(orientation);
    Ok(Grey { width: upright.width(), height: upright.height(), shades: upright.into_bytes() })
}

/// Walks the file without decompressing it.
fn count_frames(bytes: &[u8]) -> Result<u32, PictureError> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(bytes).map_err(damaged)?;
    let pixels = check_size((decoder.width().into(), decoder.height().into()))?;
    let mut count = 0;
    while let Some(frame) = decoder.next_frame_info().map_err(damaged)? {
        count += 1;
        if count > Address::COUNT as u64
            || count * pixels.max(u64::from(frame.width) * u64::from(frame.height)) > MOST_ANIMATED_PIXELS
        {
            return Err(PictureError::TooManyFrames);
        }
    }
    if count == 0 { Err(damaged("it has no frames")) } else { Ok(count as u32) }
}

fn animation(bytes: &[u8], budget: u32) -> Result<Source, PictureError> {
    let count = count_frames(bytes)?;
    let mut decoder = GifDecoder::new(Cursor::new(bytes))?;
    decoder.set_limits(limits())?;
    let mut frames = Vec::new();
    for frame in decoder.into_frames().take(count as usize) {
        let frame = frame?;
        let (numerator, denominator) = frame.delay().numer_denom_ms();
        // Browsers play delays of 10 ms or less at 100 ms, and GIFs are made to look right there.
        let milliseconds = match numerator / denominator {
            ..=10 => 100,
            delay => delay.min(Timer::LONGEST_MILLISECONDS),
        };
        let backdrop = if count == 1 { backdrop_for(frame.buffer()) } else { Backdrop::White };
        let grey =
            to_grey(frame.buffer(), 4, frame.buffer().dimensions(), backdrop, (budget / count).max(LEAST_BUDGET));
        frames.push((grey, (count > 1).then_some(milliseconds)));
    }
    if frames.is_empty() { Err(damaged("it has no frames")) } else { Ok(Source { frames, is_one_bit_bmp: false }) }
}

fn xbm(text: &str) -> Result<Grey, PictureError> {
    let size = xbm_size(text).ok_or_else(|| damaged("it has no width and height"))?;
    check_size((size.width, size.height))?;
    let array = arrays::scan(text).into_iter().next().and_then(|array| array.bytes.ok()).unwrap_or_default();
    let expected = size.width.div_ceil(8) as usize * size.height as usize;
    if array.len() != expected {
        return Err(damaged(format!("its size calls for {expected} bytes, and it has {}", array.len())));
    }
    Ok(Grey::of(&Bitmap::from_packed(size, array.into_iter().map(u8::reverse_bits).collect())))
}
