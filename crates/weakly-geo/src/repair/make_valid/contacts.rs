//! The boundary of what rings wind round, from their contacts alone.
//!
//! Among rings that are joined by contacts, the order of the edges round each contact fixes every face, and one winding
//! number gives all others. Only the suspects need be swept, and the runs of vertices between contacts are copied whole.

use std::mem::replace;
use std::ops::Range;

use geo_types::Coord;
use petgraph::unionfind::UnionFind;

use super::options::Fill;
use crate::Error;
use crate::exact::{first_in_sweep, order_in_sweep, orientation, precedes};
use crate::noding::{Tag, TaggedRings};
use crate::region::{parents, trace_simple_rings};
use crate::sweep::{Arrangement, NONE};

/// Beyond this many cuts for each vertex, following each edge through them is no longer linear.
const MAX_CUTS_PER_VERTEX: u64 = 2;

/// The way from a contact to the next one, for the port by which it leaves.
#[derive(Clone, Copy)]
struct Run {
    /// The port by which it arrives.
    mate: u32,
    curve: u32,
    /// The edges of that ring on which it leaves and arrives. The vertices between them are its own.
    edges: [u32; 2],
    /// Whether it goes the ring's way. It matters only if it has vertices.
    is_forward: bool,
    /// How many more passes go this way than the other.
    flow: i32,
    /// The winding number on its left.
    winding: i32,
}

pub(crate) struct Contacts<'a> {
    rings: &'a TaggedRings,
    graph: &'a Arrangement,
    /// By port. Those of other nodes are not used.
    runs: Vec<Run>,
    /// The ports by which the rings leave their contacts, in order, each with its ring.
    departures: Vec<[u32; 2]>,
    /// For each node, the tag of the best vertex there, and whether its runs have their winding numbers.
    nodes: Vec<(Tag, bool)>,
    /// The rings without a contact that bound the region, and whether it is on their left.
    loose: Vec<(usize, bool)>,
    /// How many groups of rings there are that contacts join.
    groups: usize,
}

/// What a ring adds to the winding number inside it.
#[derive(Clone, Copy)]
pub(crate) struct Weight {
    pub value: i32,
    /// Which side of it that is.
    pub is_on_left: bool,
}

/// A ring of the boundary.
struct Traced {
    /// Among the rings that have been written.
    curve: usize,
    is_shell: bool,
    /// One by which it leaves a contact, or `NONE`.
    port: u32,
    rank_of_shell: usize,
}

impl<'a> Contacts<'a> {
    /// `graph` is that of the ring's suspects. `None` if it has too many cuts, or no contact.
    pub fn of_lone_ring(ring: &'a TaggedRings, graph: &'a Arrangement) -> Option<Self> {
        let weights = [Weight { value: 1, is_on_left: true }];
        let mut contacts =
            Self::new(ring, graph, &weights).filter(|it| !it.departures.is_empty())?;
        contacts.spread(contacts.port_facing_outside(), 0);
        Some(contacts)
    }

    /// For the region where the weights of the rings round a point have a positive sum. The winding numbers are then 0 or 1.
    ///
    /// `sum_of_others` gives that sum at a vertex of a ring that touches nothing, without the ring's own weight. Returns too
    /// the greatest sum just inside each ring. `None` if a ring is not simple, there are too many cuts, or a sum is not found.
    pub fn of_simple_rings(
        rings: &'a TaggedRings,
        graph: &'a Arrangement,
        weights: &[Weight],
        mut sum_of_others: impl FnMut(usize, Coord) -> Option<i32>,
    ) -> Option<(Self, Vec<i32>)> {
        let (mut contacts, outline) = (Self::new(rings, graph, weights)?, &rings.outline);
        let mut last_visitors = vec![NONE; graph.nodes.len()];
        for number in 0..contacts.departures.len() {
            let [port, curve] = contacts.departures[number];
            if replace(&mut last_visitors[graph.node_number(port)], curve) == curve {
                return None;
            }
            if !contacts.has_winding(port)
                && let Some(vertex) =
                    contacts.own_vertices(contacts.run(port)).into_iter().flatten().next()
            {
                let Weight { value, is_on_left } = weights[curve as usize];
                let outside = sum_of_others(curve as usize, outline.points[vertex])?;
                contacts.spread(port, outside + if is_on_left { value } else { 0 });
            }
        }
        let mut greatest = vec![i32::MIN; weights.len()];
        for &[port, curve] in &contacts.departures {
            let (run, curve) =
                (contacts.has_winding(port).then(|| contacts.run(port))?, curve as usize);
            let inside = run.winding - if weights[curve].is_on_left { 0 } else { run.flow };
            greatest[curve] = greatest[curve].max(inside);
        }
        for (curve, inside) in greatest.iter_mut().enumerate().filter(|(_, it)| **it == i32::MIN) {
            let outside = sum_of_others(curve, outline.points[outline.curves[curve].first])?;
            *inside = outside + weights[curve].value;
            if (*inside > 0) != (outside > 0) {
                contacts.loose.push((curve, (*inside > 0) == weights[curve].is_on_left));
            }
        }
        contacts.runs.iter_mut().for_each(|run| run.winding = i32::from(run.winding > 0));
        Some((contacts, greatest))
    }

