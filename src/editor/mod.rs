//! Gestures in, project changes out. Each gesture or command is one undo step.

mod canvas;
mod clips;
mod convert;
mod duration;
pub mod examples;
mod focus;
mod frames;
mod generators;
mod history;
mod selection;
mod stamps;
mod state;
#[cfg(test)]
mod tests;
pub mod text;
mod tools;
mod transform;

pub use convert::{Resizing, resized_pictures};
pub use duration::parse_duration;
pub use focus::{Focus, Picking};
pub use generators::{Direction, Generator, Transition};
pub use stamps::stamps;
pub use state::{EditError, Editor};
pub use tools::{Constraint, Pattern, Tool, ToolOptions};
pub use transform::Transform;
