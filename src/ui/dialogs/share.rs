//! A link that holds the whole project.

use std::sync::Arc;

use super::replier::Replier;
use crate::browser::page;
use crate::formats::stored::share;
use crate::project::Project;
use crate::ui::prelude::*;
use crate::workspace::Answer;

#[component]
fn TooLargeDialog(reply: Replier) -> impl IntoView {
    let text = format!(
        "This project is too large for a link of {} characters. Send it as a file; whoever gets it drops it on Keyflip.",
        share::LONGEST_MADE
    );
    let buttons = view! {
        <Button label="Close" action=reply.dismiss() />
        <Button label="Save as a file" look=Look::Primary action=reply.with(Answer::SaveToFile) />
    };
    view! {
        <Modal title="Share" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>{text}</p>
        </Modal>
    }
}

#[component]
fn LinkDialog(address: String, reply: Replier) -> impl IntoView {
    let (to_copy, is_copied) = (address.clone(), SlimSignal::new(false));
    wasm_bindgen_futures::spawn_local(async move { is_copied.put(page::copy_text(&to_copy).await) });
    let is_local = ["//localhost", "//127.0.0.1"].iter().any(|host| address.contains(host));
    let about = format!(
        "Its {} characters hold the whole project, so nothing is uploaded. It opens as a new project, already playing.",
        address.len()
    );
    let text = SlimMemo::constant(address);
    let buttons = view! {
        <CopyButton label="Copy link" text />
        <Button label="Close" action=reply.dismiss() />
    };
    view! {
        <Modal title="Share" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>
                <b>{move || is_copied.cloned().then_some("The link is on your clipboard. ")}</b>
                {about}
            </p>
            <ReadOnlyText label="Share link" rows=4 text />
            <When is_so=move || is_local>
                <Warning text="This Keyflip runs on your own computer, so the link opens only where it runs at the same address." />
            </When>
        </Modal>
    }
}

#[component]
pub fn ShareDialog(project: Arc<Project>, reply: Replier) -> impl IntoView {
    match share::fragment(&project) {
        Some(fragment) => {
            view! { <LinkDialog address=page::address_without_fragment() + &fragment reply /> }.into_any()
        }
        None => view! { <TooLargeDialog reply /> }.into_any(),
    }
}
