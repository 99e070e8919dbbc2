//! The values that a coordinate may take, and rounding to them.

use geo_types::Coord;

use crate::exact::{Decimal, Edge, distance_to_line};
use crate::filter::boxes::magnitude;
use crate::input::narrow;
use crate::{Error, Scalar};

/// Whether a point is as near to the line through an edge as a cut of that edge is, once rounded to doubles.
pub(crate) fn may_be_cut_of(point: Coord, edge: Edge) -> bool {
    distance_to_line(point, edge, 4.0 * f64::EPSILON * magnitude(&edge)).is_some()
}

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
#[derive(Clone, Copy)]
pub(crate) struct Rounding {
    decimal: Option<Decimal>,
    is_single: bool,
    /// Whether it leaves every double as it is.
    pub is_exact: bool,
    of_type: fn(f64) -> f64,
}

impl Rounding {
    /// To the nearest double, and no further.
    pub const DOUBLES: Self =
        Self { decimal: None, is_single: false, is_exact: true, of_type: std::convert::identity };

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

    /// The size of a decimal grid, or 1 for whole numbers.
    pub fn uniform_cell(&self) -> Option<f64> {
        let whole = ((self.of_type)(0.25) == 0.0).then_some(1.0);
        self.decimal.map(|decimal| decimal.size.max(whole.unwrap_or(0.0))).or(whole)
    }

    /// How far apart the values are that a coordinate of this size can take.
    pub fn cell_at(&self, size: f64) -> f64 {
        let is_single = self.is_single || (self.of_type)(0.1) == f64::from(0.1_f32);
        let float = match is_single {
            true => {
                (power_of_two_below(size) * f64::from(f32::EPSILON)).max(f32::from_bits(1).into())
            }
            false => (power_of_two_below(size) * f64::EPSILON).max(f64::from_bits(1)),
        };
        self.uniform_cell().map_or(float, |cell| cell.max(float))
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

/// The largest power of two that is at most `size`, or 0 for 0.
pub(super) fn power_of_two_below(size: f64) -> f64 {
    let bits = size.to_bits();
    f64::from_bits(if size.is_normal() {
        bits >> 52 << 52
    } else {
        bits.checked_ilog2().map_or(0, |bit| 1 << bit)
    })
}
