//! A swatch that opens into the colours that a key can show.

use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;

use super::handlers::Setter;
use super::keyed::When;
use super::picture::css_backlight;
use crate::kit::Colour;
use crate::ui::slim::{SlimMemo, SlimSignal};

/// These are listed with their names, if the key has them.
const COMMON: [Colour; 10] = [
    Colour::WHITE,
    Colour::RED,
    Colour::ORANGE,
    Colour::AMBER,
    Colour::YELLOW,
    Colour::GREEN,
    Colour::CYAN,
    Colour::BLUE,
    Colour::MAGENTA,
    Colour::OFF,
];

fn pixel_name(colour: Colour) -> String {
    match Colour::from_steps(colour.steps()) {
        Some(Colour::OFF) if colour == Colour::OFF => "Black".to_owned(),
        named if named == Some(colour) => colour.name().to_owned(),
        _ => colour.hex(),
    }
}

#[component]
pub fn ColourPicker(
    label: &'static str,
    palette: SlimMemo<Vec<Colour>>,
    recent: SlimMemo<Vec<Colour>>,
    #[prop(into)] value: SlimMemo<Colour>,
    #[prop(into)] set: Setter<Colour>,
    /// With this it is for an OLED's pixels, and `recent` is the project's palette.
    #[prop(optional)]
    mixer: Option<ChildrenFn>,
) -> impl IntoView {
    let is_for_pixels = mixer.is_some();
    let name = move |colour: Colour| if is_for_pixels { pixel_name(colour) } else { colour.name().to_owned() };
    let css_colour = move |colour: Colour| if is_for_pixels { colour.hex() } else { css_backlight(colour) };
    let (is_open, root, opener) = (SlimSignal::new(false), NodeRef::<html::Div>::new(), NodeRef::<html::Button>::new());
    let set = SlimMemo::constant(set);
    let close = move || {
        if let Some(opener) = opener.get_untracked() {
            let _ = opener.focus();
        }
        is_open.put(false);
    };
    let swatch = move |colour: Colour, prefix: &'static str| {
        view! {
            <button
                type="button"
                title=name(colour)
                aria-label=format!("{prefix}{}", name(colour))
                aria-pressed=move || (value.cloned() == colour).to_string()
                on:click=move |_| {
                    set.peek().call(colour);
                    close();
                }
            >
                <span class="swatch" style:background-color=css_colour(colour) />
                <span>{name(colour)}</span>
            </button>
        }
    };
    let groups = move || {
        let (all, of_key) = (palette.cloned(), |colour: &Colour| palette.shared().contains(colour));
        let common: Vec<Colour> = COMMON.into_iter().filter(of_key).collect();
        let others = all.into_iter().filter(|colour| !common.contains(colour)).collect();
        let recent = recent.cloned().into_iter().filter(|colour| is_for_pixels || of_key(colour)).collect();
        let (class, prefix) = if is_for_pixels { ("recent own", "Palette: ") } else { ("recent", "Recent: ") };
        let group = |(class, prefix, colours): (&'static str, &'static str, Vec<Colour>)| {
            view! { <div class=class>{colours.into_iter().map(|colour| swatch(colour, prefix)).collect_view()}</div> }
        };
        [("common", "", common), ("others", "", others), (class, prefix, recent)].map(group)
    };
    let on_focus_out = move |event: ev::FocusEvent| {
        let next = event.related_target().and_then(|target| target.dyn_into::<web_sys::Node>().ok());
        if root.try_get_untracked().flatten().is_some_and(|root| !root.contains(next.as_ref())) {
            is_open.put(false);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" && *is_open.peek() {
            // Or else its dialog would close too.
            event.prevent_default();
            close();
        }
    };
    view! {
        <div class="colour-picker" node_ref=root on:focusout=on_focus_out on:keydown=on_key>
            <button
                type="button"
                class="button"
                node_ref=opener
                aria-label=move || format!("{label}: {}", name(value.cloned()))
                title=move || format!("{label}: {}", name(value.cloned()))
                aria-expanded=move || is_open.cloned().to_string()
                on:click=move |_| is_open.put(!*is_open.peek())
            >
                <span class="swatch" style:background-color=move || css_colour(value.cloned()) />
                <span class="colour-name">{move || name(value.cloned())}</span>
            </button>
            <When is_so=is_open>
                <div class="palette" role="group" aria-label=label tabindex="-1">
                    {groups}
                    {mixer.as_ref().map(|mixer| mixer())}
                </div>
            </When>
        </div>
    }
}
