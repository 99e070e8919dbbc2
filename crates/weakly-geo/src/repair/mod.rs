//! The repairs, and the layout that perturb shares with pictures.

mod clearance;
mod layout;
mod make_valid;
mod nudge;
mod perturb;
mod split;

pub(crate) use layout::lanes;
pub use make_valid::{Fill, MakeValidOptions, MakeValidOutcome, Source};
pub(crate) use make_valid::{
    Filler, Gathered, Polygons, Traced, first_damaged, make_lines_valid, make_valid,
};
pub(crate) use nudge::nudge;
pub use perturb::PerturbOutcome;
pub(crate) use perturb::perturb;
pub use split::SplitOutcome;
pub(crate) use split::split;
