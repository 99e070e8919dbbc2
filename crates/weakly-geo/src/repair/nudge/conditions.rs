//! What the moves must do at each contact: lanes keep their order, and corners nest.
//!
//! With the conditions comes a first guess, which meets them at a node that has only corners.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::cmp::Reverse;

use geo_types::Coord;

use super::program::{Mix, Program};
use super::strands::{Lane, Strands};
use super::tips::Tips;
use super::{dot, left_of, length};
use crate::exact::orientation;

pub(super) fn of(strands: &Strands, tips: &Tips) -> Program {
    let mut conditions = Conditions {
        strands,
        tips,
        program: Program::new(strands.outline.points.len()),
        neighbors: Vec::new(),
        by_depth: Vec::new(),
        corners: Vec::new(),
        enclosing: Vec::new(),
    };
    for node in strands.contacts() {
        strands.graph.ports_of(node).for_each(|port| conditions.order_lanes(port));
        conditions.nest_corners(node);
        strands.graph.ports_of(node).for_each(|port| conditions.guess_tips(port));
    }
    conditions.program
}

struct Conditions<'a> {
    strands: &'a Strands<'a>,
    tips: &'a Tips,
    program: Program,
    // The rest are buffers, kept from one node to the next.
    neighbors: Vec<[usize; 2]>,
    by_depth: Vec<usize>,
    /// The corners' edges counter-clockwise, each with whether its corner's angle starts there.
    corners: Vec<(Corner, bool)>,
    enclosing: Vec<usize>,
}

/// A vertex at which a curve turns by less than a half turn.
#[derive(Clone, Copy)]
struct Corner {
    vertex: usize,
    /// Its angle runs counter-clockwise from the first to the second.
    ports: [u32; 2],
}

/// The passes that go straight through a node. They are all on one line, or they would cross.
#[derive(Clone, Copy)]
struct Line {
    port: u32,
    /// The rightmost and the leftmost.
    outermost: [Lane; 2],
}

