//! Rings as sequences of *arcs*, so that a border which neighbours share stands only once.
//!
//! An arc runs from one [junction](Nodes) to the next.

use super::nodes::{FirstEdges, Nodes};
use crate::Error;
use crate::input::Outline;
use crate::noding::{Tag, TaggedRings};

/// One run of a ring along an arc.
#[derive(Clone, Copy)]
struct Pass {
    arc: u32,
    curve: u32,
    /// The ring's points at the arc's start and at its end.
    ends: [u32; 2],
}

pub(super) struct Arcs {
    /// Each is a copy of the first ring that runs along it. Its tags count the points of the rings.
    pub curves: TaggedRings,
    /// In the order of the rings.
    passes: Vec<Pass>,
}

impl Arcs {
    pub fn new(nodes: &Nodes<'_>) -> Result<Self, Error> {
        let mut arcs = Self { curves: TaggedRings::default(), passes: Vec::new() };
        arcs.curves.reserve(nodes.node_of.len() / 3 * 2);
        // Only the edges at an arc's ends get their entry.
        let (mut arc_of, mut first_edges) = (vec![0; nodes.node_of.len()], FirstEdges::new(nodes));
        for &curve in &nodes.curves {
            for [from, to] in nodes.arcs(nodes.outline.curves[curve as usize]) {
                let (first, is_forward) =
                    if from < to { first_edges.like(from) } else { (from, true) };
                if first == from {
                    arc_of[from] = arcs.add(nodes.outline, from, to)?;
                    arc_of[from.max(to.saturating_sub(1))] = arc_of[from];
                }
                let ends = if is_forward { [from, to] } else { [to, from] }.map(|end| end as u32);
                arcs.passes.push(Pass { arc: arc_of[first], curve, ends });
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
                    vertices.for_each(&mut add);
                } else {
                    vertices.rev().for_each(&mut add);
                }
            }
            expanded.outline.end_ring(first)?;
        }
        Ok(expanded)
    }
}
