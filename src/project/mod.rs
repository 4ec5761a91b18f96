//! Clips, frames and links, and how they become flash and come back from it.

mod checks;
mod compile;
mod graph;
mod model;
mod placement;
mod rebuild;
mod simulation;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod testing;

pub use checks::{Finding, check};
pub use compile::{Compiled, compile};
pub use graph::{Edge, Graph, Node};
pub use model::{AtEnd, Clip, ClipId, Frame, Hardware, LinkSlot, Project, Settings, Storage, Trigger};
pub use placement::{CompileError, Compromise, Placement};
pub use rebuild::{Reach, rebuild};
pub use simulation::Simulation;
