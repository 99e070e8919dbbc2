//! The witness as seen from each contact: the edges at each port, in their order.

use std::ops::Range;

use geo_types::Coord;

use super::length;
use crate::Error;
use crate::input::{Outline, Span};
use crate::sweep::{Arrangement, NONE};
use crate::verdict::CutWalks;

/// An edge, looking out along a port.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    /// The end that is at the port's node, or behind it.
    pub(super) behind: u32,
    pub(super) ahead: u32,
    runs_through: bool,
}

impl Lane {
    /// The vertex at the port's node, unless the edge runs through it.
    pub(super) fn vertex(self) -> Option<usize> {
        (!self.runs_through).then_some(self.behind as usize)
    }
}

pub(super) struct Strands<'a> {
    pub(super) outline: &'a Outline,
    pub(super) graph: &'a Arrangement,
    lanes: Vec<Lane>,
    /// For each port of a contact, where its lanes are, and the direction and length of its segment.
    ports: Vec<(Range<u32>, Coord, f64)>,
    /// For each vertex, the ports of its two edges. The end of an open curve has the same one twice.
    rays: Vec<[u32; 2]>,
}

/// The vertex that a point of the outline stands for: the last point of a ring is its first.
pub(super) fn vertex_at(span: Span, point: usize) -> usize {
    if span.closed && point == span.last { span.first } else { point }
}

impl<'a> Strands<'a> {
    pub(super) fn new(
        outline: &'a Outline,
        graph: &'a Arrangement,
        cut: &CutWalks,
    ) -> Result<Self, Error> {
        let witness = cut.witness(graph)?.expect("weakly simple walks have a witness");
        let mut ports = vec![(0..0, Coord::zero(), 0.0); graph.ports.len()];
        let mut lanes = Vec::new();
        for (dart, order) in witness.orders() {
            for port in [dart, graph.mate(dart)] {
                if !graph.node_at(port).is_contact {
                    continue;
                }
                let (first, here) = (lanes.len(), graph.point_at(outline, port));
                lanes.extend(order.iter().map(|strand| {
                    let start = cut.edges[strand.walk][strand.step] as usize;
                    let end = vertex_at(outline.curves[strand.walk], start + 1);
                    let leaves = cut.walks[strand.walk].darts()[strand.step] == port;
                    let (behind, ahead) = if leaves { (start, end) } else { (end, start) };
                    let runs_through = outline.points[behind] != here;
                    Lane { behind: behind as u32, ahead: ahead as u32, runs_through }
                }));
                if port != dart {
                    lanes[first..].reverse();
                }
                let along = graph.point_at(outline, graph.mate(port)) - here;
                let length = length(along);
                ports[port as usize] = (first as u32..lanes.len() as u32, along / length, length);
            }
        }
        Ok(Self { outline, graph, lanes, ports, rays: rays(outline, graph) })
    }

    pub(super) fn contacts(&self) -> impl Iterator<Item = usize> {
        (0..self.graph.nodes.len()).filter(|&node| self.graph.nodes[node].is_contact)
    }

    /// From right to left, which is counter-clockwise round the node.
    pub(super) fn lanes(&self, port: u32) -> &[Lane] {
        let Range { start, end } = self.ports[port as usize].0;
        &self.lanes[start as usize..end as usize]
    }

    /// The unit vector along the port's segment.
    pub(super) fn direction(&self, port: u32) -> Coord {
        self.ports[port as usize].1
    }

    pub(super) fn length(&self, port: u32) -> f64 {
        self.ports[port as usize].2
    }

    pub(super) fn rays(&self, vertex: usize) -> [u32; 2] {
        self.rays[vertex]
    }

    /// Whether the vertex is at a contact. No other may move.
    pub(super) fn is_free(&self, vertex: usize) -> bool {
        self.graph.node_at(self.rays[vertex][0]).is_contact
    }
}

fn rays(outline: &Outline, graph: &Arrangement) -> Vec<[u32; 2]> {
    let mut rays = vec![[NONE; 2]; outline.points.len()];
    for &span in &outline.curves {
        for edge in span.edges() {
            let [out, back] = graph.edge_ports[edge];
            (rays[edge][0], rays[vertex_at(span, edge + 1)][1]) = (out, back);
        }
        if !span.closed {
            (rays[span.first][1], rays[span.last][0]) = (rays[span.first][0], rays[span.last][1]);
        }
    }
    rays
}
