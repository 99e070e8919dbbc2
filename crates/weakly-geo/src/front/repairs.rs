//! The repairs as methods on geo-types values.

use std::convert::Infallible;
use std::slice::from_ref;
use std::vec::IntoIter;

use geo_types::{Geometry, GeometryCollection, LineString, MultiLineString, MultiPolygon, Polygon};

use super::members::for_each_leaf;
use crate::input::Given;
use crate::{Checker, Error, PerturbOutcome, Scalar, Vertex, WeakSimplicity};

/// Turns weakly simple polygons into OGC-valid ones that cover exactly the same region.
///
/// Keyholes become holes, pinched lobes become separate polygons, shared edges dissolve, and parts of no
/// width are dropped. The region is where more shells than holes go round, whichever way each ring runs.
/// Every vertex is one of the input's. Rebuilt shells run counter-clockwise and holes clockwise; polygons
/// that are valid already come back as they are. It takes O(n log n) time beyond the verdict.
///
/// It is implemented for polygons, multipolygons and lists of polygons. A line string, a list of points, or a list of
/// either is taken as rings that do not say which are holes: the region is then where an odd number of them go round.
/// [`SplitMembers`](crate::SplitMembers) is the same for a `Geometry`.
pub trait Split<T: Scalar>: Sealed<T> {
    /// The valid polygons. [`Checker::split`] also tells what was dropped.
    ///
    /// # Errors
    ///
    /// As for [`Checker::split`].
    fn split_into_valid(&self) -> Result<MultiPolygon<T>, Error> {
        Ok(Checker::new()
            .split(self)?
            .into_rebuilt()
            .unwrap_or_else(|| self.rings().into_polygons()))
    }
}

/// Not exported, which seals [`Split`].
pub trait Sealed<T: Scalar> {
    #[doc(hidden)]
    fn rings(&self) -> Given<'_, T>;
}

macro_rules! splittable {
    ($([$($generics:tt)*] $type:ty as $number:ty $(where $inner:ty)? => |$shape:ident| $rings:expr;)*) => {$(
        impl<$($generics)*> Split<$number> for $type $(where $inner: Split<$number>)? {}

        impl<$($generics)*> Sealed<$number> for $type $(where $inner: Split<$number>)? {
            fn rings(&self) -> Given<'_, $number> {
                let $shape = self;
                $rings
            }
        }
    )*};
}

splittable! {
    [T: Scalar] Polygon<T> as T => |polygon| Given::Polygons(from_ref(polygon));
    [T: Scalar] MultiPolygon<T> as T => |polygons| Given::Polygons(&polygons.0);
    [T: Scalar] [Polygon<T>] as T => |polygons| Given::Polygons(polygons);
    [T: Scalar] LineString<T> as T => |ring| Given::Bare(from_ref(ring).into());
    [T: Scalar] [LineString<T>] as T => |rings| Given::Bare(rings.into());
    [V: Vertex] [V] as V::Number => |ring| Given::point_lists(&[ring]);
    [V: Vertex] [Vec<V>] as V::Number => |rings| Given::point_lists(rings);
    [V: Vertex] [&[V]] as V::Number => |rings| Given::point_lists(rings);
    [T: Scalar, S] Vec<S> as T where [S] => |list| list[..].rings();
    [T: Scalar, S, const N: usize] [S; N] as T where [S] => |list| list[..].rings();
}

/// Moves weakly simple curves apart until they are simple.
///
/// Every curve stays one curve, with its spurs and its direction, and starts near where it did. Vertices
/// away from contacts keep their bits; each pass through a contact becomes three vertices. The result is
/// checked exactly before it is returned. A `Line`, `Rect` or `Triangle` in a `Geometry` that needs
/// repair comes back as a line string or polygon. The coordinates must be `f64`; [`Checker::perturb`] takes
/// any shape, and can choose epsilon.
///
/// ```
/// use geo_types::wkt;
/// use weakly_geo::{Perturb, Verdict, WeakSimplicity};
///
/// let spike = wkt!(POLYGON((0. 0.,4. 0.,4. 4.,7. 7.,4. 4.,0. 4.,0. 0.)));
/// assert_eq!(spike.perturbed(0.001)?.check_weak_simplicity()?.verdict(), Verdict::Simple);
/// # Ok::<(), weakly_geo::Error>(())
/// ```
pub trait Perturb: WeakSimplicity + Clone + ReplaceCurves {
    /// The same shape with simple, disjoint curves, each within Fréchet distance `epsilon` of its original.
    ///
    /// # Errors
    ///
    /// As for [`Checker::perturb`].
    fn perturbed(&self, epsilon: f64) -> Result<Self, Error> {
        Ok(with_curves(self, Checker::new().perturb(self, Some(epsilon))?))
    }
}

