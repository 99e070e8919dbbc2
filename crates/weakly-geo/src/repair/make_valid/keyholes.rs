//! Keyholes: a polygon with holes as one weakly simple ring, from its own vertices.
//!
//! Rings that touch are one walk round the interior already. Each other walk gets a *bridge* from its first node in sweep
//! order to the last node that stood over the segment below it, or else to that segment's start. The two are on opposite
//! sides of an empty trapezoid, so the bridge touches nothing, and no other bridge uses that trapezoid.

use super::polygons::Polygons;
use crate::Error;
use crate::exact::area_sign;
use crate::filter::Suspects;
use crate::input::{Outline, Span};
use crate::noding::TaggedRings;
use crate::region::{Region, Rings, winding};
use crate::sweep::{self, Arrangement, NONE};
use crate::verdict::{self, CutLimit};

/// Valid polygons, each as one ring. Those without a hole stay as they are.
pub(super) fn join(
    valid: &Polygons,
    limit: CutLimit,
    suspects: &mut Suspects,
) -> Result<Polygons, Error> {
    let (mut joined, mut polygon) = (TaggedRings::default(), TaggedRings::default());
    let mut spans = valid.rings.outline.curves.iter();
    for rings in valid.shells.chunk_by(|a, b| a == b) {
        let target = if rings.len() == 1 { &mut joined } else { &mut polygon };
        spans
            .by_ref()
            .take(rings.len())
            .try_for_each(|&span| target.add_copy(&valid.rings, span))?;
        if rings.len() > 1 {
            add_one_ring(&polygon, &mut joined)?;
            polygon.clear();
        }
    }
    let report = verdict::decide(limit, &joined.outline, suspects)?;
    if let Some((_, &place)) = report.fault().zip(report.place()) {
        return Err(Error::FailedCheck { place });
    }
    let shells = (0..joined.outline.curves.len()).collect();
    Ok(Polygons::new(joined, shells))
}

fn add_one_ring(polygon: &TaggedRings, joined: &mut TaggedRings) -> Result<(), Error> {
    let outline = &polygon.outline;
    let graph = sweep::of_everything(outline).map_err(|crossing| crossing.error(outline))?;
    let windings = winding::windings(&graph, winding::flows(outline, &graph, |_| 1));
    let region = Region::new(&graph, |port| windings[port] % 2 != 0);
    let mut walk = Walk::new(&graph, &region);
    walk.bridge_all(&graph, &region);
    // Port 0 is the lower one at the shell's first node, so the interior is on its left.
    let vertices = walk.round_from(0).chain([0]).map(|visit| {
        let vertex = graph.node_at(walk.corners[visit as usize]).vertex as usize;
        (outline.points[vertex], polygon.tags[vertex])
    });
    joined.add(vertices)
}

/// Walks round the interior, as cycles of *visits* to its corners. A corner is named by the port that leaves it, and its
/// first visit has that number too.
struct Walk {
    next: Vec<u32>,
    /// For each visit, its corner.
    corners: Vec<u32>,
    /// For each corner, the visit that leaves by its port. The first visit is always the one that arrives by an edge.
    leaving: Vec<u32>,
}

impl Walk {
    fn new(graph: &Arrangement, region: &Region) -> Self {
        let corners: Vec<_> = (0..graph.ports.len() as u32).collect();
        let next = |&dart: &u32| match region.is_boundary[dart as usize] {
            true => region.dart_after(graph, dart),
            false => NONE,
        };
        Self { next: corners.iter().map(next).collect(), leaving: corners.clone(), corners }
    }

    fn round_from(&self, start: u32) -> impl Iterator<Item = u32> {
        let onward = move |&visit: &u32| Some(self.next[visit as usize]).filter(|&it| it != start);
        std::iter::successors(Some(start), onward)
    }

    fn bridge_all(&mut self, graph: &Arrangement, region: &Region) {
        let mut is_joined = vec![false; graph.ports.len()];
        self.round_from(0).for_each(|visit| is_joined[visit as usize] = true);
        // For each segment, the corner that last stood over it.
        let mut helpers = vec![NONE; graph.ports.len()];
        for node in 1..graph.nodes.len() {
            let ports = graph.ports_of(node);
            let forward = ports.clone().find(|&port| port < graph.mate(port));
            // The corner that faces down follows the last port that leads back, or else the last of all.
            let corner = forward.filter(|&port| port > ports.start).unwrap_or(ports.end) - 1;
            if !region.is_boundary[corner as usize] {
                continue;
            }
            let floor = graph.below[forward.unwrap_or(corner) as usize] as usize;
            let helper = std::mem::replace(&mut helpers[floor], corner);
            if !is_joined[corner as usize] {
                self.round_from(corner).for_each(|visit| is_joined[visit as usize] = true);
                self.bridge(if helper == NONE { self.leaving[floor] } else { helper }, corner);
            }
        }
    }

    /// ```text
    ///   ──> a ──> x          ──> a ──> b' ──> y
    ///                  =>
    ///   ──> b ──> y          ──> b ──> a' ──> x
    /// ```
    fn bridge(&mut self, a: u32, b: u32) {
        let [a_again, b_again] = [a, b].map(|visit| {
            let (again, corner) = (self.next.len() as u32, self.corners[visit as usize]);
            self.next.push(self.next[visit as usize]);
            self.corners.push(corner);
            if self.leaving[corner as usize] == visit {
                self.leaving[corner as usize] = again;
            }
            again
        });
        (self.next[a as usize], self.next[b as usize]) = (b_again, a_again);
    }
}

/// Whether the rings are keyholes already. They must be weakly simple and have no spur, each must go round one polygon
/// of the valid form, and what has no width must be a slit through that polygon or lie along its boundary.
pub(super) fn are_sound(
    outline: &Outline,
    limit: CutLimit,
    suspects: &mut Suspects,
) -> Result<bool, Error> {
    if outline.curves.iter().any(|span| span.is_point())
        || !verdict::decide(limit, outline, suspects)?.is_weakly_simple()
    {
        return Ok(false);
    }
    let graph = sweep::of_everything(outline).map_err(|crossing| crossing.error(outline))?;
    let has_spur = |span: &Span| {
        let ports = &graph.edge_ports[span.edges()];
        ports.iter().zip(ports.iter().cycle().skip(1)).any(|(edge, next)| edge[1] == next[0])
    };
    if outline.curves.iter().any(has_spur) {
        return Ok(false);
    }
    let senses: Vec<_> =
        outline.curves.iter().map(|&span| area_sign(outline.path(span)) as i32).collect();
    let windings = winding::windings(&graph, winding::flows(outline, &graph, |ring| senses[ring]));
    let region = Region::new(&graph, |port| windings[port] > 0);
    // Each ring has a weight of its own, so only a ring's own edges cancel.
    let owners = winding::flows(outline, &graph, |ring| senses[ring] * (ring as i32 + 1));
    let is_sound = |port: u32| match windings[port as usize] {
        0 => region.bounds(&graph, port),
        1 => region.bounds(&graph, port) || owners[port as usize] == 0,
        _ => false,
    };
    Ok(graph.forward_ports().all(is_sound)
        && Rings::new(&graph, &region).polygons(drop).len() == outline.curves.len())
}
