//! The types of geometry that WKB numbers and WKT names, and how those with members are put together.

use crate::model::error::{Error, Result};
use crate::{Geometry, Path};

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
