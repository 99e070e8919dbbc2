//! A graph given by the order of the darts round each node.

use std::collections::HashMap;

use crate::{Dart, Embedding, GraphError, StepError, Walk};

/// A graph on an orientable surface: the darts that leave each node, counter-clockwise.
///
/// Nodes and edges are numbered from 0. [`PlaneGraph`](crate::PlaneGraph) also insists on the plane.
///
/// ```
/// use weakly_core::{Dart, RotationSystem, Verdict, Walk, check};
///
/// let (a, b) = (Dart::forward(0), Dart::forward(1));
/// let torus = RotationSystem::from_rotations([[a, b, a.reversed(), b.reversed()]])?;
/// assert_eq!(torus.genus(), 1);
/// assert_eq!(check(&torus, &[Walk::closed([a, b, b])])?.verdict(), Verdict::WeaklySimple);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RotationSystem {
    /// All rotations, one after another.
    darts: Vec<Dart>,
    /// The same, with each node's darts sorted by the node that they reach.
    darts_by_head: Vec<Dart>,
    node_bounds: Vec<usize>,
    /// For each dart, its tail and its position in `darts`.
    slots: Vec<(usize, usize)>,
}

fn number(dart: Dart) -> usize {
    dart.edge().saturating_mul(2).saturating_add(usize::from(!dart.is_forward()))
}

impl RotationSystem {
    /// Builds the graph in which node `i` has the `i`th rotation.
    ///
    /// # Errors
    ///
    /// Unless both darts of every edge from 0 to the last are listed exactly once.
    pub fn from_rotations<R: IntoIterator<Item = Dart>>(
        rotations: impl IntoIterator<Item = R>,
    ) -> Result<Self, GraphError> {
        let (mut darts, mut node_bounds) = (Vec::new(), vec![0]);
        for rotation in rotations {
            darts.extend(rotation);
            node_bounds.push(darts.len());
        }
        // An edge number beyond these slots leaves one of them empty, which is then reported.
        let mut slots = vec![None; darts.len().next_multiple_of(2)];
        for (node, bounds) in node_bounds.windows(2).enumerate() {
            for (position, &dart) in darts.iter().enumerate().take(bounds[1]).skip(bounds[0]) {
                if slots
                    .get_mut(number(dart))
                    .is_some_and(|slot| slot.replace((node, position)).is_some())
                {
                    return Err(GraphError::RepeatedDart(dart));
                }
            }
        }
        let all_darts = (0..).flat_map(|edge| [Dart::forward(edge), Dart::backward(edge)]);
        let slots = (slots.into_iter().zip(all_darts))
            .map(|(slot, dart)| slot.ok_or(GraphError::MissingDart(dart)))
            .collect::<Result<Vec<_>, _>>()?;
        let mut darts_by_head = darts.clone();
        for bounds in node_bounds.windows(2) {
            darts_by_head[bounds[0]..bounds[1]]
                .sort_unstable_by_key(|dart| slots[number(dart.reversed())].0);
        }
        Ok(Self { darts, darts_by_head, node_bounds, slots })
    }

    /// Builds the simple graph in which node `i` has the `i`th list of neighbours, counter-clockwise.
    ///
    /// Edges are numbered as they are first listed, and run from the lower node to the higher.
    ///
    /// # Errors
    ///
    /// If a neighbour is not listed back, is listed twice, or is the node itself.
    pub fn from_neighbors<L: IntoIterator<Item = usize>>(
        neighbors: impl IntoIterator<Item = L>,
    ) -> Result<Self, GraphError> {
        let mut darts = HashMap::new();
        let mut edges = Vec::new();
        let mut rotations = Vec::new();
        for (node, list) in neighbors.into_iter().enumerate() {
            let dart_to = |neighbor: usize| {
                let dart = match darts.get(&(neighbor, node)) {
                    Some(&back) => Dart::reversed(back),
                    None => {
                        edges.push((node, neighbor));
                        Dart::forward(edges.len() - 1)
                    }
                };
                if node == neighbor || darts.insert((node, neighbor), dart).is_some() {
                    return Err(GraphError::NotSimple { node, neighbor });
                }
                Ok(dart)
            };
            rotations.push(list.into_iter().map(dart_to).collect::<Result<Vec<_>, _>>()?);
        }
        match edges.into_iter().find(|&(node, neighbor)| !darts.contains_key(&(neighbor, node))) {
            Some((node, neighbor)) => Err(GraphError::OneWayNeighbor { node, neighbor }),
            None => Self::from_rotations(rotations),
        }
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.node_bounds.len() - 1
    }

