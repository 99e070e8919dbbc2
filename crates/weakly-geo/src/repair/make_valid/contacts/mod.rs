//! What rings wind round, from their contacts alone.
//!
//! Among rings that are joined by contacts, the order of the edges round each contact fixes every face, and one winding
//! number gives all others. Only the suspects need be swept, and the runs of vertices between contacts are copied whole.

mod boundary;

use std::mem::replace;
use std::ops::Range;

use geo_types::Coord;

use crate::exact::{first_in_sweep, orientation};
use crate::noding::{Tag, TaggedRings};
use crate::sweep::{Arrangement, NONE, Node};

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

#[derive(Clone, Copy)]
struct AtNode {
    /// That of the best vertex there.
    tag: Tag,
    /// Whether the runs from there have, or are about to get, their winding numbers.
    is_reached: bool,
}

pub(crate) struct Contacts<'a> {
    rings: &'a TaggedRings,
    graph: &'a Arrangement,
    /// By port. Those of other nodes are not used.
    runs: Vec<Run>,
    /// The ports by which the rings leave their contacts, in order, each with its ring.
    departures: Vec<[u32; 2]>,
    nodes: Vec<AtNode>,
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
    /// `sum_of_others` gives that sum, without a ring's own weight, at one of its vertices that touches nothing. `None` if a ring
    /// is not simple or has only negative sums just inside it, if there are too many cuts, or if a sum is not found.
    pub fn of_simple_rings(
        rings: &'a TaggedRings,
        graph: &'a Arrangement,
        weights: &[Weight],
        mut sum_of_others: impl FnMut(usize, Coord) -> Option<i32>,
    ) -> Option<Self> {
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
        greatest.iter().all(|&sum| sum >= 0).then_some(contacts)
    }

    /// Without winding numbers.
    fn new(rings: &'a TaggedRings, graph: &'a Arrangement, weights: &[Weight]) -> Option<Self> {
        if graph.cuts > MAX_CUTS_PER_VERTEX * (rings.tags.len() - weights.len()) as u64 {
            return None;
        }
        let unused =
            Run { mate: NONE, curve: 0, edges: [0; 2], is_forward: true, flow: 0, winding: 0 };
        let at_node = |it: &Node| AtNode { tag: rings.tags[it.vertex as usize], is_reached: false };
        let mut contacts = Self {
            rings,
            graph,
            runs: vec![unused; graph.ports.len()],
            departures: Vec::with_capacity(graph.ports.len() / 2),
            nodes: graph.nodes.iter().map(at_node).collect(),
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
            let best = &mut self.nodes[graph.node_number(start)].tag;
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
        self.nodes[self.graph.node_number(port)].is_reached
    }

    /// From the winding number on the left of one run, goes round every node that is joined to it.
    fn spread(&mut self, port: u32, winding: i32) {
        self.groups += 1;
        let mut pending = Vec::with_capacity(16);
        pending.push((port, winding));
        self.nodes[self.graph.node_number(port)].is_reached = true;
        while let Some((known, mut winding)) = pending.pop() {
            let mut port = known;
            for _ in self.graph.ports_of(self.graph.node_number(known)) {
                let run = &mut self.runs[port as usize];
                run.winding = winding;
                if !replace(&mut self.nodes[self.graph.node_number(run.mate)].is_reached, true) {
                    pending.push((run.mate, winding - run.flow));
                }
                port = self.graph.next_port(port);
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

    /// Whether some run has the region on both sides, or on neither.
    pub fn drops_a_run(&self) -> bool {
        self.ports().any(|port| self.run(port).winding == self.run(self.run(port).mate).winding)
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
}
