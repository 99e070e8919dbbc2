//! The reason for a "no": a smallest failing part, found by bisection.
//!
//! Any part of weakly simple curves is weakly simple. So an edge that cannot be dropped from a failing
//! set cannot be dropped from a smaller one either, and one pass over single edges proves minimality.

use std::ops::Range;

use crate::{Fault, Place, Report};

/// The search may judge this many edges in all, and `BUDGET_PER_EDGE` more for each edge of the input.
const BUDGET: usize = 4_000_000;
const BUDGET_PER_EDGE: usize = 16;
/// In place of `BUDGET` for a network that branches, whose edges take longer to judge.
const NETWORK_BUDGET: usize = 500_000;

/// A run of consecutive edges of one curve, or steps of one walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    /// The number of the curve.
    pub curve: usize,
    /// The number of the first edge.
    pub start: usize,
    /// How many edges. On a closed curve the run may go past the last edge and on from edge 0.
    pub edges: usize,
    /// Whether the piece is a whole closed curve. Any other piece is an open path.
    pub closed: bool,
}

impl Piece {
    /// The numbers of its edges, on a curve that has `count`.
    #[doc(hidden)]
    pub fn edge_numbers(self, count: usize) -> impl Iterator<Item = usize> {
        (self.start..self.start + self.edges).map(move |edge| edge % count)
    }

    /// Of the junctions at the ends of a curve of `count` edges, those that it reaches.
    #[doc(hidden)]
    pub fn joins<J>(self, count: usize, [start, end]: [Option<J>; 2]) -> [Option<J>; 2] {
        [start.filter(|_| self.start == 0), end.filter(|_| self.start + self.edges == count)]
    }

    /// Its vertices, on a path that ends with its first one if it is closed.
    #[doc(hidden)]
    pub fn vertices<V: Copy>(self, path: &[V]) -> impl Iterator<Item = V> {
        let ends = self.edge_numbers(path.len() - 1).map(|edge| edge + 1);
        std::iter::once(self.start).chain(ends).map(|vertex| path[vertex])
    }
}

/// Pieces of the input that are not weakly simple on their own.
///
/// Finding a small fault costs about as much as judging the input a few times. The work is bounded by
/// judging 4,000,000 edges plus 16 times the input, which proves faults of about a thousand edges
/// minimal; a larger one is trimmed at its ends only. For a network that branches, the bound is 500,000 edges plus 16
/// times a part round the fault. A piece that reaches a joined end of its walk stays joined there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation<P> {
    pieces: Vec<Piece>,
    minimal: bool,
    report: Report<P>,
}

impl<P> Explanation<P> {
    /// The pieces, ordered by curve. No edge is in two.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Whether it is proven that dropping any one edge leaves the pieces weakly simple.
    pub fn is_minimal(&self) -> bool {
        self.minimal
    }

    /// The fault that these pieces show, placed in the input's terms.
    ///
    /// If the input has several faults, this may not be the one that `check` reports.
    pub fn report(&self) -> &Report<P> {
        &self.report
    }

    /// Shrinks `suspects` while they still fail, for front ends whose curves are not walks.
    ///
    /// The suspects must not overlap or wrap round. `judge` gives the report on some pieces taken as
    /// curves of their own, numbered as it receives them. Returns `None` if the suspects do not fail.
    ///
    /// # Errors
    ///
    /// The error of `judge` on the suspects. A later error only keeps the result from being minimal.
    #[doc(hidden)]
    pub fn minimize<E>(
        suspects: impl IntoIterator<Item = Piece>,
        judge: impl FnMut(&[Piece]) -> Result<Report<P>, E>,
    ) -> Result<Option<Self>, E> {
        Self::minimize_within(BUDGET, suspects, judge)
    }

    /// As [`Self::minimize`], for a network that branches.
    ///
    /// # Errors
    ///
    /// The same.
    #[doc(hidden)]
    #[inline(never)] // The JavaScript package leaves it out.
    pub fn minimize_network<E>(
        suspects: impl IntoIterator<Item = Piece>,
        judge: impl FnMut(&[Piece]) -> Result<Report<P>, E>,
    ) -> Result<Option<Self>, E> {
        Self::minimize_within(NETWORK_BUDGET, suspects, judge)
    }

