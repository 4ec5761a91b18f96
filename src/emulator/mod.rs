//! The controller and its displays: bytes and time in, bytes and pictures out.

mod board;
mod controller;
mod firmware;
mod logic;
mod manuals;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod oled_tests;
mod pace;
mod pen;
mod readings;
mod rig;
mod screen;
mod spi_display;
mod spi_replay;
mod uart;

pub use controller::Emulator;
pub use pace::Pace;
pub use readings::Readings;
pub use rig::Rig;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub use spi_display::{ChipSelect, SpiDisplay};
pub use spi_replay::{ReplayStep, replay};
