//! Lays clips out as a graph, left to right by the number of steps from a start.

use std::collections::{HashMap, HashSet, VecDeque};
use std::ops::Range;

use embedded_graphics::geometry::Point;

use super::{ClipId, LinkSlot, Project};

/// A long chain wraps into a new band after this many columns.
const COLUMNS: usize = 8;
/// A wide fan spills into another column after this many rows.
const ROWS: usize = 8;
const PITCH: Point = Point::new(Node::SIZE.x + 64, Node::SIZE.y + 36);
const MARGIN: Point = Point::new(40, 32);
/// How far a link runs straight before it turns.
const STUB: i32 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub clip: ClipId,
    pub top_left: Point,
    /// From the top.
    pub slots: [LinkSlot; 4],
}

impl Node {
    pub const SIZE: Point = Point::new(148, 104);

    /// Where a link leaves, on the right side.
    pub fn port(self, slot: LinkSlot) -> Point {
        self.top_left + Point::new(Self::SIZE.x, 16 + 24 * self.lane(slot))
    }

    /// Where a link arrives, on the left side.
    fn inlet(self, slot: LinkSlot) -> Point {
        self.top_left + Point::new(0, 28 + 16 * self.lane(slot))
    }

    fn lane(self, slot: LinkSlot) -> i32 {
        self.slots.iter().position(|own| *own == slot).unwrap_or(0) as i32
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: ClipId,
    pub slot: LinkSlot,
    pub to: ClipId,
    /// Corners of a path that keeps to the gaps between nodes.
    pub route: Vec<Point>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub size: Point,
}

/// Clips by their distance from a start. Clips that nothing reaches start searches of their own.
fn layers(project: &Project) -> Vec<Vec<ClipId>> {
    let clips = project.clips_by_id();
    let mut placed = HashSet::new();
    let mut layers: Vec<Vec<ClipId>> = Vec::new();
    let roots =
        std::iter::once(project.settings.start.0.to_vec()).chain(project.clips.iter().map(|clip| vec![clip.id]));
    for roots in roots {
        let mut queue: VecDeque<(ClipId, usize)> = roots.into_iter().map(|id| (id, 0)).collect();
        while let Some((id, depth)) = queue.pop_front() {
            if placed.insert(id) {
                layers.resize(layers.len().max(depth + 1), Vec::new());
                layers[depth].push(id);
                queue.extend(clips[&id].all_links().map(|(_, target)| (target, depth + 1)));
            }
        }
    }
    layers
}

/// A link to the next column goes straight across. Longer ones take tracks that depend on their
/// target, so that lines which run together mostly end together.
fn route(from: Node, slot: LinkSlot, to: Node) -> Vec<Point> {
    let (start, end) = (from.port(slot), to.inlet(slot));
    if to.top_left.x == from.top_left.x + PITCH.x {
        return vec![start, start + Point::new(STUB, 0), end - Point::new(STUB + 8, 0), end];
    }
    let Point { x: column, y: row } = (to.top_left - MARGIN).component_div(PITCH);
    let leaving = start.x + STUB + 4 * ((column + 2 * row) % 5);
    let (arriving, above) = (end.x - STUB - 8 - 4 * (row % 3), to.top_left.y - 8 - 4 * ((column + to.lane(slot)) % 6));
    let corners = [(leaving, start.y), (leaving, above), (arriving, above), (arriving, end.y)].map(Point::from);
    [&[start], &corners[..], &[end]].concat()
}

impl Graph {
    pub fn of(project: &Project) -> Self {
        let layers = layers(project);
        let columns: Vec<&[ClipId]> = layers.iter().flat_map(|layer| layer.chunks(ROWS)).collect();
        // Few clips wrap sooner, so that they fill the view instead of making one thin row.
        let band_width = (project.clips.len().isqrt() + 1).clamp(3, COLUMNS);
        let (mut nodes, mut top) = (Vec::new(), 0);
        for band in columns.chunks(band_width) {
            for (column, clips) in (0..).zip(band) {
                let node = |(row, clip): (i32, &ClipId)| Node {
                    clip: *clip,
                    slots: project.model().facts().links,
                    top_left: MARGIN + Point::new(column * PITCH.x, row * PITCH.y),
                };
                nodes.extend((top..).zip(*clips).map(node));
            }
            top += band.iter().map(|clips| clips.len() as i32).max().unwrap_or(0);
        }
        let by_id: HashMap<ClipId, Node> = nodes.iter().map(|node| (node.clip, *node)).collect();
        let links = project.clips.iter().flat_map(|clip| clip.all_links().map(|(slot, to)| (clip.id, slot, to)));
        // Several rows of a menu may lead to one clip.
        let mut drawn = HashSet::new();
        let edges = links
            .filter(|link| drawn.insert(*link))
            .map(|(from, slot, to)| Edge { from, slot, to, route: route(by_id[&from], slot, by_id[&to]) })
            .collect();
        let size =
            nodes.iter().fold(Point::zero(), |size, node| size.component_max(node.top_left + Node::SIZE + MARGIN));
        Self { nodes, edges, size }
    }

