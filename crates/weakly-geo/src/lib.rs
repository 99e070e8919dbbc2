//! Tells polygons and lines that merely touch themselves from those that cross, exactly, and makes
//! any polygon valid.
//!
//! ```
//! use geo_types::wkt;
//! use weakly_geo::{Split, Verdict, WeakSimplicity};
//!
//! // A square with a hole, drawn as one ring that runs in and out along a slit.
//! let keyhole = wkt!(POLYGON((0 0,9 0,9 9,0 9,0 3,3 3,3 6,6 6,6 3,0 3,0 0)));
//! assert_eq!(keyhole.check_weak_simplicity()?.verdict(), Verdict::WeaklySimple);
//!
//! let valid = keyhole.split_into_valid()?;
//! assert_eq!(valid.0[0].interiors().len(), 1);
//! # Ok::<(), weakly_geo::Error>(())
//! ```
//!
//! # Meanings
//!
//! A shape's *curves* are its rings and lines that are not empty, numbered from 0 in order and judged
//! together. Edge `i` of a curve joins its vertices `i` and `i + 1` as they are given, repeats included.
//! A line string that ends where it starts is closed.
//!
//! - **Simple**: no point is visited twice. Repeated consecutive vertices are ignored.
//! - **Weakly simple**: not simple, but an arbitrarily small perturbation makes all curves simple and
//!   disjoint. Rings of one or two distinct points, and lines of one, are weakly simple.
//! - **Not weakly simple**: the rest.
//!
//! This is not OGC validity, which [`Validity`] judges. A hole that touches its shell is valid and weakly simple; a hole outside its
//! shell is invalid and simple.
//!
//! # Guarantees
//!
//! Every decision is exact, for every finite `f64`, `f32` and integer. There is no tolerance. A shape of
//! `n` vertices takes O(n) memory and O(n log n) time, or O(n log² n) if many spurs overlap on one line.
//!
//! [`WeakSimplicity`], [`ToValid`], [`Split`], [`Perturb`] and [`Nudge`] put the common calls on geo-types values. [`Checker`] has
//! the rest: options, batches, witnesses, explanations and the details of a repair.

// In the order in which a shape passes through them. Each step uses only those above it.
mod error;

#[cfg(not(feature = "_shortcuts"))]
mod shortcuts;
#[cfg(feature = "_shortcuts")]
#[doc(hidden)]
pub mod shortcuts;

mod exact;

mod input;

mod filter;

mod sweep;

mod deep;

mod verdict;

mod noding;

mod region;

mod repair;

mod layer;

mod front;

pub use error::Error;
pub use front::{
    Checker, DrawingError, Nudge, Perturb, Split, SplitMembers, ToValid, Validity, WeakSimplicity,
    embed,
};
pub use input::{Curve, Scalar, Vertex};
pub use layer::{
    CoverageOptions, CoverageOutcome, Fit, LayerError, MAX_LAYER_VERTICES, Misfit, MisfitKind,
    OverlapRule,
};
pub use noding::Grid;
pub use region::{Flaw, Invalidity};
pub use repair::{Fill, MakeValidOptions, MakeValidOutcome, PerturbOutcome, Source, SplitOutcome};
pub use verdict::{Overlap, Strand, Witness};
pub use weakly_core::{Fault, Piece, Verdict};
pub use {geo_types, petgraph, weakly_core};

/// A verdict with its place and, for a "no", its kind.
///
/// The place is an input vertex, except where edges cross: there it is the crossing, rounded.
pub type Report = weakly_core::Report<geo_types::Coord>;

/// A point, with one of the input's edges that meets it.
pub type Place = weakly_core::Place<geo_types::Coord>;

/// Pieces of the input that are not weakly simple on their own.
pub type Explanation = weakly_core::Explanation<geo_types::Coord>;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
