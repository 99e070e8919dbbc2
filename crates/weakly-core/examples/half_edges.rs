//! Implements `Embedding` on a half-edge structure that knows nothing of this crate.

use weakly_core::{Embedding, Error, Walk, check};

/// A half-edge has its face on the left, and `next` follows it round that face.
struct HalfEdge {
    origin: usize,
    twin: usize,
    next: usize,
}

struct Mesh {
    half_edges: Vec<HalfEdge>,
}

/// Half-edge structures store no ranks, so count them once.
struct Ranked<'a> {
    mesh: &'a Mesh,
    ranks: Vec<usize>,
}

impl<'a> Ranked<'a> {
    fn new(mesh: &'a Mesh) -> Self {
        let mut ranks = vec![0; mesh.half_edges.len()];
        let mut rank = ranks.len();
        for first in 0..mesh.half_edges.len() {
            let mut half_edge = first;
            // The twin's successor is the next half-edge clockwise, so ranks count down.
            while ranks[half_edge] == 0 {
                (ranks[half_edge], rank) = (rank, rank - 1);
                half_edge = mesh.half_edges[mesh.half_edges[half_edge].twin].next;
            }
        }
        Self { mesh, ranks }
    }
}

impl Embedding for Ranked<'_> {
    type Node = usize;
    type Dart = usize;

    fn tail(&self, dart: usize) -> Option<usize> {
        Some(self.mesh.half_edges.get(dart)?.origin)
    }

    fn reverse(&self, dart: usize) -> usize {
        self.mesh.half_edges[dart].twin
    }

    fn rank(&self, dart: usize) -> usize {
        self.ranks[dart]
    }
}

fn main() -> Result<(), Error> {
    // A triangle: half-edges 0 to 2 run round its inside, and 3 to 5 round its outside.
    let links = [(0, 3, 1), (1, 4, 2), (2, 5, 0), (1, 0, 5), (2, 1, 3), (0, 2, 4)];
    let mesh = Mesh {
        half_edges: links.map(|(origin, twin, next)| HalfEdge { origin, twin, next }).into(),
    };
    let embedding = Ranked::new(&mesh);

    for darts in [vec![0, 1, 2], vec![0, 1, 4, 1, 2], vec![0, 1, 2, 0, 1, 2]] {
        let report = check(&embedding, &[Walk::closed(darts.clone())])?;
        println!("{darts:?} is {}", report.verdict());
    }
    Ok(())
}
