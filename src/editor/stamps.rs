//! Small pictures for control panels.

use std::sync::LazyLock;

use crate::kit::Bitmap;

/// Each stamp's name and picture.
pub fn stamps() -> &'static [(&'static str, Bitmap)] {
    static STAMPS: LazyLock<Vec<(&str, Bitmap)>> = LazyLock::new(|| {
        let lines: Vec<&str> = include_str!("stamps.txt").lines().collect();
        let entries = lines.split(|line| line.is_empty()).filter_map(<[_]>::split_first);
        entries.map(|(name, rows)| (*name, Bitmap::from_art(&rows.join(" ")))).collect()
    });
    &STAMPS
}
