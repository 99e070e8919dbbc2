//! A sweep that finds two edges that cross, or else the plane graph that the edges draw (paper, 3.1).
//!
//! The sweep line holds *bars*: maximal runs of overlapping collinear edges (paper, 4). So a vertex costs
//! the same however many edges pass through it, and the whole takes O(n log n) time. Along a monotone
//! chain each bar takes over the slot of the one before, with no search and no change to the tree.

mod arrangement;
mod crossing;
mod order;
mod status;

use std::cmp::Ordering::{Equal, Greater, Less};

pub(crate) use arrangement::{Arrangement, NONE, Node};
pub(crate) use crossing::Crossing;
use geo_types::Coord;
use order::Corner;
use status::{Slot, Status};

use crate::exact::{orientation, precedes};
use crate::outline::Outline;
use crate::suspects::all_edges;

/// The graph of the `selected` edges.
pub(crate) fn of_selected(outline: &Outline, selected: &[bool]) -> Result<Arrangement, Crossing> {
    run(outline, selected, false)
}

/// The graph of every edge, with a node for every curve of one point, and with `below` filled in.
pub(crate) fn of_everything(outline: &Outline) -> Result<Arrangement, Crossing> {
    run(outline, &all_edges(outline), true)
}

fn run(outline: &Outline, selected: &[bool], everything: bool) -> Result<Arrangement, Crossing> {
    let _span = tracing::debug_span!("sweep").entered();
    let corners = order::sorted_corners(outline, selected, everything);
    let mut sweep = Sweep {
        outline,
        selected,
        record_below: everything,
        graph: Arrangement::with_capacity(outline.points.len(), corners.len()),
        status: Status::new(),
        arriving: Vec::new(),
        leaving: Vec::new(),
    };
    corners.chunk_by(|a, b| a.key == b.key).try_for_each(|corners| sweep.visit(corners))?;
    Ok(sweep.graph)
}

#[derive(Clone, Copy, Default)]
struct Bar {
    /// The edge that reaches farthest, and its ends in sweep order.
    edge: u32,
    from: Coord,
    to: Coord,
    /// The bar's port at the last node that it met.
    port: u32,
    /// How many edges run along it now.
    depth: u32,
}

/// An edge as seen from the node being visited.
#[derive(Clone, Copy)]
struct Ray {
    far: Coord,
    edge: u32,
    /// Which end of the edge is at the node, or `PASSING` for the bar that runs through it.
    end: u8,
}

const PASSING: u8 = 2;

struct Sweep<'a> {
    outline: &'a Outline,
    selected: &'a [bool],
    record_below: bool,
    /// While an edge is on the sweep line, its entry in `edge_ports` for the end ahead holds its slot.
    graph: Arrangement,
    status: Status<Bar>,
    arriving: Vec<Ray>,
    leaving: Vec<Ray>,
}

/// The bars that meet a node lie strictly between `below` and `above`.
#[derive(Clone, Copy)]
struct Gap {
    below: Slot,
    above: Slot,
    passing: Option<Slot>,
}

