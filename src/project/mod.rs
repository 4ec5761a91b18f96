//! Clips, frames and links, and how they become flash and come back from it.

mod checked;
mod checks;
mod compile;
mod graph;
mod model;
pub mod names;
mod placement;
mod rebuild;
mod simulation;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod testing;

pub use checked::{Invalid, Project};
pub use checks::{Finding, check};
pub use compile::{Compiled, compile};
pub use graph::{Edge, Graph, Node};
pub use model::{AtEnd, Clip, ClipId, Draft, Frame, Hardware, LinkSlot, Settings, Storage, Trigger};
pub use placement::{CompileError, Compromise, Placement};
pub use rebuild::{Reach, rebuild};
pub use simulation::Simulation;
