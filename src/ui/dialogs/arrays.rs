//! Pictures in source code or raw bytes: how each array is read, to be put right where the guess is wrong.

use std::sync::Arc;

use super::original::RasterPicture;
use super::replier::Replier;
use crate::formats::arrays::{Array, Arrays, Layout, Reading};
use crate::kit::KitModel;
use crate::ui::prelude::*;
use crate::workspace::Answer;

const THUMBNAIL_PITCH: usize = 104;

/// What the user has made of the guesses.
#[derive(Clone, Copy)]
struct Form {
    arrays: SlimMemo<Arrays>,
    readings: SlimSignal<Vec<Reading>>,
    shown: SlimSignal<usize>,
    is_in_colour: bool,
}

impl Form {
    fn reading(self, index: usize) -> Reading {
        self.readings.shared()[index]
    }

    fn setter<T: 'static>(self, set: fn(&mut Reading, T)) -> Setter<T> {
        Setter::from(move |value: T| self.readings.change(|readings| set(&mut readings[*self.shown.peek()], value)))
    }
}

fn outcome(array: &Array, reading: Reading) -> String {
    let (frames, left_over) = (counted(reading.frame_count(&array.values), "frame"), reading.left_over(&array.values));
    let rest = if left_over > 0 { format!(", and the last {left_over} are left out") } else { String::new() };
    format!("Its {} values make {frames}{rest}.", array.values.len())
}

#[component]
fn Thumbnails(form: Form) -> impl IntoView {
    let strip = Windowed::horizontal(THUMBNAIL_PITCH);
    let thumbnail = move |index: usize| {
        let (reading, name) =
            (SlimMemo::new(move || form.reading(index)), form.arrays.peek().arrays[index].name.clone());
        let picture = move || reading.cloned().frame(&form.arrays.peek().arrays[index].values, 0);
        view! {
            <button
                type="button"
                class="array"
                title=name.clone()
                class:left-out=move || !reading.cloned().is_included
                aria-pressed=move || (form.shown.cloned() == index).to_string()
                on:click=move |_| form.shown.put(index)
            >
                <span class="well">
                    <RasterPicture picture is_in_colour=form.is_in_colour />
                </span>
                <span class="name">{name.clone()}</span>
            </button>
        }
        .into_any()
    };
    view! {
        <div
            class="array-strip"
            role="group"
            aria-label="Arrays"
            node_ref=strip.scroller
            on:scroll=move |_| strip.follow_scroll()
        >
            {strip.items(SlimMemo::constant(form.arrays.peek().arrays.len()), thumbnail)}
        </div>
    }
}

#[component]
fn ReadingFields(form: Form, reading: SlimMemo<Reading>) -> impl IntoView {
    const LONGEST: i32 = Reading::LONGEST_SIDE as i32;
    let use_for_all = move || {
        let shown = *reading.peek();
        form.readings.change(|all| {
            all.iter_mut().for_each(|other| (other.layout, other.inverts) = (shown.layout, shown.inverts))
        });
    };
    view! {
        <div class="form">
            <Checkbox
                label="Import this array"
                value=move || reading.cloned().is_included
                set=form.setter(|it, is_on| it.is_included = is_on)
            />
            <NumberField
                label="Width"
                range=1..=LONGEST
                value=move || reading.cloned().size[0] as i32
                set=form.setter(|it, length: i32| it.size[0] = length as u32)
            />
            <NumberField
                label="Height"
                range=1..=LONGEST
                value=move || reading.cloned().size[1] as i32
                set=form.setter(|it, length: i32| it.size[1] = length as u32)
            />
            <Select
                label="Layout"
                options=&Layout::ALL
                value=move || reading.cloned().layout
                set=form.setter(|it, layout| it.layout = layout)
            />
            <div title="How many values to pass over at the start, such as a header or a palette">
                <NumberField
                    label="Offset"
                    range=0..=9_999_999
                    value=move || reading.cloned().offset as i32
                    set=form.setter(|it, offset: i32| it.offset = offset as usize)
                />
            </div>
            <Checkbox
                label="Invert"
                value=move || reading.cloned().inverts
                set=form.setter(|it, inverts| it.inverts = inverts)
            />
            <When is_so=move || { form.readings.shared().len() > 1 }>
                <Button label="Use this layout and Invert for all" action=use_for_all />
            </When>
        </div>
    }
}

