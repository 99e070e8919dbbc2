//! Rings as sequences of *arcs*, so that a border which neighbours share stands only once.
//!
//! An arc runs from one *junction* to the next: a point where a ring starts, or where the rings that come there do not all
//! have the same two edges.

use std::collections::HashMap;

use crate::Error;
use crate::filter::all_edges;
use crate::input::Outline;
use crate::noding::{Tag, TaggedRings};
use crate::sweep::Events;

/// The distinct vertices of some rings.
pub(super) struct Nodes<'a> {
    pub outline: &'a Outline,
    /// The points that start an edge, with those of one node together.
    visits: Vec<u32>,
    /// Where each node's visits start, and last where they all end.
    starts: Vec<u32>,
    /// For each point.
    pub node_of: Vec<u32>,
    pub curve_of: Vec<u32>,
}

impl<'a> Nodes<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        let has_edge = all_edges(outline);
        let Events { vertices: mut visits, node_of } = Events::new(outline, &has_edge, false);
        visits.retain(|&point| has_edge[point as usize]);
        let is_first = |&place: &u32| {
            place == 0
                || node_of[visits[place as usize - 1] as usize]
                    != node_of[visits[place as usize] as usize]
        };
        let starts =
            (0..visits.len() as u32).filter(is_first).chain([visits.len() as u32]).collect();
        let mut curve_of = Vec::with_capacity(has_edge.len());
        outline
            .curves
            .iter()
            .zip(0..)
            .for_each(|(span, curve)| curve_of.resize(span.last + 1, curve));
        Self { outline, visits, starts, node_of, curve_of }
    }

    /// The visits of each node.
    pub fn all(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.windows(2).map(|ends| &self.visits[ends[0] as usize..ends[1] as usize])
    }

    /// All visits of the node where a point is.
    pub fn visits_at(&self, point: usize) -> &[u32] {
        let node = self.node_of[point] as usize;
        &self.visits[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// The points before and after a visit.
    pub fn beside(&self, visit: u32) -> [usize; 2] {
        let (visit, span) =
            (visit as usize, self.outline.curves[self.curve_of[visit as usize] as usize]);
        [if visit == span.first { span.last } else { visit } - 1, visit + 1]
    }

    /// The nodes before and after a visit.
    pub fn nodes_beside(&self, visit: u32) -> [u32; 2] {
        self.beside(visit).map(|point| self.node_of[point])
    }

    fn is_junction(&self, visits: &[u32]) -> bool {
        let [before, after] = self.nodes_beside(visits[0]);
        let differs =
            |&visit: &u32| ![[before, after], [after, before]].contains(&self.nodes_beside(visit));
        let starts_ring = |&visit: &u32| self.beside(visit)[0] > visit as usize;
        before == after || visits.iter().any(starts_ring) || visits[1..].iter().any(differs)
    }
}

/// One run of a ring along an arc.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    pub arc: u32,
    pub curve: u32,
    /// The ring's points at the arc's start and at its end.
    ends: [u32; 2],
}

pub(super) struct Arcs {
    /// Each is a copy of the first ring that runs along it. Its tags count the points of the rings.
    pub curves: TaggedRings,
    /// In the order of the rings.
    pub passes: Vec<Pass>,
}

impl Arcs {
    pub fn new(nodes: &Nodes<'_>) -> Result<Self, Error> {
        let is_junction: Vec<_> = nodes.all().map(|visits| nodes.is_junction(visits)).collect();
        let mut arcs = Self { curves: TaggedRings::default(), passes: Vec::new() };
        // The first edge from either end tells an arc, and from which end that is.
        let mut by_first_edge = HashMap::new();
        for (&span, curve) in nodes.outline.curves.iter().zip(0..) {
            let mut from = span.first;
            let ends_arc =
                |&point: &usize| point == span.last || is_junction[nodes.node_of[point] as usize];
            for to in span.points().skip(usize::from(!span.is_point())).filter(ends_arc) {
                let edges = (from < to).then(|| {
                    [[from, from + 1], [to, to - 1]].map(|edge| edge.map(|end| nodes.node_of[end]))
                });
                let (arc, is_forward) = match edges.and_then(|[first, _]| by_first_edge.get(&first))
                {
                    Some(&known) => known,
                    None => {
                        let arc = arcs.add(nodes.outline, from, to)?;
                        by_first_edge
                            .extend(edges.into_iter().flatten().zip([(arc, true), (arc, false)]));
                        (arc, true)
                    }
                };
                let ends = if is_forward { [from, to] } else { [to, from] }.map(|end| end as u32);
                arcs.passes.push(Pass { arc, curve, ends });
                from = to;
            }
        }
        Ok(arcs)
    }

    fn add(&mut self, rings: &Outline, from: usize, to: usize) -> Result<u32, Error> {
        let TaggedRings { outline, tags } = &mut self.curves;
        let first = tags.len();
        outline.points.extend_from_slice(&rings.points[from..=to]);
        tags.extend((from..=to).map(Tag::of_input));
        outline.end_curve(first, false).map(|()| outline.curves.len() as u32 - 1)
    }

    /// The `rings` that the arcs came from, along what noding has made of the arcs. Each keeps its own tags.
    pub fn expand(&self, rings: &TaggedRings, noded: &TaggedRings) -> Result<TaggedRings, Error> {
        let mut expanded = TaggedRings::default();
        expanded.reserve(
            self.passes
                .iter()
                .map(|pass| noded.outline.curves[pass.arc as usize].points().len())
                .sum(),
        );
        for passes in self.passes.chunk_by(|a, b| a.curve == b.curve) {
            let first = expanded.tags.len();
            for &Pass { arc, ends: [start, end], .. } in passes {
                let copied_from =
                    self.curves.tags[self.curves.outline.curves[arc as usize].first].origin.point();
                let mut add = |(point, tag): (_, Tag)| {
                    let (offset, is_vertex) =
                        (tag.origin.point() - copied_from, tag.origin.is_vertex());
                    let own = if start <= end {
                        start as usize + offset
                    } else {
                        start as usize - offset - usize::from(!is_vertex)
                    };
                    expanded.push(
                        first,
                        point,
                        if is_vertex { rings.tags[own] } else { rings.tags[own].further() },
                    );
                };
                let vertices = noded.ring(noded.outline.curves[arc as usize]);
                if start <= end {
                    vertices.for_each(&mut add)
                } else {
                    vertices.rev().for_each(&mut add)
                }
            }
            expanded.outline.end_ring(first)?;
        }
        Ok(expanded)
    }
}
