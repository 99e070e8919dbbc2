//! Splits a simple 2-connected graph into triangles, triple edges and 3-connected graphs, in linear time.
//!
//! This is the path search of Hopcroft and Tarjan, with the corrections of Gutwenger and Mutzel. A tour of a palm tree
//! keeps the edges behind it on a stack. Whenever those on top meet the rest in just two vertices, they become a piece,
//! and a new *virtual* edge between the two stands for each side in the other.

use super::Graph;
use super::lists::Lists;
use super::palm::{Move, Palm};

/// Hands over the edges of each piece. Virtual edges are added to `graph`, and each is in two pieces.
pub(super) fn split(graph: &mut Graph, mut emit: impl FnMut(&Graph, &[usize])) {
    let palm = Palm::new(graph);
    let arcs = palm.sorted_arcs(3, |arc| {
        let ([lowest, second], tail) = (palm.low(arc), palm.tail(arc));
        3 * lowest + if palm.head(arc) < tail { 1 } else { 2 * usize::from(second >= tail) }
    });
    let numbers = renumber(&palm, &arcs);
    let mut search = Search::new(graph, &palm, &arcs, &numbers, &mut emit);
    for step in palm.tour(&arcs) {
        let (Move::Down(arc) | Move::Frond(arc) | Move::Up(arc)) = step;
        let [tail, head] = [palm.tail(arc), palm.head(arc)].map(|vertex| numbers[vertex].0);
        // A path follows first arcs, and ends with a frond.
        let starts_path = tail == 0 || arcs.first(palm.tail(arc)) != Some(arc);
        match step {
            Move::Down(_) if starts_path => {
                let Vertex { low, last_descendant, .. } = search.vertices[head];
                search.start_path(Candidate { upper: low[0], lower: tail, last: last_descendant });
                search.candidates.push(None);
            }
            Move::Down(_) => {}
            Move::Frond(_) => {
                if starts_path {
                    search.start_path(Candidate { upper: head, lower: tail, last: tail });
                }
                search.behind.push(arc / 2);
            }
            Move::Up(_) => {
                search.behind.push(search.vertices[head].entry);
                let child = search.split_off_stretches(tail, head);
                if search.vertices[tail].parent != 0 || arcs.after(arc).is_some() {
                    search.split_off_subtree(tail, child);
                }
                search.drop_candidates(tail, starts_path);
            }
        }
    }
    (search.emit)(search.graph, &search.behind);
}

/// For each vertex, a new number and its last descendant's. A subtree that is toured earlier gets higher numbers.
fn renumber(palm: &Palm, arcs: &Lists) -> Vec<(usize, usize)> {
    let count = palm.vertices.len();
    let (mut numbers, mut unused) = (vec![(0, count - 1); count], count);
    for step in palm.tour(arcs) {
        match step {
            Move::Down(arc) => numbers[palm.head(arc)].1 = unused - 1,
            Move::Up(arc) => {
                unused -= 1;
                numbers[palm.head(arc)].0 = unused;
            }
            Move::Frond(_) => {}
        }
    }
    numbers
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    /// Its number in the graph.
    given: usize,
    parent: usize,
    /// The edge from its parent.
    entry: usize,
    low: [usize; 2],
    last_descendant: usize,
    /// How many of its edges are in no piece yet.
    degree: usize,
}

/// Two vertices on one tree path that may cut off all between them, which has no number above `last`.
#[derive(Clone, Copy)]
struct Candidate {
    /// The one nearer the root.
    upper: usize,
    lower: usize,
    last: usize,
}

struct Search<'a, F> {
    graph: &'a mut Graph,
    emit: &'a mut F,
    vertices: Vec<Vertex>,
    /// The tail and head of each edge, or `None` once it is in a piece.
    arcs: Vec<Option<[usize; 2]>>,
    /// The fronds into each vertex, in the order of the tour. Those in pieces are dropped when they come first.
    fronds: Lists,
    behind: Vec<usize>,
    /// `None` marks where those of the current path begin.
    candidates: Vec<Option<Candidate>>,
    piece: Vec<usize>,
}

impl<'a, F: FnMut(&Graph, &[usize])> Search<'a, F> {
    fn new(
        graph: &'a mut Graph,
        palm: &Palm,
        sorted: &Lists,
        numbers: &[(usize, usize)],
        emit: &'a mut F,
    ) -> Self {
        let mut vertices = vec![Vertex::default(); numbers.len()];
        for (old, &(number, last_descendant)) in palm.vertices.iter().zip(numbers) {
            let (parent, entry) =
                old.entry.map_or((0, 0), |arc| (numbers[palm.tail(arc)].0, arc / 2));
            let low = old.low.map(|vertex| numbers[vertex].0);
            vertices[number] =
                Vertex { given: old.given, parent, entry, low, last_descendant, degree: 0 };
        }
        let (mut arcs, mut in_order) = (vec![None; graph.edge_count()], Vec::new());
        for step in palm.tour(sorted) {
            let (Move::Down(arc) | Move::Frond(arc)) = step else { continue };
            let [tail, head] = [palm.tail(arc), palm.head(arc)].map(|vertex| numbers[vertex].0);
            arcs[arc / 2] = Some([tail, head]);
            vertices[tail].degree += 1;
            vertices[head].degree += 1;
            in_order.extend((head < tail).then_some((head, arc / 2)));
        }
        // Each piece has at least three edges, so there are fewer virtual edges than real ones.
        let mut fronds = Lists::new(vertices.len(), 2 * arcs.len());
        in_order.into_iter().rev().for_each(|(head, edge)| fronds.push_front(head, edge));
        let (behind, candidates, piece) = Default::default();
        Self { graph, emit, vertices, arcs, fronds, behind, candidates, piece }
    }

