//! A swatch that opens into the colours that a key can show.

use crate::ui::reactive::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;

use super::css_colour;
use crate::kit::Colour;

pub fn colour_picker(
    label: &'static str,
    palette: Memo<Vec<Colour>>,
    value: Memo<Colour>,
    set: Box<dyn Fn(Colour) + Send + Sync>,
) -> AnyView {
    let (is_open, root, opener) = (RwSignal::new(false), NodeRef::<html::Div>::new(), NodeRef::<html::Button>::new());
    let set = StoredValue::new(set);
    let close = move || {
        opener.get_untracked().map(|opener| opener.focus());
        is_open.set(false);
    };
    let swatch = move |colour: Colour| {
        view! {
            <button
                type="button"
                class="swatch"
                title=colour.name()
                aria-label=colour.name()
                aria-pressed=move || (value.get() == colour).to_string()
                style:background-color=css_colour(colour)
                on:click=move |_| {
                    set.read_value()(colour);
                    close();
                }
            />
        }
    };
    let on_focus_out = move |event: ev::FocusEvent| {
        let next = event.related_target().and_then(|target| target.dyn_into::<web_sys::Node>().ok());
        if root.try_get_untracked().flatten().is_some_and(|root| !root.contains(next.as_ref())) {
            is_open.set(false);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            close();
        }
    };
    view! {
        <div class="colour-picker" node_ref=root on:focusout=on_focus_out on:keydown=on_key>
            <button
                type="button"
                class="button"
                node_ref=opener
                aria-label=move || format!("{label}: {}", value.get().name())
                title=move || format!("{label}: {}", value.get().name())
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
            >
                <span class="swatch" style:background-color=move || css_colour(value.get()) />
                <span class="colour-name">{move || value.get().name()}</span>
            </button>
            {move || is_open.get().then(|| view! {
                <div class="palette" role="group" aria-label=label tabindex="-1">{palette.get().into_iter().map(swatch).collect_view()}</div>
            })}
        </div>
    }
    .into_any()
}
