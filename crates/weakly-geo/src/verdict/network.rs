//! Lines whose ends are joined.

use geo_types::Coord;
use weakly_core::{Chain, Junctions};

use super::{CutLimit, CutWalks};
use crate::input::Outline;
use crate::sweep::{self, Arrangement};
use crate::{Curve, Error, Piece, Place, Report};

#[inline(never)] // The JavaScript package leaves it out.
pub(super) fn decide(
    limit: CutLimit,
    outline: &Outline,
    junctions: &Junctions,
) -> Result<Report, Error> {
    if !junctions.branches() {
        return decide_chains(limit, outline, &junctions.chains());
    }
    let graph = match sweep::of_everything(outline) {
        Ok(graph) => graph,
        Err(crossing) => return Ok(crossing.report(outline)),
    };
    let cut = CutWalks::new(limit, outline, &graph)?;
    let report = weakly_core::check(&graph, &cut.walks).map_err(Error::from_core)?;
    if report.place().is_none() {
        return Ok(super::without_contacts(outline));
    }
    Ok(report.map_place(|place| {
        let at = outline.points[graph.nodes[place.at as usize].vertex as usize];
        outline.place(at, cut.edges[place.curve][place.edge] as usize)
    }))
}

/// Where only two ends meet, the lines are one line, which needs no cuts.
fn decide_chains(limit: CutLimit, outline: &Outline, chains: &[Chain]) -> Result<Report, Error> {
    // Each edge of a chain, by its number in the outline, with the point that it leads to.
    let edges = |chain: &Chain| {
        let links = chain
            .links
            .clone()
            .into_iter()
            .map(|(curve, backward)| (outline.curves[curve], backward));
        links.flat_map(|(span, backward)| {
            span.edges().map(move |edge| match backward {
                true => [span.first + span.last - edge - 1; 2],
                false => [edge, edge + 1],
            })
        })
    };
    let start = |chain: &Chain| match chain.links[0] {
        (curve, true) => outline.curves[curve].last,
        (curve, false) => outline.curves[curve].first,
    };
    let path = |chain: &Chain| -> Vec<Coord> {
        let points = [start(chain)].into_iter().chain(edges(chain).map(|[_, end]| end));
        points.map(|point| outline.points[point]).collect()
    };
    let paths: Vec<_> = chains.iter().map(path).collect();
    let is_closed = |chain: &Chain| chain.closed || outline.curves[chain.links[0].0].closed;
    let curves: Vec<_> =
        paths.iter().zip(chains).map(|(path, chain)| Curve::new(path, is_closed(chain))).collect();
    Ok(super::check(limit, &curves)?.map_place(|Place { at, curve, edge, .. }| {
        let chain = &chains[curve];
        outline.place(at, edges(chain).nth(edge).map_or(start(chain), |[edge, _]| edge))
    }))
}

/// For each curve, the given edges that hold its share of a smallest set of steps that fail. `whole` has all its edges.
#[inline(never)] // The JavaScript package leaves it out.
pub(super) fn suspects(
    limit: CutLimit,
    outline: &Outline,
    graph: &Arrangement,
    whole: &[Piece],
) -> Result<Vec<Piece>, Error> {
    let cut = CutWalks::new(limit, outline, graph)?;
    let explanation = weakly_core::explain(graph, &cut.walks).map_err(Error::from_core)?;
    let cover = |pieces: &[Piece]| {
        let (first, last) = (pieces[0], pieces[pieces.len() - 1]);
        let (whole, edges) = (whole[first.curve], &cut.edges[first.curve]);
        if whole.closed {
            return whole;
        }
        // Repeated vertices at an end are kept, as the junction is beyond them.
        let given = |step: usize| outline.place_of(edges[step] as usize).edge;
        let start = if first.start == 0 { 0 } else { given(first.start) };
        let end = last.start + last.edges;
        let end = if end == edges.len() { whole.edges } else { given(end - 1) + 1 };
        Piece { start, edges: end - start, ..whole }
    };
    let pieces = explanation.as_ref().map_or(&[][..], |explanation| explanation.pieces());
    Ok(pieces.chunk_by(|a, b| a.curve == b.curve).map(cover).collect())
}
