//! What the algorithm needs to know about a graph.

use std::fmt;
use std::hash::Hash;

/// A graph drawn on a surface, seen through its *darts*: the two directions of each edge.
///
/// Only the darts of the walks and their reverses are ever asked about, so a short walk in a huge graph
/// costs only its length. Loops and parallel edges are allowed.
///
/// ```
/// use weakly_core::{Embedding, Verdict, Walk, check};
///
/// /// The endless square grid. Directions count counter-clockwise from east.
/// struct Grid;
///
/// impl Embedding for Grid {
///     type Node = (i32, i32);
///     type Dart = ((i32, i32), usize);
///
///     fn tail(&self, (node, direction): Self::Dart) -> Option<Self::Node> {
///         (direction < 4).then_some(node)
///     }
///     fn reverse(&self, ((x, y), direction): Self::Dart) -> Self::Dart {
///         let (dx, dy) = [(1, 0), (0, 1), (-1, 0), (0, -1)][direction];
///         ((x + dx, y + dy), (direction + 2) % 4)
///     }
///     fn rank(&self, (_, direction): Self::Dart) -> usize {
///         direction
///     }
/// }
///
/// let east = Walk::open([((-1, 0), 0), ((0, 0), 0)]);
/// let north = Walk::open([((0, -1), 1), ((0, 0), 1)]);
/// assert_eq!(check(&Grid, &[east, north])?.verdict(), Verdict::NotWeaklySimple);
/// # Ok::<(), weakly_core::Error>(())
/// ```
pub trait Embedding {
    /// Names a node.
    type Node: Copy + Eq + Hash;
    /// Names one direction of an edge.
    type Dart: Copy + Eq + Hash;

    /// The node that `dart` leaves, or `None` if the graph has no such dart.
    ///
    /// The other methods are called only on darts that have a tail.
    fn tail(&self, dart: Self::Dart) -> Option<Self::Node>;

    /// The other dart of the same edge.
    fn reverse(&self, dart: Self::Dart) -> Self::Dart;

    /// The place of `dart` in the counter-clockwise order of the darts that leave its tail.
    ///
    /// Ranks at one node must differ. They may start anywhere and have gaps.
    fn rank(&self, dart: Self::Dart) -> usize;

    /// Whether the two ends of the dart's edge disagree on which way is counter-clockwise.
    ///
    /// Both darts of an edge must give the same answer. Only a surface that is not orientable needs this.
    fn is_twisted(&self, _dart: Self::Dart) -> bool {
        false
    }
}

impl<G: Embedding + ?Sized> Embedding for &G {
    type Node = G::Node;
    type Dart = G::Dart;

    fn tail(&self, dart: G::Dart) -> Option<G::Node> {
        G::tail(self, dart)
    }

    fn reverse(&self, dart: G::Dart) -> G::Dart {
        G::reverse(self, dart)
    }

    fn rank(&self, dart: G::Dart) -> usize {
        G::rank(self, dart)
    }

    fn is_twisted(&self, dart: G::Dart) -> bool {
        G::is_twisted(self, dart)
    }
}

/// One direction of an edge, in the graphs that this crate provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dart<E = usize> {
    edge: E,
    backward: bool,
}

impl<E: Copy> Dart<E> {
    /// [`Dart::forward`] or [`Dart::backward`], as `forward` says.
    pub const fn new(edge: E, forward: bool) -> Self {
        Self { edge, backward: !forward }
    }

    /// The dart from the tail of `edge` to its head.
    pub const fn forward(edge: E) -> Self {
        Self { edge, backward: false }
    }

    /// The dart from the head of `edge` to its tail.
    pub const fn backward(edge: E) -> Self {
        Self { edge, backward: true }
    }

    /// The edge that the dart runs along.
    pub const fn edge(self) -> E {
        self.edge
    }

    /// Whether the dart leaves its edge's tail.
    pub const fn is_forward(self) -> bool {
        !self.backward
    }

    /// The other dart of the same edge.
    #[must_use]
    pub const fn reversed(self) -> Self {
        Self { edge: self.edge, backward: !self.backward }
    }
}

impl<E: fmt::Debug> fmt::Display for Dart<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:?}", if self.backward { "-" } else { "" }, self.edge)
    }
}
