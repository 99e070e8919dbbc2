//! Noding: from any curves to curves whose edges do not cross, with their vertices on a grid.
//!
//! Curves go in, and as many come out, in the same order. Each vertex knows the place in the input that it comes from.
//! Nothing here knows what the curves bound.
//!
//! 1. [`snap`], if the caller wants it, turns near misses into contacts.
//! 2. [`Noder::node_exactly`] cuts the edges where they cross, and rounds the cuts so that no new crossing is left. It
//!    moves no vertex but to the grid, and gives up on a *crowd*: many edges within rounding of one another.
//! 3. [`Noder::node_crowd`] takes whatever is left, and may move things by a tiny distance.

mod budget;
mod crowd;
mod density;
mod hot_pixels;
mod merge;
mod near_misses;
mod point_tree;
mod retrace;
mod rings;
mod rounding;
mod slabs;
mod snap;
mod survey;

pub(crate) use budget::Budget;
use density::Nearness;
pub(crate) use point_tree::PointTree;
pub(crate) use rings::{Origin, Tag, TaggedRings};
pub use rounding::Grid;
pub(crate) use rounding::{Rounding, may_be_cut_of};
use slabs::{CutRings, Drawing};
pub(crate) use snap::snap;
pub(crate) use survey::Survey;

use crate::Error;
use crate::filter::Crossing;
use crate::input::Outline;
use crate::shortcuts::Shortcut;
use crate::sweep::{Meeting, find_meetings};

/// Up to this many meetings are always cut, and `QUICK_MEETINGS_EACH` more for each vertex. Past that a sample is taken.
const QUICK_MEETINGS: usize = 250_000;
const QUICK_MEETINGS_EACH: usize = 16;
/// So many meetings are a crowd if this many edges pass near one, on average.
const CROWD_DEPTH: f64 = 8.0;

fn quick_meetings(outline: &Outline) -> usize {
    QUICK_MEETINGS + QUICK_MEETINGS_EACH * outline.points.len()
}

/// Why exact noding gave up. It has then spent nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Setback {
    Crowd,
    /// There are very many crossings, or more than the budget covers. It may be asked again, to persist.
    ManyCrossings,
}

/// What the caller has found out about the curves.
#[derive(Clone, Copy)]
pub(crate) enum Known<'a> {
    /// Edges cross, or vertices are off the grid.
    NeedsCuts,
    /// The vertices are on the grid, and no crossing has been seen.
    MayNeedNoCuts,
    /// The vertices are on the grid, and these are all the edges that meet.
    Pairs(&'a Survey<'a>),
}

/// Curves that are probably noded.
#[derive(Clone, Copy)]
pub(crate) struct Noded<'a> {
    pub rings: &'a TaggedRings,
    /// For each point, whether an edge starts there that may touch another, if that is known without a search.
    pub suspects: Option<&'a [bool]>,
}

/// Why the step after noding has no result.
pub(crate) enum Unfinished {
    EdgesCross,
    Failed(Error),
}

impl Unfinished {
    /// For rings that have had all the work there is, so that a crossing is a bug.
    pub fn into_error(self, rings: &TaggedRings) -> Error {
        match self {
            Self::EdgesCross => Error::FailedCheck { place: rings.outline.place_of(0) },
            Self::Failed(error) => error,
        }
    }
}

impl From<Crossing> for Unfinished {
    fn from(_: Crossing) -> Self {
        Self::EdgesCross
    }
}

impl From<Error> for Unfinished {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Nodes the curves of one shape, within one budget.
pub(crate) struct Noder {
    pub rounding: Rounding,
    pub budget: Budget,
    /// How many pairs of crossing edges it has cut.
    pub crossings: usize,
}

impl Noder {
    pub fn new(rounding: Rounding, budget: Budget) -> Self {
        Self { rounding, budget, crossings: 0 }
    }

