//! Drawings and pieces, held against their definitions by brute force.

use fastrand::Rng;

use super::pieces::Pieces;
use super::{Drawings, Graph, Rotations, draw};

fn graph_of(vertex_count: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> Graph {
    Graph { vertex_count, ends: edges.into_iter().flatten().collect() }
}

fn edges_of(graph: &Graph) -> Vec<[usize; 2]> {
    (0..graph.edge_count()).map(|edge| graph.edge(edge)).collect()
}

fn all_simple_graphs(count: usize) -> impl Iterator<Item = Graph> {
    let pairs: Vec<_> = (0..count).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    (0..1 << pairs.len()).map(move |set| {
        graph_of(count, (0..pairs.len()).filter(|bit| set >> bit & 1 == 1).map(|bit| pairs[bit]))
    })
}

/// Ears on short stretches, which leave many pairs that separate; then a few edges anywhere, and a new order.
fn random_graph(rng: &mut Rng, size: usize) -> Graph {
    let (mut count, mut edges) = (2, vec![[0, 1]]);
    for _ in 0..rng.usize(..size) {
        let chosen = rng.usize(..edges.len());
        let [a, b] = edges[chosen];
        match rng.u8(..12) {
            0 => edges.push([a, b]),
            1..5 => {
                let near = edges.iter().filter(|edge| edge.contains(&b)).flatten();
                let near: Vec<_> = near.copied().filter(|&c| c != a).collect();
                edges.push([a, near[rng.usize(..near.len())]]);
            }
            kind => {
                edges.extend([[a, count], [count, b]].into_iter().take(if kind == 5 {
                    1
                } else {
                    2
                }));
                count += 1;
                if kind > 8 {
                    edges.swap_remove(chosen);
                }
            }
        }
    }
    for _ in 0..rng.usize(..5) {
        edges.extend(Some([rng.usize(..count), rng.usize(..count)]).filter(|[a, b]| a != b));
    }
    let mut names: Vec<_> = (0..count).collect();
    rng.shuffle(&mut names);
    rng.shuffle(&mut edges);
    graph_of(count, edges.iter().map(|edge| edge.map(|vertex| names[vertex])))
}

/// How many parts the edges form once the vertices `without` are removed.
fn part_count(edges: &[[usize; 2]], without: &[usize]) -> usize {
    let mut left: Vec<_> = edges.iter().flatten().filter(|end| !without.contains(end)).collect();
    let mut count = 0;
    while let Some(start) = left.pop() {
        let mut reached = vec![*start];
        while let Some(here) = reached.pop() {
            for edge in edges.iter().filter(|edge| edge.contains(&here)) {
                reached.extend(edge.iter().filter(|end| left.contains(end)));
                left.retain(|end| !edge.contains(end));
            }
        }
        count += 1;
    }
    count
}

fn ring_count(half_count: usize, next: impl Fn(usize) -> usize) -> usize {
    let mut seen = vec![false; half_count];
    let starts_ring = |&first: &usize| {
        let (is_new, mut half) = (!seen[first], first);
        while !std::mem::replace(&mut seen[half], true) {
            half = next(half);
        }
        is_new
    };
    (0..half_count).filter(starts_ring).count()
}

/// Euler's formula, for a graph of so many connected parts.
fn is_plane(graph: &Graph, parts: usize, rotations: &Rotations) -> bool {
    let halves = graph.ends.len();
    let mut vertices = graph.ends.clone();
    vertices.sort_unstable();
    vertices.dedup();
    assert!((0..halves).all(|half| graph.ends[rotations.next(half)] == graph.ends[half]));
    assert_eq!(ring_count(halves, |half| rotations.next(half)), vertices.len());
    let faces = ring_count(halves, |half| rotations.next(half ^ 1));
    vertices.len() + faces == graph.edge_count() + 2 * parts
}

/// Tries every place for each half from `half` on, among the earlier ones at its vertex. A part that is not plane is given up.
fn some_rotations_are_plane(graph: &Graph, rotations: &mut Rotations, half: usize) -> bool {
    if half.is_multiple_of(2) {
        let part = Graph { ends: graph.ends[..half].to_vec(), ..*graph };
        if !is_plane(&part, part_count(&edges_of(&part), &[]), rotations) {
            return false;
        }
    }
    let Some(&vertex) = graph.ends.get(half) else { return true };
    let mut places: Vec<_> = (0..half).filter(|&other| graph.ends[other] == vertex).collect();
    places.extend(places.is_empty().then_some(half));
    places.into_iter().any(|before| {
        rotations.splice(before, half);
        let is_found = some_rotations_are_plane(graph, rotations, half + 1);
        rotations.splice(before, half);
        is_found
    })
}

/// A drawing proves a yes, and the search a no.
fn assert_drawn_if_planar(graph: &Graph) -> bool {
    match draw(graph) {
        Some(drawing) => {
            assert!(is_plane(graph, part_count(&edges_of(graph), &[]), &drawing), "{graph:?}");
        }
        None => {
            // Only a smallest part that is refused is searched, which is far quicker.
            let mut edges = edges_of(graph);
            for edge in (0..edges.len()).rev() {
                let removed = edges.remove(edge);
                if draw(&graph_of(graph.vertex_count, edges.clone())).is_some() {
                    edges.push(removed);
                }
            }
            let part = graph_of(graph.vertex_count, edges);
            let mut rotations = Rotations::new(part.ends.len());
            assert!(!some_rotations_are_plane(&part, &mut rotations, 0), "{graph:?}");
            return false;
        }
    }
    true
}

#[test]
fn every_graph_of_six_vertices_is_drawn_or_has_no_drawing() {
    // The number of labelled planar graphs on six vertices.
    assert_eq!(all_simple_graphs(6).filter(assert_drawn_if_planar).count(), 32_071);
}

#[test]
fn random_graphs_are_drawn_or_have_no_drawing() {
    let rng = &mut Rng::with_seed(1);
    let planar = (0..3000).filter(|_| assert_drawn_if_planar(&random_graph(rng, 40))).count();
    assert!((1000..2800).contains(&planar), "{planar}");
}

/// Returns how many pieces are 3-connected.
fn assert_split_fully(graph: &Graph) -> usize {
    let Pieces { graph: all, copies, count, .. } = Pieces::new(graph);
    let given_ends = |edge: usize| all.edge(edge).map(|copy| copies[copy].of);
    let mut groups: Vec<Vec<usize>> = vec![Vec::new(); count];
    (0..all.edge_count()).for_each(|edge| groups[copies[all.ends[2 * edge]].piece].push(edge));
    let edges_in = |group: &[usize]| group.iter().map(|&edge| given_ends(edge)).collect::<Vec<_>>();
    let vertices_in = |group: &[usize]| {
        (0..graph.vertex_count)
            .filter(|v| edges_in(group).as_flattened().contains(v))
            .collect::<Vec<_>>()
    };
    assert_eq!((0..graph.edge_count()).map(given_ends).collect::<Vec<_>>(), edges_of(graph));

    let mut rigid = 0;
    for group in &groups {
        let (edges, vertices) = (edges_in(group), vertices_in(group));
        for (&a, &b) in vertices.iter().flat_map(|a| vertices.iter().map(move |b| (a, b))) {
            let between = edges.iter().filter(|&&edge| edge == [a, b] || edge == [b, a]).count();
            let holds = part_count(&edges, &[a, b]) == 1 && between <= 1;
            assert!(vertices.len() == 2 || holds, "{graph:?}");
        }
        rigid += usize::from(vertices.len() > 3);
    }
    // Each virtual edge joins two groups that have nothing else in common, and what results are the blocks.
    for edge in (graph.edge_count()..all.edge_count()).step_by(2) {
        let [ours, theirs] = [edge, edge + 1].map(|edge| {
            let group = groups.iter().position(|group| group.contains(&edge));
            groups.swap_remove(group.expect("the pieces form a forest"))
        });
        let mut shared = vertices_in(&ours);
        shared.retain(|vertex| vertices_in(&theirs).contains(vertex));
        assert_eq!(given_ends(edge), given_ends(edge + 1));
        assert!(shared.len() == 2 && ours.len() > 2 && theirs.len() > 2, "{graph:?}");
        groups.push([ours, theirs].concat());
    }
    let memberships = groups.iter().enumerate().flat_map(|(block, group)| {
        vertices_in(group).into_iter().map(move |vertex| [vertex, graph.vertex_count + block])
    });
    let tree: Vec<_> = memberships.collect();
    let nodes = groups.len() + vertices_in(&groups.concat()).len();
    assert_eq!(tree.len() + part_count(&tree, &[]), nodes, "{graph:?}");
    rigid
}

#[test]
fn no_two_vertices_separate_a_piece() {
    let rng = &mut Rng::with_seed(2);
    let random = (0..6000).map(|round| random_graph(rng, 10 + round % 40));
    let graphs = all_simple_graphs(5).chain(random);
    assert!(graphs.filter(|graph| assert_split_fully(graph) > 1).count() > 300);
}

#[test]
fn pieces_flip_on_their_own() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..2000 {
        let graph = random_graph(rng, 40);
        let drawings = Drawings::new(&graph);
        assert_eq!(drawings.is_some(), draw(&graph).is_some());
        let Some(drawings) = drawings else { continue };
        let flips: Vec<_> = (0..drawings.piece_count()).map(|_| rng.bool()).collect();
        let (before, after) = (drawings.glue(|_| false), drawings.glue(|piece| flips[piece]));
        assert!(is_plane(&graph, 1, &after), "{graph:?}");
        let pieces = drawings.forking_pieces();
        for half in (0..graph.ends.len()).filter(|&half| before.ring(half).count() == 3) {
            if let Some(piece) = pieces[graph.ends[half]] {
                assert_eq!(before.next(half) != after.next(half), flips[piece], "{graph:?}");
            }
        }
    }
}

#[test]
fn a_long_ladder_needs_no_deep_stack() {
    let count = 200_000;
    let rails = (2..count).map(|vertex| [vertex - 2, vertex]);
    let ladder = graph_of(count, rails.chain((0..count).step_by(2).map(|left| [left, left + 1])));
    assert!(is_plane(&ladder, 1, &draw(&ladder).unwrap()));
    assert!(is_plane(&ladder, 1, &Drawings::new(&ladder).unwrap().glue(|piece| piece % 3 == 0)));
}
