//! The chain graph's nodes, ports and edges, and making a link with them.

use embedded_graphics::geometry::Point;

use crate::kit::{Key, KitModel, PerKey};
use crate::project::{Clip, ClipId, Edge, Graph, LinkSlot, Node, Project, Trigger};
use crate::ui::link_names;
use crate::ui::prelude::*;
use crate::ui::view_state::Tab;
use crate::workspace::NoticeCommand;

/// How far a pointer must leave a port before a click becomes a drag.
const DRAG_THRESHOLD: i32 = 12;

pub fn pixels(length: i32) -> String {
    format!("{length}px")
}

/// "“Ready”, when pressed on key 1: key 2".
pub fn link_in_words(project: &Project, from: ClipId, slot: LinkSlot) -> String {
    if project.model().has_one_key() {
        return format!("“{}”, {}: it", project.clip_name(from), link_names::in_words(project.model(), slot));
    }
    let when = if slot.trigger == Trigger::Press {
        format!("when pressed {}", project.whose_press(from))
    } else {
        "at the end".to_owned()
    };
    format!("“{}”, {when}: {}", project.clip_name(from), slot.key)
}

fn trigger_class(slot: LinkSlot) -> &'static str {
    if slot.trigger == Trigger::End { "end" } else { "press" }
}

pub fn polyline(points: &[Point]) -> String {
    points.iter().map(|point| format!("{},{} ", point.x, point.y)).collect()
}

/// A link in the making, and what it takes to finish one.
#[derive(Clone, Copy)]
pub struct Linker {
    pub editor: EditorView,
    pub edit: Sender<Edit>,
    pub notices: Sender<NoticeCommand>,
    pub graph: SlimMemo<Graph>,
    pub surface: NodeRef<html::Div>,
    pub percent: SlimSignal<i32>,
    /// The link whose target is being chosen.
    pub source: SlimSignal<Option<(Node, LinkSlot)>>,
    /// Where it has been dragged to.
    pub pointer: SlimSignal<Option<Point>>,
}

impl Linker {
    fn point_of(self, event: &ev::PointerEvent) -> Option<Point> {
        let bounds = self.surface.get_untracked()?.get_bounding_client_rect();
        let on_screen = Point::new((event.client_x() - bounds.left()) as i32, (event.client_y() - bounds.top()) as i32);
        Some(on_screen * 100 / *self.percent.peek())
    }

    fn drag(self, event: &ev::PointerEvent) {
        let Some(((node, slot), point)) = self.source.peek().zip(self.point_of(event)).filter(|_| event.buttons() == 1)
        else {
            return;
        };
        let distance = (point - node.port(slot)).abs();
        if self.pointer.peek().is_some() || distance.x.max(distance.y) > DRAG_THRESHOLD {
            self.pointer.put(Some(point));
        }
    }

    pub fn stop(self) {
        self.source.put(None);
        self.pointer.put(None);
    }

    fn link(self, from: ClipId, slot: LinkSlot, to: Option<ClipId>) {
        self.stop();
        self.edit.apply(move |editor| {
            editor.go_to(from, 0);
            editor.set_link(from, slot, to);
        });
        let project = self.editor.project.peek();
        // It may be waiting for the clip to be converted.
        if project.clip(from).is_none_or(|clip| clip.link(slot) != to) {
            return;
        }
        let result = to.map_or("stays".to_owned(), |to| format!("shows “{}”", project.clip_name(to)));
        self.notices.send(NoticeCommand::Say(format!("{} {result}.", link_in_words(&project, from, slot))));
    }
}

