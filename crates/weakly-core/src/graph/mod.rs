//! Ready-made embeddings.

mod adapter;
mod plane;
mod rotation;

pub use adapter::GraphEmbedding;
pub use plane::PlaneGraph;
pub use rotation::RotationSystem;
