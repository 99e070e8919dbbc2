//! Every place where an edge of some rings is crossed, or has a vertex inside it.
//!
//! The tree of boxes finds them while that is cheap. Behind it is a sweep, in O((n + k) log n) for `k` meetings. Its
//! only events are the vertices. Two neighbours that cross trade places just before the first vertex past their
//! crossing, and such trades may be made in any order, as in a bubble sort. So crossings are never compared with each
//! other, and it does not matter how many edges go through one point.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo_types::Coord;

use super::order::Events;
use super::status::{Slot, Status};
use crate::exact::{
    Abscissa, Edge, Ends, crosses, lies_on, orientation, precedes, rounded_crossing, straddling,
};
use crate::filter::boxes::Stopped;
use crate::filter::{Judge, PairSearch, all_edges};
use crate::input::{Outline, Span};
use crate::shortcuts::Shortcut;

/// How many pairs of boxes, and of edges, the tree may compare for each edge. Any constant keeps the sweep's bound.
const WORK_PER_EDGE: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Meeting {
    /// Two edges, the lower first, cross at a point inside both.
    Crossing(u32, u32),
    /// A point of the outline lies inside an edge. It may be listed again, perhaps by another point that is there.
    Fork { point: u32, edge: u32 },
}

/// The meetings, and whether those are all: the search stops once it has more than `most`.
pub(crate) fn find_meetings(outline: &Outline, most: usize) -> (Vec<Meeting>, bool) {
    let _span = tracing::debug_span!("meetings").entered();
    let work = WORK_PER_EDGE * outline.points.len();
    let mut found = Found { outline, meetings: Vec::new(), most, allowance: work };
    let mut outcome = match Shortcut::MeetingBoxes.is_on() {
        true => PairSearch::default().run(outline, work / 4, &mut found),
        false => Err(Stopped),
    };
    if outcome.is_err() && found.meetings.len() <= most {
        found.meetings.clear();
        outcome = sweep(&mut found);
    }
    (found.meetings, outcome.is_ok())
}

/// As [`find_meetings`], for proper rings in which only these `pairs` of edges touch.
pub(crate) fn meetings_among(
    outline: &Outline,
    pairs: &[[usize; 2]],
    most: usize,
) -> (Vec<Meeting>, bool) {
    let meetings = Vec::with_capacity(pairs.len());
    let mut found = Found { outline, meetings, most, allowance: pairs.len() };
    let outcome = pairs.iter().try_for_each(|&[first, second]| found.pair(first, second));
    (found.meetings, outcome.is_ok())
}

struct Found<'a> {
    outline: &'a Outline,
    meetings: Vec<Meeting>,
    most: usize,
    allowance: usize,
}

impl Found<'_> {
    fn add(&mut self, meeting: Meeting) -> Result<(), Stopped> {
        self.meetings.push(meeting);
        if self.meetings.len() > self.most { Err(Stopped) } else { Ok(()) }
    }

    fn add_crossing(&mut self, a: u32, b: u32) -> Result<(), Stopped> {
        self.add(Meeting::Crossing(a.min(b), a.max(b)))
    }

    fn test_fork(&mut self, point: usize, edge: usize) -> Result<(), Stopped> {
        let (at, ends) = (self.outline.points[point], self.outline.edge(edge));
        match !ends.contains(&at) && lies_on(at, ends) {
            true => self.add(Meeting::Fork { point: point as u32, edge: edge as u32 }),
            false => Ok(()),
        }
    }
}

impl Judge for Found<'_> {
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let ([a, b], [c, d]) = (self.outline.edge(first), self.outline.edge(second));
        let ends = Ends::of([a, b], [c, d]);
        let may_fork = if ends.starts_meet() | ends.start_meets_end() {
            may_overlap(a, b, if ends.starts_meet() { d } else { c })
        } else if ends.any_meet() {
            may_overlap(b, a, if ends.end_meets_start() { d } else { c })
        } else {
            match straddling([a, b], [c, d]) {
                (_, 1) => false,
                (-1, -1) => {
                    // Work that finds something is not wasted.
                    self.allowance += WORK_PER_EDGE;
                    return self.add_crossing(first as u32, second as u32);
                }
                _ => true,
            }
        };
        if may_fork {
            for (own, other) in [(first, second), (second, first)] {
                self.test_fork(own, other)?;
                self.test_fork(own + 1, other)?;
            }
        }
        Ok(())
    }

    /// In a triangle, both edges at a vertex are next to the third.
    fn end_curve(&mut self, span: Span) -> Result<(), Stopped> {
        if span.edges().len() == 3 { self.test_fork(span.first, span.first + 1) } else { Ok(()) }
    }
}

