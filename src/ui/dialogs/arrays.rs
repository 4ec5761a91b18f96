//! Bitmaps from source code: every layout that fits, for the user to pick the one that reads right.

use super::replier::Replier;
use crate::formats::Interpretation;
use crate::kit::Colour;
use crate::ui::prelude::*;
use crate::workspace::Answer;

const MOST_PREVIEWED: usize = 3;

#[component]
fn LayoutCard(interpretation: Interpretation, choose: Handler) -> impl IntoView {
    let bitmaps = interpretation.pictures();
    let mut about = counted(bitmaps.len(), "frame");
    if !interpretation.left_out.is_empty() {
        about += &format!(". Left out: {}", interpretation.left_out.join("; "));
    }
    let looks = bitmaps.into_iter().take(MOST_PREVIEWED).map(|bitmap| (bitmap, Colour::WHITE)).collect();
    view! {
        <button type="button" class="example" on:click=move |_| choose.call()>
            <span class="row">
                <Previews looks />
            </span>
            <b>{interpretation.layout}</b>
            <span class="hint">{about}</span>
        </button>
    }
}

#[component]
pub fn ArraysDialog(interpretations: Vec<Interpretation>, reply: Replier) -> impl IntoView {
    let card = move |(index, interpretation)| view! { <LayoutCard interpretation choose=reply.with(Answer::Interpretation(index)) /> };
    let buttons = view! { <Button label="Cancel" action=reply.dismiss() /> };
    view! {
        <Modal title="Import arrays" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>"Source code does not say how its pixels are ordered. Choose the one that reads right."</p>
            <div class="examples layouts">{interpretations.into_iter().enumerate().map(card).collect_view()}</div>
        </Modal>
    }
}
