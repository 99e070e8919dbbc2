//! OGC validity as a method on geo-types values.

use std::slice::from_ref;

use geo_types::{Geometry, GeometryCollection, LineString, MultiLineString, MultiPolygon, Polygon};

use crate::input::{Curves, Given, Outline, leaves};
use crate::region::{Flaw, Invalidity, invalidity, shells_of};
use crate::{Error, Scalar, verdict};

/// Validity by the OGC rules, as GEOS applies them. It is exact, takes O(n log n) time, and rebuilds nothing.
///
/// A line is valid if it has two distinct points, even if it crosses itself. Each member of a collection is judged on its
/// own. Repeated consecutive vertices are ignored, and so is the direction of a ring.
///
/// ```
/// use geo_types::wkt;
/// use weakly_geo::{Flaw, Validity};
///
/// let swapped = wkt!(POLYGON((1 1,2 1,1 2,1 1),(0 0,9 0,0 9,0 0)));
/// let why = swapped.invalidity()?.expect("the hole is round the shell");
/// assert_eq!((why.flaw, why.place.curve), (Flaw::HoleOutsideShell, 1));
/// # Ok::<(), weakly_geo::Error>(())
/// ```
pub trait Validity: Sealed {
    /// One reason why the shape is not valid, or `None` if it is.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite or has no exact `f64`, or past 200,000,000 vertices.
    fn invalidity(&self) -> Result<Option<Invalidity>, Error>;

    /// Whether the shape is valid.
    ///
    /// # Errors
    ///
    /// As for [`invalidity`](Self::invalidity).
    fn is_ogc_valid(&self) -> Result<bool, Error> {
        Ok(self.invalidity()?.is_none())
    }
}

/// Not exported, which seals [`Validity`].
pub trait Sealed {}

macro_rules! validatable {
    ($($type:ty => |$shape:ident| $body:expr;)*) => {$(
        impl<T: Scalar> Sealed for $type {}

        impl<T: Scalar> Validity for $type {
            fn invalidity(&self) -> Result<Option<Invalidity>, Error> {
                let $shape = self;
                $body
            }
        }
    )*};
}

validatable! {
    Polygon<T> => |polygon| of_polygons(from_ref(polygon));
    MultiPolygon<T> => |polygons| of_polygons(&polygons.0);
    [Polygon<T>] => |polygons| of_polygons(polygons);
    Vec<Polygon<T>> => |polygons| of_polygons(polygons);
    [LineString<T>] => |lines| of_lines(&lines);
    Vec<LineString<T>> => |lines| of_lines(lines);
    LineString<T> => |line| of_lines(line);
    MultiLineString<T> => |lines| of_lines(lines);
    Geometry<T> => |geometry| of_members(from_ref(geometry));
    GeometryCollection<T> => |members| of_members(&members.0);
}

fn of_polygons<T: Scalar>(polygons: &[Polygon<T>]) -> Result<Option<Invalidity>, Error> {
    verdict::with_outline(&Given::Polygons(polygons), |outline, suspects| {
        // Most polygons are one ring, and are spared an allocation.
        Ok(match polygons {
            [only] if outline.curves.len() == 1 && only.interiors().is_empty() => {
                invalidity(outline, &[Some(0)], suspects)
            }
            _ => invalidity(outline, &shells_of(polygons), suspects),
        })
    })
}

fn of_lines(lines: &impl Curves) -> Result<Option<Invalidity>, Error> {
    verdict::with_outline(lines, |outline, _| {
        let point = outline.curves.iter().find(|span| span.is_point());
        Ok(point.map(|span| Invalidity::at(Flaw::TooFewPoints, outline, span.first)))
    })
}

fn of_members<T: Scalar>(members: &[Geometry<T>]) -> Result<Option<Invalidity>, Error> {
    for (number, member) in leaves(members).enumerate() {
        let found = match member {
            Geometry::Polygon(polygon) => polygon.invalidity(),
            Geometry::MultiPolygon(polygons) => polygons.invalidity(),
            Geometry::Rect(rect) => rect.to_polygon().invalidity(),
            Geometry::Triangle(triangle) => triangle.to_polygon().invalidity(),
            lines => of_lines(lines),
        };
        if let Some(mut found) = found? {
            for earlier in leaves(members).take(number) {
                found.place.curve += Outline::new(earlier)?.curves.len();
            }
            return Ok(Some(found));
        }
    }
    Ok(None)
}
