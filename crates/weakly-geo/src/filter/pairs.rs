//! The pairs of edges whose boxes overlap.

use geo_types::Coord;

use super::boxes::{BoxTree, LANES, Pack, Stopped, corners};
use super::coarse::CoarseSearch;
use crate::input::{Outline, Span};
use crate::shortcuts::Shortcut;

/// Buffers for larger shapes are not kept between calls. This is a bound on idle memory, about 2 MB a thread, and not
/// a tuned value: a shape of this size takes far longer than allocating for it.
pub(super) const KEPT_VERTICES: usize = 1 << 16;

/// Looks closely at what the search finds, and stops it when it has seen enough.
pub(crate) trait Judge {
    /// Two edges, the lower first, that are not consecutive in the outline. They may be a ring's first and last.
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped>;

    /// It also wants the edges whose boxes are no further apart than this, along each axis.
    fn reach(&self) -> Option<f64> {
        None
    }

    /// So many more edges have come into the search.
    fn enter(&mut self, _edges: usize) {}

    /// All edges of a curve have come into it.
    fn end_curve(&mut self, _span: Span) -> Result<(), Stopped> {
        Ok(())
    }
}

/// Up to eight consecutive edges, with their points rounded.
struct Strip {
    /// All x, then all y, measured from the shape's first point. A short strip repeats its last.
    points: [[f32; LANES + 1]; 2],
    first_edge: u32,
    edges: u32,
}

impl Strip {
    #[inline]
    fn new(path: &[Coord], first_edge: usize, origin: Coord) -> Self {
        let edges = LANES.min(path.len() - 1);
        let path: [Coord; LANES + 1] = match path.first_chunk() {
            Some(&full) => full,
            None => std::array::from_fn(|point| path[point.min(edges)]),
        };
        let mut points = [[0.0; LANES + 1]; 2];
        for (lane, point) in path.iter().enumerate() {
            (points[0][lane], points[1][lane]) =
                ((point.x - origin.x) as f32, (point.y - origin.y) as f32);
        }
        Self { points, first_edge: first_edge as u32, edges: edges as u32 }
    }

    #[inline]
    fn boxes(&self, margin: Option<f32>) -> Pack {
        let boxes = Pack::of_path(&self.points, self.edges);
        margin.map_or(boxes, |margin| boxes.grown(margin))
    }
}

/// A reach, with room for the rounding of strips. It fails where `f32` would overflow.
fn margin(points: &[Coord], reach: f64) -> Result<f32, Stopped> {
    let [low, high] = corners(points);
    let size = ((high.x - low.x).max(high.y - low.y).max(0.0) + reach) as f32;
    let margin = reach as f32 + 4.0 * f32::EPSILON * size + f32::MIN_POSITIVE;
    (size < f32::MAX / 4.0).then_some(margin).ok_or(Stopped)
}

/// The search's buffers.
#[derive(Default)]
pub(crate) struct PairSearch {
    pub(super) coarse: CoarseSearch,
    strips: Vec<Strip>,
    tree: BoxTree,
}

impl PairSearch {
    /// Stops if `judge` says so, or after comparing `budget` pairs of strips and nodes of the tree.
    pub(crate) fn run(
        &mut self,
        outline: &Outline,
        budget: usize,
        judge: &mut impl Judge,
    ) -> Result<(), Stopped> {
        let flat = Shortcut::FlatSearch.is_on().then(|| self.coarse.run(outline, judge)).flatten();
        flat.unwrap_or_else(|| match outline.points.len() {
            ..=KEPT_VERTICES => self.run_tree(outline, budget, judge),
            _ => Self::default().run_tree(outline, budget, judge),
        })
    }

