//! Turns near misses into exact contacts. This is the one step with a tolerance. It
//! may make new crossings: the later steps mend anything.
//!
//! Each vertex joins the first kept vertex within the distance, with no chains, so nothing drifts. Each edge then bends
//! through the kept vertices within the distance.

use std::cmp::Reverse;

use geo_types::Coord;

use super::budget::Budget;
use super::rings::TaggedRings;
use crate::Error;
use crate::exact::{distance_to_line, precedes};
use crate::filter::boxes::corners;
use crate::input::Outline;

pub(super) fn snap(
    rings: &TaggedRings,
    reach: f64,
    budget: &mut Budget,
) -> Result<TaggedRings, Error> {
    let _span = tracing::debug_span!("snap").entered();
    let (points, mut targets) = (&rings.outline.points, vec![None; rings.tags.len()]);
    let (all, mut kept) = (PointTree::new(points.iter().copied().zip(0..).collect()), Vec::new());
    for number in by_precedence(&rings.outline) {
        let point = points[number as usize];
        if targets[number as usize].is_none() {
            targets[number as usize] = Some(point);
            kept.push((point, number));
            all.visit_near([point; 2], reach, |_, other| {
                _ = targets[other as usize].get_or_insert(point);
            });
        }
    }
    drop(all);
    let (kept, target) =
        (PointTree::new(kept), |point: usize| targets[point].unwrap_or(points[point]));
    let (mut snapped, mut bends) = (TaggedRings::default(), Vec::new());
    for span in &rings.outline.curves {
        let first = snapped.tags.len();
        for edge in span.edges() {
            kept.list_bends([target(edge), target(edge + 1)], reach, &mut bends);
            budget.spend(bends.len())?;
            snapped.push(first, target(edge), rings.tags[edge]);
            for (_, point) in bends.drain(..) {
                snapped.push(first, point, rings.tags[edge].further());
            }
        }
        snapped.push(first, target(span.last), rings.tags[span.last]);
        snapped.outline.end_curve(first, span.closed)?;
    }
    Ok(snapped)
}

