//! One geometry as GeoJSON text.

use crate::shared::text::{closed, push_list, push_number, push_pairs};
use crate::{Geometry, Path};

pub(super) fn type_name(geometry: &Geometry) -> &'static str {
    match geometry {
        Geometry::Point(_) => "Point",
        Geometry::MultiPoint(_) => "MultiPoint",
        Geometry::LineString(_) | Geometry::LinearRing(_) => "LineString",
        Geometry::MultiLineString(_) => "MultiLineString",
        Geometry::Polygon(_) | Geometry::Triangle(_) | Geometry::PointLists(_) => "Polygon",
        Geometry::MultiPolygon(_) => "MultiPolygon",
        Geometry::Collection(_) => "GeometryCollection",
    }
}

pub(super) fn content_key(geometry: &Geometry) -> &'static str {
    if matches!(geometry, Geometry::Collection(_)) { "geometries" } else { "coordinates" }
}

pub(super) fn push_geometry(out: &mut String, geometry: &Geometry, keeps_m: bool) {
    out.extend([r#"{"type":""#, type_name(geometry), r#"",""#, content_key(geometry), r#"":"#]);
    push_content(out, geometry, keeps_m);
    out.push('}');
}

/// The value of `coordinates` or `geometries`.
pub(crate) fn push_content(out: &mut String, geometry: &Geometry, keeps_m: bool) {
    let position = |out: &mut String, path: &Path, index: usize| {
        let extra = |values: Option<&[f64]>| {
            values.map(|values| values[index]).filter(|value| value.is_finite())
        };
        let z = extra(path.z());
        let m = extra(path.m()).filter(|_| keeps_m && z.is_some());
        push_list(
            out,
            ['[', ']'],
            [Some(path.coords[index].x), Some(path.coords[index].y), z, m].into_iter().flatten(),
            push_number,
        );
    };
    let point = |out: &mut String, point: &Path| {
        if point.coords.is_empty() { out.push_str("[]") } else { position(out, point, 0) }
    };
    let path = |out: &mut String, path: &Path| {
        if path.z.is_none() && !path.coords.is_empty() {
            out.push_str("[[");
            push_pairs(out, &path.coords, b',', *b"],[");
            return out.push_str("]]");
        }
        push_list(out, ['[', ']'], 0..path.coords.len(), |out, index| position(out, path, index));
    };
    let paths = |out: &mut String, paths: &Vec<Path>| push_list(out, ['[', ']'], paths, path);

    match geometry {
        Geometry::Point(one) => point(out, one),
        Geometry::MultiPoint(points) => push_list(out, ['[', ']'], points, point),
        Geometry::LineString(line) | Geometry::LinearRing(line) => path(out, line),
        Geometry::MultiLineString(all) | Geometry::Polygon(all) => paths(out, all),
        Geometry::Triangle(ring) => paths(out, &closed(std::slice::from_ref(ring))),
        Geometry::PointLists(lists) => paths(out, &closed(lists)),
        Geometry::MultiPolygon(polygons) => push_list(out, ['[', ']'], polygons, paths),
        Geometry::Collection(members) => {
            push_list(out, ['[', ']'], members, |out, member| push_geometry(out, member, keeps_m));
        }
    }
}
