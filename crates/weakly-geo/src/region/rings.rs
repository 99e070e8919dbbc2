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
        let mut rings = Self { rings: Vec::new(), darts: Vec::new() };
        rings.trace(graph, region);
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

    /// Turning as far left as possible follows one face of the interior, which keeps each polygon
    /// connected. Closing a ring at each node that comes up again keeps each ring simple.
    fn trace(&mut self, graph: &Arrangement, region: &Region) {
        let mut untraced = region.is_boundary.clone();
        let (mut trail, mut place_on_trail) = (Vec::new(), vec![NONE; graph.nodes.len()]);
        for mut dart in 0..graph.ports.len() as u32 {
            while std::mem::take(&mut untraced[dart as usize]) {
                place_on_trail[graph.node_number(dart)] = trail.len() as u32;
                trail.push(dart);
                let node = graph.node_number(graph.mate(dart));
                if place_on_trail[node] != NONE {
                    let (start, mut first_port) = (self.darts.len(), NONE);
                    for dart in trail.drain(place_on_trail[node] as usize..) {
                        place_on_trail[graph.node_number(dart)] = NONE;
                        first_port = first_port.min(dart).min(graph.mate(dart));
                        self.darts.push(dart);
                    }
                    self.rings.push(Ring { darts: start..self.darts.len(), first_port, shell: 0 });
                }
                dart = region.dart_after(graph, dart);
            }
        }
    }

    /// The boundary below a hole's first segment belongs to its shell, or to an earlier hole of that shell.
    fn nest(&mut self, graph: &Arrangement, region: &Region) {
        let mut shell_at = vec![NONE; graph.ports.len()];
        for (number, ring) in self.rings.iter_mut().enumerate() {
            let first = ring.first_port as usize;
            ring.shell = if region.is_boundary[first] {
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
