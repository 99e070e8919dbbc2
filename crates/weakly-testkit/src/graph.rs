//! The oracle for walks: try every side-by-side order of the strands (paper, Theorem B.1).

use std::collections::BTreeMap;

use fastrand::Rng;
use weakly_core::{Embedding, Verdict, Walk};

/// A signed rotation system. Edge `e` has the darts `2e` and `2e + 1`.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// The darts that leave each node, counter-clockwise.
    pub rotations: Vec<Vec<usize>>,
    /// The twisted edges.
    pub twisted: Vec<usize>,
}

impl Graph {
    /// The graph with these rotations and twisted edges.
    pub fn new(rotations: &[&[usize]], twisted: &[usize]) -> Self {
        Self {
            rotations: rotations.iter().map(|darts| darts.to_vec()).collect(),
            twisted: twisted.to_vec(),
        }
    }

    /// Any rotations, and so any surface.
    pub(crate) fn random(nodes: usize, edges: usize, may_twist: bool, rng: &mut Rng) -> Self {
        let mut rotations = vec![Vec::new(); nodes];
        for dart in 0..2 * edges {
            let around = &mut rotations[rng.usize(..nodes)];
            around.insert(rng.usize(..=around.len()), dart);
        }
        Self { rotations, twisted: (0..edges).filter(|_| may_twist && rng.bool()).collect() }
    }

    /// The darts by which a walk can go on after `dart`.
    pub fn onward(&self, dart: usize) -> &[usize] {
        &self.rotations[self.locate(dart ^ 1).0]
    }

    /// Every walk of exactly `length` steps, open, and closed too where it can be.
    pub fn all_walks(&self, length: usize) -> Vec<Walk<usize>> {
        let mut paths: Vec<Vec<usize>> =
            self.rotations.iter().flatten().map(|&dart| vec![dart]).collect();
        for step in 1..length {
            let extend = |path: &Vec<usize>| {
                self.onward(path[step - 1])
                    .iter()
                    .map(|&dart| [&path[..], &[dart]].concat())
                    .collect::<Vec<_>>()
            };
            paths = paths.iter().flat_map(extend).collect();
        }
        let closed = paths.iter().filter(|path| self.onward(path[length - 1]).contains(&path[0]));
        closed.cloned().map(Walk::closed).chain(paths.iter().cloned().map(Walk::open)).collect()
    }

    fn locate(&self, dart: usize) -> (usize, usize) {
        self.find(dart).expect("the dart is in the graph")
    }

    fn find(&self, dart: usize) -> Option<(usize, usize)> {
        let rank_in = |darts: &Vec<usize>| darts.iter().position(|&other| other == dart);
        self.rotations.iter().enumerate().find_map(|(node, darts)| Some((node, rank_in(darts)?)))
    }
}

impl Embedding for Graph {
    type Node = usize;
    type Dart = usize;

    fn tail(&self, dart: usize) -> Option<usize> {
        self.find(dart).map(|(node, _)| node)
    }

    fn reverse(&self, dart: usize) -> usize {
        dart ^ 1
    }

    fn rank(&self, dart: usize) -> usize {
        self.locate(dart).1
    }

    fn is_twisted(&self, dart: usize) -> bool {
        self.twisted.contains(&(dart / 2))
    }
}

/// The verdict on non-empty `walks`, by exhaustive search.
pub fn judge(graph: &Graph, walks: &[Walk<usize>]) -> Verdict {
    try_judge(graph, walks, u64::MAX).expect("the search is not limited")
}

