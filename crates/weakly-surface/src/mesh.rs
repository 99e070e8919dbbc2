//! The embedded graph that the faces of a mesh make.

use std::collections::HashMap;

use weakly_core::{Dart, RotationSystem};

use crate::SurfaceError;
use crate::gluing::Gluing;

/// Nodes keep their vertex numbers, so unused numbers cost memory.
const SPARE_NUMBERS: usize = 10_000_000;
const NUMBERS_PER_CORNER: usize = 100;

/// The graph, whether each edge is twisted, and the number of faces.
pub(crate) fn embedding(
    faces: impl Iterator<Item = Result<Vec<usize>, SurfaceError>>,
) -> Result<(RotationSystem, Vec<bool>, usize), SurfaceError> {
    let (gluing, edges, corners) = glue(faces)?;
    let limit = SPARE_NUMBERS + NUMBERS_PER_CORNER * corners;
    let last = edges.iter().map(|ends| ends[1]).max();
    if let Some(vertex) = last.filter(|&vertex| vertex > limit) {
        return Err(SurfaceError::VertexNumberTooLarge { vertex, limit });
    }
    let (fans, twisted) = gluing.rotations_and_twists();
    let mut rotations = vec![Vec::new(); last.map_or(0, |vertex| vertex + 1)];
    for fan in fans {
        let vertex = edges[fan[0].edge()][usize::from(!fan[0].is_forward())];
        if !std::mem::replace(&mut rotations[vertex], fan).is_empty() {
            return Err(SurfaceError::NonManifoldVertex { vertex });
        }
    }
    let graph = RotationSystem::from_rotations(rotations).expect("every dart is in one fan");
    Ok((graph, twisted, gluing.faces))
}

/// Also returns each edge's vertices, the lower first, and the number of corners.
fn glue(
    faces: impl Iterator<Item = Result<Vec<usize>, SurfaceError>>,
) -> Result<(Gluing, Vec<[usize; 2]>, usize), SurfaceError> {
    let (mut gluing, mut edges, mut corners) = (Gluing::default(), Vec::new(), 0);
    let mut numbers = HashMap::new();
    for (face, vertices) in faces.enumerate() {
        let vertices = vertices?;
        let steps = vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1));
        if vertices.len() < 3 || steps.clone().any(|(from, to)| from == to) {
            return Err(SurfaceError::DegenerateFace { face });
        }
        let side = |(from, to): (usize, usize)| {
            let edge = *numbers.entry([from.min(to), from.max(to)]).or_insert_with_key(|&ends| {
                edges.push(ends);
                edges.len() - 1
            });
            Dart::new(edge, from < to)
        };
        let sides: Vec<Dart> = steps.map(side).collect();
        let overused = |edge: usize| SurfaceError::NonManifoldEdge {
            from: edges[edge][0],
            to: edges[edge][1],
        };
        gluing.add_face(&sides).map_err(overused)?;
        corners += sides.len();
    }
    Ok((gluing, edges, corners))
}
