//! Walks in a petgraph graph, in its own indices.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;

use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeIdentifiers};

use crate::{Dart, Embedding, GraphError, RotationSystem, StepError, Walk};

/// The embedding of a petgraph `Graph` or `StableGraph`, with node indices `N` and edge indices `E`.
///
/// It is a snapshot, and does not borrow the graph. Walks may follow an edge either way, even in a
/// directed graph: [`Dart::forward`] runs from the edge's source to its target.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use weakly_core::{GraphEmbedding, Verdict, check};
///
/// let mut graph = UnGraph::<&str, ()>::new_undirected();
/// let [hub, east, north, west, south] = ["hub", "e", "n", "w", "s"].map(|name| graph.add_node(name));
/// let spokes = [east, north, west, south].map(|tip| graph.add_edge(hub, tip, ()));
///
/// let embedding = GraphEmbedding::new(&graph, |node| {
///     if node == hub { spokes.to_vec() } else { Vec::from_iter(graph.find_edge(hub, node)) }
/// })?;
/// let walks = [embedding.open_walk([west, hub, east])?, embedding.open_walk([south, hub, north])?];
/// let report = check(&embedding, &walks)?;
/// assert_eq!(report.verdict(), Verdict::NotWeaklySimple);
/// assert_eq!(report.place().map(|place| place.at), Some(hub));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct GraphEmbedding<N, E> {
    system: RotationSystem,
    nodes: Vec<N>,
    edges: Vec<E>,
    node_numbers: HashMap<N, usize>,
    edge_numbers: HashMap<E, usize>,
}

impl<N: Copy + Eq + Hash + Debug, E: Copy + Eq + Hash + Debug> GraphEmbedding<N, E> {
    /// Embeds `graph`, given the edges round each node in counter-clockwise order.
    ///
    /// A loop is listed twice, and its forward dart leaves at the first mention. Any orientable surface
    /// is accepted; [`genus`](Self::genus) tells which.
    ///
    /// # Errors
    ///
    /// Unless every edge is listed exactly once at each of its ends, and nowhere else.
    pub fn new<G, R>(graph: G, mut rotation: impl FnMut(N) -> R) -> Result<Self, GraphError<N, E>>
    where
        G: IntoEdgeReferences<NodeId = N, EdgeId = E> + IntoNodeIdentifiers,
        R: IntoIterator<Item = E>,
    {
        let nodes: Vec<N> = graph.node_identifiers().collect();
        let (edges, ends): (Vec<E>, Vec<[N; 2]>) =
            graph.edge_references().map(|edge| (edge.id(), [edge.source(), edge.target()])).unzip();
        let edge_numbers: HashMap<E, usize> = edges.iter().copied().zip(0..).collect();
        let mut listed = vec![[false; 2]; edges.len()];
        let mut rotations = Vec::with_capacity(nodes.len());
        for &node in &nodes {
            let dart_of = |edge: E| {
                let number =
                    edge_numbers.get(&edge).copied().filter(|&number| ends[number].contains(&node));
                let number = number.ok_or(GraphError::ForeignEdge { node, edge })?;
                let [source, target] = ends[number];
                let backward = node == target && (node != source || listed[number][0]);
                if std::mem::replace(&mut listed[number][usize::from(backward)], true) {
                    return Err(GraphError::RepeatedDart(Dart::new(edge, !backward)));
                }
                Ok(Dart::new(number, !backward))
            };
            rotations.push(rotation(node).into_iter().map(dart_of).collect::<Result<Vec<_>, _>>()?);
        }
        if let Some(number) = listed.iter().position(|&sides| sides != [true; 2]) {
            return Err(GraphError::MissingDart(Dart::new(edges[number], !listed[number][0])));
        }
        let system = RotationSystem::from_rotations(rotations).expect("every dart is listed once");
        let node_numbers = nodes.iter().copied().zip(0..).collect();
        Ok(Self { system, nodes, edges, node_numbers, edge_numbers })
    }

    /// The number of handles of the surface, summed over the components: 0 for a plane graph.
    pub fn genus(&self) -> usize {
        self.system.genus()
    }

    /// The dart from one node to another, if there is exactly one.
    pub fn dart_between(&self, from: N, to: N) -> Option<Dart<E>> {
        let found = self
            .system
            .dart_between(*self.node_numbers.get(&from)?, *self.node_numbers.get(&to)?)?;
        Some(Dart::new(self.edges[found.edge()], found.is_forward()))
    }

    /// The closed walk through `nodes`, as by [`Walk::through`].
    ///
    /// # Errors
    ///
    /// If a node is unknown, or no single edge joins two consecutive ones.
    pub fn closed_walk(
        &self,
        nodes: impl IntoIterator<Item = N>,
    ) -> Result<Walk<Dart<E>>, StepError<N>> {
        self.walk(nodes, true)
    }

    /// The open walk through `nodes`, as by [`Walk::through`].
    ///
    /// # Errors
    ///
    /// If a node is unknown, or no single edge joins two consecutive ones.
    pub fn open_walk(
        &self,
        nodes: impl IntoIterator<Item = N>,
    ) -> Result<Walk<Dart<E>>, StepError<N>> {
        self.walk(nodes, false)
    }

    fn walk(
        &self,
        nodes: impl IntoIterator<Item = N>,
        closed: bool,
    ) -> Result<Walk<Dart<E>>, StepError<N>> {
        let is_known = |node| self.node_numbers.contains_key(&node);
        Walk::through_known(nodes, closed, is_known, |from, to| self.dart_between(from, to))
    }
}

impl<N, E: Copy + Eq + Hash> GraphEmbedding<N, E> {
    fn numbered(&self, given: Dart<E>) -> Option<Dart> {
        Some(Dart::new(*self.edge_numbers.get(&given.edge())?, given.is_forward()))
    }
}

impl<N: Copy + Eq + Hash, E: Copy + Eq + Hash> Embedding for GraphEmbedding<N, E> {
    type Node = N;
    type Dart = Dart<E>;

    fn tail(&self, dart: Dart<E>) -> Option<N> {
        Some(self.nodes[self.system.tail(self.numbered(dart)?)?])
    }

    fn reverse(&self, dart: Dart<E>) -> Dart<E> {
        dart.reversed()
    }

    fn rank(&self, dart: Dart<E>) -> usize {
        self.numbered(dart).map_or(0, |dart| self.system.rank(dart))
    }
}
