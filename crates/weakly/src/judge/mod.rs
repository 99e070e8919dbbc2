//! The verdict on a feature.

mod finding;
mod geometry;
mod mesh;
mod nesting;
mod validity;
mod walks;

pub use finding::{Evidence, Finding, Location, Orders, Stretch};
pub use geometry::{judge as judge_geometry, verdict};
pub use mesh::MeshSurface;
pub use validity::{invalidity, is_valid};
use weakly_io::Content;

use crate::{Error, Options};

/// Judges all lines and rings of a geometry together, or all walks of a graph document.
///
/// # Errors
///
/// Past a limit, or if a graph document's walks do not lie in its graph, or its validity is asked for.
pub fn judge(content: &Content, options: &Options) -> Result<Finding, Error> {
    match content {
        Content::Geometry(geometry) => geometry::judge(geometry, options),
        Content::Graph(_) if options.validity => Err(Error::walks(
            "a graph document has no coordinates, so it is neither valid nor invalid",
        )),
        Content::Graph(document) => walks::judge_document(document, options),
        _ => Ok(Finding::default()),
    }
}
