//! A one-bit picture.

use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// A set bit: dark on an LCD, where it blocks the backlight.
    Solid,
    Clear,
}

impl Ink {
    pub fn solid_if(is_inked: bool) -> Self {
        if is_inked { Self::Solid } else { Self::Clear }
    }

    pub fn opposite(self) -> Self {
        Self::solid_if(self == Self::Clear)
    }
}

/// Clones share their pixels until one is changed. Points outside read as lit and ignore writes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Bitmap {
    size: Size,
    rows: Arc<[u8]>,
}

impl Bitmap {
    pub fn blank(size: Size) -> Self {
        Self { size, rows: vec![0; (size.width.div_ceil(8) * size.height) as usize].into() }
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
        Self { size, rows: rows.into() }
    }

    /// Reads rows of `#` (dark) and `.` (lit), separated by white space.
    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn from_art(art: &str) -> Self {
        let rows: Vec<&[u8]> = art.split_whitespace().map(str::as_bytes).collect();
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        Self::from_fn(Size::new(width as u32, rows.len() as u32), |point| {
            rows[point.y as usize].get(point.x as usize) == Some(&b'#')
        })
    }

    /// The reverse of [`Self::packed`]. Padding bits are dropped and missing bytes are lit.
    pub fn from_packed(size: Size, mut rows: Vec<u8>) -> Self {
        let stride = size.width.div_ceil(8) as usize;
        rows.resize(stride * size.height as usize, 0);
        if !size.width.is_multiple_of(8) {
            for row in rows.chunks_exact_mut(stride) {
                row[stride - 1] &= 0xFF << (8 - size.width % 8);
            }
        }
        Self { size, rows: rows.into() }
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

    pub fn set(&mut self, point: Point, ink: Ink) {
        if let Some((index, bit)) = self.locate(point) {
            let byte = &mut Arc::make_mut(&mut self.rows)[index];
            match ink {
                Ink::Solid => *byte |= bit,
                Ink::Clear => *byte &= !bit,
            }
        }
    }

    pub fn inked_points(&self) -> impl Iterator<Item = Point> + '_ {
        self.area().points().filter(|point| self.is_inked(*point))
    }

    /// The smallest rectangle around the dark pixels.
    pub fn inked_area(&self) -> Option<Rectangle> {
        self.inked_points()
            .map(|point| (point, point))
            .reduce(|(least, most), (point, _)| (least.component_min(point), most.component_max(point)))
            .map(|(least, most)| Rectangle::with_corners(least, most))
    }

    pub fn cropped(&self, area: Rectangle) -> Self {
        Self::from_fn(area.size, |point| self.is_inked(point + area.top_left))
    }

    pub fn trimmed(&self) -> Self {
        self.cropped(self.inked_area().unwrap_or_default())
    }

    pub fn enlarged(&self, factor: u32) -> Self {
        Self::from_fn(self.size * factor, |point| self.is_inked(point / factor as i32))
    }

    pub fn is_blank(&self) -> bool {
        self.rows.iter().all(|byte| *byte == 0)
    }

    /// Whether most of its edge is dark.
    pub fn has_inked_edge(&self) -> bool {
        let inside = self.area().offset(-1);
        let edge: Vec<Point> = self.area().points().filter(|point| !inside.contains(*point)).collect();
        edge.iter().filter(|point| self.is_inked(**point)).count() * 2 > edge.len()
    }

    /// Dark wherever either is. The other must be of the same size.
    pub fn merged(&self, other: &Self) -> Self {
        Self::from_packed(self.size, self.rows.iter().zip(other.packed()).map(|(one, other)| one | other).collect())
    }

    pub fn inverted(&self) -> Self {
        Self::from_packed(self.size, self.rows.iter().map(|byte| !byte).collect())
    }

    /// Replaces everything under `piece`.
    pub fn paste(&mut self, piece: &Self, top_left: Point) {
        for point in piece.area().points() {
            self.set(point + top_left, Ink::solid_if(piece.is_inked(point)));
        }
    }

    /// Inks only where `stencil` is dark.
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
