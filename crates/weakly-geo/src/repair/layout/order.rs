//! Lanes for walks that have no witness, so that a picture can show the fault.

use std::collections::BTreeMap;

use weakly_core::{Strand, Walk, Witness};

use crate::Error;
use crate::sweep::Arrangement;
use crate::verdict::CutWalks;

/// A witness if there is one. Otherwise the orders of the longest tail of the steps that has one, with the
/// steps before it in the outer lanes: only those then cross anything.
pub(super) fn best_effort(graph: &Arrangement, cut: &CutWalks) -> Result<Witness<u32>, Error> {
    if let Some(witness) = cut.witness(graph)? {
        return Ok(witness);
    }
    let tails = |mut dropped: usize| {
        let shorten = |walk: &Walk<u32>| {
            let here = dropped.min(walk.darts().len());
            dropped -= here;
            let (rest, [start, end]) = (&walk.darts()[here..], walk.joins());
            Walk::new(rest.iter().copied(), walk.is_closed() && here == 0)
                .with_joins([start.filter(|_| here == 0), end.filter(|_| !rest.is_empty())])
        };
        cut.walks.iter().map(shorten).collect::<Vec<_>>()
    };
    let (mut too_few, mut enough) = (0, cut.edges.iter().map(Vec::len).sum());
    while too_few + 1 < enough {
        let middle = usize::midpoint(too_few, enough);
        let report = weakly_core::check(graph, &tails(middle)).map_err(Error::from_core)?;
        *if report.is_weakly_simple() { &mut enough } else { &mut too_few } = middle;
    }
    let tails = tails(enough);
    let dropped_from = |walk: usize| cut.edges[walk].len() - tails[walk].darts().len();
    let witness = weakly_core::witness(graph, &tails).map_err(Error::from_core)?;
    let mut orders: BTreeMap<u32, Vec<Strand>> = BTreeMap::new();
    for (dart, strands) in witness.iter().flat_map(Witness::orders) {
        let renumbered = strands
            .iter()
            .map(|&Strand { walk, step }| Strand { walk, step: step + dropped_from(walk) });
        orders.insert(dart, renumbered.collect());
    }
    for (walk, darts) in cut.walks.iter().map(Walk::darts).enumerate() {
        for (step, &dart) in darts[..dropped_from(walk)].iter().enumerate() {
            let listed = if orders.contains_key(&dart) { dart } else { graph.mate(dart) };
            orders.entry(listed).or_default().push(Strand { walk, step });
        }
    }
    Ok(orders.into_iter().collect())
}
