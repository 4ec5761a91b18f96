//! Picture files to frames of any size.

use std::borrow::Cow;
use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, RgbImage};

use super::blocks::Blocks;
use super::tone::{Backdrop, Survey, shrunk};
use super::{Origin, Raster, Source, animation, svg};
use crate::formats::text;

const MOST_PIXELS: u64 = 120_000_000;
/// Enough for the largest picture at 16 bits a channel.
const MOST_MEMORY: u64 = 1 << 30;
/// However many frames share the budget, each keeps twice a key's detail each way.
pub(super) const LEAST_BUDGET: u32 = 128 * 96;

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

pub(super) fn damaged(cause: impl ToString) -> PictureError {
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

pub fn is_picture(bytes: &[u8]) -> bool {
    format(&without_text_encoding(bytes)).is_some() || svg::is_svg(bytes)
}

pub(super) fn check_size((width, height): (u32, u32)) -> Result<u64, PictureError> {
    match u64::from(width) * u64::from(height) {
        0 => Err(damaged("it has no pixels")),
        pixels @ ..=MOST_PIXELS => Ok(pixels),
        _ => Err(PictureError::TooManyPixels(width, height)),
    }
}

pub(super) fn limits() -> Limits {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(MOST_MEMORY);
    limits
}

/// `budget` is how many pixels of the file may be kept; a larger one is scaled down.
pub fn decode(bytes: &[u8], budget: u32) -> Result<Source, PictureError> {
    let (bytes, budget) = (&*without_text_encoding(bytes), budget.max(LEAST_BUDGET));
    let Some(format) = format(bytes) else { return svg::decode(bytes, budget) };
    let may_be_animated = matches!(format, ImageFormat::Png | ImageFormat::WebP);
    match if may_be_animated { animation::count_chunked_frames(bytes, format) } else { 0 } {
        _ if format == ImageFormat::Gif => animation::decode_gif(bytes, budget),
        0 => {
            let is_one_bit_bmp = format == ImageFormat::Bmp && bmp_depth(bytes) == Some(1);
            let origin = if is_one_bit_bmp { Origin::OneBitBmp } else { Origin::Picture };
            still(bytes, format, origin, budget)
        }
        count => animation::decode(bytes, format, count, budget),
    }
}

fn still(bytes: &[u8], format: ImageFormat, origin: Origin, budget: u32) -> Result<Source, PictureError> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits());
    let mut decoder = reader.into_decoder()?;
    let size = decoder.dimensions();
    check_size(size)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let to_raster = |samples: &[u8], channels, backdrop| {
        let mut blocks = Blocks::UNKNOWN;
        blocks.narrow_to(samples, channels, size);
        shrunk(samples, channels, size, backdrop, (blocks, budget))
    };
    let raster = match DynamicImage::from_decoder(decoder)? {
        DynamicImage::ImageLuma8(picture) => to_raster(&picture, 1, Backdrop::Nothing),
        DynamicImage::ImageRgb8(picture) => to_raster(&picture, 3, Backdrop::Nothing),
        other => {
            let (picture, mut survey) = (other.into_rgba8(), Survey::default());
            survey.add(&picture);
            // Many programs write 32-bit BMPs with the alpha channel left at zero.
            let is_alpha_unused = format == ImageFormat::Bmp && picture.pixels().all(|pixel| pixel[3] == 0);
            to_raster(&picture, 4, if is_alpha_unused { Backdrop::Nothing } else { survey.backdrop() })
        }
    };
    let Raster { width, height, shades, colours } = raster;
    let is_reduced = (width, height) != size;
    let upright = |mut plane: DynamicImage| {
        plane.apply_orientation(orientation);
        plane
    };
    let colours = RgbImage::from_raw(width, height, colours).map(|plane| upright(plane.into()).into_bytes());
    let shades = upright(GrayImage::from_raw(width, height, shades).ok_or_else(|| damaged("it is cut short"))?.into());
    let raster = Raster::new(shades.width(), shades.height(), shades.into_bytes(), colours.unwrap_or_default());
    Ok(Source { is_reduced, ..Source::new(vec![(raster, None)], origin).ok_or_else(|| damaged("it has no pixels"))? })
}