impl Conditions<'_> {
    /// Of two neighbors the left one is further left: on both sides of each tip, and at the node.
    ///
    /// Going towards the node, the lanes of each depth end, and those beside them become neighbors.
    fn order_lanes(&mut self, port: u32) {
        let lanes = self.strands.lanes(port);
        if lanes.len() < 2 {
            return;
        }
        let (tips, normal) = (self.tips, left_of(self.strands.direction(port)));
        let depth = |&lane: &usize| tips.depth(lanes[lane]);
        let mut by_depth = std::mem::take(&mut self.by_depth);
        by_depth.clear();
        by_depth.extend(0..lanes.len());
        by_depth.sort_by_key(|lane| Reverse(depth(lane)));
        self.neighbors.clear();
        self.neighbors.extend((0..lanes.len()).map(|lane| [lane.wrapping_sub(1), lane + 1]));
        for ending in by_depth.chunk_by(|a, b| depth(a) == depth(b)) {
            let level = depth(&ending[0]);
            let distance = lanes[ending[0]].vertex().map_or(0.0, |vertex| tips.distances[vertex]);
            for &lane in ending {
                let [right, left] = self.neighbors[lane];
                let goes_on = right < lanes.len() && depth(&right) < level;
                let pairs = [goes_on.then_some([right, lane]), Some([lane, left])];
                for pair in pairs.into_iter().flatten().filter(|pair| pair[1] < lanes.len()) {
                    let [right, left] = pair.map(|lane| lanes[lane]);
                    // The two edges of a tip meet there. Two edges that both run through are in order at the places
                    // where they become and stop being neighbors, and so in between.
                    if right.vertex() != left.vertex() {
                        let [left, right] = [left, right].map(|it| self.offset(port, it, distance));
                        self.program.require(normal, left, right);
                    }
                }
            }
            for &lane in ending {
                let [right, left] = self.neighbors[lane];
                self.neighbors.get_mut(right).into_iter().for_each(|pair| pair[1] = left);
                self.neighbors.get_mut(left).into_iter().for_each(|pair| pair[0] = right);
            }
        }
        self.by_depth = by_depth;
    }

    /// How an edge moves at a distance from the port's node: by the weighted mean of its ends' moves.
    fn offset(&self, port: u32, lane: Lane, distance: f64) -> Mix {
        let Self { strands, tips, .. } = self;
        let [behind, ahead] = [lane.behind as usize, lane.ahead as usize];
        if lane.vertex().is_some() && distance == tips.distances[behind] {
            return Mix::of(behind);
        }
        let node = strands.graph.point_at(strands.outline, port);
        let gap = |end: usize| length(strands.outline.points[end] - node) - tips.distances[end];
        let (back, on) = (gap(behind) + distance, gap(ahead) - distance);
        let share =
            |end, part: f64| (end, if strands.is_free(end) { part / (back + on) } else { 0.0 });
        Mix([share(behind, on), share(ahead, back)])
    }

    /// Each corner lies inside its own angle, as seen from the corner that encloses it. The outermost ones are seen from
    /// a free center, one on each side of any line.
    fn nest_corners(&mut self, node: usize) {
        let line = self.list_corners(node);
        let guesses = line.map(|line| self.spread(line));
        if self.corners.len() <= 2 * usize::from(line.is_none()) {
            return;
        }
        // Start where no corner is open.
        let (mut open, mut fewest, mut start) = (0, 0, 0);
        for (number, &(_, opens)) in self.corners.iter().enumerate() {
            open += if opens { 1 } else { -1 };
            if open < fewest {
                (fewest, start) = (open, number + 1);
            }
        }
        self.corners.rotate_left(start);
        let mut centers = [None; 2];
        for number in 0..self.corners.len() {
            let (corner, opens) = self.corners[number];
            if !opens {
                self.enclosing.pop();
                continue;
            }
            let outer = match (self.enclosing.last(), line.zip(guesses)) {
                (Some(&outer), _) => outer,
                (None, None) => *centers[0].get_or_insert_with(|| self.program.add_center()),
                (None, Some((line, guesses))) => {
                    let [first, last] = corner.ports.map(|port| self.turn(line.port, port));
                    let side = usize::from(first.then(last) == Greater);
                    *centers[side].get_or_insert_with(|| self.add_center(line, side, guesses[side]))
                }
            };
            self.nest(corner, outer);
            self.enclosing.push(corner.vertex);
        }
    }

    fn list_corners(&mut self, node: usize) -> Option<Line> {
        let mut line: Option<Line> = None;
        self.corners.clear();
        for port in self.strands.graph.ports_of(node) {
            for &lane in self.strands.lanes(port) {
                let other = lane.vertex().map(|vertex| {
                    let [out, back] = self.strands.rays(vertex);
                    (vertex, if out == port { back } else { out })
                });
                match other.map(|(vertex, other)| (vertex, other, self.turn(port, other))) {
                    Some((_, other, _)) if other == port => {}
                    Some((vertex, other, Greater)) => {
                        self.corners.push((Corner { vertex, ports: [port, other] }, true));
                    }
                    Some((vertex, other, Less)) => {
                        self.corners.push((Corner { vertex, ports: [other, port] }, false));
                    }
                    None | Some((_, _, Equal)) => {
                        let line = line.get_or_insert(Line { port, outermost: [lane; 2] });
                        if line.port == port {
                            line.outermost[1] = lane;
                        }
                    }
                }
            }
        }
        line
    }

    /// Guesses that the line's lanes are one unit apart. Returns the places next to them, on the right and on the left.
    fn spread(&mut self, line: Line) -> [Coord; 2] {
        let Self { strands, program, .. } = self;
        let is_same = |a: &Lane, b: Lane| (a.behind, a.ahead) == (b.behind, b.ahead);
        let lanes = strands.lanes(line.port);
        let [first, last] =
            line.outermost.map(|end| lanes.iter().position(|lane| is_same(lane, end)).unwrap_or(0));
        let lanes = &lanes[first..=last];
        // An edge that runs through is the hardest to move.
        let through = lanes.iter().position(|lane| lane.vertex().is_none());
        let middle = through.unwrap_or(lanes.len() / 2) as f64;
        let place = |lane: f64| left_of(strands.direction(line.port)) * (lane - middle);
        for (number, lane) in lanes.iter().enumerate() {
            if let Some(vertex) = lane.vertex().filter(|_| self.tips.depth(*lane) == 0) {
                program.guesses[vertex] = place(number as f64);
            }
        }
        [place(-1.0), place(lanes.len() as f64)]
    }

    /// A center on the right (0) or the left (1) of a line.
    fn add_center(&mut self, line: Line, side: usize, guess: Coord) -> usize {
        let center = self.program.add_center();
        self.program.guesses[center] = guess;
        let outward = left_of(self.strands.direction(line.port)) * [-1.0, 1.0][side];
        let edge = self.offset(line.port, line.outermost[side], 0.0);
        self.program.require(outward, Mix::of(center), edge);
        center
    }

    fn nest(&mut self, corner: Corner, outer: usize) {
        let [first, last] = corner.ports.map(|port| self.strands.direction(port));
        let inward = [left_of(first), -left_of(last)];
        for normal in inward {
            self.program.require(normal, Mix::of(corner.vertex), Mix::of(outer));
        }
        // The point one unit from both sides. Each form cancels where the other does not.
        let inside = match dot(first, last) {
            cosine @ ..0.0 => (inward[0] + inward[1]) / (1.0 - cosine),
            _ => (first + last) / dot(inward[0], last).max(f64::EPSILON),
        };
        self.program.guesses[corner.vertex] = self.program.guesses[outer] + inside;
    }

    /// Guesses that each tip is just beside the last lane before it that reaches the node, or else the first after it.
    fn guess_tips(&mut self, port: u32) {
        let Self { strands, tips, program: Program { guesses, .. }, .. } = self;
        let (lanes, aside) = (strands.lanes(port), left_of(strands.direction(port)) / 2.0);
        let Some(first) = lanes.iter().find(|&&lane| tips.depth(lane) == 0) else { return };
        let mut beside = first.vertex().map_or(Coord::zero(), |vertex| guesses[vertex]) - aside;
        for &lane in lanes {
            match lane.vertex() {
                Some(tip) if tips.depth(lane) > 0 => guesses[tip] = beside,
                vertex => beside = vertex.map_or(Coord::zero(), |vertex| guesses[vertex]) + aside,
            }
        }
    }

    /// `Greater` if the second port is less than a half turn counter-clockwise from the first. This is exact.
    fn turn(&self, from: u32, to: u32) -> Ordering {
        let Strands { outline, graph, .. } = self.strands;
        let [node, from, to] =
            [from, graph.mate(from), graph.mate(to)].map(|port| graph.point_at(outline, port));
        orientation(node, from, to)
    }
}