#[component]
fn Frames(form: Form, reading: SlimMemo<Reading>) -> impl IntoView {
    let wanted = SlimSignal::new(1);
    let count = SlimMemo::new(move || {
        reading.cloned().frame_count(&form.arrays.peek().arrays[form.shown.cloned()].values).max(1) as i32
    });
    let number = move || wanted.cloned().min(count.cloned());
    let picture =
        move || reading.cloned().frame(&form.arrays.peek().arrays[form.shown.cloned()].values, number() as usize - 1);
    let caption = move || {
        let array = &form.arrays.peek().arrays[form.shown.cloned()];
        let remark = if reading.cloned().size == array.reading.size { array.remark.as_str() } else { "" };
        format!("{}. {} {remark}", array.name, outcome(array, reading.cloned()))
    };
    view! {
        <figure>
            <div class="well">
                <RasterPicture picture is_in_colour=form.is_in_colour />
            </div>
            <div hidden=move || count.cloned() == 1>
                <Slider
                    label="Frame to preview"
                    is_label_hidden=true
                    range=move || 1..=count.cloned()
                    value=number
                    set=wanted
                />
            </div>
            <figcaption class="hint">{caption}</figcaption>
        </figure>
    }
}

#[component]
pub fn ArraysDialog(name: String, arrays: Arc<Arrays>, model: KitModel, reply: Replier) -> impl IntoView {
    let (readings, total) = (arrays.guesses(), arrays.arrays.len());
    let shown = SlimSignal::new(readings.iter().position(|reading| reading.is_included).unwrap_or(0));
    let left_out: Vec<String> = arrays.left_out.iter().map(|reason| format!("Left out: {reason}.")).collect();
    let form = Form {
        arrays: SlimMemo::by_identity(move || arrays.clone()),
        readings: SlimSignal::new(readings),
        shown,
        is_in_colour: model.displays()[0].is_in_colour(),
    };
    let reading = SlimMemo::new(move || form.reading(shown.cloned()));
    let frames = SlimMemo::new(move || form.arrays.peek().frame_count(&form.readings.shared()));
    let summary = move || {
        let included = form.readings.shared().iter().filter(|reading| reading.is_included).count();
        let is_scaled = form.readings.shared().iter().any(|reading| {
            reading.is_included && model.displays().iter().all(|display| display.size() != reading.size.into())
        });
        let next = if is_scaled { ". Fitting them to the key comes next." } else { "" };
        Some(format!(
            "{} from {included} of {}{next}",
            counted(frames.cloned().ok()?, "frame"),
            counted(total, "array")
        ))
    };
    let import = move || reply.send(Answer::Readings(Vec::clone(&form.readings.peek())));
    let buttons = view! {
        <span class="hint grow">{summary}</span>
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Import" look=Look::Primary disabled=move || frames.shared().is_err() action=import />
    };
    view! {
        <Modal title="Import arrays" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p class="hint">
                {format!("{name}. If a picture looks scrambled or mirrored, try another size or layout.")}
            </p>
            <When is_so=move || { total > 1 }>
                <Thumbnails form />
            </When>
            <div class="conversion">
                <Frames form reading />
                <ReadingFields form reading />
            </div>
            {(!left_out.is_empty()).then(|| view! { <BulletList class="notes" items=left_out /> })}
            <Problem message=move || frames.cloned().err().map(|error| error.to_string()) />
        </Modal>
    }
}
