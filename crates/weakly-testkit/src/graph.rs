//! The oracle for walks: try every side-by-side order of the strands (paper, Theorem B.1).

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
        corners: Vec::new(),
        orders: vec![Vec::new(); darts / 2],
        tries,
    };
    let mut visited = Vec::new();
    for walk in walks {
        let (first, last) = (search.steps.len(), search.steps.len() + walk.darts().len() - 1);
        search.steps.extend(walk.darts());
        visited.extend(walk.darts().iter().map(|&dart| search.places[dart].0));
        search.corners.extend((first..last).map(|step| (step, step + 1)));
        if walk.is_closed() {
            search.corners.push((last, first));
        } else {
            visited.push(search.places[search.steps[last] ^ 1].0);
        }
    }
    if all_differ(visited) && all_differ(search.steps.iter().map(|dart| dart / 2).collect()) {
        return Some(Verdict::Simple);
    }
    Some(if search.place(0)? { Verdict::WeaklySimple } else { Verdict::NotWeaklySimple })
}

fn all_differ(mut items: Vec<usize>) -> bool {
    items.sort_unstable();
    items.windows(2).all(|pair| pair[0] != pair[1])
}

struct Search<'a> {
    graph: &'a Graph,
    /// The node and rank of each dart.
    places: Vec<(usize, usize)>,
    steps: Vec<usize>,
    /// An arriving step and the leaving one.
    corners: Vec<(usize, usize)>,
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
        let complete = self.corners.iter().filter(|&&(into, out)| into.max(out) <= step);
        let mut fresh = complete.clone().filter(|&&(into, out)| into.max(out) == step);
        fresh.any(|corner| {
            complete.clone().any(|other| other != corner && self.cross(*corner, *other))
        })
    }

    fn cross(&self, a: (usize, usize), b: (usize, usize)) -> bool {
        let node = |(_, out): (usize, usize)| self.places[self.steps[out]].0;
        let ends = |(into, out): (usize, usize)| {
            [self.angle(into, self.steps[into] ^ 1), self.angle(out, self.steps[out])]
        };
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
