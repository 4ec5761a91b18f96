//! The chain graph: clips as nodes, and links that are made by dragging or by keyboard.

use embedded_graphics::geometry::Point;

use crate::kit::Key;
use crate::project::{ClipId, Edge, Graph, LinkSlot, Node, Trigger};
use crate::ui::prelude::*;
use crate::ui::state::Tab;

/// Below this, names cannot be read, so a larger graph scrolls.
const LEAST_FITTED_PERCENT: i32 = 60;

#[derive(Clone, Copy)]
struct GraphView {
    app: App,
    graph: Memo<Graph>,
    surface: NodeRef<html::Div>,
    percent: RwSignal<i32>,
    /// The link whose target is being chosen.
    linking: RwSignal<Option<(Node, LinkSlot)>>,
    pointer: RwSignal<Option<Point>>,
}

fn pixels(length: i32) -> String {
    format!("{length}px")
}

fn slot_name(slot: LinkSlot) -> String {
    format!("{}, {}", if slot.trigger == Trigger::Press { "when pressed" } else { "at the end" }, slot.key)
}

fn trigger_class(slot: LinkSlot) -> &'static str {
    if slot.trigger == Trigger::Press { "press" } else { "end" }
}

fn polyline(points: &[Point]) -> String {
    points.iter().map(|point| format!("{},{} ", point.x, point.y)).collect()
}

impl GraphView {
    fn point_of(self, event: &ev::PointerEvent) -> Option<Point> {
        let (bounds, percent) =
            (self.surface.get_untracked()?.get_bounding_client_rect(), self.percent.get_untracked());
        Some(
            Point::new((event.client_x() - bounds.left()) as i32, (event.client_y() - bounds.top()) as i32) * 100
                / percent,
        )
    }

    fn stop_linking(self) {
        self.linking.set(None);
        self.pointer.set(None);
    }

    fn link(self, from: ClipId, slot: LinkSlot, to: Option<ClipId>) {
        self.stop_linking();
        self.app.edit(|editor| {
            editor.go_to(from, 0);
            editor.set_link(from, slot, to);
        });
        let project = self.app.project.read_untracked();
        let result = to.map_or("stays".to_owned(), |to| format!("shows “{}”", project.clip_name(to)));
        self.app.say(format!("“{}”, {} {result}.", project.clip_name(from), slot_name(slot)));
    }

    fn port(self, node: Memo<Node>, slot: LinkSlot, target: Memo<Option<ClipId>>) -> AnyView {
        let (app, from) = (self.app, node.get_untracked().clip);
        let label = move || {
            let project = app.project.read();
            format!(
                "{}, {}: {}",
                project.clip_name(from),
                slot_name(slot),
                target.get().map_or("stays", |to| project.clip_name(to))
            )
        };
        let on_down = move |event: ev::PointerEvent| {
            let _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
            self.linking.set(Some((node.get_untracked(), slot)));
        };
        let on_move = move |event: ev::PointerEvent| {
            let has_left_port = |point: &Point| {
                self.pointer.read_untracked().is_some()
                    || (*point - node.get_untracked().port(slot)).abs().component_max(Point::new_equal(12))
                        != Point::new_equal(12)
            };
            if let Some(point) = self
                .point_of(&event)
                .filter(|point| event.buttons() == 1 && self.linking.read_untracked().is_some() && has_left_port(point))
            {
                self.pointer.set(Some(point));
            }
        };
        // With no drag, the link waits for a click on its target.
        let on_up = move |_| {
            self.pointer
                .get_untracked()
                .into_iter()
                .for_each(|point| self.link(from, slot, untrack(|| self.graph.read().node_at(point))))
        };
        let on_key = move |event: ev::KeyboardEvent| {
            match event.key().as_str() {
                "Enter" | " " => self.linking.set(Some((node.get_untracked(), slot))),
                "Delete" | "Backspace" => self.link(from, slot, None),
                _ => return,
            }
            event.prevent_default();
        };
        let offset = Node { clip: from, top_left: Point::zero() }.port(slot);
        view! {
            <button
                type="button"
                class=format!("port {}", trigger_class(slot))
                class:linked=move || target.get().is_some()
                data-key=slot.key.number()
                aria-label=label
                title=label
                aria-pressed=move || self.linking.get().is_some_and(|(node, linking)| (node.clip, linking) == (from, slot)).to_string()
                tabindex=move || if app.focus.read().clip == from && self.linking.read().is_none() { "0" } else { "-1" }
                style:left=pixels(offset.x)
                style:top=pixels(offset.y)
                on:pointerdown=on_down
                on:pointermove=on_move
                on:pointerup=on_up
                on:keydown=on_key
            >
                {slot.key.number()}
            </button>
        }
        .into_any()
    }

