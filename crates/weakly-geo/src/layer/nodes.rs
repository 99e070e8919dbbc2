//! The distinct vertices of some rings, and who comes to each.

use std::hash::BuildHasher;

use foldhash::HashMap;
use hashbrown::HashTable;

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
        let points = &self.outline.points;
        // A table of numbers alone is a fifth of a map's size, and more of it stays in the cache.
        let (mut known, hasher) =
            (HashTable::with_capacity(points.len()), foldhash::fast::RandomState::default());
        let hash = |&point: &u32| hasher.hash_one(key(points[point as usize]));
        for span in spans {
            let mut node = span.first;
            for point in span.first..span.last.max(span.first + 1) {
                // Along a shared border, the next node is beside the last. That spares the table half of its work.
                let is_here = |&other: &usize| {
                    other < point && points[other] == points[point] && self.node_of[other] != NONE
                };
                node = match [node.wrapping_sub(1), node + 1].into_iter().find(is_here) {
                    Some(other) => self.node_of[other],
                    None => {
                        let is_same = |&node: &u32| points[node as usize] == points[point];
                        let entry = known.entry(hash(&(point as u32)), is_same, hash);
                        *entry.or_insert(point as u32).get()
                    }
                } as usize;
                self.node_of[point] = node as u32;
                if node != point {
                    self.next_visit[point] =
                        std::mem::replace(&mut self.next_visit[node], point as u32);
                }
            }
            self.node_of[span.last] = self.node_of[span.first];
        }
    }

    fn mark_junctions(&mut self, span: Span) {
        self.is_junction[self.node_of[span.first] as usize] = true;
        for point in span.first + 1..span.last {
            let (node, beside) = (self.node_of[point] as usize, |visit: usize| {
                [visit - 1, visit + 1].map(|it| self.node_of[it])
            });
            let [before, after] = beside(point);
            // A first visit that starts a ring has been marked, and so is not looked beside.
            if !self.is_junction[node]
                && (before == after
                    || node != point && ![[before, after], [after, before]].contains(&beside(node)))
            {
                self.is_junction[node] = true;
            }
        }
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

    /// Edges must come in order, and none that joins two junctions may be left out.
    #[inline(always)]
    pub fn like(&mut self, edge: usize) -> usize {
        let Nodes { node_of, is_junction, .. } = self.nodes;
        let [from, to] = [node_of[edge], node_of[edge + 1]];
        // Where there is no junction, the first visit has both edges.
        let of_first_visit = |node: u32, far_end: u32| {
            node as usize - usize::from(node_of[node as usize + 1] != far_end)
        };
        if !is_junction[from as usize] {
            of_first_visit(from, to)
        } else if !is_junction[to as usize] {
            of_first_visit(to, from)
        } else {
            self.between([from.min(to), from.max(to)], edge)
        }
    }

    fn between(&mut self, junctions: [u32; 2], edge: usize) -> usize {
        *self.between_junctions.entry(junctions).or_insert(edge as u32) as usize
    }
}
