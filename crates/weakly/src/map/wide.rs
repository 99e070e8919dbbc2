//! More vertices on the edges that span half the globe, so that they have only one reading.

use geo_types::Coord;
use weakly_geo::Error;
use weakly_io::{CurveKind, Geometry};

use super::vertex;

/// It bounds the vertices that one edge can gain.
const MAX_LONGITUDE: f64 = 720.0;
/// Well under 180, near which the way between two points on a sphere is ill defined.
const MAX_PIECE: f64 = 120.0;

/// `None` if no edge of the member, which is no collection, spans 180 degrees or more.
pub(super) fn with_short_edges(member: &Geometry) -> Result<Option<Geometry>, Error> {
    let is_off = |point: &&Coord| !(point.x.abs() <= MAX_LONGITUDE && point.y.abs() <= 90.0);
    if let Some(&point) = member.curves().flat_map(|(_, path)| path.coords()).find(is_off) {
        return Err(Error::OffTheGlobe(point));
    }
    let mut new = match member {
        Geometry::Triangle(ring) => Geometry::Polygon(vec![ring.clone()]),
        other => other.clone(),
    };
    let mut is_changed = false;
    for (kind, path) in new.curves_mut() {
        let old = if kind == CurveKind::Line { vertex::line(path) } else { vertex::ring(path) };
        let mut vertices = vec![old[0]];
        for (&from, &to) in old.iter().zip(&old[1..]) {
            // Always from the western end, so that neighbours get the same points.
            let (west, east) = if from.at.x < to.at.x { (from, to) } else { (to, from) };
            let (span, first) = (east.at.x - west.at.x, vertices.len());
            let pieces = if span < 180.0 { 1.0 } else { (span / MAX_PIECE).ceil() };
            vertices.extend((1..pieces as u8).map(f64::from).map(|piece| {
                west.towards(east, piece / pieces, west.at.x + span * piece / pieces)
            }));
            if from.at.x > to.at.x {
                vertices[first..].reverse();
            }
            vertices.push(to);
        }
        if vertices.len() > old.len() {
            (*path, is_changed) = (vertex::path(&vertices, path), true);
        }
    }
    Ok(is_changed.then_some(new))
}
