//! Whether a gap holds a circle of some width. This is plain floating point, and right to about half a percent of the width.
//!
//! If such a circle fits anywhere, it can be pushed until it touches the border. So its centre need only be sought on the
//! *rails* that run at its radius from each edge, and round each corner that juts into the gap. The time does not depend on
//! how long the gap is beside its width.

use std::f64::consts::PI;
use std::ops::Range;

use geo_types::{Coord, Line};

use crate::Error;
use crate::exact::{Edge, orientation};
use crate::filter::boxes::{Bounds, BoxTree, Entry, Stopped, corners};
use crate::noding::Budget;

/// The rail round a corner is made of straight pieces, each for at most this angle.
const STEP: f64 = PI / 16.0;
/// A rail is this much further from its edge than the radius, so that the edge does not block it.
const CLEARANCE: f64 = 1.001;
/// So many pairs of boxes cost as much as one cut.
const PAIRS_PER_CUT: usize = 4;

/// The border is given as each edge with the vertex after it. The gap is on its left.
pub(super) fn is_narrow(
    border: &[[Coord; 3]],
    width: f64,
    budget: &mut Budget,
) -> Result<bool, Error> {
    // From here on the radius is 1.
    let scaled: Vec<_> = border
        .iter()
        .map(|corner| corner.map(|point| (point - border[0][0]) / width * 2.0))
        .collect();
    let area = scaled.iter().map(|&[a, b, _]| Line::new(a, b).determinant()).sum::<f64>() / 2.0;
    let perimeter: f64 = scaled.iter().map(|&[a, b, _]| length(b - a)).sum();
    let jutting: f64 = scaled.iter().map(|&corner| -turn(corner).min(0.0)).sum();
    if area <= PI {
        return Ok(true);
    }
    // All points within the radius of the border lie beside an edge, or at a corner that juts.
    if !(area + perimeter).is_finite() || area > perimeter + jutting / 2.0 {
        return Ok(false);
    }
    let rails: Vec<_> = scaled.iter().flat_map(|&corner| rails_of(corner)).collect();
    let (mut tree, origin) = (BoxTree::default(), Coord::zero());
    rails
        .iter()
        .enumerate()
        .for_each(|(rail, ends)| tree.add(rail, Bounds::around(corners(ends), 1.0, origin)));
    scaled
        .iter()
        .zip(rails.len()..)
        .for_each(|(&[a, b, _], item)| tree.add(item, Bounds::around([a, b], 0.0, origin)));
    let (mut blocked, mut pairs) = (vec![Vec::new(); rails.len()], 0);
    let block = |a: Entry, b: Entry| {
        let (rail, item) = (a.item().min(b.item()), a.item().max(b.item()));
        pairs += 1;
        if let Some((&ends, &[a, b, _])) =
            rails.get(rail).zip(item.checked_sub(rails.len()).map(|edge| &scaled[edge]))
        {
            blocked[rail].extend(within_reach(ends, [a, b]));
        }
        Ok::<_, Stopped>(())
    };
    tree.find_pairs(budget.left().saturating_mul(PAIRS_PER_CUT), block)
        .map_err(|_| budget.refusal())?;
    budget.spend(pairs / PAIRS_PER_CUT)?;
    let centres = rails.iter().zip(blocked).flat_map(|(&rail, blocked)| free_points(rail, blocked));
    // Where the gap is only a hair, the rail of one side runs free beyond the other.
    Ok(!has_any_inside(centres.collect(), &scaled))
}

fn has_any_inside(mut points: Vec<Coord>, border: &[[Coord; 3]]) -> bool {
    points.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
    let mut is_inside = vec![false; points.len()];
    for &[a, b, _] in border {
        let [first, end] =
            [a.y.min(b.y), a.y.max(b.y)].map(|y| points.partition_point(|point| point.y < y));
        for level in first..end {
            is_inside[level] ^= orientation(a, b, points[level]).is_gt() == (a.y < b.y);
        }
    }
    is_inside.contains(&true)
}

fn length(vector: Coord) -> f64 {
    libm::hypot(vector.x, vector.y)
}

fn heading(from: Coord, to: Coord) -> f64 {
    libm::atan2(to.y - from.y, to.x - from.x)
}

/// The angle by which the border turns left.
fn turn([from, at, to]: [Coord; 3]) -> f64 {
    (heading(at, to) - heading(from, at) + PI).rem_euclid(2.0 * PI) - PI
}

/// The rail beside an edge, and those round the corner at its end.
fn rails_of(corner @ [from, at, _]: [Coord; 3]) -> impl Iterator<Item = Edge> {
    let (left, angle) = (heading(from, at) + PI / 2.0, -turn(corner));
    let offset = |angle: f64, radius: f64| {
        Coord { x: libm::cos(angle), y: libm::sin(angle) } * radius * CLEARANCE
    };
    // What a slight corner would add is within the precision of the rest.
    let steps = if angle > STEP / 2.0 { (angle / STEP).ceil() } else { 0.0 };
    let round = move |step: u8| {
        at + offset(left - angle * f64::from(step) / steps, 1.0 / libm::cos(angle / steps / 2.0))
    };
    let beside = [from, at].map(|end| end + offset(left, 1.0));
    [beside].into_iter().chain((0..steps as u8).map(move |step| [round(step), round(step + 1)]))
}

/// The stretch of a rail's line, by distance from its start, that is within 1 of an edge.
fn within_reach([start, end]: Edge, edge: Edge) -> Option<Range<f64>> {
    let unit = (end - start) / length(end - start);
    // Here the rail is the x axis.
    let [a, b] = edge.map(|point| point - start).map(|point| Coord {
        x: point.x * unit.x + point.y * unit.y,
        y: point.y * unit.x - point.x * unit.y,
    });
    let of_ends = [a, b].into_iter().filter(|end| end.y.abs() <= 1.0).flat_map(|end| {
        let half = (1.0 - end.y * end.y).sqrt();
        [end.x - half, end.x + half]
    });
    // The shape round an edge is convex, so the stretch ends on a disc round an end, or on one of the two sides.
    let normal = Coord { x: a.y - b.y, y: b.x - a.x } / length(b - a);
    let of_sides = [[a + normal, b + normal], [a - normal, b - normal]]
        .into_iter()
        .filter(|[p, q]| (p.y < 0.0) != (q.y < 0.0));
    let places = of_ends.chain(of_sides.map(|[p, q]| p.x + (q.x - p.x) * (p.y / (p.y - q.y))));
    places
        .map(|place| place..place)
        .reduce(|all, next| all.start.min(next.start)..all.end.max(next.end))
}

/// The middle of each stretch of a rail that is not `blocked`.
fn free_points([from, to]: Edge, mut blocked: Vec<Range<f64>>) -> impl Iterator<Item = Coord> {
    let (end, mut reached) = (length(to - from), 0.0_f64);
    blocked.push(end..f64::INFINITY);
    blocked.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
    blocked.into_iter().filter_map(move |next| {
        let middle = (reached < next.start)
            .then(|| from + (to - from) * ((reached + next.start) / 2.0 / end));
        reached = reached.max(next.end);
        middle
    })
}
