//! The three questions: whether, how, and why not.

use tracing::debug_span;

use crate::engine::{self, End, Obstruction};
use crate::trace::Trace;
use crate::{
    Embedding, Error, Explanation, Junctions, Piece, Report, Strand, Walk, Witness, network,
};

/// Judges `walks` together.
///
/// Takes O(n log n) time and O(n) memory for `n` steps in all. No walks at all are simple. [`Walk::with_joins`] has
/// the cost for a network.
///
/// # Errors
///
/// If a walk names an unknown dart or is not connected, if the graph contradicts itself, or past
/// 250,000,000 steps. For a network, also if joined ends do not meet; and if it branches, past 5,000,000 steps or
/// [the limit on work](Error::TooMuchWork).
pub fn check<G: Embedding + ?Sized>(
    graph: &G,
    walks: &[Walk<G::Dart>],
) -> Result<Report<G::Node>, Error> {
    let _span = debug_span!("decide").entered();
    let trace = Trace::new(graph, walks)?;
    let Some(contact) = trace.contact else {
        let stands_still = walks.iter().any(|walk| walk.darts().is_empty());
        return Ok(if stands_still { Report::standing_still() } else { Report::simple() });
    };
    Ok(match obstruction(&trace)? {
        None => Report::touching(contact),
        Some(obstruction) => Report::failing(obstruction.fault, trace.place(obstruction.origin)),
    })
}

fn obstruction<G: Embedding + ?Sized>(trace: &Trace<G>) -> Result<Option<Obstruction>, Error> {
    Ok(match &trace.junctions {
        None => engine::decide(&trace.input).err(),
        Some(junctions) => network::solve(&trace.input, junctions, false)?.err(),
    })
}

/// A proof that `walks` are simple or weakly simple, or `None` if they are not.
///
/// Takes O(n log n) time and O(n) memory. [`verify`](crate::verify) checks the proof.
///
/// # Errors
///
/// As for [`check`].
pub fn witness<G: Embedding + ?Sized>(
    graph: &G,
    walks: &[Walk<G::Dart>],
) -> Result<Option<Witness<G::Dart>>, Error> {
    let _span = debug_span!("witness").entered();
    let trace = Trace::new(graph, walks)?;
    let walk_ends = &trace.input.walk_ends;
    let strand = |step: u32| {
        let walk = walk_ends.partition_point(|&(end, _)| end <= step);
        Strand { walk, step: step as usize - trace.input.steps_of(walk).start }
    };
    let tails = (0..trace.input.twisted.len() as u32).map(|segment| End::from_index(2 * segment));
    Ok(match &trace.junctions {
        None => engine::arrange(&trace.input).ok().map(|orders| {
            tails
                .map(|tail| (trace.dart(tail), orders.steps_along(tail.segment()).map(strand)))
                .collect()
        }),
        Some(junctions) => network::solve(&trace.input, junctions, true)?.ok().map(|orders| {
            tails
                .zip(orders)
                .map(|(tail, steps)| (trace.dart(tail), steps.into_iter().map(strand)))
                .collect()
        }),
    })
}

/// The pieces of `walks` that are not weakly simple on their own, or `None` if the walks are.
///
/// See [`Explanation`] for what is guaranteed, and at what cost.
///
/// # Errors
///
/// As for [`check`].
pub fn explain<G: Embedding + ?Sized>(
    graph: &G,
    walks: &[Walk<G::Dart>],
) -> Result<Option<Explanation<G::Node>>, Error> {
    let _span = debug_span!("explain").entered();
    // Errors must count the caller's walks, which the pieces below do not.
    let trace = Trace::new(graph, walks)?;
    let whole = |(curve, walk): (usize, &Walk<G::Dart>)| Piece {
        curve,
        start: 0,
        edges: walk.darts().len(),
        closed: walk.is_closed(),
    };
    let cut_out = |piece: &Piece| {
        let (darts, joins) = (walks[piece.curve].darts(), walks[piece.curve].joins());
        Walk::new(piece.edge_numbers(darts.len()).map(|step| darts[step]), piece.closed)
            .with_joins(piece.joins(darts.len(), joins))
    };
    let judge = |pieces: &[Piece]| check(graph, &pieces.iter().map(cut_out).collect::<Vec<_>>());
    let everything = walks.iter().enumerate().map(whole);
    if !trace.junctions.as_ref().is_some_and(Junctions::branches) {
        return Explanation::minimize(everything, judge);
    }
    let Some(Obstruction { origin, .. }) = obstruction(&trace)? else { return Ok(None) };
    let fails = |pieces: &[Piece]| judge(pieces).is_ok_and(|report| !report.is_weakly_simple());
    let suspects = network::suspects(&trace.input, origin, everything.collect(), fails);
    Explanation::minimize_network(suspects, judge)
}