    fn node(self, first: Node) -> AnyView {
        let (app, id) = (self.app, first.clip);
        let node =
            Memo::new(move || self.graph.read().nodes.iter().find(|node| node.clip == id).copied().unwrap_or(first));
        let clip = Memo::new(move || app.project.read().clip(id).cloned());
        let name = move || clip.read().as_ref().map(|clip| clip.name.clone());
        let choose = move |_| match self.linking.get_untracked() {
            Some((from, slot)) => self.link(from.clip, slot, Some(id)),
            None => app.edit(|editor| editor.go_to(id, 0)),
        };
        let marks = move |key: Key| {
            view! {
                <span class="mark" hidden=move || app.project.read().settings.start[key] != id>{format!("starts {}", key.number())}</span>
                <span class="mark live" data-key=key.number() hidden=move || app.showing.get()[key] != Some(id)>{format!("on {}", key.number())}</span>
            }
        };
        let port = move |slot| self.port(node, slot, Memo::new(move || clip.read().as_ref()?.link(slot)));
        view! {
            <div
                class="node"
                class:current=move || app.focus.read().clip == id
                class:showing=move || app.showing.get().0.contains(&Some(id))
                style:left=move || pixels(node.get().top_left.x)
                style:top=move || pixels(node.get().top_left.y)
                style:width=pixels(Node::SIZE.x)
                style:height=pixels(Node::SIZE.y)
            >
                <button type="button" class="node-body" aria-label=move || format!("Clip {}", name().unwrap_or_default()) on:click=choose on:dblclick=move |_| app.tab.set(Tab::Draw)>
                    <span class="name">{name}</span>
                    {picture(move || clip.read().as_ref()?.frames.first().map(frame_look))}
                    <span class="marks">{Key::BOTH.map(marks)}</span>
                </button>
                {LinkSlot::ALL.map(port)}
            </div>
        }
        .into_any()
    }

    fn edge(self, edge: Edge) -> AnyView {
        let tip = edge.route.last().copied().unwrap_or_default();
        let head = [tip + Point::new(-8, -5), tip, tip + Point::new(-8, 5)];
        view! {
            <g class=format!("edge {}", trigger_class(edge.slot)) class:related=move || [edge.from, edge.to].contains(&self.app.focus.read().clip) data-key=edge.slot.key.number()>
                <polyline points=polyline(&edge.route) />
                <polygon points=polyline(&head) />
                <text x=tip.x - 15 y=tip.y - 3>{edge.slot.key.number()}</text>
            </g>
        }
        .into_any()
    }
}

pub fn graph_tab(app: App) -> AnyView {
    let graph = Memo::new(move || Graph::of(&app.project.read()));
    let this = GraphView {
        app,
        graph,
        surface: NodeRef::new(),
        percent: RwSignal::new(100),
        linking: RwSignal::new(None),
        pointer: RwSignal::new(None),
    };
    let scroller = NodeRef::<html::Div>::new();
    let fit = move |least: i32| {
        let size = graph.read_untracked().size;
        let room = |element: web_sys::HtmlDivElement| {
            (element.offset_width() * 100 / size.x).min(element.offset_height() * 100 / size.y)
        };
        this.percent.set(scroller.get_untracked().map_or(100, room).clamp(least, 100));
    };
    effect(move || scroller.get().map(|_| fit(LEAST_FITTED_PERCENT)));
    let zoom = move |step: i32| this.percent.update(|percent| *percent = (*percent + step).clamp(20, 150));
    let scaled = move |length: i32| pixels(length * this.percent.get() / 100);
    let hint = move || match this.linking.get() {
        Some((node, slot)) => format!(
            "“{}”, {}: choose the clip to show. Escape cancels.",
            app.project.read().clip_name(node.clip),
            slot_name(slot)
        ),
        None => "Drag a port to a clip, or choose one and then the other. To unlink, drag to nothing or press Delete."
            .to_owned(),
    };
    let rubber_band = move || {
        this.linking.get().zip(this.pointer.get()).map(|((node, slot), pointer)| polyline(&[node.port(slot), pointer]))
    };
    view! {
        <div class="bar">
            <span class="legend"><span class="port press linked">"1"</span> "when pressed"</span>
            <span class="legend"><span class="port end linked">"2"</span> "at the end"</span>
            <span class="hint grow">"The number is the key that changes."</span>
            {Button::new("Zoom out", move || zoom(-10)).icon_only(Icon::ZOOM_OUT).view()}
            {Button::new("Zoom to fit", move || fit(20)).icon_only(Icon::FIT).view()}
            {Button::new("Zoom in", move || zoom(10)).icon_only(Icon::ZOOM_IN).view()}
        </div>
        <div class="graph" class:linking=move || this.linking.read().is_some() node_ref=scroller on:keydown=move |event| if event.key() == "Escape" { this.stop_linking() }>
            <div class="graph-extent" style:width=move || scaled(graph.read().size.x) style:height=move || scaled(graph.read().size.y)>
                <div class="graph-surface" node_ref=this.surface style:scale=move || format!("{}%", this.percent.get())>
                    <svg aria-hidden="true">
                        {keyed_list(move || graph.get().edges, Edge::clone, move |edge| this.edge(edge))}
                        <polyline class="rubber-band" points=rubber_band />
                    </svg>
                    {keyed_list(move || graph.get().nodes, |node| node.clip, move |node| this.node(node))}
                </div>
            </div>
        </div>
        <div class="bar foot hint" aria-live="polite">{hint}</div>
    }
    .into_any()
}
