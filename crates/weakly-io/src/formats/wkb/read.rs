//! One WKB geometry, from its bytes.

use super::header::{Header, z_and_m};
use super::types::{Type, refuse, triangle};
use crate::model::crs::Crs;
use crate::model::error::{Error, Result};
use crate::model::limits::deeper;
use crate::model::parsed::Parsed;
use crate::shared::cursor::{Cursor, check_finite};
use crate::{Geometry, Path};

pub(crate) fn parse(bytes: &[u8]) -> Result<Parsed> {
    let mut parser = Parser { cursor: Cursor::new(bytes), crs: None };
    let geometry = parser.geometry(0)?;
    let declared_z_and_m = z_and_m(bytes);
    match parser.cursor.rest().len() {
        0 => Ok(Parsed {
            has_srid: parser.crs.is_some(),
            crs: parser.crs,
            declared_z_and_m,
            ..Parsed::of(geometry)
        }),
        extra => Err(Error::malformed(format!("{extra} bytes follow the geometry"))
            .at_offset(parser.cursor.position)),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    crs: Option<Crs>,
}

impl Parser<'_> {
    fn header(&mut self) -> Result<Header> {
        let start = self.cursor.position;
        let header =
            Header::new(self.cursor.array("a header")?).map_err(|error| error.at_offset(start))?;
        if header.has_srid {
            let srid = header.integer(self.cursor.array("the SRID")?).cast_signed();
            self.crs = self.crs.take().or(Crs::from_srid(srid));
        }
        match header.kind {
            Type::Unsupported(name) => Err(refuse(name).at_offset(start)),
            _ => Ok(header),
        }
    }

    fn geometry(&mut self, depth: usize) -> Result<Geometry> {
        let start = self.cursor.position;
        let header = self.header()?;
        Ok(match header.kind {
            Type::Point => Geometry::Point(self.point(header)?),
            Type::LineString => Geometry::LineString(self.path(header)?),
            Type::Polygon => Geometry::Polygon(self.rings(header)?),
            Type::Triangle => triangle(self.rings(header)?, start)?,
            Type::MultiPoint => {
                Geometry::MultiPoint(self.members(header, Type::Point, Self::point)?)
            }
            Type::MultiLineString => {
                Geometry::MultiLineString(self.members(header, Type::LineString, Self::path)?)
            }
            Type::MultiPolygon => {
                Geometry::MultiPolygon(self.members(header, Type::Polygon, Self::rings)?)
            }
            // The header has refused every other type.
            _ => {
                let depth = deeper(depth, start)?;
                let members = (0..self.count(header)?).map(|_| self.geometry(depth));
                header.kind.assemble(members.collect::<Result<_>>()?, start)?
            }
        })
    }

    fn count(&mut self, header: Header) -> Result<usize> {
        Ok(header.integer(self.cursor.array("a count")?) as usize)
    }

    fn members<T>(
        &mut self,
        header: Header,
        kind: Type,
        body: fn(&mut Self, Header) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut members = Vec::new();
        for _ in 0..self.count(header)? {
            let start = self.cursor.position;
            let member = self.header()?;
            if member.kind != kind {
                return Err(Error::malformed("a multi-geometry has a member of another type")
                    .at_offset(start));
            }
            members.push(body(self, member)?);
        }
        Ok(members)
    }

    fn rings(&mut self, header: Header) -> Result<Vec<Path>> {
        (0..self.count(header)?).map(|_| self.path(header)).collect()
    }

    fn point(&mut self, header: Header) -> Result<Path> {
        let vertex = self.cursor.clone().slice(header.vertex_size(), "a point")?;
        if header.double(vertex, 0).is_nan() && header.double(vertex, 8).is_nan() {
            self.cursor.position += vertex.len();
            return Ok(Path::default());
        }
        self.vertices(header, 1)
    }

    fn path(&mut self, header: Header) -> Result<Path> {
        let count = self.count(header)?;
        self.vertices(header, count)
    }

    fn vertices(&mut self, header: Header, count: usize) -> Result<Path> {
        let (start, size) = (self.cursor.position, header.vertex_size());
        let bytes = self.cursor.slice(count.saturating_mul(size), "its vertices")?;
        let mut path = Path::with_room(count)?;
        for (index, vertex) in bytes.chunks_exact(size).enumerate() {
            let (x, y) = (header.double(vertex, 0), header.double(vertex, 8));
            check_finite(x, y, start + index * size)?;
            path.push(
                x,
                y,
                header.z.then(|| header.double(vertex, 16)),
                header.m.then(|| header.double(vertex, size - 8)),
            );
        }
        Ok(path)
    }
}
