//! From faces to rotations and twists, for meshes and words alike.
//!
//! Each *side* of a face lies along an edge, and has an *end* at either node. A corner of the face joins
//! two ends. Going round a node means crossing a corner, then crossing the edge to its other side.

use weakly_core::Dart;

pub(crate) fn number(dart: Dart) -> usize {
    2 * dart.edge() + usize::from(!dart.is_forward())
}

#[derive(Default)]
pub(crate) struct Gluing {
    /// The dart that leaves the node at each end. Side `s` has the ends `2s` and `2s + 1`.
    darts: Vec<Dart>,
    across_corner: Vec<usize>,
    /// `None` on the boundary.
    across_edge: Vec<Option<usize>>,
    /// For each edge, the end at its tail on the first side along it.
    first_ends: Vec<usize>,
    pub(crate) faces: usize,
}

impl Gluing {
    /// Edges must be numbered in the order in which they appear. Fails with an edge that gets a third side.
    pub(crate) fn add_face(&mut self, sides: &[Dart]) -> Result<(), usize> {
        let (first, count) = (self.darts.len(), 2 * sides.len());
        for (i, &dart) in sides.iter().enumerate() {
            let at_tail = self.darts.len() + usize::from(!dart.is_forward());
            self.darts.extend([dart, dart.reversed()]);
            self.across_corner
                .extend([first + (2 * i + count - 1) % count, first + (2 * i + 2) % count]);
            self.across_edge.extend([None; 2]);
            match self.first_ends.get(dart.edge()) {
                None => self.first_ends.push(at_tail),
                Some(&other) if self.across_edge[other].is_some() => return Err(dart.edge()),
                Some(&other) => {
                    for (a, b) in [(at_tail, other), (at_tail ^ 1, other ^ 1)] {
                        (self.across_edge[a], self.across_edge[b]) = (Some(b), Some(a));
                    }
                }
            }
        }
        self.faces += 1;
        Ok(())
    }

    /// The darts round each fan of corners, and whether each edge is twisted.
    pub(crate) fn rotations_and_twists(&self) -> (Vec<Vec<Dart>>, Vec<bool>) {
        // Whether an end's corner comes after its dart in the rotation.
        let mut corner_follows = vec![None; self.darts.len()];
        let mut rotations = Vec::new();
        // An open fan must be entered at the boundary.
        let on_boundary = (0..self.darts.len()).filter(|&end| self.across_edge[end].is_none());
        for start in on_boundary.chain(0..self.darts.len()) {
            if corner_follows[start].is_some() {
                continue;
            }
            let mut rotation = vec![self.darts[start]];
            let mut next = Some(start);
            while let Some(end) = next {
                let far = self.across_corner[end];
                (corner_follows[end], corner_follows[far]) = (Some(true), Some(false));
                next = self.across_edge[far];
                if next == Some(start) {
                    break;
                }
                rotation.push(self.darts[far]);
            }
            rotations.push(rotation);
        }
        // Without a twist, the left of an edge follows it at one end and precedes it at the other.
        let twisted =
            self.first_ends.iter().map(|&end| corner_follows[end] == corner_follows[end ^ 1]);
        (rotations, twisted.collect())
    }
}
