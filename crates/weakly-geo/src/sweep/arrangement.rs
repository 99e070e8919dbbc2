//! The plane graph that the sweep leaves behind.

use std::ops::Range;

use geo_types::Coord;
use weakly_core::Embedding;

use crate::Place;
use crate::input::Outline;

/// No port, node or edge.
pub(crate) const NONE: u32 = u32::MAX;

/// A distinct vertex.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    /// The first point of the outline that lies here.
    pub(crate) vertex: u32,
    pub(crate) first_port: u32,
    /// At a fork, the ports by which a bar comes and goes. There is at most one: two would cross.
    pub(crate) through: [u32; 2],
    /// Whether the curves come here more than once, or turn back here.
    pub(crate) is_contact: bool,
}

/// An end of a segment, and so the dart that leaves by it.
#[derive(Clone, Copy)]
pub(crate) struct Port {
    /// The segment's other end.
    pub(crate) mate: u32,
    pub(crate) node: u32,
    /// Whether several edges run along the segment.
    pub(crate) is_shared: bool,
}

/// Nodes are in sweep order. A node's ports are consecutive and counter-clockwise: first those that lead
/// back, from the top down, then those that lead forward, from the bottom up.
#[derive(Clone)]
pub(crate) struct Arrangement {
    pub(crate) nodes: Vec<Node>,
    pub(crate) ports: Vec<Port>,
    /// For each edge of the outline, its ports at its start and its end; `NONE` if it was not swept.
    pub(crate) edge_ports: Vec<[u32; 2]>,
    /// For each forward port, the forward port of the segment straight below where it starts. A node with no forward
    /// port has the segment below it at its last port.
    pub(crate) below: Vec<u32>,
    /// Overrides the order of the ports once bars have become nodes.
    pub(crate) ranks: Vec<u32>,
    /// How many cuts it takes to cut every edge at every fork.
    pub(crate) cuts: u64,
}

impl Arrangement {
    pub(super) fn with_capacity(points: usize, corners: usize) -> Self {
        Self {
            nodes: Vec::with_capacity(corners),
            // A corner has two ports. The few more are for forks and loose ends.
            ports: Vec::with_capacity(2 * corners + 8),
            edge_ports: vec![[NONE; 2]; points],
            below: Vec::new(),
            ranks: Vec::new(),
            cuts: 0,
        }
    }

    /// Adds a port to the node that will be pushed next, and makes it the mate of `mate`, if that is a port.
    pub(crate) fn add_port(&mut self, mate: u32, strands: u32) -> u32 {
        let port = self.ports.len() as u32;
        self.ports.push(Port { mate, node: self.nodes.len() as u32, is_shared: strands > 1 });
        if mate != NONE {
            self.ports[mate as usize].mate = port;
        }
        port
    }

    pub(crate) fn join(&mut self, a: u32, b: u32) {
        (self.ports[a as usize].mate, self.ports[b as usize].mate) = (b, a);
    }

    pub(crate) fn mate(&self, port: u32) -> u32 {
        self.ports[port as usize].mate
    }

    pub(crate) fn node_number(&self, port: u32) -> usize {
        self.ports[port as usize].node as usize
    }

    pub(crate) fn node_at(&self, port: u32) -> &Node {
        &self.nodes[self.node_number(port)]
    }

    pub(crate) fn point_at(&self, outline: &Outline, port: u32) -> Coord {
        outline.points[self.node_at(port).vertex as usize]
    }

    pub(crate) fn ports_of(&self, node: usize) -> Range<u32> {
        self.nodes[node].first_port
            ..self.nodes.get(node + 1).map_or(self.ports.len() as u32, |next| next.first_port)
    }

    /// The next port counter-clockwise round the same node.
    #[inline]
    pub(crate) fn next_port(&self, port: u32) -> u32 {
        let around = self.ports_of(self.node_number(port));
        if port + 1 == around.end { around.start } else { port + 1 }
    }

    /// The other ports of the same node, clockwise, and last the port itself.
    pub(crate) fn clockwise_from(&self, port: u32) -> impl Iterator<Item = u32> {
        let around = self.ports_of(self.node_number(port));
        (around.start..port).rev().chain((port..around.end).rev())
    }

    /// One port of each segment, in the order in which the sweep met them.
    pub(crate) fn forward_ports(&self) -> impl DoubleEndedIterator<Item = u32> {
        (0..self.ports.len() as u32).filter(|&port| port < self.mate(port))
    }

    /// The port straight across a fork from `port`.
    pub(crate) fn across(&self, port: u32) -> u32 {
        let [back, forward] = self.node_at(port).through;
        if port == back { forward } else { back }
    }

    /// The darts along an edge, cut at every fork.
    pub(crate) fn darts(&self, edge: usize) -> impl Iterator<Item = u32> {
        let [first, end] = self.edge_ports[edge];
        let onward = move |&dart: &u32| {
            Some(self.mate(dart)).filter(|&port| port != end).map(|port| self.across(port))
        };
        std::iter::successors(Some(first).filter(|&dart| dart != NONE), onward)
    }

    /// The first contact along the curves.
    pub(crate) fn first_contact(&self, outline: &Outline) -> Option<Place> {
        (0..self.edge_ports.len()).find_map(|edge| {
            let mut ports = self.darts(edge).flat_map(|dart| [dart, self.mate(dart)]);
            let port = ports.find(|&port| self.node_at(port).is_contact)?;
            Some(outline.place(self.point_at(outline, port), edge))
        })
    }
}

impl Embedding for Arrangement {
    type Node = u32;
    type Dart = u32;

    fn tail(&self, dart: u32) -> Option<u32> {
        self.ports.get(dart as usize).map(|port| port.node)
    }

    fn reverse(&self, dart: u32) -> u32 {
        self.mate(dart)
    }

    fn rank(&self, dart: u32) -> usize {
        self.ranks.get(dart as usize).copied().unwrap_or(dart) as usize
    }
}
