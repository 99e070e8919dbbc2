//! On which side of each ring of a valid feature the interior lies.

use geo_types::Coord;

use super::features::by_owner;
use super::nodes::Nodes;
use crate::exact::{Edge, orientation, precedes, turns_left};
use crate::input::Outline;
use crate::region::Shells;
use crate::sweep::NONE;

/// For each ring, whether that is its left.
pub(super) struct Sides(Vec<bool>);

impl Sides {
    pub fn of(outline: &Outline, owners: &[u32], shells: &Shells) -> Self {
        let mut sides = Vec::with_capacity(owners.len());
        for (_, curves) in by_owner(owners) {
            let is_shell = |curve: usize| shells[curve] == Some(curve - curves.start);
            let is_left = |curve: usize| {
                owners[curve] != NONE
                    && is_shell(curve) == turns_left(outline.path(outline.curves[curve]))
            };
            sides.extend(curves.clone().map(is_left));
        }
        Self(sides)
    }

    pub fn has_interior_on_left(&self, curve: u32) -> bool {
        self.0[curve as usize]
    }

    /// Counter-clockwise round a visit, the interior starts towards the first of these points and ends towards the second.
    pub fn wedge(&self, nodes: &Nodes<'_>, visit: u32) -> [Coord; 2] {
        let [before, after] = nodes.beside(visit).map(|point| nodes.outline.points[point]);
        if self.has_interior_on_left(nodes.curve_of[visit as usize]) {
            [after, before]
        } else {
            [before, after]
        }
    }

    /// For a visit inside an edge: whether one of its own edges shows that its interior reaches to the left of that one.
    pub fn enters(&self, nodes: &Nodes<'_>, visit: u32, [from, to]: Edge) -> bool {
        let (at, [start, end]) = (nodes.outline.points[visit as usize], self.wedge(nodes, visit));
        let reaches = |point: Coord, along: Coord| {
            let side = orientation(from, to, point);
            side.is_gt() || side.is_eq() && precedes(at, point) == precedes(at, along)
        };
        reaches(start, to) || reaches(end, from)
    }
}
