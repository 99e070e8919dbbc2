//! The edges of some rings, each only once however many rings run along it.

use super::nodes::{FirstEdges, Nodes};
use crate::Error;
use crate::input::Outline;
use crate::sweep::NONE;

pub(super) struct Borders {
    /// The stretches of each ring that no earlier ring has. They go on through junctions, as long curves are searched faster
    /// than short ones.
    pub outline: Outline,
    /// For each of their points, the rings' point that it was copied from.
    origins: Vec<u32>,
    /// For each edge of the rings, another between the same nodes. Starting from the first, these go through all.
    next_alike: Vec<u32>,
}

impl Borders {
    pub fn new(nodes: &Nodes<'_>) -> Result<Self, Error> {
        // In a coverage, nearly every edge is shared.
        let (count, expected) = (nodes.node_of.len(), nodes.node_of.len() / 3 * 2);
        let mut borders = Self {
            outline: Outline::default(),
            origins: Vec::with_capacity(expected),
            next_alike: vec![NONE; count],
        };
        borders.outline.points.reserve(expected);
        let mut first_edges = FirstEdges::new(nodes);
        for &curve in &nodes.curves {
            let span = nodes.outline.curves[curve as usize];
            let mut start = span.first;
            for [from, to] in nodes.arcs(span).filter(|[from, to]| from < to) {
                let (first, is_forward) = first_edges.like(from);
                if first == from {
                    continue;
                }
                let next_alike = &mut borders.next_alike[..];
                for (step, edge) in (from..to).enumerate() {
                    let first = if is_forward { first + step } else { first - step };
                    next_alike[edge] = std::mem::replace(&mut next_alike[first], edge as u32);
                }
                borders.add(nodes.outline, start, from)?;
                start = to;
            }
            borders.add(nodes.outline, start, span.last)?;
        }
        Ok(borders)
    }

    #[inline]
    fn add(&mut self, rings: &Outline, from: usize, to: usize) -> Result<(), Error> {
        if from == to {
            return Ok(());
        }
        let first = self.origins.len();
        self.outline.points.extend_from_slice(&rings.points[from..=to]);
        self.origins.extend(from as u32..to as u32 + 1);
        self.outline.end_curve(first, false)
    }

    /// The rings' point where one of the borders' is.
    pub fn in_rings(&self, point: u32) -> usize {
        self.origins[point as usize] as usize
    }

    /// The rings' edges along one of the borders'.
    pub fn along(&self, edge: u32) -> impl Iterator<Item = u32> + Clone {
        let next = |&edge: &u32| Some(self.next_alike[edge as usize]).filter(|&next| next != NONE);
        std::iter::successors(Some(self.origins[edge as usize]), next)
    }
}
