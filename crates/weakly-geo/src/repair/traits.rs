//! The repairs as methods on geo-types values.

use std::vec::IntoIter;

use geo_types::{Geometry, GeometryCollection, LineString, MultiLineString, MultiPolygon, Polygon};

use crate::{Checker, Error, Scalar, WeakSimplicity};

/// Turns weakly simple polygons into OGC-valid ones that cover exactly the same region.
///
/// Keyholes become holes, pinched lobes become separate polygons, shared edges dissolve, and parts of no
/// width are dropped. The region is where more shells than holes go round, whichever way each ring runs.
/// Every vertex is one of the input's. Rebuilt shells run counter-clockwise and holes clockwise; polygons
/// that are valid already come back as they are. It takes O(n log n) time beyond the verdict.
pub trait Split<T: Scalar>: Sealed {
    /// The valid polygons. [`Checker::split`] also tells what was dropped.
    ///
    /// # Errors
    ///
    /// As for [`Checker::split`].
    fn split_into_valid(&self) -> Result<MultiPolygon<T>, Error>;
}

/// Not exported.
pub trait Sealed {}

impl<T: Scalar> Sealed for Polygon<T> {}

impl<T: Scalar> Split<T> for Polygon<T> {
    fn split_into_valid(&self) -> Result<MultiPolygon<T>, Error> {
        let outcome = Checker::new().split(std::slice::from_ref(self))?;
        Ok(outcome.into_rebuilt().unwrap_or_else(|| self.clone().into()))
    }
}

impl<T: Scalar> Sealed for MultiPolygon<T> {}

impl<T: Scalar> Split<T> for MultiPolygon<T> {
    fn split_into_valid(&self) -> Result<Self, Error> {
        Ok(Checker::new().split(&self.0)?.into_rebuilt().unwrap_or_else(|| self.clone()))
    }
}

/// Nudges weakly simple curves apart until they are simple.
///
/// Every curve stays one curve, with its spurs and its direction, and starts near where it did. Vertices
/// away from contacts keep their bits; each pass through a contact becomes three vertices. The result is
/// checked exactly before it is returned. A `Line`, `Rect` or `Triangle` in a `Geometry` that needs
/// repair comes back as a line string or polygon.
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
        let perturbation = Checker::new().perturb(self, Some(epsilon))?;
        let mut shape = self.clone();
        if perturbation.is_changed() {
            shape.replace_curves(&mut perturbation.into_curves().into_iter());
        }
        Ok(shape)
    }
}

/// Not exported, which seals [`Perturb`].
pub trait ReplaceCurves {
    fn replace_curves(&mut self, curves: &mut IntoIter<LineString>);
}

macro_rules! perturbable {
    ($($type:ty => |$shape:ident, $curves:ident| $body:expr;)*) => {$(
        impl Perturb for $type {}

        impl ReplaceCurves for $type {
            fn replace_curves(&mut self, $curves: &mut IntoIter<LineString>) {
                let $shape = self;
                $body;
            }
        }
    )*};
}

perturbable! {
    LineString => |line, curves| if !line.0.is_empty() {
        *line = curves.next().expect("there is one for each curve");
    };
    MultiLineString => |lines, curves| replace_all(&mut lines.0, curves);
    Polygon => |polygon, curves| {
        polygon.exterior_mut(|shell| shell.replace_curves(curves));
        polygon.interiors_mut(|holes| replace_all(holes, curves));
    };
    MultiPolygon => |polygons, curves| replace_all(&mut polygons.0, curves);
    Geometry => |geometry, curves| replace_nested(vec![geometry], curves);
    GeometryCollection => |members, curves| replace_nested(members.0.iter_mut().rev().collect(), curves);
}

fn replace_all(shapes: &mut [impl ReplaceCurves], curves: &mut IntoIter<LineString>) {
    shapes.iter_mut().for_each(|shape| shape.replace_curves(curves));
}

/// `pending` has the next geometry last.
fn replace_nested(mut pending: Vec<&mut Geometry>, curves: &mut IntoIter<LineString>) {
    while let Some(geometry) = pending.pop() {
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
            Geometry::GeometryCollection(members) => pending.extend(members.0.iter_mut().rev()),
            _ => {}
        }
    }
}
