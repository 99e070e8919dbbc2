//! Walks on a mesh.

use weakly_io::{Mesh, MeshWalk};
use weakly_surface::{Surface, SurfaceError};

use super::finding::{Finding, examine};
use super::walks::{Names, Walks};
use crate::{Error, Options};

/// A mesh as a surface to judge walks on. Results and errors have the file's own vertex numbers.
#[derive(Debug)]
pub struct MeshSurface {
    mesh: Mesh,
    surface: Surface,
}

impl MeshSurface {
    /// Glues the mesh's faces together.
    ///
    /// # Errors
    ///
    /// If the mesh is no manifold, or a face repeats a vertex.
    pub fn new(mesh: Mesh) -> Result<Self, Error> {
        let faces = mesh.faces().iter().map(|face| own_numbers(&mesh, face));
        let surface = Surface::from_faces(faces).map_err(|error| match error {
            SurfaceError::DegenerateFace { face } => Error::walks(format!(
                "the face {:?} repeats a vertex",
                own_numbers(&mesh, &mesh.faces()[face])
            )),
            other => Error::walks(other),
        })?;
        Ok(Self { mesh, surface })
    }

    /// The mesh, which reads the walks.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The surface, whose nodes have the file's own vertex numbers.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// Judges walks together. One that ends where it starts is closed, unless [`Options::open`] is set.
    ///
    /// # Errors
    ///
    /// If no edge joins two consecutive vertices of a walk.
    pub fn judge(&self, listed: &[MeshWalk], options: &Options) -> Result<Finding, Error> {
        let mut walks = Walks::new(&self.surface, Names::Mesh);
        for walk in listed {
            let nodes = own_numbers(&self.mesh, walk.vertices());
            let closed = !options.open && nodes.first() == nodes.last();
            walks
                .add_through(&nodes, closed, [None; 2])
                .map_err(|error| Error::walks(format!("line {}: {error}", walk.line())))?;
        }
        examine(&walks, options)
    }
}

fn own_numbers(file: &Mesh, indices: &[usize]) -> Vec<usize> {
    indices.iter().map(|index| index + file.first_number()).collect()
}
