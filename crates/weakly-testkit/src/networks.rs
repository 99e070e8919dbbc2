//! Walks whose ends are joined: random ones that can be drawn, and families that grow.

use fastrand::Rng;
use weakly_core::{Dart, RotationSystem, Verdict, Walk};

use crate::graph::{Graph, try_judge};

/// Some small networks with the oracle's verdicts, and a large one that can be drawn.
pub fn cases(seed: u64) -> Vec<(Graph, Vec<Walk<usize>>, Verdict)> {
    let small = (9 * seed..9 * seed + 9).filter_map(|seed| {
        let (graph, walks) = planted(seed, 3, 2 + seed as usize % 5, 1 + seed as usize % 3);
        try_judge(&graph, &walks, 2000).map(|verdict| (graph, walks, verdict))
    });
    let (graph, walks) = planted(seed, 1 + seed as usize % 13, 4 + seed as usize % 23, 0);
    // With more steps than edges, some edge is shared.
    let steps: usize = walks.iter().map(|walk| walk.darts().len()).sum();
    let is_shared = 2 * steps > graph.rotations.iter().map(Vec::len).sum();
    small.chain(is_shared.then_some((graph, walks, Verdict::WeaklySimple))).collect()
}

/// A network on a random surface that is weakly simple, unless `swaps` pairs of its ends then trade places.
///
/// Each edge gets up to `most_lanes` lanes, and the lanes round each node are joined in groups that do not cross.
pub fn planted(
    seed: u64,
    most_edges: usize,
    most_lanes: usize,
    swaps: usize,
) -> (Graph, Vec<Walk<usize>>) {
    let rng = &mut Rng::with_seed(seed);
    let edges = rng.usize(1..=most_edges);
    let graph = Graph::random(rng.usize(1..=edges + 1), edges, seed % 2 == 1, rng);
    let lanes: Vec<_> = (0..edges).map(|_| rng.usize(1..=most_lanes)).collect();
    // For each dart, the group of each of its lanes.
    let mut groups: Vec<_> = (0..2 * edges).map(|dart| vec![0; lanes[dart / 2]]).collect();
    let (mut count, stays, opens) = (0, rng.f32() / 2.0, 0.3 + rng.f32() / 2.0);
    let mut places = Vec::new();
    for darts in &graph.rotations {
        let (mut open, first) = (Vec::new(), places.len());
        for &dart in darts {
            let mut order: Vec<_> = (0..lanes[dart / 2]).collect();
            if dart % 2 == 1 && !graph.twisted.contains(&(dart / 2)) {
                order.reverse();
            }
            places.extend(order.into_iter().map(|lane| (dart, lane, first)));
        }
        for (index, &(dart, lane, _)) in places[first..].iter().enumerate() {
            if open.is_empty() || open.len() < places.len() - first - index && rng.f32() < opens {
                count += 1;
                open.push(count);
                groups[dart][lane] = count;
            } else {
                groups[dart][lane] = open[open.len() - 1];
                open.pop_if(|_| rng.f32() > stays);
            }
        }
    }
    for _ in 0..swaps {
        let (dart, lane, node) = places[rng.usize(..places.len())];
        let near: Vec<_> = places.iter().filter(|place| place.2 == node).collect();
        let &(other, other_lane, _) = near[rng.usize(..near.len())];
        (groups[dart][lane], groups[other][other_lane]) =
            (groups[other][other_lane], groups[dart][lane]);
    }
    let mut walks = Vec::new();
    for (edge, lane) in (0..edges).flat_map(|edge| (0..lanes[edge]).map(move |lane| (edge, lane))) {
        let dart = 2 * edge + rng.usize(..2);
        walks.push(
            Walk::open([dart]).with_joins([dart, dart ^ 1].map(|dart| Some(groups[dart][lane]))),
        );
    }
    rng.shuffle(&mut walks);
    (graph, concatenate(walks, rng))
}

/// Makes one walk of most pairs of which one ends at a junction that only the other leaves.
fn concatenate(mut walks: Vec<Walk<usize>>, rng: &mut Rng) -> Vec<Walk<usize>> {
    let names: Vec<_> = walks.iter().flat_map(Walk::joins).collect();
    for &name in
        names.iter().filter(|&name| names.iter().filter(|&other| other == name).count() == 2)
    {
        let [from, to] =
            [1, 0].map(|side| walks.iter().position(|walk| walk.joins()[side] == name));
        let (Some(from), Some(to), true) = (from, to, rng.u8(..4) > 0) else { continue };
        if from == to {
            walks[from] = Walk::closed(walks[from].darts().to_vec());
        } else {
            let joins = [walks[from].joins()[0], walks[to].joins()[1]];
            walks[from] =
                Walk::open([walks[from].darts(), walks[to].darts()].concat()).with_joins(joins);
            walks.swap_remove(to);
        }
    }
    walks
}

/// About `width` lanes along a path of `length` edges. At each node some neighbours merge and part again.
pub fn corridor(length: usize, width: usize) -> (Graph, Vec<Walk<usize>>) {
    let rng = &mut Rng::with_seed(length as u64);
    let darts = |node: usize| [(2 * node).checked_sub(1), (node < length).then_some(2 * node)];
    let rotations = (0..=length).map(|node| darts(node).into_iter().flatten().collect()).collect();
    // Each lane by the node that it starts at, which also names its junction.
    let (mut lanes, mut walks) = (vec![0; width], Vec::new());
    for node in 1..=length {
        let first = rng.usize(..lanes.len());
        let merged = if node == length {
            0..lanes.len()
        } else {
            first..lanes.len().min(first + rng.usize(1..=3))
        };
        let parted = if lanes.len() > width { rng.usize(1..=2) } else { rng.usize(2..=4) };
        for start in lanes.splice(merged, vec![node; parted]) {
            let joins =
                [start, node].map(|node| Some(node).filter(|&node| 0 < node && node < length));
            walks.push(Walk::open((start..node).map(|edge| 2 * edge)).with_joins(joins));
        }
    }
    rng.shuffle(&mut walks);
    (Graph { rotations, twisted: Vec::new() }, walks)
}

/// A star of `ducts` edges with three lanes in each. One leads to a junction in the middle, and the others turn into
/// the ducts on either side. Every step meets at that one node, which is the worst case.
pub fn hub(ducts: usize) -> (Graph, Vec<Walk<usize>>) {
    let tips = (0..ducts).map(|duct| vec![2 * duct + 1]);
    let rotations = [(0..ducts).map(|duct| 2 * duct).collect()].into_iter().chain(tips).collect();
    let lanes = |duct: usize| {
        let spoke = Walk::open([2 * duct]).with_joins([Some(0), None]);
        [spoke, Walk::open([2 * duct + 1, 2 * ((duct + 1) % ducts)])]
    };
    (Graph { rotations, twisted: Vec::new() }, (0..ducts).flat_map(lanes).collect())
}

/// The same network in a graph that answers in constant time. It must have no twisted edge.
pub fn indexed((graph, walks): (Graph, Vec<Walk<usize>>)) -> (RotationSystem, Vec<Walk<Dart>>) {
    let dart = |&dart: &usize| Dart::new(dart / 2, dart % 2 == 0);
    let walk = |walk: &Walk<usize>| {
        Walk::new(walk.darts().iter().map(dart), walk.is_closed()).with_joins(walk.joins())
    };
    let system =
        RotationSystem::from_rotations(graph.rotations.iter().map(|darts| darts.iter().map(dart)));
    (system.expect("each dart is listed once"), walks.iter().map(walk).collect())
}