/// Whether two different edges from one point lie on one line.
#[inline]
fn may_overlap(from: Coord, to: Coord, other_to: Coord) -> bool {
    to != other_to && orientation(from, to, other_to) == Equal
}

/// An edge on the sweep line, with its ends in sweep order.
#[derive(Clone, Copy, Default)]
struct Crosser {
    edge: u32,
    ends: Edge,
}

/// Before the node of this number, the edge in a slot passes the one above it, if both are still there.
type Trade = Reverse<(u32, u32, [u32; 2])>;

struct Line {
    status: Status<Crosser>,
    trades: BinaryHeap<Trade>,
    nodes: Vec<Coord>,
}

fn sweep(found: &mut Found<'_>) -> Result<(), Stopped> {
    let (outline, has_edge) = (found.outline, all_edges(found.outline));
    let Events { vertices, node_of } = Events::new(outline, &has_edge, false);
    let groups = || vertices.chunk_by(|&a, &b| node_of[a as usize] == node_of[b as usize]);
    let nodes = groups().map(|here| outline.points[here[0] as usize]).collect();
    let mut line = Line { status: Status::new(), trades: BinaryHeap::new(), nodes };
    let mut leaving = Vec::new();
    for (node, here) in groups().enumerate() {
        let point = line.nodes[node];
        line.trade_before(node, found)?;
        let below = line.take_through(point, &mut leaving);
        let by_angle = |a: &Crosser, b: &Crosser| orientation(point, b.ends[1], a.ends[1]);
        leaving.sort_unstable_by(by_angle);
        let mut passed = 0;
        for bar in leaving.chunk_by(|a, b| by_angle(a, b) == Equal) {
            for crosser in bar {
                found.add(Meeting::Fork { point: here[0], edge: crosser.edge })?;
                leaving[..passed]
                    .iter()
                    .try_for_each(|other| found.add_crossing(crosser.edge, other.edge))?;
            }
            passed += bar.len();
        }
        let rays = here.iter().flat_map(|&vertex| {
            [(vertex.wrapping_sub(1), vertex.wrapping_sub(1)), (vertex, vertex + 1)]
        });
        for (edge, far) in rays.filter(|&(edge, _)| has_edge.get(edge as usize) == Some(&true)) {
            if node_of[far as usize] as usize > node {
                leaving.push(Crosser { edge, ends: [point, outline.points[far as usize]] });
            }
        }
        leaving.sort_unstable_by(by_angle);
        let highest = leaving.drain(..).fold(below, |lower, crosser| {
            let slot = line.status.insert_above(lower);
            line.status[slot] = crosser;
            slot
        });
        line.watch(below, node + 1);
        if highest != below {
            line.watch(highest, node + 1);
        }
    }
    Ok(())
}

impl Line {
    fn trade_before(&mut self, node: usize, found: &mut Found<'_>) -> Result<(), Stopped> {
        while let Some(&Reverse((due, slot, edges))) = self.trades.peek()
            && due as usize <= node
        {
            self.trades.pop();
            // Neither edge can have ended, so a slot that names one holds it, unless the slot is free.
            let (lower, upper) = (Slot(slot), self.status.above(Slot(slot)));
            if upper != Slot::RIM && [lower, upper].map(|slot| self.status[slot].edge) == edges {
                found.add_crossing(edges[0], edges[1])?;
                (self.status[lower], self.status[upper]) = (self.status[upper], self.status[lower]);
                self.watch(self.status.below(lower), node);
                self.watch(upper, node);
            }
        }
        Ok(())
    }

    /// Takes the edges at a point off the line, and lists those that go on. Returns the slot below them.
    fn take_through(&mut self, point: Coord, passing: &mut Vec<Crosser>) -> Slot {
        let side = |crosser: &Crosser| orientation(crosser.ends[0], crosser.ends[1], point);
        let below = self.status.last_where(|crosser| side(crosser) == Greater);
        let mut above = self.status.above(below);
        while above != Slot::RIM && side(&self.status[above]) == Equal {
            passing.extend(Some(self.status[above]).filter(|crosser| crosser.ends[1] != point));
            self.status[above].edge = u32::MAX;
            above = self.status.above(above);
        }
        self.status.remove_between(below, above);
        below
    }

