//! A geometry as the content of a `.shp` record.

use std::slice;

use super::shape::{MULTIPOINT, NO_DATA, NULL, POINT, POLYGON, POLYLINE};
use crate::model::error::{Error, Result};
use crate::model::extent::Extent;
use crate::model::turning::wound_left;
use crate::shared::cursor::array_at;
use crate::{Geometry, Path};

/// Of the same type as `old`, which has been parsed. The format has no empty shape but the null one.
pub(super) fn like(old: &[u8], new: &Geometry) -> Result<Vec<u8>> {
    let code = u32::from_le_bytes(array_at(old, 0));
    let Some(bounds) = Extent::of(new).to_flat() else { return Ok(NULL.to_le_bytes().into()) };
    let rings: Vec<_>;
    let parts = match (code % 10, new) {
        (POINT, Geometry::Point(path)) | (POLYLINE, Geometry::LineString(path)) => {
            slice::from_ref(path)
        }
        (MULTIPOINT, Geometry::MultiPoint(paths))
        | (POLYLINE, Geometry::MultiLineString(paths)) => paths,
        (POLYGON, Geometry::Polygon(_) | Geometry::MultiPolygon(_)) => {
            // The format tells shells from holes only by direction: a shell runs clockwise.
            rings = wound_left(new).curves().map(|(_, ring)| ring.reversed()).collect();
            &rings
        }
        _ => return Err(Error::unsupported("a shapefile holds only shapes of one type")),
    };
    let parts = || parts.iter().filter(|part| !part.coords.is_empty());
    let (mut out, is_point) = (Vec::from(code.to_le_bytes()), code % 10 == POINT);
    let count: usize = parts().map(|part| part.coords.len()).sum();
    if !is_point {
        out.extend(bounds.map(f64::to_le_bytes).as_flattened());
        let mut integers = vec![count];
        if code % 10 != MULTIPOINT {
            integers.insert(0, parts().count());
            integers
                .extend(parts().scan(0, |next, part| {
                    Some(std::mem::replace(next, *next + part.coords.len()))
                }));
        }
        out.extend(integers.into_iter().flat_map(|integer| (integer as u32).to_le_bytes()));
    }
    for point in parts().flat_map(Path::coords) {
        out.extend([point.x, point.y].map(f64::to_le_bytes).as_flattened());
    }
    let mut push_values = |of: fn(&Path) -> Option<&[f64]>, missing: f64| {
        let values = || {
            parts().flat_map(|part| {
                (0..part.coords.len()).map(move |at| of(part).map_or(f64::NAN, |values| values[at]))
            })
        };
        let range = [f64::min, f64::max].map(|pick| values().fold(f64::NAN, pick));
        let all = range.into_iter().filter(|_| !is_point).chain(values());
        out.extend(
            all.flat_map(|value| if value.is_nan() { missing } else { value }.to_le_bytes()),
        );
    };
    let (has_z, has_m) = new.has_z_and_m();
    if code / 10 == 1 {
        push_values(Path::z, if has_z { f64::NAN } else { 0.0 });
    }
    // Measures are optional beside Z, but a point's record has a fixed length.
    if code / 10 == 2 || code / 10 == 1 && (has_m || is_point && old.len() >= 36) {
        push_values(Path::m, 10.0 * NO_DATA);
    }
    Ok(out)
}
