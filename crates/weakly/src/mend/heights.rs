//! Z and M for the vertices of a rebuilt ring.

use std::collections::HashMap;

use geo_types::Coord;
use weakly_geo::Source;
use weakly_io::{Geometry, Path};

use crate::curves::key;

/// Z and M by point, for each that the geometry has. Where vertices disagree, the first in the file counts.
pub(super) struct Heights([HashMap<[u64; 2], f64>; 2]);

impl Heights {
    pub fn of(geometry: &Geometry) -> Self {
        Self([Path::z, Path::m].map(|values| {
            let mut by_point = HashMap::new();
            for (_, path) in geometry.curves() {
                for (point, &value) in path.coords().iter().zip(values(path).unwrap_or_default()) {
                    by_point.entry(key(point)).or_insert(value);
                }
            }
            by_point
        }))
    }

    pub fn path(&self, points: Vec<Coord>) -> Path {
        let [z, m] = self.0.each_ref().map(|by_point| {
            let value = |point| by_point.get(&key(point)).copied().unwrap_or(f64::NAN);
            (!by_point.is_empty()).then(|| points.iter().map(value).collect())
        });
        Path::new(points).with_z(z).with_m(m)
    }
}

type Values = fn(&Path) -> Option<&[f64]>;

/// Z and M by the place in the old rings that each vertex comes from.
pub(super) struct HeightsBySource<'a> {
    rings: &'a [&'a Path],
    has_z_and_m: [bool; 2],
}

impl<'a> HeightsBySource<'a> {
    const Z_AND_M: [Values; 2] = [Path::z, Path::m];

    pub fn of(rings: &'a [&'a Path]) -> Self {
        Self {
            rings,
            has_z_and_m: Self::Z_AND_M
                .map(|values| rings.iter().any(|ring| values(ring).is_some())),
        }
    }

    pub fn has_any(&self) -> bool {
        self.has_z_and_m.contains(&true)
    }

    pub fn path(&self, points: Vec<Coord>, sources: &[Source]) -> Path {
        let [z, m] = [0, 1].map(|which| {
            let values = |source: &Source| Self::Z_AND_M[which](self.rings[source.curve]);
            let value = |source| values(source).map_or(f64::NAN, |values| value_at(source, values));
            self.has_z_and_m[which].then(|| sources.iter().map(value).collect())
        });
        Path::new(points).with_z(z).with_m(m)
    }
}

pub(crate) fn value_at(&Source { vertex, share, .. }: &Source, values: &[f64]) -> f64 {
    let [from, to] = [vertex, vertex + 1].map(|vertex| values[vertex % values.len()]);
    if share == 0.0 || from == to { from } else { from * (1.0 - share) + to * share }
}
