//! A picture as it came, and with a box that is dragged to crop it.

use embedded_graphics::geometry::Size;
use wasm_bindgen::JsCast;

use crate::formats::pictures::{Plane, Raster, Region};
use crate::ui::prelude::*;

/// Few enough that a photograph is drawn at once.
const LONGEST_SIDE: u32 = 192;

fn reduced(picture: &Raster, is_in_colour: bool) -> Rgba {
    let longest = picture.width.max(picture.height);
    let [columns, rows] =
        [picture.width, picture.height].map(|length| length.min((length * LONGEST_SIDE).div_ceil(longest)));
    let step = [picture.width as f32 / columns as f32, picture.height as f32 / rows as f32];
    let pixel = |index: u32| {
        let start = [(index % columns) as f32 * step[0], (index / columns) as f32 * step[1]];
        let mean = |plane| picture.mean(plane, start, step.map(|step| step.min(3.0))).unwrap_or(255.0).round() as u8;
        let [red, green, blue] =
            if is_in_colour { [0, 1, 2].map(Plane::Colour).map(mean) } else { [mean(Plane::Shades); 3] };
        [red, green, blue, u8::MAX]
    };
    Rgba(Size::new(columns, rows), (0..columns * rows).flat_map(pixel).collect())
}

/// In its own proportions, as large as its place allows.
#[component]
pub fn RasterPicture(
    #[prop(into)] picture: SlimMemo<Raster>,
    is_in_colour: bool,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <span
            class="original"
            style=("--ratio", move || format!("{} / {}", picture.shared().width, picture.shared().height))
        >
            <PixelCanvas class="" pixels=move || Some(reduced(&picture.shared(), is_in_colour)) />
            {children.map(|children| children())}
        </span>
    }
}

/// What a drag holds: the first corner of a new box, or the box itself, this far from its own corner.
#[derive(Clone, Copy)]
enum Grip {
    Corner([u32; 2]),
    Box { offset: [u32; 2], size: [u32; 2] },
}

/// `crop` gets the left, top, width and height of what was dragged over, within `cell`.
#[component]
pub fn Original(
    picture: SlimMemo<Raster>,
    is_in_colour: bool,
    cell: SlimMemo<Region>,
    used: SlimMemo<Region>,
    #[prop(into)] crop: Setter<[u32; 4]>,
) -> impl IntoView {
    let grip = SlimSignal::<Option<Grip>>::default();
    let place = move |event: &ev::PointerEvent| {
        let area = event.current_target()?.unchecked_into::<web_sys::Element>().get_bounding_client_rect();
        let share = [(event.client_x() - area.x()) / area.width(), (event.client_y() - area.y()) / area.height()];
        let (size, Region { origin, extent }) = (picture.peek().size(), *cell.peek());
        Some([0, 1].map(|axis| {
            (share[axis] as f32 * size[axis] as f32 - origin[axis]).clamp(0.0, extent[axis]).round() as u32
        }))
    };
    let press = move |event: ev::PointerEvent| {
        let _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        let (cell, used) = (*cell.peek(), *used.peek());
        let (corner, size) = (
            [0, 1].map(|axis| (used.origin[axis] - cell.origin[axis]) as u32),
            used.extent.map(|length| length as u32),
        );
        let is_inside = |at: [u32; 2]| {
            used != cell && (0..2).all(|axis| (corner[axis]..corner[axis] + size[axis]).contains(&at[axis]))
        };
        let take = |at: [u32; 2]| match is_inside(at) {
            true => Grip::Box { offset: [0, 1].map(|axis| at[axis] - corner[axis]), size },
            false => Grip::Corner(at),
        };
        grip.put(place(&event).map(take));
    };
    let drag = move |event: ev::PointerEvent| {
        let Some((grip, to)) = grip.peek().filter(|_| event.buttons() != 0).zip(place(&event)) else { return };
        let ([left, top], [width, height]) = match grip {
            Grip::Corner(from) => {
                ([0, 1].map(|axis| from[axis].min(to[axis])), [0, 1].map(|axis| from[axis].abs_diff(to[axis])))
            }
            Grip::Box { offset, size } => {
                let furthest = |axis: usize| (cell.peek().extent[axis] as u32).saturating_sub(size[axis]);
                ([0, 1].map(|axis| to[axis].saturating_sub(offset[axis]).min(furthest(axis))), size)
            }
        };
        if width > 0 && height > 0 {
            crop.call([left, top, width, height]);
        }
    };
    let percent = move |pair: fn(Region) -> [f32; 2], axis: usize| {
        move || {
            format!(
                "calc({}% / 10)",
                (1000.0 * pair(used.cloned())[axis] / picture.shared().size()[axis] as f32) as u32
            )
        }
    };
    let ([left, top], [width, height]) =
        ([0, 1].map(|axis| percent(|used| used.origin, axis)), [0, 1].map(|axis| percent(|used| used.extent, axis)));
    view! {
        <RasterPicture picture is_in_colour>
            <span class="crop-area" on:pointerdown=press on:pointermove=drag on:pointerup=move |_| grip.put(None)>
                <span class="crop-box" style:left=left style:top=top style:width=width style:height=height></span>
            </span>
        </RasterPicture>
    }
}
