//! Makes any polygons valid: snap, cut, round, fill, and check the result exactly.

mod budget;
mod clusters;
mod fill;
mod keyholes;
mod lone_ring;
mod options;
mod outcome;
mod rings;
mod round;
mod snap;
mod survey;

use std::ops::Range;

use budget::Budget;
use fill::{Unfilled, fill};
use options::Rounding;
pub use options::{Fill, Grid, MakeValidOptions};
use outcome::Gathered;
pub use outcome::{MakeValidOutcome, Source};
use rings::TaggedRings;
use round::CutRings;
use survey::Survey;

use crate::exact::lies_on;
use crate::filter::Suspects;
use crate::input::{Given, Outline};
use crate::region::{Flaw, Shells, invalidity, is_plainly_valid, shells_of};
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
    let reach =
        options.snap.filter(|&reach| reach != 0.0).map(Error::unless_positive).transpose()?;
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
        };
        let snapped = reach.map(|reach| mender.snap(input, reach)).transpose()?.flatten();
        let is_snapped = snapped.is_some() || options.snap.is_some() && input.has_repeats();
        let outline = snapped.as_ref().map_or(input, |rings| &rings.outline);
        let is_moved = mender.rounding_moves(outline)? || is_snapped;
        let (mut gathered, mut cluster) =
            (Gathered::new(input, options.wants_sources), Polygons::default());
        if !is_moved
            && !options.keyholes
            && let Some(survey) = Survey::new(outline, &shells, mender.suspects)
        {
            if survey.pairs.is_empty() {
                return Ok(MakeValidOutcome::UNCHANGED);
            }
            cluster.rings.add_input(input, input.curves[0])?;
            cluster.shells = shells;
            gathered.add(&mender.rebuild(&cluster, survey.has_crossing, Some(&survey))?);
            return Ok(gathered.finish(mender.crossings));
        }
        let flaw = if is_moved { None } else { mender.flaw(outline, &shells) };
        if !is_moved && flaw.is_none() && !(options.keyholes && has_holes(&shells)) {
            return Ok(MakeValidOutcome::UNCHANGED);
        }
        let clusters = clusters::clusters(outline, &shells, &mender.rounding);
        // Holes without a shell have become polygons, whatever else happens.
        let mut is_changed = matches!(given, Given::Polygons(_)) && shells.contains(&None);
        for chosen in &clusters {
            cluster.copy(outline, snapped.as_ref(), &shells, chosen)?;
            let flaw = if is_moved || flaw.is_none() || clusters.len() == 1 {
                flaw
            } else {
                mender.flaw(&cluster.rings.outline, &cluster.shells)
            };
            match mender.mend(&cluster, is_moved, flaw)? {
                Some(mended) => {
                    gathered.add(&mended);
                    is_changed = true;
                }
                None => chosen.iter().cloned().flatten().for_each(|curve| {
                    gathered.keep(curve, shells[curve].is_none_or(|shell| shell == curve));
                }),
            }
        }
        // Only keyholes may be invalid and yet stay.
        Ok(match is_changed || !options.keyholes {
            true => gathered.finish(mender.crossings),
            false => MakeValidOutcome::UNCHANGED,
        })
    })
}

struct Mender<'a> {
    rounding: Rounding,
    options: &'a MakeValidOptions,
    limit: CutLimit,
    budget: Budget,
    suspects: &'a mut Suspects,
    crossings: usize,
}

impl Mender<'_> {
    fn flaw(&mut self, outline: &Outline, shells: &Shells) -> Option<Flaw> {
        invalidity(outline, shells, self.suspects).map(|invalidity| invalidity.flaw)
    }

    /// `None` if the cluster may stay as it is.
    fn mend(
        &mut self,
        cluster: &Polygons,
        is_moved: bool,
        flaw: Option<Flaw>,
    ) -> Result<Option<Polygons>, Error> {
        let mended = match flaw {
            _ if is_moved => Some(self.round_or_rebuild(cluster)?),
            Some(flaw) if !self.is_keyholed(cluster, flaw)? => {
                Some(self.rebuild(cluster, flaw == Flaw::Crossing, None)?)
            }
            _ => None,
        };
        match mended.as_ref().unwrap_or(cluster) {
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

    /// `None` if snapping changes nothing.
    fn snap(&mut self, input: &Outline, reach: f64) -> Result<Option<TaggedRings>, Error> {
        let mut all = TaggedRings::default();
        input.curves.iter().try_for_each(|&span| all.add_input(input, span))?;
        let snapped = snap::snap(&all, reach, &mut self.budget)?;
        // An edge that only bends through a vertex that lay on it has not moved.
        let is_same = || {
            let (mut old, mut edge) = (input.points.iter().zip(0..).peekable(), 0);
            snapped.outline.points.iter().all(|point| {
                match old.next_if(|(next, _)| *next == point) {
                    Some((_, number)) => {
                        edge = number;
                        true
                    }
                    None => input.has_edge(edge) && lies_on(*point, input.edge(edge)),
                }
            }) && old.peek().is_none()
        };
        Ok((!is_same()).then_some(snapped))
    }

    fn rounding_moves(&self, outline: &Outline) -> Result<bool, Error> {
        let mut moves = false;
        for &point in outline.points.iter().take_while(|_| self.rounding.has_grid()) {
            moves |= self.rounding.checked(point)? != point;
        }
        Ok(moves)
    }

    /// Polygons that are valid with their vertices rounded keep their rings' order, direction and start.
    fn round_or_rebuild(&mut self, polygons: &Polygons) -> Result<Polygons, Error> {
        let mut rings = TaggedRings::default();
        for &span in &polygons.rings.outline.curves {
            rings.add(
                polygons.rings.ring(span).map(|(point, tag)| (self.rounding.apply(point), tag)),
            )?;
        }
        match self.flaw(&rings.outline, &polygons.shells) {
            None => Ok(Polygons { rings, shells: polygons.shells.clone() }),
            Some(flaw) => self.rebuild(
                polygons,
                flaw == Flaw::Crossing || rings.outline.points != polygons.rings.outline.points,
                None,
            ),
        }
    }

    /// Unless `must_cut`, filling is tried first: rings whose edges do not cross need no cut, however deep they overlap.
    fn rebuild(
        &mut self,
        polygons: &Polygons,
        must_cut: bool,
        survey: Option<&Survey<'_>>,
    ) -> Result<Polygons, Error> {
        let Self { rounding, options, budget, suspects, .. } = self;
        let mut try_fill =
            |rings: &TaggedRings, known: Option<Vec<bool>>, budget: &mut Budget| match fill(
                rings,
                known.as_deref(),
                &polygons.shells,
                options.fill,
                budget,
                suspects,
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
