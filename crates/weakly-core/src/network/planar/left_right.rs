//! The left-right planarity test of de Fraysseix and Rosenstiehl, as Brandes presents it. It takes linear time.
//!
//! A graph is planar exactly if each frond of a palm tree can return on the left or on the right of the tree, so that
//! none cross. One tour collects which must be on the same side and which on opposite ones. A second lays them out.

use super::lists::Lists;
use super::palm::{Move, Palm};
use super::{Graph, Rotations};

/// The rotations of a drawing in the plane, if there is one.
pub(crate) fn draw(graph: &Graph) -> Option<Rotations> {
    let palm = Palm::new(graph);
    let mut sides =
        Sides { palm: &palm, edges: vec![Edge::default(); graph.edge_count()], open: Vec::new() };
    sides.constrain(&palm.sorted_arcs(2, |arc| nesting(&palm, arc)))?;
    Some(lay_out(&palm, &sides.resolve()))
}

/// Of two arcs that leave a vertex on one side, the one with the lower value goes round the other.
fn nesting(palm: &Palm, arc: usize) -> usize {
    let [lowest, second] = palm.low(arc);
    2 * lowest + usize::from(second < palm.tail(arc))
}

#[derive(Clone, Copy, Default)]
struct Edge {
    /// Its side is that of this arc, or the right if there is none,
    like: Option<usize>,
    /// unless this is set.
    is_opposite: bool,
    /// For a tree arc, a frond from its subtree that returns lowest.
    lowest_frond: usize,
    /// For a tree arc, how many conflicts were open when the tour went down it.
    open_before: usize,
}

/// Fronds on one side, chained by [`Edge::like`] from the one that returns highest to the lowest.
#[derive(Clone, Copy)]
struct Run {
    high: usize,
    low: usize,
}

/// Two runs that must be on opposite sides. At least one is there.
type Conflict = [Option<Run>; 2];

struct Sides<'a> {
    palm: &'a Palm,
    edges: Vec<Edge>,
    /// The fronds whose heads the tour has not come back to, with the highest on top.
    open: Vec<Conflict>,
}

