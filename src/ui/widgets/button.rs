//! Buttons.

use leptos::prelude::*;

use super::handlers::Handler;
use super::icons::{Icon, Symbol};
use crate::browser::page;
use crate::ui::slim::{SlimMemo, SlimSignal};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Look {
    #[default]
    Plain,
    Primary,
    Danger,
    Quiet,
    /// The label is the accessible name, and the tooltip unless there is another.
    IconOnly,
}

#[component]
pub fn Button(
    #[prop(into)] label: String,
    #[prop(into)] action: Handler,
    #[prop(optional)] look: Look,
    #[prop(optional)] icon: Option<Icon>,
    #[prop(optional_no_strip)] icon_when_pressed: Option<Icon>,
    #[prop(optional, into)] tooltip: Option<String>,
    #[prop(optional, into)] disabled: Option<SlimMemo<bool>>,
    #[prop(optional, into)] pressed: Option<SlimMemo<bool>>,
) -> impl IntoView {
    let class = match look {
        Look::Plain => "button",
        Look::Primary => "button primary",
        Look::Danger => "button danger",
        Look::Quiet => "button quiet",
        Look::IconOnly => "button tool",
    };
    let tooltip = tooltip.or_else(|| (look == Look::IconOnly).then(|| label.clone()));
    let shown_icon = move || {
        let shown = icon_when_pressed.filter(|_| pressed.is_some_and(SlimMemo::cloned)).or(icon);
        shown.map(|icon| view! { <Symbol icon /> })
    };
    // A button that is disabled outright loses the focus, as Push would each time that it is pressed.
    let on_click = move |_| {
        if !disabled.is_some_and(|disabled| *disabled.peek()) {
            action.call();
        }
    };
    view! {
        <button
            type="button"
            class=class
            title=tooltip
            aria-disabled=move || disabled.is_some_and(SlimMemo::cloned).then_some("true")
            aria-pressed=move || pressed.map(|pressed| pressed.cloned().to_string())
            on:click=on_click
        >
            {shown_icon}
            <span class=if look == Look::IconOnly { "unseen" } else { "label" }>{label}</span>
        </button>
    }
}

/// Says by itself whether it worked, as in a dialog the status bar is out of sight.
#[component]
pub fn CopyButton(label: &'static str, text: SlimMemo<String>) -> impl IntoView {
    let result = SlimSignal::new("");
    let copy = move || {
        let text = text.peek();
        wasm_bindgen_futures::spawn_local(async move {
            let is_copied = page::copy_text(&text).await;
            result.put(if is_copied { "Copied." } else { "The browser refused: select the text and copy it." });
        });
    };
    view! {
        <span class="hint" aria-live="polite">
            {move || result.cloned()}
        </span>
        <Button label icon=Icon::COPY action=copy />
    }
}
