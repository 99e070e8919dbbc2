//! A sweep that finds two edges that cross, or else the plane graph that the edges draw (paper, 3.1).
//!
//! The sweep line holds *bars*: maximal runs of overlapping collinear edges (paper, 4). So a vertex costs
//! the same however many edges pass through it, and the whole takes O(n log n) time. Along a monotone
//! chain each bar takes over the slot of the one before, with no search and no change to the tree.

mod arrangement;
mod chain;
mod meetings;
mod order;
mod status;

use std::cmp::Ordering::{Equal, Greater, Less};

pub(crate) use arrangement::{Arrangement, NONE, Node};
use geo_types::Coord;
pub(crate) use meetings::{Meeting, find_meetings, meetings_among};
use order::Events;
use status::{Slot, Status};

use crate::exact::orientation;
use crate::filter::{Crossing, Suspects, all_edges};
use crate::input::Outline;

/// The graph of the edges that may touch another; `None` if the filter shows that none does.
pub(crate) fn of_suspects(
    outline: &Outline,
    suspects: &mut Suspects,
) -> Result<Option<Arrangement>, Crossing> {
    suspects.find(outline)?.map(|edges| of_selected(outline, edges)).transpose()
}

/// The graph of the `selected` edges.
pub(crate) fn of_selected(outline: &Outline, selected: &[bool]) -> Result<Arrangement, Crossing> {
    run(outline, selected, false)
}

/// The graph of every edge, with a node for every curve of one point, and with `below` filled in.
pub(crate) fn of_everything(outline: &Outline) -> Result<Arrangement, Crossing> {
    run(outline, &all_edges(outline), true)
}

fn run(outline: &Outline, selected: &[bool], everything: bool) -> Result<Arrangement, Crossing> {
    let _span = tracing::debug_span!("sweep").entered();
    let Events { vertices, node_of } = Events::new(outline, selected, everything);
    let mut sweep = Sweep {
        outline,
        selected,
        node_of: &node_of,
        record_below: everything,
        graph: Arrangement::with_capacity(outline.points.len(), vertices.len()),
        status: Status::new(),
    };
    sweep.graph.below.reserve(if everything { sweep.graph.ports.capacity() } else { 0 });
    // Room for four visits, which few nodes exceed.
    let mut rays = Vec::with_capacity(8);
    for here in vertices.chunk_by(|&a, &b| node_of[a as usize] == node_of[b as usize]) {
        match *here {
            [vertex] if sweep.visit_alone(vertex)? => {}
            _ => sweep.visit(here, &mut rays)?,
        }
    }
    Ok(sweep.graph)
}

#[derive(Clone, Copy, Default)]
struct Bar {
    /// The edge that reaches farthest, its ends in sweep order, and the node at `to`.
    edge: u32,
    from: Coord,
    to: Coord,
    last_node: u32,
    /// That edge's least and greatest y, which spare most tests of orientation. NaN at the rim.
    heights: Heights,
    /// The bar's port at the last node that it met: the back port while that node is being made, then the forward one.
    port: u32,
    /// How many edges run along it now.
    depth: u32,
}

impl Bar {
    /// Makes `ray` the edge that reaches farthest.
    #[inline]
    fn reach(&mut self, from: Coord, ray: Ray, to: Coord) {
        let heights = if from.y < to.y { Heights(from.y, to.y) } else { Heights(to.y, from.y) };
        *self = Self { edge: ray.edge, from, to, last_node: ray.far_node, heights, ..*self };
    }
}

#[derive(Clone, Copy)]
struct Heights(f64, f64);

impl Default for Heights {
    fn default() -> Self {
        Self(f64::NAN, f64::NAN)
    }
}

/// An edge as seen from the node being visited.
#[derive(Clone, Copy)]
struct Ray {
    edge: u32,
    /// The edge's other vertex, and the node there.
    far: u32,
    far_node: u32,
}

impl Ray {
    /// Which end of the edge is at the node being visited.
    fn end(self) -> usize {
        usize::from(self.far == self.edge)
    }
}

/// Stands for the bar that runs through a node, among the edges that leave it, so that one sort places them all.
const PASSING: u32 = NONE;