    /// How many edges there are.
    pub fn edge_count(&self) -> usize {
        self.darts.len() / 2
    }

    /// The darts that leave `node`, counter-clockwise. An unknown node has none.
    pub fn rotation(&self, node: usize) -> &[Dart] {
        &self.darts[self.positions(node)]
    }

    /// The dart from one node to another, if there is exactly one. Takes O(log degree) time.
    pub fn dart_between(&self, from: usize, to: usize) -> Option<Dart> {
        let darts = &self.darts_by_head[self.positions(from)];
        let later = &darts[darts.partition_point(|&dart| self.head(dart) < to)..];
        let mut reaching = later.iter().copied().take_while(|&dart| self.head(dart) == to);
        reaching.next().filter(|_| reaching.next().is_none())
    }

    /// The closed walk through `nodes`, as by [`Walk::through`].
    ///
    /// # Errors
    ///
    /// If a node is unknown, or no single edge joins two consecutive ones.
    pub fn closed_walk(
        &self,
        nodes: impl IntoIterator<Item = usize>,
    ) -> Result<Walk<Dart>, StepError> {
        self.walk(nodes, true)
    }

    /// The open walk through `nodes`, as by [`Walk::through`].
    ///
    /// # Errors
    ///
    /// If a node is unknown, or no single edge joins two consecutive ones.
    pub fn open_walk(
        &self,
        nodes: impl IntoIterator<Item = usize>,
    ) -> Result<Walk<Dart>, StepError> {
        self.walk(nodes, false)
    }

    /// The number of handles of the surface, summed over the components: 0 for a plane graph.
    pub fn genus(&self) -> usize {
        let nodes = (0..self.node_count()).filter(|&node| !self.rotation(node).is_empty()).count();
        let faces = self.count_orbits(|dart| [self.next_round_tail(dart.reversed())]);
        let components = self.count_orbits(|dart| [self.next_round_tail(dart), dart.reversed()]);
        (2 * components + self.edge_count() - nodes - faces) / 2
    }

    fn walk(
        &self,
        nodes: impl IntoIterator<Item = usize>,
        closed: bool,
    ) -> Result<Walk<Dart>, StepError<usize>> {
        let is_known = |node| node < self.node_count();
        Walk::through_known(nodes, closed, is_known, |from, to| self.dart_between(from, to))
    }

    fn count_orbits<const N: usize>(&self, moves: impl Fn(Dart) -> [Dart; N]) -> usize {
        let mut seen = vec![false; self.darts.len()];
        let (mut orbits, mut stack) = (0, Vec::new());
        for &start in &self.darts {
            orbits += usize::from(!seen[number(start)]);
            stack.push(start);
            while let Some(dart) = stack.pop() {
                if !std::mem::replace(&mut seen[number(dart)], true) {
                    stack.extend(moves(dart));
                }
            }
        }
        orbits
    }

    fn next_round_tail(&self, dart: Dart) -> Dart {
        let (node, position) = self.slots[number(dart)];
        let around = self.positions(node);
        self.darts[if position + 1 == around.end { around.start } else { position + 1 }]
    }

    fn head(&self, dart: Dart) -> usize {
        self.slots[number(dart.reversed())].0
    }

    fn positions(&self, node: usize) -> std::ops::Range<usize> {
        if node < self.node_count() {
            self.node_bounds[node]..self.node_bounds[node + 1]
        } else {
            0..0
        }
    }
}

impl Embedding for RotationSystem {
    type Node = usize;
    type Dart = Dart;

    fn tail(&self, dart: Dart) -> Option<usize> {
        self.slots.get(number(dart)).map(|&(node, _)| node)
    }

    fn reverse(&self, dart: Dart) -> Dart {
        dart.reversed()
    }

    fn rank(&self, dart: Dart) -> usize {
        self.slots
            .get(number(dart))
            .map_or(0, |&(node, position)| position - self.node_bounds[node])
    }
}
