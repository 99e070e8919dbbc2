//! The types that can be judged, and how each yields its curves.

use std::borrow::Cow;

use geo_types::{
    Geometry, GeometryCollection, Line, LineString, MultiLineString, MultiPolygon, Polygon, Rect,
    Triangle,
};

use super::{Outline, Scalar, Vertex};
use crate::Error;

/// Not exported, which seals [`WeakSimplicity`](crate::WeakSimplicity).
pub trait Curves {
    #[doc(hidden)]
    fn add_to(&self, outline: &mut Outline) -> Result<(), Error>;
}

impl Outline {
    pub(crate) fn new(shape: &(impl Curves + ?Sized)) -> Result<Self, Error> {
        let mut outline = Self::default();
        shape.add_to(&mut outline)?;
        Ok(outline)
    }
}

/// A borrowed list of points that says whether it is closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve<'a, V = geo_types::Coord> {
    vertices: &'a [V],
    closed: bool,
    nets: [Option<u32>; 2],
}

impl<'a, V: Vertex> Curve<'a, V> {
    /// A ring. It need not repeat its first vertex; if it does not, its last edge leads back there.
    pub fn closed(vertices: &'a [V]) -> Self {
        Self::new(vertices, true)
    }

    /// A path with two ends, even if they are at the same point.
    pub fn open(vertices: &'a [V]) -> Self {
        Self::new(vertices, false)
    }

    /// [`Curve::closed`] or [`Curve::open`], as `closed` says.
    pub fn new(vertices: &'a [V], closed: bool) -> Self {
        Self { vertices, closed, nets: [None; 2] }
    }

    /// Puts the start and the end of an open path in these nets. Ends of one net that are at one point are joined there.
    ///
    /// Verdicts, witnesses, explanations and lanes heed this. Repairs must not be given such curves.
    #[doc(hidden)]
    #[must_use]
    pub fn in_nets(self, nets: [Option<u32>; 2]) -> Self {
        Self { nets, ..self }
    }

    /// As [`Self::in_nets`] set them.
    #[doc(hidden)]
    pub fn nets(&self) -> [Option<u32>; 2] {
        self.nets
    }

    /// The vertices, as given.
    pub fn vertices(&self) -> &'a [V] {
        self.vertices
    }

    /// Whether the curve is a ring.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    fn add_with_nets(&self, outline: &mut Outline) -> Result<(), Error> {
        outline.add(self.vertices, self.closed)?;
        if self.nets != [None; 2] && !self.vertices.is_empty() {
            outline.set_nets(self.nets);
        }
        Ok(())
    }
}

macro_rules! shapes {
    ($([$($generics:tt)*] $type:ty => |$shape:ident, $outline:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Curves for $type {
            fn add_to(&self, $outline: &mut Outline) -> Result<(), Error> {
                let $shape = self;
                $body
            }
        }
    )*};
}