/// Makes weakly simple curves simple by moving their vertices, and adds none.
///
/// The vertices keep their number and order, so whatever indexes them still holds. Those away from contacts keep their
/// bits, and a repeated one moves with its twin. The result is checked exactly before it is returned. It is implemented
/// for the same types as [`Perturb`]; [`Checker::nudge`] takes any shape, and can choose epsilon.
///
/// ```
/// use geo_types::wkt;
/// use weakly_geo::{Nudge, Verdict, WeakSimplicity};
///
/// let spike = wkt!(POLYGON((0. 0.,4. 0.,4. 4.,7. 7.,4. 4.,0. 4.,0. 0.)));
/// let nudged = spike.nudged(0.001)?;
/// assert_eq!(nudged.check_weak_simplicity()?.verdict(), Verdict::Simple);
/// assert_eq!(nudged.exterior().0.len(), spike.exterior().0.len());
/// # Ok::<(), weakly_geo::Error>(())
/// ```
pub trait Nudge: WeakSimplicity + Clone + ReplaceCurves {
    /// The same shape with simple, disjoint curves, and each vertex within `epsilon` of where it was.
    ///
    /// # Errors
    ///
    /// As for [`Checker::nudge`].
    fn nudged(&self, epsilon: f64) -> Result<Self, Error> {
        Ok(with_curves(self, Checker::new().nudge(self, Some(epsilon))?))
    }
}

fn with_curves<S: Clone + ReplaceCurves>(shape: &S, outcome: PerturbOutcome) -> S {
    let mut shape = shape.clone();
    if outcome.is_changed() {
        shape.replace_curves(&mut NewCurves(outcome.into_curves().into_iter()));
    }
    shape
}

/// Only this module can make one, so nobody else can call `replace_curves`.
#[derive(Debug)]
pub struct NewCurves(IntoIter<LineString>);

/// Not exported, which seals [`Perturb`] and [`Nudge`].
pub trait ReplaceCurves {
    #[doc(hidden)]
    fn replace_curves(&mut self, curves: &mut NewCurves);
}

macro_rules! perturbable {
    ($($type:ty => |$shape:ident, $curves:ident| $body:expr;)*) => {$(
        impl Perturb for $type {}

        impl Nudge for $type {}

        impl ReplaceCurves for $type {
            fn replace_curves(&mut self, $curves: &mut NewCurves) {
                let $shape = self;
                $body;
            }
        }
    )*};
}

perturbable! {
    LineString => |line, curves| if !line.0.is_empty() {
        *line = curves.0.next().expect("there is one for each curve");
    };
    Vec<LineString> => |lines, curves| replace_all(lines, curves);
    MultiLineString => |lines, curves| replace_all(&mut lines.0, curves);
    Polygon => |polygon, curves| {
        polygon.exterior_mut(|shell| shell.replace_curves(curves));
        polygon.interiors_mut(|holes| replace_all(holes, curves));
    };
    Vec<Polygon> => |polygons, curves| replace_all(polygons, curves);
    MultiPolygon => |polygons, curves| replace_all(&mut polygons.0, curves);
    Geometry => |geometry, curves| replace_nested(std::slice::from_mut(geometry), curves);
    GeometryCollection => |members, curves| replace_nested(&mut members.0, curves);
}

fn replace_all(shapes: &mut [impl ReplaceCurves], curves: &mut NewCurves) {
    shapes.iter_mut().for_each(|shape| shape.replace_curves(curves));
}

fn replace_nested(members: &mut [Geometry], curves: &mut NewCurves) {
    let Ok(()) = for_each_leaf(members, |geometry| {
        match geometry {
            Geometry::Line(line) => *geometry = LineString::from(*line).into(),
            Geometry::Rect(rect) => *geometry = rect.to_polygon().into(),
            Geometry::Triangle(triangle) => *geometry = triangle.to_polygon().into(),
            _ => {}
        }
        match geometry {
            Geometry::LineString(line) => line.replace_curves(curves),
            Geometry::MultiLineString(lines) => lines.replace_curves(curves),
            Geometry::Polygon(polygon) => polygon.replace_curves(curves),
            Geometry::MultiPolygon(polygons) => polygons.replace_curves(curves),
            _ => {}
        }
        Ok::<_, Infallible>(())
    });
}