struct Sweep<'a> {
    outline: &'a Outline,
    selected: &'a [bool],
    node_of: &'a [u32],
    /// Only a repair or a nesting needs `graph.below`.
    record_below: bool,
    /// While an edge is on the sweep line, its entry in `edge_ports` for the end ahead holds its slot, which
    /// spares a search and an array. The port takes its place when the edge ends.
    graph: Arrangement,
    status: Status<Bar>,
}

/// The bars that meet a node lie strictly between `below` and `above`.
#[derive(Clone, Copy)]
struct Gap {
    below: Slot,
    above: Slot,
    passing: Option<Slot>,
}

impl Sweep<'_> {
    /// Makes the node of `vertices`, which are all at one point.
    fn visit(&mut self, vertices: &[u32], rays: &mut Vec<Ray>) -> Result<(), Crossing> {
        let (node, point) =
            (self.graph.nodes.len() as u32, self.outline.points[vertices[0] as usize]);
        let first_port = self.graph.ports.len() as u32;
        let arriving = self.list_rays(node, vertices, rays);
        let edges = rays.len();
        let gap = self.end_bars(node, point, &rays[..arriving])?;
        let mut through = [NONE; 2];
        if let Some(slot) = gap.passing {
            let bar = &self.status[slot];
            through[0] = bar.port;
            self.graph.cuts += u64::from(bar.depth);
            let far = bar.edge + u32::from(self.node_of[bar.edge as usize] != bar.last_node);
            rays.push(Ray { edge: PASSING, far, far_node: bar.last_node });
        }
        let highest = self.start_bars(point, gap, &mut rays[arriving..]);
        gap.passing.inspect(|&slot| through[1] = self.status[slot].port);
        if highest == gap.below && edges > 0 {
            self.note_below(gap.below);
        }

        let is_one_visit = match *vertices {
            [first, last] => edges < 3 && self.outline.are_ring_ends(first as usize, last as usize),
            _ => vertices.len() == 1,
        };
        // One visit is a contact only as the tip of a spur, or as a curve of one point.
        let ports = self.graph.ports.len() - first_port as usize;
        let is_contact = !is_one_visit | gap.passing.is_some() | (ports < edges) | (edges == 0);
        self.graph.nodes.push(Node { vertex: vertices[0], first_port, through, is_contact });

        if highest != gap.below {
            self.check_neighbors(gap.below, self.status.above(gap.below))?;
        }
        self.check_neighbors(highest, gap.above)
    }

    /// Lists the edges at the node, first those that arrive from behind, and returns how many those are.
    fn list_rays(&self, node: u32, vertices: &[u32], rays: &mut Vec<Ray>) -> usize {
        rays.clear();
        let mut arriving = 0;
        for &vertex in vertices {
            for ray in self.rays_at(vertex) {
                let Some(ray) = ray else { continue };
                let last = rays.len();
                rays.push(ray);
                if ray.far_node < node {
                    rays.swap(arriving, last);
                    arriving += 1;
                }
            }
        }
        arriving
    }

    /// The edges before and after a vertex, if they are selected.
    #[inline]
    fn rays_at(&self, vertex: u32) -> [Option<Ray>; 2] {
        let ray = |edge: u32, far: u32| {
            let is_selected = self.selected.get(edge as usize) == Some(&true);
            is_selected.then(|| Ray { edge, far, far_node: self.node_of[far as usize] })
        };
        [ray(vertex.wrapping_sub(1), vertex.wrapping_sub(1)), ray(vertex, vertex + 1)]
    }

    #[inline]
    fn meets(&self, slot: Slot, node: u32, point: Coord) -> bool {
        let Bar { from, to, last_node, heights: Heights(low, high), .. } = self.status[slot];
        (low <= point.y) & (point.y <= high)
            && (last_node == node || orientation(from, to, point) == Equal)
    }

    /// Gives each bar that comes to the point its port there, from the top down.
    fn end_bars(&mut self, node: u32, point: Coord, arriving: &[Ray]) -> Result<Gap, Crossing> {
        let mut below = match arriving.first() {
            Some(ray) => Slot(self.graph.edge_ports[ray.edge as usize][ray.end()]),
            None => self.status.last_where(|bar| orientation(bar.from, bar.to, point) != Less),
        };
        let (mut above, mut passing) = (self.status.above(below), None);
        while self.meets(above, node, point) {
            (below, above) = (above, self.status.above(above));
        }
        while self.meets(below, node, point) {
            let bar = &mut self.status[below];
            bar.port = self.graph.add_port(bar.port, bar.depth);
            if bar.last_node != node
                && let Some(other) = passing.replace(below)
            {
                return Err(self.crossing(other, below));
            }
            below = self.status.below(below);
        }
        for ray in arriving {
            let port = &mut self.graph.edge_ports[ray.edge as usize][ray.end()];
            let bar = &mut self.status[Slot(*port)];
            bar.depth -= 1;
            *port = bar.port;
        }
        Ok(Gap { below, above, passing })
    }

    /// Puts the bars that leave the point in the gap, from the bottom up, in the old slots while they last.
    /// Returns the highest, or else the bar below the gap.
    fn start_bars(&mut self, point: Coord, gap: Gap, leaving: &mut [Ray]) -> Slot {
        let Gap { below: mut lower, above, mut passing } = gap;
        let points = &self.outline.points;
        let by_angle = |a: &Ray, b: &Ray| match a.far_node == b.far_node {
            true => Equal,
            false => orientation(point, points[b.far as usize], points[a.far as usize]),
        };
        match leaving {
            [a, b] if by_angle(a, b) == Greater => std::mem::swap(a, b),
            [] | [_] | [_, _] => {}
            _ => leaving.sort_unstable_by(by_angle),
        }
        for rays in leaving.chunk_by(|a, b| by_angle(a, b) == Equal) {
            let slot = if let Some(slot) =
                passing.take_if(|_| rays.iter().any(|ray| ray.edge == PASSING))
            {
                self.status.remove_between(lower, slot);
                slot
            } else {
                let next = self.status.above(lower);
                let slot = if next == above || Some(next) == passing {
                    self.status.insert_above(lower)
                } else {
                    next
                };
                // The slot may hold a bar that has just ended. No edge ends at node 0, so the first ray replaces it.
                self.status[slot].last_node = 0;
                slot
            };
            let bar = &mut self.status[slot];
            let port = self.graph.ports.len() as u32;
            for &ray in rays.iter().filter(|ray| ray.edge != PASSING) {
                if ray.far_node > bar.last_node {
                    bar.reach(point, ray, points[ray.far as usize]);
                }
                bar.depth += 1;
                let ports = &mut self.graph.edge_ports[ray.edge as usize];
                (ports[ray.end()], ports[1 - ray.end()]) = (port, slot.0);
            }
            bar.port = self.graph.add_port(NONE, bar.depth);
            self.note_below(lower);
            lower = slot;
        }
        self.status.remove_between(lower, above);
        lower
    }

    /// Records that `lower` is straight below the port that was added last.
    #[inline]
    fn note_below(&mut self, lower: Slot) {
        if self.record_below {
            self.graph.below.resize(self.graph.ports.len() - 1, NONE);
            self.graph.below.push(if lower == Slot::RIM { NONE } else { self.status[lower].port });
        }
    }

    /// Two bars that are in order now cross exactly if the one that ends first ends on the wrong side.
    #[inline(always)]
    fn check_neighbors(&self, lower: Slot, upper: Slot) -> Result<(), Crossing> {
        let (low, high) = (&self.status[lower], &self.status[upper]);
        let crosses = (low.heights.1 > high.heights.0) & (high.heights.1 > low.heights.0)
            && match low.last_node < high.last_node {
                true => orientation(high.from, high.to, low.to) == Greater,
                false => orientation(low.from, low.to, high.to) == Less,
            };
        if crosses { Err(self.crossing(lower, upper)) } else { Ok(()) }
    }

    #[cold]
    fn crossing(&self, a: Slot, b: Slot) -> Crossing {
        let [a, b] = [a, b].map(|slot| self.status[slot].edge as usize);
        Crossing([a.min(b), a.max(b)])
    }
}