#[component]
fn Port(node: Node, link: LinkSlot, clip: SlimMemo<Option<Clip>>, linker: Linker) -> impl IntoView {
    let (editor, from, slot) = (linker.editor, node.clip, link);
    let target = move || clip.cloned()?.link(slot);
    let label = SlimMemo::new(move || {
        let project = editor.project.shared();
        format!(
            "{}, {}: {}",
            project.clip_name(from),
            link_names::in_words(project.model(), slot),
            target().map_or("stays", |to| project.clip_name(to))
        )
    });
    let begin = move || linker.source.put(linker.graph.peek().node(from).map(|node| (node, slot)));
    let on_down = move |event: ev::PointerEvent| {
        let _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        begin();
    };
    // With no drag, the link waits for a click on its target.
    let on_up = move |_| {
        if let Some(point) = *linker.pointer.peek() {
            linker.link(from, slot, linker.graph.peek().node_at(point));
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        match event.key().as_str() {
            "Enter" | " " => begin(),
            "Delete" | "Backspace" => linker.link(from, slot, None),
            _ => return,
        }
        event.prevent_default();
    };
    let offset = node.port(slot) - node.top_left;
    view! {
        <button
            type="button"
            class=format!("port {}", trigger_class(slot))
            hidden=move || slot.trigger == Trigger::End && clip.cloned().is_some_and(|clip| clip.menu.is_some())
            class:linked=move || target().is_some()
            data-key=slot.key.number()
            aria-label=move || label.cloned()
            title=move || label.cloned()
            aria-pressed=move || {
                linker.source.cloned().is_some_and(|(node, chosen)| (node.clip, chosen) == (from, slot)).to_string()
            }
            tabindex=move || {
                if editor.focus.shared().clip == from && linker.source.shared().is_none() { "0" } else { "-1" }
            }
            style:left=pixels(offset.x)
            style:top=pixels(offset.y)
            on:pointerdown=on_down
            on:pointermove=move |event| linker.drag(&event)
            on:pointerup=on_up
            on:keydown=on_key
        >
            {link_names::mark(*editor.model.peek(), slot)}
        </button>
    }
}

#[component]
pub fn NodeView(
    node: Node,
    linker: Linker,
    showing: SlimMemo<PerKey<Option<ClipId>>>,
    tab: SlimSignal<Tab>,
) -> impl IntoView {
    let (editor, id) = (linker.editor, node.clip);
    let top_left = SlimMemo::new(move || linker.graph.shared().node(id).unwrap_or(node).top_left);
    let clip = SlimMemo::new(move || editor.project.shared().clip(id).cloned());
    let name = move || clip.cloned().map(|clip| clip.name).unwrap_or_default();
    let rows = move || clip.cloned().filter(|clip| clip.menu.is_some()).map(|menu| counted(menu.frames.len(), "row"));
    let choose = move |_| match *linker.source.peek() {
        Some((from, slot)) => linker.link(from.clip, slot, Some(id)),
        None => linker.edit.apply(move |editor| editor.go_to(id, 0)),
    };
    let marks = move |key: Key| {
        view! {
            <span class="mark" hidden=move || editor.project.shared().settings.start[key] != id>
                {format!("starts {}", key.number())}
            </span>
            <span class="mark live" data-key=key.number() hidden=move || showing.shared()[key] != Some(id)>
                {format!("on {}", key.number())}
            </span>
        }
    };
    view! {
        <div
            class="node"
            class:current=move || editor.focus.shared().clip == id
            class:showing=move || showing.shared().0.contains(&Some(id))
            style:left=move || pixels(top_left.cloned().x)
            style:top=move || pixels(top_left.cloned().y)
            style:width=pixels(Node::SIZE.x)
            style:height=pixels(Node::SIZE.y)
        >
            <button
                type="button"
                class="node-body"
                aria-label=move || format!("Clip {}", name())
                on:click=choose
                on:dblclick=move |_| tab.put(Tab::Draw)
            >
                <span class="name">{name}</span>
                <Picture look=move || clip.cloned()?.frames.first().map(frame_look) />
                <span class="marks">
                    <span class="mark">{rows}</span>
                    {editor.model.peek().keys().iter().copied().map(marks).collect_view()}
                </span>
            </button>
            {node.slots.map(|slot| view! { <Port node link=slot clip linker /> })}
        </div>
    }
}

#[component]
pub fn EdgeView(edge: Edge, model: KitModel, chosen: SlimMemo<ClipId>) -> impl IntoView {
    let tip = edge.route.last().copied().unwrap_or_default();
    let head = [tip + Point::new(-8, -5), tip, tip + Point::new(-8, 5)];
    view! {
        <g
            class=format!("edge {}", trigger_class(edge.slot))
            class:related=move || [edge.from, edge.to].contains(&chosen.cloned())
            data-key=edge.slot.key.number()
        >
            <polyline points=polyline(&edge.route) />
            <polygon points=polyline(&head) />
            <text x=tip.x - 15 y=tip.y - 3>
                {link_names::mark(model, edge.slot)}
            </text>
        </g>
    }
}
