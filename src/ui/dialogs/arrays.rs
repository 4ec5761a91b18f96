//! Bitmaps from source code: every layout that fits, for the user to pick the one that reads right.

use super::generate::previews;
use crate::formats::batch::{Pictures, stem};
use crate::formats::{Arrays, Interpretation};
use crate::kit::Colour;
use crate::ui::prelude::*;

const MOST_PREVIEWED: usize = 3;

pub fn arrays(app: App, name: &str, arrays: &Arrays) -> AnyView {
    let choice = |reading: &Interpretation| {
        let (bitmaps, left_out) = (reading.pictures(), &reading.left_out);
        let (name, chosen) = (stem(name).to_owned(), bitmaps.clone());
        let import = move |_| {
            app.close_dialog();
            Pictures::from_bitmaps(&name, &chosen).into_iter().for_each(|pictures| app.import_pictures(pictures));
        };
        let left_out = if left_out.is_empty() { String::new() } else { format!(". Left out: {}", left_out.join("; ")) };
        view! {
            <button type="button" class="example" on:click=import>
                <span class="row">{previews(bitmaps.len().min(MOST_PREVIEWED), |index| Some((bitmaps[index].clone(), Colour::WHITE)))}</span>
                <b>{reading.layout.clone()}</b>
                <span class="hint">{counted(bitmaps.len(), "frame") + &left_out}</span>
            </button>
        }
    };
    let body = view! {
        <p>"Source code does not say how its pixels are ordered. Choose the one that reads right."</p>
        <div class="examples layouts">{arrays.interpretations.iter().map(choice).collect_view()}</div>
    };
    modal(app, "Import arrays", body, [cancel_button(app, "Cancel")])
}