impl Sweep<'_> {
    fn visit(&mut self, corners: &[Corner]) -> Result<(), Crossing> {
        let vertex = corners.iter().map(|corner| corner.vertex).min().expect("a node has a corner");
        let (point, first_port) =
            (self.outline.points[vertex as usize], self.graph.ports.len() as u32);
        self.list_rays(point, corners);
        let gap = self.end_bars(point)?;
        let in_port = gap.passing.map(|slot| self.status[slot].port);
        self.start_bars(point, gap);
        let through =
            gap.passing.zip(in_port).map(|(slot, in_port)| [in_port, self.status[slot].port]);
        // One visit is a contact only as the tip of a spur, or as a curve of one point.
        let (rays, ports) = (
            self.arriving.len() + self.leaving.len(),
            self.graph.ports.len() - first_port as usize,
        );
        let is_contact = corners.len() > 1 || through.is_some() || ports < rays || rays == 0;
        self.graph.nodes.push(Node {
            vertex,
            first_port,
            through: through.unwrap_or([NONE; 2]),
            is_contact,
        });
        let (lowest, highest) = (self.status.above(gap.below), self.status.below(gap.above));
        self.check_neighbors(gap.below, lowest)?;
        if lowest != gap.above { self.check_neighbors(highest, gap.above) } else { Ok(()) }
    }

    fn list_rays(&mut self, point: Coord, corners: &[Corner]) {
        self.arriving.clear();
        self.leaving.clear();
        for &Corner { vertex, incoming, .. } in corners {
            let outgoing = if self.selected[vertex as usize] { vertex } else { NONE };
            for (edge, end) in [(incoming, 1), (outgoing, 0)] {
                if edge != NONE {
                    let far = self.outline.points[edge as usize + 1 - usize::from(end)];
                    let rays =
                        if precedes(far, point) { &mut self.arriving } else { &mut self.leaving };
                    rays.push(Ray { far, edge, end });
                }
            }
        }
    }

    fn slot_of(&self, ray: Ray) -> Slot {
        Slot(self.graph.edge_ports[ray.edge as usize][usize::from(ray.end)])
    }

    fn meets(&self, slot: Slot, point: Coord) -> bool {
        let bar = &self.status[slot];
        slot != Slot::RIM && (bar.to == point || orientation(bar.from, bar.to, point) == Equal)
    }

    /// Gives each bar that comes to the point its port there, from the top down.
    fn end_bars(&mut self, point: Coord) -> Result<Gap, Crossing> {
        let mut below = match self.arriving.first() {
            Some(&ray) => self.slot_of(ray),
            None => self.status.last_where(|bar| orientation(bar.from, bar.to, point) != Less),
        };
        while self.meets(self.status.above(below), point) {
            below = self.status.above(below);
        }
        let (above, mut passing) = (self.status.above(below), None);
        while self.meets(below, point) {
            let bar = &mut self.status[below];
            bar.port = self.graph.add_port(bar.port);
            if bar.to != point
                && let Some(other) = passing.replace(below)
            {
                return Err(self.crossing(other, below));
            }
            below = self.status.below(below);
        }
        for &ray in &self.arriving {
            let slot = self.slot_of(ray);
            self.status[slot].depth -= 1;
            self.graph.edge_ports[ray.edge as usize][usize::from(ray.end)] = self.status[slot].port;
        }
        Ok(Gap { below, above, passing })
    }

    /// Puts the bars that leave the point in the gap, from the bottom up, in the old slots while they last.
    fn start_bars(&mut self, point: Coord, Gap { below: mut lower, above, passing }: Gap) {
        if let Some(slot) = passing {
            let bar = &self.status[slot];
            self.graph.cuts += u64::from(bar.depth);
            self.leaving.push(Ray { far: bar.to, edge: bar.edge, end: PASSING });
        }
        self.leaving.sort_unstable_by(|a, b| orientation(point, b.far, a.far));
        let mut kept = passing;
        for rays in self.leaving.chunk_by(|a, b| orientation(point, a.far, b.far) == Equal) {
            let slot =
                if let Some(slot) = kept.take_if(|_| rays.iter().any(|ray| ray.end == PASSING)) {
                    self.status.remove_between(lower, slot);
                    slot
                } else {
                    let next = self.status.above(lower);
                    let slot = if next == above || Some(next) == kept {
                        self.status.insert_above(lower)
                    } else {
                        next
                    };
                    (self.status[slot].to, self.status[slot].depth) = (point, 0);
                    slot
                };
            if self.record_below {
                self.graph.below.resize(self.graph.ports.len(), NONE);
                self.graph.below.push(if lower == Slot::RIM {
                    NONE
                } else {
                    self.status[lower].port
                });
            }
            let bar = &mut self.status[slot];
            bar.port = self.graph.add_port(NONE);
            for ray in rays.iter().filter(|ray| ray.end != PASSING) {
                bar.depth += 1;
                if precedes(bar.to, ray.far) {
                    (bar.edge, bar.from, bar.to) = (ray.edge, point, ray.far);
                }
                let ports = if ray.end == 0 { [bar.port, slot.0] } else { [slot.0, bar.port] };
                self.graph.edge_ports[ray.edge as usize] = ports;
            }
            lower = slot;
        }
        self.status.remove_between(lower, above);
    }

    /// Two bars that are in order now cross exactly if the one that ends first ends on the wrong side.
    fn check_neighbors(&self, lower: Slot, upper: Slot) -> Result<(), Crossing> {
        let (low, high) = (&self.status[lower], &self.status[upper]);
        let crosses = lower != Slot::RIM
            && upper != Slot::RIM
            && match precedes(low.to, high.to) {
                true => orientation(high.from, high.to, low.to) == Greater,
                false => orientation(low.from, low.to, high.to) == Less,
            };
        if crosses { Err(self.crossing(lower, upper)) } else { Ok(()) }
    }

    fn crossing(&self, a: Slot, b: Slot) -> Crossing {
        let [a, b] = [a, b].map(|slot| self.status[slot].edge as usize);
        Crossing([a.min(b), a.max(b)])
    }
}
