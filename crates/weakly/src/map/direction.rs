//! A rebuilt polygon runs the way it did, since programs on the sphere take the inside of a ring from its direction.

use std::slice;

use weakly_io::{Direction, Geometry, Path};

use crate::curves;

/// Turns the polygons that a repair has built, which run counter-clockwise, if those of `old` ran clockwise.
///
/// That is by the sign of the area of all their shells. A polygon that the repair has only copied stays as it is.
// The readers limit how deep collections nest, and so this recursion.
pub fn keep_direction(old: &Geometry, new: &mut Geometry) {
    let polygons = match (old, new) {
        (Geometry::Collection(old), Geometry::Collection(new)) => {
            return old.iter().zip(new).for_each(|(old, new)| keep_direction(old, new));
        }
        (_, Geometry::Polygon(rings)) => slice::from_mut(rings),
        (_, Geometry::MultiPolygon(polygons)) => polygons,
        _ => return,
    };
    let Some(mut given) = curves::rings_by_polygon(old) else { return };
    let direction = match old {
        Geometry::PointLists(lists) => Direction::of(lists),
        _ => Direction::of(given.iter().filter_map(|rings| rings.first())),
    };
    if direction != Some(Direction::Clockwise) {
        return;
    }
    given.sort_unstable_by(|a, b| bits(a).cmp(bits(b)));
    for rings in polygons {
        if Direction::of(rings.first()) == Some(Direction::CounterClockwise)
            && given.binary_search_by(|old| bits(old).cmp(bits(rings))).is_err()
        {
            rings.iter_mut().for_each(|ring| *ring = reversed(ring));
        }
    }
}

fn bits(rings: &[Path]) -> impl Iterator<Item = [u64; 2]> {
    rings.iter().flat_map(Path::coords).map(curves::key)
}

fn reversed(ring: &Path) -> Path {
    let [z, m] = [ring.z(), ring.m()].map(|values| Some(values?.iter().rev().copied().collect()));
    Path::new(ring.coords().iter().rev().copied().collect()).with_z(z).with_m(m)
}
