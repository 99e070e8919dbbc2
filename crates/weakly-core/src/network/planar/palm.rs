//! A depth-first search, kept as Tarjan's *palm tree*.
//!
//! Each edge becomes an *arc*, which is named by the half that it leaves by. A tree arc leads down to a child, and a
//! *frond* up to an ancestor.

use super::Graph;
use super::lists::Lists;

/// Its vertices are numbered in the order of the search, so a vertex has a lower number than its descendants.
pub(crate) struct Palm {
    /// The vertex of each half.
    ends: Vec<usize>,
    pub(crate) vertices: Vec<PalmVertex>,
}

#[derive(Clone, Copy)]
pub(crate) struct PalmVertex {
    /// Its number in the graph.
    pub(crate) given: usize,
    /// The tree arc that leads here.
    pub(super) entry: Option<usize>,
    /// The two lowest vertices that fronds from its subtree reach. It stands in for any that is missing.
    pub(super) low: [usize; 2],
}

/// What a tour of the tree does along an arc.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Down(usize),
    Frond(usize),
    Up(usize),
}

impl Palm {
    /// The search starts at vertex 0, and leaves out vertices without edges.
    pub(crate) fn new(graph: &Graph) -> Self {
        const UNSEEN: usize = usize::MAX;
        let mut untried = Lists::new(graph.vertex_count, graph.ends.len());
        graph.ends.iter().enumerate().for_each(|(half, &vertex)| untried.push_front(vertex, half));
        let mut numbers = vec![UNSEEN; graph.vertex_count];
        let mut vertices: Vec<PalmVertex> = Vec::with_capacity(graph.vertex_count);
        for root in 0..graph.vertex_count {
            if untried.first(root).is_none() {
                continue;
            }
            let mut here = vertices.len();
            numbers[root] = here;
            vertices.push(PalmVertex { given: root, entry: None, low: [here; 2] });
            loop {
                let PalmVertex { given, entry, low } = vertices[here];
                if let Some(half) = untried.pop_front(given) {
                    let there = graph.ends[half ^ 1];
                    if numbers[there] == UNSEEN {
                        here = vertices.len();
                        numbers[there] = here;
                        vertices.push(PalmVertex {
                            given: there,
                            entry: Some(half),
                            low: [here; 2],
                        });
                    } else if entry != Some(half ^ 1) {
                        vertices[here].reach(numbers[there]);
                    }
                } else if let Some(entry) = entry {
                    here = numbers[graph.ends[entry]];
                    low.into_iter().for_each(|ancestor| vertices[here].reach(ancestor));
                } else {
                    break;
                }
            }
        }
        Self { ends: graph.ends.iter().map(|&vertex| numbers[vertex]).collect(), vertices }
    }

    pub(super) fn edge_count(&self) -> usize {
        self.ends.len() / 2
    }

    pub(super) fn tail(&self, arc: usize) -> usize {
        self.ends[arc]
    }

    pub(super) fn head(&self, arc: usize) -> usize {
        self.ends[arc ^ 1]
    }

    pub(crate) fn parent(&self, vertex: usize) -> Option<usize> {
        self.vertices[vertex].entry.map(|arc| self.tail(arc))
    }

    /// The two lowest vertices that an arc leads back to, as in [`PalmVertex::low`].
    pub(super) fn low(&self, arc: usize) -> [usize; 2] {
        let (tail, head) = (self.tail(arc), self.head(arc));
        if head < tail { [head, tail] } else { self.vertices[head].low }
    }

    /// For each vertex, the *block* of the arc that enters it: the largest 2-connected subgraph, or the bridge, that holds
    /// that arc. A block is named by the lowest vertex that one of its tree arcs enters.
    pub(crate) fn blocks(&self) -> Vec<usize> {
        let mut blocks = Vec::with_capacity(self.vertices.len());
        for (vertex, PalmVertex { low, .. }) in self.vertices.iter().enumerate() {
            let bypassed = self.parent(vertex).filter(|&parent| low[0] < parent);
            blocks.push(bypassed.map_or(vertex, |parent| blocks[parent]));
        }
        blocks
    }

    /// The arcs that leave each vertex, sorted by a key that is below `per_vertex` times the number of vertices.
    pub(super) fn sorted_arcs(&self, per_vertex: usize, key: impl Fn(usize) -> usize) -> Lists {
        let key_count = per_vertex * self.vertices.len();
        let mut buckets = Lists::new(key_count, self.ends.len());
        for half in (0..self.ends.len()).step_by(2) {
            let down = half + usize::from(self.tail(half) > self.head(half));
            let is_tree_arc = self.vertices[self.head(down)].entry == Some(down);
            let arc = if is_tree_arc { down } else { down ^ 1 };
            buckets.push_front(key(arc), arc);
        }
        let mut arcs = Lists::new(self.vertices.len(), self.ends.len());
        for key in (0..key_count).rev() {
            buckets.items(key).for_each(|arc| arcs.push_front(self.tail(arc), arc));
        }
        arcs
    }

    /// Goes through every tree again, with each vertex's arcs in the given order.
    pub(super) fn tour(&self, arcs: &Lists) -> impl Iterator<Item = Move> {
        let along =
            |arc| if self.tail(arc) < self.head(arc) { Move::Down(arc) } else { Move::Frond(arc) };
        let next = move |&last: &Move| {
            let (here, untried) = match last {
                Move::Down(arc) => (self.head(arc), arcs.first(self.head(arc))),
                Move::Frond(arc) | Move::Up(arc) => (self.tail(arc), arcs.after(arc)),
            };
            untried.map(along).or_else(|| self.vertices[here].entry.map(Move::Up))
        };
        (0..self.vertices.len())
            .filter(|&vertex| self.vertices[vertex].entry.is_none())
            .flat_map(move |root| std::iter::successors(arcs.first(root).map(along), next))
    }
}

impl PalmVertex {
    fn reach(&mut self, vertex: usize) {
        let [lowest, second] = self.low;
        if vertex != lowest {
            self.low = [lowest.min(vertex), second.min(lowest.max(vertex))];
        }
    }
}
