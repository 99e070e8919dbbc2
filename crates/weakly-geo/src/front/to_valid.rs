//! Make-valid as a method on geo-types values.

use geo_types::{Coord, Geometry, GeometryCollection, LineString, MultiPolygon, Polygon};

use super::members::{for_each_leaf, rebuild_polygons};
use crate::input::Outline;
use crate::{Checker, Error, MakeValidOptions, MakeValidOutcome, Scalar, Split, Vertex};

/// Makes any polygons OGC-valid: those that cross or overlap too, and those with swapped or stray rings.
///
/// - The result is valid in the shape's own coordinate type. It is polygons, perhaps none, and never a stray line.
/// - Valid input comes back unchanged, and so does a valid part that overlaps no other. Weakly simple input gets no new coordinate.
/// - No input vertex moves, unless the options ask for a grid or for snapping. A new vertex is a point of an input edge,
///   rounded. Only where very many edges lie within rounding of one another may they be [snapped](MakeValidOutcome::snapped)
///   together, by at most 2⁻⁴⁰ of the largest coordinate.
/// - Every point that is clear of the edges by more than that rounding is inside exactly if the [`Fill`](crate::Fill) says
///   so. By default both lobes of a bow-tie stay, overlapping parts unite, and so do overlapping holes. A hole that covers
///   its shell trades places with it, and one that is in no shell becomes a polygon.
///
/// It takes O((n + k) log n) time for `k` crossings, unless rounding makes many new ones. In a `Geometry` each member is
/// mended on its own; points are only rounded, lines are snapped and rounded, and a line of one point becomes empty.
///
/// Lists of points or of line strings are bare rings, as for [`Split`].
///
/// The names differ from those of geo's `MakeValid`, so that both traits can be in scope.
///
/// ```
/// use geo_types::wkt;
/// use weakly_geo::{Grid, MakeValidOptions, ToValid};
///
/// let bow_tie = wkt!(POLYGON((0. 0.,3. 3.,3. 0.,0. 3.,0. 0.)));
/// assert_eq!(bow_tie.to_valid()?, wkt!(MULTIPOLYGON(((0. 0.,1.5 1.5,0. 3.,0. 0.)),((1.5 1.5,3. 0.,3. 3.,1.5 1.5)))));
///
/// let on_integers = bow_tie.to_valid_with(&MakeValidOptions::new().with_grid(Grid::Size(1.0)))?;
/// assert_eq!(on_integers.0[0].exterior().0[1], (2.0, 2.0).into());
/// # Ok::<(), weakly_geo::Error>(())
/// ```
pub trait ToValid: Sealed<Self::Valid> {
    /// A multipolygon for polygons. A `Geometry` or a collection stays one.
    type Valid: Send;

    /// The valid shape, with the default options. [`Checker::make_valid`] also tells what was done.
    ///
    /// # Errors
    ///
    /// As for [`Checker::make_valid`].
    fn to_valid(&self) -> Result<Self::Valid, Error> {
        self.to_valid_with(&MakeValidOptions::new())
    }

    /// The valid shape.
    ///
    /// # Errors
    ///
    /// As for [`Checker::make_valid`].
    fn to_valid_with(&self, options: &MakeValidOptions) -> Result<Self::Valid, Error> {
        self.mended(&Checker::new(), options)
    }
}

/// Not exported, which seals [`ToValid`].
pub trait Sealed<Valid> {
    #[doc(hidden)]
    fn mended(&self, checker: &Checker, options: &MakeValidOptions) -> Result<Valid, Error>;
}

macro_rules! mendable {
    ($([$($generics:tt)*] $type:ty as $valid:ty $(where $inner:ty)? => |$shape:ident, $checker:ident, $options:ident| $body:expr;)*) => {$(
        impl<$($generics)*> ToValid for $type $(where $inner: ToValid)? {
            type Valid = $valid;
        }

        impl<$($generics)*> Sealed<$valid> for $type $(where $inner: ToValid)? {
            fn mended(&self, $checker: &Checker, $options: &MakeValidOptions) -> Result<$valid, Error> {
                let $shape = self;
                $body
            }
        }
    )*};
}

