//! Validity without a sweep, for rings that touch only at vertices of both.
//!
//! That is how the results of make-valid are. The search for pairs of edges finds every two rings that share a vertex,
//! and the four edges there are then all that matters.

use petgraph::unionfind::UnionFind;

use super::Shells;
use super::validity::check_nesting;
use crate::exact::{Ends, comes_first, straddling};
use crate::filter::boxes::Stopped;
use crate::filter::{Judge, Suspects};
use crate::input::Outline;

/// How many pairs of boxes, and of edges, may be compared for each edge. Any constant keeps the sweep's bound.
const WORK_PER_EDGE: usize = 8;

/// `true` proves that the polygons are OGC-valid. `false` proves nothing.
pub(crate) fn is_plainly_valid(
    outline: &Outline,
    shells: &Shells,
    suspects: &mut Suspects,
) -> bool {
    let _span = tracing::debug_span!("touches").entered();
    let work = WORK_PER_EDGE * outline.points.len();
    let mut touches =
        Touches { outline, shells, is_shared: Vec::new(), groups: None, allowance: work };
    outline.has_only_proper_rings()
        && suspects.search(outline, work, &mut touches).is_ok()
        && check_nesting(outline, shells, |point| touches.is_shared.get(point) != Some(&true))
            .is_ok()
}

struct Touches<'a> {
    outline: &'a Outline,
    shells: &'a Shells,
    /// For each vertex that starts an edge. Empty while none is.
    is_shared: Vec<bool>,
    /// The rings of one polygon that touches join. A cycle of them may cut its interior in two.
    groups: Option<UnionFind<usize>>,
    allowance: usize,
}

impl Judge for Touches<'_> {
    /// If two edges have any end in common, the two that start there come up as well.
    #[inline]
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let (one, other) = (self.outline.edge(first), self.outline.edge(second));
        let ends = Ends::of(one, other);
        if ends.starts_meet() {
            return self.touch(first, second).ok_or(Stopped);
        }
        (ends.any_meet() || straddling(one, other).1 == 1).then_some(()).ok_or(Stopped)
    }
}

impl Touches<'_> {
    fn touch(&mut self, first: usize, second: usize) -> Option<()> {
        let Self { outline, shells, .. } = *self;
        let [ring, other] = [first, second].map(|vertex| outline.curve_of(vertex));
        let ([from, to], [c, d]) = (outline.neighbors(first), outline.neighbors(second));
        let is_left = |end| comes_first(outline.points[first], to, from, end);
        if ring == other || is_left(c)? != is_left(d)? {
            return None;
        }
        self.is_shared.resize(outline.points.len(), false);
        (self.is_shared[first], self.is_shared[second]) = (true, true);
        let is_connected = shells[ring] != shells[other]
            || self.groups.get_or_insert_with(|| UnionFind::new(shells.len())).union(ring, other);
        is_connected.then_some(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::invalidity;
    use super::*;

    #[test]
    fn only_valid_polygons_pass_and_many_that_touch_do() {
        let (rng, suspects) = (&mut fastrand::Rng::with_seed(1), &mut Suspects::default());
        let (mut touching, mut with_holes) = (0, 0);
        for _ in 0..4000 {
            let (mut rings, mut shells) = (Vec::<Vec<[i32; 2]>>::new(), Vec::new());
            // Rings stay while the polygons are valid, so that each try is near to being so.
            for _ in 0..30 {
                let known = rings.concat();
                let point = |_| match rng.choice(&known).filter(|_| rng.u8(..3) == 0) {
                    Some(&known) => known,
                    None => [rng.i32(0..9), rng.i32(0..9)],
                };
                rings.push((0..3 + known.len() % 3).map(point).collect());
                let is_hole = rng.bool();
                shells.push(*shells.last().filter(|_| is_hole).unwrap_or(&Some(shells.len())));
                let mut outline = Outline::default();
                rings.iter().for_each(|ring| outline.add(ring, true).unwrap());
                let is_valid = invalidity(&outline, &shells, suspects).is_none();
                if is_plainly_valid(&outline, &shells, suspects) {
                    assert!(is_valid, "{rings:?} {shells:?}");
                    let touches = rings[rings.len() - 1].iter().any(|point| known.contains(point));
                    touching += usize::from(touches);
                    with_holes += usize::from(touches && is_hole);
                }
                if !is_valid {
                    _ = (rings.pop(), shells.pop());
                }
            }
        }
        assert!(touching > 1000 && with_holes > 30, "{touching} {with_holes}");
    }

    #[test]
    fn a_hole_that_cuts_its_polygon_in_two_does_not_pass() {
        let passes = |hole: [[i32; 2]; 3]| {
            let mut outline = Outline::default();
            outline.add(&[[0, 0], [9, 0], [9, 9], [0, 9]], true).unwrap();
            outline.add(&hole, true).unwrap();
            is_plainly_valid(&outline, &[Some(0); 2], &mut Suspects::default())
        };
        assert!(passes([[0, 0], [8, 8], [5, 2]]));
        assert!(!passes([[0, 0], [9, 9], [5, 2]]));
    }
}
