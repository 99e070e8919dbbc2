//! Brute-force oracles and case generators for Weakly's tests and benchmarks.
//!
//! The oracles are written from the definitions. They borrow only names from `weakly-core`. Only [`tangles`] and [`crowds`] call the
//! code under test.
//!
//! ```
//! use weakly_core::Verdict;
//! use weakly_testkit::plane::{Curve, judge};
//!
//! let bow_tie = Curve::closed([(0, 0), (4, 4), (4, 0), (0, 4)]);
//! assert_eq!(judge(&[bow_tie]), Verdict::NotWeaklySimple);
//! ```

pub mod crowds;
pub mod deep;
pub mod families;
pub mod graph;
pub mod networks;
pub mod plane;
pub mod random;
pub mod region;
mod roles;
pub mod tangles;
pub mod validity;

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
