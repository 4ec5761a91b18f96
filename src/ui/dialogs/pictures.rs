//! Turning pictures into frames, with a live preview.

use std::sync::Arc;

use super::replier::Replier;
use crate::formats::picture_set::PictureSet;
use crate::formats::pictures::{Conversion, Dither, Scaling};
use crate::kit::Colour;
use crate::project::Project;
use crate::ui::prelude::*;
use crate::workspace::Answer;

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

#[component]
fn ConversionFields(conversion: SlimSignal<Conversion>) -> impl IntoView {
    fn setter<T: 'static>(conversion: SlimSignal<Conversion>, set: fn(&mut Conversion, T)) -> Setter<T> {
        Setter::from(move |value: T| conversion.change(|conversion| set(conversion, value)))
    }
    let now = move || conversion.cloned();
    view! {
        <div class="form">
            <Select
                label="Size"
                options=&SCALINGS
                value=move || now().scaling
                set=setter(conversion, |it, scaling| it.scaling = scaling)
            />
            <Slider
                label="Across"
                range=|| 0..=100
                value=move || i32::from(now().position[0])
                set=setter(conversion, |it, value: i32| it.position[0] = value as u8)
            />
            <Slider
                label="Down"
                range=|| 0..=100
                value=move || i32::from(now().position[1])
                set=setter(conversion, |it, value: i32| it.position[1] = value as u8)
            />
            <Select
                label="Shading"
                options=&DITHERS
                value=move || now().dither
                set=setter(conversion, |it, dither| it.dither = dither)
            />
            <Slider
                label="Threshold"
                range=|| 1..=255
                value=move || i32::from(now().threshold)
                set=setter(conversion, |it, value: i32| it.threshold = value as u8)
            />
            <Slider
                label="Contrast"
                range=|| -100..=100
                value=move || i32::from(now().contrast)
                set=setter(conversion, |it, value: i32| it.contrast = value as i8)
            />
            <Checkbox
                label="Invert"
                value=move || now().inverts
                set=setter(conversion, |it, inverts| it.inverts = inverts)
            />
            <fieldset>
                <legend>"Slice a sprite sheet"</legend>
                <NumberField
                    label="Columns"
                    range=1..=2047
                    value=move || now().grid[0] as i32
                    set=setter(conversion, |it, count: i32| it.grid[0] = count as u32)
                />
                <NumberField
                    label="Rows"
                    range=1..=2047
                    value=move || now().grid[1] as i32
                    set=setter(conversion, |it, count: i32| it.grid[1] = count as u32)
                />
            </fieldset>
        </div>
    }
}

#[component]
pub fn PicturesDialog(pictures: Arc<PictureSet>, project: Arc<Project>, reply: Replier) -> impl IntoView {
    let hardware = project.hardware();
    let first_size =
        pictures.greys().next().map(|grey| format!("{} × {}", grey.width, grey.height)).unwrap_or_default();
    let first_name = pictures.first_name().to_owned();
    let (conversion, wanted) = (SlimSignal::new(pictures.suited_conversion(hardware)), SlimSignal::new(1));
    let pictures = SlimMemo::by_identity(move || pictures.clone());
    let count = SlimMemo::new(move || pictures.peek().frame_count(conversion.cloned()) as i32);
    let number = move || wanted.cloned().min(count.cloned());
    let look =
        move || Some((pictures.peek().preview(number() as usize - 1, conversion.cloned(), hardware)?, Colour::WHITE));
    let buttons = view! {
        <span class="hint grow">{format!("Into “{}” ({})", project.settings.name, hardware.model())}</span>
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Import" look=Look::Primary action=move || reply.send(Answer::Convert(*conversion.peek())) />
    };
    view! {
        <Modal title="Import pictures" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p class="hint">{first_name}</p>
            <div class="conversion">
                <figure>
                    <Picture look />
                    <figcaption class="hint">
                        {move || format!("Frame {} of {}, from {first_size} pixels", number(), count.cloned())}
                    </figcaption>
                    <div hidden=move || count.cloned() == 1>
                        <Slider
                            label="Frame to preview"
                            is_label_hidden=true
                            range=move || 1..=count.cloned()
                            value=number
                            set=wanted
                        />
                    </div>
                </figure>
                <ConversionFields conversion />
            </div>
        </Modal>
    }
}