/// The points in the order in which they are kept: the ends of lines, where other lines go on, and then the roundest.
///
/// It depends on the coordinates alone, so two neighbours keep the same vertices of the border that they share. Ties are
/// scrambled, since in any regular order one vertex more would shift the choice all along a dense border.
fn by_precedence(outline: &Outline) -> Vec<u32> {
    let mut is_end = vec![false; outline.points.len()];
    for span in outline.curves.iter().filter(|span| !span.closed) {
        (is_end[span.first], is_end[span.last]) = (true, true);
    }
    let rank = |(point, number): (&Coord, u32)| {
        let bits @ [x, y] = [point.x + 0.0, point.y + 0.0].map(f64::to_bits);
        let roundness = x.trailing_zeros() + y.trailing_zeros();
        // The multiplier is 2⁶⁴ over the golden ratio.
        let mix =
            |hash: u64, bits: u64| (hash ^ bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (Reverse((is_end[number as usize], roundness as u8)), mix(mix(0, x), y), bits, number)
    };
    let mut ranks: Vec<_> = outline.points.iter().zip(0..).map(rank).collect();
    ranks.sort_unstable();
    ranks.into_iter().map(|(.., number)| number).collect()
}

const LEAF: usize = 8;

/// A k-d tree with a box for each node. The tree of boxes would not do: it can only be asked about boxes, and a long
/// slanted edge has a large one.
struct PointTree {
    points: Vec<(Coord, u32)>,
    /// The children of node `i` are `2i` and `2i + 1`, each with half of its points.
    boxes: Vec<[Coord; 2]>,
}

impl PointTree {
    fn new(mut points: Vec<(Coord, u32)>) -> Self {
        let mut boxes = vec![corners(&[]); 2 * points.len().div_ceil(LEAF).next_power_of_two()];
        let mut pending = vec![(1, &mut points[..])];
        while let Some((node, points)) = pending.pop() {
            let grown =
                |[low, high]: [Coord; 2], &(point, _): &(Coord, u32)| corners(&[low, high, point]);
            let Some(&(first, _)) = points.first() else { continue };
            let [low, high] = points.iter().fold([first; 2], grown);
            boxes[node] = [low, high];
            if points.len() > LEAF {
                let axis =
                    |point: Coord| if high.x - low.x > high.y - low.y { point.x } else { point.y };
                points.select_nth_unstable_by(points.len() / 2, |a, b| {
                    axis(a.0).total_cmp(&axis(b.0))
                });
                let (lower, upper) = points.split_at_mut(points.len() / 2);
                pending.extend([(2 * node, lower), (2 * node + 1, upper)]);
            }
        }
        Self { points, boxes }
    }

    /// Visits the points within `reach` of a point, or of the line through a segment and beside it.
    fn visit_near(
        &self,
        segment @ [a, b]: [Coord; 2],
        reach: f64,
        mut visit: impl FnMut(Coord, u32),
    ) {
        let ([least, greatest], along) = (corners(&segment), b - a);
        let unit = along / along.x.hypot(along.y);
        // The distance from the line is off by a few roundings of the offset from `a`.
        let slack = reach + 8.0 * f64::EPSILON * (along.x.abs() + along.y.abs() + reach);
        let is_far = |[low, high]: [Coord; 2]| {
            // How far the box's corners are to the left of the line. For a point these are NaN, and rule nothing out.
            let (x, y) = (
                [low.x, high.x].map(|x| (a.x - x) * unit.y),
                [low.y, high.y].map(|y| (y - a.y) * unit.x),
            );
            low.x - greatest.x > reach
                || least.x - high.x > reach
                || low.y - greatest.y > reach
                || least.y - high.y > reach
                || x[0].min(x[1]) + y[0].min(y[1]) > slack
                || x[0].max(x[1]) + y[0].max(y[1]) < -slack
        };
        let is_near = |point: Coord| {
            if a == b {
                return (point.x - a.x).hypot(point.y - a.y) <= reach;
            }
            // Each end is measured from itself, which is precise where it matters.
            let ahead = |from: Coord| (point.x - from.x) * unit.x + (point.y - from.y) * unit.y;
            ahead(a) > 0.0 && ahead(b) < 0.0 && distance_to_line(point, segment, reach).is_some()
        };
        // One sibling waits at each level, and there are at most 32.
        let (mut pending, mut count) = ([(1, 0, self.points.len()); 34], 1);
        while count > 0 {
            count -= 1;
            let (node, start, end) = pending[count];
            if is_far(self.boxes[node]) {
                continue;
            }
            if end - start > LEAF {
                let middle = start + (end - start) / 2;
                (pending[count], pending[count + 1]) =
                    ((2 * node, start, middle), (2 * node + 1, middle, end));
                count += 2;
                continue;
            }
            for &(point, number) in &self.points[start..end] {
                if !is_far([point; 2]) && is_near(point) {
                    visit(point, number);
                }
            }
        }
    }

    /// The points that an edge bends through, in its own order. They are the same whichever way it runs.
    fn list_bends(&self, [from, to]: [Coord; 2], reach: f64, bends: &mut Vec<(f64, Coord)>) {
        let [a, b] = if precedes(from, to) { [from, to] } else { [to, from] };
        if a == b {
            return;
        }
        let unit = (b - a) / (b.x - a.x).hypot(b.y - a.y);
        let ahead = |offset: Coord| offset.x * unit.x + offset.y * unit.y;
        self.visit_near([a, b], reach, |point, _| bends.push((ahead(point - a), point)));
        // Far from `a`, points that differ may seem equally far ahead.
        bends.sort_by(|p, q| p.0.total_cmp(&q.0).then(ahead(p.1).total_cmp(&ahead(q.1))));
        if a != from {
            bends.reverse();
        }
    }
}
