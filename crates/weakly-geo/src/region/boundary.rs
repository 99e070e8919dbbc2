//! A region's boundary as rings that still know where their vertices come from.

use super::{Region, Rings};
use crate::Error;
use crate::noding::TaggedRings;
use crate::sweep::Arrangement;

impl TaggedRings {
    /// Adds the boundary of a region of `source`'s graph, with the region on its left. Returns each new ring's shell,
    /// counted among the new ones.
    pub fn add_boundary(
        &mut self,
        source: &Self,
        graph: &Arrangement,
        region: &Region,
    ) -> Result<Vec<usize>, Error> {
        let mut best: Vec<_> =
            graph.nodes.iter().map(|node| source.tags[node.vertex as usize]).collect();
        for edge in source.outline.curves.iter().flat_map(|span| span.edges()) {
            let kept = &mut best[graph.node_number(graph.edge_ports[edge][0])];
            kept.origin = kept.origin.min(source.tags[edge].origin);
        }
        let (rings, mut shells) = (Rings::new(graph, region), Vec::new());
        for (shell, holes) in rings.polygons(|darts| darts) {
            let number = shells.len();
            for darts in [shell].into_iter().chain(holes) {
                // No two nodes are at one point, so there is no repeat to drop.
                let first = self.tags.len();
                let around = || darts.iter().chain(darts.first());
                self.outline
                    .points
                    .extend(around().map(|&dart| graph.point_at(&source.outline, dart)));
                self.tags.extend(around().map(|&dart| best[graph.node_number(dart)]));
                self.outline.end_ring(first)?;
                shells.push(number);
            }
        }
        Ok(shells)
    }
}
