//! Makes any polygons valid.
//!
//! 1. **Plan.** Snap, if that was asked for, and find out whether anything must change.
//! 2. **Group** the polygons into clusters that cannot affect each other.
//! 3. **Rebuild** each damaged cluster: node its rings, fill them, and check the result exactly.
//! 4. **Gather** the result, with the input's own polygons wherever they came out the same.

mod clusters;
mod contacts;
mod covers;
mod crowds;
mod fill;
mod gather;
mod keyholes;
mod lines;
mod mender;
mod options;
mod outcome;
mod polygons;
mod simple_rings;
mod undamaged;

use clusters::clusters;
pub(super) use contacts::Contacts;
pub(crate) use fill::Filler;
pub(crate) use gather::Gathered;
pub(crate) use lines::{Traced, make_lines_valid};
use mender::Mender;
pub use options::{Fill, MakeValidOptions};
pub use outcome::{MakeValidOutcome, Source};
pub(crate) use polygons::Polygons;
use polygons::has_holes;
pub(crate) use undamaged::first_damaged;

use crate::filter::{is_star, with_outline};
use crate::input::{Given, Outline};
use crate::noding::{self, Known, Survey, TaggedRings};
use crate::region::{Flaw, Shells, shells_of};
use crate::verdict::CutLimit;
use crate::{Error, Scalar};

/// What a shape needs.
enum Plan<'a> {
    Nothing,
    /// It is one small ring that is not simple.
    RebuildRing(Survey<'a>),
    /// It has this flaw, or only holes that must become keyholes.
    MendClusters(Option<Flaw>),
    /// Snapping or the grid moves a vertex. These are its rings, snapped but not yet rounded.
    MoveClusters(TaggedRings),
}

pub(crate) fn make_valid<T: Scalar>(
    limit: CutLimit,
    given: Given<T>,
    options: &MakeValidOptions,
) -> Result<MakeValidOutcome<T>, Error> {
    let _span = tracing::debug_span!("make valid").entered();
    let (rounding, reach) = (noding::Rounding::new::<T>(options.grid)?, options.reach()?);
    with_outline(&given, |input, suspects| {
        let shells = match given {
            Given::Polygons(polygons) => shells_of(polygons),
            // As holes of no shell, bare rings are all strays.
            Given::Bare(_) => vec![None; input.curves.len()],
        };
        let mut mender = Mender::new(input, rounding, options, limit, suspects);
        let mut result = Gathered::new(input, options.wants_sources);
        // Holes without a shell become polygons, even if their rings stay.
        result.is_changed = matches!(given, Given::Polygons(_)) && shells.contains(&None);
        match plan(&mut mender, input, &shells, reach)? {
            Plan::Nothing => {}
            Plan::RebuildRing(survey) => {
                let ring = Polygons::with_roles(TaggedRings::of_input(input)?, shells);
                result.add_all(0, &mender.rebuild(&ring, Known::Pairs(&survey))?);
            }
            Plan::MendClusters(flaw) => {
                mend_clusters(&mut mender, input, &shells, flaw, &mut result)?;
            }
            Plan::MoveClusters(rings) => move_clusters(&mut mender, &rings, &shells, &mut result)?,
        }
        Ok(result.finish(mender.counts()))
    })
}

fn plan<'a>(
    mender: &mut Mender<'_>,
    input: &'a Outline,
    shells: &Shells,
    reach: Option<f64>,
) -> Result<Plan<'a>, Error> {
    let (options, noder) = (mender.options, &mut mender.noder);
    let snapped = reach
        .map_or(Ok(None), |reach| noding::snap(input, reach, mender.suspects, &mut noder.budget))?;
    let points = snapped.as_ref().map_or(&input.points, |rings| &rings.outline.points);
    let drops_repeats = options.snap.is_some() && input.has_repeats();
    if noder.rounding.moves(points)? || snapped.is_some() || drops_repeats {
        return snapped.map_or_else(|| TaggedRings::of_input(input), Ok).map(Plan::MoveClusters);
    }
    if shells == [Some(0)] && is_star(input) {
        return Ok(Plan::Nothing);
    }
    if shells == [Some(0)]
        && !options.keyholes
        && let Some(survey) = Survey::new(input, mender.suspects)
    {
        return Ok(if survey.pairs.is_empty() { Plan::Nothing } else { Plan::RebuildRing(survey) });
    }
    Ok(match mender.flaw(input, shells) {
        None if !(options.keyholes && has_holes(shells)) => Plan::Nothing,
        flaw => Plan::MendClusters(flaw),
    })
}

fn mend_clusters<T: Scalar>(
    mender: &mut Mender<'_>,
    input: &Outline,
    shells: &Shells,
    flaw: Option<Flaw>,
    result: &mut Gathered<'_, T>,
) -> Result<(), Error> {
    let (clusters, mut cluster) =
        (clusters(input, shells, &mender.noder.rounding), Polygons::default());
    for parts in &clusters {
        cluster.select((input, shells), parts, |rings, span| rings.add_input(input, span))?;
        let own_flaw = match flaw {
            Some(_) if clusters.len() > 1 => mender.flaw(&cluster.rings.outline, &cluster.shells),
            _ => flaw,
        };
        let rebuilt = mender.mend(&cluster, own_flaw)?;
        result.add_cluster(parts, &cluster, rebuilt, |result, part, _| {
            result.keep(parts[part].clone(), shells);
        });
    }
    Ok(())
}

fn move_clusters<T: Scalar>(
    mender: &mut Mender<'_>,
    snapped: &TaggedRings,
    shells: &Shells,
    result: &mut Gathered<'_, T>,
) -> Result<(), Error> {
    let mut cluster = Polygons::default();
    for parts in clusters(&snapped.outline, shells, &mender.noder.rounding) {
        cluster.select((&snapped.outline, shells), &parts, |rings, span| {
            rings.add_copy(snapped, span)
        })?;
        let rings = cluster.rings.rounded(&mender.noder.rounding)?;
        let rounded = Polygons::with_roles(rings, cluster.shells.clone());
        let rebuilt = mender.mend_rounded(&cluster, &rounded)?;
        result.add_cluster(&parts, &rounded, rebuilt, |result, part, curves| {
            result.add(parts[part].start, &rounded.rings, curves);
        });
    }
    Ok(())
}
