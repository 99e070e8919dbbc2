//! Which edges *jump*: their ends are more than 180 degrees apart, so that the short way is over the antimeridian.

use geo_types::Coord;
use weakly_io::{CurveKind, Feature, Geometry, Path};

/// Into −180 to 180, exactly.
pub(super) fn wrapped(x: f64) -> f64 {
    let rest = if x.abs() <= 180.0 { x } else { x % 360.0 };
    if rest.abs() <= 180.0 { rest } else { rest - 360f64.copysign(rest) }
}

/// For each edge of a curve without repeats: 1 if it jumps eastward, −1 if westward, and else 0.
pub(super) fn of(points: &[Coord]) -> impl Iterator<Item = i8> {
    points.windows(2).enumerate().map(|(edge, ends)| {
        let (from, to) = (ends[0], ends[1]);
        let is_on_pole = from.y == to.y && from.y.abs() == 90.0;
        if (to.x - from.x).abs() <= 180.0 || is_on_pole || is_whole_parallel(points, edge) {
            0
        } else if from.x > to.x {
            1
        } else {
            -1
        }
    })
}

/// Whether an edge goes once round the globe, as the side of a band or a line on its own does. Without a neighbour that runs
/// along the meridian it is only a step over the seam.
pub(super) fn is_whole_parallel(points: &[Coord], edge: usize) -> bool {
    let (from, to, last) = (points[edge], points[edge + 1], points.len() - 1);
    // The extent of a raster is often a few bits off, and then out of range.
    let slack = if from.x.abs().max(to.x.abs()) > 180.0 { 1e-9 } else { 0.0 };
    if from.y != to.y || ((to.x - from.x).abs() - 360.0).abs() > slack {
        return false;
    }
    let is_closed = points[0] == points[last];
    let before = edge.checked_sub(1).or(is_closed.then_some(last - 1)).map(|index| points[index].x);
    let after = points.get(edge + 2).or(is_closed.then_some(&points[1])).map(|point| point.x);
    last == 1 || before == Some(from.x) || after == Some(to.x)
}

/// The curve and edge of the first jump of a curve whose kind `counts`, if all curves have latitudes, and longitudes up to `reach`.
pub(crate) fn first(
    geometry: &Geometry,
    reach: f64,
    counts: impl Fn(CurveKind) -> bool,
) -> Option<(usize, usize)> {
    // Nearly every shape is ruled out here: by its first vertex if it is projected, and else in one pass.
    let may_jump = |(kind, path): (CurveKind, &Path)| {
        let (points, closing) = (path.coords(), kind == CurveKind::List);
        let is_long = |from: &Coord, to: &Coord| (to.x - from.x).abs() > 180.0;
        let is_suspect = |(from, to): (&Coord, &Coord)| is_long(from, to) | (to.x.abs() > 180.0);
        points.iter().zip(&points[1..]).fold(false, |any, edge| any | is_suspect(edge))
            || is_suspect((&points[if closing { points.len() - 1 } else { 0 }], &points[0]))
    };
    let (_, first_curve) = geometry.curves().next()?;
    if first_curve.coords()[0].y.abs() > 90.0
        || !geometry.curves().any(may_jump)
        || !is_within(geometry, reach)
    {
        return None;
    }
    let mut curves =
        geometry.curves().enumerate().filter(|&(_, curve)| counts(curve.0) && may_jump(curve));
    curves.find_map(|(curve, (kind, path))| {
        let given = path.coords();
        let closing = given.first().filter(|_| kind == CurveKind::List);
        let all = || given.iter().chain(closing).map(|&Coord { x, y }| Coord { x: wrapped(x), y });
        let mut points: Vec<_> = all().collect();
        points.dedup();
        let place = of(&points).position(|jump| jump != 0)?;
        let mut edges = all().zip(all().skip(1)).enumerate().filter(|(_, (from, to))| from != to);
        Some((curve, edges.nth(place)?.0))
    })
}

/// Whether all curves have latitudes, and longitudes up to `reach`.
pub(crate) fn is_within(geometry: &Geometry, reach: f64) -> bool {
    let fits = |point: &Coord| point.x.abs() <= reach && point.y.abs() <= 90.0;
    geometry.curves().all(|(_, path)| path.coords().iter().all(fits))
}

/// Whether a ring jumps, and all could be degrees. What is said of it in the plane may then be wrong.
pub fn has_ring_that_jumps(geometry: &Geometry) -> bool {
    first(geometry, 180.0, |kind| kind != CurveKind::Line).is_some()
}

/// The same, unless the feature is known not to be in degrees.
pub(crate) fn seems_to_cross(feature: &Feature) -> bool {
    feature.geometry().is_some_and(has_ring_that_jumps) && feature.is_in_degrees() != Some(false)
}
