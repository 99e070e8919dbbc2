//! The boundary of what one ring winds round, from its contacts alone.
//!
//! One ring is connected, so the order of the edges round each contact fixes every face and its winding number. Only the
//! suspects need be swept, and the runs of vertices between contacts are copied whole.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::options::Fill;
use crate::Error;
use crate::exact::{first_in_sweep, order_in_sweep, orientation};
use crate::noding::{Tag, TaggedRings};
use crate::region::trace_simple_rings;
use crate::sweep::{Arrangement, NONE};

/// Beyond this many cuts for each vertex, following each edge through them is no longer linear.
const MAX_CUTS_PER_VERTEX: u64 = 2;

/// The way from a contact to the next one, for the port by which it leaves.
#[derive(Clone, Copy)]
struct Run {
    /// The port by which it arrives.
    mate: u32,
    /// The edges of the ring on which it leaves and arrives. The vertices between them are its own.
    edges: [u32; 2],
    /// Whether it goes the ring's way. It matters only if it has vertices.
    is_forward: bool,
    /// How many more passes go this way than the other.
    flow: i32,
    /// The winding number on its left.
    winding: i32,
}

pub(crate) struct Contacts<'a> {
    ring: &'a TaggedRings,
    graph: &'a Arrangement,
    /// By port. Those of other nodes are not used.
    runs: Vec<Run>,
    /// The ports by which the ring leaves its contacts, in order.
    departures: Vec<u32>,
    /// For each node, the tag of the best vertex there.
    tags: Vec<Tag>,
}

/// A ring of the boundary.
struct Traced {
    /// Among the rings that have been written.
    curve: usize,
    is_shell: bool,
    /// One by which it leaves a contact.
    port: u32,
}

impl<'a> Contacts<'a> {
    /// `graph` is that of the ring's suspects. `None` if it has too many cuts, or no contact.
    pub fn new(ring: &'a TaggedRings, graph: &'a Arrangement) -> Option<Self> {
        let count = Some(ring.tags.len() - 1)
            .filter(|&count| graph.cuts <= MAX_CUTS_PER_VERTEX * count as u64)?;
        let unused = Run { mate: NONE, edges: [0; 2], is_forward: true, flow: 0, winding: 0 };
        let tags = graph.nodes.iter().map(|node| ring.tags[node.vertex as usize]).collect();
        let mut contacts = Self {
            ring,
            graph,
            runs: vec![unused; graph.ports.len()],
            departures: Vec::with_capacity(graph.ports.len() / 2),
            tags,
        };
        let (mut first_arrival, mut departure) = (None, None);
        for (edge, &[start, _]) in
            graph.edge_ports[..count].iter().enumerate().filter(|(_, ports)| ports[0] != NONE)
        {
            let best = &mut contacts.tags[graph.node_number(start)];
            best.origin = best.origin.min(ring.tags[edge].origin);
            for dart in graph.darts(edge) {
                departure = departure.or(graph.node_at(dart).is_contact.then_some((dart, edge)));
                let arrival = (graph.mate(dart), edge);
                if graph.node_at(arrival.0).is_contact {
                    match departure.take() {
                        Some(departure) => contacts.add_run(departure, arrival),
                        None => first_arrival = Some(arrival),
                    }
                }
            }
        }
        if let Some((departure, (port, edge))) = departure.zip(first_arrival) {
            contacts.add_run(departure, (port, edge + count));
        }
        (!contacts.departures.is_empty()).then(|| contacts.with_windings())
    }

    /// An edge past the ring's last is one of the next time round.
    fn add_run(&mut self, (from, first): (u32, usize), (to, last): (u32, usize)) {
        let edges = [first as u32, last as u32];
        for (port, mate, is_forward) in [(from, to, true), (to, from, false)] {
            let run = &mut self.runs[port as usize];
            *run = Run {
                mate,
                edges,
                is_forward,
                flow: run.flow + if is_forward { 1 } else { -1 },
                winding: 0,
            };
        }
        self.departures.push(from);
    }

    fn run(&self, port: u32) -> Run {
        self.runs[port as usize]
    }

