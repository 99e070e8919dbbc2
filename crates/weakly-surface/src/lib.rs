//! Surfaces for deciding whether walks on them are *weakly simple*, that is, whether an arbitrarily small
//! perturbation makes them simple and disjoint.
//!
//! A [`Surface`] is a graph embedded in a surface, orientable or not. Build one from the faces of a mesh,
//! from a polygon's gluing word or from a signed rotation system, and pass it to [`check`], [`witness`] or
//! [`explain`]. Those are the functions of `weakly-core`, repeated here with their types.
//!
//! ```
//! use weakly_surface::{GluedPolygon, Surface, Verdict, check};
//!
//! // A Möbius strip of five triangles.
//! let strip = Surface::from_faces((0..5).map(|i| [i, (i + 1) % 5, (i + 2) % 5]))?;
//! assert!(!strip.is_orientable());
//! assert_eq!(strip.boundary_count(), 1);
//!
//! // Only on a one-sided cycle is there room to go round twice.
//! let twice = strip.closed_walk([0, 1, 2, 3, 4, 0, 1, 2, 3, 4])?;
//! assert_eq!(check(&strip, &[twice])?.verdict(), Verdict::WeaklySimple);
//!
//! let torus: GluedPolygon = "a b -a -b".parse()?;
//! let twice = torus.closed_walk("a b a b")?;
//! assert_eq!(check(torus.surface(), &[twice])?.verdict(), Verdict::NotWeaklySimple);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod gluing;
mod mesh;
mod surface;
mod topology;
mod word;

pub use error::SurfaceError;
pub use surface::Surface;
pub use weakly_core::{
    Dart, Embedding, Error, Explanation, Fault, GraphError, Piece, Place, Report, RotationSystem,
    StepError, Strand, Verdict, Walk, Witness, WitnessError, check, explain, verify, witness,
};
pub use word::GluedPolygon;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
