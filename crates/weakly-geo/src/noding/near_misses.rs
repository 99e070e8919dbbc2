//! Shows that snapping would move nothing, as is so for most shapes, by one search of boxes.

use geo_types::Coord;
use wide::f64x2;

use crate::exact::{Edge, lies_on};
use crate::filter::boxes::Stopped;
use crate::filter::{Judge, Suspects, is_star_with_clearance};
use crate::input::{Outline, Span};

/// How many pairs of boxes, and of edges, may be compared for each edge. Any constant keeps the bound.
const WORK_PER_EDGE: usize = 16;

/// `true` proves that no vertex is within `reach` of another, or of an edge, without being exactly on it. `false` proves
/// nothing.
pub(super) fn are_absent(outline: &Outline, reach: f64, suspects: &mut Suspects) -> bool {
    let work = WORK_PER_EDGE * outline.points.len();
    // Twice the distance covers all rounding, here and in snapping.
    let mut judge = Clearance { outline, reach: 2.0 * reach, allowance: work };
    if is_star_with_clearance(outline, judge.reach) {
        return true;
    }
    // The search knows only edges.
    !outline.curves.iter().any(|span| span.is_point())
        && suspects.search(outline, work, &mut judge).is_ok()
}

struct Clearance<'a> {
    outline: &'a Outline,
    reach: f64,
    allowance: usize,
}

impl Clearance<'_> {
    fn are_apart(&self, a: Coord, b: Coord) -> bool {
        (a.x - b.x).abs().max((a.y - b.y).abs()) > self.reach
    }

    #[inline]
    fn is_clear(&self, point: Coord, edge @ [a, b]: Edge) -> bool {
        let vector = |point: Coord| f64x2::from_array(point.into());
        let (to_a, to_b) = (vector(a) - vector(point), vector(b) - vector(point));
        let beyond = to_a.fast_min(to_b).fast_max(-to_a.fast_max(to_b));
        if beyond.simd_gt(f64x2::splat(self.reach)).any() {
            return true;
        }
        let (along, offset) = (b - a, point - a);
        let (left, right) = (along.x * offset.y, along.y * offset.x);
        let error = 8.0 * f64::EPSILON * (left.abs() + right.abs()) + f64::MIN_POSITIVE;
        // After an overflow the error is infinite or NaN, and nothing exceeds it.
        (left - right).abs() > self.reach * (along.x.abs() + along.y.abs()) + error
            || lies_on(point, edge)
                && edge.iter().all(|&end| end == point || self.are_apart(end, point))
    }
}

impl Judge for Clearance<'_> {
    fn reach(&self) -> Option<f64> {
        Some(self.reach)
    }

    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let [one, other] = [first, second].map(|edge| self.outline.edge(edge));
        let is_clear = |ends: Edge, edge| ends.iter().all(|&end| self.is_clear(end, edge));
        (is_clear(one, other) && is_clear(other, one)).then_some(()).ok_or(Stopped)
    }

    /// A vertex is on two edges, of which one is not next to whatever edge it is near. That leaves a curve's ends.
    fn end_curve(&mut self, Span { first, last, .. }: Span) -> Result<(), Stopped> {
        self.pair(first, (first + 1).min(last - 1))?;
        self.pair(last.saturating_sub(2).max(first), last - 1)
    }
}