    fn minimize_within<E>(
        budget: usize,
        suspects: impl IntoIterator<Item = Piece>,
        mut judge: impl FnMut(&[Piece]) -> Result<Report<P>, E>,
    ) -> Result<Option<Self>, E> {
        let runs: Vec<_> = (suspects.into_iter().filter(|piece| piece.edges > 0))
            .map(|source| Run { source, edges: 0..source.edges })
            .collect();
        let Some(best) = explain_runs(&runs, &mut judge)? else { return Ok(None) };
        let size = edge_count(&runs);
        let budget = budget.saturating_add(size.saturating_mul(BUDGET_PER_EDGE));
        let mut search = Search { runs, size, best, judge, budget, proven: true };
        let mut block = size.next_power_of_two();
        while block > 1 {
            if search.is_futile() {
                return Ok(Some(search.best));
            }
            block /= 2;
            search.proven =
                search.size.div_ceil(block).saturating_mul(search.size) <= search.budget;
            if search.proven {
                search.drop_blocks(block);
            } else {
                search.trim_ends(block);
            }
        }
        Ok(Some(Self { minimal: search.proven, ..search.best }))
    }
}

/// What is left of part of a suspect. It never wraps, so that dropping edges keeps the others' order.
#[derive(Clone)]
struct Run {
    source: Piece,
    edges: Range<usize>,
}

fn edge_count(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.edges.len()).sum()
}

struct Search<P, J> {
    runs: Vec<Run>,
    size: usize,
    best: Explanation<P>,
    judge: J,
    budget: usize,
    /// Whether every block of the current size has been judged.
    proven: bool,
}

impl<P, E, J: FnMut(&[Piece]) -> Result<Report<P>, E>> Search<P, J> {
    /// A ring that only goes round too often is a spiral once any edge is dropped. That is worth proving only if the budget
    /// allows a try for each edge.
    fn is_futile(&self) -> bool {
        self.best.pieces.len() == 1
            && self.best.report.fault() == Some(Fault::WoundTooOften)
            && self.size.saturating_mul(self.size) > self.budget
    }

    fn drop_blocks(&mut self, block: usize) {
        let mut offset = 0;
        while offset < self.size {
            if !self.try_dropping(offset..offset + block) {
                offset += block;
            }
        }
    }

    fn trim_ends(&mut self, block: usize) {
        let (mut run, mut offset) = (0, 0);
        while run < self.runs.len() && self.budget > 0 {
            let length = self.runs[run].edges.len();
            let (block, end) = (block.min(length), offset + length);
            if !self.try_dropping(offset..offset + block) && !self.try_dropping(end - block..end) {
                (run, offset) = (run + 1, end);
            }
        }
    }

    /// Drops `dropped`, counted along all the runs, if the rest still fails.
    fn try_dropping(&mut self, dropped: Range<usize>) -> bool {
        let mut rest = Vec::with_capacity(self.runs.len() + 1);
        let mut offset = 0;
        for Run { source, edges } in &self.runs {
            let within =
                |position: usize| edges.start + position.saturating_sub(offset).min(edges.len());
            let parts = [edges.start..within(dropped.start), within(dropped.end)..edges.end];
            rest.extend(
                parts
                    .into_iter()
                    .filter(|part| !part.is_empty())
                    .map(|edges| Run { source: *source, edges }),
            );
            offset += edges.len();
        }
        self.budget = self.budget.saturating_sub(self.size);
        let outcome = explain_runs(&rest, &mut self.judge);
        self.proven &= outcome.is_ok();
        let Ok(Some(smaller)) = outcome else { return false };
        (self.best, self.size, self.runs) = (smaller, edge_count(&rest), rest);
        true
    }
}

/// Judges the runs, having joined those that meet across the start of a closed curve.
fn explain_runs<P, E>(
    runs: &[Run],
    judge: &mut impl FnMut(&[Piece]) -> Result<Report<P>, E>,
) -> Result<Option<Explanation<P>>, E> {
    let (mut pieces, mut periods) = (Vec::new(), Vec::new());
    for mut group in runs.chunk_by(|a, b| a.source == b.source) {
        let source = group[0].source;
        let mut wrapped = 0;
        if let [first, .., last] = group
            && source.closed
            && (first.edges.start, last.edges.end) == (0, source.edges)
        {
            (wrapped, group) = (first.edges.len(), &group[1..]);
        }
        for Run { edges, .. } in group {
            pieces.push(Piece {
                curve: source.curve,
                start: source.start + edges.start,
                edges: edges.len() + if edges.end == source.edges { wrapped } else { 0 },
                closed: source.closed && edges.len() == source.edges,
            });
            periods.push(source.start + source.edges);
        }
    }
    let report = judge(&pieces)?.map_place(|Place { at, curve, edge }| {
        Place::new(at, pieces[curve].curve, (pieces[curve].start + edge) % periods[curve])
    });
    Ok((!report.is_weakly_simple()).then_some(Explanation { pieces, minimal: false, report }))
}