    /// Without winding numbers.
    fn new(rings: &'a TaggedRings, graph: &'a Arrangement, weights: &[Weight]) -> Option<Self> {
        if graph.cuts > MAX_CUTS_PER_VERTEX * (rings.tags.len() - weights.len()) as u64 {
            return None;
        }
        let unused =
            Run { mate: NONE, curve: 0, edges: [0; 2], is_forward: true, flow: 0, winding: 0 };
        let mut contacts = Self {
            rings,
            graph,
            runs: vec![unused; graph.ports.len()],
            departures: Vec::with_capacity(graph.ports.len() / 2),
            nodes: graph.nodes.iter().map(|it| (rings.tags[it.vertex as usize], false)).collect(),
            loose: Vec::new(),
            groups: 0,
        };
        for (&Weight { value, is_on_left }, curve) in weights.iter().zip(0..) {
            contacts.follow(curve, if is_on_left { value } else { -value });
        }
        Some(contacts)
    }

    fn follow(&mut self, curve: u32, weight: i32) {
        let (graph, edges) = (self.graph, self.rings.outline.curves[curve as usize].edges());
        let (mut first_arrival, mut departure) = (None, None);
        for (&[start, _], edge) in graph.edge_ports[edges.clone()].iter().zip(edges.clone()) {
            if start == NONE {
                continue;
            }
            let (best, _) = &mut self.nodes[graph.node_number(start)];
            best.origin = best.origin.min(self.rings.tags[edge].origin);
            for dart in graph.darts(edge) {
                departure = departure.or(graph.node_at(dart).is_contact.then_some((dart, edge)));
                let arrival = (graph.mate(dart), edge);
                if graph.node_at(arrival.0).is_contact {
                    match departure.take() {
                        Some(departure) => self.add_run((curve, weight), departure, arrival),
                        None => first_arrival = Some(arrival),
                    }
                }
            }
        }
        if let Some((departure, (port, edge))) = departure.zip(first_arrival) {
            self.add_run((curve, weight), departure, (port, edge + edges.len()));
        }
    }

    /// An edge past the ring's last is one of the next time round.
    #[inline]
    fn add_run(
        &mut self,
        (curve, weight): (u32, i32),
        (from, first): (u32, usize),
        (to, last): (u32, usize),
    ) {
        let edges = [first as u32, last as u32];
        for (port, mate, is_forward) in [(from, to, true), (to, from, false)] {
            let run = &mut self.runs[port as usize];
            let flow = run.flow + if is_forward { weight } else { -weight };
            *run = Run { mate, curve, edges, is_forward, flow, winding: 0 };
        }
        self.departures.push([from, curve]);
    }

    fn run(&self, port: u32) -> Run {
        self.runs[port as usize]
    }

    fn has_winding(&self, port: u32) -> bool {
        self.nodes[self.graph.node_number(port)].1
    }

    /// From the winding number on the left of one run, goes round every node that is joined to it.
    fn spread(&mut self, port: u32, winding: i32) {
        self.groups += 1;
        let mut pending = Vec::with_capacity(16);
        pending.push((port, winding));
        self.nodes[self.graph.node_number(port)].1 = true;
        while let Some((known, mut winding)) = pending.pop() {
            let around = self.graph.ports_of(self.graph.node_number(known));
            let mut port = known;
            for _ in around.clone() {
                let run = &mut self.runs[port as usize];
                run.winding = winding;
                if !replace(&mut self.nodes[self.graph.node_number(run.mate)].1, true) {
                    pending.push((run.mate, winding - run.flow));
                }
                port = if port + 1 == around.end { around.start } else { port + 1 };
                winding += self.run(port).flow;
            }
        }
    }