/// As [`judge`], or `None` if that takes more than `tries` placements of a strand.
pub fn try_judge(graph: &Graph, walks: &[Walk<usize>], tries: u64) -> Option<Verdict> {
    let darts = graph.rotations.iter().map(Vec::len).sum();
    let mut search = Search {
        places: (0..darts).map(|dart| graph.locate(dart)).collect(),
        graph,
        steps: Vec::new(),
        chords: Vec::new(),
        orders: vec![Vec::new(); darts / 2],
        tries,
    };
    // The strand ends of each corner, junction or loose end.
    let (mut groups, mut junctions) = (Vec::new(), BTreeMap::<usize, Vec<StrandEnd>>::new());
    for walk in walks {
        let (first, last) = (search.steps.len(), search.steps.len() + walk.darts().len() - 1);
        search.steps.extend(walk.darts());
        let (leaving, arriving) =
            (|step| (step, search.steps[step]), |step| (step, search.steps[step] ^ 1));
        groups.extend((first..last).map(|step| vec![arriving(step), leaving(step + 1)]));
        if walk.is_closed() {
            groups.push(vec![arriving(last), leaving(first)]);
            continue;
        }
        for (end, name) in [leaving(first), arriving(last)].into_iter().zip(walk.joins()) {
            match name {
                Some(name) => junctions.entry(name).or_default().push(end),
                None => groups.push(vec![end]),
            }
        }
    }
    groups.extend(junctions.into_values());
    for (group, ends) in groups.iter().enumerate() {
        for (index, &end) in ends.iter().enumerate() {
            search
                .chords
                .extend(ends[..index].iter().map(|&other| Chord { group, ends: [end, other] }));
        }
    }
    let visited = groups.iter().map(|ends| search.places[ends[0].1].0).collect();
    if all_differ(visited) && all_differ(search.steps.iter().map(|dart| dart / 2).collect()) {
        return Some(Verdict::Simple);
    }
    Some(if search.place(0)? { Verdict::WeaklySimple } else { Verdict::NotWeaklySimple })
}

fn all_differ(mut items: Vec<usize>) -> bool {
    items.sort_unstable();
    items.windows(2).all(|pair| pair[0] != pair[1])
}

/// A step, with the dart that leaves the node at this end of it.
type StrandEnd = (usize, usize);

/// Two ends of one corner or junction. Two of those cross exactly if some of their chords do.
#[derive(Clone, Copy)]
struct Chord {
    group: usize,
    ends: [StrandEnd; 2],
}

struct Search<'a> {
    graph: &'a Graph,
    /// The node and rank of each dart.
    places: Vec<(usize, usize)>,
    steps: Vec<usize>,
    chords: Vec<Chord>,
    /// The steps placed so far on each edge, counter-clockwise round the tail of its even dart.
    orders: Vec<Vec<usize>>,
    tries: u64,
}

impl Search<'_> {
    /// Tries `step` in every lane of its edge, and then the later steps.
    fn place(&mut self, step: usize) -> Option<bool> {
        let Some(edge) = self.steps.get(step).map(|dart| dart / 2) else { return Some(true) };
        for lane in 0..=self.orders[edge].len() {
            self.tries = self.tries.checked_sub(1)?;
            self.orders[edge].insert(lane, step);
            if !self.makes_a_crossing(step) && self.place(step + 1)? {
                return Some(true);
            }
            self.orders[edge].remove(lane);
        }
        Some(false)
    }

    fn makes_a_crossing(&self, step: usize) -> bool {
        let last_step = |chord: &Chord| chord.ends[0].0.max(chord.ends[1].0);
        let complete = self.chords.iter().filter(|chord| last_step(chord) <= step);
        let mut fresh = complete.clone().filter(|chord| last_step(chord) == step);
        fresh.any(|chord| {
            complete.clone().any(|other| other.group != chord.group && self.cross(*chord, *other))
        })
    }

    fn cross(&self, a: Chord, b: Chord) -> bool {
        let node = |chord: Chord| self.places[chord.ends[0].1].0;
        let ends = |chord: Chord| chord.ends.map(|(step, dart)| self.angle(step, dart));
        node(a) == node(b) && {
            let ([p, q], [r, s]) = (ends(a), ends(b));
            (p < r) ^ (p < s) ^ (q < r) ^ (q < s)
        }
    }

    /// Where the strand of `step` meets the circle round the tail of `dart`.
    fn angle(&self, step: usize, dart: usize) -> (usize, isize) {
        let lane =
            self.orders[dart / 2].iter().position(|&other| other == step).expect("it is placed");
        let as_listed = dart.is_multiple_of(2) || self.graph.twisted.contains(&(dart / 2));
        (self.places[dart].1, if as_listed { lane as isize } else { -(lane as isize) })
    }
}
