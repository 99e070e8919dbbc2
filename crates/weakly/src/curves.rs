//! A file's geometry as the geometry crate takes it.

use geo_types::{Coord, LineString, Polygon};
use weakly_geo::Curve;
use weakly_io::{CurveKind, Geometry, Path};

use crate::Options;

/// With `open`, only rings are closed.
pub(crate) fn of(geometry: &Geometry, open: bool) -> Vec<Curve<'_>> {
    if let Geometry::Polygon(rings) = geometry
        && let [ring] = &rings[..]
        && !ring.coords().is_empty()
    {
        return vec![Curve::closed(ring.coords())];
    }
    let curves = geometry.curves().map(|(kind, path)| {
        let points = path.coords();
        let closed = match kind {
            CurveKind::Line => !open && points.first() == points.last(),
            CurveKind::List => !open,
            _ => true,
        };
        Curve::new(points, closed)
    });
    curves.collect()
}

/// As [`of`], but with [`Options::network`] each multi-line is a net, as are bare lists that are open. Nets count from 0.
pub(crate) fn to_judge<'a>(geometry: &'a Geometry, options: &Options) -> Vec<Curve<'a>> {
    if !options.network {
        return of(geometry, options.open);
    }
    let (mut curves, mut members, mut net) = (Vec::new(), vec![geometry], 0);
    while let Some(member) = members.pop() {
        match member {
            Geometry::Collection(inner) => members.extend(inner.iter().rev()),
            Geometry::PointLists(_) if !options.open => curves.extend(of(member, false)),
            Geometry::MultiLineString(_) | Geometry::PointLists(_) => {
                curves
                    .extend(of(member, true).into_iter().map(|line| line.in_nets([Some(net); 2])));
                net += 1;
            }
            _ => curves.extend(of(member, options.open)),
        }
    }
    curves
}

/// Bare lists as lines, which they must be written as to stay open. `None` for any other geometry.
pub fn as_lines(geometry: &Geometry) -> Option<Geometry> {
    let Geometry::PointLists(lists) = geometry else { return None };
    Some(match &lists[..] {
        [only] => Geometry::LineString(only.clone()),
        _ => Geometry::MultiLineString(lists.clone()),
    })
}

/// A point's bits, which are equal exactly if the points are.
pub(crate) fn key(point: &Coord) -> [u64; 2] {
    [point.x + 0.0, point.y + 0.0].map(f64::to_bits)
}

pub(crate) fn line(path: &Path) -> LineString {
    LineString(path.coords().to_vec())
}

/// `None` unless the geometry is polygons itself. Bare lists count as a shell and its holes.
pub(crate) fn rings_by_polygon(geometry: &Geometry) -> Option<Vec<&[Path]>> {
    match geometry {
        Geometry::Triangle(ring) => Some(vec![std::slice::from_ref(ring)]),
        Geometry::Polygon(rings) | Geometry::PointLists(rings) => Some(vec![rings]),
        Geometry::MultiPolygon(polygons) => Some(polygons.iter().map(Vec::as_slice).collect()),
        _ => None,
    }
}

pub(crate) fn polygons(geometry: &Geometry) -> Option<Vec<Polygon>> {
    let to_polygon = |rings: &[Path]| {
        let mut rings = rings.iter().map(line);
        Some(Polygon::new(rings.next()?, rings.collect()))
    };
    Some(rings_by_polygon(geometry)?.into_iter().filter_map(to_polygon).collect())
}

/// Bare lists, of which the file never said that the later ones are holes. `None` for any other geometry.
pub(crate) fn bare_rings(geometry: &Geometry) -> Option<Vec<LineString>> {
    let Geometry::PointLists(lists) = geometry else { return None };
    Some(lists.iter().map(line).collect())
}