    pub fn node(&self, clip: ClipId) -> Option<Node> {
        self.nodes.iter().find(|node| node.clip == clip).copied()
    }

    /// The rows to draw for a view of these heights. A whole band on either side keeps the next node
    /// within reach of the Tab key.
    pub fn rows_around(heights: Range<i32>) -> Range<i32> {
        heights.start / PITCH.y - ROWS as i32..heights.end / PITCH.y + ROWS as i32 + 1
    }

    /// The nodes of these rows, the links that leave them, and a few of those that come from afar to each inlet.
    pub fn part(&self, rows: Range<i32>) -> Self {
        const MOST_FROM_AFAR: usize = 4;
        let is_near = |node: &Node| rows.contains(&(node.top_left.y / PITCH.y));
        let nodes: Vec<Node> = self.nodes.iter().copied().filter(is_near).collect();
        let near: HashSet<ClipId> = nodes.iter().map(|node| node.clip).collect();
        let mut arrivals = HashMap::<(ClipId, LinkSlot), usize>::new();
        let is_drawn = |edge: &&Edge| {
            near.contains(&edge.from)
                || (near.contains(&edge.to) && {
                    let count = arrivals.entry((edge.to, edge.slot)).or_default();
                    *count += 1;
                    *count <= MOST_FROM_AFAR
                })
        };
        Self { edges: self.edges.iter().filter(is_drawn).cloned().collect(), nodes, size: self.size }
    }

    pub fn node_at(&self, point: Point) -> Option<ClipId> {
        let covers = |node: &&Node| {
            (0..Node::SIZE.x).contains(&(point.x - node.top_left.x))
                && (0..Node::SIZE.y).contains(&(point.y - node.top_left.y))
        };
        self.nodes.iter().find(covers).map(|node| node.clip)
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use embedded_graphics::primitives::{Line, PointsIter};

    use super::*;
    use crate::project::testing::project_of;

    #[test]
    fn a_part_of_a_large_graph_has_its_own_links_and_only_a_few_of_those_that_come_to_it() {
        let mut project = project_of(&[&[100_u32][..]; 2047]);
        for clip in &mut project.clips {
            clip.set_link(LinkSlot::OF_KEYS[0], Some(ClipId(0)));
        }
        let graph = Graph::of(&project);
        let top = graph.part(0..ROWS as i32);
        assert_eq!((top.nodes.len(), top.edges.len()), (ROWS * COLUMNS, ROWS * COLUMNS + 4));
        let bottom = graph.part(Graph::rows_around(graph.size.y - 100..graph.size.y));
        assert!(bottom.node(ClipId(2046)).is_some() && bottom.node(ClipId(0)).is_none());
        assert_eq!(graph.part(Graph::rows_around(0..graph.size.y)), graph);
    }

    #[test]
    fn with_50_clips_no_nodes_overlap_and_no_link_crosses_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut project = project_of(&[&[100_u32][..]; 50]);
        for (clip, slot) in (0..50).flat_map(|clip| LinkSlot::OF_KEYS.map(|slot| (clip, slot))) {
            project.clips[clip].set_link(slot, random.bool().then(|| ClipId(random.u32(..50))));
        }
        let graph = Graph::of(&project);
        assert_eq!(graph.nodes.len(), 50);
        assert!(graph.nodes.iter().all(|node| graph.node_at(node.top_left) == Some(node.clip)));
        for edge in &graph.edges {
            let points: Vec<Point> =
                edge.route.windows(2).flat_map(|ends| Line::new(ends[0], ends[1]).points()).collect();
            let (last, others) = points.split_last().unwrap();
            assert_eq!(graph.node_at(*last), Some(edge.to));
            assert!(
                others.iter().all(|point| graph.node_at(*point).is_none() && point.x >= 0 && point.y >= 0),
                "{edge:?}"
            );
        }
    }
}