    #[inline(never)]
    fn run_tree(
        &mut self,
        outline: &Outline,
        budget: usize,
        judge: &mut impl Judge,
    ) -> Result<(), Stopped> {
        let (Self { strips, tree, .. }, Outline { points, curves, .. }) = (self, outline);
        let margin = judge.reach().map(|reach| margin(points, reach)).transpose()?;
        strips.clear();
        let most = points.len() / LANES + curves.len();
        strips.reserve(most);
        tree.clear();
        tree.reserve(most, curves.len());
        for &span in curves.iter().filter(|span| !span.is_point()) {
            for first in span.edges().step_by(LANES) {
                let strip = Strip::new(&points[first..=span.last], first, points[0]);
                let boxes = strip.boxes(margin);
                judge.enter(strip.edges as usize);
                boxes.pairs_within(2).try_for_each(|(i, j)| judge.pair(first + i, first + j))?;
                tree.add(strips.len(), boxes.union());
                strips.push(strip);
            }
            // A curve's strips make a subtree of their own, as they are neighbours and the next curve's need not be.
            if span.edges().len() > LANES {
                tree.group_last(span.edges().len().div_ceil(LANES));
            }
            judge.end_curve(span)?;
        }
        if strips.len() < 2 {
            return Ok(());
        }
        tree.find_pairs(budget, |a, b| {
            let (a, b) = if a.item() < b.item() { (a, b) } else { (b, a) };
            let (first, second) = (&strips[a.item()], &strips[b.item()]);
            let pairs = first.boxes(margin).pairs_with(&second.boxes(margin), b.bounds);
            let [first, second] = [first, second].map(|strip| strip.first_edge as usize);
            // The last edge of a strip and the first of the next share a corner, which is no contact.
            let mut pairs =
                if first + LANES == second { pairs.without((LANES - 1, 0)) } else { pairs };
            pairs.try_for_each(|(i, j)| judge.pair(first + i, second + j))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::boxes::corners;
    use super::*;

    impl Judge for Vec<[usize; 2]> {
        fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
            self.push([first, second]);
            Ok(())
        }
    }

    #[test]
    fn both_searches_give_every_pair_of_boxes_that_overlap_once() {
        let (rng, search) = (&mut fastrand::Rng::with_seed(1), &mut PairSearch::default());
        for _ in 0..3000 {
            let scale = rng.choice([1.0, 1.0, 0.1, 5e-324, 1e-305, 1e300, 3e306]).unwrap();
            let mut outline = Outline::default();
            for _ in 0..rng.usize(1..4) {
                let mut at = [rng.i32(-50..50), rng.i32(-9..9)];
                let length = rng.usize(1..60);
                let step = |_| {
                    at = at.map(|value| (value + rng.i32(-2..3)).clamp(-50, 50));
                    at.map(|value| f64::from(value) * scale)
                };
                let path: Vec<_> = (0..length).map(step).collect();
                outline.add(&path, path.len() % 3 > 0).unwrap();
            }
            let edges: Vec<_> = outline.curves.iter().flat_map(|span| span.edges()).collect();
            let overlap = |&[a, b]: &[usize; 2]| {
                let [a, b] = [a, b].map(|edge| corners(&outline.edge(edge)));
                [(a, b), (b, a)]
                    .iter()
                    .all(|([low, _], [_, high])| low.x <= high.x && low.y <= high.y)
            };
            let all = edges.iter().flat_map(|&a| edges.iter().map(move |&b| [a, b]));
            let expected: Vec<_> = all.filter(|[a, b]| a + 1 < *b).filter(overlap).collect();
            let (mut either, mut tree) = (Vec::new(), Vec::new());
            assert!(search.run(&outline, usize::MAX, &mut either).is_ok());
            assert!(search.run_tree(&outline, usize::MAX, &mut tree).is_ok());
            for mut found in [either, tree] {
                found.sort_unstable();
                // Rounding may add pairs, but not on a small lattice.
                found.retain(|pair| scale == 1.0 || overlap(pair));
                assert_eq!(found, expected, "{:?}", outline.points);
            }
        }
    }
}
