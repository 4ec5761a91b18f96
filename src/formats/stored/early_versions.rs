//! The compact form as versions 1 and 2 had it. It was positional, so these types must never change.

use serde::Deserialize;
use serde_bytes::ByteBuf;

use super::document::{Document, StoredAs, StoredClip, StoredEnd, StoredFrame};
use super::rows::{Pictures, Rows};
use crate::kit::{Bitmap, Display};

/// The two differ in the fields that version 2 added, which take no bytes where they are `()`.
#[derive(Deserialize)]
struct Early<Customer, Stored> {
    format: String,
    version: u32,
    name: String,
    kit: String,
    backlights: [String; 2],
    timer_unit_us: u32,
    level: u8,
    customer_bytes: Customer,
    start: [u32; 2],
    clips: Vec<Clip<Stored>>,
}

#[derive(Deserialize)]
struct Clip<Stored> {
    id: u32,
    name: String,
    pin: Option<String>,
    stored: Stored,
    on_press: [Option<u32>; 2],
    at_end: End,
    frames: Vec<Frame>,
}

#[derive(Deserialize)]
enum Storage {
    ForEitherKey,
    ForKey1,
    ForKey2,
    WholeLoops,
}

#[derive(Deserialize)]
enum End {
    Loop,
    Hold,
    GoTo([Option<u32>; 2]),
}

#[derive(Deserialize)]
struct Frame {
    ms: u32,
    backlight: String,
    rows: ByteBuf,
}

impl From<()> for StoredAs {
    fn from((): ()) -> Self {
        Self::ForEitherKey
    }
}

impl From<Storage> for StoredAs {
    fn from(storage: Storage) -> Self {
        match storage {
            Storage::ForEitherKey => Self::ForEitherKey,
            Storage::ForKey1 => Self::ForKey1,
            Storage::ForKey2 => Self::ForKey2,
            Storage::WholeLoops => Self::WholeLoops,
        }
    }
}

impl Frame {
    /// A picture's length tells its size. One of any other length gets a number that names no picture.
    fn upgrade(self, pictures: &mut Pictures) -> StoredFrame {
        let display = Display::LCDS.into_iter().find(|display| display.image_length() == self.rows.len());
        let picture = display.map(|display| Bitmap::from_packed(display.size(), self.rows.into_vec()));
        let rows = picture.map_or(Rows::Numbered(usize::MAX), |picture| pictures.put(&picture));
        StoredFrame {
            ms: self.ms,
            backlight: self.backlight,
            background: String::new(),
            leads_to: [None; 2],
            rows,
            artwork: None,
        }
    }
}

impl<Customer, Stored: Into<StoredAs>> Early<Customer, Stored> {
    fn upgrade(self, customer_bytes: fn(Customer) -> Option<String>) -> (Document, Pictures) {
        let mut pictures = Pictures::numbered();
        let clip = |Clip { id, name, pin, stored, on_press, at_end, frames }: Clip<Stored>| {
            let at_end = match at_end {
                End::Loop => StoredEnd::Loop,
                End::Hold => StoredEnd::Hold,
                End::GoTo(targets) => StoredEnd::GoTo(targets),
            };
            let frames = frames.into_iter().map(|frame| frame.upgrade(&mut pictures)).collect();
            StoredClip {
                id,
                name,
                display: None,
                on_rock: [None; 2],
                pin,
                stored: stored.into(),
                on_press,
                at_end,
                menu: None,
                shared: None,
                frames,
            }
        };
        let Self { format, version, name, kit, backlights, timer_unit_us, level, start, .. } = self;
        let (customer_bytes, clips) = (customer_bytes(self.customer_bytes), self.clips.into_iter().map(clip).collect());
        let (fonts, icons, palette) = Default::default();
        let document = Document {
            format,
            version,
            name,
            kit,
            backlights,
            timer_unit_us,
            level,
            customer_bytes,
            start,
            clips,
            icons,
            fonts,
            palette,
        };
        (document, pictures)
    }
}

pub fn read(bytes: &[u8], version: u32) -> Option<(Document, Pictures)> {
    match version {
        1 => Some(postcard::from_bytes::<Early<(), ()>>(bytes).ok()?.upgrade(|()| None)),
        _ => Some(postcard::from_bytes::<Early<Option<String>, Storage>>(bytes).ok()?.upgrade(|bytes| bytes)),
    }
}
