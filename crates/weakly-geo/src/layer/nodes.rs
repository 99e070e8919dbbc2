//! The distinct vertices of some rings, and who comes to each.

use std::hash::BuildHasher;

use foldhash::HashMap;
use hashbrown::hash_table::{Entry, HashTable};

use crate::exact::key;
use crate::input::{Outline, Span};
use crate::sweep::NONE;

/// A *visit* is a point of the outline that starts an edge. A node has the number of its first visit.
///
/// A *junction* is a node where a ring starts or turns back, or where the rings that come there do not all have the same two
/// edges.
pub(super) struct Nodes<'a> {
    pub outline: &'a Outline,
    /// The curves that take part.
    pub curves: Vec<u32>,
    /// For each of their points.
    pub node_of: Vec<u32>,
    pub curve_of: Vec<u32>,
    /// For each visit, another of the same node. Starting from the first, these go through all.
    next_visit: Vec<u32>,
    /// For each node.
    pub is_junction: Vec<bool>,
}

impl<'a> Nodes<'a> {
    pub fn new(outline: &'a Outline, takes_part: impl Fn(usize) -> bool) -> Self {
        let count = outline.points.len();
        let mut nodes = Self {
            outline,
            curves: (0..outline.curves.len())
                .filter(|&curve| takes_part(curve))
                .map(|curve| curve as u32)
                .collect(),
            node_of: vec![NONE; count],
            curve_of: Vec::with_capacity(count),
            next_visit: vec![NONE; count],
            is_junction: vec![false; count],
        };
        outline
            .curves
            .iter()
            .zip(0..)
            .for_each(|(span, curve)| nodes.curve_of.resize(span.last + 1, curve));
        let spans: Vec<_> =
            nodes.curves.iter().map(|&curve| outline.curves[curve as usize]).collect();
        nodes.number(&spans);
        spans.iter().for_each(|&span| nodes.mark_junctions(span));
        nodes
    }

    fn number(&mut self, spans: &[Span]) {
        let points = &self.outline.points[..];
        let (node_of, next_visit) =
            (&mut self.node_of[..points.len()], &mut self.next_visit[..points.len()]);
        // A table of numbers alone is a fifth of a map's size, and more of it stays in the cache.
        let (mut known, hasher) =
            (HashTable::with_capacity(points.len()), foldhash::fast::RandomState::default());
        let hash = |&point: &u32| hasher.hash_one(key(points[point as usize]));
        for span in spans {
            let (mut point, end) = (span.first, span.last.max(span.first + 1));
            while point < end {
                let is_same = |&node: &u32| points[node as usize] == points[point];
                let mut other = match known.entry(hash(&(point as u32)), is_same, hash) {
                    Entry::Occupied(first) => *first.get() as usize,
                    Entry::Vacant(entry) => {
                        node_of[point] = *entry.insert(point as u32).get();
                        point += 1;
                        continue;
                    }
                };
                // Along a shared border, the next node is beside the last. That spares the table half of its work.
                let is_forward = point + 1 < end && points[other + 1] == points[point + 1];
                while other < point && point < end && points[other] == points[point] {
                    let node = node_of[other];
                    // A point that takes no part, or that closes this ring, has `NONE`.
                    let Some(next) = next_visit.get_mut(node as usize) else { break };
                    next_visit[point] = std::mem::replace(next, point as u32);
                    node_of[point] = node;
                    point += 1;
                    other = if is_forward { other + 1 } else { other.wrapping_sub(1) };
                }
            }
            node_of[span.last] = node_of[span.first];
        }
    }

    fn mark_junctions(&mut self, span: Span) {
        let (node_of, is_junction) = (&self.node_of[..], &mut self.is_junction[..]);
        is_junction[node_of[span.first] as usize] = true;
        for (&[before, node, after], point) in
            node_of[span.points()].array_windows().zip(span.first + 1..)
        {
            let node = node as usize;
            // A first visit that starts a ring has been marked, and so is not looked beside.
            let has_other_edges = || {
                let beside = [node_of[node - 1], node_of[node + 1]];
                beside != [after, before] && beside != [before, after]
            };
            if before == after || node != point && !is_junction[node] && has_other_edges() {
                is_junction[node] = true;
            }
        }
    }

    /// The first and the last point of each stretch of a ring from one junction to the next.
    pub fn arcs(&self, span: Span) -> impl Iterator<Item = [usize; 2]> {
        let mut from = Some(span.first);
        std::iter::from_fn(move || {
            let (start, is_junction) = (from?, |&node: &u32| self.is_junction[node as usize]);
            let steps = self.node_of[start + 1..span.last + 1].iter().position(is_junction);
            let end = steps.map_or(start, |steps| start + 1 + steps);
            from = Some(end).filter(|&end| end < span.last);
            Some([start, end])
        })
    }

    /// All visits of the node where a point is.
    pub fn visits_at(&self, point: usize) -> impl Iterator<Item = u32> + Clone {
        let next =
            |&visit: &u32| Some(self.next_visit[visit as usize]).filter(|&next| next != NONE);
        std::iter::successors(Some(self.node_of[point]), next)
    }

    /// The points before and after a visit.
    pub fn beside(&self, visit: u32) -> [usize; 2] {
        let (visit, span) =
            (visit as usize, self.outline.curves[self.curve_of[visit as usize] as usize]);
        [if visit == span.first { span.last } else { visit } - 1, visit + 1]
    }
}

/// Finds the first of all edges that join the same two nodes.
pub(super) struct FirstEdges<'a> {
    nodes: &'a Nodes<'a>,
    between_junctions: HashMap<[u32; 2], u32>,
}

impl<'a> FirstEdges<'a> {
    pub fn new(nodes: &'a Nodes<'a>) -> Self {
        Self { nodes, between_junctions: HashMap::default() }
    }

    /// The first edge like this one, and whether the two run the same way.
    ///
    /// Edges must come in order, and none that joins two junctions may be left out.
    #[inline(always)]
    pub fn like(&mut self, edge: usize) -> (usize, bool) {
        let Nodes { node_of, is_junction, .. } = self.nodes;
        let [from, to] = [node_of[edge], node_of[edge + 1]];
        // Where there is no junction, the first visit has both edges.
        let of_first_visit = |node: u32, far_end: u32| {
            node as usize - usize::from(node_of[node as usize + 1] != far_end)
        };
        let first = if !is_junction[from as usize] {
            of_first_visit(from, to)
        } else if !is_junction[to as usize] {
            of_first_visit(to, from)
        } else {
            self.between([from.min(to), from.max(to)], edge)
        };
        (first, node_of[first] == from)
    }

    fn between(&mut self, junctions: [u32; 2], edge: usize) -> usize {
        *self.between_junctions.entry(junctions).or_insert(edge as u32) as usize
    }
}
