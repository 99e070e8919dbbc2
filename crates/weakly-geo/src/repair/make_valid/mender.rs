//! What is done to one cluster of polygons.

use super::fill::Filler;
use super::options::{Fill, MakeValidOptions};
use super::outcome::Counts;
use super::polygons::Polygons;
use super::{keyholes, undamaged};
use crate::Error;
use crate::filter::Suspects;
use crate::input::Outline;
use crate::noding::{Budget, Known, Noded, Noder, Rounding, Setback, Survey};
use crate::region::{Flaw, Shells, invalidity, is_plainly_valid};
use crate::shortcuts::Shortcut;
use crate::verdict::CutLimit;

pub(super) struct Mender<'a> {
    pub options: &'a MakeValidOptions,
    pub noder: Noder,
    pub suspects: &'a mut Suspects,
    limit: CutLimit,
    islands: usize,
    snapped: f64,
}

/// Valid polygons, and how far anything may have moved to make them.
pub(super) struct Snapped {
    pub polygons: Polygons,
    pub distance: f64,
}

impl<'a> Mender<'a> {
    pub fn new(
        input: &Outline,
        rounding: Rounding,
        options: &'a MakeValidOptions,
        limit: CutLimit,
        suspects: &'a mut Suspects,
    ) -> Self {
        let noder = Noder::new(rounding, Budget::new(limit, input));
        Self { options, noder, suspects, limit, islands: 0, snapped: 0.0 }
    }

    pub fn counts(&self) -> Counts {
        Counts { crossings: self.noder.crossings, islands: self.islands, snapped: self.snapped }
    }

    pub fn flaw(&mut self, outline: &Outline, shells: &Shells) -> Option<Flaw> {
        invalidity(outline, shells, self.suspects).map(|invalidity| invalidity.flaw)
    }

    /// For a cluster whose vertices stay. `None` if all of it may.
    pub fn mend(
        &mut self,
        cluster: &Polygons,
        flaw: Option<Flaw>,
    ) -> Result<Option<Polygons>, Error> {
        let rebuilt = match flaw {
            None => None,
            Some(Flaw::Crossing) => {
                let survey = Survey::new(&cluster.rings.outline, self.suspects);
                Some(self.rebuild(cluster, survey.as_ref().map_or(Known::NeedsCuts, Known::Pairs))?)
            }
            Some(_) if self.is_keyholed(cluster)? => None,
            Some(_) => Some(self.rebuild(cluster, Known::MayNeedNoCuts)?),
        };
        self.with_keyholes(cluster, rebuilt)
    }

    /// For a cluster whose vertices move. `None` if it is enough to round them.
    pub fn mend_rounded(
        &mut self,
        cluster: &Polygons,
        rounded: &Polygons,
    ) -> Result<Option<Polygons>, Error> {
        let is_on_grid = || rounded.rings.outline.points == cluster.rings.outline.points;
        let rebuilt = match self.flaw(&rounded.rings.outline, &rounded.shells) {
            None => None,
            Some(flaw) if flaw != Flaw::Crossing && is_on_grid() => {
                Some(self.rebuild(cluster, Known::MayNeedNoCuts)?)
            }
            Some(_) => Some(self.rebuild(cluster, Known::NeedsCuts)?),
        };
        self.with_keyholes(rounded, rebuilt)
    }

    /// Nodes the rings, fills them, and checks the result.
    pub fn rebuild(&mut self, polygons: &Polygons, known: Known<'_>) -> Result<Polygons, Error> {
        let rule = self.options.fill.unwrap_or_default();
        let filled = match self.fill_exactly(polygons, rule, known, false)? {
            Ok(filled) => filled,
            Err(setback) => {
                let Snapped { polygons, distance } = self.fill_after(setback, polygons, rule)?;
                self.snapped = self.snapped.max(distance);
                polygons
            }
        };
        if polygons.shells.first() != polygons.shells.last()
            && let Some(straight) = undamaged::without_idle_cuts(polygons, &filled)?
            && self.check(&straight).is_ok()
        {
            return Ok(straight);
        }
        self.check(&filled).map(|()| filled)
    }

    /// See [`Noder::node_exactly`].
    pub fn fill_exactly(
        &mut self,
        polygons: &Polygons,
        rule: Fill,
        known: Known<'_>,
        persists: bool,
    ) -> Result<Result<Polygons, Setback>, Error> {
        let mut filler = Filler { rule, suspects: self.suspects, islands: &mut self.islands };
        self.noder.node_exactly(&polygons.rings, known, persists, |noded, budget| {
            filler.fill(noded, &polygons.shells, budget)
        })
    }

    /// See [`Noder::node_crowd`].
    pub fn fill_crowd(
        &mut self,
        polygons: &Polygons,
        rule: Fill,
        leeway: f64,
    ) -> Result<Snapped, Error> {
        let crowd = self.noder.node_crowd(&polygons.rings, leeway)?;
        let mut filler = Filler { rule, suspects: self.suspects, islands: &mut self.islands };
        let filled = filler.fill(
            Noded { rings: &crowd.rings, suspects: None },
            &polygons.shells,
            &mut self.noder.budget,
        );
        Ok(Snapped {
            polygons: filled.map_err(|why| why.into_error(&polygons.rings))?,
            distance: crowd.snapped,
        })
    }

    /// The exact test, from the coordinates alone.
    pub fn check(&mut self, polygons: &Polygons) -> Result<(), Error> {
        let Polygons { rings, shells, is_checked } = polygons;
        if *is_checked
            || Shortcut::Touches.is_on() && is_plainly_valid(&rings.outline, shells, self.suspects)
        {
            return Ok(());
        }
        let invalidity = invalidity(&rings.outline, shells, self.suspects);
        invalidity.map_or(Ok(()), |found| Err(Error::FailedCheck { place: found.place }))
    }

    /// Whether keyholes are wanted, and the rings are sound ones already.
    fn is_keyholed(&mut self, cluster: &Polygons) -> Result<bool, Error> {
        Ok(self.options.keyholes
            && !cluster.has_holes()
            && keyholes::are_sound(&cluster.rings.outline, self.limit, self.suspects)?)
    }

    /// Joins the holes of what was `rebuilt`, or else of the cluster, if keyholes are wanted.
    fn with_keyholes(
        &mut self,
        cluster: &Polygons,
        rebuilt: Option<Polygons>,
    ) -> Result<Option<Polygons>, Error> {
        match rebuilt.as_ref().unwrap_or(cluster) {
            valid if self.options.keyholes && valid.has_holes() => {
                keyholes::join(valid, self.limit, self.suspects).map(Some)
            }
            _ => Ok(rebuilt),
        }
    }
}
