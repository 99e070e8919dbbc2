//! Seeded cases near the border between "yes" and "no".
//!
//! Long random curves nearly always cross. These grow by small edits instead: an edit that keeps a case
//! weakly simple stays, and one that does not is reported and undone.

use fastrand::Rng;
use weakly_core::{Embedding, Verdict, Walk};

use crate::graph::{self, Graph};
use crate::plane::{self, Curve, Point};

/// Cases that would cost the oracle more are skipped.
const ORACLE_TRIES: u64 = 3000;

pub(crate) fn grow<C: Clone>(
    mut case: C,
    edits: usize,
    mut edit: impl FnMut(&mut C),
    judge: impl Fn(&C) -> Option<Verdict>,
) -> Vec<(C, Verdict)> {
    let mut cases = Vec::new();
    for _ in 0..edits {
        let mut edited = case.clone();
        edit(&mut edited);
        let Some(verdict) = judge(&edited) else { continue };
        if verdict != Verdict::NotWeaklySimple {
            case = edited.clone();
        }
        cases.push((edited, verdict));
    }
    cases
}

/// Walks with the oracle's verdict on them.
pub type WalkCase = (Vec<Walk<usize>>, Verdict);

/// A small graph on a random surface, and some tens of cases in it.
pub fn walks(seed: u64) -> (Graph, Vec<WalkCase>) {
    let rng = &mut Rng::with_seed(seed);
    let (nodes, edges) = (rng.usize(1..5), rng.usize(1..6));
    let graph = Graph::random(nodes, edges, seed % 2 == 1, rng);
    let edit = |walks: &mut Vec<Walk<usize>>| edit_walks(&graph, edges, walks, rng);
    let cases = grow(Vec::new(), 30, edit, |walks| graph::try_judge(&graph, walks, ORACLE_TRIES));
    (graph, cases)
}

fn edit_walks(graph: &Graph, edges: usize, walks: &mut Vec<Walk<usize>>, rng: &mut Rng) {
    let wander = |first: usize, rng: &mut Rng| {
        let mut darts = vec![first];
        for last in 0..rng.usize(..4) {
            darts.extend(rng.choice(graph.onward(darts[last])));
        }
        if !graph.onward(darts[darts.len() - 1]).contains(&first) || rng.u8(..3) == 0 {
            darts.extend(darts.clone().iter().rev().map(|dart| dart ^ 1));
        }
        darts
    };
    if walks.is_empty() || rng.u8(..10) == 0 {
        let mut darts = wander(rng.usize(..2 * edges), rng);
        let closed = rng.u8(..4) > 0;
        darts.truncate(if closed { darts.len() } else { rng.usize(1..=darts.len()) });
        return walks.push(Walk::new(darts, closed));
    }
    let chosen = rng.usize(..walks.len());
    let (mut darts, closed) = (walks[chosen].darts().to_vec(), walks[chosen].is_closed());
    let (at, other) = (rng.usize(..darts.len()), rng.usize(..darts.len()));
    let between = at.min(other)..at.max(other);
    let is_loop = at != other && graph.tail(darts[at]) == graph.tail(darts[other]);
    match rng.u8(..12) {
        0 if closed && darts.len() < 10 => darts.extend(darts.clone()),
        1..4 if is_loop => drop(darts.drain(between)),
        _ => {
            let first =
                *rng.choice(graph.onward(darts[at] ^ 1)).expect("a dart leaves its own tail");
            darts.splice(at..at, wander(first, rng));
        }
    }
    walks[chosen] = Walk::new(darts, closed);
}

/// Some tens of sets of curves on a small lattice, with the oracle's verdicts.
pub fn curves(seed: u64) -> Vec<(Vec<Curve>, Verdict)> {
    let rng = &mut Rng::with_seed(seed);
    let (width, height) = [(3, 3), (4, 4), (7, 7), (7, 3), (9, 0)][rng.usize(..5)];
    let point = move |rng: &mut Rng| match height {
        // Mostly on one line, for bars with many forks.
        0 => (rng.i64(0..width), [0, 0, 0, 0, 1, -1][rng.usize(..6)]),
        _ => (rng.i64(0..width), rng.i64(0..height)),
    };
    let edit = |curves: &mut Vec<Curve>| edit_curves(curves, point, rng);
    grow(Vec::new(), 40, edit, |curves| plane::try_judge(curves, ORACLE_TRIES))
}

fn edit_curves(curves: &mut Vec<Curve>, point: impl Fn(&mut Rng) -> Point, rng: &mut Rng) {
    if curves.is_empty() || rng.u8(..12) == 0 {
        let closed = rng.u8(..5) > 0;
        return curves
            .push(Curve { points: (0..rng.usize(1..5)).map(|_| point(rng)).collect(), closed });
    }
    let chosen = rng.usize(..curves.len());
    let points = &mut curves[chosen].points;
    let at = rng.usize(..points.len());
    match rng.u8(..20) {
        0 if points.len() < 7 => points.extend(points.clone()),
        1..4 if points.len() > 1 => drop(points.remove(at)),
        4..7 => points[at] = point(rng),
        7..10 => drop(points.splice(at..at, [points[at], point(rng)])),
        10..13 => drop(points.splice(at..at, [points[at], point(rng), point(rng)])),
        _ => points.insert(at, point(rng)),
    }
}

/// The smallest case that dropping curves and vertices leads to while `still_fails` holds.
pub fn shrink_curves(mut curves: Vec<Curve>, still_fails: impl Fn(&[Curve]) -> bool) -> Vec<Curve> {
    loop {
        let runs = |curve: usize| {
            let length = curves[curve].points.len();
            (0..length).flat_map(move |start| {
                (start + 1..=length).rev().map(move |end| (curve, start..end))
            })
        };
        let without = |(curve, run): (usize, std::ops::Range<usize>)| {
            let mut smaller = curves.clone();
            smaller[curve].points.drain(run);
            smaller.retain(|curve| !curve.points.is_empty());
            smaller
        };
        match (0..curves.len()).flat_map(runs).map(without).find(|smaller| still_fails(smaller)) {
            Some(smaller) => curves = smaller,
            None => return curves,
        }
    }
}

/// The smallest case that dropping walks and loops leads to while `still_fails` holds.
pub fn shrink_walks(
    graph: &Graph,
    mut walks: Vec<Walk<usize>>,
    still_fails: impl Fn(&[Walk<usize>]) -> bool,
) -> Vec<Walk<usize>> {
    loop {
        let mut candidates = Vec::new();
        for (number, walk) in walks.iter().enumerate() {
            let darts = walk.darts();
            for (start, last) in
                (0..darts.len()).flat_map(|start| (start..darts.len()).map(move |l| (start, l)))
            {
                let at_an_end = !walk.is_closed() && (start == 0 || last + 1 == darts.len());
                if at_an_end || graph.onward(darts[last]).contains(&darts[start]) {
                    let mut smaller = walks.clone();
                    smaller[number] =
                        Walk::new([&darts[..start], &darts[last + 1..]].concat(), walk.is_closed());
                    smaller.retain(|walk| !walk.darts().is_empty());
                    candidates.push(smaller);
                }
            }
        }
        match candidates.into_iter().find(|smaller| still_fails(smaller)) {
            Some(smaller) => walks = smaller,
            None => return walks,
        }
    }
}
