//! One of shapely's geometries, as its coordinates and a list of its types and counts.

use std::slice::Iter;

use weakly::io::{Geometry, Path};

use crate::shape::{Failure, path_of};

/// Reads what `weakly._kinds.outline` writes: the headers of WKB, with shapely's numbers for the types.
pub struct Outline<'a> {
    pub counts: Iter<'a, usize>,
    pub numbers: &'a [f64],
    pub has_z: bool,
}

impl Outline<'_> {
    // A collection inside a collection comes as WKB, which limits this recursion.
    pub fn geometry(&mut self) -> Result<Geometry, Failure> {
        Ok(match self.count()? {
            0 => Geometry::Point(self.point()?),
            1 => Geometry::LineString(self.path()?),
            2 => Geometry::LinearRing(self.path()?),
            3 => Geometry::Polygon(self.list(Self::path)?),
            4 => Geometry::MultiPoint(self.list(Self::point)?),
            5 => Geometry::MultiLineString(self.list(Self::path)?),
            6 => Geometry::MultiPolygon(self.list(|it| it.list(Self::path))?),
            _ => Geometry::Collection(self.list(Self::geometry)?),
        })
    }

    fn count(&mut self) -> Result<usize, Failure> {
        self.counts.next().copied().ok_or_else(cut_short)
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Result<T, Failure>) -> Result<Vec<T>, Failure> {
        (0..self.count()?).map(|_| item(self)).collect()
    }

    fn path(&mut self) -> Result<Path, Failure> {
        let length = self.count()? * (2 + usize::from(self.has_z));
        Ok(path_of(self.numbers.split_off(..length).ok_or_else(cut_short)?, self.has_z))
    }

    /// The checks look only at curves, so they would not see a point that is not finite.
    fn point(&mut self) -> Result<Path, Failure> {
        let point = self.path()?;
        match point.coords().iter().all(|it| it.x.is_finite() && it.y.is_finite()) {
            true => Ok(point),
            false => Err("a point is not finite".to_owned()),
        }
    }
}

fn cut_short() -> Failure {
    "shapely's counts do not match its coordinates".to_owned()
}
