//! The controls that panels are made of. They are not generic inside, which keeps the download small.

mod button;
mod colour_picker;
mod fields;
mod icons;
mod keyed;
mod modal;
mod picture;
mod window;

use std::sync::Arc;

pub use button::Button;
pub use colour_picker::colour_picker;
pub use fields::{
    checkbox, live_text_field, number_field, problem, select, select_fixed, slider, text_area, text_field,
};
pub use icons::{Icon, icon};
pub use keyed::{keyed, keyed_list};
pub use modal::{cancel_button, modal};
pub use picture::{css_colour, frame_look, picture, pixel_path};
pub use window::Windowed;

pub type Handler = Arc<dyn Fn() + Send + Sync>;
