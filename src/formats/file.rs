//! A file in memory, and how large and how many they may be.

pub const MOST_BYTES: usize = 200 << 20;
pub const MOST_FILES: usize = 5000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// With any folders, separated by `/`.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Checked before a file is read.
pub fn check_size(bytes: f64) -> Result<(), String> {
    if bytes > MOST_BYTES as f64 {
        Err(format!("It is past the limit of {} MB for a file. Use a smaller one.", MOST_BYTES >> 20))
    } else {
        Ok(())
    }
}
