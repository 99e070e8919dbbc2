//! The box round a geometry.

use crate::Geometry;

/// The least and the greatest x, y and z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent(pub [[f64; 3]; 2]);

impl Extent {
    pub const EMPTY: Self = Self([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]]);

    pub fn of(geometry: &Geometry) -> Self {
        let (mut low, mut high) = (Self::EMPTY.0[0], Self::EMPTY.0[1]);
        let mut include = |axis: usize, value: f64| {
            // Unlike `min` and `max` these vectorize, and they pass over NaN as well.
            low[axis] = if value < low[axis] { value } else { low[axis] };
            high[axis] = if value > high[axis] { value } else { high[axis] };
        };
        for (_, path) in geometry.paths() {
            for coord in &path.coords {
                include(0, coord.x);
                include(1, coord.y);
            }
            path.z().into_iter().flatten().for_each(|&z| include(2, z));
        }
        Self([low, high])
    }

    /// From the least x and y, and then the greatest.
    pub fn flat([west, south, east, north]: [f64; 4]) -> Self {
        Self([[west, south, f64::INFINITY], [east, north, f64::NEG_INFINITY]])
    }

    /// The least x and y, and then the greatest, unless there is no vertex.
    pub fn to_flat(self) -> Option<[f64; 4]> {
        let [[west, south, _], [east, north, _]] = self.0;
        (west <= east).then_some([west, south, east, north])
    }

    pub fn union(self, Self([low, high]): Self) -> Self {
        Self([
            [0, 1, 2].map(|axis| self.0[0][axis].min(low[axis])),
            [0, 1, 2].map(|axis| self.0[1][axis].max(high[axis])),
        ])
    }

    pub fn holds(self, other: Self) -> bool {
        self.union(other).0 == self.0
    }
}
