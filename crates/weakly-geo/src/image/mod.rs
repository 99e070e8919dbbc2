//! From the sweep's graph to walks that the core can judge.

mod bars;
mod contacts;
mod cut;
mod thin;

pub(crate) use bars::avoid_cuts;
pub(crate) use contacts::contact_walks;
pub(crate) use cut::CutWalks;
pub(crate) use thin::keep_their_sides;
