//! Shells and holes for bare lists, from how they nest.

use std::cmp::Ordering;
use std::collections::HashMap;

use geo_types::{Coord, LineString, Polygon};
use weakly_core::Place;
use weakly_geo::{Checker, Error, Split, Validity};

use crate::curves::key;

/// A vertex at which touches cut the interior in two, or `None` if the rings make valid polygons. They must be closed and
/// simple, and meet only in points.
///
/// A region has one valid form, which splitting finds. The rings are valid exactly if they are that form's.
pub(super) fn cut(rings: &[LineString]) -> Result<Option<Place<Coord>>, Error> {
    let valid = Checker::new().split(rings)?.into_rebuilt().map_or_else(Vec::new, |all| all.0);
    let mut traced = Vec::new();
    for (number, polygon) in valid.iter().enumerate() {
        traced.push((Corner::of(polygon.exterior()), (number, false)));
        traced.extend(polygon.interiors().iter().map(|hole| (Corner::of(hole), (number, true))));
    }
    if traced.len() == rings.len() {
        let mut given: Vec<_> = rings.iter().map(|ring| (Corner::of(ring), ring)).collect();
        given.sort_by(|a, b| a.0.order(&b.0));
        traced.sort_by(|a, b| a.0.order(&b.0));
        let mut polygons = vec![Polygon::empty(); valid.len()];
        for ((_, ring), (_, (number, is_hole))) in given.into_iter().zip(traced) {
            match is_hole {
                true => polygons[number].interiors_push(ring.clone()),
                false => polygons[number].exterior_mut(|shell| shell.clone_from(ring)),
            }
        }
        if polygons.is_ogc_valid()? {
            return Ok(None);
        }
    }
    Ok(Some(where_parts_meet(rings, &valid)))
}

/// A ring's least vertex, and its two neighbours. No other ring has a corner there in the same direction, and tracing
/// adds vertices only along edges, so this tells which traced ring is which.
struct Corner(Coord, [Coord; 2]);

impl Corner {
    fn of(ring: &LineString) -> Self {
        let least = (0..ring.0.len()).min_by(|&a, &b| by_x_and_y(ring[a], ring[b])).unwrap_or(0);
        let (vertex, (before, after)) = (ring[least], ring.0.split_at(least));
        let mut others = after.iter().chain(before).copied().filter(|&other| other != vertex);
        Self(vertex, [others.next(), others.next_back()].map(|other| other.unwrap_or(vertex)))
    }

    /// By vertex, and then by the lower edge, from below.
    fn order(&self, other: &Self) -> Ordering {
        let lower = |&Self(vertex, [a, b]): &Self| if turns_left([vertex, a, b]) { a } else { b };
        by_x_and_y(self.0, other.0).then_with(|| {
            let [a, b] = [self, other].map(lower);
            turns_left([self.0, b, a]).cmp(&turns_left([self.0, a, b]))
        })
    }
}

fn by_x_and_y(a: Coord, b: Coord) -> Ordering {
    a.x_y().partial_cmp(&b.x_y()).unwrap_or(Ordering::Equal)
}

/// Exactly: a shell that is rebuilt runs counter-clockwise.
fn turns_left(triangle: [Coord; 3]) -> bool {
    let mut shells = triangle.split_into_valid().into_iter().flatten();
    let has_edge = |shell: &LineString| shell.0.windows(2).any(|edge| edge == &triangle[..2]);
    shells.any(|polygon| has_edge(polygon.exterior()))
}

/// The first vertex that is on two of the valid polygons.
fn where_parts_meet(rings: &[LineString], valid: &[Polygon]) -> Place<Coord> {
    let mut uses = HashMap::<_, usize>::new();
    for point in valid.iter().flat_map(|polygon| polygon.exterior().coords().skip(1)) {
        *uses.entry(key(point)).or_default() += 1;
    }
    let mut places = rings.iter().enumerate().flat_map(|(curve, ring)| {
        ring.coords().enumerate().map(move |(edge, &at)| Place::new(at, curve, edge))
    });
    let shared = places.find(|place| uses.get(&key(&place.at)) > Some(&1));
    shared.unwrap_or(Place::new(rings[0][0], 0, 0))
}
