//! Pictures in, from anywhere, and out.

mod animation;
mod blocks;
mod convert;
mod decode;
pub mod encode;
mod raster;
mod source;
mod suit;
mod svg;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tone;

pub use convert::{Conversion, Dither, Region, Scaling, Sheet};
pub use decode::{decode, is_picture};
pub use raster::{Plane, Raster};
pub use source::{Origin, Source};