    /// Plans the trade of a slot with the one above it, which is not due before the node `soonest`. Edges that cross at a
    /// node are put in order there instead.
    fn watch(&mut self, lower: Slot, soonest: usize) {
        let upper = self.status.above(lower);
        if lower == Slot::RIM || upper == Slot::RIM {
            return;
        }
        let (low, high) = (self.status[lower], self.status[upper]);
        if orientation(high.ends[0], high.ends[1], low.ends[1]) != Greater
            || !crosses(low.ends, high.ends)
        {
            return;
        }
        let near = rounded_crossing(low.ends, high.ends);
        let order = |&node: &Coord| compare_with_crossing(node, near, low.ends, high.ends);
        let due = soonest + gallop(&self.nodes[soonest..], |node| order(node) == Less);
        if order(&self.nodes[due]) == Greater {
            self.trades.push(Reverse((due as u32, lower.0, [low.edge, high.edge])));
        }
    }
}

/// As `partition_point`, in time that grows with the answer.
fn gallop(nodes: &[Coord], is_before: impl Fn(&Coord) -> bool) -> usize {
    let mut reach = 1;
    while nodes.get(reach).is_some_and(&is_before) {
        reach *= 2;
    }
    reach / 2 + nodes[reach / 2..reach.min(nodes.len())].partition_point(is_before)
}

/// The sweep's order of a point and a crossing, which rounds to `near`.
fn compare_with_crossing(point: Coord, near: Coord, first: Edge, second: Edge) -> Ordering {
    if point.x != near.x {
        return if precedes(point, near) { Less } else { Greater };
    }
    Abscissa::Given(point.x).compare(Abscissa::of_crossing(first, second)).then_with(|| {
        let [from, to] = if first[0].x == first[1].x { second } else { first };
        orientation(from, to, point)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Forks by their points' coordinates, each once.
    fn canonical(outline: &Outline, meetings: &[Meeting]) -> Vec<Meeting> {
        let first = |point: u32| {
            outline
                .points
                .iter()
                .position(|&other| other == outline.points[point as usize])
                .unwrap() as u32
        };
        let renamed = |&meeting| match meeting {
            Meeting::Fork { point, edge } => Meeting::Fork { point: first(point), edge },
            crossing => crossing,
        };
        let mut meetings: Vec<_> = meetings.iter().map(renamed).collect();
        meetings.sort_unstable();
        meetings.dedup_by(|a, b| a == b && matches!(a, Meeting::Fork { .. }));
        meetings
    }

    #[test]
    fn the_tree_and_the_sweep_both_find_what_trying_all_pairs_does() {
        let (rng, mut total) = (&mut fastrand::Rng::with_seed(1), 0);
        for _ in 0..4000 {
            let (side, scale) = (rng.i32(2..8), rng.choice([1.0, 0.1, 5e-324, 1e300]).unwrap());
            let offset = rng
                .choice([0.0, scale * 2f64.powi(52)])
                .filter(|offset| offset.is_finite())
                .unwrap_or(0.0);
            let mut outline = Outline::default();
            for _ in 0..rng.usize(1..4) {
                let ring: Vec<_> = (0..rng.usize(2..10))
                    .map(|_| [(); 2].map(|()| offset + f64::from(rng.i32(0..side)) * scale))
                    .collect();
                outline.add(&ring, true).unwrap();
            }
            let mut all =
                Found { outline: &outline, meetings: Vec::new(), most: usize::MAX, allowance: 0 };
            let edges: Vec<_> = outline.curves.iter().flat_map(|span| span.edges()).collect();
            for (&a, &b) in edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b))) {
                all.test_fork(a, b).ok().unwrap();
                if a < b && crosses(outline.edge(a), outline.edge(b)) {
                    all.add_crossing(a as u32, b as u32).ok().unwrap();
                }
            }
            let expected = canonical(&outline, &std::mem::take(&mut all.meetings));
            sweep(&mut all).ok().unwrap();
            assert_eq!(canonical(&outline, &all.meetings), expected, "{:?}", outline.points);
            assert_eq!(
                canonical(&outline, &find_meetings(&outline, usize::MAX).0),
                expected,
                "{:?}",
                outline.points
            );
            total += expected.len();
        }
        assert!(total > 30_000, "{total}");
    }
}
