//! Regions: winding numbers, the rings that bound a region, and OGC validity.

mod boundary;
mod nesting;
mod rings;
mod touches;
mod validity;
pub(crate) mod winding;

pub(crate) use nesting::{Probe, locate, parents};
pub(crate) use rings::{Rings, trace_simple_rings};
pub(crate) use touches::is_plainly_valid;
pub use validity::{Flaw, Invalidity};
pub(crate) use validity::{Shells, invalidity, parts, ring_groups, shells_of};

use crate::sweep::{Arrangement, NONE};

/// Which segments part the inside from the outside.
pub(crate) struct Region {
    /// For each port, whether its dart has the region on its left and not on its right.
    pub(crate) is_boundary: Vec<bool>,
    /// For each forward port, the nearest boundary segment below its start, or `NONE`.
    pub(crate) floor: Vec<u32>,
}

impl Region {
    /// `is_inside` says of each forward port whether the face above its segment is in the region.
    pub(crate) fn new(graph: &Arrangement, is_inside: impl Fn(usize) -> bool) -> Self {
        Self::of_owners(graph, is_inside, false)
    }

    /// Several regions side by side, whose rings stay apart. `owner` says of each forward port whose face is above it.
    pub(crate) fn of_owners<O: Copy + PartialEq>(
        graph: &Arrangement,
        owner: impl Fn(usize) -> O,
        nobody: O,
    ) -> Self {
        let count = graph.ports.len();
        let mut region = Self { is_boundary: vec![false; count], floor: vec![NONE; count] };
        for port in graph.forward_ports() {
            let (here, below) = (port as usize, graph.below[port as usize]);
            let (upper, lower) =
                (owner(here), if below == NONE { nobody } else { owner(below as usize) });
            region.is_boundary[here] = upper != nobody && upper != lower;
            region.is_boundary[graph.mate(port) as usize] = lower != nobody && upper != lower;
            if below != NONE {
                region.floor[here] =
                    if region.bounds(graph, below) { below } else { region.floor[below as usize] };
            }
        }
        region
    }

    /// The dart of the boundary that follows `dart` round one face of the region.
    pub(crate) fn dart_after(&self, graph: &Arrangement, dart: u32) -> u32 {
        let mut onward = graph.clockwise_from(graph.mate(dart));
        onward.find(|&port| self.is_boundary[port as usize]).expect("a boundary has no loose end")
    }

    /// Whether the port's segment is on the boundary, in either direction.
    pub(crate) fn bounds(&self, graph: &Arrangement, port: u32) -> bool {
        self.is_boundary[port as usize] || self.is_boundary[graph.mate(port) as usize]
    }
}
