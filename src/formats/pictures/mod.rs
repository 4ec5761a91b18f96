//! Pictures in, from anywhere, and out.

mod convert;
mod decode;
pub mod encode;
mod grey;
#[cfg(test)]
mod tests;
mod tone;

use serde::{Deserialize, Serialize};

pub use convert::{Conversion, Dither, Scaling};
pub use decode::{PictureError, decode, is_picture};
pub use grey::Grey;

/// A decoded file, before it is made one-bit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// Never empty. Each has its milliseconds if this is an animation.
    pub frames: Vec<(Grey, Option<u32>)>,
    /// The only kind of picture that the Communicator takes.
    pub is_one_bit_bmp: bool,
}

impl Source {
    pub fn still(picture: Grey) -> Self {
        Self { frames: vec![(picture, None)], is_one_bit_bmp: false }
    }

    pub fn is_animation(&self) -> bool {
        self.frames.len() > 1
    }
}
