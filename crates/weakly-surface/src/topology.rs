//! The invariants that classify a surface.

use weakly_core::{Dart, Embedding, RotationSystem};

use crate::gluing::number;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Topology {
    pub(crate) euler_characteristic: isize,
    pub(crate) orientable: bool,
    pub(crate) boundaries: usize,
    pub(crate) components: usize,
}

impl Topology {
    /// With `faces` given, the graph's other faces are holes.
    pub(crate) fn new(graph: &RotationSystem, twisted: &[bool], faces: Option<usize>) -> Self {
        let nodes =
            (0..graph.node_count()).filter(|&node| !graph.rotation(node).is_empty()).count();
        let all_faces = count_faces(graph, twisted);
        let faces = faces.unwrap_or(all_faces);
        let (components, orientable) = orient_components(graph, twisted);
        let euler_characteristic = (nodes + faces) as isize - graph.edge_count() as isize;
        Self { euler_characteristic, orientable, boundaries: all_faces - faces, components }
    }

    pub(crate) fn genus(&self) -> usize {
        let capped = self.euler_characteristic + self.boundaries as isize;
        let cross_caps = (2 * self.components as isize - capped) as usize;
        if self.orientable { cross_caps / 2 } else { cross_caps }
    }
}

fn head(graph: &RotationSystem, dart: Dart) -> usize {
    graph.tail(dart.reversed()).expect("the dart is from this graph")
}

/// Follows a side of each dart round its face. Every face is met once in each direction.
fn count_faces(graph: &RotationSystem, twisted: &[bool]) -> usize {
    let mut seen = vec![[false; 2]; 2 * graph.edge_count()];
    let darts = (0..graph.node_count()).flat_map(|node| graph.rotation(node));
    let mut tours = 0;
    for (mut dart, mut on_left) in darts.flat_map(|&dart| [(dart, false), (dart, true)]) {
        tours += usize::from(!seen[number(dart)][usize::from(on_left)]);
        while !std::mem::replace(&mut seen[number(dart)][usize::from(on_left)], true) {
            on_left ^= twisted[dart.edge()];
            let around = graph.rotation(head(graph, dart));
            let turn = if on_left { around.len() - 1 } else { 1 };
            dart = around[(graph.rank(dart.reversed()) + turn) % around.len()];
        }
    }
    tours / 2
}

/// The number of components, and whether flipping some nodes undoes every twist.
fn orient_components(graph: &RotationSystem, twisted: &[bool]) -> (usize, bool) {
    let mut flipped = vec![None; graph.node_count()];
    let (mut components, mut orientable, mut stack) = (0, true, Vec::new());
    for root in (0..graph.node_count()).filter(|&node| !graph.rotation(node).is_empty()) {
        if flipped[root].is_none() {
            components += 1;
            stack.push((root, false));
        }
        while let Some((node, flip)) = stack.pop() {
            if let Some(settled) = flipped[node] {
                orientable &= settled == flip;
                continue;
            }
            flipped[node] = Some(flip);
            stack.extend(
                graph
                    .rotation(node)
                    .iter()
                    .map(|&dart| (head(graph, dart), flip ^ twisted[dart.edge()])),
            );
        }
    }
    (components, orientable)
}
