//! Draws each tip back along its segment, so that only corners and straight passes are left at the nodes.
//!
//! A *tip* is a vertex whose edges all leave by one port: the end of a spur, or of an open curve.
//!
//! ```text
//!   node   depth 1   depth 2
//!    ·       ┌─────────────────
//!    ·       │         ┌───────
//!    ·       │         └───────
//!    ·       └─────────────────
//! ```

use geo_types::Coord;

use super::strands::{Lane, Strands};

/// The share of a segment that the tips at one of its ends may take.
const SEGMENT_SHARE: f64 = 0.25;

pub(super) struct Tips {
    /// For each vertex: 0 if it stays at its node, and otherwise one more than the number of tips round it.
    depths: Vec<u32>,
    /// For each port, the distance from one depth to the next.
    steps: Vec<f64>,
    /// For each vertex, how far it draws back.
    pub(super) distances: Vec<f64>,
    /// The same as a vector.
    pub(super) retreats: Vec<Coord>,
}

impl Tips {
    pub(super) fn new(strands: &Strands, reach: f64) -> Self {
        let (graph, vertices) = (strands.graph, strands.outline.points.len());
        let mut tips = Self {
            depths: vec![0; vertices],
            steps: vec![f64::INFINITY; graph.ports.len()],
            distances: vec![0.0; vertices],
            retreats: vec![Coord::zero(); vertices],
        };
        for ports in strands.contacts().map(|node| graph.ports_of(node)) {
            let is_alone = ports.len() == 1
                && matches!(strands.lanes(ports.start), [a, b] if a.behind == b.behind);
            if !is_alone {
                ports.for_each(|port| tips.draw_back(strands, port, reach));
            }
        }
        tips
    }

    fn draw_back(&mut self, strands: &Strands, port: u32, reach: f64) {
        let vertices = strands.lanes(port).iter().filter_map(|lane| lane.vertex());
        let tips = vertices.filter(|&vertex| strands.rays(vertex) == [port; 2]);
        let (mut open, mut deepest) = (0, 0);
        for tip in tips.clone() {
            if self.depths[tip] > 0 {
                open -= 1;
                continue;
            }
            self.depths[tip] = open + 1;
            deepest = deepest.max(open + 1);
            let span = strands.outline.curves[strands.outline.curve_of(tip)];
            open += u32::from(span.closed || (tip != span.first && tip != span.last));
        }
        if deepest == 0 {
            return;
        }
        let step = reach.min(SEGMENT_SHARE * strands.length(port)) / f64::from(deepest);
        self.steps[port as usize] = step;
        for tip in tips {
            self.distances[tip] = step * f64::from(self.depths[tip]);
            self.retreats[tip] = strands.direction(port) * self.distances[tip];
        }
    }

    /// The depth at which the lane begins.
    pub(super) fn depth(&self, lane: Lane) -> u32 {
        lane.vertex().map_or(0, |vertex| self.depths[vertex])
    }

    /// Infinite for a port without tips.
    pub(super) fn step(&self, port: u32) -> f64 {
        self.steps[port as usize]
    }
}