    /// The outer face is to the left of a lone ring's first vertex in sweep order.
    fn port_facing_outside(&self) -> u32 {
        let points = &self.rings.outline.points;
        let (vertex, count) = (first_in_sweep(points), points.len() - 1);
        if self.graph.nodes[0].is_contact
            && self.graph.point_at(&self.rings.outline, 0) == points[vertex]
        {
            return self.graph.ports_of(0).end - 1;
        }
        let has_vertex = |&&[port, _]: &&[u32; 2]| {
            self.own_vertices(self.run(port)).iter().any(|range| range.contains(&vertex))
        };
        let [port, _] =
            *self.departures.iter().find(has_vertex).expect("each vertex is a contact or in a run");
        let turn =
            orientation(points[(vertex + count - 1) % count], points[vertex], points[vertex + 1]);
        if turn.is_gt() { self.run(port).mate } else { port }
    }

    /// Those before the ring's end, and those after its start.
    #[inline]
    fn own_vertices(&self, run: Run) -> [Range<usize>; 2] {
        let Range { start: first, end: last } =
            self.rings.outline.curves[run.curve as usize].edges();
        let [start, end] = run.edges.map(|edge| edge as usize + 1);
        let past_last = end.saturating_sub(last) * usize::from(start < end);
        [start.min(last)..end.min(last), first..first + past_last]
    }

    /// Adds the boundary of the region, with the region on its left. Returns each new ring's shell, counted among the new
    /// ones.
    pub fn add_boundary(
        &self,
        boundary: &mut TaggedRings,
        rule: Fill,
    ) -> Result<Vec<usize>, Error> {
        let (graph, mut rings, mut traced) = (self.graph, TaggedRings::default(), Vec::new());
        rings.reserve(self.rings.tags.len() + self.departures.len());
        let is_boundary =
            |port: u32| self.is_inside(port, rule) && !self.is_inside(self.run(port).mate, rule);
        let mut untraced = vec![false; graph.ports.len()];
        self.ports().for_each(|port| untraced[port as usize] = is_boundary(port));
        let onward = |port| {
            let mate = self.run(port).mate;
            graph
                .clockwise_from(mate)
                .find(|&next| is_boundary(next))
                .expect("a boundary has no loose end")
        };
        let mut outcome = Ok(());
        let mut end_ring = |rings: &mut TaggedRings, first, port| match end_ring(rings, first) {
            Ok(is_shell) => {
                traced.push(Traced { curve: traced.len(), is_shell, port, rank_of_shell: 0 })
            }
            Err(error) => outcome = Err(error),
        };
        trace_simple_rings(graph, untraced, onward, |ports| {
            let first = rings.tags.len();
            ports.iter().for_each(|&port| self.copy_run(&mut rings, port));
            end_ring(&mut rings, first, ports[0]);
        });
        for &(curve, is_forward) in &self.loose {
            let first = rings.tags.len();
            self.copy(&mut rings, &[self.rings.outline.curves[curve].edges()], is_forward);
            end_ring(&mut rings, first, NONE);
        }
        outcome?;
        self.sort_by_polygon(&mut traced, &rings, rule);
        boundary.reserve(rings.tags.len());
        let mut shells: Vec<usize> = Vec::with_capacity(traced.len());
        for ring in traced {
            boundary.add_copy(&rings, rings.outline.curves[ring.curve])?;
            shells.push(shells.last().copied().filter(|_| !ring.is_shell).unwrap_or(shells.len()));
        }
        Ok(shells)
    }

    /// How many runs have as many passes one way as the other.
    pub fn count_without_width(&self) -> usize {
        self.ports().filter(|&port| self.run(port).flow == 0).count() / 2
    }

    /// For a weakly simple ring: whether its boundary comes to some contact more than once.
    pub fn has_pinch(&self) -> bool {
        let has_width = |&port: &u32| self.run(port).flow != 0;
        (0..self.graph.nodes.len())
            .any(|node| self.graph.ports_of(node).filter(has_width).count() > 2)
    }

