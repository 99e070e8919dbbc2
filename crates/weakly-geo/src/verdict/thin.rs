//! A direct test for the usual kind of contact, where the curves come to no point more than twice.
//!
//! Two passes that run together then form a stretch with no branch. They can be kept apart exactly if each
//! leaves the stretch on the side on which it joined. A pass that turns back keeps its side.
//!
//! ```text
//!   left ──┐         ┌── left
//!          ╞═════════╡
//!  right ──┘         └── right
//! ```

use crate::input::{Outline, Span};
use crate::sweep::{Arrangement, NONE};

/// `true` proves the curves weakly simple. `false` proves nothing: the core must decide, and find the fault.
pub(crate) fn keep_their_sides(outline: &Outline, graph: &Arrangement) -> bool {
    graph.is_thin && outline.curves.iter().all(|&span| follow(span, graph).is_some())
}

fn follow(span: Span, graph: &Arrangement) -> Option<()> {
    let mut pass = Pass { graph, sides: Sides::default() };
    let (mut arrival, mut first_departure) = (NONE, None);
    for &[mut dart, end] in graph.edge_ports[span.edges()].iter().filter(|ports| ports[0] != NONE) {
        if graph.node_at(dart).is_contact {
            if arrival == NONE {
                first_departure = Some(dart);
            } else {
                pass.turn(arrival, dart)?;
            }
        }
        arrival = graph.mate(dart);
        while arrival != end {
            dart = graph.across(arrival);
            pass.turn(arrival, dart)?;
            arrival = graph.mate(dart);
        }
    }
    match (span.closed, first_departure) {
        (true, Some(departure)) => pass.turn(arrival, departure)?,
        (true, None) => {}
        // A loose end at a contact is left to the core.
        (false, _) => {
            return (first_departure.is_none()
                && (arrival == NONE || !graph.node_at(arrival).is_contact))
                .then_some(());
        }
    }
    pass.sides.hold_round_a_ring().then_some(())
}

/// What a curve has done so far in the stretches that it shares.
#[derive(Default)]
pub(super) struct Sides {
    /// How it joined its latest stretch.
    joined_left: Option<bool>,
    /// How it left the stretch that it started in.
    first_parted_left: Option<bool>,
    has_company: bool,
}

impl Sides {
    pub(super) fn join(&mut self, is_left: bool) {
        self.joined_left = Some(is_left);
    }

    pub(super) fn stay(&mut self) {
        self.has_company = true;
    }

    /// `None` if it has changed sides.
    pub(super) fn part(&mut self, is_left: bool) -> Option<()> {
        if self.joined_left.is_none() {
            self.first_parted_left = Some(is_left);
        }
        self.joined_left.is_none_or(|joined_left| joined_left == is_left).then_some(())
    }

    /// A ring that starts inside a stretch joins it last. One that never joins is wholly in it.
    pub(super) fn hold_round_a_ring(&self) -> bool {
        (self.joined_left == self.first_parted_left || self.first_parted_left.is_none())
            && (self.joined_left.is_some() || !self.has_company)
    }
}

struct Pass<'a> {
    graph: &'a Arrangement,
    sides: Sides,
}

impl Pass<'_> {
    #[inline(always)]
    fn turn(&mut self, arrival: u32, departure: u32) -> Option<()> {
        let is_left = || arrival == self.graph.next_port(departure);
        match [arrival, departure].map(|port| self.graph.ports[port as usize].is_shared) {
            // Two passes that only meet cross if their four ports alternate.
            [false, false] => {
                let around = self.graph.ports_of(self.graph.node_number(arrival));
                return (around.len() < 4 || arrival.abs_diff(departure) != 2).then_some(());
            }
            [false, true] => self.sides.join(is_left()),
            [true, false] => self.sides.part(is_left())?,
            [true, true] => self.sides.stay(),
        }
        Some(())
    }
}
