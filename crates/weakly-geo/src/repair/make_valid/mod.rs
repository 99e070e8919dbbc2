//! Makes any polygons valid: snap, cut, round, fill, and check the result exactly.

mod budget;
mod clusters;
mod fill;
mod keyholes;
mod lines;
mod lone_ring;
mod mender;
mod options;
mod outcome;
mod rings;
mod round;
mod snap;
mod survey;

use std::ops::Range;

use budget::Budget;
pub(crate) use lines::{Traced, make_lines_valid};
use mender::Mender;
use options::Rounding;
pub use options::{Fill, Grid, MakeValidOptions};
use outcome::Gathered;
pub use outcome::{MakeValidOutcome, Source};
use rings::TaggedRings;
use survey::Survey;

use crate::input::{Given, Outline};
use crate::region::{Shells, parts_of, ring_groups, shells_of};
use crate::repair::undamaged;
use crate::verdict::{self, CutLimit};
use crate::{Error, Scalar};

/// Rings with their roles.
#[derive(Default)]
struct Polygons {
    rings: TaggedRings,
    shells: Vec<Option<usize>>,
}

impl Polygons {
    fn new(rings: TaggedRings, shells: Vec<usize>) -> Self {
        Self { rings, shells: shells.into_iter().map(Some).collect() }
    }

    fn has_holes(&self) -> bool {
        has_holes(&self.shells)
    }

    /// Becomes a copy of some of the polygons of `outline`. That is the input's own, unless it was `snapped`.
    fn copy(
        &mut self,
        outline: &Outline,
        snapped: Option<&TaggedRings>,
        shells: &Shells,
        chosen: &[Range<usize>],
    ) -> Result<(), Error> {
        self.rings.clear();
        self.shells.clear();
        for curves in chosen {
            let shell = shells[curves.start].map(|_| self.shells.len());
            for span in &outline.curves[curves.clone()] {
                match snapped {
                    Some(snapped) => self.rings.add_copy(snapped, *span),
                    None => self.rings.add_input(outline, *span),
                }?;
                self.shells.push(shell);
            }
        }
        Ok(())
    }
}

fn has_holes(shells: &Shells) -> bool {
    shells.iter().enumerate().any(|(ring, shell)| shell.is_some_and(|shell| shell != ring))
}

pub(crate) fn make_valid<T: Scalar>(
    limit: CutLimit,
    given: Given<T>,
    options: &MakeValidOptions,
) -> Result<MakeValidOutcome<T>, Error> {
    let _span = tracing::debug_span!("make valid").entered();
    let rounding = Rounding::new::<T>(options.grid)?;
    let reach = options.reach()?;
    verdict::with_outline(&given, |input, suspects| {
        let shells = match given {
            Given::Polygons(polygons) => shells_of(polygons),
            // As holes of no shell, bare rings are all strays.
            Given::Bare(_) => vec![None; input.curves.len()],
        };
        let mut mender = Mender {
            rounding,
            options,
            limit,
            budget: Budget::new(limit, input),
            suspects,
            crossings: 0,
            islands: 0,
        };
        let snapped = reach
            .map(|reach| mender::snapped(input, reach, &mut mender.budget))
            .transpose()?
            .flatten();
        let is_snapped = snapped.is_some() || options.snap.is_some() && input.has_repeats();
        let outline = snapped.as_ref().map_or(input, |rings| &rings.outline);
        let is_moved = mender.rounding_moves(outline)? || is_snapped;
        let mut gathered = Gathered::new(input, options.wants_sources);
        if !is_moved
            && !options.keyholes
            && let Some(survey) = Survey::new(outline, &shells, mender.suspects)
        {
            if survey.pairs.is_empty() {
                return Ok(MakeValidOutcome::UNCHANGED);
            }
            let mut ring = Polygons { rings: TaggedRings::default(), shells };
            ring.rings.add_input(input, input.curves[0])?;
            let rebuilt = mender.rebuild(&ring, survey.has_crossing, Some(&survey))?;
            ring_groups(&rebuilt.shells, |a, b| a == b)
                .for_each(|curves| gathered.add(0, &rebuilt.rings, curves));
            return Ok(gathered.finish(mender.crossings, mender.islands));
        }
        let flaw = if is_moved { None } else { mender.flaw(outline, &shells) };
        if !is_moved && flaw.is_none() && !(options.keyholes && has_holes(&shells)) {
            return Ok(MakeValidOutcome::UNCHANGED);
        }
        let clusters = clusters::clusters(outline, &shells, &mender.rounding);
        // Holes without a shell have become polygons, whatever else happens.
        let mut is_changed = matches!(given, Given::Polygons(_)) && shells.contains(&None);
        let mut cluster = Polygons::default();
        for chosen in &clusters {
            cluster.copy(outline, snapped.as_ref(), &shells, chosen)?;
            let flaw = if is_moved || flaw.is_none() || clusters.len() == 1 {
                flaw
            } else {
                mender.flaw(&cluster.rings.outline, &cluster.shells)
            };
            let rounded = is_moved.then(|| mender.rounded(&cluster)).transpose()?;
            let rebuilt = mender.mend(&cluster, rounded.as_ref(), flaw)?;
            is_changed |= is_moved || rebuilt.is_some();
            let parts = parts_of(&cluster.shells);
            let keep = |gathered: &mut Gathered<T>, part: usize| match &rounded {
                Some(rounded) => {
                    gathered.add(chosen[part].start, &rounded.rings, parts[part].clone())
                }
                None if shells[chosen[part].start].is_none() => {
                    chosen[part].clone().for_each(|curve| gathered.keep(curve..curve + 1));
                }
                None => gathered.keep(chosen[part].clone()),
            };
            let Some(rebuilt) = rebuilt else {
                (0..chosen.len()).for_each(|part| keep(&mut gathered, part));
                continue;
            };
            let mut originals = Vec::new();
            if chosen.len() > 1 {
                let given = rounded.as_ref().unwrap_or(&cluster);
                originals = undamaged::originals(
                    (&given.rings.outline, &given.shells),
                    (&rebuilt.rings.outline, &rebuilt.shells),
                );
            }
            let rank = chosen[undamaged::first_damaged(&originals, chosen.len())].start;
            for (number, curves) in parts_of(&rebuilt.shells).into_iter().enumerate() {
                match originals.get(number) {
                    Some(&Some(part)) => keep(&mut gathered, part),
                    _ => gathered.add(rank, &rebuilt.rings, curves),
                }
            }
        }
        // Only keyholes may be invalid and yet stay.
        Ok(match is_changed || !options.keyholes {
            true => gathered.finish(mender.crossings, mender.islands),
            false => MakeValidOutcome::UNCHANGED,
        })
    })
}
