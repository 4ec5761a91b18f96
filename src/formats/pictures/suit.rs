//! The first guess at how a picture is to be converted.

use embedded_graphics::geometry::Size;

use super::blocks::common_divisor;
use super::{Conversion, Dither, Origin, Raster, Scaling, Sheet, Source};
use crate::kit::Display;

const LARGEST_ENLARGEMENT: u32 = 8;
/// In the sheet's own pixels, for its margin and its spacing.
const WIDEST_GAP: u32 = 16;

/// Whether each strip between or around the cells is all one shade.
fn has_plain_gaps(picture: &Raster, sheet: Sheet, cell: [u32; 2]) -> bool {
    let is_gap = |axis: usize, at: u32| {
        at < sheet.margin
            || (at - sheet.margin) % (cell[axis] + sheet.spacing) >= cell[axis]
            || (at - sheet.margin) / (cell[axis] + sheet.spacing) >= sheet.cells[axis]
    };
    let shade = |x: u32, y: u32| picture.shades[(y * picture.width + x) as usize];
    (0..picture.width).filter(|x| is_gap(0, *x)).all(|x| (0..picture.height).all(|y| shade(x, y) == shade(x, 0)))
        && (0..picture.height).filter(|y| is_gap(1, *y)).all(|y| (0..picture.width).all(|x| shade(x, y) == shade(0, y)))
}

/// Whether most ink that reaches a seam goes on past it, as in one picture with an empty border.
fn runs_across_cells(picture: &Raster, sheet: Sheet, cell: [u32; 2]) -> bool {
    let is_ink = |x: u32, y: u32| picture.shades[(y * picture.width + x) as usize] != picture.shades[0];
    let seams = |axis: usize| (1..sheet.cells[axis]).map(move |place| sheet.margin + place * cell[axis]);
    let across = seams(0).flat_map(|x| (0..picture.height).map(move |y| [is_ink(x - 1, y), is_ink(x, y)]));
    let down = seams(1).flat_map(|y| (0..picture.width).map(move |x| [is_ink(x, y - 1), is_ink(x, y)]));
    let inked: Vec<[bool; 2]> = across.chain(down).filter(|sides| sides.contains(&true)).collect();
    inked.iter().filter(|sides| **sides == [true; 2]).count() * 2 >= inked.len() && !inked.is_empty()
}

/// Two or more cells of the key's size, each enlarged this many times, with a margin or spacing.
fn spaced_sheet(picture: &Raster, key: Size, factor: u32) -> Option<Sheet> {
    let (cell, gaps) = ([key.width * factor, key.height * factor], || (0..=WIDEST_GAP).map(|gap| gap * factor));
    let candidates = gaps().flat_map(|margin| gaps().map(move |spacing| (margin, spacing))).skip(1);
    let sheet = |(margin, spacing): (u32, u32)| {
        let count = |axis: usize, length: u32| {
            let (inside, pitch) = (length.checked_sub(2 * margin)? + spacing, cell[axis] + spacing);
            let ends_with_spacing = spacing > 0 && inside % pitch == spacing && margin == 0;
            (inside >= pitch && (inside % pitch == 0 || ends_with_spacing))
                .then_some((inside / pitch, ends_with_spacing))
        };
        let (across, down) = (count(0, picture.width)?, count(1, picture.height)?);
        Some(Sheet { cells: [across.0, down.0], margin, spacing, ends_with_spacing: [across.1, down.1] })
    };
    candidates.filter_map(sheet).find(|sheet| {
        sheet.cells != [1, 1]
            && has_plain_gaps(picture, *sheet, cell)
            && (sheet.spacing > 0 || !runs_across_cells(picture, *sheet, cell))
    })
}

