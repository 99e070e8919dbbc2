//! OGC validity as a method on geo-types values.

use std::slice::from_ref;

use geo_types::{Geometry, GeometryCollection, LineString, MultiLineString, MultiPolygon, Polygon};

use crate::filter::with_outline;
use crate::input::{Curves, Given, Outline, leaves};
use crate::region::{Flaw, Invalidity, invalidity, shells_of};
use crate::verdict::{self, CutLimit};
use crate::{Error, Scalar};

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
    /// One reason why the shape is not valid, or `None` if it is. Rings are said to touch only if they are weakly simple.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite or has no exact `f64`, or past 200,000,000 vertices.
    fn invalidity(&self) -> Result<Option<Invalidity>, Error> {
        self.flaw(Detail::TellsTouchFromCrossing)
    }

    /// Whether the shape is valid. That is faster than finding the reason.
    ///
    /// # Errors
    ///
    /// As for [`invalidity`](Self::invalidity).
    fn is_ogc_valid(&self) -> Result<bool, Error> {
        Ok(self.flaw(Detail::AnyFlaw)?.is_none())
    }
}

/// Not exported, which seals [`Validity`].
pub trait Sealed {
    #[doc(hidden)]
    fn flaw(&self, detail: Detail) -> Result<Option<Invalidity>, Error>;
}

/// How closely to look at rings that meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    AnyFlaw,
    TellsTouchFromCrossing,
}

macro_rules! validatable {
    ($($type:ty => |$shape:ident, $detail:pat_param| $body:expr;)*) => {$(
        impl<T: Scalar> Validity for $type {}

        impl<T: Scalar> Sealed for $type {
            fn flaw(&self, $detail: Detail) -> Result<Option<Invalidity>, Error> {
                let $shape = self;
                $body
            }
        }
    )*};
}

validatable! {
    Polygon<T> => |polygon, detail| of_polygons(from_ref(polygon), detail);
    MultiPolygon<T> => |polygons, detail| of_polygons(&polygons.0, detail);
    [Polygon<T>] => |polygons, detail| of_polygons(polygons, detail);
    Vec<Polygon<T>> => |polygons, detail| of_polygons(polygons, detail);
    [LineString<T>] => |lines, _| of_lines(&lines);
    Vec<LineString<T>> => |lines, _| of_lines(lines);
    LineString<T> => |line, _| of_lines(line);
    MultiLineString<T> => |lines, _| of_lines(lines);
    Geometry<T> => |geometry, detail| of_members(from_ref(geometry), detail);
    GeometryCollection<T> => |members, detail| of_members(&members.0, detail);
}

fn of_polygons<T: Scalar>(
    polygons: &[Polygon<T>],
    detail: Detail,
) -> Result<Option<Invalidity>, Error> {
    with_outline(&Given::Polygons(polygons), |outline, suspects| {
        // Most polygons are one ring, and are spared an allocation.
        let found = match polygons {
            [only] if outline.curves.len() == 1 && only.interiors().is_empty() => {
                invalidity(outline, &[Some(0)], suspects)
            }
            _ => invalidity(outline, &shells_of(polygons), suspects),
        };
        let is_contact =
            |found: Invalidity| matches!(found.flaw, Flaw::RingTouchesItself | Flaw::SharedEdge);
        if detail == Detail::AnyFlaw || !found.is_some_and(is_contact) {
            return Ok(found);
        }
        let report = verdict::decide(CutLimit::default(), outline, suspects)?;
        let crossing = report.fault().and(report.place());
        Ok(crossing.map(|&place| Invalidity { flaw: Flaw::Crossing, place }).or(found))
    })
}

fn of_lines(lines: &impl Curves) -> Result<Option<Invalidity>, Error> {
    with_outline(lines, |outline, _| {
        let point = outline.curves.iter().find(|span| span.is_point());
        Ok(point.map(|span| Invalidity::at(Flaw::TooFewPoints, outline, span.first)))
    })
}

fn of_members<T: Scalar>(
    members: &[Geometry<T>],
    detail: Detail,
) -> Result<Option<Invalidity>, Error> {
    for (number, member) in leaves(members).enumerate() {
        let found = match member {
            Geometry::Polygon(polygon) => polygon.flaw(detail),
            Geometry::MultiPolygon(polygons) => polygons.flaw(detail),
            Geometry::Rect(rect) => rect.to_polygon().flaw(detail),
            Geometry::Triangle(triangle) => triangle.to_polygon().flaw(detail),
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
