//! From the runs between contacts to the polygons that they bound.

use std::ops::Range;

use geo_types::Coord;
use petgraph::unionfind::UnionFind;

use super::Contacts;
use crate::exact::{first_in_sweep, order_in_sweep, orientation, precedes};
use crate::noding::TaggedRings;
use crate::region::{parents, trace_simple_rings};
use crate::sweep::NONE;
use crate::{Error, Fill};

/// A ring of the boundary.
struct Traced {
    /// Among the rings that have been written.
    curve: usize,
    /// Its first point in sweep order, from which it will start.
    start: usize,
    is_shell: bool,
    /// One by which it leaves a contact, or `NONE`.
    port: u32,
    rank_of_shell: usize,
}

impl Contacts<'_> {
    /// Adds the boundary of the region, with the region on its left. Returns each new ring's shell, counted among the new
    /// ones.
    pub fn add_boundary(
        &self,
        boundary: &mut TaggedRings,
        rule: Fill,
    ) -> Result<Vec<usize>, Error> {
        let (graph, mut rings, mut traced) = (self.graph, TaggedRings::default(), Vec::new());
        rings.reserve(self.rings.tags.len() + self.departures.len());
        let is_boundary =
            |port: u32| self.is_inside(port, rule) && !self.is_inside(self.run(port).mate, rule);
        let mut untraced = vec![false; graph.ports.len()];
        self.ports().for_each(|port| untraced[port as usize] = is_boundary(port));
        let onward = |port| {
            let mate = self.run(port).mate;
            graph
                .clockwise_from(mate)
                .find(|&next| is_boundary(next))
                .expect("a boundary has no loose end")
        };
        let mut outcome = Ok(());
        let mut finish = |rings: &mut TaggedRings, first, port| match close(rings, first) {
            Ok((start, is_shell)) => {
                traced.push(Traced {
                    curve: traced.len(),
                    start,
                    is_shell,
                    port,
                    rank_of_shell: 0,
                });
            }
            Err(error) => outcome = Err(error),
        };
        trace_simple_rings(graph, untraced, onward, |ports| {
            let first = rings.tags.len();
            ports.iter().for_each(|&port| self.copy_run(&mut rings, port));
            finish(&mut rings, first, ports[0]);
        });
        for &(curve, is_forward) in &self.loose {
            let first = rings.tags.len();
            self.copy(&mut rings, &[self.rings.outline.curves[curve].edges()], is_forward);
            finish(&mut rings, first, NONE);
        }
        outcome?;
        self.sort_by_polygon(&mut traced, &rings, rule);
        boundary.reserve(rings.tags.len());
        let mut shells: Vec<usize> = Vec::with_capacity(traced.len());
        for ring in traced {
            let (first, span) = (boundary.tags.len(), rings.outline.curves[ring.curve]);
            boundary.extend_from(&rings, ring.start..span.last);
            boundary.extend_from(&rings, span.first..ring.start + 1);
            boundary.outline.end_ring(first)?;
            shells.push(shells.last().copied().filter(|_| !ring.is_shell).unwrap_or(shells.len()));
        }
        Ok(shells)
    }

    /// Whether the region is on the left of the port's run.
    fn is_inside(&self, port: u32, rule: Fill) -> bool {
        rule.covers(self.run(port).winding)
    }

    /// Shells in sweep order, each followed by its holes in that order.
    fn sort_by_polygon(&self, traced: &mut [Traced], rings: &TaggedRings, rule: Fill) {
        let start = |ring: &Traced| rings.outline.edge(ring.start);
        let order = |a: &Traced, b: &Traced| {
            a.rank_of_shell.cmp(&b.rank_of_shell).then_with(|| order_in_sweep(start(a), start(b)))
        };
        traced.sort_unstable_by(order);
        // A shell comes before its holes, so one shell, or no hole, leaves nothing to group.
        let shells = traced.iter().filter(|ring| ring.is_shell).count();
        if shells == 1 || shells == traced.len() {
            return;
        }
        // Each ring gets the number of its polygon's interior.
        let interiors: Vec<_> = if self.groups == 1 && self.loose.is_empty() {
            let mut faces = self.faces(rule);
            traced.iter().map(|ring| faces.find_mut(ring.port) as usize).collect()
        } else {
            let points = &rings.outline.points;
            let parents = parents(&rings.outline, |point| !self.is_contact(points[point]));
            let shell = |ring: &Traced| parents[ring.curve].filter(|_| !ring.is_shell);
            traced.iter().map(|ring| shell(ring).unwrap_or(ring.curve)).collect()
        };
        let mut first_ranks = vec![usize::MAX; self.runs.len().max(traced.len())];
        for (rank, (ring, interior)) in traced.iter_mut().zip(interiors).enumerate() {
            first_ranks[interior] = first_ranks[interior].min(rank);
            ring.rank_of_shell = first_ranks[interior];
        }
        traced.sort_unstable_by(order);
    }

    /// Joins the ports that have one face of the region on their left.
    fn faces(&self, rule: Fill) -> UnionFind<u32> {
        let mut faces = UnionFind::new(self.runs.len());
        for port in self.ports().filter(|&port| self.is_inside(port, rule)) {
            let mate = self.run(port).mate;
            faces.union(port, self.graph.clockwise_from(mate).next().unwrap_or(mate));
            if self.is_inside(mate, rule) {
                faces.union(port, mate);
            }
        }
        faces
    }

    fn is_contact(&self, point: Coord) -> bool {
        let (nodes, points) = (&self.graph.nodes, &self.rings.outline.points);
        let place = nodes.partition_point(|node| precedes(points[node.vertex as usize], point));
        nodes.get(place).is_some_and(|it| it.is_contact && points[it.vertex as usize] == point)
    }

    /// Adds a contact and the vertices up to the next.
    fn copy_run(&self, rings: &mut TaggedRings, port: u32) {
        rings.outline.points.push(self.graph.point_at(&self.rings.outline, port));
        rings.tags.push(self.nodes[self.graph.node_number(port)].tag);
        let run = self.run(port);
        self.copy(rings, &self.own_vertices(run), run.is_forward);
    }

    #[inline]
    fn copy(&self, rings: &mut TaggedRings, vertices: &[Range<usize>], is_forward: bool) {
        let start = rings.tags.len();
        for range in vertices.iter().filter(|range| !range.is_empty()) {
            rings.extend_from(self.rings, range.clone());
        }
        if !is_forward {
            rings.outline.points[start..].reverse();
            rings.tags[start..].reverse();
        }
    }
}

/// Closes the ring of the points from `first` on. Returns its first point in sweep order, and whether it turns left.
fn close(rings: &mut TaggedRings, first: usize) -> Result<(usize, bool), Error> {
    let (points, last) = (&mut rings.outline.points, rings.tags.len() - 1);
    let start = first + first_in_sweep(&points[first..]);
    points.push(points[first]);
    rings.tags.push(rings.tags[first]);
    let before = if start == first { last } else { start - 1 };
    let is_shell = orientation(points[before], points[start], points[start + 1]).is_gt();
    rings.outline.end_ring(first).map(|()| (start, is_shell))
}
