//! Makes a layer a coverage.

use super::features::Layer;
use super::misfits::{Misfits, ValidRings};
use super::options::CoverageOptions;
use super::outcome::CoverageOutcome;
use super::overlay::Overlay;
use super::owners::Owners;
use super::trace::trace;
use crate::filter::Suspects;
use crate::input::{Curves, Outline};
use crate::noding::{self, Budget, Noder, Rounding};
use crate::region::{invalidity, shells_of};
use crate::repair::Polygons;
use crate::verdict::CutLimit;
use crate::{Error, Place, Scalar};

pub(crate) fn make_coverage<T: Scalar>(
    limit: CutLimit,
    layer: &Layer,
    options: &CoverageOptions,
) -> Result<Vec<CoverageOutcome<T>>, Error> {
    let _span = tracing::debug_span!("make coverage").entered();
    options.gap.map(Error::unless_positive).transpose()?;
    let (rounding, budget) =
        (Rounding::new::<T>(options.mending.grid())?, Budget::new(limit, &layer.outline));
    let job = Job { layer, options, rounding, budget };
    let mut damaged = job.damaged_features()?;
    if !damaged.contains(&true) && options.gap.is_none() {
        return Ok(vec![CoverageOutcome::unchanged(); damaged.len()]);
    }
    // The first try restores edges that lost their cuts, and leaves out the features that fit. Either can rarely go wrong
    // by rounding. The second takes in what went wrong, and the third takes in everything.
    let mut attempt = 0;
    loop {
        let outcomes = job.mend(&damaged, attempt == 0)?;
        let failures = job.failures(&damaged, &outcomes)?;
        match (attempt, failures.first()) {
            (_, None) => return Ok(outcomes),
            (0, _) => failures.iter().for_each(|&(feature, _)| damaged[feature] = true),
            (1, _) => damaged.fill(true),
            (_, Some(&(_, place))) => return Err(Error::FailedCheck { place }),
        }
        attempt += 1;
    }
}

struct Job<'a> {
    layer: &'a Layer,
    options: &'a CoverageOptions,
    rounding: Rounding,
    /// What each step may spend.
    budget: Budget,
}

impl Job<'_> {
    /// For each feature, whether it may need other vertices even if it keeps its region.
    fn damaged_features(&self) -> Result<Vec<bool>, Error> {
        let Self { layer, .. } = self;
        if self.rounding.moves(&layer.outline.points)? || self.options.mending.snap().is_some() {
            return Ok(vec![true; layer.features.len()]);
        }
        let is_invalid: Vec<_> = layer.features.iter().map(|feature| !feature.is_valid).collect();
        let misfits = Misfits::of_layer(layer, self.budget)?;
        // An invalid feature has not been compared with its neighbours.
        let near_invalid = layer.with_neighbors(&is_invalid);
        Ok(near_invalid
            .into_iter()
            .zip(misfits.0)
            .map(|(is_near, misfit)| is_near || misfit.is_some())
            .collect())
    }

    fn mend<T: Scalar>(
        &self,
        damaged: &[bool],
        restores_edges: bool,
    ) -> Result<Vec<CoverageOutcome<T>>, Error> {
        let Self { layer, options, .. } = *self;
        let (mending, mut noder) = (options.mending, Noder::new(self.rounding, self.budget));
        // A gap can lie between any features.
        let takes_part = |feature: usize| damaged[feature] || options.gap.is_some();
        let mut features = layer.select(takes_part)?;
        // With snapping all features take part, so the rings are those of the whole layer.
        if let Some(snapped) = mending.reach()?.map_or(Ok(None), |reach| {
            noding::snap(&layer.outline, reach, &mut Suspects::default(), &mut noder.budget)
        })? {
            features.rings = snapped;
        }
        let overlay = Overlay::new(features, layer, mending.fill().unwrap_or_default(), noder)?;
        let owners = Owners::new(&overlay, damaged.len(), options, self.budget)?;
        let outcome = |feature: usize, new: &Polygons| {
            let transfer = owners.transfers[feature];
            let mut outcome = match damaged[feature] || transfer.has_any {
                true => CoverageOutcome::new(
                    layer,
                    feature,
                    new,
                    mending.snap().is_some(),
                    mending.wants_sources,
                ),
                false => CoverageOutcome::unchanged(),
            };
            (outcome.transfer, outcome.snapped) = (transfer, overlay.snapped);
            outcome
        };
        let mut outcomes = Vec::with_capacity(damaged.len());
        let add_faceless = |outcomes: &mut Vec<_>, until: usize| {
            outcomes.extend(
                (outcomes.len()..until).map(|feature| outcome(feature, &Polygons::default())),
            );
        };
        trace(&overlay, &owners.of_faces, restores_edges, |feature, new| {
            add_faceless(&mut outcomes, feature);
            outcomes.push(outcome(feature, new));
            Ok(())
        })?;
        add_faceless(&mut outcomes, damaged.len());
        Ok(outcomes)
    }

    /// The exact test, from the coordinates alone: the features that are not valid or do not fit, each with a place.
    fn failures<T: Scalar>(
        &self,
        damaged: &[bool],
        outcomes: &[CoverageOutcome<T>],
    ) -> Result<Vec<(usize, Place)>, Error> {
        // All that is new lies within the boxes of the damaged features, but for closed gaps. The rest fitted before.
        let is_near = if self.options.gap.is_some() {
            vec![true; damaged.len()]
        } else {
            self.layer.with_neighbors(damaged)
        };
        let (mut all, mut owners, mut shells) = (Outline::default(), Vec::new(), Vec::new());
        let (mut own, mut failures, suspects) =
            (Outline::default(), Vec::new(), &mut Suspects::default());
        for (feature, outcome) in outcomes.iter().enumerate() {
            let (curves, given) =
                (self.layer.features[feature].curves.clone(), &self.layer.outline);
            if let Some(polygons) = outcome.rebuilt() {
                own.clear();
                polygons.add_to(&mut own)?;
                let own_shells = shells_of(&polygons.0);
                if let Some(flaw) = invalidity(&own, &own_shells, suspects) {
                    failures.push((feature, flaw.place));
                    continue;
                }
                all.append(&own);
                shells.extend(own_shells);
            } else if is_near[feature] {
                given.curves[curves.clone()]
                    .iter()
                    .try_for_each(|&span| all.add(given.path(span), true))?;
                shells.extend(&self.layer.shells[curves]);
            }
            owners.resize(shells.len(), feature as u32);
        }
        let result = ValidRings { outline: &all, owners: &owners, shells: &shells };
        let misfits =
            Misfits::find(&result, outcomes.len(), self.budget)?.0.into_iter().enumerate();
        failures.extend(
            misfits.filter_map(|(feature, misfit)| Some((feature, Place::new(misfit?.at, 0, 0)))),
        );
        Ok(failures)
    }
}
