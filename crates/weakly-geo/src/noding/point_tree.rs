//! Finds the points near a segment.

use geo_types::Coord;

use crate::filter::boxes::corners;

const LEAF: usize = 8;

/// How far floating point may be off in the distance from a segment's line, for a point within `reach` of the segment: a few
/// roundings of the offset from its start.
pub(super) fn distance_error([a, b]: [Coord; 2], reach: f64) -> f64 {
    8.0 * f64::EPSILON * ((b.x - a.x).abs() + (b.y - a.y).abs() + reach) + f64::from_bits(4)
}

/// A k-d tree with a box for each node. The tree of boxes would not do: it can only be asked about boxes, and a long
/// slanted edge has a large one.
pub(crate) struct PointTree {
    points: Vec<(Coord, u32)>,
    /// The children of node `i` are `2i` and `2i + 1`, each with half of its points.
    boxes: Vec<[Coord; 2]>,
}

impl PointTree {
    pub fn new(mut points: Vec<(Coord, u32)>) -> Self {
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

    /// Visits all points within `reach` of a segment, which may have no length, and some that are a little further.
    pub fn visit_near(
        &self,
        segment @ [a, b]: [Coord; 2],
        reach: f64,
        visit: impl FnMut(Coord, u32),
    ) {
        let ([least, greatest], along) = (corners(&segment), b - a);
        let unit = along / libm::hypot(along.x, along.y);
        let slack = reach + distance_error(segment, reach);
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
        self.visit_unless(is_far, visit);
    }

    /// Visits the points in a box, which is given by its corners.
    pub fn visit_in(&self, [least, greatest]: [Coord; 2], visit: impl FnMut(Coord, u32)) {
        let is_far = |[low, high]: [Coord; 2]| {
            low.x > greatest.x || high.x < least.x || low.y > greatest.y || high.y < least.y
        };
        self.visit_unless(is_far, visit);
    }

    /// Passes over each box, and each point as a box, that `is_far`.
    fn visit_unless(&self, is_far: impl Fn([Coord; 2]) -> bool, mut visit: impl FnMut(Coord, u32)) {
        // One sibling waits at each level, and there are at most 32.
        let (mut pending, mut count) =
            ([(1, 0, self.points.len()); 34], usize::from(!self.points.is_empty()));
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
                if !is_far([point; 2]) {
                    visit(point, number);
                }
            }
        }
    }
}
