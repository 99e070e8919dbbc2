//! From an outline to a verdict, a witness or an explanation.
//!
//! 1. **Find the contacts.** A search of boxes and a sweep find two edges that cross, or the graph of those that touch.
//! 2. **Choose** the cheapest [`Way`] that can judge that graph.
//! 3. **Judge** whether the passes through the contacts can be kept apart.

mod bars;
mod collars;
mod cut;
mod explain;
mod faces;
mod limit;
mod network;
mod walks;
mod witness;

pub(crate) use cut::CutWalks;
pub(crate) use explain::explain;
pub(crate) use limit::CutLimit;
pub use witness::{Overlap, Strand, Witness};
pub(crate) use witness::{find as find_witness, holds as witness_holds};

use crate::deep::{self, Failure};
use crate::filter::{Suspects, all_edges, is_star, with_outline};
use crate::input::{Curves, Outline};
use crate::shortcuts::Shortcut;
use crate::sweep::{self, Arrangement};
use crate::{Error, Report};

/// Up to this many cuts for each vertex, making them is cheaper than avoiding them. With 0, image contours take
/// 3% more instructions; 8 gains nothing on real data, and would let the walks take four times the memory.
const CHEAP_CUTS_PER_VERTEX: u64 = 2;

/// Past this many, moving bundles is faster than cutting. On five deep families the two break even at 4 to 13.
const DEEP_CUTS_PER_VERTEX: u64 = 6;

pub(crate) fn check(limit: CutLimit, shape: &(impl Curves + ?Sized)) -> Result<Report, Error> {
    with_outline(shape, |outline, suspects| match outline.junctions() {
        Some(junctions) => network::decide(limit, outline, &junctions),
        None => decide(limit, outline, suspects),
    })
}

pub(crate) fn decide(
    limit: CutLimit,
    outline: &Outline,
    suspects: &mut Suspects,
) -> Result<Report, Error> {
    if is_star(outline) {
        return Ok(Report::simple());
    }
    // Small rings that can all step aside the same way need no graph.
    if Shortcut::Collars.is_on()
        && limit != CutLimit::NO_CUTS
        && let Some(report) = collars::judge(outline, suspects)
    {
        return Ok(report);
    }
    match sweep::of_suspects(outline, suspects) {
        Ok(Some(graph)) => decide_by(limit, outline, graph),
        Ok(None) => Ok(without_contacts(outline)),
        Err(crossing) => Ok(crossing.report(outline)),
    }
}

/// For a caller that has swept the suspects already.
pub(crate) fn decide_by(
    limit: CutLimit,
    outline: &Outline,
    mut graph: Arrangement,
) -> Result<Report, Error> {
    let Some(contact) = graph.first_contact(outline) else { return Ok(without_contacts(outline)) };
    let failure = match Way::choose(limit, outline, &mut graph) {
        Way::Walks => walks::find_failure(outline, graph)?,
        Way::Bundles => {
            drop(graph);
            find_failure_by_bundles(outline)?
        }
    };
    Ok(failure.unwrap_or(Report::touching(contact)))
}

/// How curves that touch are judged.
enum Way {
    /// Edges are cut at the vertices on them, and the core judges the walks.
    Walks,
    /// Overlapping edges are moved in bundles and never cut. This takes any input, but has the largest constant.
    Bundles,
}

impl Way {
    /// It may rewrite the graph to one with the same verdict and fewer cuts.
    fn choose(limit: CutLimit, outline: &Outline, graph: &mut Arrangement) -> Self {
        let per_vertex = |cuts: u64| (cuts * outline.points.len() as u64).min(limit.of(outline));
        if limit == CutLimit::NO_CUTS {
            return Self::Bundles;
        }
        if Shortcut::Bars.is_on() && graph.cuts > per_vertex(CHEAP_CUTS_PER_VERTEX) {
            bars::avoid_cuts(outline, graph);
        }
        let has_few_cuts = graph.cuts <= per_vertex(DEEP_CUTS_PER_VERTEX);
        if Shortcut::Walks.is_on() && has_few_cuts { Self::Walks } else { Self::Bundles }
    }
}

fn find_failure_by_bundles(outline: &Outline) -> Result<Option<Report>, Error> {
    let graph = sweep::of_selected(outline, &all_edges(outline))
        .map_err(|crossing| crossing.error(outline))?;
    let report =
        |Failure { fault, point }| Report::failing(fault, outline.place_of(point as usize));
    Ok(deep::find_failure(outline, &graph)?.map(report))
}

/// A curve of one point can always step aside, but it is not simple.
pub(crate) fn without_contacts(outline: &Outline) -> Report {
    let point = outline.curves.iter().find(|span| span.is_point());
    point.map_or_else(Report::simple, |span| Report::touching(outline.place_of(span.first)))
}

#[cfg(test)]
mod tests;
