//! The embedding of a petgraph graph whose nodes have coordinates.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;

use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeIdentifiers};
use weakly_core::GraphEmbedding;

use crate::filter::Crossing;
use crate::input::Outline;
use crate::sweep::{self, NONE};
use crate::{Error, Vertex};

/// Why a straight-line drawing is no embedding, in terms of its nodes `N` and edges `E`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DrawingError<N: Debug, E: Debug> {
    /// A node's position is not finite, or is an integer that `f64` cannot hold.
    #[error("node {0:?} has a coordinate that is not finite, or not exact as an f64")]
    BadPosition(N),
    /// Two nodes have the same position.
    #[error("nodes {0:?} and {1:?} are at the same point")]
    NodesCoincide(N, N),
    /// A node lies inside an edge.
    #[error("node {0:?} lies on edge {1:?}")]
    NodeOnEdge(N, E),
    /// Two edges cross.
    #[error("edges {0:?} and {1:?} cross")]
    EdgesCross(E, E),
    /// An edge is a loop, or parallel to another, so a straight line cannot draw it.
    #[error("edge {0:?} is a loop or parallel to another")]
    NotStraight(E),
    /// The graph has more than 200,000,000 nodes and edge ends.
    #[error("the graph has more than {0} nodes and edge ends, which is the limit")]
    TooLarge(usize),
}

/// Embeds a petgraph `Graph` or `StableGraph` as it is drawn, with straight edges between its nodes.
///
/// This crate re-exports `petgraph` and `weakly_core`, so it needs no other dependency.
///
/// ```
/// use weakly_geo::{petgraph::graph::UnGraph, weakly_core};
///
/// let mut graph = UnGraph::<(f64, f64), ()>::new_undirected();
/// let [a, b, c] = [(0.0, 0.0), (4.0, 0.0), (0.0, 4.0)].map(|position| graph.add_node(position));
/// graph.extend_with_edges([(a, b), (b, c), (c, a)]);
///
/// let embedding = weakly_geo::embed(&graph, |node| graph[node])?;
/// let twice_round = embedding.closed_walk([a, b, c, a, b, c])?;
/// assert!(!weakly_core::check(&embedding, &[twice_round])?.is_weakly_simple());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If edges meet anywhere but at a common node, or a position is not usable.
pub fn embed<G, N, E, V>(
    graph: G,
    mut position: impl FnMut(N) -> V,
) -> Result<GraphEmbedding<N, E>, DrawingError<N, E>>
where
    G: IntoEdgeReferences<NodeId = N, EdgeId = E> + IntoNodeIdentifiers,
    N: Copy + Eq + Hash + Debug,
    E: Copy + Eq + Hash + Debug,
    V: Vertex,
{
    let nodes: Vec<N> = graph.node_identifiers().collect();
    let numbers: HashMap<N, usize> = nodes.iter().copied().zip(0..).collect();
    let edges: Vec<_> =
        graph.edge_references().map(|edge| (edge.id(), [edge.source(), edge.target()])).collect();
    // Point `i` of the outline is node `i`. The edges follow, two points each.
    let mut outline = Outline::default();
    let edge_at = |point: usize| edges[(point - nodes.len()) / 2].0;
    let refusal = |node: N| {
        move |error| match error {
            Error::TooLarge { limit } => DrawingError::TooLarge(limit),
            _ => DrawingError::BadPosition(node),
        }
    };
    for &node in &nodes {
        outline.add(&[position(node)], false).map_err(refusal(node))?;
    }
    for &(edge, [source, target]) in &edges {
        let ends = [source, target].map(|node| outline.points[numbers[&node]]);
        if ends[0] == ends[1] {
            return Err(if source == target {
                DrawingError::NotStraight(edge)
            } else {
                DrawingError::NodesCoincide(source, target)
            });
        }
        outline.add(&ends, false).map_err(refusal(source))?;
    }
    let image = sweep::of_everything(&outline)
        .map_err(|Crossing([a, b])| DrawingError::EdgesCross(edge_at(a), edge_at(b)))?;

    let mut image_nodes = vec![None; nodes.len()];
    image
        .nodes
        .iter()
        .enumerate()
        .for_each(|(number, node)| image_nodes[node.vertex as usize] = Some(number));
    if let Some(hidden) = image_nodes.iter().position(Option::is_none) {
        let first = outline.points.iter().position(|&point| point == outline.points[hidden]);
        return Err(DrawingError::NodesCoincide(nodes[first.unwrap_or(hidden)], nodes[hidden]));
    }
    let mut port_edges = vec![None; image.ports.len()];
    for (point, ports) in image.edge_ports.iter().enumerate().filter(|(_, ports)| ports[0] != NONE)
    {
        let (edge, reached) = (edge_at(point), image.mate(ports[0]));
        if reached != ports[1] {
            return Err(DrawingError::NodeOnEdge(
                nodes[image.node_at(reached).vertex as usize],
                edge,
            ));
        }
        if ports.iter().any(|&port| port_edges[port as usize].replace(edge).is_some())
            && image.cuts == 0
        {
            return Err(DrawingError::NotStraight(edge));
        }
    }
    let rotation = |node: N| {
        let ports =
            image_nodes[numbers[&node]].into_iter().flat_map(|number| image.ports_of(number));
        ports.filter_map(|port| port_edges[port as usize]).collect::<Vec<_>>()
    };
    Ok(GraphEmbedding::new(graph, rotation).expect("each edge has one port at each end"))
}
