//! A direct test for a lone ring that is *star-shaped*: all of it can be seen from one point inside.
//!
//! Most small rings are, such as boxes, blobs and footprints. Most others fail within a few edges.

use geo_types::Coord;

use crate::exact::estimate_orientation;
use crate::input::Outline;
use crate::shortcuts::Shortcut;

/// `true` proves that the outline is one simple ring. `false` proves nothing.
///
/// If every edge turns the same way round some point, and they go round once, each ray from there meets the ring once.
pub(crate) fn is_star(outline: &Outline) -> bool {
    goes_round_once(outline, |_| 0.0)
}

/// `true` also proves that no vertex is within `distance` of an edge that does not end there, but for rounding of that.
///
/// All such edges lie beyond the rays through the vertex's neighbours. Its distance from one of those is at least twice the area
/// of their triangle, over the length of the ray's side.
pub(crate) fn is_star_with_clearance(outline: &Outline, distance: f64) -> bool {
    goes_round_once(outline, |[a, b]| distance * (a.x.abs() + a.y.abs() + b.x.abs() + b.y.abs()))
}

/// Twice the area of each edge's triangle must exceed the `least` for its two sides from the center.
#[inline(always)]
fn goes_round_once(outline: &Outline, least: impl Fn([Coord; 2]) -> f64) -> bool {
    let (points, [span]) = (&outline.points[..], &outline.curves[..]) else { return false };
    if !(Shortcut::Star.is_on() && span.closed && points.len() > 3) {
        return false;
    }
    // Any point would be sound. These three are spread round the ring, and differ in a triangle.
    let third = (points.len() - 1) / 3;
    let center = (points[0] + points[third] + points[points.len() - 1 - third]) * (1.0 / 3.0);
    let direction = 1f64.copysign(estimate_orientation(center, points[0], points[1]).0);
    let mut half_turns = 0;
    let goes_on = |&[from, to]: &[_; 2]| {
        let (area, error) = estimate_orientation(center, from, to);
        half_turns += usize::from((from.y < center.y) != (to.y < center.y));
        direction * area > error + least([from - center, to - center])
    };
    points.array_windows().all(goes_on) && half_turns == 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::filter::distance;
    use crate::sweep;

    #[test]
    fn only_simple_rings_are_stars() {
        let (rng, mut stars, mut clear) = (&mut fastrand::Rng::with_seed(1), 0, 0);
        for _ in 0..60_000 {
            // Corners in order round a point, once or more, on a lattice that brings them into line.
            let (count, laps, side) = (rng.u32(2..12), rng.i32(-2..4), rng.f64() * 6.0 + 1.0);
            let scale = rng.choice([1.0, 1.0, 0.1, 5e-324, 1e-160, 1e154, 2e307]).unwrap();
            let offset = rng.choice([0.0, 2f64.powi(52) * scale]).filter(|it| it.is_finite());
            let corner = |step: u32| {
                let share = (f64::from(step) + rng.f64()) / f64::from(count);
                let (sin, cos) = (share * f64::from(laps) * std::f64::consts::TAU).sin_cos();
                let radius = side * (0.3 + 0.7 * rng.f64());
                [cos, sin].map(|it| (it * radius).round() * scale + offset.unwrap_or(0.0))
            };
            let mut ring = Outline::default();
            ring.add(&(0..count).map(corner).collect::<Vec<_>>(), true).unwrap();
            if is_star(&ring) {
                let graph = sweep::of_everything(&ring).expect("no edges cross");
                assert_eq!(graph.first_contact(&ring), None, "{ring:?}");
                stars += 1;
            }
            let reach = rng.f64() * scale;
            if offset == Some(0.0) && is_star_with_clearance(&ring, reach) {
                for edge in ring.edges().map(|edge| ring.edge(edge)) {
                    let mut others = ring.points.iter().filter(|point| !edge.contains(point));
                    assert!(others.all(|&point| distance(point, edge) > reach), "{ring:?}");
                }
                clear += 1;
            }
        }
        assert!(stars > 3000 && clear > 300, "{stars} {clear}");
    }
}
