//! One WKB geometry, in binary or in hexadecimal.

use crate::model::crs::Crs;
use crate::model::error::{Error, Result};
use crate::model::limits::deeper;
use crate::model::parsed::Parsed;
use crate::shared::cursor::{Cursor, array_at, check_finite};
use crate::{Geometry, Path};

pub(crate) const Z_FLAG: u32 = 0x8000_0000;
pub(crate) const M_FLAG: u32 = 0x4000_0000;
pub(crate) const SRID_FLAG: u32 = 0x2000_0000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Type {
    Point,
    LineString,
    LinearRing,
    Polygon,
    Triangle,
    MultiPoint,
    MultiLineString,
    MultiPolygon,
    Collection,
    /// This and the next three may hold arcs, and are read if they hold none.
    CompoundCurve,
    CurvePolygon,
    MultiCurve,
    MultiSurface,
    Unsupported(&'static str),
}

impl Type {
    /// Each type's WKT name and WKB code.
    pub const NAMED: &[(&'static str, Option<u32>, Self)] = &[
        ("POLYGON", Some(3), Self::Polygon),
        ("MULTIPOLYGON", Some(6), Self::MultiPolygon),
        ("LINESTRING", Some(2), Self::LineString),
        ("MULTILINESTRING", Some(5), Self::MultiLineString),
        ("POINT", Some(1), Self::Point),
        ("MULTIPOINT", Some(4), Self::MultiPoint),
        ("GEOMETRYCOLLECTION", Some(7), Self::Collection),
        ("GEOMCOLLECTION", None, Self::Collection),
        ("LINEARRING", None, Self::LinearRing),
        ("TRIANGLE", Some(17), Self::Triangle),
        Self::unsupported("CIRCULARSTRING", 8),
        ("COMPOUNDCURVE", Some(9), Self::CompoundCurve),
        ("CURVEPOLYGON", Some(10), Self::CurvePolygon),
        ("MULTICURVE", Some(11), Self::MultiCurve),
        ("MULTISURFACE", Some(12), Self::MultiSurface),
        Self::unsupported("POLYHEDRALSURFACE", 15),
        Self::unsupported("TIN", 16),
    ];

    /// The type of a member that WKT gives without a name, if this type's members may have names.
    pub fn plain_member(self) -> Option<Self> {
        match self {
            Self::CompoundCurve | Self::CurvePolygon | Self::MultiCurve => Some(Self::LineString),
            Self::MultiSurface => Some(Self::Polygon),
            _ => None,
        }
    }

    /// A collection, or a type that may hold arcs as its straight counterpart.
    pub fn assemble(self, members: Vec<Geometry>, offset: usize) -> Result<Geometry> {
        let misfit =
            || Error::malformed("a geometry has a member of the wrong type").at_offset(offset);
        let line =
            |member| if let Geometry::LineString(line) = member { Ok(line) } else { Err(misfit()) };
        let polygon =
            |member| if let Geometry::Polygon(rings) = member { Ok(rings) } else { Err(misfit()) };
        let members = members.into_iter();
        Ok(match self {
            Self::CompoundCurve => Geometry::LineString(joined(members.map(line), offset)?),
            Self::CurvePolygon => Geometry::Polygon(members.map(line).collect::<Result<_>>()?),
            Self::MultiCurve => {
                Geometry::MultiLineString(members.map(line).collect::<Result<_>>()?)
            }
            Self::MultiSurface => {
                Geometry::MultiPolygon(members.map(polygon).collect::<Result<_>>()?)
            }
            _ => Geometry::Collection(members.collect()),
        })
    }

    const fn unsupported(name: &'static str, code: u32) -> (&'static str, Option<u32>, Self) {
        (name, Some(code), Self::Unsupported(name))
    }
}

fn joined(parts: impl Iterator<Item = Result<Path>>, offset: usize) -> Result<Path> {
    let mut whole = Path::default();
    for part in parts {
        let part = part?;
        let shared = whole.coords.last().zip(part.coords.first());
        if shared.is_some_and(|(end, start)| end != start) {
            return Err(Error::malformed(
                "a part of a compound curve does not start where the last one ends",
            )
            .at_offset(offset));
        }
        (usize::from(shared.is_some())..part.coords.len())
            .for_each(|index| whole.push_from(&part, index));
    }
    Ok(whole)
}

pub(crate) fn refuse(name: &str) -> Error {
    let advice = match name {
        "POLYHEDRALSURFACE" | "TIN" | "MultiPatch" => {
            "it is a surface in space, not a shape in the plane"
        }
        _ => "turn arcs into straight edges with: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE",
    };
    Error::unsupported(format!("{name} is not supported: {advice}"))
}

pub(crate) fn triangle(mut rings: Vec<Path>, offset: usize) -> Result<Geometry> {
    if rings.len() > 1 {
        return Err(Error::malformed(format!(
            "a triangle has one ring, and this has {}",
            rings.len()
        ))
        .at_offset(offset));
    }
    Ok(Geometry::Triangle(rings.pop().unwrap_or_default()))
}

/// The first five bytes of a geometry.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub big_endian: bool,
    pub kind: Type,
    pub z: bool,
    pub m: bool,
    pub has_srid: bool,
    /// It uses some flag of EWKB.
    pub has_flags: bool,
}

impl Header {
    pub fn new([order, code @ ..]: [u8; 5]) -> Result<Self> {
        if order > 1 {
            return Err(Error::malformed(format!(
                "expected a WKB byte order of 0 or 1, found {order}"
            )));
        }
        let code = if order == 0 { u32::from_be_bytes(code) } else { u32::from_le_bytes(code) };
        let iso = code & !(Z_FLAG | M_FLAG | SRID_FLAG);
        let known =
            Type::NAMED.iter().find(|&&(_, number, _)| number == Some(iso % 1000) && iso < 4000);
        let &(_, _, kind) =
            known.ok_or_else(|| Error::malformed(format!("unknown WKB geometry type {iso}")))?;
        let (z, m) = (
            code & Z_FLAG != 0 || (iso / 1000) & 1 != 0,
            code & M_FLAG != 0 || (iso / 1000) & 2 != 0,
        );
        Ok(Self {
            big_endian: order == 0,
            kind,
            z,
            m,
            has_srid: code & SRID_FLAG != 0,
            has_flags: code != iso,
        })
    }

    pub fn vertex_size(self) -> usize {
        8 * (2 + usize::from(self.z) + usize::from(self.m))
    }

    pub fn integer(self, bytes: [u8; 4]) -> u32 {
        if self.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }
    }

    fn double(self, bytes: &[u8], offset: usize) -> f64 {
        let bytes = array_at(bytes, offset);
        if self.big_endian { f64::from_be_bytes(bytes) } else { f64::from_le_bytes(bytes) }
    }
}

