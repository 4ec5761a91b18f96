//! A picture: which pixels are inked, and for a colour display in what colours.

mod in_colour;

use std::convert::Infallible;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::{Colour, digest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    /// A set bit: dark on an LCD and lit on the rocker. On a picture in colour it is white.
    Solid,
    /// The backlight or the background shows.
    Clear,
    /// On a one-bit picture it is solid.
    Colour(Colour),
}

impl Ink {
    pub fn solid_if(is_inked: bool) -> Self {
        if is_inked { Self::Solid } else { Self::Clear }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Colour(colour) => Self::Colour(colour.negative()),
            _ => Self::solid_if(self == Self::Clear),
        }
    }

    pub fn colour(self) -> Option<Colour> {
        if let Self::Colour(colour) = self { Some(colour) } else { None }
    }
}

/// Clones share their pixels until one is changed. Points outside read as clear and ignore writes.
#[derive(Clone, Eq)]
pub struct Bitmap {
    size: Size,
    rows: Arc<[u8]>,
    /// See [`Self::words`].
    words: Option<Arc<[u8]>>,
}

/// Most comparisons are of a picture with its own clone, and take no time.
impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |one: &[u8], other: &[u8]| std::ptr::eq(one, other) || one == other;
        self.size == other.size
            && is_same(&self.rows, &other.rows)
            && is_same(self.words().unwrap_or_default(), other.words().unwrap_or_default())
    }
}

impl Hash for Bitmap {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.size, &self.rows, self.words().map(digest)).hash(state);
    }
}

impl Bitmap {
    pub fn blank(size: Size) -> Self {
        Self { size, rows: vec![0; (size.width.div_ceil(8) * size.height) as usize].into(), words: None }
    }

    /// In colour if this one is.
    pub fn blank_alike(&self, size: Size) -> Self {
        if self.is_in_colour() { Self::blank_in_colour(size) } else { Self::blank(size) }
    }

    /// Another picture, in colour if this one is.
    pub fn remade(&self, size: Size, mut ink: impl FnMut(Point) -> Ink) -> Self {
        if !self.is_in_colour() {
            return Self::from_fn(size, |point| ink(point) != Ink::Clear);
        }
        let mut remade = Self::blank_in_colour(size);
        remade.area().points().for_each(|point| remade.set(point, ink(point)));
        remade
    }

    pub fn from_fn(size: Size, mut is_inked: impl FnMut(Point) -> bool) -> Self {
        let stride = size.width.div_ceil(8);
        let mut rows = vec![0; (stride * size.height) as usize];
        for y in 0..size.height {
            for x in 0..size.width {
                if is_inked(Point::new(x as i32, y as i32)) {
                    rows[(y * stride + x / 8) as usize] |= 0x80 >> (x % 8);
                }
            }
        }
        Self { size, rows: rows.into(), words: None }
    }

    /// Reads rows of `#` (inked) and `.` (clear), separated by white space.
    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn from_art(art: &str) -> Self {
        let rows: Vec<&[u8]> = art.split_whitespace().map(str::as_bytes).collect();
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        Self::from_fn(Size::new(width as u32, rows.len() as u32), |point| {
            rows[point.y as usize].get(point.x as usize) == Some(&b'#')
        })
    }

    /// The reverse of [`Self::packed`]. Padding bits are dropped and missing bytes are clear.
    pub fn from_packed(size: Size, mut rows: Vec<u8>) -> Self {
        let stride = size.width.div_ceil(8) as usize;
        rows.resize(stride * size.height as usize, 0);
        if !size.width.is_multiple_of(8) {
            for row in rows.chunks_exact_mut(stride) {
                row[stride - 1] &= 0xFF << (8 - size.width % 8);
            }
        }
        Self { size, rows: rows.into(), words: None }
    }

