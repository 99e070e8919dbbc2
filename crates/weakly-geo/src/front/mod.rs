//! What callers see: `Checker`, the traits on geo-types values, and the embedding of a petgraph graph.

mod checker;
mod embedding;
mod judging;
mod layers;
mod members;
mod repairs;
mod to_valid;
mod validity;

pub use checker::Checker;
pub use embedding::{DrawingError, embed};
pub use judging::WeakSimplicity;
pub use members::SplitMembers;
pub use repairs::{Nudge, Perturb, Split};
pub use to_valid::ToValid;
pub use validity::Validity;
