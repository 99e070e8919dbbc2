//! Geometry from and to the types of geo-types.

use geo_types::{self as geo, LineString, Polygon};

use super::geometry::{Geometry, Path};

fn to_path(line: LineString) -> Path {
    Path::new(line.0)
}

fn to_rings(polygon: Polygon) -> Vec<Path> {
    let (shell, holes) = polygon.into_inner();
    match shell.0.is_empty() && holes.is_empty() {
        true => Vec::new(),
        false => [shell].into_iter().chain(holes).map(to_path).collect(),
    }
}

/// A line becomes a line string, and a rectangle or a triangle a polygon.
// The recursion is as deep as that of dropping the value.
impl From<geo::Geometry> for Geometry {
    fn from(geometry: geo::Geometry) -> Self {
        use geo::Geometry as Geo;
        let point = |point: geo::Point| Path::new(vec![point.0]);
        match geometry {
            Geo::Point(one) => Self::Point(point(one)),
            Geo::MultiPoint(all) => Self::MultiPoint(all.into_iter().map(point).collect()),
            Geo::Line(line) => Self::LineString(to_path(line.into())),
            Geo::LineString(line) => Self::LineString(to_path(line)),
            Geo::MultiLineString(all) => {
                Self::MultiLineString(all.into_iter().map(to_path).collect())
            }
            Geo::Polygon(polygon) => Self::Polygon(to_rings(polygon)),
            Geo::Rect(rectangle) => Self::Polygon(to_rings(rectangle.to_polygon())),
            Geo::Triangle(triangle) => Self::Polygon(to_rings(triangle.to_polygon())),
            Geo::MultiPolygon(all) => Self::MultiPolygon(all.into_iter().map(to_rings).collect()),
            Geo::GeometryCollection(all) => {
                Self::Collection(all.into_iter().map(Self::from).collect())
            }
        }
    }
}

macro_rules! from_variants {
    ($($name:ident),*) => {$(
        impl From<geo::$name> for Geometry {
            fn from(value: geo::$name) -> Self {
                geo::Geometry::$name(value).into()
            }
        }
    )*};
}

from_variants!(Point, MultiPoint, Line, LineString, MultiLineString);
from_variants!(Polygon, Rect, Triangle, MultiPolygon, GeometryCollection);

impl Geometry {
    /// The same geometry in the types of geo-types, which have no Z or M. `From` goes the other way.
    ///
    /// They have no empty point either: one becomes an empty multipoint, or is left out of its multipoint. A linear ring
    /// becomes a line string, a triangle a polygon, and bare lists the rings of one polygon, as when they are written.
    // The readers limit how deep collections nest, and so this recursion.
    pub fn to_geo_types(&self) -> geo::Geometry {
        let point = |path: &Path| path.coords().first().copied().map(geo::Point);
        let line = |path: &Path| LineString(path.coords().to_vec());
        let polygon = |rings: &[Path]| {
            let mut rings = rings.iter().map(line);
            Polygon::new(rings.next().unwrap_or(LineString(Vec::new())), rings.collect())
        };
        match self {
            Self::Point(path) => point(path).map_or(geo::MultiPoint(Vec::new()).into(), Into::into),
            Self::MultiPoint(all) => geo::MultiPoint(all.iter().filter_map(point).collect()).into(),
            Self::LineString(path) | Self::LinearRing(path) => line(path).into(),
            Self::MultiLineString(all) => {
                geo::MultiLineString(all.iter().map(line).collect()).into()
            }
            Self::Triangle(ring) => polygon(std::slice::from_ref(ring)).into(),
            Self::Polygon(rings) | Self::PointLists(rings) => polygon(rings).into(),
            Self::MultiPolygon(all) => {
                geo::MultiPolygon(all.iter().map(|it| polygon(it)).collect()).into()
            }
            Self::Collection(all) => {
                geo::Geometry::GeometryCollection(all.iter().map(Self::to_geo_types).collect())
            }
        }
    }
}

/// So that a geometry can be judged as a feature's is.
impl From<Geometry> for crate::Content {
    fn from(geometry: Geometry) -> Self {
        Self::Geometry(geometry)
    }
}
