//! What a feature is made of, whichever format it comes from.

mod convert;
pub(crate) mod crs;
pub(crate) mod error;
pub(crate) mod extent;
pub(crate) mod geometry;
pub(crate) mod graph;
pub(crate) mod limits;
pub(crate) mod parsed;
pub(crate) mod turning;
pub(crate) mod value;