shapes! {
    [V: Vertex] [V] => |ring, outline| outline.add(ring, true);
    [V: Vertex] [Vec<V>] => |rings, outline| add_all(rings, outline);
    [V: Vertex] [&[V]] => |rings, outline| add_all(rings, outline);
    [V: Vertex] Curve<'_, V> => |curve, outline| curve.add_with_nets(outline);
    [V: Vertex] [Curve<'_, V>] => |curves, outline| add_all(curves, outline);
    [S: Curves + ?Sized] &S => |shape, outline| S::add_to(shape, outline);
    [T: Scalar] Line<T> => |line, outline| outline.add(&[line.start, line.end], line.start == line.end);
    [T: Scalar] LineString<T> => |line, outline| outline.add(&line.0, line.is_closed());
    [T: Scalar] [LineString<T>] => |lines, outline| add_all(lines, outline);
    [T: Scalar] MultiLineString<T> => |lines, outline| add_all(lines, outline);
    [T: Scalar] Polygon<T> => |polygon, outline| rings(polygon).try_for_each(|ring| outline.add(&ring.0, true));
    [T: Scalar] [Polygon<T>] => |polygons, outline| add_all(polygons, outline);
    [T: Scalar] MultiPolygon<T> => |polygons, outline| add_all(polygons, outline);
    [T: Scalar] Rect<T> => |rect, outline| rect.to_polygon().add_to(outline);
    [T: Scalar] Triangle<T> => |triangle, outline| outline.add(&triangle.to_array(), true);
    [T: Scalar] Geometry<T> => |geometry, outline| add_nested(std::slice::from_ref(geometry), outline);
    [T: Scalar] GeometryCollection<T> => |members, outline| add_nested(&members.0, outline);
}

impl<T> Curves for Vec<T>
where
    [T]: Curves,
{
    fn add_to(&self, outline: &mut Outline) -> Result<(), Error> {
        self[..].add_to(outline)
    }
}

impl<T, const N: usize> Curves for [T; N]
where
    [T]: Curves,
{
    fn add_to(&self, outline: &mut Outline) -> Result<(), Error> {
        self[..].add_to(outline)
    }
}

/// Rings that bound a region.
#[derive(Debug)]
pub enum Given<'a, T: Scalar> {
    Polygons(&'a [Polygon<T>]),
    /// Without the roles of shell and hole.
    Bare(Cow<'a, [LineString<T>]>),
}

impl<T: Scalar> Given<'_, T> {
    pub(crate) fn point_lists<V: Vertex<Number = T>>(lists: &[impl AsRef<[V]>]) -> Self {
        let ring = |list: &[V]| list.iter().map(|&vertex| vertex.given()).collect();
        Self::Bare(lists.iter().map(|list| ring(list.as_ref())).collect())
    }

    /// With one more for each ring, which may be open.
    pub(crate) fn vertex_count(&self) -> usize {
        let count = |ring: &LineString<T>| ring.0.len() + 1;
        match self {
            Self::Polygons(polygons) => polygons.iter().flat_map(rings).map(count).sum(),
            Self::Bare(rings) => rings.iter().map(count).sum(),
        }
    }

    /// The result of a repair that changed nothing.
    pub(crate) fn into_polygons(self) -> MultiPolygon<T> {
        match self {
            Self::Polygons(polygons) => MultiPolygon(polygons.to_vec()),
            Self::Bare(rings) => {
                let rings = rings.into_owned().into_iter().filter(|ring| !ring.0.is_empty());
                rings.map(|ring| Polygon::new(ring, Vec::new())).collect()
            }
        }
    }
}

impl<T: Scalar> Curves for Given<'_, T> {
    fn add_to(&self, outline: &mut Outline) -> Result<(), Error> {
        match self {
            Self::Polygons(polygons) => polygons.add_to(outline),
            Self::Bare(rings) => rings.iter().try_for_each(|ring| outline.add(&ring.0, true)),
        }
    }
}

/// The shell, then the holes.
pub(crate) fn rings<T: Scalar>(polygon: &Polygon<T>) -> impl Iterator<Item = &LineString<T>> {
    std::iter::once(polygon.exterior()).chain(polygon.interiors())
}

fn add_all<'a, S: Curves + 'a>(
    shapes: impl IntoIterator<Item = &'a S>,
    outline: &mut Outline,
) -> Result<(), Error> {
    shapes.into_iter().try_for_each(|shape| shape.add_to(outline))
}

/// The members that are not collections, at any depth and in order.
pub(crate) fn leaves<T: Scalar>(geometries: &[Geometry<T>]) -> impl Iterator<Item = &Geometry<T>> {
    let (mut members, mut enclosing) = (geometries.iter(), Vec::new());
    std::iter::from_fn(move || {
        loop {
            match members.next() {
                Some(Geometry::GeometryCollection(inner)) => {
                    enclosing.push(std::mem::replace(&mut members, inner.0.iter()));
                }
                None => members = enclosing.pop()?,
                leaf => return leaf,
            }
        }
    })
}

fn add_nested<T: Scalar>(geometries: &[Geometry<T>], outline: &mut Outline) -> Result<(), Error> {
    leaves(geometries).try_for_each(|leaf| match leaf {
        Geometry::Line(line) => line.add_to(outline),
        Geometry::LineString(line) => line.add_to(outline),
        Geometry::MultiLineString(lines) => lines.add_to(outline),
        Geometry::Polygon(polygon) => polygon.add_to(outline),
        Geometry::MultiPolygon(polygons) => polygons.add_to(outline),
        Geometry::Rect(rect) => rect.add_to(outline),
        Geometry::Triangle(triangle) => triangle.add_to(outline),
        Geometry::Point(_) | Geometry::MultiPoint(_) | Geometry::GeometryCollection(_) => Ok(()),
    })
}