    /// Nodes `rings`, and returns what `next` makes of them.
    ///
    /// `next` must notice if edges still cross, as any sweep does. It is then called again, with curves that have had more
    /// work. So the usual case pays for no test of its own.
    ///
    /// Unless it `persists`, it stops at a flood of crossings, in case the caller has a way round them.
    pub fn node_exactly<T>(
        &mut self,
        rings: &TaggedRings,
        known: Known<'_>,
        persists: bool,
        mut next: impl FnMut(Noded<'_>, &mut Budget) -> Result<T, Unfinished>,
    ) -> Result<Result<T, Setback>, Error> {
        let (rounding, mut budget) = (self.rounding, self.budget);
        let mut offer =
            |rings: &TaggedRings, suspects: Option<Vec<bool>>, budget: &mut Budget| match next(
                Noded { rings, suspects: suspects.as_deref() },
                budget,
            ) {
                Ok(result) => Ok(Some(result)),
                Err(Unfinished::EdgesCross) => Ok(None),
                Err(Unfinished::Failed(error)) => Err(error),
            };
        let (survey, may_need_no_cuts) = match known {
            Known::NeedsCuts => (None, false),
            Known::MayNeedNoCuts => (None, true),
            Known::Pairs(survey) => (Some(survey), !survey.has_crossing),
        };
        // Edges that only overlap need no cut, however deep they lie on one another.
        if may_need_no_cuts
            && Shortcut::Uncut.is_on()
            && let Some(result) = offer(rings, survey.and_then(Survey::suspects), &mut self.budget)?
        {
            return Ok(Ok(result));
        }
        if !Shortcut::Slabs.is_on() {
            return Ok(Err(Setback::Crowd));
        }
        let meetings =
            match self.list_meetings(&rings.outline, survey, persists, Nearness::Snapping)? {
                Ok(meetings) => meetings,
                Err(setback) => return Ok(Err(setback)),
            };
        let Some(mut cut) = CutRings::new(rings, meetings, &rounding, &mut budget) else {
            return if persists { Err(budget.refusal()) } else { Ok(Err(Setback::ManyCrossings)) };
        };
        let (drawing, survey) = (cut.draw()?, survey.filter(|_| rounding.is_exact));
        let suspects = |cut: &CutRings<'_>, drawing: &Drawing| {
            Some(cut.suspects(drawing, survey?.suspects_once_cut()?))
        };
        // Settling from the survey is faster, but may take a few more cuts.
        let (guide, mut result) = (survey.filter(|_| budget.is_ample()), None);
        if !guide.is_some_and(Survey::has_close_pairs) {
            result = offer(&drawing.rings, suspects(&cut, &drawing), &mut budget)?;
        }
        if result.is_none() {
            let Some(settled) = cut.settle(drawing, guide, &mut budget)? else {
                return Ok(Err(Setback::Crowd));
            };
            result = offer(&settled.rings, suspects(&cut, &settled), &mut budget)?;
        }
        (self.budget, self.crossings) = (budget, self.crossings + cut.crossings);
        result.map(Ok).ok_or_else(|| Unfinished::EdgesCross.into_error(rings))
    }

    /// All crossings and forks.
    fn list_meetings(
        &self,
        outline: &Outline,
        survey: Option<&Survey<'_>>,
        persists: bool,
        nearness: Nearness,
    ) -> Result<Result<Vec<Meeting>, Setback>, Error> {
        let find = |most| {
            survey.map_or_else(|| find_meetings(outline, most), |survey| survey.meetings(most))
        };
        // A fork may be found twice.
        let (affordable, quick) = (self.budget.left() / 2, quick_meetings(outline));
        let (meetings, is_complete) = find(affordable.min(quick));
        if is_complete {
            return Ok(Ok(meetings));
        }
        let is_crowd = |meetings: &[Meeting]| {
            let spots =
                density::of_meetings(outline, meetings, density::SAMPLES, &self.rounding, nearness);
            density::mean_depth(&spots) >= CROWD_DEPTH
        };
        if is_crowd(&meetings) {
            return Ok(Err(Setback::Crowd));
        }
        if !persists {
            return Ok(Err(Setback::ManyCrossings));
        }
        match if quick < affordable { find(affordable) } else { (meetings, false) } {
            (meetings, _) if is_crowd(&meetings) => Ok(Err(Setback::Crowd)),
            (meetings, true) => Ok(Ok(meetings)),
            (_, false) => Err(self.budget.refusal()),
        }
    }
}
