//! Tells a crowd by a sample: how many edges pass within rounding of a vertex or a crossing.
//!
//! These estimates only choose among ways that are all sound, so plain floating point is enough.

use geo_types::Coord;

use super::Rounding;
use super::point_tree::PointTree;
use crate::exact::rounded_crossing;
use crate::filter::boxes::magnitude;
use crate::filter::{ROUNDING_DISTANCE, distance};
use crate::input::Outline;
use crate::sweep::Meeting;

/// The size of a sample that only has to give a mean.
pub(super) const SAMPLES: usize = 256;
/// A smaller drawing is not sampled. Even as a crowd it costs little.
const FEW_POINTS: usize = 2000;

/// How near an edge must pass, to count.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nearness {
    /// Within half a cell, where rounding can carry a point across it.
    Rounding,
    /// Or else so near that thinning out would bend it through the point.
    Snapping,
}

/// A point, and the edges near it.
pub(super) struct Spot {
    pub at: Coord,
    /// Those that do not end there.
    pub passing: usize,
    ending: usize,
}

/// Up to `count` of the meetings, from all through the list.
pub(super) fn of_meetings(
    outline: &Outline,
    meetings: &[Meeting],
    count: usize,
    rounding: &Rounding,
    nearness: Nearness,
) -> Vec<Spot> {
    let place = |number: usize| match meetings[number] {
        Meeting::Crossing(a, b) => {
            rounded_crossing(outline.edge(a as usize), outline.edge(b as usize))
        }
        Meeting::Fork { point, .. } => outline.points[point as usize],
    };
    spots(outline, sample(meetings.len(), count).map(place), rounding, nearness)
}

/// How many edges pass one of the spots, on average.
pub(super) fn mean_depth(spots: &[Spot]) -> f64 {
    spots.iter().map(|spot| spot.passing).sum::<usize>() as f64 / spots.len().max(1) as f64
}

/// About how many pairs there are of a distinct vertex and an edge that passes within rounding of it.
pub(super) fn near_misses(outline: &Outline, rounding: &Rounding) -> f64 {
    let points = &outline.points;
    if points.len() < FEW_POINTS {
        return 0.0;
    }
    let spots = spots(
        outline,
        sample(points.len(), SAMPLES).map(|point| points[point]),
        rounding,
        Nearness::Rounding,
    );
    // A vertex that is visited often is sampled as often, and two edges end at each visit.
    let share = |spot: &Spot| spot.passing as f64 / spot.ending.div_ceil(2).max(1) as f64;
    spots.iter().map(share).sum::<f64>() * points.len() as f64 / SAMPLES as f64
}

/// Numbers below `total`. Steps of the golden ratio fall in with no period of the input.
fn sample(total: usize, count: usize) -> impl Iterator<Item = usize> {
    let step = (5f64.sqrt() - 1.0) / 2.0;
    (0..count.min(total))
        .map(move |number| ((number as f64 * step).fract() * total as f64) as usize)
}

fn spots(
    outline: &Outline,
    points: impl Iterator<Item = Coord>,
    rounding: &Rounding,
    nearness: Nearness,
) -> Vec<Spot> {
    let mut spots: Vec<_> = points.map(|at| Spot { at, passing: 0, ending: 0 }).collect();
    let tree = PointTree::new(spots.iter().map(|spot| spot.at).zip(0..).collect());
    for edge in outline.edges().map(|edge| outline.edge(edge)) {
        let size = magnitude(&edge);
        let snaps =
            if nearness == Nearness::Snapping { size * ROUNDING_DISTANCE / 8.0 } else { 0.0 };
        let reach = snaps.max(rounding.cell_at(size) / 2.0);
        tree.visit_near(edge, reach, |at, number| match edge.contains(&at) {
            true => spots[number as usize].ending += 1,
            false => spots[number as usize].passing += usize::from(distance(at, edge) <= reach),
        });
    }
    spots
}
