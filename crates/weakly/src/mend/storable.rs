//! Repairs whose results fit a format that has no holes, or only whole numbers.

use geo_types::Coord;
use weakly_geo::{Checker, Error, Grid, MakeValidOptions, Verdict};
use weakly_io::{Format, Geometry, Path};

use super::make_valid::make_valid;
use super::{Mended, lists, nudge, perturb, split};
use crate::curves;

/// More than rounding to whole numbers can move a point.
const ROUNDING: f64 = 0.71;

#[derive(Clone, Copy)]
pub(crate) struct Storage {
    lacks_holes: bool,
    is_whole: bool,
    /// Whether bare lists are written as lists again, and not as the rings of one polygon.
    keeps_lists: bool,
}

// The JavaScript package is cut into parts at the functions that are never inlined.
impl Storage {
    pub fn of(format: Option<Format>) -> Self {
        Self {
            lacks_holes: matches!(format, Some(Format::Gdsii | Format::Coco)),
            is_whole: format == Some(Format::Gdsii),
            keeps_lists: format.is_some_and(|format| !format.is_writable()),
        }
    }

    /// Valid lists are rebuilt too, unless they are a shell and then its holes.
    pub fn with_roles(self) -> Self {
        Self { keeps_lists: false, ..self }
    }

    pub fn make_valid(
        self,
        checker: Checker,
        geometry: &Geometry,
        options: MakeValidOptions,
    ) -> Result<Option<Mended>, Error> {
        if self.keeps_lists && lists::may_stay(checker, geometry, options)? {
            return Ok(None);
        }
        make_valid(checker, geometry, self.fit(options))
    }

    pub fn fit(self, options: MakeValidOptions) -> MakeValidOptions {
        let options = if self.lacks_holes { options.with_keyholes() } else { options };
        if self.is_whole && options.grid().is_none() {
            options.with_grid(Grid::Size(1.0))
        } else {
            options
        }
    }

    #[inline(never)]
    pub fn split(
        self,
        checker: Checker,
        geometry: &Geometry,
        open: bool,
    ) -> Result<Option<Mended>, Error> {
        if self.keeps_lists && lists::may_stay(checker, geometry, MakeValidOptions::new())? {
            return Ok(None);
        }
        let valid = split::split(checker, geometry, open)?;
        let Some(Mended { geometry: new, changes }) = valid.as_ref().filter(|_| self.lacks_holes)
        else {
            return Ok(valid);
        };
        let keyholes =
            |geometry| make_valid(checker, geometry, MakeValidOptions::new().with_keyholes());
        // It was a sound keyhole, if that leaves it alone.
        if keyholes(geometry)?.is_none() {
            return Ok(None);
        }
        Ok(keyholes(new)?.map(|joined| Mended { changes: *changes, ..joined }).or(valid))
    }

    #[inline(never)]
    pub fn perturb(
        self,
        checker: Checker,
        geometry: &Geometry,
        open: bool,
        epsilon: Option<f64>,
    ) -> Result<Option<Mended>, Error> {
        let perturb = |room| perturb::perturb(checker, geometry, open, room);
        self.move_apart(checker, open, epsilon, perturb, Vec::dedup)
    }

    #[inline(never)]
    pub fn nudge(
        self,
        checker: Checker,
        geometry: &Geometry,
        open: bool,
        epsilon: Option<f64>,
    ) -> Result<Option<Mended>, Error> {
        let nudge = |room| nudge::nudge(checker, geometry, open, room);
        self.move_apart(checker, open, epsilon, nudge, |_| {})
    }

    /// A result that does not stay simple on whole numbers keeps its fractions, for the writer to refuse.
    /// `tidy` gets each curve once it is rounded.
    fn move_apart(
        self,
        checker: Checker,
        open: bool,
        epsilon: Option<f64>,
        repair: impl Fn(Option<f64>) -> Result<Option<Mended>, Error>,
        tidy: fn(&mut Vec<Coord>),
    ) -> Result<Option<Mended>, Error> {
        let Some(room) =
            epsilon.map(|epsilon| epsilon - ROUNDING).filter(|&room| self.is_whole && room > 0.0)
        else {
            return repair(epsilon);
        };
        let Some(mut moved) = repair(Some(room))? else {
            return Ok(None);
        };
        let mut rounded = moved.geometry.clone();
        for (_, path) in rounded.curves_mut() {
            let mut points = path.coords().to_vec();
            Grid::Size(1.0).round(&mut points)?;
            tidy(&mut points);
            *path = Path::new(points);
        }
        if checker.check(&curves::of(&rounded, open))?.verdict() == Verdict::Simple {
            (moved.geometry, moved.changes.epsilon) = (rounded, epsilon);
        }
        Ok(Some(moved))
    }
}
