//! Rounding by slabs: from rings whose edges cross to rings, on the grid, whose edges do not.
//!
//! Every edge is cut where another crosses it or ends on it. A cut is kept exact, as a place on its own straight edge,
//! and x and y are rounded separately only to draw it. Drawn pieces may cross anew. Where two do, each is cut at the
//! exact x of the other's ends, and they are drawn again.
//!
//! This ends. Rounding keeps order. Two pieces over the same exact range of x are in order at both ends, so they cannot
//! cross once rounded, and nor can two whose ranges are apart. So a new crossing always allows a new cut, and no new x
//! ever appears. Intersecting the drawn pieces instead need not end, and hot pixels are unsound on doubles, whose cells
//! differ in size.

use std::cmp::Ordering::{self, Equal, Less};

use geo_types::Coord;

use super::budget::Budget;
use super::rings::{Tag, TaggedRings};
use super::{Rounding, Survey, density};
use crate::Error;
use crate::exact::{Abscissa, Edge, orientation, rounded_crossing};
use crate::input::Span;
use crate::sweep::{Meeting, find_meetings};

/// With more near misses of a vertex and an edge than this, beyond one for every two pieces, settling is not tried. On a road
/// each takes five to seven cuts, so the budget for rounding would run out, but only after seconds.
const MAX_NEAR_MISSES: usize = 250_000;

/// Where a cut's exact x comes from: two edges that cross, or one point of the outline given twice.
type Column = [u32; 2];

#[derive(Clone, Copy)]
struct Cut {
    edge: u32,
    column: Column,
    /// The nearest doubles to the exact place.
    near: Coord,
}

pub(super) struct CutRings<'a> {
    rings: &'a TaggedRings,
    rounding: &'a Rounding,
    /// By edge, and along each in its own direction.
    cuts: Vec<Cut>,
    pub crossings: usize,
}

/// The rings as rounded.
pub(super) struct Drawing {
    pub rings: TaggedRings,
    /// For each of its edges, the edge that it is a piece of, and how many cuts in all come before its end.
    pieces: Vec<[u32; 2]>,
}

impl Drawing {
    /// For each of so many points of the rings as given, the first piece of the edge from there. Without a grid no vertex
    /// moves, so each has one, and an edge's pieces end where those of the next point begin.
    pub fn first_pieces(&self, points: usize) -> Vec<usize> {
        let mut firsts = vec![0; points];
        for (piece, &[edge, _]) in self.pieces.iter().enumerate().rev() {
            firsts[edge as usize] = piece;
        }
        firsts
    }

    /// Of vertices that are drawn as one, the last starts the piece that leaves it.
    #[inline]
    fn add(&mut self, first: usize, point: Coord, tag: Tag, piece: [usize; 2]) {
        if !self.rings.push(first, point, tag) {
            self.pieces.pop();
        }
        self.pieces.push(piece.map(|number| number as u32));
    }
}

impl<'a> CutRings<'a> {
    /// `None`, and nothing is spent, if the budget does not cover the cuts.
    pub fn new(
        rings: &'a TaggedRings,
        meetings: Vec<Meeting>,
        rounding: &'a Rounding,
        budget: &mut Budget,
    ) -> Option<Self> {
        let outline = &rings.outline;
        let crossings =
            meetings.iter().filter(|meeting| matches!(meeting, Meeting::Crossing(..))).count();
        // A crossing counts three times: for itself, and for its two cuts.
        budget.spend(meetings.len() + 2 * crossings).ok()?;
        let mut cuts = Vec::with_capacity(meetings.len() + crossings);
        for meeting in meetings {
            match meeting {
                Meeting::Fork { point, edge } => cuts.push(Cut {
                    edge,
                    column: [point; 2],
                    near: outline.points[point as usize],
                }),
                Meeting::Crossing(a, b) => {
                    let near = rounded_crossing(outline.edge(a as usize), outline.edge(b as usize));
                    cuts.extend([a, b].map(|edge| Cut { edge, column: [a, b], near }));
                }
            }
        }
        let mut cut = Self { rings, rounding, cuts: Vec::new(), crossings };
        cut.add(cuts);
        Some(cut)
    }

