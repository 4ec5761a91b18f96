//! Gestures in, project changes out. Each gesture or command is one undo step.

mod canvas;
mod choosing;
mod clips;
mod colours;
mod convert;
mod duration;
pub mod examples;
mod fitting;
mod focus;
mod frames;
mod generators;
mod history;
mod importing;
mod items;
mod look;
mod menus;
mod recolouring;
mod resizing;
mod selection;
mod state;
mod surface;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tools;
mod transform;
mod zones;

pub use choosing::ItemPlace;
pub use convert::Resizing;
pub use duration::parse_duration;
pub use fitting::Misfit;
pub use focus::{Focus, Picking};
pub use generators::{Direction, Generator, Transition};
pub use look::{Look, NumberRange, labels_of_lines};
pub use menus::MenuForm;
pub use state::{EditError, Editor};
pub use tools::{Constraint, Pattern, Tool, ToolOptions};
pub use transform::Transform;