/// Whether it fits the key only in its own pixels. One that nearly fits as it is, and would be a speck, is left to be fitted.
fn is_small_art(size: Size, block: u32, key: Size) -> bool {
    let fits = |size: Size, room: Size| size.component_max(room) == room;
    (2..=LARGEST_ENLARGEMENT).contains(&block)
        && fits(size / block, key)
        && !fits(size, key)
        && !(fits(size / block, key / 3) && fits(size, key * 3 / 2))
}

/// How many of the picture's pixels make one of the key's, and how it is cut up, if it was drawn for pixels like the key's.
fn pixel_grid(source: &Source, display: Display) -> Option<([u32; 2], Sheet)> {
    let (key, is_in_colour) = (display.size(), display.is_in_colour());
    let (picture, [across, down], tones) = (source.first(), source.blocks.0, source.tones);
    let (size, times) = (picture.size(), [picture.width / key.width, picture.height / key.height]);
    let is_multiple = size == key.component_mul(times.into());
    let is_nearly_even = times[0].max(times[1]) * 2 <= times[0].min(times[1]) * 3;
    if is_multiple && is_nearly_even && across % times[0] == 0 && down % times[1] == 0 {
        return Some((times, Sheet::WHOLE));
    }
    if (tones.are_only_two || is_in_colour) && size.component_max(key) == key {
        return Some(([1, 1], Sheet::WHOLE));
    }
    let block = common_divisor(across, down);
    let is_art = tones.is_line_art || (is_in_colour && tones.are_few);
    // No photograph is twice as wide or as tall for its size as a key is.
    let is_strip = is_in_colour && is_multiple && times[0].max(times[1]) >= 2 * times[0].min(times[1]);
    let may_be_sheet = source.frames.len() == 1 && source.origin != Origin::Array && (is_art || is_strip);
    let sheet_at = |factor: u32| {
        let cells = [picture.width / (key.width * factor), picture.height / (key.height * factor)];
        let is_close_packed =
            size == key.component_mul(cells.into()) * factor && (tones.are_only_two || is_strip || factor > 1);
        if is_close_packed { Some(Sheet { cells, ..Sheet::WHOLE }) } else { spaced_sheet(picture, key, factor) }
    };
    // A picture of a few huge blocks says nothing of how it was enlarged.
    let is_borne_out = |factor: &u32| block.is_multiple_of(*factor) && block < factor * key.height;
    let enlargements = (2..=block.min(2 * LARGEST_ENLARGEMENT)).rev().filter(is_borne_out);
    let as_sheet = |factor| Some(([factor; 2], may_be_sheet.then(|| sheet_at(factor))??));
    let as_small_art = (is_art && is_small_art(size, block, key)).then_some(([block; 2], Sheet::WHOLE));
    enlargements.chain([1]).find_map(|factor| as_sheet(factor).or(as_small_art))
}

impl Conversion {
    /// Line art is cut between its two tones and photographs are dithered, but not in colour. Pixel art is taken pixel for pixel,
    /// also where it was enlarged or is a sheet of several keys' pictures.
    pub fn suited_to(source: &Source, display: Display) -> Self {
        let (tones, key) = (source.tones, display.size());
        let grid = if matches!(source.origin, Origin::Vector(_)) { None } else { pixel_grid(source, display) };
        let scaling = match grid {
            Some(_) => Scaling::Crop,
            None if source.origin == Origin::Vector(key.into()) => Scaling::Stretch,
            None => Scaling::Fit,
        };
        let (pixel, sheet) = grid.unwrap_or(([1, 1], Sheet::WHOLE));
        let is_line_art = tones.is_line_art && tones.darkest < tones.lightest && !display.is_in_colour();
        Self {
            display,
            scaling,
            pixel,
            percent: 100,
            crop: None,
            position: [50, 50],
            dither: if tones.is_line_art || display.is_in_colour() { Dither::Threshold } else { Dither::Atkinson },
            threshold: if is_line_art { tones.darkest.midpoint(tones.lightest) + 1 } else { 128 },
            contrast: 0,
            inverts: false,
            sheet,
        }
    }
}
