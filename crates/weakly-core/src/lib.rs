//! Decides whether walks in an embedded graph are *weakly simple*: they may share nodes and edges, yet
//! an arbitrarily small perturbation makes them simple and disjoint.
//!
//! This is the algorithm of Chang, Erickson and Xu, *Detecting Weakly Simple Polygons*
//! (arXiv 1407.3340). For walks of `n` steps in all it takes O(n log n) time and O(n) memory, whatever
//! the size of the graph. It sees no coordinates: `weakly-geo` adds those, and `weakly-surface` meshes.
//!
//! ```
//! use weakly_core::{PlaneGraph, Verdict, check, explain, verify, witness};
//!
//! // A star: node 0 has the neighbours 1, 2 and 3, counter-clockwise.
//! let star = PlaneGraph::from_neighbors([vec![1, 2, 3], vec![0], vec![0], vec![0]])?;
//!
//! let once = [star.closed_walk([1, 0, 2, 0, 3, 0])?];
//! assert_eq!(check(&star, &once)?.verdict(), Verdict::WeaklySimple);
//! let proof = witness(&star, &once)?.expect("weakly simple walks have a witness");
//! verify(&star, &once, &proof)?;
//!
//! let twice = [star.closed_walk([1, 0, 2, 0, 3, 0, 1, 0, 2, 0, 3, 0])?];
//! assert_eq!(check(&star, &twice)?.verdict(), Verdict::NotWeaklySimple);
//! assert!(explain(&star, &twice)?.is_some_and(|why| why.is_minimal()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Walks whose ends are [joined](Walk::with_joins) form a *network*, such as wires that branch in shared ducts. The same
//! functions judge it.
//!
//! | You have | Use |
//! |---|---|
//! | The order of edges or neighbours round each node, in the plane | [`PlaneGraph`] |
//! | The same on any orientable surface | [`RotationSystem`] |
//! | A petgraph `Graph` or `StableGraph` | [`GraphEmbedding`] |
//! | A half-edge structure of your own | implement [`Embedding`] |

// Items hidden from the docs serve the other Weakly crates, which pin this one's version. They may change.

mod decide;
mod embedding;
mod engine;
mod error;
mod explain;
mod graph;
mod interner;
mod network;
mod report;
mod trace;
mod verify;
mod walk;
mod witness;

pub use decide::{check, explain, witness};
pub use embedding::{Dart, Embedding};
pub use error::{Error, GraphError, StepError};
pub use explain::{Explanation, Piece};
pub use graph::{GraphEmbedding, PlaneGraph, RotationSystem};
#[doc(hidden)]
pub use network::{Chain, Junctions};
pub use petgraph;
pub use report::{Fault, Place, Report, Verdict};
pub use verify::{WitnessError, verify};
pub use walk::Walk;
pub use witness::{Strand, Witness};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