impl Sides<'_> {
    fn constrain(&mut self, arcs: &Lists) -> Option<()> {
        let palm = self.palm;
        for step in palm.tour(arcs) {
            let (Move::Down(arc) | Move::Frond(arc) | Move::Up(arc)) = step;
            let open_before = self.open.len();
            match step {
                Move::Down(_) => {
                    self.edges[arc / 2].open_before = open_before;
                    continue;
                }
                Move::Frond(_) => {
                    self.edges[arc / 2] =
                        Edge { lowest_frond: arc, open_before, ..Edge::default() };
                    self.open.push([None, Some(Run { high: arc, low: arc })]);
                }
                Move::Up(_) => self.close_fronds(arc),
            }
            let vertex = palm.tail(arc);
            if let Some(entry) = palm.vertices[vertex].entry.filter(|_| palm.low(arc)[0] < vertex) {
                if arcs.first(vertex) == Some(arc) {
                    self.edges[entry / 2].lowest_frond = self.edges[arc / 2].lowest_frond;
                } else {
                    self.add_branch(arc, entry)?;
                }
            }
        }
        Some(())
    }

    /// The fronds of `arc` must share a side, and those of earlier branches that return above its lowest must take the other.
    fn add_branch(&mut self, arc: usize, entry: usize) -> Option<()> {
        let palm = self.palm;
        let (mut ours, mut theirs) = (None, None);
        while self.open.len() > self.edges[arc / 2].open_before {
            let [left, right] = self.open.pop()?;
            let run = left.xor(right)?;
            if palm.head(run.low) > palm.low(entry)[0] {
                self.append(&mut ours, Some(run));
            } else {
                self.edges[run.low / 2].like = Some(self.edges[entry / 2].lowest_frond);
            }
        }
        let is_in_the_way =
            |run: Option<Run>| run.is_some_and(|run| palm.head(run.high) > palm.low(arc)[0]);
        while let Some([a, b]) = self.open.pop_if(|runs| runs.iter().copied().any(is_in_the_way)) {
            let (in_the_way, below) = if is_in_the_way(a) { (a, b) } else { (b, a) };
            if is_in_the_way(below) {
                return None;
            }
            self.append(&mut ours, below);
            self.append(&mut theirs, in_the_way);
        }
        self.open.extend(ours.or(theirs).map(|_| [theirs, ours]));
        Some(())
    }

    fn append(&mut self, run: &mut Option<Run>, lower: Option<Run>) {
        match (run.as_mut(), lower) {
            (Some(run), Some(lower)) => {
                self.edges[run.low / 2].like = Some(lower.high);
                run.low = lower.low;
            }
            _ => *run = run.or(lower),
        }
    }

    /// Drops the fronds that end at the tail of a tree arc, which then takes the side of its highest one.
    fn close_fronds(&mut self, arc: usize) {
        let palm = self.palm;
        let ends_here = |frond: usize| palm.head(frond) == palm.tail(arc);
        let all_end_here =
            |runs: &mut Conflict| runs.iter().flatten().all(|run| ends_here(run.low));
        while let Some([left, _]) = self.open.pop_if(all_end_here) {
            left.inspect(|left| self.edges[left.low / 2].is_opposite = true);
        }
        let Some(runs) = self.open.last_mut() else { return };
        for side in 0..2 {
            let Some(Run { high, low }) = runs[side] else { continue };
            let mut fronds = std::iter::successors(Some(high), |frond| self.edges[frond / 2].like);
            runs[side] = fronds.find(|&frond| !ends_here(frond)).map(|high| Run { high, low });
            if runs[side].is_none() {
                let edge = &mut self.edges[low / 2];
                (edge.like, edge.is_opposite) = (runs[1 - side].map(|other| other.low), true);
            }
        }
        if palm.low(arc)[0] < palm.tail(arc) {
            let highest = runs.iter().flatten().map(|run| run.high);
            self.edges[arc / 2].like = highest.max_by_key(|&frond| palm.head(frond));
        }
    }

    /// For each edge, whether it is on the left.
    fn resolve(mut self) -> Vec<bool> {
        let mut chain = Vec::new();
        let is_left = |mut edge: usize| {
            while let Some(like) = self.edges[edge].like.take() {
                chain.push(std::mem::replace(&mut edge, like / 2));
            }
            let mut is_left = self.edges[edge].is_opposite;
            while let Some(edge) = chain.pop() {
                is_left ^= self.edges[edge].is_opposite;
                self.edges[edge].is_opposite = is_left;
            }
            is_left
        };
        (0..self.palm.edge_count()).map(is_left).collect()
    }
}

/// Round a vertex come its entry and then its arcs from left to right, each between the fronds that return from it.
fn lay_out(palm: &Palm, is_left: &[bool]) -> Rotations {
    let middle = 2 * palm.vertices.len();
    let arcs = palm.sorted_arcs(4, |arc| match is_left[arc / 2] {
        true => middle - 1 - nesting(palm, arc),
        false => middle + nesting(palm, arc),
    });
    let mut rotations = Rotations::new(2 * is_left.len());
    // For each vertex, the tree arc that the tour has gone down, and the half that was before it then.
    let mut below = vec![[0; 2]; palm.vertices.len()];
    // For each vertex, the last half so far. Only a root starts without one.
    let mut last: Vec<_> =
        palm.vertices.iter().map(|vertex| vertex.entry.map(|arc| arc ^ 1)).collect();
    for step in palm.tour(&arcs) {
        let (Move::Down(arc) | Move::Frond(arc)) = step else { continue };
        let (tail, head) = (palm.tail(arc), palm.head(arc));
        let before = last[tail].replace(arc).unwrap_or(arc);
        rotations.splice(before, arc);
        below[tail] = [before, arc];
        if head < tail {
            let [before, down] = below[head];
            // Nothing is before a root's first arc but the end of its ring.
            let left = if before == down { last[head].unwrap_or(down) } else { before };
            rotations.splice(if is_left[arc / 2] { left } else { down }, arc ^ 1);
            if !is_left[arc / 2] && last[head] == Some(down) {
                last[head] = Some(arc ^ 1);
            }
        }
    }
    rotations
}
