//! Why a surface could not be built.

/// What is wrong with a mesh, a word or a list of twisted edges. Faces count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SurfaceError {
    /// A face has fewer than three vertices, or the same vertex twice in a row.
    #[error("face {face} has fewer than three vertices, or repeats one at once")]
    DegenerateFace {
        /// The face.
        face: usize,
    },
    /// A vertex number is so large that memory would not stay in proportion to the faces.
    #[error("vertex number {vertex} is past the limit of {limit} for a mesh of this size")]
    VertexNumberTooLarge {
        /// The vertex.
        vertex: usize,
        /// The largest number accepted: ten million more than 100 times the corners of all faces.
        limit: usize,
    },
    /// More than two faces meet at an edge.
    #[error("the mesh is not a manifold: more than two faces share the edge from {from} to {to}")]
    NonManifoldEdge {
        /// The edge's lower vertex.
        from: usize,
        /// The edge's higher vertex.
        to: usize,
    },
    /// The faces round a vertex form several fans that meet only there.
    #[error("the mesh is not a manifold: separate fans of faces meet at vertex {vertex}")]
    NonManifoldVertex {
        /// The vertex.
        vertex: usize,
    },
    /// A gluing word has no letters.
    #[error("the gluing word is empty")]
    EmptyWord,
    /// A word holds something other than a name with at most one minus sign before it.
    #[error("{0:?} is not a letter: write a name, or a minus sign and a name")]
    MalformedLetter(String),
    /// A gluing word has one letter more than twice.
    #[error("the letter {0:?} names more than two sides")]
    OverusedLetter(String),
    /// A walk has a letter that the gluing word does not.
    #[error("the letter {0:?} is not in the gluing word")]
    UnknownLetter(String),
    /// An edge to be twisted is not in the graph.
    #[error("edge {edge} is to be twisted, but the graph has no such edge")]
    UnknownEdge {
        /// The edge.
        edge: usize,
    },
    /// A face has an index that is no `usize`.
    #[error("face {face} has a vertex number that is negative or too large")]
    BadIndex {
        /// The face.
        face: usize,
    },
    /// A word in the one-letter notation holds something else.
    #[error("{0:?} is not a letter from a to z, or its capital")]
    NotALetter(char),
}
