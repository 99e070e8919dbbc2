//! What can be wrong with walks, and with graphs.

use std::fmt::{self, Debug};

use crate::Dart;

/// Why walks could not be judged. Walks and their steps count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A step names a dart that the graph does not have.
    #[error("step {step} of walk {walk} names a dart that the graph does not have")]
    UnknownDart {
        /// The walk.
        walk: usize,
        /// The step.
        step: usize,
    },
    /// A step does not leave the node that the one before reaches. For step 0 of a closed walk, the one
    /// before is the last.
    #[error("step {step} of walk {walk} does not start where the step before it ends")]
    Disconnected {
        /// The walk.
        walk: usize,
        /// The step.
        step: usize,
    },
    /// The graph breaks the contract of [`Embedding`](crate::Embedding): darts do not pair up, two at one
    /// node share a rank, or the two darts of an edge disagree on its twist.
    #[error("the embedding contradicts itself at the edge of step {step} of walk {walk}")]
    InconsistentEmbedding {
        /// The walk.
        walk: usize,
        /// The step.
        step: usize,
    },
    /// The walks have too many steps in all.
    #[error("the walks have more than {limit} steps, which is the limit")]
    TooLong {
        /// The most steps that one call accepts.
        limit: usize,
    },
    /// A walk that is closed, or that stands still, names a junction.
    #[error("walk {walk} is closed or has no steps, so it has no ends to join")]
    NoEndsToJoin {
        /// The walk.
        walk: usize,
    },
    /// Two ends that are joined are at different nodes.
    #[error(
        "junction {junction} joins walk {walk} to walk {other}, but their ends are at different nodes"
    )]
    JoinedApart {
        /// The name of the junction.
        junction: usize,
        /// The walk.
        walk: usize,
        /// The first walk that names the junction, which may be the same.
        other: usize,
    },
    /// So many lanes meet at the nodes of a network that judging it would take too long.
    #[error(
        "too many lanes meet near step {step} of walk {walk}: judging the network would pass the limit of {limit} units of work"
    )]
    TooMuchWork {
        /// 100,000,000, or 200 for each step if that is more. A unit is one look at one end of a lane.
        limit: u64,
        /// A walk that comes to where the work stopped.
        walk: usize,
        /// Its step there.
        step: usize,
    },
}

/// Why a graph could not be built, in terms of its nodes `N` and edges `E`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError<N: Debug = usize, E: Debug = usize> {
    /// A dart is in no node's rotation.
    #[error("dart {0} is in no node's rotation")]
    MissingDart(Dart<E>),
    /// A dart is listed twice.
    #[error("dart {0} is listed twice")]
    RepeatedDart(Dart<E>),
    /// A node's rotation lists an edge that does not end there.
    #[error("node {node:?} lists edge {edge:?}, which does not end there")]
    ForeignEdge {
        /// The node.
        node: N,
        /// The edge.
        edge: E,
    },
    /// A node lists a neighbour that does not list it back.
    #[error("node {node:?} lists {neighbor:?} as a neighbour, but is not listed back")]
    OneWayNeighbor {
        /// The node.
        node: N,
        /// Its supposed neighbour.
        neighbor: N,
    },
    /// A node lists itself, or one neighbour twice: loops and parallel edges need rotations of darts.
    #[error(
        "node {node:?} has a loop or parallel edges to {neighbor:?}, which neighbours cannot describe"
    )]
    NotSimple {
        /// The node.
        node: N,
        /// The neighbour.
        neighbor: N,
    },
    /// The rotations describe a drawing on a surface other than the plane.
    #[error("the rotations are not planar: they describe a surface of genus {genus}")]
    NotPlanar {
        /// The number of handles, summed over the graph's components.
        genus: usize,
    },
}

/// Two consecutive nodes of a walk are joined by no edge, or by several. For a walk that stays at one node, which the
/// graph does not have, both are that node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepError<N = usize> {
    /// The node that the step leaves.
    pub from: N,
    /// The node that it should reach.
    pub to: N,
}

impl<N: Debug> fmt::Display for StepError<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Nodes need not be comparable here, but their names are.
        match [&self.from, &self.to].map(|node| format!("{node:?}")) {
            [from, to] if from == to => write!(f, "the graph has no node {from}"),
            [from, to] => write!(f, "no single edge joins {from} to {to}"),
        }
    }
}

impl<N: Debug> std::error::Error for StepError<N> {}
