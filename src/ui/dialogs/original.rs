//! A picture as it came, in grey, and with a box that is dragged to crop it.

use std::fmt::Write;

use wasm_bindgen::JsCast;

use crate::formats::pictures::{Raster, Region};
use crate::ui::prelude::*;

/// Few enough that a photograph's paths are drawn at once.
const LONGEST_SIDE: u32 = 192;
const LEVELS: u32 = 16;

/// For each level of grey, a rectangle for each of its runs.
fn level_paths(picture: &Raster, [columns, rows]: [u32; 2]) -> Vec<String> {
    let step = [picture.width as f32 / columns as f32, picture.height as f32 / rows as f32];
    let mut paths = vec![String::new(); LEVELS as usize];
    for y in 0..rows {
        let shade = |x: u32| picture.mean([x as f32 * step[0], y as f32 * step[1]], step.map(|step| step.min(3.0)));
        let levels: Vec<u32> = (0..columns).map(|x| shade(x).unwrap_or(255.0) as u32 * LEVELS / 256).collect();
        let mut x = 0;
        for run in levels.chunk_by(PartialEq::eq) {
            let _ = write!(paths[run[0] as usize], "M{x} {y}h{0}v1h-{0}z", run.len());
            x += run.len();
        }
    }
    paths
}

/// In its own proportions, as large as its place allows.
#[component]
pub fn RasterPicture(
    #[prop(into)] picture: SlimMemo<Raster>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let samples = SlimMemo::new(move || {
        let Raster { width, height, .. } = *picture.shared();
        [width, height].map(|length| length.min((length * LONGEST_SIDE).div_ceil(width.max(height))))
    });
    let paths = SlimMemo::new(move || level_paths(&picture.shared(), samples.cloned()));
    let path = move |level: u32| {
        let fill = format!("rgb({0} {0} {0})", level * 255 / (LEVELS - 1));
        view! { <path fill=fill d=move || paths.shared()[level as usize].clone() /> }
    };
    view! {
        <span
            class="grey"
            style=("--ratio", move || format!("{} / {}", picture.shared().width, picture.shared().height))
        >
            <svg
                aria-hidden="true"
                preserveAspectRatio="none"
                viewBox=move || format!("0 0 {} {}", samples.cloned()[0], samples.cloned()[1])
            >
                {(0..LEVELS).map(path).collect_view()}
            </svg>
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
        <RasterPicture picture>
            <span class="crop-area" on:pointerdown=press on:pointermove=drag on:pointerup=move |_| grip.put(None)>
                <span class="crop-box" style:left=left style:top=top style:width=width style:height=height></span>
            </span>
        </RasterPicture>
    }
}
