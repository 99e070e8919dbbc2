//! Drawings of a planar graph in which each piece can be flipped on its own.

use super::pieces::Pieces;
use super::{Graph, Rotations, draw};

pub(crate) struct Drawings {
    pieces: Pieces,
    /// One drawing of each piece.
    rotations: Rotations,
    vertex_count: usize,
    half_count: usize,
}

impl Drawings {
    /// `None` if the graph is not planar.
    pub(crate) fn new(graph: &Graph) -> Option<Self> {
        let pieces = Pieces::new(graph);
        let rotations = draw(&pieces.graph)?;
        let (vertex_count, half_count) = (graph.vertex_count, graph.ends.len());
        Some(Self { pieces, rotations, vertex_count, half_count })
    }

    pub(crate) fn piece_count(&self) -> usize {
        self.pieces.count
    }

    /// For each vertex, a piece in which it has three or more edges.
    ///
    /// A vertex of degree 3 has at most one, and the centre of a wheel just one. Such a vertex turns as that piece does.
    pub(crate) fn forking_pieces(&self) -> Vec<Option<usize>> {
        let mut found = vec![None; self.vertex_count];
        for (half, &copy) in self.pieces.graph.ends.iter().enumerate() {
            if self.rotations.next(self.rotations.next(half)) != half {
                let copy = self.pieces.copies[copy];
                found[copy.of] = Some(copy.piece);
            }
        }
        found
    }

    /// A drawing of the whole graph.
    pub(crate) fn glue(&self, is_flipped: impl Fn(usize) -> bool) -> Rotations {
        let Pieces { graph, copies, .. } = &self.pieces;
        let mut blocks = Rotations::new(graph.ends.len());
        for (half, &copy) in graph.ends.iter().enumerate() {
            match is_flipped(copies[copy].piece) {
                true => blocks.set_next(self.rotations.next(half), half),
                false => blocks.set_next(half, self.rotations.next(half)),
            }
        }
        for half in (self.half_count..graph.ends.len()).step_by(4) {
            blocks.splice(half, half + 2);
            blocks.splice(half + 1, half + 3);
        }
        // The blocks at a vertex go one after another.
        let mut whole = Rotations::new(self.half_count);
        let (mut last, mut is_placed) =
            (vec![None; self.vertex_count], vec![false; self.half_count]);
        for first in 0..self.half_count {
            if !is_placed[first] {
                let last = &mut last[copies[graph.ends[first]].of];
                for half in blocks.ring(first).filter(|&half| half < self.half_count) {
                    whole.splice(last.replace(half).unwrap_or(half), half);
                    is_placed[half] = true;
                }
            }
        }
        whole
    }
}
