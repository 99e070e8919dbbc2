use super::{NoJournal, reduce};
use crate::PlaneGraph;
use crate::trace::Trace;

/// The strands visited for each step of a walk that comes from node 3, winds round a triangle, and goes back.
fn work_per_step(round_node_0: [usize; 3], laps: usize) -> f64 {
    let neighbors = [round_node_0.into(), vec![2, 0], vec![0, 1], vec![0]];
    let triangle = PlaneGraph::from_neighbors(neighbors).unwrap();
    let out = [3].into_iter().chain((0..3 * laps).map(|i| i % 3));
    let walks = [triangle.closed_walk(out.clone().chain(out.rev())).unwrap()];
    let input = Trace::new(&triangle, &walks).unwrap().input;
    let state = reduce(&input, &mut NoJournal).expect("a double spiral is weakly simple");
    state.strands_visited as f64 / input.steps.len() as f64
}

#[test]
fn the_heavy_bundle_of_a_double_spiral_stays_untouched() {
    // Visiting the bundle would cost about `laps` for each step.
    for laps in [100, 1_000, 10_000] {
        // The bundle comes first in the fan one way, and last the other.
        for rotation in [[1, 2, 3], [3, 2, 1]] {
            let work = work_per_step(rotation, laps);
            assert!((1.0..8.0).contains(&work), "{work} visits a step at {laps} laps");
        }
    }
}
