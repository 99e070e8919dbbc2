//! The pairs of edges whose boxes overlap.

use geo_types::Coord;

use super::boxes::{Bounds, BoxTree, LANES, Pack, Stopped};
use crate::input::{Outline, Span};

/// A lone curve of up to this many strips is searched without a tree.
const SHORT_STRIPS: usize = 6;

/// Looks closely at what the search finds, and stops it when it has seen enough.
pub(crate) trait Judge {
    /// Two edges, the lower first, that are not consecutive in the outline. They may be a ring's first and last.
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped>;

    /// So many more edges have come into the search.
    fn enter(&mut self, edges: usize);

    /// All edges of a curve have come into it.
    fn end_curve(&mut self, span: Span) -> Result<(), Stopped>;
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
    fn boxes(&self) -> Pack {
        Pack::of_path(&self.points, self.edges)
    }
}

/// The search's buffers.
#[derive(Default)]
pub(crate) struct PairSearch {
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
        let (Self { strips, tree }, Outline { points, curves, .. }) = (self, outline);
        if let [span] = curves[..]
            && (1..=SHORT_STRIPS * LANES).contains(&span.last)
        {
            return search_short(points, span, judge);
        }
        strips.clear();
        strips.reserve(points.len() / LANES + curves.len());
        tree.clear();
        for &span in curves.iter().filter(|span| !span.is_point()) {
            for first in span.edges().step_by(LANES) {
                let strip = Strip::new(&points[first..=span.last], first, points[0]);
                let boxes = strip.boxes();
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
            between(
                (first.first_edge, &first.boxes()),
                (second.first_edge, &second.boxes()),
                b.bounds,
                judge,
            )
        })
    }
}

/// Compares every strip of a short curve with every other, which is cheaper than building a tree of them.
fn search_short(points: &[Coord], span: Span, judge: &mut impl Judge) -> Result<(), Stopped> {
    let mut earlier = [Pack::EMPTY; SHORT_STRIPS];
    judge.enter(span.last);
    for (number, first) in span.edges().step_by(LANES).enumerate() {
        let boxes = Strip::new(&points[first..], first, points[0]).boxes();
        boxes.pairs_within(2).try_for_each(|(i, j)| judge.pair(first + i, first + j))?;
        if number > 0 {
            let bounds = boxes.union();
            for (other, its_boxes) in earlier[..number].iter().enumerate() {
                between(
                    ((other * LANES) as u32, its_boxes),
                    (first as u32, &boxes),
                    bounds,
                    judge,
                )?;
            }
        }
        earlier[number] = boxes;
    }
    judge.end_curve(span)
}

/// Hands over the pairs of two strips, each given by its first edge and its boxes. `bounds` are the later one's.
#[inline(always)]
fn between(
    (first, boxes): (u32, &Pack),
    (second, its_boxes): (u32, &Pack),
    bounds: Bounds,
    judge: &mut impl Judge,
) -> Result<(), Stopped> {
    let pairs = boxes.pairs_with(its_boxes, bounds);
    // The last edge of a strip and the first of the next share a corner, which is no contact.
    let mut pairs =
        if first + LANES as u32 == second { pairs.without((LANES - 1, 0)) } else { pairs };
    pairs.try_for_each(|(i, j)| judge.pair(first as usize + i, second as usize + j))
}
