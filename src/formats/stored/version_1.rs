//! The compact form as version 1 had it. It is positional, so these types must never change.

use serde::Deserialize;
use serde_bytes::ByteBuf;

use super::document::{self, StoredAs, StoredClip, StoredEnd, StoredFrame};

#[derive(Deserialize)]
pub struct Document {
    format: String,
    version: u32,
    name: String,
    kit: String,
    backlights: [String; 2],
    timer_unit_us: u32,
    level: u8,
    start: [u32; 2],
    clips: Vec<Clip>,
}

#[derive(Deserialize)]
struct Clip {
    id: u32,
    name: String,
    pin: Option<String>,
    on_press: [Option<u32>; 2],
    at_end: End,
    frames: Vec<Frame>,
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

impl From<Clip> for StoredClip<ByteBuf> {
    fn from(Clip { id, name, pin, on_press, at_end, frames }: Clip) -> Self {
        let at_end = match at_end {
            End::Loop => StoredEnd::Loop,
            End::Hold => StoredEnd::Hold,
            End::GoTo(targets) => StoredEnd::GoTo(targets),
        };
        let frames = frames.into_iter().map(|Frame { ms, backlight, rows }| StoredFrame { ms, backlight, rows });
        Self { id, name, pin, stored: StoredAs::ForEitherKey, on_press, at_end, frames: frames.collect() }
    }
}

impl From<Document> for document::Document<ByteBuf> {
    fn from(Document { format, version, name, kit, backlights, timer_unit_us, level, start, clips }: Document) -> Self {
        let clips = clips.into_iter().map(StoredClip::from).collect();
        Self { format, version, name, kit, backlights, timer_unit_us, level, customer_bytes: None, start, clips }
    }
}
