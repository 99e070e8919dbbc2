use super::{NoJournal, reduce};
use crate::PlaneGraph;
use crate::trace::Trace;

/// The strands visited for each step of a walk that winds round a triangle and back.
fn work_per_step(laps: usize) -> f64 {
    let triangle = PlaneGraph::from_neighbors([[1, 2], [2, 0], [0, 1]]).unwrap();
    let out = (0..3 * laps).map(|i| i % 3);
    let walks = [triangle.closed_walk(out.clone().chain(out.rev())).unwrap()];
    let input = Trace::new(&triangle, &walks).unwrap().input;
    let state = reduce(&input, &mut NoJournal).expect("a double spiral is weakly simple");
    state.strands_visited as f64 / input.steps.len() as f64
}

#[test]
fn the_heavy_bundle_of_a_double_spiral_stays_untouched() {
    // Visiting the bundle would cost about `laps` for each step.
    for laps in [100, 1_000, 10_000] {
        let work = work_per_step(laps);
        assert!((1.0..8.0).contains(&work), "{work} visits a step at {laps} laps");
    }
}
