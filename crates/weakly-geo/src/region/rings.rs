//! Traces the region's boundary into simple rings, and finds each hole's shell.

use std::ops::Range;

use super::Region;
use crate::sweep::{Arrangement, NONE};

pub(crate) struct Ring {
    darts: Range<usize>,
    /// The forward port of the ring's first segment in sweep order.
    first_port: u32,
    /// The ring's own number if it is a shell.
    pub(crate) shell: usize,
}

/// Shells run counter-clockwise and holes clockwise. A shell comes before its holes.
pub(crate) struct Rings {
    pub(crate) rings: Vec<Ring>,
    darts: Vec<u32>,
}

impl Rings {
    pub(crate) fn new(graph: &Arrangement, region: &Region) -> Self {
        let mut rings =
            Self { rings: Vec::new(), darts: Vec::with_capacity(graph.ports.len() / 2) };
        let onward = |dart| region.dart_after(graph, dart);
        trace_simple_rings(graph, region.is_boundary.clone(), onward, |darts| {
            let first_port =
                darts.iter().fold(NONE, |first, &dart| first.min(dart).min(graph.mate(dart)));
            let start = rings.darts.len();
            rings.darts.extend_from_slice(darts);
            rings.rings.push(Ring { darts: start..rings.darts.len(), first_port, shell: 0 });
        });
        rings.rings.sort_unstable_by_key(|ring| ring.first_port);
        rings.nest(graph, region);
        rings
    }

    pub(crate) fn darts(&self, ring: &Ring) -> &[u32] {
        &self.darts[ring.darts.clone()]
    }

    /// Each polygon's rings, the shell first, as `make` gives them from their darts.
    pub(crate) fn polygons<'a, R>(
        &'a self,
        mut make: impl FnMut(&'a [u32]) -> R,
    ) -> Vec<(R, Vec<R>)> {
        let (mut polygons, mut polygon_of) = (Vec::<(R, Vec<R>)>::new(), vec![0; self.rings.len()]);
        for (number, ring) in self.rings.iter().enumerate() {
            if ring.shell == number {
                polygon_of[number] = polygons.len();
                polygons.push((make(self.darts(ring)), Vec::new()));
            } else {
                polygons[polygon_of[ring.shell]].1.push(make(self.darts(ring)));
            }
        }
        polygons
    }

    /// The boundary below a hole's first segment belongs to its shell, or to an earlier hole of that shell.
    fn nest(&mut self, graph: &Arrangement, region: &Region) {
        let mut shell_at = vec![NONE; graph.ports.len()];
        for (number, ring) in self.rings.iter_mut().enumerate() {
            let first = ring.first_port as usize;
            // A shell runs forward along its first segment.
            ring.shell = if self.darts[ring.darts.clone()].contains(&ring.first_port) {
                number
            } else {
                shell_at[region.floor[first] as usize] as usize
            };
            self.darts[ring.darts.clone()]
                .iter()
                .for_each(|&dart| shell_at[dart as usize] = ring.shell as u32);
        }
    }
}

/// Hands each ring of the darts that are `untraced` to `found`. `onward` must turn as far left as possible, which follows
/// one face of the interior and so keeps each polygon connected. Closing a ring at each node that comes up again keeps each
/// ring simple.
pub(crate) fn trace_simple_rings(
    graph: &Arrangement,
    mut untraced: Vec<bool>,
    onward: impl Fn(u32) -> u32,
    mut found: impl FnMut(&[u32]),
) {
    let (mut trail, mut place_on_trail) =
        (Vec::with_capacity(graph.nodes.len()), vec![NONE; graph.nodes.len()]);
    for mut dart in 0..graph.ports.len() as u32 {
        while std::mem::take(&mut untraced[dart as usize]) {
            place_on_trail[graph.node_number(dart)] = trail.len() as u32;
            trail.push(dart);
            dart = onward(dart);
            let start = place_on_trail[graph.node_number(dart)];
            if start != NONE {
                found(&trail[start as usize..]);
                trail
                    .drain(start as usize..)
                    .for_each(|dart| place_on_trail[graph.node_number(dart)] = NONE);
            }
        }
    }
}
