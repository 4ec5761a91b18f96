//! Turning pictures into frames, with a live preview.

use std::sync::Arc;

use crate::formats::batch::Pictures;
use crate::formats::pictures::{Conversion, Dither, Scaling};
use crate::kit::Colour;
use crate::ui::prelude::*;

const SCALINGS: [(Scaling, &str); 4] = [
    (Scaling::Fit, "Fit: all of it"),
    (Scaling::Fill, "Fill: cover the key"),
    (Scaling::Stretch, "Stretch"),
    (Scaling::Crop, "Crop: pixel for pixel"),
];
const DITHERS: [(Dither, &str); 4] = [
    (Dither::Threshold, "Threshold"),
    (Dither::Bayer, "Bayer"),
    (Dither::FloydSteinberg, "Floyd-Steinberg"),
    (Dither::Atkinson, "Atkinson"),
];

pub fn pictures(app: App, pictures: Arc<Pictures>) -> AnyView {
    let hardware = app.hardware.get();
    let first_size =
        pictures.greys().next().map(|grey| format!("{} × {}", grey.width, grey.height)).unwrap_or_default();
    let (conversion, pictures, wanted) =
        (RwSignal::new(pictures.suited_conversion(hardware)), StoredValue::new(pictures), RwSignal::new(1));
    let count = Memo::new(move || pictures.read_value().frame_count(conversion.get()));
    let frame = move || wanted.get().min(count.get() as i32);
    let look = move || {
        pictures
            .read_value()
            .preview(frame() as usize - 1, conversion.get(), hardware)
            .map(|bitmap| (bitmap, Colour::WHITE))
    };
    let range = move |label,
                      range: std::ops::RangeInclusive<i32>,
                      get: fn(Conversion) -> i32,
                      set: fn(&mut Conversion, i32)| {
        slider(
            label,
            move || range.clone(),
            move || get(conversion.get()),
            move |value| set(&mut conversion.write(), value),
        )
    };
    let cells = move |label, axis: usize| {
        number_field(
            label,
            1..=2047,
            move || conversion.get().grid[axis] as i32,
            move |count| conversion.write().grid[axis] = count as u32,
        )
    };
    let add = move || {
        let clips = pictures.read_value().clips(conversion.get_untracked(), hardware);
        app.close_dialog();
        app.report(clips).into_iter().for_each(|clips| app.add_imported(clips));
    };
    let body = view! {
        <div class="conversion">
            <figure>
                {picture(look)}
                <figcaption class="hint">{move || format!("Frame {} of {}, from {first_size} pixels", frame(), count.get())}</figcaption>
                <div hidden=move || count.get() == 1>{slider("_Frame to preview", move || 1..=count.get() as i32, frame, move |number| wanted.set(number))}</div>
            </figure>
            <div class="form">
                {select_fixed("Size", &SCALINGS, move || conversion.get().scaling, move |scaling| conversion.write().scaling = scaling)}
                {range("Across", 0..=100, |conversion| conversion.position[0].into(), |conversion, value| conversion.position[0] = value as u8)}
                {range("Down", 0..=100, |conversion| conversion.position[1].into(), |conversion, value| conversion.position[1] = value as u8)}
                {select_fixed("Shading", &DITHERS, move || conversion.get().dither, move |dither| conversion.write().dither = dither)}
                {range("Threshold", 1..=255, |conversion| conversion.threshold.into(), |conversion, value| conversion.threshold = value as u8)}
                {range("Contrast", -100..=100, |conversion| conversion.contrast.into(), |conversion, value| conversion.contrast = value as i8)}
                {checkbox("Invert", move || conversion.get().inverts, move |inverts| conversion.write().inverts = inverts)}
                <fieldset><legend>"Slice a sprite sheet"</legend> {cells("Columns", 0)} {cells("Rows", 1)}</fieldset>
            </div>
        </div>
    };
    modal(app, "Import pictures", body, [cancel_button(app, "Cancel"), Button::new("Import", add).primary().view()])
}
