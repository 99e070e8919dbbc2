//! How deep the lists of a new shape go: as deep as the old ones, unless it needs more.

use crate::model::extent::Extent;
use crate::{CurveKind, Geometry, Path};

/// The text of `new`, and how many lists are round its rings. `depth` is that number for `old`. `curve` is told whether
/// its path is a closed ring, which need not keep its last point.
pub(super) fn nested(
    old: &Geometry,
    depth: usize,
    new: &Geometry,
    curve: impl Fn(&Path, bool) -> String,
    list: impl Fn(Vec<String>) -> Option<String>,
) -> Option<(String, usize)> {
    let curves = || new.curves().map(|(kind, path)| curve(path, kind == CurveKind::Ring));
    let needed = match (new.polygons(), new) {
        (Some([_, _, ..]), _) if !(depth == 1 && are_side_by_side(old)) => 2,
        (Some(_), _) | (_, Geometry::LineString(_) | Geometry::MultiLineString(_)) => {
            usize::from(new.curves().count() != 1)
        }
        _ => return None,
    };
    let depth = depth.min(2).max(needed);
    let text = match (depth, new.polygons()) {
        _ if new.curves().next().is_none() => list(Vec::new())?,
        (0, _) => curves().next()?,
        (1, _) => list(curves().collect())?,
        (_, Some(polygons)) if !matches!(new, Geometry::PointLists(_)) => {
            let polygon =
                |rings: &Vec<Path>| list(rings.iter().map(|it| curve(it, true)).collect());
            list(polygons.iter().map(polygon).collect::<Option<_>>()?)?
        }
        _ => list(curves().map(|one| list(vec![one])).collect::<Option<_>>()?)?,
    };
    Some((text, depth))
}

/// Whether some ring lies clear of the first. Whoever reads such lists does not take them for a shell and its holes.
fn are_side_by_side(old: &Geometry) -> bool {
    let extent = |(_, path): (_, &Path)| Extent::of(&Geometry::LineString(path.clone())).0;
    let mut extents = old.curves().map(extent);
    let Some([low, high]) = extents.next() else { return false };
    extents.any(|[from, to]| (0..2).any(|axis| from[axis] >= high[axis] || to[axis] <= low[axis]))
}
