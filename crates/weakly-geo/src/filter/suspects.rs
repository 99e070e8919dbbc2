//! Picks out the edges that touch another, so that the sweep pays only for contact.
//!
//! Most real shapes have none. This is only a shortcut: where boxes overlap too often, or contacts are
//! everywhere, it gives up after linear work and the sweep gets every edge.
//!
//! No constant here can change a verdict. The percentages below are instructions, counted by callgrind on samples of
//! the five real sets of the benchmarks, with one constant changed at a time.

use std::cmp::Ordering::Equal;

use super::boxes::Stopped;
use super::{Crossing, Judge, PairSearch};
use crate::exact::{Ends, lies_on, orientation, precedes, straddling};
use crate::input::{Outline, Span};
use crate::shortcuts::Shortcut;

/// How many pairs of boxes, and how many pairs of edges, may be compared for each edge. With 1 the search gives up
/// too soon on keyholes, which costs their make-valid 10%; 4 gains nothing.
const WORK_PER_EDGE: usize = 2;
/// What finding a contact is charged, in pairs of edges. Where most edges have a contact, sweeping them
/// all is cheaper than finding the rest. 0 costs make-valid on keyholes 2%, and 12 costs it 14%.
const WORK_PER_CONTACT: usize = 5;
/// Work that any shape may take, so that one knot at its start does not end the search. From 0 to 256 the cost moves
/// by under 1%. A sixteenth of the vertices is added, for a knot at the start of a large shape.
const BASE_WORK: usize = 64;

#[derive(Default)]
pub(crate) struct Suspects {
    search: PairSearch,
    /// For each point of the outline, whether an edge starts there that may touch another.
    edges: Vec<bool>,
}

/// What ends the search for suspects at once.
#[derive(Clone, Copy)]
pub(crate) enum Telltale {
    Crossing(Crossing),
    /// A curve comes back to this point of the outline.
    SelfContact(usize),
}

impl Suspects {
    /// For each point of the outline, whether a suspect edge starts there; `None` if there is none.
    pub(crate) fn find(&mut self, outline: &Outline) -> Result<Option<&[bool]>, Crossing> {
        self.run::<false>(outline).map_err(|telltale| match telltale {
            Telltale::Crossing(crossing) => crossing,
            Telltale::SelfContact(_) => unreachable!("it was not asked for"),
        })
    }

    /// As [`Self::find`], for curves that should be simple. It may stop at a curve's contact with itself, or miss it.
    pub(crate) fn find_between_curves(
        &mut self,
        outline: &Outline,
    ) -> Result<Option<&[bool]>, Telltale> {
        self.run::<true>(outline)
    }

    /// Lends the search's buffers to another judge. `None` unless the shape is small.
    pub(crate) fn search_small(
        &mut self,
        outline: &Outline,
        judge: &mut impl Judge,
    ) -> Option<Result<(), Stopped>> {
        self.search.coarse.run(outline, judge)
    }

    /// Lends the search's buffers to another judge, for a shape of any size.
    pub(crate) fn search(
        &mut self,
        outline: &Outline,
        budget: usize,
        judge: &mut impl Judge,
    ) -> Result<(), Stopped> {
        self.search.run(outline, budget, judge)
    }

    fn run<const STRICT: bool>(&mut self, outline: &Outline) -> Result<Option<&[bool]>, Telltale> {
        self.edges.clear();
        self.edges.resize(outline.points.len(), false);
        let allowance = BASE_WORK + outline.points.len() / 16;
        let mut judge = Accuser::<STRICT> {
            outline,
            suspect: &mut self.edges,
            any: false,
            telltale: None,
            allowance,
        };
        let gave_up = !Shortcut::Suspects.is_on()
            || self
                .search
                .run(outline, BASE_WORK + WORK_PER_EDGE * outline.points.len(), &mut judge)
                .is_err();
        let Accuser { any, telltale, .. } = judge;
        if gave_up {
            telltale.map_or(Ok(()), Err)?;
            self.edges = all_edges(outline);
        }
        Ok((any || gave_up).then_some(&self.edges))
    }
}

/// For each point of the outline, whether an edge starts there.
pub(crate) fn all_edges(outline: &Outline) -> Vec<bool> {
    let mut edges = vec![true; outline.points.len()];
    outline.curves.iter().for_each(|span| edges[span.last] = false);
    edges
}

/// Marks the edges that touch. If `STRICT`, a curve that touches itself ends the search.
struct Accuser<'a, const STRICT: bool> {
    outline: &'a Outline,
    suspect: &'a mut [bool],
    any: bool,
    telltale: Option<Telltale>,
    /// How many more pairs of edges it may look at.
    allowance: usize,
}

impl<const STRICT: bool> Judge for Accuser<'_, STRICT> {
    /// Work is granted as the strips come, so a shape that is all contacts is given up near its start.
    #[inline]
    fn enter(&mut self, edges: usize) {
        self.allowance += WORK_PER_EDGE * edges;
    }

    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let (one, other) = (self.outline.edge(first), self.outline.edge(second));
        let ends = Ends::of(one, other);
        // The sweep will compare two suspects anyway.
        let middle = self.between(first, second);
        if (self.suspect[first] & self.suspect[middle] & self.suspect[second])
            || (ends.start_meets_end() && self.outline.are_ring_ends(first, second + 1))
        {
            return Ok(());
        }
        if ends.any_meet() {
            return self.accuse([first, middle, second]);
        }
        match straddling(one, other) {
            (_, 1) => Ok(()),
            (-1, -1) => {
                self.telltale = Some(Telltale::Crossing(Crossing([first, second])));
                Err(Stopped)
            }
            _ => self.accuse([first, middle, second]),
        }
    }

    /// Of two consecutive edges that overlap, one touches the other's next neighbour, and so they are
    /// found. That leaves the corners at the curve's ends.
    fn end_curve(&mut self, Span { first, last, closed }: Span) -> Result<(), Stopped> {
        let mut test = |before: usize, after: usize| {
            let ([a, b], c) = (self.outline.edge(before), self.outline.points[after + 1]);
            if orientation(a, b, c) == Equal && precedes(a, b) == precedes(c, b) {
                self.mark([before, before, after]);
            }
        };
        if last - first > 1 {
            test(first, first + 1);
            test(last - 2, last - 1);
        }
        if closed {
            test(last - 1, first);
        }
        Ok(())
    }
}

impl<const STRICT: bool> Accuser<'_, STRICT> {
    /// The edge between two that are next but one, which may be half of a spur; otherwise `first`.
    fn between(&self, first: usize, second: usize) -> usize {
        first + usize::from(second == first + 2 && self.outline.has_edge(first + 1))
    }

    fn accuse(&mut self, edges @ [first, _, second]: [usize; 3]) -> Result<(), Stopped> {
        if STRICT && self.outline.curve_of(first) == self.outline.curve_of(second) {
            let ends = [(first, second), (first + 1, second), (second, first), (second + 1, first)];
            let contact = ends.into_iter().find(|&(point, edge)| {
                lies_on(self.outline.points[point], self.outline.edge(edge))
            });
            if let Some((point, _)) = contact {
                self.telltale = Some(Telltale::SelfContact(point));
                return Err(Stopped);
            }
        }
        self.mark(edges);
        Ok(())
    }

    fn mark(&mut self, edges: [usize; 3]) {
        edges.into_iter().for_each(|edge| self.suspect[edge] = true);
        self.any = true;
        self.allowance = self.allowance.saturating_sub(WORK_PER_CONTACT);
    }
}
