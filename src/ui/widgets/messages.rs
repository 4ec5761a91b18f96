//! Things said beside the controls that they concern.

use leptos::prelude::*;

use super::icons::{Icon, Symbol};
use crate::ui::slim::SlimMemo;

/// An error. It is in the page only while there is one.
#[component]
pub fn Problem(#[prop(into)] message: SlimMemo<Option<String>>) -> impl IntoView {
    move || {
        message.cloned().map(|message| {
            view! {
                <p class="problem" role="alert">
                    <Symbol icon=Icon::ERROR />
                    {message}
                </p>
            }
        })
    }
}

#[component]
pub fn Warning(#[prop(into)] text: String) -> impl IntoView {
    view! {
        <p class="note">
            <Symbol icon=Icon::WARNING />
            {text}
        </p>
    }
}

/// Thousands of items would only hold the page up.
#[component]
pub fn BulletList(#[prop(optional)] class: &'static str, mut items: Vec<String>) -> impl IntoView {
    const MOST_SHOWN: usize = 200;
    let left_out = items.split_off(items.len().min(MOST_SHOWN)).len();
    items.extend((left_out > 0).then(|| format!("And {left_out} more like these.")));
    view! { <ul class=class>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }
}
