//! The walks with every edge cut at every fork, which witnesses and layouts need in full.

use weakly_core::{Walk, Witness};

use super::CutLimit;
use crate::Error;
use crate::input::Outline;
use crate::sweep::Arrangement;

pub(crate) struct CutWalks {
    /// One for each curve.
    pub(crate) walks: Vec<Walk<u32>>,
    /// For each step of each walk, its edge in the outline.
    pub(crate) edges: Vec<Vec<u32>>,
}

impl CutWalks {
    pub(crate) fn new(
        limit: CutLimit,
        outline: &Outline,
        graph: &Arrangement,
    ) -> Result<Self, Error> {
        limit.allow(graph.cuts, outline)?;
        let junctions = outline.junctions();
        let cut = |(curve, span): (usize, &crate::input::Span)| {
            let steps = span
                .edges()
                .flat_map(|edge| graph.darts(edge).map(move |dart| (dart, edge as u32)));
            let (darts, edges): (Vec<_>, Vec<_>) = steps.unzip();
            let joins = junctions.as_ref().map_or([None; 2], |junctions| junctions.of(curve));
            (Walk::new(darts, span.closed).with_joins(joins), edges)
        };
        let (walks, edges) = outline.curves.iter().enumerate().map(cut).unzip();
        Ok(Self { walks, edges })
    }

    pub(crate) fn witness(&self, graph: &Arrangement) -> Result<Option<Witness<u32>>, Error> {
        weakly_core::witness(graph, &self.walks).map_err(Error::from_core)
    }
}
