//! The verdict as a method on geo-types values.

use geo_types::{
    Geometry, GeometryCollection, Line, LineString, MultiLineString, MultiPolygon, Polygon, Rect,
    Triangle,
};

use super::Checker;
use crate::input::{Curve, Curves, Scalar, Vertex};
use crate::{Error, Report};

/// A shape whose curves can be judged.
///
/// It is implemented for the lines, polygons, multis, collections and `Geometry` of geo-types; for [`Curve`]; for a plain
/// list of points, taken as one ring; and for lists of polygons, line strings, curves or point lists, which are judged
/// together. Points in a `Geometry` are no curves, and a shape without curves is simple.
///
/// ```
/// use weakly_geo::{Curve, Fault, WeakSimplicity};
///
/// let bow_tie = [(0, 0), (4, 4), (4, 0), (0, 4)];
/// assert_eq!(bow_tie.check_weak_simplicity()?.fault(), Some(Fault::EdgesCross));
///
/// let spiral = [(0, 0), (4, 0), (0, 4), (0, 0), (4, 0), (0, 4)];
/// assert!(Curve::open(&spiral).is_weakly_simple()?);
/// assert!(!Curve::closed(&spiral).is_weakly_simple()?);
/// # Ok::<(), weakly_geo::Error>(())
/// ```
pub trait WeakSimplicity: Curves {
    /// The verdict and its place, as by [`Checker::check`] with default options.
    ///
    /// # Errors
    ///
    /// As for [`Checker::check`].
    fn check_weak_simplicity(&self) -> Result<Report, Error> {
        Checker::new().check(self)
    }

    /// Whether the shape is simple or weakly simple.
    ///
    /// # Errors
    ///
    /// As for [`Checker::check`].
    fn is_weakly_simple(&self) -> Result<bool, Error> {
        Ok(self.check_weak_simplicity()?.is_weakly_simple())
    }
}

impl<V: Vertex> WeakSimplicity for [V] {}
impl<V: Vertex> WeakSimplicity for [Vec<V>] {}
impl<V: Vertex> WeakSimplicity for [&[V]] {}
impl<V: Vertex> WeakSimplicity for Curve<'_, V> {}
impl<V: Vertex> WeakSimplicity for [Curve<'_, V>] {}
impl<S: WeakSimplicity + ?Sized> WeakSimplicity for &S {}
impl<T: Scalar> WeakSimplicity for Line<T> {}
impl<T: Scalar> WeakSimplicity for LineString<T> {}
impl<T: Scalar> WeakSimplicity for [LineString<T>] {}
impl<T: Scalar> WeakSimplicity for MultiLineString<T> {}
impl<T: Scalar> WeakSimplicity for Polygon<T> {}
impl<T: Scalar> WeakSimplicity for [Polygon<T>] {}
impl<T: Scalar> WeakSimplicity for MultiPolygon<T> {}
impl<T: Scalar> WeakSimplicity for Rect<T> {}
impl<T: Scalar> WeakSimplicity for Triangle<T> {}
impl<T: Scalar> WeakSimplicity for Geometry<T> {}
impl<T: Scalar> WeakSimplicity for GeometryCollection<T> {}
impl<T> WeakSimplicity for Vec<T> where [T]: WeakSimplicity {}
impl<T, const N: usize> WeakSimplicity for [T; N] where [T]: WeakSimplicity {}
