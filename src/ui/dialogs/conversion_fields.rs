//! The settings that turn one picture into frames.

use crate::formats::pictures::{Conversion, Dither, Region, Scaling};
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
const COLOUR_DITHERS: [(Dither, &str); 4] = [(Dither::Threshold, "None"), DITHERS[1], DITHERS[2], DITHERS[3]];
const CROP_SIDES: [&str; 4] = ["Left", "Top", "Width", "Height"];
const LONGEST: i32 = 99_999;

/// A conversion for each file, and which of them a change is for.
#[derive(Clone, Copy)]
pub struct Conversions {
    pub all: SlimSignal<Vec<Conversion>>,
    pub shown: SlimMemo<Conversion>,
    pub affected: SlimMemo<Vec<usize>>,
}

impl Conversions {
    pub fn change(self, change: &dyn Fn(&mut Conversion)) {
        let affected = self.affected.peek();
        self.all.change(|all| affected.iter().for_each(|file| change(&mut all[*file])));
    }

    fn setter<T: Copy + 'static>(self, set: fn(&mut Conversion, T)) -> Setter<T> {
        Setter::from(move |value: T| self.change(&|conversion| set(conversion, value)))
    }

    fn number(self, get: fn(&Conversion) -> i32) -> SlimMemo<i32> {
        SlimMemo::new(move || get(&self.shown.shared()))
    }
}

#[component]
pub fn SizeFields(conversions: Conversions, cell: SlimMemo<Region>) -> impl IntoView {
    let crop = SlimMemo::new(move || {
        let [width, height] = cell.cloned().extent.map(|length| length as u32);
        conversions.shown.shared().crop.unwrap_or([0, 0, width, height])
    });
    let crop_field = move |side: usize| {
        let set = move |length: i32| {
            let mut sides = *crop.peek();
            sides[side] = length as u32;
            conversions.change(&|it| it.crop = Some(sides));
        };
        let least = i32::from(side >= 2);
        view! { <NumberField label=CROP_SIDES[side] range=least..=LONGEST value=move || crop.cloned()[side] as i32 set /> }
    };
    view! {
        <fieldset class="numbers">
            <legend>"Crop, or drag over the original"</legend>
            {[0, 1, 2, 3].map(crop_field)}
            <Button
                label="Uncrop"
                disabled=move || conversions.shown.shared().crop.is_none()
                action=move || conversions.change(&|it| it.crop = None)
            />
        </fieldset>
        <fieldset class="numbers">
            <legend>"Slice a sprite sheet"</legend>
            <NumberField
                label="Columns"
                range=1..=2047
                value=conversions.number(|it| it.sheet.cells[0] as i32)
                set=conversions.setter(|it, count: i32| it.sheet.cells[0] = count as u32)
            />
            <NumberField
                label="Rows"
                range=1..=2047
                value=conversions.number(|it| it.sheet.cells[1] as i32)
                set=conversions.setter(|it, count: i32| it.sheet.cells[1] = count as u32)
            />
            <NumberField
                label="Margin"
                range=0..=999
                value=conversions.number(|it| it.sheet.margin as i32)
                set=conversions.setter(|it, length: i32| it.sheet.margin = length as u32)
            />
            <NumberField
                label="Spacing"
                range=0..=999
                value=conversions.number(|it| it.sheet.spacing as i32)
                set=conversions.setter(|it, length: i32| it.sheet.spacing = length as u32)
            />
        </fieldset>
    }
}

#[component]
pub fn LookFields(conversions: Conversions, is_in_colour: bool) -> impl IntoView {
    let now = move || conversions.shown.cloned();
    view! {
        <Select
            label="Size"
            options=&SCALINGS
            value=move || now().scaling
            set=conversions.setter(|it, scaling| it.scaling = scaling)
        />
        <NumberField
            label="Scale, %"
            range=5..=1600
            value=conversions.number(|it| it.percent as i32)
            set=conversions.setter(|it, percent: i32| it.percent = percent as u32)
        />
        <Slider
            label="Across"
            range=|| 0..=100
            value=conversions.number(|it| it.position[0].into())
            set=conversions.setter(|it, value: i32| it.position[0] = value as u8)
        />
        <Slider
            label="Down"
            range=|| 0..=100
            value=conversions.number(|it| it.position[1].into())
            set=conversions.setter(|it, value: i32| it.position[1] = value as u8)
        />
        <Select
            label=if is_in_colour { "Dithering" } else { "Shading" }
            options=if is_in_colour { &COLOUR_DITHERS } else { &DITHERS }
            value=move || now().dither
            set=conversions.setter(|it, dither| it.dither = dither)
        />
        <Slider
            label=if is_in_colour { "Darken" } else { "Threshold" }
            range=|| 1..=255
            value=conversions.number(|it| it.threshold.into())
            set=conversions.setter(|it, value: i32| it.threshold = value as u8)
        />
        <Slider
            label="Contrast"
            range=|| -100..=100
            value=conversions.number(|it| it.contrast.into())
            set=conversions.setter(|it, value: i32| it.contrast = value as i8)
        />
        <Checkbox
            label="Invert"
            value=move || now().inverts
            set=conversions.setter(|it, inverts| it.inverts = inverts)
        />
    }
}
