//! Distances in plain floating point, for the steps that decide nothing.

use geo_types::Coord;

/// From a point to a segment. It squares nothing, so it holds for tiny and huge coordinates.
pub(crate) fn distance(point: Coord, [from, to]: [Coord; 2]) -> f64 {
    let (offset, along) = (point - from, to - from);
    let length = libm::hypot(along.x, along.y);
    let unit = if length > 0.0 { along / length } else { Coord { x: 1.0, y: 0.0 } };
    let (ahead, aside) =
        (offset.x * unit.x + offset.y * unit.y, offset.y * unit.x - offset.x * unit.y);
    libm::hypot(aside, (-ahead).max(ahead - length).max(0.0))
}
