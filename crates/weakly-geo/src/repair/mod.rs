//! The repairs, and the layout that perturb shares with pictures.

mod layout;
mod make_valid;
mod perturb;
mod split;

pub(crate) use layout::lanes;
pub use make_valid::{Fill, MakeValidOptions, MakeValidOutcome, Source};
pub(crate) use make_valid::{
    Filler, Gathered, Polygons, Traced, first_damaged, make_lines_valid, make_valid,
};
pub use perturb::PerturbOutcome;
pub(crate) use perturb::perturb;
pub use split::SplitOutcome;
pub(crate) use split::split;