    /// Follows the ring and goes round each node once. The numbers are right up to a constant, which the outer face gives.
    fn with_windings(mut self) -> Self {
        let mut is_done = vec![false; self.graph.nodes.len()];
        let mut known = (self.departures[0], 0);
        for number in 0..self.departures.len() {
            let (mut port, mut winding) = known;
            if !std::mem::replace(&mut is_done[self.graph.node_number(port)], true) {
                for _ in self.graph.ports_of(self.graph.node_number(port)) {
                    self.runs[port as usize].winding = winding;
                    port = self.graph.next_port(port);
                    winding += self.run(port).flow;
                }
            }
            let run = self.run(self.departures[number]);
            known = (run.mate, run.winding - run.flow);
        }
        let outside = self.run(self.port_facing_outside()).winding;
        self.runs.iter_mut().for_each(|run| run.winding -= outside);
        self
    }

    /// The outer face is to the left of the ring's first vertex in sweep order.
    fn port_facing_outside(&self) -> u32 {
        let points = &self.ring.outline.points;
        let (vertex, count) = (first_in_sweep(points), points.len() - 1);
        if self.graph.nodes[0].is_contact
            && self.graph.point_at(&self.ring.outline, 0) == points[vertex]
        {
            return self.graph.ports_of(0).end - 1;
        }
        let has_vertex = |&&port: &&u32| {
            self.own_vertices(self.run(port)).iter().any(|range| range.contains(&vertex))
        };
        let port =
            *self.departures.iter().find(has_vertex).expect("each vertex is a contact or in a run");
        let turn =
            orientation(points[(vertex + count - 1) % count], points[vertex], points[vertex + 1]);
        if turn.is_gt() { self.run(port).mate } else { port }
    }

    /// Those before the ring's end, and those after its start.
    fn own_vertices(&self, run: Run) -> [Range<usize>; 2] {
        let ([start, end], count) =
            (run.edges.map(|edge| edge as usize + 1), self.ring.tags.len() - 1);
        [start.min(count)..end.min(count), 0..end.saturating_sub(count) * usize::from(start < end)]
    }

    /// Adds the boundary of the region, with the region on its left. Returns each new ring's shell, counted among the new
    /// ones.
    pub fn add_boundary(
        &self,
        boundary: &mut TaggedRings,
        rule: Fill,
    ) -> Result<Vec<usize>, Error> {
        let (graph, mut rings, mut traced) = (self.graph, TaggedRings::default(), Vec::new());
        rings.reserve(self.ring.tags.len() + self.departures.len());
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
        trace_simple_rings(graph, untraced, onward, |ports| {
            let is_shell = self.add_ring(&mut rings, ports).unwrap_or_else(|error| {
                outcome = Err(error);
                false
            });
            traced.push(Traced { curve: traced.len(), is_shell, port: ports[0] });
        });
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
        let mut faces = UnionFind::new(self.runs.len());
        for port in self.ports().filter(|&port| self.is_inside(port, rule)) {
            let mate = self.run(port).mate;
            faces.union(port, self.graph.clockwise_from(mate).next().unwrap_or(mate));
            if self.is_inside(mate, rule) {
                faces.union(port, mate);
            }
        }
        let mut ranks = vec![0; self.runs.len()];
        for (rank, shell) in traced.iter().enumerate().filter(|(_, ring)| ring.is_shell) {
            ranks[faces.find_mut(shell.port) as usize] = rank;
        }
        traced.sort_by_key(|ring| (ranks[faces.find_mut(ring.port) as usize], !ring.is_shell));
    }

    /// From its first vertex in sweep order. Returns whether it turns left.
    fn add_ring(&self, rings: &mut TaggedRings, ports: &[u32]) -> Result<bool, Error> {
        let first = rings.tags.len();
        for &port in ports {
            rings.outline.points.push(self.graph.point_at(&self.ring.outline, port));
            rings.tags.push(self.tags[self.graph.node_number(port)]);
            let (run, start) = (self.run(port), rings.tags.len());
            self.own_vertices(run)
                .into_iter()
                .for_each(|range| rings.extend_from(self.ring, range));
            if !run.is_forward {
                rings.outline.points[start..].reverse();
                rings.tags[start..].reverse();
            }
        }
        let turn = first_in_sweep(&rings.outline.points[first..]);
        rings.outline.points[first..].rotate_left(turn);
        rings.tags[first..].rotate_left(turn);
        let (points, last) = (&mut rings.outline.points, rings.tags.len() - 1);
        let is_shell = orientation(points[last], points[first], points[first + 1]).is_gt();
        points.push(points[first]);
        rings.tags.push(rings.tags[first]);
        rings.outline.end_ring(first).map(|()| is_shell)
    }
}
