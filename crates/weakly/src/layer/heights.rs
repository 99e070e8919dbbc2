//! Z and M for the vertices of a fitted feature, which may come from its neighbours.

use std::collections::HashMap;

use weakly_geo::Source;
use weakly_io::{Geometry, Path};

use crate::mend::value_at;

/// Z, then M: none, or one for each vertex.
pub(super) type Values = [Option<Vec<f64>>; 2];

/// The values of each ring. Empty for polygons that have neither Z nor M.
pub(super) fn of(polygons: &Geometry) -> Vec<Values> {
    let rings = || polygons.curves().map(|(_, ring)| ring);
    let values = |ring: &Path| [ring.z(), ring.m()].map(|values| values.map(<[_]>::to_vec));
    match rings().any(|ring| ring.z().or(ring.m()).is_some()) {
        true => rings().map(values).collect(),
        false => Vec::new(),
    }
}

/// The values for all vertices of `owner`'s new rings. It gets only those that it had.
///
/// Where the neighbour has none to give, a vertex takes the owner's first.
pub(super) fn carried(
    layer: &HashMap<usize, Vec<Values>>,
    owner: usize,
    sources: &[(usize, Source)],
) -> Values {
    [0, 1].map(|which| {
        let first = *layer.get(&owner)?.iter().find_map(|ring| ring[which].as_ref()?.first())?;
        let value = |(from, source): &(usize, Source)| {
            let values = layer.get(from).and_then(|rings| rings[source.curve][which].as_ref());
            values.map_or(first, |values| value_at(source, values))
        };
        Some(sources.iter().map(value).collect())
    })
}