    fn add(&mut self, mut more: Vec<Cut>) {
        more.splice(..0, self.cuts.drain(..));
        let mut cuts = by_edge(more, self.rings.tags.len());
        for cuts in cuts.chunk_by_mut(|a, b| a.edge == b.edge) {
            let edge = self.rings.outline.edge(cuts[0].edge as usize);
            // This sort merges, so it passes quickly over the cuts that were in order before.
            cuts.sort_by(|a, b| self.along(edge, a, b));
        }
        cuts.dedup_by(|a, b| a.edge == b.edge && a.near == b.near && self.by_x(a, b) == Equal);
        self.cuts = cuts;
    }

    fn abscissa(&self, [a, b]: Column) -> Abscissa {
        let outline = &self.rings.outline;
        match a == b {
            true => Abscissa::Given(outline.points[a as usize].x),
            false => Abscissa::of_crossing(outline.edge(a as usize), outline.edge(b as usize)),
        }
    }

    fn by_x(&self, a: &Cut, b: &Cut) -> Ordering {
        match a.near.x.partial_cmp(&b.near.x) {
            Some(Equal) if a.column != b.column => {
                self.abscissa(a.column).compare(self.abscissa(b.column))
            }
            order => order.unwrap_or(Equal),
        }
    }

    /// On a vertical edge, cuts that round alike count as one: they have the same x, and nothing else of them matters.
    #[inline]
    fn along(&self, [from, to]: Edge, a: &Cut, b: &Cut) -> Ordering {
        let directed = |order: Ordering, rises: bool| if rises { order } else { order.reverse() };
        directed(a.near.y.partial_cmp(&b.near.y).unwrap_or(Equal), from.y < to.y)
            .then_with(|| directed(self.by_x(a, b), from.x < to.x))
    }

    pub fn draw(&self) -> Result<Drawing, Error> {
        let TaggedRings { outline, tags } = self.rings;
        let size = outline.points.len() + self.cuts.len();
        let mut drawing =
            Drawing { rings: TaggedRings::default(), pieces: Vec::with_capacity(size) };
        drawing.rings.reserve(size);
        let (mut passed, has_grid) = (0, self.rounding.has_grid());
        for span in &outline.curves {
            let (first, mut point) = (drawing.rings.tags.len(), span.first);
            while point <= span.last {
                let drawn = if has_grid {
                    self.rounding.apply(outline.points[point])
                } else {
                    outline.points[point]
                };
                drawing.add(first, drawn, tags[point], [point, passed]);
                // Without a grid, the vertices up to the next edge with a cut are drawn as they are.
                let next_cut =
                    self.cuts.get(passed).map_or(span.last, |cut| span.last.min(cut.edge as usize));
                if !has_grid && point < next_cut {
                    drawing.rings.extend_from(self.rings, point + 1..next_cut + 1);
                    drawing.pieces.extend(
                        (point + 1..next_cut + 1).map(|point| [point as u32, passed as u32]),
                    );
                    point = next_cut;
                }
                while let Some(cut) = self.cuts.get(passed).filter(|cut| cut.edge as usize == point)
                {
                    passed += 1;
                    drawing.add(
                        first,
                        self.rounding.apply(cut.near),
                        tags[point].further(),
                        [point, passed],
                    );
                }
                point += 1;
            }
            drawing.rings.outline.end_curve(first, span.closed)?;
        }
        Ok(drawing)
    }

    /// For each point of a drawing in plain doubles, whether a piece starts there that may touch another. `of_edges` says that of
    /// the edges, but for what rounding does to two consecutive ones.
    pub fn suspects(&self, drawing: &Drawing, mut of_edges: Vec<bool>) -> Vec<bool> {
        let outline = &self.rings.outline;
        for cuts in self.cuts.chunk_by(|a, b| a.edge == b.edge) {
            let edge = cuts[0].edge as usize;
            of_edges[edge] = true;
            let Span { first, last, .. } = outline.curves[outline.curve_of(edge)];
            let before = if edge == first { last } else { edge } - 1;
            let after = if edge + 1 == last { first } else { edge + 1 };
            for (neighbor, far_end) in [(before, edge + 1), (after, edge)] {
                let [from, to] = outline.edge(neighbor);
                let stays_on_one_side = || {
                    let side = orientation(from, to, outline.points[far_end]);
                    side != Equal && cuts.iter().all(|cut| orientation(from, to, cut.near) == side)
                };
                of_edges[neighbor] = of_edges[neighbor] || !stays_on_one_side();
            }
        }
        drawing.pieces.iter().map(|&[edge, _]| of_edges[edge as usize]).collect()
    }

