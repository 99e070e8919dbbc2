//! The polygons of a geometry, wherever they stand in it.

use geo_types::{MultiPolygon, Polygon};
use weakly_geo::Error;
use weakly_io::{Geometry, Path};

use super::Changes;

/// Replaces each member that is no collection with what `mend` makes of it. `None` if it makes nothing of any.
///
/// The readers limit how deep collections nest, and so this recursion.
pub(crate) fn map(
    geometry: &Geometry,
    mend: &mut impl FnMut(&Geometry) -> Result<Option<Geometry>, Error>,
) -> Result<Option<Geometry>, Error> {
    let Geometry::Collection(members) = geometry else { return mend(geometry) };
    let rebuilt = members.iter().map(|member| map(member, mend)).collect::<Result<Vec<_>, _>>()?;
    let is_changed = rebuilt.iter().any(Option::is_some);
    let kept =
        rebuilt.into_iter().zip(members).map(|(new, old)| new.unwrap_or_else(|| old.clone()));
    Ok(is_changed.then(|| Geometry::Collection(kept.collect())))
}

/// What takes the place of `old`: a multipolygon if that was one, or if it must be. `to_path` gets the rings in order.
pub(crate) fn replacement(
    old: &Geometry,
    rebuilt: MultiPolygon,
    changes: &mut Changes,
    mut to_path: impl FnMut(Vec<geo_types::Coord>) -> Path,
) -> Geometry {
    changes.polygons += rebuilt.0.len();
    changes.is_emptied |= rebuilt.0.is_empty();
    let to_paths = |polygon: Polygon| {
        let (shell, holes) = polygon.into_inner();
        [shell].into_iter().chain(holes).map(|ring| to_path(ring.0)).collect::<Vec<_>>()
    };
    let mut polygons: Vec<_> = rebuilt.into_iter().map(to_paths).collect();
    match polygons.len() > 1 || matches!(old, Geometry::MultiPolygon(_)) {
        true => Geometry::MultiPolygon(polygons),
        false => Geometry::Polygon(polygons.pop().unwrap_or_default()),
    }
}
