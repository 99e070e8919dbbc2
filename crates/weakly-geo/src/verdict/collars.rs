//! A direct test for small rings that can all step aside the same way, as keyholes, clipped rings and traced borders can.
//!
//! A ring's *collar* is a thin strip along one of its sides. Collars that do not overlap hold simple rings, as near to the
//! given ones as we like. Where no edges cross, two collars can only begin to overlap at a vertex, so it is enough to
//! compare the angles of every two passes through one. The search for pairs of edges finds those.

use std::cmp::Ordering::Equal;

use geo_types::Coord;

use crate::Report;
use crate::exact::{Ends, half_turns, lies_on, orientation, precedes, straddling};
use crate::filter::boxes::Stopped;
use crate::filter::{Judge, Suspects};
use crate::input::Outline;

/// How many pairs of edges may be compared for each edge. Two vertices at one point make four.
const WORK_PER_EDGE: usize = 8;

/// The report on simple or weakly simple rings. `None` proves nothing.
pub(super) fn judge(outline: &Outline, suspects: &mut Suspects) -> Option<Report> {
    let _span = tracing::debug_span!("collars").entered();
    if !outline.has_only_proper_rings() {
        return None;
    }
    let allowance = WORK_PER_EDGE * outline.points.len();
    let mut collars = Collars { outline, are_apart: [true; 2], first_contact: None, allowance };
    suspects.search_small(outline, &mut collars)?.ok()?;
    Some(collars.first_contact.map_or_else(Report::simple, |contact| collars.report(contact)))
}

struct Collars<'a> {
    outline: &'a Outline,
    /// Those on the left, and those on the right.
    are_apart: [bool; 2],
    /// The first edge with a contact, and the first one along it.
    first_contact: Option<(usize, Coord)>,
    allowance: usize,
}

impl Judge for Collars<'_> {
    #[inline(always)]
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let ends = Ends::of(self.outline.edge(first), self.outline.edge(second));
        if ends.starts_meet() {
            self.share_a_vertex(first, second)
        } else if ends.any_meet() {
            // The two edges that start at the common end come up too. A vertex of one that lies inside the other shows by
            // its second edge, unless that has a common end as well. Both then run along the other edge: against it,
            // which is harmless, or with it, which shows at its ends.
            Ok(())
        } else {
            self.meet_otherwise(first, second)
        }
    }
}

impl Collars<'_> {
    #[inline(never)]
    fn share_a_vertex(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.note_vertex(first);
        self.compare(first, self.outline.neighbors(second))
    }

    /// For edges without a common end.
    #[inline(never)]
    fn meet_otherwise(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        let outline = self.outline;
        match straddling(outline.edge(first), outline.edge(second)) {
            (_, 1) => return Ok(()),
            (-1, -1) => return Err(Stopped),
            _ => {}
        }
        for (own, other) in [(first, second), (second, first)] {
            let span = outline.curves[outline.curve_of(own)];
            for vertex in [own, if own + 1 == span.last { span.first } else { own + 1 }] {
                if lies_on(outline.points[vertex], outline.edge(other)) {
                    self.note_vertex(vertex);
                    self.note(other, outline.points[vertex]);
                    self.compare(vertex, outline.edge(other))?;
                }
            }
        }
        Ok(())
    }

    /// Compares the corner at a vertex with another pass through it, by the points before and after.
    fn compare(
        &mut self,
        vertex: usize,
        [other_from, other_to]: [Coord; 2],
    ) -> Result<(), Stopped> {
        let (at, [from, to]) = (self.outline.points[vertex], self.outline.neighbors(vertex));
        // Rays are ordered counter-clockwise from the one by which the corner leaves.
        let ray = |end| (if end == to { None } else { half_turns(at, to, end) }, end);
        let order = |(half, end): (Option<_>, Coord), (other_half, other_end)| {
            let within_half =
                || if end == other_end { Equal } else { orientation(at, other_end, end) };
            half.cmp(&other_half).then_with(within_half)
        };
        let (back, other_back) = (ray(from), ray(other_from));
        let other_onward = if other_to == from { back } else { ray(other_to) };
        let (gap, other_angle) = (order(back, other_onward), order(other_back, other_onward));
        // At the tip of a spur both collars go all the way round.
        let is_tip = back.0.is_none();
        self.are_apart[0] &= gap.is_le() && (other_angle.is_gt() || other_back.0.is_none());
        self.are_apart[1] &= gap.is_ge() && other_angle.is_lt();
        if is_tip || self.are_apart == [false; 2] { Err(Stopped) } else { Ok(()) }
    }

    fn note_vertex(&mut self, vertex: usize) {
        if self.first_contact.is_none_or(|(edge, _)| vertex <= edge + 1) {
            let first = self.outline.curves[self.outline.curve_of(vertex)].first;
            self.note(vertex.saturating_sub(1).max(first), self.outline.points[vertex]);
        }
    }

    fn note(&mut self, edge: usize, at: Coord) {
        let [from, to] = self.outline.edge(edge);
        let is_earlier = |(first_edge, first_at)| {
            edge < first_edge || edge == first_edge && precedes(at, first_at) == precedes(from, to)
        };
        if self.first_contact.is_none_or(is_earlier) {
            self.first_contact = Some((edge, at));
        }
    }

    /// The search passes over tips, and over some vertices inside edges. Only a ring's start can be the first contact so.
    fn report(&self, (edge, at): (usize, Coord)) -> Report {
        let outline = self.outline;
        let first = outline.curves[outline.curve_of(edge)].first;
        let (start, [from, to]) = (outline.points[first], outline.neighbors(first));
        let starts_in_contact = half_turns(start, from, to).is_none_or(|turn| {
            turn.is_eq()
                && outline.edges().filter(|&it| lies_on(start, outline.edge(it))).count() > 2
        });
        Report::touching(match starts_in_contact {
            true => outline.place_of(first),
            false => outline.place(at, edge),
        })
    }
}