    /// Rows from the top, each padded to whole bytes, with the leftmost pixel in the highest bit.
    pub fn packed(&self) -> &[u8] {
        &self.rows
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn width(&self) -> i32 {
        self.size.width as i32
    }

    pub fn height(&self) -> i32 {
        self.size.height as i32
    }

    pub fn area(&self) -> Rectangle {
        Rectangle::new(Point::zero(), self.size)
    }

    fn locate(&self, point: Point) -> Option<(usize, u8)> {
        let (x, y) = (u32::try_from(point.x).ok()?, u32::try_from(point.y).ok()?);
        (x < self.size.width && y < self.size.height)
            .then(|| ((y * self.size.width.div_ceil(8) + x / 8) as usize, 0x80 >> (x % 8)))
    }

    pub fn is_inked(&self, point: Point) -> bool {
        self.locate(point).is_some_and(|(index, bit)| self.rows[index] & bit != 0)
    }

    fn word_index(&self, point: Point) -> usize {
        (point.y * self.width() + point.x) as usize * 2
    }

    pub fn ink(&self, point: Point) -> Ink {
        match &self.words {
            _ if !self.is_inked(point) => Ink::Clear,
            None => Ink::Solid,
            Some(words) => {
                let index = self.word_index(point);
                Ink::Colour(Colour(u16::from_be_bytes([words[index], words[index + 1]])))
            }
        }
    }

    pub fn set(&mut self, point: Point, ink: Ink) {
        let Some((index, bit)) = self.locate(point) else { return };
        let byte = &mut Arc::make_mut(&mut self.rows)[index];
        *byte = if ink == Ink::Clear { *byte & !bit } else { *byte | bit };
        let index = self.word_index(point);
        if let Some(words) = &mut self.words {
            let colour = ink.colour().unwrap_or(if ink == Ink::Solid { Colour::WHITE } else { Colour::OFF });
            Arc::make_mut(words)[index..index + 2].copy_from_slice(&colour.0.to_be_bytes());
        }
    }

    pub fn inked_points(&self) -> impl Iterator<Item = Point> + '_ {
        let stride = self.size.width.div_ceil(8) as i32;
        (0..).zip(self.rows.iter()).filter(|(_, byte)| **byte != 0).flat_map(move |(index, byte): (i32, _)| {
            let bits = (0..8).filter(move |bit| byte & 0x80 >> bit != 0);
            bits.map(move |bit| Point::new(index % stride * 8 + bit, index / stride))
        })
    }

    /// The smallest rectangle around the inked pixels.
    pub fn inked_area(&self) -> Option<Rectangle> {
        self.inked_points()
            .map(|point| (point, point))
            .reduce(|(least, most), (point, _)| (least.component_min(point), most.component_max(point)))
            .map(|(least, most)| Rectangle::with_corners(least, most))
    }

    pub fn cropped(&self, area: Rectangle) -> Self {
        self.remade(area.size, |point| self.ink(point + area.top_left))
    }

    pub fn trimmed(&self) -> Self {
        self.cropped(self.inked_area().unwrap_or_default())
    }

    pub fn enlarged(&self, factor: u32) -> Self {
        self.remade(self.size * factor, |point| self.ink(point / factor as i32))
    }

    pub fn is_blank(&self) -> bool {
        self.rows.iter().all(|byte| *byte == 0)
    }

    fn edge(&self) -> impl Iterator<Item = Point> {
        let (width, height) = (self.width(), self.height());
        let step = move |y: i32| if y == 0 || y == height - 1 { 1 } else { (width - 1).max(1) as usize };
        (0..height).flat_map(move |y| (0..width).step_by(step(y)).map(move |x| Point::new(x, y)))
    }

    /// Whether most of its edge is inked.
    pub fn has_inked_edge(&self) -> bool {
        self.edge().filter(|point| self.is_inked(*point)).count() * 2 > self.edge().count()
    }

    /// The other shows wherever this one is clear. Both must be of one size.
    pub fn over(&self, beneath: &Self) -> Self {
        if !self.is_in_colour() {
            let either = self.rows.iter().zip(beneath.packed()).map(|(one, other)| one | other);
            return Self::from_packed(self.size, either.collect());
        }
        let mut both = self.clone();
        for point in beneath.inked_points().filter(|point| !self.is_inked(*point)) {
            both.set(point, beneath.ink(point));
        }
        both
    }

    fn inverted_mask(&self) -> Self {
        Self::from_packed(self.size, self.rows.iter().map(|byte| !byte).collect())
    }

    /// In colour, each inked pixel gets its negative and the clear ones stay so.
    pub fn inverted(&self) -> Self {
        match self.words() {
            Some(words) => self.with_words(words.iter().map(|byte| !byte).collect()),
            None => self.inverted_mask(),
        }
    }

    /// Replaces everything under `piece`.
    pub fn paste(&mut self, piece: &Self, top_left: Point) {
        for point in piece.area().points() {
            self.set(point + top_left, piece.ink(point));
        }
    }

    /// Inks only where `stencil` is inked.
    pub fn stamp(&mut self, stencil: &Self, top_left: Point, ink: Ink) {
        for point in stencil.inked_points() {
            self.set(point + top_left, ink);
        }
    }

    /// Where a picture of this size must start to be in the middle.
    pub fn centring(&self, size: Size) -> Point {
        Point::new(self.width() - size.width as i32, self.height() - size.height as i32) / 2
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for point in self.area().points() {
            if point.x == 0 {
                formatter.write_str("\n")?;
            }
            formatter.write_str(if self.is_inked(point) { "#" } else { "." })?;
        }
        Ok(())
    }
}

impl OriginDimensions for Bitmap {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Bitmap {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        for Pixel(point, colour) in pixels {
            self.set(point, Ink::solid_if(colour.is_on()));
        }
        Ok(())
    }
}
