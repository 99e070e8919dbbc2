//! Repairs on a file's geometry.

mod heights;
mod lists;
mod make_valid;
pub(crate) mod members;
mod nudge;
mod perturb;
mod split;
mod storable;

pub(crate) use heights::value_at;
pub(crate) use storable::Storage;
use weakly_geo::{Error, Fill, MakeValidOptions};
use weakly_io::{Feature, FillRule, Geometry};

use crate::map::{self, Prepared};
use crate::{Options, as_lines};

/// How to [`mend`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Repair {
    /// Valid geometry, whatever is wrong with it. See [`ToValid`](weakly_geo::ToValid). A linear ring that is not simple
    /// becomes a line string.
    MakeValid(MakeValidOptions),
    /// Valid polygons of the same region, from the input's own vertices. See [`Split`](weakly_geo::Split). Lines fare as
    /// with make-valid.
    Split,
    /// The same curves, moved apart until they are simple. See [`Checker::perturb`](weakly_geo::Checker::perturb).
    Perturb {
        /// How far a curve may move; `None` for a millionth of the feature's size.
        epsilon: Option<f64>,
    },
    /// The same vertices, moved apart until the curves are simple. See [`Checker::nudge`](weakly_geo::Checker::nudge).
    Nudge {
        /// How far a vertex may move; `None` for a millionth of the feature's size.
        epsilon: Option<f64>,
    },
}

/// Make-valid, with its default options.
impl Default for Repair {
    fn default() -> Self {
        Self::MakeValid(MakeValidOptions::new())
    }
}

/// A geometry that a repair has changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mended {
    /// The new geometry, with Z and M from the old.
    pub geometry: Geometry,
    /// What was done.
    pub changes: Changes,
}

/// What a repair did, over all members of a collection. What does not apply to the repair keeps its default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Changes {
    /// How many polygons were built.
    pub polygons: usize,
    /// Whether some polygon or multipolygon had no area left, or a line of one point was dropped.
    pub is_emptied: bool,
    /// Make-valid: how many pairs of crossing edges were cut.
    pub crossings: usize,
    /// Make-valid: how many holes were dropped for lying wholly inside other holes. They may have been meant as islands,
    /// which [`Fill::EvenOdd`] keeps.
    pub dropped_islands: usize,
    /// Make-valid: how far anything may have moved, if a crowd of edges had to be
    /// [snapped](weakly_geo::MakeValidOutcome::snapped).
    pub snapped: Option<f64>,
    /// Make-valid and split: whether the polygons seem to be in degrees and to cross the antimeridian. A repair in the plane
    /// is then wrong, and [`Options::long_edges`] settles it.
    pub crosses_antimeridian: bool,
    /// Make-coverage: the area of the gaps that it was given.
    pub gained: Option<f64>,
    /// Make-coverage: the area that it claimed, and that went to other features.
    pub lost: Option<f64>,
    /// Split: how many segments were dropped for having no width.
    pub dropped: usize,
    /// Split: how many segments were dropped of holes in no shell, and of shells in another.
    pub overruled: usize,
    /// Split: whether the area of a hole in no shell was dropped.
    pub has_stray_hole: bool,
    /// Perturb and nudge: the distance that it kept within.
    pub epsilon: Option<f64>,
}

/// Repairs one geometry. `None` if it needs no repair.
///
/// Each member of a collection is rebuilt on its own. Bare lists of points do not say which are holes, so their region
/// is where an odd number of them go round; with [`Options::open`] they are lines.
///
/// # Errors
///
/// If the repair needs a weakly simple shape and this is none, if doubles leave no room, or past a limit.
pub fn mend(
    geometry: &Geometry,
    repair: Repair,
    options: &Options,
) -> Result<Option<Mended>, Error> {
    let &Options { checker, open, stored_as, .. } = options;
    let lines = open.then(|| as_lines(geometry)).flatten();
    let geometry = lines.as_ref().unwrap_or(geometry);
    let storage = Storage::of(stored_as);
    match repair {
        Repair::MakeValid(chosen) => {
            let prepared = Prepared::new(geometry, options)?;
            // Lists can be turned only once it is known which are holes.
            let storage = if options.orient.is_some() { storage.with_roles() } else { storage };
            let mended = storage.make_valid(checker, prepared.geometry(), chosen)?;
            Ok(prepared.finish(mended))
        }
        Repair::Split => {
            Ok(storage.split(checker, geometry, open)?.map(|it| map::doubted(it, geometry)))
        }
        Repair::Perturb { epsilon } => storage.perturb(checker, geometry, open, epsilon),
        Repair::Nudge { epsilon } => storage.nudge(checker, geometry, open, epsilon),
    }
}

/// As [`mend`], but unless the repair chooses a fill, the feature's own [rule](Feature::fill_rule) says what is inside.
/// So an SVG path looks as it did, and a COCO annotation keeps its mask.
///
/// # Errors
///
/// As for [`mend`].
pub fn mend_feature(
    feature: &Feature,
    repair: Repair,
    options: &Options,
) -> Result<Option<Mended>, Error> {
    let Some(geometry) = feature.geometry() else { return Ok(None) };
    if matches!(repair, Repair::MakeValid(_)) {
        map::ensure_degrees(feature, options)?;
    }
    let mut mended = match (repair, own_fill(feature)) {
        (Repair::MakeValid(chosen), Some(fill)) if chosen.fill().is_none() => {
            mend(geometry, Repair::MakeValid(chosen.with_fill(fill)), options)
        }
        // Split finds what crosses, but fills even-odd. Make-valid adds no coordinate to what does not cross.
        (Repair::Split, Some(fill @ Fill::Winding)) if geometry.curves().count() > 1 => {
            let split = mend(geometry, repair, options)?;
            let filled = Repair::MakeValid(MakeValidOptions::new().with_fill(fill));
            let options = Options { orient: None, multi: false, long_edges: None, ..*options };
            Ok(mend(geometry, filled, &options)?.map(|mut mended| {
                mended.changes.dropped = split.map_or(0, |split| split.changes.dropped);
                mended
            }))
        }
        _ => mend(geometry, repair, options),
    }?;
    if let Some(Mended { changes, .. }) = &mut mended {
        changes.crosses_antimeridian &= feature.is_in_degrees() != Some(false);
    }
    Ok(mended)
}

pub(crate) fn own_fill(feature: &Feature) -> Option<Fill> {
    feature.fill_rule().map(|rule| match rule {
        FillRule::Winding => Fill::Winding,
        FillRule::EvenOddParts => Fill::EvenOddParts,
        _ => Fill::EvenOdd,
    })
}
