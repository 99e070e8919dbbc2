//! The content of one `.shp` record.

use geo_types::Coord;

use super::rings;
use crate::model::error::{Error, Result};
use crate::model::parsed::Parsed;
use crate::shared::cursor::{Cursor, array_at, check_finite};
use crate::{Geometry, Path};

pub(super) const NULL: u32 = 0;
pub(super) const POINT: u32 = 1;
pub(super) const POLYLINE: u32 = 3;
pub(super) const POLYGON: u32 = 5;
pub(super) const MULTIPOINT: u32 = 8;
const MULTIPATCH: u32 = 31;

/// Measures below this mean "no data".
pub(super) const NO_DATA: f64 = -1e38;

pub(super) fn parse(bytes: &[u8]) -> Result<Parsed> {
    let mut cursor = Cursor::new(bytes);
    let code = u32::from_le_bytes(cursor.array("its type")?);
    // The tens of a type's code tell of Z and M, and its units of the kind of shape.
    let kind = match code {
        NULL => return Ok(Parsed::default()),
        MULTIPATCH => return Err(crate::formats::wkb::refuse("MultiPatch")),
        ..=28 if matches!(code % 10, POINT | POLYLINE | POLYGON | MULTIPOINT) => code % 10,
        _ => return Err(Error::malformed(format!("unknown shape type {code}"))),
    };
    let (has_z, may_have_m) = (code / 10 == 1, code >= 10);
    if kind == POINT {
        let is_empty = doubles(cursor.clone().slice(16, "its point")?).all(f64::is_nan);
        let point = if is_empty {
            Path::default()
        } else {
            Points::read(&mut cursor, 1, has_z, may_have_m, 0)?.path(0, 1)?
        };
        return Ok(Parsed::of(Geometry::Point(point)));
    }

    cursor.slice(32, "its box")?;
    let mut count = || cursor.array("its counts").map(|bytes| u32::from_le_bytes(bytes) as usize);
    let (part_count, point_count) = (if kind == MULTIPOINT { 0 } else { count()? }, count()?);
    let parts_offset = cursor.position;
    let starts = cursor.slice(part_count.saturating_mul(4), "its parts")?.chunks_exact(4);
    let points = Points::read(&mut cursor, point_count, has_z, may_have_m, 16)?;
    let mut bounds: Vec<_> = match kind {
        MULTIPOINT => (0..point_count).collect(),
        _ => starts.map(|start| u32::from_le_bytes(array_at(start, 0)) as usize).collect(),
    };
    bounds.push(point_count);
    if bounds[0] != 0 || !bounds.is_sorted() {
        return Err(
            Error::malformed("the parts do not divide the points in order").at_offset(parts_offset)
        );
    }
    let mut paths =
        bounds.windows(2).map(|pair| points.path(pair[0], pair[1])).collect::<Result<Vec<_>>>()?;

    let mut warnings = Vec::new();
    let geometry = match kind {
        MULTIPOINT => Geometry::MultiPoint(paths),
        POLYLINE if paths.len() <= 1 => Geometry::LineString(paths.pop().unwrap_or_default()),
        POLYLINE => Geometry::MultiLineString(paths),
        _ => match rings::group(paths, &mut warnings) {
            polygons if polygons.len() > 1 => Geometry::MultiPolygon(polygons),
            mut polygons => Geometry::Polygon(polygons.pop().unwrap_or_default()),
        },
    };
    Ok(Parsed { warnings, ..Parsed::of(geometry) })
}

/// Whether the record has all the points, and Z values, that it counts.
pub(super) fn is_whole(bytes: &[u8]) -> bool {
    let integer =
        |offset: usize| Some(u64::from(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?)));
    let needed = || {
        let code = integer(0)? as u32;
        let (start, points, range) = match code % 10 {
            NULL => return Some(4),
            POINT => (4, 1, 0),
            MULTIPOINT => (40, integer(36)?, 16),
            _ => (44 + 4 * integer(36)?, integer(40)?, 16),
        };
        Some(start + 16 * points + if code / 10 == 1 { range + 8 * points } else { 0 })
    };
    needed().is_some_and(|needed| needed <= bytes.len() as u64)
}

fn doubles(bytes: &[u8]) -> impl Iterator<Item = f64> {
    bytes.chunks_exact(8).map(|bytes| f64::from_le_bytes(array_at(bytes, 0)))
}

/// A shape's arrays, not yet cut into parts.
struct Points<'a> {
    offset: usize,
    xy: &'a [u8],
    z: Option<&'a [u8]>,
    m: Option<&'a [u8]>,
}

impl<'a> Points<'a> {
    /// `range_size` bytes of minimum and maximum come before the Z array, and before the M array.
    fn read(
        cursor: &mut Cursor<'a>,
        count: usize,
        has_z: bool,
        may_have_m: bool,
        range_size: usize,
    ) -> Result<Self> {
        let offset = cursor.position;
        let xy = cursor.slice(count.saturating_mul(16), "its points")?;
        let mut values =
            |what| cursor.slice(range_size + 8 * count, what).map(|bytes| &bytes[range_size..]);
        let z = has_z.then(|| values("its Z values")).transpose()?;
        let m = may_have_m
            .then(|| values("its measures").ok())
            .flatten()
            .filter(|m| doubles(m).any(|m| m >= NO_DATA));
        Ok(Self { offset, xy, z, m })
    }

    fn path(&self, start: usize, end: usize) -> Result<Path> {
        let mut coords = Vec::with_capacity(end - start);
        for (index, pair) in (start..).zip(self.xy[16 * start..16 * end].chunks_exact(16)) {
            let (x, y) =
                (f64::from_le_bytes(array_at(pair, 0)), f64::from_le_bytes(array_at(pair, 8)));
            check_finite(x, y, self.offset + 16 * index)?;
            coords.push(Coord { x, y });
        }
        let z = self.z.map(|z| doubles(&z[8 * start..8 * end]).collect());
        let m = self.m.map(|m| {
            doubles(&m[8 * start..8 * end])
                .map(|m| if m < NO_DATA { f64::NAN } else { m })
                .collect()
        });
        Ok(Path { coords, z, m })
    }
}
