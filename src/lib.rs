//! Keyflip: a browser tool for NKK's SmartDisplay Engineering Kits.
//!
//! The product is the page. The library exposes only the kit [`Emulator`], for testing host
//! programs without hardware. `docs/architecture.md` describes the rest.

// The app is the core's only full user, so the wasm build is the one that finds dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(not(target_arch = "wasm32"))]
#[warn(dead_code, unused_imports)]
mod cli;
mod editor;
mod emulator;
mod formats;
mod kit;
mod lettering;
mod project;
mod protocol;
#[cfg(target_arch = "wasm32")]
mod ui;
mod workspace;

pub use emulator::{Emulator, Readings};
pub use kit::{Input, Key, KitModel, Model};

// The entry points of this package's two wasm binaries.
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use {browser::worker::serve as start_worker, ui::Views, ui::start, ui::start_split};

// Those of the command, and of the example that serves an erased kit.
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::{run_command, run_virtual_kit};
