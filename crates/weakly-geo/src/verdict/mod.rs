//! From the sweep's graph to a verdict, a witness or an explanation.

mod bars;
mod contacts;
mod cut;
mod explain;
mod faces;
mod limit;
mod thin;
mod twins;
mod witness;

use std::cell::Cell;

pub(crate) use cut::CutWalks;
pub(crate) use explain::explain;
pub(crate) use limit::CutLimit;
use weakly_core::Embedding;
pub use witness::{Overlap, Strand, Witness};
pub(crate) use witness::{find as find_witness, holds as witness_holds};

use crate::deep::{self, Failure};
use crate::filter::{KEPT_VERTICES, Suspects, all_edges};
use crate::input::{Curves, Outline};
use crate::sweep::{self, Arrangement};
use crate::{Error, Place, Report};

/// Up to this many cuts for each vertex, making them is cheaper than avoiding them. With 0, image contours take
/// 3% more instructions; 8 gains nothing on real data, and would let the walks take four times the memory.
const CHEAP_CUTS_PER_VERTEX: u64 = 2;

/// Past this many, moving bundles is faster than cutting. On five deep families the two break even at 4 to 13.
const DEEP_CUTS_PER_VERTEX: u64 = 6;

thread_local! {
    /// Real files are mostly small simple rings, which then cost no allocation.
    static BUFFERS: Cell<Option<Box<(Outline, Suspects)>>> = const { Cell::new(None) };
}

/// Runs `work` on the outline of `shape`, with the thread's buffers.
pub(crate) fn with_outline<T>(
    shape: &(impl Curves + ?Sized),
    work: impl FnOnce(&Outline, &mut Suspects) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut buffers = BUFFERS.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let (outline, suspects) = &mut *buffers;
    outline.clear();
    let result = shape.add_to(outline).and_then(|()| work(outline, suspects));
    if outline.points.capacity() <= KEPT_VERTICES {
        // This fails only while the thread exits.
        let _ = BUFFERS.try_with(|kept| kept.set(Some(buffers)));
    }
    result
}

pub(crate) fn check(limit: CutLimit, shape: &(impl Curves + ?Sized)) -> Result<Report, Error> {
    with_outline(shape, |outline, suspects| decide(limit, outline, suspects))
}

pub(crate) fn decide(
    limit: CutLimit,
    outline: &Outline,
    suspects: &mut Suspects,
) -> Result<Report, Error> {
    if limit != CutLimit::NO_CUTS
        && let Some(report) = twins::judge(outline, suspects)
    {
        return Ok(report);
    }
    match sweep::of_suspects(outline, suspects) {
        Ok(None) => Ok(without_contacts(outline)),
        Ok(Some(graph)) => arrangement(limit, outline, graph),
        Err(crossing) => Ok(crossing.report(outline)),
    }
}

fn arrangement(
    limit: CutLimit,
    outline: &Outline,
    mut graph: Arrangement,
) -> Result<Report, Error> {
    let Some(contact) = graph.first_contact(outline) else { return Ok(without_contacts(outline)) };
    let per_vertex = |cuts: u64| (cuts * outline.points.len() as u64).min(limit.of(outline));
    if limit != CutLimit::NO_CUTS {
        if thin::keep_their_sides(outline, &graph) {
            return Ok(Report::touching(contact));
        }
        if graph.cuts > per_vertex(CHEAP_CUTS_PER_VERTEX) {
            bars::avoid_cuts(outline, &mut graph);
        }
        if graph.cuts <= per_vertex(DEEP_CUTS_PER_VERTEX) {
            return judge_walks(outline, graph, contact);
        }
    }
    drop(graph);
    without_cuts(outline, contact)
}

fn without_cuts(outline: &Outline, contact: Place) -> Result<Report, Error> {
    let graph = sweep::of_selected(outline, &all_edges(outline))
        .map_err(|crossing| crossing.error(outline))?;
    Ok(match deep::find_failure(outline, &graph)? {
        Some(Failure { fault, point }) => Report::failing(fault, outline.place_of(point as usize)),
        None => Report::touching(contact),
    })
}

fn judge_walks(outline: &Outline, mut graph: Arrangement, contact: Place) -> Result<Report, Error> {
    let walks = contacts::contact_walks(outline, &mut graph);
    graph.edge_ports = Vec::new();
    // Once bars are nodes, the ports are no longer in order.
    if graph.ranks.is_empty() && faces::bound_faces(&graph, &walks) {
        return Ok(Report::touching(contact));
    }
    let report = weakly_core::check(&graph, &walks).map_err(Error::from_core)?;
    if report.is_weakly_simple() {
        return Ok(Report::touching(contact));
    }
    Ok(report.map_place(|place| {
        let dart = walks[place.curve].darts()[place.edge];
        let port = if graph.tail(dart) == Some(place.at) { dart } else { graph.mate(dart) };
        // The port's own node, which is more exact than an expanded bar that has taken it over.
        let node = graph.nodes.partition_point(|node| node.first_port <= port) - 1;
        outline.place_of(graph.nodes[node].vertex as usize)
    }))
}

/// A curve of one point can always step aside, but it is not simple.
fn without_contacts(outline: &Outline) -> Report {
    let point = outline.curves.iter().find(|span| span.is_point());
    point.map_or_else(Report::simple, |span| Report::touching(outline.place_of(span.first)))
}

#[cfg(test)]
mod tests;
