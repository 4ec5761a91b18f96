//! The controls that panels are made of. They know nothing of the workspace.

mod button;
mod colour_picker;
mod dragging;
mod fields;
mod handlers;
mod icons;
mod keyed;
mod messages;
mod modal;
mod picture;
mod select;
mod window;

pub use button::{Button, CopyButton, Look};
pub use colour_picker::ColourPicker;
pub use dragging::{DragList, Dragging, picking};
pub use fields::{Checkbox, LiveTextField, NumberField, ReadOnlyText, Slider, TextArea, TextField};
pub use handlers::{Handler, Setter};
pub use icons::{Icon, Symbol};
pub use keyed::{When, gradual_list, keyed, keyed_list};
pub use messages::{BulletList, Problem, Warning};
pub use modal::Modal;
pub use picture::{Picture, PixelCanvas, Previews, Rgba, css_backlight, css_ground, frame_look, pixel_path};
pub use select::{Choice, ListSelect, Select};
pub use window::Windowed;
