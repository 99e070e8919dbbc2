//! Noding: from any curves to curves whose edges do not cross, with their vertices on a grid.
//!
//! Curves go in, and as many come out, in the same order. Each vertex knows the place in the input that it comes from.
//! Nothing here knows what the curves bound.
//!
//! 1. [`snap`], if the caller wants it, turns near misses into contacts.
//! 2. [`Noder::node`] cuts the edges where they cross, and rounds the cuts so that no new crossing is left.

mod budget;
mod point_tree;
mod rings;
mod rounding;
mod slabs;
mod snap;
mod survey;

pub(crate) use budget::Budget;
pub(crate) use rings::{Origin, Tag, TaggedRings};
pub use rounding::Grid;
pub(crate) use rounding::Rounding;
use slabs::CutRings;
pub(crate) use snap::snap;
pub(crate) use survey::Survey;

use crate::Error;
use crate::filter::Crossing;
use crate::shortcuts::Shortcut;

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
    pub fn node<T>(
        &mut self,
        rings: &TaggedRings,
        known: Known<'_>,
        mut next: impl FnMut(Noded<'_>, &mut Budget) -> Result<T, Unfinished>,
    ) -> Result<T, Error> {
        let Self { rounding, budget, crossings } = self;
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
            && let Some(result) = offer(rings, survey.map(Survey::suspects), budget)?
        {
            return Ok(result);
        }
        let mut cut = CutRings::new(rings, survey, rounding, budget)?;
        *crossings += cut.crossings;
        let drawing = cut.draw()?;
        if let Some(result) = offer(&drawing.rings, None, budget)? {
            return Ok(result);
        }
        let settled = cut.settle(drawing, budget)?;
        offer(&settled.rings, None, budget)?
            .ok_or(Error::FailedCheck { place: rings.outline.place_of(0) })
    }
}
