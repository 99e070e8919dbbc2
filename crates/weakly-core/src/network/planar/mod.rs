//! Graphs in the plane. Nothing here knows of walks, and nothing recurses.
//!
//! We know of no crate in plain Rust that returns a drawing, or that finds 3-connected pieces.

mod drawings;
mod left_right;
mod lists;
mod palm;
mod path_search;
mod pieces;
mod rotations;
#[cfg(test)]
mod tests;

pub(super) use drawings::Drawings;
pub(super) use left_right::draw;
pub(super) use palm::Palm;
pub(super) use rotations::Rotations;

/// A graph that may have parallel edges, but no loops. Edge `e` has the *halves* `2e` and `2e + 1`.
#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    pub(super) vertex_count: usize,
    /// The vertex of each half.
    pub(super) ends: Vec<usize>,
}

impl Graph {
    /// Returns the first of the new vertices.
    pub(super) fn add_vertices(&mut self, count: usize) -> usize {
        self.vertex_count += count;
        self.vertex_count - count
    }

    pub(super) fn edge_count(&self) -> usize {
        self.ends.len() / 2
    }

    pub(super) fn edge(&self, edge: usize) -> [usize; 2] {
        [self.ends[2 * edge], self.ends[2 * edge + 1]]
    }
}
