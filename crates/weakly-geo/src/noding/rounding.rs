//! The values that a coordinate may take, and rounding to them.

use geo_types::Coord;

use crate::exact::Decimal;
use crate::input::narrow;
use crate::{Error, Scalar};

/// The values that x and y may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Grid {
    /// The doubles nearest to the multiples of a decimal: the one that this number prints as, such as `0.01` or `1`.
    /// A value halfway between two goes up.
    Size(f64),
    /// The values of `f32`.
    F32,
}

impl Grid {
    /// Moves each point to the nearest one on the grid.
    ///
    /// # Errors
    ///
    /// If the size is not positive and finite, or a coordinate is out of the grid's range.
    pub fn round<T: Scalar>(self, points: &mut [Coord<T>]) -> Result<(), Error> {
        let rounding = Rounding::new::<T>(Some(self))?;
        for point in points {
            *point = narrow(rounding.checked(Coord { x: point.x.widen(), y: point.y.widen() })?);
        }
        Ok(())
    }
}

/// From a double to a value of the grid and then of the coordinate type. Each step keeps order, so the whole does.
pub(crate) struct Rounding {
    decimal: Option<Decimal>,
    is_single: bool,
    /// Whether it leaves every double as it is.
    pub is_exact: bool,
    of_type: fn(f64) -> f64,
}

impl Rounding {
    pub fn new<T: Scalar>(grid: Option<Grid>) -> Result<Self, Error> {
        let decimal = match grid {
            Some(Grid::Size(size)) => Some(Decimal::new(Error::unless_positive(size)?)),
            _ => None,
        };
        let is_exact = grid.is_none() && T::nearest(0.1) == 0.1;
        Ok(Self { decimal, is_single: grid == Some(Grid::F32), is_exact, of_type: T::nearest })
    }

    /// Whether it can move a vertex of the input.
    pub fn has_grid(&self) -> bool {
        self.decimal.is_some() || self.is_single
    }

    #[inline]
    pub fn apply(&self, point @ Coord { x, y }: Coord) -> Coord {
        let round = |value: f64| {
            let value = self.decimal.as_ref().map_or(value, |decimal| decimal.nearest(value));
            (self.of_type)(if self.is_single { f64::from(value as f32) } else { value })
        };
        if self.is_exact { point } else { Coord { x: round(x), y: round(y) } }
    }

    /// Whether any of the points moves. It is an error if one is out of the grid's range.
    pub fn moves(&self, points: &[Coord]) -> Result<bool, Error> {
        let mut points = points.iter().take_while(|_| self.has_grid());
        points.try_fold(false, |moves, &point| Ok(moves | (self.checked(point)? != point)))
    }

    pub fn checked(&self, point: Coord) -> Result<Coord, Error> {
        match self.apply(point) {
            Coord { x, .. } if !x.is_finite() => Err(Error::OutOfRange(point.x)),
            Coord { y, .. } if !y.is_finite() => Err(Error::OutOfRange(point.y)),
            rounded => Ok(rounded),
        }
    }
}
