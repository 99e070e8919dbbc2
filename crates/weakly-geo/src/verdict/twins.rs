//! A direct test for small rings that meet only at vertices, and at each only twice. That is how keyholes are.
//!
//! The search for pairs of edges finds each such vertex its *twin*, the other vertex at the same point, and the four edges
//! there are then all that matters. Two passes that run together form a stretch with no branch. They can be kept apart
//! exactly if each leaves the stretch on the side on which it joined. A pass that turns back keeps its side.
//!
//! ```text
//!   left ──┐         ┌── left
//!          ╞═════════╡
//!  right ──┘         └── right
//! ```

use crate::Report;
use crate::exact::{are_joined_or_apart, comes_first, half_turns};
use crate::filter::boxes::Stopped;
use crate::filter::{Judge, Suspects};
use crate::input::{Outline, Span};
use crate::sweep::NONE;

/// How many pairs of edges may be compared for each edge. Two twins make four.
const WORK_PER_EDGE: usize = 4;

/// The report on simple or weakly simple rings. `None` proves nothing.
pub(super) fn judge(outline: &Outline, suspects: &mut Suspects) -> Option<Report> {
    let _span = tracing::debug_span!("twins").entered();
    if !outline.has_only_proper_rings() {
        return None;
    }
    let mut twins =
        Twins { outline, of: Vec::new(), allowance: WORK_PER_EDGE * outline.points.len() };
    suspects.search_small(outline, &mut twins)?.ok()?;
    if twins.of.is_empty() {
        return Some(Report::simple());
    }
    outline.curves.iter().try_for_each(|&span| twins.follow(span))?;
    outline.curves.iter().find_map(|&span| twins.first_contact(span))
}

struct Twins<'a> {
    outline: &'a Outline,
    /// For each vertex that starts an edge. Empty while there are none.
    of: Vec<u32>,
    allowance: usize,
}

impl Judge for Twins<'_> {
    /// Edges with a common end may overlap too. Then some vertex lies inside an edge, and in any ring but a triangle that
    /// shows again: as two edges that touch without a common end, or as two that leave twins in one direction.
    #[inline]
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let ([a, b], [c, d]) = (self.outline.edge(first), self.outline.edge(second));
        if a == c {
            self.of.resize(self.outline.points.len(), NONE);
            let earlier = self.of[first].min(self.of[second]);
            (self.of[first], self.of[second]) = (second as u32, first as u32);
            return (earlier == NONE).then_some(()).ok_or(Stopped);
        }
        are_joined_or_apart([a, b], [c, d]).then_some(()).ok_or(Stopped)
    }
}

impl Twins<'_> {
    /// The tip of a spur has no twin, and needs none: the pass keeps its side there.
    fn follow(&self, span: Span) -> Option<()> {
        let mut sides = Sides::default();
        for (vertex, &twin) in
            span.edges().zip(&self.of[span.edges()]).filter(|(_, twin)| **twin != NONE)
        {
            let at = self.outline.points[vertex];
            let ([from, to], [c, d]) =
                (self.outline.neighbors(vertex), self.outline.neighbors(twin as usize));
            let is_left_of = |other| comes_first(at, to, from, other);
            let other_than = |shared| if c == shared { d } else { c };
            match [from, to].map(|end| (end == c) | (end == d) | (from == to)) {
                [false, false] => (is_left_of(c)? == is_left_of(d)?).then_some(())?,
                [false, true] => sides.join(is_left_of(other_than(to))?),
                [true, false] => sides.part(is_left_of(other_than(from))?)?,
                [true, true] => {
                    half_turns(at, from, if from == to { c } else { to })?;
                    sides.stay();
                }
            }
        }
        sides.hold_round_a_ring().then_some(())
    }

    fn first_contact(&self, span: Span) -> Option<Report> {
        let [before, after] = self.outline.neighbors(span.first);
        let vertex = span.edges().find(|&vertex| before == after || self.of[vertex] != NONE)?;
        let edge = vertex.saturating_sub(1).max(span.first);
        Some(Report::touching(self.outline.place(self.outline.points[vertex], edge)))
    }
}

/// What a curve has done so far in the stretches that it shares.
#[derive(Default)]
struct Sides {
    /// How it joined its latest stretch.
    joined_left: Option<bool>,
    /// How it left the stretch that it started in.
    first_parted_left: Option<bool>,
    has_company: bool,
}

impl Sides {
    fn join(&mut self, is_left: bool) {
        self.joined_left = Some(is_left);
    }

    fn stay(&mut self) {
        self.has_company = true;
    }

    /// `None` if it has changed sides.
    fn part(&mut self, is_left: bool) -> Option<()> {
        if self.joined_left.is_none() {
            self.first_parted_left = Some(is_left);
        }
        self.joined_left.is_none_or(|joined_left| joined_left == is_left).then_some(())
    }

    /// A ring that starts inside a stretch joins it last. One that never joins is wholly in it.
    fn hold_round_a_ring(&self) -> bool {
        (self.joined_left == self.first_parted_left || self.first_parted_left.is_none())
            && (self.joined_left.is_some() || !self.has_company)
    }
}