mendable! {
    [T: Scalar] Polygon<T> as MultiPolygon<T> => |polygon, checker, options| mend_rings(polygon, checker, options);
    [T: Scalar] MultiPolygon<T> as MultiPolygon<T> => |polygons, checker, options| mend_rings(polygons, checker, options);
    [T: Scalar] [Polygon<T>] as MultiPolygon<T> => |polygons, checker, options| mend_rings(polygons, checker, options);
    [T: Scalar] [LineString<T>] as MultiPolygon<T> => |rings, checker, options| mend_rings(rings, checker, options);
    [V: Vertex] [V] as MultiPolygon<V::Number> => |ring, checker, options| mend_rings(ring, checker, options);
    [V: Vertex] [Vec<V>] as MultiPolygon<V::Number> => |rings, checker, options| mend_rings(rings, checker, options);
    [V: Vertex] [&[V]] as MultiPolygon<V::Number> => |rings, checker, options| mend_rings(rings, checker, options);
    [S] Vec<S> as <[S] as ToValid>::Valid where [S] => |list, checker, options| list[..].mended(checker, options);
    [S, const N: usize] [S; N] as <[S] as ToValid>::Valid where [S] => |list, checker, options| list[..].mended(checker, options);
    [T: Scalar] Geometry<T> as Geometry<T> => |geometry, checker, options| {
        let mut geometry = geometry.clone();
        for_each_leaf(std::slice::from_mut(&mut geometry), |leaf| mend(leaf, checker, options)).map(|()| geometry)
    };
    [T: Scalar] GeometryCollection<T> as GeometryCollection<T> => |members, checker, options| {
        let mut members = members.clone();
        for_each_leaf(&mut members.0, |leaf| mend(leaf, checker, options)).map(|()| members)
    };
}

fn mend_rings<T: Scalar>(
    shape: &(impl Split<T> + ?Sized),
    checker: &Checker,
    options: &MakeValidOptions,
) -> Result<MultiPolygon<T>, Error> {
    let rebuilt = checker.make_valid(shape, options)?.into_rebuilt();
    Ok(rebuilt.unwrap_or_else(|| shape.rings().into_polygons()))
}

fn mend<T: Scalar>(
    leaf: &mut Geometry<T>,
    checker: &Checker,
    options: &MakeValidOptions,
) -> Result<(), Error> {
    if rebuild_polygons(leaf, |polygons| {
        checker.make_valid(polygons, options).map(MakeValidOutcome::into_rebuilt)
    })? {
        return Ok(());
    }
    // This refuses coordinates that are not finite or not exact, as for polygons.
    Outline::new(leaf)?;
    let round = |points: &mut [Coord<T>]| options.grid().map_or(Ok(()), |grid| grid.round(points));
    let mend_lines = |lines: &mut [LineString<T>]| {
        let mended = checker.make_lines_valid(lines, options)?;
        for (line, vertices) in lines.iter_mut().zip(mended.into_iter().flatten()) {
            *line = vertices.into_iter().map(|(point, _)| point).collect();
        }
        Ok(())
    };
    match leaf {
        Geometry::Point(point) => round(std::slice::from_mut(&mut point.0)),
        Geometry::MultiPoint(points) => {
            points.iter_mut().try_for_each(|point| round(std::slice::from_mut(&mut point.0)))
        }
        Geometry::LineString(line) => mend_lines(std::slice::from_mut(line)),
        Geometry::MultiLineString(lines) => {
            mend_lines(&mut lines.0)?;
            lines.0.retain(|line| !line.0.is_empty());
            Ok(())
        }
        Geometry::Line(line) => {
            let mut ends = LineString::from(*line);
            mend_lines(std::slice::from_mut(&mut ends))?;
            let kept = ends.lines().next();
            *leaf = kept.map_or(Geometry::LineString(ends), Geometry::Line);
            Ok(())
        }
        _ => Ok(()),
    }
}
