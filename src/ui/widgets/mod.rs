//! The controls that panels are made of. They are not generic inside, which keeps the download small.

mod button;
mod colour_picker;
mod fields;
mod icons;
mod modal;
mod picture;
mod window;

use std::sync::Arc;

use leptos::prelude::*;

pub use button::Button;
pub use colour_picker::colour_picker;
pub use fields::{checkbox, number_field, problem, select, select_fixed, slider, text_area, text_field};
pub use icons::{Icon, icon};
pub use modal::{cancel_button, modal};
pub use picture::{css_colour, frame_look, picture, pixel_path};
pub use window::Windowed;

pub type Handler = Arc<dyn Fn() + Send + Sync>;

/// Builds a new view for each value. Patching one into the next would carry focus and typing over.
pub fn keyed<T: Copy + std::fmt::Debug + PartialEq + Send + Sync + 'static>(
    value: Memo<T>,
    view: impl Fn(T) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn inner(key: Signal<String>, view: Arc<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
        view! { <For each=move || Some(key.get()) key=String::clone children=move |_| untrack(|| view()) /> }.into_any()
    }
    inner(Signal::derive(move || format!("{:?}", value.get())), Arc::new(move || view(value.get())))
}
