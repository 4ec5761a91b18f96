//! The chain graph: clips as nodes, and links that are made by dragging or by keyboard.

use std::ops::Range;

use super::graph_parts::{EdgeView, Linker, NodeView, link_in_words, pixels, polyline};
use crate::kit::PerKey;
use crate::project::{ClipId, Edge, Graph};
use crate::ui::link_names;
use crate::ui::prelude::*;
use crate::ui::view_state::Tab;
use crate::workspace::NoticeCommand;

/// Below this, names cannot be read, so a larger graph scrolls.
const LEAST_FITTED_PERCENT: i32 = 60;
const LEAST_PERCENT: i32 = 20;
const MOST_PERCENT: i32 = 150;
/// Few enough to keep each step inside the benchmark's limit for one task.
const NODES_PER_STEP: usize = 24;
const EDGES_PER_STEP: usize = 200;

#[component]
pub fn GraphTab(
    editor: EditorView,
    edit: Sender<Edit>,
    showing: SlimMemo<PerKey<Option<ClipId>>>,
    notices: Sender<NoticeCommand>,
    tab: SlimSignal<Tab>,
) -> impl IntoView {
    let (graph, percent) = (SlimMemo::new(move || Graph::of(&editor.project.shared())), SlimSignal::new(100));
    let (scroller, surface) = (NodeRef::<html::Div>::new(), NodeRef::new());
    let linker = Linker {
        editor,
        edit,
        notices,
        graph,
        surface,
        percent,
        source: SlimSignal::default(),
        pointer: SlimSignal::default(),
    };
    let fit = move |least: i32| {
        let size = graph.peek().size;
        let room = |element: web_sys::HtmlDivElement| {
            (element.offset_width() * 100 / size.x).min(element.offset_height() * 100 / size.y)
        };
        percent.put(scroller.get_untracked().map_or(100, room).clamp(least, 100));
    };
    watch(move || _ = scroller.get().map(|_| fit(LEAST_FITTED_PERCENT)));
    let zoom =
        move |step: i32| percent.change(|percent| *percent = (*percent + step).clamp(LEAST_PERCENT, MOST_PERCENT));
    let scaled = move |length: i32| pixels(length * percent.cloned() / 100);

    let scrolled = SlimSignal::new(0);
    let on_scroll = move |_| scrolled.put(scroller.get_untracked().map_or(0, |element| element.scroll_top() as i32));
    let rows_in_view = SlimMemo::<Range<i32>>::new(move || {
        let screen_height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0) as i32;
        let unscaled = |length: i32| length * 100 / percent.cloned();
        Graph::rows_around(unscaled(scrolled.cloned())..unscaled(scrolled.cloned() + screen_height))
    });
    let near = SlimMemo::new(move || graph.shared().part(rows_in_view.cloned()));
    let chosen = SlimMemo::new(move || editor.focus.shared().clip);
    let model = *editor.model.peek();
    let marks = [0, 3].map(|slot| link_names::mark(model, model.facts().links[slot]));
    let meaning = if model.has_one_key() {
        "T, M and B are top, middle and bottom."
    } else {
        "The number is the key that changes."
    };
    let edges = gradual_list(
        move || near.shared().edges.clone(),
        Edge::clone,
        EDGES_PER_STEP,
        move |edge| view! { <EdgeView edge model chosen /> }.into_any(),
    );
    let nodes = gradual_list(
        move || near.shared().nodes.clone(),
        |node| node.clip,
        NODES_PER_STEP,
        move |node| view! { <NodeView node linker showing tab /> }.into_any(),
    );

    let hint = move || match linker.source.cloned() {
        Some((node, slot)) => {
            format!(
                "{} shows… Choose a clip. Escape cancels.",
                link_in_words(&editor.project.shared(), node.clip, slot)
            )
        }
        None => "Drag a port to a clip, or choose one and then the other. To unlink, drag to nothing or press Delete."
            .to_owned(),
    };
    let rubber_band = move || {
        let ((node, slot), pointer) = linker.source.cloned().zip(linker.pointer.cloned())?;
        Some(polyline(&[node.port(slot), pointer]))
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            linker.stop();
        }
    };
    view! {
        <div class="bar">
            <span class="legend">
                <span class="port press linked">{marks[0]}</span>
                "when its key is pressed"
            </span>
            <span class="legend">
                <span class="port end linked">{marks[1]}</span>
                "at the end"
            </span>
            <span class="hint grow">{meaning}</span>
            <Button label="Zoom out" icon=Icon::ZOOM_OUT look=Look::IconOnly action=move || zoom(-10) />
            <Button label="Zoom to fit" icon=Icon::FIT look=Look::IconOnly action=move || fit(LEAST_PERCENT) />
            <Button label="Zoom in" icon=Icon::ZOOM_IN look=Look::IconOnly action=move || zoom(10) />
        </div>
        <div
            class="graph"
            class:linking=move || linker.source.shared().is_some()
            node_ref=scroller
            on:scroll=on_scroll
            on:keydown=on_key
        >
            <div
                class="graph-extent"
                style:width=move || scaled(graph.shared().size.x)
                style:height=move || scaled(graph.shared().size.y)
            >
                <div class="graph-surface" node_ref=surface style:scale=move || format!("{}%", percent.cloned())>
                    <svg aria-hidden="true">{edges} <polyline class="rubber-band" points=rubber_band /></svg>
                    {nodes}
                </div>
            </div>
        </div>
        <div class="bar foot hint" aria-live="polite">
            {hint}
        </div>
    }
}
