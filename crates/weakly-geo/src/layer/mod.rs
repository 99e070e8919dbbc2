//! A *layer* of features as one shape: whether they fit one another, and making them fit.
//!
//! Two valid features *fit* if their interiors are disjoint, and their boundaries meet only in vertices and edges that both
//! have. A layer is a *coverage* if all its features are valid and every two fit.
//!
//! Making a coverage is make-valid with more than one owner:
//!
//! 1. **Choose** the features that are invalid or misfit. The others take no part.
//! 2. **Overlay** them: node all their edges together, a shared border once, and find who *claims* each face.
//! 3. **Give** each face to one owner.
//! 4. **Trace** each owner's faces, and check the result exactly.

mod arcs;
mod borders;
mod coverage;
mod features;
mod fit;
mod gaps;
mod misfits;
mod nodes;
mod options;
mod outcome;
mod overlay;
mod owners;
mod sides;
mod trace;

pub(crate) use coverage::make_coverage;
pub(crate) use features::Layer;
pub use features::{LayerError, MAX_LAYER_VERTICES};
pub use fit::Fit;
pub(crate) use fit::check_coverage;
pub use misfits::{Misfit, MisfitKind};
pub use options::{CoverageOptions, OverlapRule};
pub use outcome::CoverageOutcome;
