//! Buttons.

use std::sync::Arc;

use crate::ui::reactive::*;

use super::{Handler, Icon, icon};

pub struct Button {
    label: String,
    icon: Option<Icon>,
    icon_when_pressed: Option<Icon>,
    is_label_hidden: bool,
    tooltip: Option<String>,
    class: &'static str,
    is_disabled: Option<Memo<bool>>,
    is_pressed: Option<Memo<bool>>,
    on_click: Handler,
}

impl Button {
    pub fn new(label: impl Into<String>, on_click: impl Fn() + Send + Sync + 'static) -> Self {
        Self::plain(label.into(), Arc::new(on_click))
    }

    fn plain(label: String, on_click: Handler) -> Self {
        Self {
            label,
            icon: None,
            icon_when_pressed: None,
            is_label_hidden: false,
            tooltip: None,
            class: "button",
            is_disabled: None,
            is_pressed: None,
            on_click,
        }
    }

    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// The label becomes the accessible name and the tooltip.
    pub fn icon_only(self, icon: Icon) -> Self {
        let tooltip = self.tooltip.clone().unwrap_or_else(|| self.label.clone());
        Self { icon: Some(icon), is_label_hidden: true, tooltip: Some(tooltip), class: "button tool", ..self }
    }

    pub fn icon_when_pressed(self, icon: Icon) -> Self {
        Self { icon_when_pressed: Some(icon), ..self }
    }

    pub fn tooltip(self, tooltip: impl Into<String>) -> Self {
        Self { tooltip: Some(tooltip.into()), ..self }
    }

    pub fn primary(self) -> Self {
        Self { class: "button primary", ..self }
    }

    pub fn danger(self) -> Self {
        Self { class: "button danger", ..self }
    }

    pub fn quiet(self) -> Self {
        Self { class: "button quiet", ..self }
    }

    pub fn disabled(self, is_disabled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { is_disabled: Some(Memo::new(is_disabled)), ..self }
    }

    pub fn pressed(self, is_pressed: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { is_pressed: Some(Memo::new(is_pressed)), ..self }
    }

    pub fn view(self) -> AnyView {
        let Self { label, is_label_hidden, tooltip, class, is_disabled, is_pressed, on_click, .. } = self;
        let (usual, when_pressed) = (self.icon, self.icon_when_pressed);
        let shown_icon =
            move || when_pressed.filter(|_| is_pressed.is_some_and(|signal| signal.get())).or(usual).map(icon);
        view! {
            <button
                type="button"
                class=class
                title=tooltip
                disabled=move || is_disabled.is_some_and(|signal| signal.get())
                aria-pressed=move || is_pressed.map(|signal| signal.get().to_string())
                on:click=move |_| on_click()
            >
                {shown_icon}
                <span class=if is_label_hidden { "unseen" } else { "label" }>{label}</span>
            </button>
        }
        .into_any()
    }
}
