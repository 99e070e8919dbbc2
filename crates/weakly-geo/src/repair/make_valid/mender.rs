//! The steps of one repair, and the choice among them for each cluster.

use super::budget::Budget;
use super::fill::{Unfilled, fill};
use super::options::{MakeValidOptions, Rounding};
use super::rings::TaggedRings;
use super::round::CutRings;
use super::survey::Survey;
use super::{Polygons, keyholes, snap};
use crate::Error;
use crate::exact::lies_on;
use crate::filter::Suspects;
use crate::input::Outline;
use crate::region::{Flaw, Shells, invalidity, is_plainly_valid};
use crate::verdict::CutLimit;

pub(super) struct Mender<'a> {
    pub rounding: Rounding,
    pub options: &'a MakeValidOptions,
    pub limit: CutLimit,
    pub budget: Budget,
    pub suspects: &'a mut Suspects,
    pub crossings: usize,
    pub islands: usize,
}

impl Mender<'_> {
    pub fn flaw(&mut self, outline: &Outline, shells: &Shells) -> Option<Flaw> {
        invalidity(outline, shells, self.suspects).map(|invalidity| invalidity.flaw)
    }

    /// `None` if the cluster may stay as it is, or as it is `rounded`.
    pub fn mend(
        &mut self,
        cluster: &Polygons,
        rounded: Option<&Polygons>,
        flaw: Option<Flaw>,
    ) -> Result<Option<Polygons>, Error> {
        let mended = match (rounded, flaw) {
            (Some(Polygons { rings, shells }), _) => match self.flaw(&rings.outline, shells) {
                None => None,
                Some(flaw) => {
                    let is_moved = rings.outline.points != cluster.rings.outline.points;
                    Some(self.rebuild(cluster, flaw == Flaw::Crossing || is_moved, None)?)
                }
            },
            (None, Some(flaw)) if !self.is_keyholed(cluster, flaw)? => {
                Some(self.rebuild(cluster, flaw == Flaw::Crossing, None)?)
            }
            _ => None,
        };
        match mended.as_ref().or(rounded).unwrap_or(cluster) {
            valid if self.options.keyholes && valid.has_holes() => {
                keyholes::join(valid, self.limit, self.suspects).map(Some)
            }
            _ => Ok(mended),
        }
    }

    fn is_keyholed(&mut self, cluster: &Polygons, flaw: Flaw) -> Result<bool, Error> {
        Ok(self.options.keyholes
            && flaw != Flaw::Crossing
            && !cluster.has_holes()
            && keyholes::are_sound(&cluster.rings.outline, self.limit, self.suspects)?)
    }

    pub fn rounding_moves(&self, outline: &Outline) -> Result<bool, Error> {
        let mut moves = false;
        for &point in outline.points.iter().take_while(|_| self.rounding.has_grid()) {
            moves |= self.rounding.checked(point)? != point;
        }
        Ok(moves)
    }

    pub fn rounded(&self, polygons: &Polygons) -> Result<Polygons, Error> {
        let mut rings = TaggedRings::default();
        for &span in &polygons.rings.outline.curves {
            rings.add(
                polygons.rings.ring(span).map(|(point, tag)| (self.rounding.apply(point), tag)),
            )?;
        }
        Ok(Polygons { rings, shells: polygons.shells.clone() })
    }

    /// Unless `must_cut`, filling is tried first: rings whose edges do not cross need no cut, however deep they overlap.
    pub fn rebuild(
        &mut self,
        polygons: &Polygons,
        must_cut: bool,
        survey: Option<&Survey<'_>>,
    ) -> Result<Polygons, Error> {
        let Self { rounding, options, budget, suspects, islands, .. } = self;
        let mut try_fill =
            |rings: &TaggedRings, known: Option<Vec<bool>>, budget: &mut Budget| match fill(
                rings,
                known.as_deref(),
                &polygons.shells,
                options.fill.unwrap_or_default(),
                budget,
                suspects,
                islands,
            ) {
                Ok(filled) => Ok(Some(filled)),
                Err(Unfilled::EdgesCross) => Ok(None),
                Err(Unfilled::Failed(error)) => Err(error),
            };
        let mut filled = match must_cut {
            true => None,
            false => try_fill(&polygons.rings, survey.map(Survey::suspects), budget)?,
        };
        if filled.is_none() {
            let mut cut = CutRings::new(&polygons.rings, survey, rounding, budget)?;
            self.crossings += cut.crossings;
            let drawing = cut.draw()?;
            let known = survey.and_then(|survey| cut.suspects(&drawing, survey));
            filled = match try_fill(&drawing.rings, known, budget)? {
                None => try_fill(&cut.settle(drawing, budget)?.rings, None, budget)?,
                filled => filled,
            };
        }
        let Some(filled) = filled else {
            return Err(Error::FailedCheck { place: polygons.rings.outline.place_of(0) });
        };
        if is_plainly_valid(&filled.rings.outline, &filled.shells, self.suspects) {
            return Ok(filled);
        }
        match invalidity(&filled.rings.outline, &filled.shells, self.suspects) {
            None => Ok(filled),
            Some(invalidity) => Err(Error::FailedCheck { place: invalidity.place }),
        }
    }
}

/// `None` if snapping changes nothing.
pub(super) fn snapped(
    input: &Outline,
    reach: f64,
    budget: &mut Budget,
) -> Result<Option<TaggedRings>, Error> {
    let mut all = TaggedRings::default();
    input.curves.iter().try_for_each(|&span| all.add_input(input, span))?;
    let snapped = snap::snap(&all, reach, budget)?;
    // An edge that only bends through a vertex that lay on it has not moved.
    let is_same = || {
        let (mut old, mut edge) = (input.points.iter().zip(0..).peekable(), 0);
        snapped.outline.points.iter().all(|point| match old.next_if(|(next, _)| *next == point) {
            Some((_, number)) => {
                edge = number;
                true
            }
            None => input.has_edge(edge) && lies_on(*point, input.edge(edge)),
        }) && old.peek().is_none()
    };
    Ok((!is_same()).then_some(snapped))
}