    /// A piece's exact ends, in the order of x.
    fn ends(&self, [edge, passed]: [u32; 2]) -> [Cut; 2] {
        let points = &self.rings.outline.points;
        let end = |cut: u32, point: u32| {
            let vertex = Cut { edge, column: [point; 2], near: points[point as usize] };
            self.cuts.get(cut as usize).copied().filter(|cut| cut.edge == edge).unwrap_or(vertex)
        };
        let (start, finish) = (end(passed.wrapping_sub(1), edge), end(passed, edge + 1));
        if points[edge as usize].x <= points[edge as usize + 1].x {
            [start, finish]
        } else {
            [finish, start]
        }
    }

    /// Cuts and draws again until no drawn pieces cross. `None` for a crowd, where that takes more than linear work.
    ///
    /// Pass a `survey` only if the drawing is in plain doubles.
    pub fn settle(
        &mut self,
        mut drawing: Drawing,
        survey: Option<&Survey<'_>>,
        budget: &mut Budget,
    ) -> Result<Option<Drawing>, Error> {
        let _span = tracing::debug_span!("settle").entered();
        let (left, mut own) =
            (budget.left(), budget.for_rounding(self.rings.tags.len() + self.crossings));
        let own_left = own.left();
        let near_misses = density::near_misses(&drawing.rings.outline, self.rounding);
        if near_misses > (MAX_NEAR_MISSES + drawing.pieces.len() / 2) as f64 {
            return Ok(None);
        }
        loop {
            // Any of the crossings make progress, so a flood of them is taken a part at a time.
            let size = drawing.pieces.len();
            let surveyed = survey.and_then(|it| it.crossings_once_cut(&drawing));
            let (mut is_complete, mut meetings) =
                (surveyed.is_some(), surveyed.unwrap_or_default());
            let mut most = size;
            while meetings.is_empty() && !is_complete {
                (meetings, is_complete) = find_meetings(&drawing.rings.outline, most);
                if !is_complete && own.spend(most).is_err() {
                    return Ok(None);
                }
                meetings.retain(|meeting| matches!(meeting, Meeting::Crossing(..)));
                most *= 4;
            }
            if meetings.is_empty() {
                return budget.spend((own_left - own.left()).min(left)).map(|()| Some(drawing));
            }
            let mut more = Vec::new();
            for meeting in meetings {
                if let Meeting::Crossing(a, b) = meeting {
                    let [a, b] = [a, b].map(|piece| self.ends(drawing.pieces[piece as usize]));
                    more.extend(self.cuts_across(a, b).chain(self.cuts_across(b, a)));
                }
            }
            // A pass is charged too, which bounds their number.
            if own.spend(more.len() + 1 + size / 16).is_err() {
                return Ok(None);
            }
            self.add(more);
            drawing = self.draw()?;
        }
    }

    /// The cuts of one piece at the x of another's ends.
    fn cuts_across(&self, [left, right]: [Cut; 2], ends: [Cut; 2]) -> impl Iterator<Item = Cut> {
        let is_inside =
            move |end: &Cut| self.by_x(&left, end) == Less && self.by_x(end, &right) == Less;
        ends.into_iter().filter(is_inside).map(move |Cut { column, near, .. }| {
            let y = self.abscissa(column).height(self.rings.outline.edge(left.edge as usize));
            Cut { edge: left.edge, column, near: Coord { x: near.x, y } }
        })
    }
}

/// A stable sort, which counts where there are more cuts than edges.
fn by_edge(mut cuts: Vec<Cut>, edges: usize) -> Vec<Cut> {
    if cuts.len() < edges {
        cuts.sort_by_key(|cut| cut.edge);
        return cuts;
    }
    let (mut starts, mut sorted) = (vec![0; edges], cuts.clone());
    cuts.iter().for_each(|cut| starts[cut.edge as usize] += 1);
    starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    for cut in cuts {
        sorted[starts[cut.edge as usize]] = cut;
        starts[cut.edge as usize] += 1;
    }
    sorted
}
