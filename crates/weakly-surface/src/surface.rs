//! The surface type.

use weakly_core::{Dart, Embedding, RotationSystem, StepError, Walk};

use crate::topology::Topology;
use crate::{SurfaceError, mesh};

/// A graph embedded in a surface: a rotation system in which some edges are twisted.
///
/// The surface may have a boundary and several components. Nodes without edges are no part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Surface {
    graph: RotationSystem,
    twisted: Vec<bool>,
    topology: Topology,
}

impl Surface {
    /// The closed surface in which `graph` is embedded when the edges in `twisted` are twisted.
    ///
    /// An edge is twisted when its two ends disagree on which way is counter-clockwise.
    ///
    /// ```
    /// use weakly_surface::{Dart, RotationSystem, Surface};
    ///
    /// let one_loop = RotationSystem::from_rotations([[Dart::forward(0), Dart::backward(0)]])?;
    /// let projective_plane = Surface::from_rotation_system(one_loop, [0])?;
    /// assert_eq!(projective_plane.euler_characteristic(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `twisted` names an edge that `graph` does not have.
    pub fn from_rotation_system(
        graph: RotationSystem,
        twisted: impl IntoIterator<Item = usize>,
    ) -> Result<Self, SurfaceError> {
        let mut flags = vec![false; graph.edge_count()];
        for edge in twisted {
            *flags.get_mut(edge).ok_or(SurfaceError::UnknownEdge { edge })? = true;
        }
        Ok(Self::new(graph, flags, None))
    }

    /// The surface of a mesh, each face a list of vertex numbers. Nodes keep those numbers.
    ///
    /// Faces need not be oriented alike. Edges are numbered as the faces first come to them, and run from
    /// the lower vertex to the higher. For `&faces` or `[u32; 3]`, use [`from_face_indices`](Self::from_face_indices).
    ///
    /// # Errors
    ///
    /// If the mesh is not a manifold, or has a degenerate face. The error names the edge, vertex or face.
    pub fn from_faces<F: IntoIterator<Item = usize>>(
        faces: impl IntoIterator<Item = F>,
    ) -> Result<Self, SurfaceError> {
        Self::from_mesh(faces.into_iter().map(|face| Ok(Vec::from_iter(face))))
    }

    /// As [`from_faces`](Self::from_faces), for borrowed faces of any integer type, as mesh libraries hold them.
    ///
    /// ```
    /// use weakly_surface::Surface;
    ///
    /// let faces: Vec<[u32; 3]> = vec![[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]];
    /// assert_eq!(Surface::from_face_indices(&faces)?.euler_characteristic(), 2);
    ///
    /// let index_buffer: &[u16] = &[0, 1, 2, 2, 1, 3];
    /// assert_eq!(Surface::from_face_indices(index_buffer.chunks(3))?.boundary_count(), 1);
    /// # Ok::<(), weakly_surface::SurfaceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As there, and if a number is negative.
    pub fn from_face_indices<I: Copy + TryInto<usize>>(
        faces: impl IntoIterator<Item = impl AsRef<[I]>>,
    ) -> Result<Self, SurfaceError> {
        let numbers = |face: usize, indices: &[I]| {
            let number = |&index: &I| index.try_into().or(Err(SurfaceError::BadIndex { face }));
            indices.iter().map(number).collect()
        };
        Self::from_mesh(
            faces.into_iter().enumerate().map(|(face, list)| numbers(face, list.as_ref())),
        )
    }

    fn from_mesh(
        faces: impl Iterator<Item = Result<Vec<usize>, SurfaceError>>,
    ) -> Result<Self, SurfaceError> {
        let (graph, twisted, faces) = mesh::embedding(faces)?;
        Ok(Self::new(graph, twisted, Some(faces)))
    }

    /// `faces` counts those that the surface has, if not all of the graph's faces are: the others are holes in it.
    pub(crate) fn new(graph: RotationSystem, twisted: Vec<bool>, faces: Option<usize>) -> Self {
        Self { topology: Topology::new(&graph, &twisted, faces), graph, twisted }
    }

    /// How many nodes there are, those without edges included.
    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    /// How many edges there are.
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The darts that leave `node`, counter-clockwise as that node sees it. An unknown node has none.
    pub fn rotation(&self, node: usize) -> &[Dart] {
        self.graph.rotation(node)
    }

    /// The dart from one node to another, if there is exactly one.
    pub fn dart_between(&self, from: usize, to: usize) -> Option<Dart> {
        self.graph.dart_between(from, to)
    }

    /// Nodes, less edges, plus faces.
    pub fn euler_characteristic(&self) -> isize {
        self.topology.euler_characteristic
    }

    /// Whether the surface has no one-sided cycle.
    pub fn is_orientable(&self) -> bool {
        self.topology.orientable
    }

    /// The number of handles of an orientable surface, or of cross-caps of another.
    ///
    /// For several components it is the genus of their connected sum.
    pub fn genus(&self) -> usize {
        self.topology.genus()
    }

    /// How many closed curves make up the boundary.
    pub fn boundary_count(&self) -> usize {
        self.topology.boundaries
    }

    /// How many connected components there are.
    pub fn component_count(&self) -> usize {
        self.topology.components
    }

    /// The closed walk through `nodes`, as by [`Walk::through`].
    ///
    /// # Errors
    ///
    /// If a node is unknown, or no single edge joins two consecutive ones.
    pub fn closed_walk(
        &self,
        nodes: impl IntoIterator<Item = usize>,
    ) -> Result<Walk<Dart>, StepError> {
        self.graph.closed_walk(nodes)
    }

    /// The open walk through `nodes`, as by [`Walk::through`].
    ///
    /// # Errors
    ///
    /// If a node is unknown, or no single edge joins two consecutive ones.
    pub fn open_walk(
        &self,
        nodes: impl IntoIterator<Item = usize>,
    ) -> Result<Walk<Dart>, StepError> {
        self.graph.open_walk(nodes)
    }
}

impl Embedding for Surface {
    type Node = usize;
    type Dart = Dart;

    fn tail(&self, dart: Dart) -> Option<usize> {
        self.graph.tail(dart)
    }

    fn reverse(&self, dart: Dart) -> Dart {
        dart.reversed()
    }

    fn rank(&self, dart: Dart) -> usize {
        self.graph.rank(dart)
    }

    fn is_twisted(&self, dart: Dart) -> bool {
        self.twisted.get(dart.edge()) == Some(&true)
    }
}
