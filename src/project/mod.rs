//! Clips, frames and links, and how they become flash and come back from it.

mod artwork;
mod checked;
mod checks;
mod compile;
mod drawing;
mod expansion;
mod findings;
mod graph;
mod item;
mod menu;
mod model;
#[cfg(not(target_arch = "wasm32"))]
mod monitor;
pub mod names;
mod placement;
mod rebuild;
mod simulation;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod testing;

pub use crate::kit::{LinkSlot, Trigger};
pub use artwork::Artwork;
pub use checked::{Invalid, Project};
pub use checks::check;
pub use compile::{Compiled, compile};
pub use drawing::Painter;
pub use expansion::expand;
pub use findings::{Finding, Problem};
pub use graph::{Edge, Graph, Node};
pub use item::{Arrangement, Content, Item, Kind, Position, Zone};
pub use menu::{Menu, Role};
pub use model::{AtEnd, Clip, ClipId, Draft, Frame, Hardware, Settings, Storage};
#[cfg(not(target_arch = "wasm32"))]
pub use monitor::{Event, Monitor, Place};
pub use placement::{CompileError, Compromise, Placement};
pub use rebuild::{Reach, rebuild};
pub use simulation::Simulation;
