//! Geometry as WKB, in the place of other WKB.

use super::header::{Header, M_FLAG, SRID_FLAG, Z_FLAG, z_and_m};
use crate::shared::cursor::array_at;
use crate::shared::text::closed;
use crate::{Geometry, Path};

/// Little-endian WKB in the dialect of `old`, which is ISO's or else EWKB, and with its SRID.
pub(crate) fn like(old: &[u8], geometry: &Geometry) -> Vec<u8> {
    let header = old.first_chunk().and_then(|&header| Header::new(header).ok());
    let srid = header.filter(|header| header.has_srid).zip(old.get(5..9));
    let (has_z, has_m) = if geometry.is_empty() { z_and_m(old) } else { geometry.has_z_and_m() };
    let vertices: usize = geometry.paths().map(|(_, path)| path.coords.len() + 1).sum();
    let mut out = Output {
        bytes: Vec::with_capacity(16 * (vertices + 1)),
        has_z,
        has_m,
        srid: srid.map(|(header, srid)| header.integer(array_at(srid, 0))),
        is_iso: header.is_none_or(|header| !header.has_flags),
    };
    out.geometry(geometry);
    out.bytes
}

struct Output {
    bytes: Vec<u8>,
    has_z: bool,
    has_m: bool,
    /// Written once, in the outermost header.
    srid: Option<u32>,
    is_iso: bool,
}

impl Output {
    fn geometry(&mut self, geometry: &Geometry) {
        match geometry {
            Geometry::Point(point) => self.point(point),
            Geometry::LineString(line) | Geometry::LinearRing(line) => self.line(line),
            Geometry::Polygon(rings) => self.members(3, rings, Self::path),
            Geometry::PointLists(lists) => self.members(3, &closed(lists), Self::path),
            Geometry::MultiPoint(points) => self.members(4, points, Self::point),
            Geometry::MultiLineString(lines) => self.members(5, lines, Self::line),
            Geometry::MultiPolygon(polygons) => {
                self.members(6, polygons, |out, rings| out.members(3, rings, Self::path));
            }
            Geometry::Collection(members) => self.members(7, members, Self::geometry),
            Geometry::Triangle(ring) => {
                self.members(17, &closed(std::slice::from_ref(ring)), Self::path);
            }
        }
    }

    fn header(&mut self, code: u32) {
        let flag = |is_set, flag| if is_set { flag } else { 0 };
        let code = match self.is_iso {
            true => code + flag(self.has_z, 1000) + flag(self.has_m, 2000),
            false => {
                code | flag(self.has_z, Z_FLAG)
                    | flag(self.has_m, M_FLAG)
                    | flag(self.srid.is_some(), SRID_FLAG)
            }
        };
        self.bytes.push(1);
        self.bytes.extend(code.to_le_bytes());
        self.bytes.extend(self.srid.take().into_iter().flat_map(u32::to_le_bytes));
    }

    fn members<T>(&mut self, code: u32, members: &[T], write: impl Fn(&mut Self, &T)) {
        self.header(code);
        self.bytes.extend((members.len() as u32).to_le_bytes());
        members.iter().for_each(|member| write(self, member));
    }

    fn point(&mut self, point: &Path) {
        self.header(1);
        self.vertex(point, 0);
    }

    fn line(&mut self, line: &Path) {
        self.header(2);
        self.path(line);
    }

    fn path(&mut self, path: &Path) {
        self.bytes.extend((path.coords.len() as u32).to_le_bytes());
        if self.has_z || self.has_m {
            return (0..path.coords.len()).for_each(|index| self.vertex(path, index));
        }
        for coord in &path.coords {
            self.bytes.extend([coord.x, coord.y].map(f64::to_le_bytes).as_flattened());
        }
    }

    /// Whatever is missing is NaN, which is also how an empty point is written.
    fn vertex(&mut self, path: &Path, index: usize) {
        let (x, y) = path.coords.get(index).map_or((f64::NAN, f64::NAN), |coord| coord.x_y());
        let extra = |values: Option<&[f64]>| {
            values.and_then(|values| values.get(index).copied()).unwrap_or(f64::NAN)
        };
        let values = [
            Some(x),
            Some(y),
            self.has_z.then(|| extra(path.z())),
            self.has_m.then(|| extra(path.m())),
        ];
        self.bytes.extend(values.into_iter().flatten().flat_map(f64::to_le_bytes));
    }
}
