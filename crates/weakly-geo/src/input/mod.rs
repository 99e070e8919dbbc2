//! The accepted types, and the flat outline that every later step works on.

mod outline;
mod shape;
mod vertex;

pub(crate) use outline::{Outline, Span};
pub use shape::Curve;
pub(crate) use shape::{Curves, Given, leaves};
pub(crate) use vertex::narrow;
pub use vertex::{Scalar, Vertex};