    /// A path that returns above some candidates replaces them with one that spans them all.
    fn start_path(&mut self, mut candidate: Candidate) {
        let upper = candidate.upper;
        let is_jumped =
            |other: &mut Option<Candidate>| other.is_some_and(|other| other.upper > upper);
        while let Some(Some(jumped)) = self.candidates.pop_if(is_jumped) {
            candidate =
                Candidate { upper, lower: jumped.lower, last: jumped.last.max(candidate.last) };
        }
        self.candidates.push(Some(candidate));
    }

    /// Splits off each stretch of the tree path below `vertex` that meets the rest only at its ends. Returns the child
    /// that then takes the place of `child`.
    fn split_off_stretches(&mut self, vertex: usize, mut child: usize) -> usize {
        // A pair that includes the root is found as a subtree instead.
        if vertex == 0 {
            return child;
        }
        loop {
            let candidate =
                self.candidates.last().copied().flatten().filter(|it| it.upper == vertex);
            if candidate.is_some_and(|it| self.vertices[it.lower].parent == vertex) {
                self.candidates.pop();
                continue;
            }
            let mut parallel = None;
            if let Some(grandchild) = self.only_way_on(child) {
                child = grandchild;
                self.piece.extend(self.behind.drain(self.behind.len() - 2..));
                parallel = self.pop_if(|ends| ends == [child, vertex]);
            } else if let Some(Candidate { lower, last, .. }) = candidate {
                child = lower;
                self.candidates.pop();
                let is_inside =
                    |ends: [usize; 2]| ends.iter().all(|end| (vertex..=last).contains(end));
                while let Some(edge) = self.pop_if(is_inside) {
                    match self.arcs[edge] == Some([child, vertex]) {
                        true => parallel = Some(edge),
                        false => self.piece.push(edge),
                    }
                }
            } else {
                return child;
            }
            let edge = self.end_piece([vertex, child]);
            let entry = self.bond(edge, parallel, [vertex, child]);
            self.behind.push(entry);
            (self.vertices[child].parent, self.vertices[child].entry) = (vertex, entry);
        }
    }

    /// The only child of a vertex that has no other edge but its entry, which is on top of the stack.
    fn only_way_on(&self, vertex: usize) -> Option<usize> {
        let [tail, head] = self.arcs[*self.behind.iter().nth_back(1)?]?;
        (self.vertices[vertex].degree == 2 && tail == vertex && head > vertex).then_some(head)
    }

    /// Splits off the subtree of `child`, if its fronds lead to just one vertex above `vertex`.
    fn split_off_subtree(&mut self, vertex: usize, child: usize) {
        let Vertex { low: [ancestor, second], last_descendant, .. } = self.vertices[child];
        if ancestor >= vertex || second < vertex {
            return;
        }
        let touches =
            |ends: [usize; 2]| ends.iter().any(|end| (child..=last_descendant).contains(end));
        while let Some(edge) = self.pop_if(touches) {
            self.piece.push(edge);
        }
        let edge = self.end_piece([vertex, ancestor]);
        let parallel = self.pop_if(|ends| ends == [vertex, ancestor]);
        let frond = self.bond(edge, parallel, [vertex, ancestor]);
        let Vertex { parent, entry, .. } = self.vertices[vertex];
        if ancestor == parent {
            self.vertices[vertex].entry = self.bond(frond, Some(entry), [parent, vertex]);
        } else {
            self.behind.push(frond);
            if self.first_frond_tail(ancestor) < Some(vertex) {
                self.fronds.push_front(ancestor, frond);
            }
        }
    }

    /// Drops the candidates of a path that is done, and those that a frond into `vertex` enters from outside.
    fn drop_candidates(&mut self, vertex: usize, ends_path: bool) {
        while ends_path && self.candidates.pop().flatten().is_some() {}
        let source = self.first_frond_tail(vertex);
        let is_entered = |it: &mut Option<Candidate>| {
            it.is_some_and(|it| it.upper != vertex && it.lower != vertex && source > Some(it.last))
        };
        while self.candidates.pop_if(is_entered).is_some() {}
    }

    fn first_frond_tail(&mut self, vertex: usize) -> Option<usize> {
        loop {
            match self.arcs[self.fronds.first(vertex)?] {
                Some([tail, _]) => return Some(tail),
                None => self.fronds.pop_front(vertex),
            };
        }
    }

    fn pop_if(&mut self, holds: impl Fn([usize; 2]) -> bool) -> Option<usize> {
        self.behind.pop_if(|edge| self.arcs[*edge].is_some_and(holds))
    }

    /// Closes the current piece with a virtual edge, which takes its place.
    fn end_piece(&mut self, ends: [usize; 2]) -> usize {
        for end in self.piece.iter().filter_map(|&edge| self.arcs[edge].take()).flatten() {
            self.vertices[end].degree -= 1;
        }
        let edge = self.arcs.len();
        self.arcs.push(Some(ends));
        for end in ends {
            self.vertices[end].degree += 1;
            self.graph.ends.push(self.vertices[end].given);
        }
        self.piece.push(edge);
        (self.emit)(self.graph, &self.piece);
        self.piece.clear();
        edge
    }

    /// One edge that stands for `edge` and any that is parallel to it.
    fn bond(&mut self, edge: usize, parallel: Option<usize>, ends: [usize; 2]) -> usize {
        let Some(parallel) = parallel else { return edge };
        self.piece.extend([edge, parallel]);
        self.end_piece(ends)
    }
}
