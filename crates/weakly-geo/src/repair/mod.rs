//! The two repairs.

mod perturb;
mod region;
mod rings;
mod split;
mod traits;

pub use perturb::PerturbOutcome;
pub(crate) use perturb::perturb;
pub use split::SplitOutcome;
pub(crate) use split::split;
pub use traits::{Perturb, Split};