    /// Those of the contacts.
    fn ports(&self) -> impl Iterator<Item = u32> {
        (0..self.runs.len() as u32).filter(|&port| self.run(port).mate != NONE)
    }

    /// Whether the region is on the left of the port's run.
    fn is_inside(&self, port: u32, rule: Fill) -> bool {
        rule.covers(self.run(port).winding)
    }

    /// Shells in sweep order, each followed by its holes in that order.
    fn sort_by_polygon(&self, traced: &mut [Traced], rings: &TaggedRings, rule: Fill) {
        let start = |ring: &Traced| rings.outline.edge(rings.outline.curves[ring.curve].first);
        traced.sort_unstable_by(|a, b| order_in_sweep(start(a), start(b)));
        // A shell comes before its holes, so one shell, or no hole, leaves nothing to group.
        let shells = traced.iter().filter(|ring| ring.is_shell).count();
        if shells == 1 || shells == traced.len() {
            return;
        }
        // Each ring gets the number of its polygon's interior.
        let interiors: Vec<_> = if self.groups == 1 && self.loose.is_empty() {
            let mut faces = self.faces(rule);
            traced.iter().map(|ring| faces.find_mut(ring.port) as usize).collect()
        } else {
            let points = &rings.outline.points;
            let parents = parents(&rings.outline, |point| !self.is_contact(points[point]));
            let shell = |ring: &Traced| parents[ring.curve].filter(|_| !ring.is_shell);
            traced.iter().map(|ring| shell(ring).unwrap_or(ring.curve)).collect()
        };
        let mut first_ranks = vec![usize::MAX; self.runs.len().max(traced.len())];
        for (rank, (ring, interior)) in traced.iter_mut().zip(interiors).enumerate() {
            first_ranks[interior] = first_ranks[interior].min(rank);
            ring.rank_of_shell = first_ranks[interior];
        }
        traced.sort_by_key(|ring| ring.rank_of_shell);
    }

    /// Joins the ports that have one face of the region on their left.
    fn faces(&self, rule: Fill) -> UnionFind<u32> {
        let mut faces = UnionFind::new(self.runs.len());
        for port in self.ports().filter(|&port| self.is_inside(port, rule)) {
            let mate = self.run(port).mate;
            faces.union(port, self.graph.clockwise_from(mate).next().unwrap_or(mate));
            if self.is_inside(mate, rule) {
                faces.union(port, mate);
            }
        }
        faces
    }

    fn is_contact(&self, point: Coord) -> bool {
        let (nodes, points) = (&self.graph.nodes, &self.rings.outline.points);
        let place = nodes.partition_point(|node| precedes(points[node.vertex as usize], point));
        nodes.get(place).is_some_and(|it| it.is_contact && points[it.vertex as usize] == point)
    }

    /// Adds a contact and the vertices up to the next.
    fn copy_run(&self, rings: &mut TaggedRings, port: u32) {
        rings.outline.points.push(self.graph.point_at(&self.rings.outline, port));
        rings.tags.push(self.nodes[self.graph.node_number(port)].0);
        let run = self.run(port);
        self.copy(rings, &self.own_vertices(run), run.is_forward);
    }

    #[inline]
    fn copy(&self, rings: &mut TaggedRings, vertices: &[Range<usize>], is_forward: bool) {
        let start = rings.tags.len();
        for range in vertices.iter().filter(|range| !range.is_empty()) {
            rings.extend_from(self.rings, range.clone());
        }
        if !is_forward {
            rings.outline.points[start..].reverse();
            rings.tags[start..].reverse();
        }
    }
}

/// Closes the ring of the points from `first` on, and starts it at its first in sweep order. Returns whether it turns left.
fn end_ring(rings: &mut TaggedRings, first: usize) -> Result<bool, Error> {
    let turn = first_in_sweep(&rings.outline.points[first..]);
    rings.outline.points[first..].rotate_left(turn);
    rings.tags[first..].rotate_left(turn);
    let (points, last) = (&mut rings.outline.points, rings.tags.len() - 1);
    let is_shell = orientation(points[last], points[first], points[first + 1]).is_gt();
    points.push(points[first]);
    rings.tags.push(rings.tags[first]);
    rings.outline.end_ring(first).map(|()| is_shell)
}
