//! A rotation system that is known to be planar.

use std::ops::Deref;

use crate::{Dart, Embedding, GraphError, RotationSystem};

/// A graph drawn in the plane without crossings. It derefs to its [`RotationSystem`].
///
/// A mistake in one rotation silently moves a graph to another surface, where verdicts differ. This type
/// refuses such a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlaneGraph(RotationSystem);

impl PlaneGraph {
    /// As [`RotationSystem::from_rotations`].
    ///
    /// # Errors
    ///
    /// As there, and if the rotations are not planar.
    pub fn from_rotations<R: IntoIterator<Item = Dart>>(
        rotations: impl IntoIterator<Item = R>,
    ) -> Result<Self, GraphError> {
        RotationSystem::from_rotations(rotations)?.try_into()
    }

    /// As [`RotationSystem::from_neighbors`].
    ///
    /// # Errors
    ///
    /// As there, and if the rotations are not planar.
    pub fn from_neighbors<L: IntoIterator<Item = usize>>(
        neighbors: impl IntoIterator<Item = L>,
    ) -> Result<Self, GraphError> {
        RotationSystem::from_neighbors(neighbors)?.try_into()
    }
}

impl TryFrom<RotationSystem> for PlaneGraph {
    type Error = GraphError;

    fn try_from(rotations: RotationSystem) -> Result<Self, GraphError> {
        match rotations.genus() {
            0 => Ok(Self(rotations)),
            genus => Err(GraphError::NotPlanar { genus }),
        }
    }
}

impl Deref for PlaneGraph {
    type Target = RotationSystem;

    fn deref(&self) -> &RotationSystem {
        &self.0
    }
}

impl Embedding for PlaneGraph {
    type Node = usize;
    type Dart = Dart;

    fn tail(&self, dart: Dart) -> Option<usize> {
        self.0.tail(dart)
    }

    fn reverse(&self, dart: Dart) -> Dart {
        dart.reversed()
    }

    fn rank(&self, dart: Dart) -> usize {
        self.0.rank(dart)
    }
}