pub(crate) fn starts_geometry(bytes: &[u8]) -> bool {
    bytes.first_chunk().is_some_and(|&header| Header::new(header).is_ok())
}

/// PostgreSQL prints `bytea` after `\x`, and SQL Server prints binary after `0x`.
pub(super) fn hex_prefix(text: &[u8]) -> usize {
    [&b"\\x"[..], b"\\\\x", b"0x", b"0X"]
        .iter()
        .find(|prefix| text.starts_with(prefix))
        .map_or(0, |prefix| prefix.len())
}

/// The bytes that `digits` start with.
pub(super) fn hex_bytes(digits: &[u8]) -> impl Iterator<Item = u8> {
    let digit = |byte| char::from(byte).to_digit(16);
    digits
        .chunks_exact(2)
        .map_while(move |pair| Some((digit(pair[0])? << 4 | digit(pair[1])?) as u8))
}

/// Whether `text` starts with a WKB header and a count, in hexadecimal.
pub(crate) fn is_hex(text: &[u8]) -> bool {
    if !matches!(text.first(), Some(b'0' | b'\\')) {
        return false;
    }
    let start: Vec<u8> = hex_bytes(&text[hex_prefix(text)..]).take(9).collect();
    start.len() == 9 && starts_geometry(&start)
}

pub(crate) fn parse_hex(cursor: &mut Cursor<'_>) -> Result<Parsed> {
    cursor.position += hex_prefix(cursor.rest());
    let start = cursor.position;
    let digits = cursor.skip_while(|byte| byte.is_ascii_hexdigit());
    if digits.len() % 2 == 1 || cursor.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
        return Err(cursor.expected("a hexadecimal digit"));
    }
    let bytes: Vec<u8> = hex_bytes(digits).collect();
    parse(&bytes).map_err(|error| error.map_offset(|offset| start + 2 * offset))
}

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

/// Whether the type with which `wkb` starts has Z, and M.
pub(super) fn z_and_m(wkb: &[u8]) -> (bool, bool) {
    let header = wkb.first_chunk().and_then(|&header| Header::new(header).ok());
    header.map_or((false, false), |header| (header.z, header.m))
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
