//! The crate's front door.

use geo_types::LineString;
use rayon::prelude::*;

use crate::filter::{Crossing, with_outline};
use crate::input::Outline;
use crate::verdict::{self, CutLimit};
use crate::{
    Error, Explanation, MakeValidOptions, MakeValidOutcome, PerturbOutcome, Place, Report, Scalar,
    Split, SplitOutcome, ToValid, WeakSimplicity, Witness, repair, sweep,
};

/// Options, and every call that takes them. It is cheap to copy and holds no state.
///
/// ```
/// use geo_types::wkt;
/// use weakly_geo::{Checker, Piece};
///
/// let bow_tie = wkt!(POLYGON((0 0,4 4,4 0,0 4,0 0)));
/// let why = Checker::new().explain(&bow_tie)?.expect("it crosses itself");
/// let edge = |start| Piece { curve: 0, start, edges: 1, closed: false };
/// assert_eq!(why.pieces(), [edge(0), edge(2)]);
/// # Ok::<(), weakly_geo::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checker {
    pub(super) max_cuts: CutLimit,
}

impl Checker {
    /// The default options.
    pub const fn new() -> Self {
        Self { max_cuts: CutLimit(None) }
    }

    /// Limits how often overlapping edges may be cut at vertices that lie on them.
    ///
    /// Witnesses, lanes, perturbations and nudges cut every edge at every vertex on it, which can be quadratic in time and memory.
    /// Those cuts are counted before any is made, and a shape that needs more is refused with [`Error::TooManyCuts`].
    /// [`make_valid`](Self::make_valid) counts its crossings and cuts too. Verdicts, explanations and split are never
    /// refused: past the limit they take a path without cuts, and with 0 they always do.
    ///
    /// The default is 20,000,000, or 4 for each vertex if that is more.
    #[must_use]
    pub const fn with_max_cuts(mut self, limit: u64) -> Self {
        self.max_cuts = CutLimit(Some(limit));
        self
    }

    /// Judges the curves of `shape` together.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite or has no exact `f64`, or past 200,000,000 vertices; with deep bars, past
    /// 100,000,000. Every other call here can fail in the same ways.
    pub fn check(&self, shape: &(impl WeakSimplicity + ?Sized)) -> Result<Report, Error> {
        verdict::check(self.max_cuts, shape)
    }

    /// Judges each of `shapes` on its own, on rayon's threads. The results are in the same order.
    pub fn check_all<S: WeakSimplicity + Sync>(&self, shapes: &[S]) -> Vec<Result<Report, Error>> {
        shapes.par_iter().map(|shape| self.check(shape)).collect()
    }

    /// Every vertex at which the curves meet or turn back, once each, in the order of the vertices.
    ///
    /// # Errors
    ///
    /// [`Error::NotWeaklySimple`] if two edges cross. Other faults are not looked for.
    pub fn contacts(&self, shape: &(impl WeakSimplicity + ?Sized)) -> Result<Vec<Place>, Error> {
        let outline = Outline::new(shape)?;
        let graph = sweep::of_everything(&outline).map_err(|crossing| crossing.error(&outline))?;
        let mut vertices: Vec<_> =
            graph.nodes.iter().filter(|node| node.is_contact).map(|node| node.vertex).collect();
        vertices.sort_unstable();
        Ok(vertices.into_iter().map(|vertex| outline.place_of(vertex as usize)).collect())
    }

    /// A proof that `shape` is simple or weakly simple, or `None` if it is not.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check), and past the limit on cuts.
    pub fn witness(
        &self,
        shape: &(impl WeakSimplicity + ?Sized),
    ) -> Result<Option<Witness>, Error> {
        verdict::find_witness(self.max_cuts, &Outline::new(shape)?)
    }

    /// Checks that `witness` proves `shape` simple or weakly simple.
    ///
    /// It sweeps the shape again, and leaves the orders to the independent checker of `weakly-core`.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidWitness`] if it does not, and as for [`witness`](Self::witness).
    pub fn verify(
        &self,
        shape: &(impl WeakSimplicity + ?Sized),
        witness: &Witness,
    ) -> Result<(), Error> {
        verdict::witness_holds(self.max_cuts, &Outline::new(shape)?, witness)?
            .then_some(())
            .ok_or(Error::InvalidWitness)
    }

    /// The pieces of `shape` that are not weakly simple on their own, or `None` if the shape is.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check).
    pub fn explain(
        &self,
        shape: &(impl WeakSimplicity + ?Sized),
    ) -> Result<Option<Explanation>, Error> {
        verdict::explain(self.max_cuts, &Outline::new(shape)?)
    }

    /// The curves pulled apart into lanes for drawing, with rounded corners at their contacts.
    ///
    /// Lanes are `spacing` apart where there is room, and closer where there is not. Weakly simple curves
    /// come out disjoint, up to rounding. Of others, the longest tail that is weakly simple comes out
    /// disjoint; and if two edges cross, the curves come back as they are.
    ///
    /// # Errors
    ///
    /// As for [`witness`](Self::witness), and if `spacing` is not positive and finite.
    pub fn lanes(
        &self,
        shape: &(impl WeakSimplicity + ?Sized),
        spacing: f64,
    ) -> Result<Vec<LineString>, Error> {
        repair::lanes(self.max_cuts, &Outline::new(shape)?, Error::unless_positive(spacing)?)
    }

    /// Rebuilds polygons so that they are OGC-valid. See [`Split`].
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check), and if the rings are not weakly simple.
    pub fn split<T: Scalar>(
        &self,
        polygons: &(impl Split<T> + ?Sized),
    ) -> Result<SplitOutcome<T>, Error> {
        repair::split(self.max_cuts, polygons.rings())
    }

    /// Makes any polygons OGC-valid. See [`ToValid`]. Bare rings have no roles, so with the nonzero fill a point is inside
    /// if an odd number of them cover it.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, has no exact `f64` or is out of the grid's range; if a distance in the options is not
    /// usable; and with [`Error::TooTangled`] past the limit on cuts. Each crossing counts as three.
    pub fn make_valid<T: Scalar>(
        &self,
        polygons: &(impl Split<T> + ?Sized),
        options: &MakeValidOptions,
    ) -> Result<MakeValidOutcome<T>, Error> {
        repair::make_valid(self.max_cuts, polygons.rings(), options)
    }

    /// What [`ToValid`] makes of the lines of a `Geometry`, with the sources that the crate `weakly` needs for Z and M.
    #[doc(hidden)]
    pub fn make_lines_valid<T: Scalar>(
        &self,
        lines: &[LineString<T>],
        options: &MakeValidOptions,
    ) -> Result<Option<Vec<repair::Traced<T>>>, Error> {
        repair::make_lines_valid(self.max_cuts, lines, options)
    }

    /// Makes each of `shapes` valid on its own, on rayon's threads. The results are in the same order.
    pub fn make_valid_all<S: ToValid + Sync>(
        &self,
        shapes: &[S],
        options: &MakeValidOptions,
    ) -> Vec<Result<S::Valid, Error>> {
        shapes.par_iter().map(|shape| shape.mended(self, options)).collect()
    }

    /// Tells a crossing that rounding may have made. If two edges cross at `place`, and an end of one is within 2⁻⁴⁰ of
    /// their largest coordinate from the other, it gives that distance. Snapping by more removes the crossing.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check).
    pub fn near_miss(
        &self,
        shape: &(impl WeakSimplicity + ?Sized),
        place: &Place,
    ) -> Result<Option<f64>, Error> {
        with_outline(shape, |outline, _| {
            Ok(Crossing::at(place.at, outline).and_then(|crossing| crossing.near_miss(outline)))
        })
    }

    /// Moves the curves apart by at most `epsilon`, so that they are simple. See [`Perturb`](crate::Perturb).
    ///
    /// With `None`, epsilon is a millionth of the shape's larger extent, but at least 2⁻³⁰ of its largest
    /// coordinate.
    ///
    /// # Errors
    ///
    /// As for [`witness`](Self::witness); if the shape is not weakly simple; if `epsilon` is not positive and
    /// finite; and if doubles leave no room.
    pub fn perturb(
        &self,
        shape: &(impl WeakSimplicity + ?Sized),
        epsilon: Option<f64>,
    ) -> Result<PerturbOutcome, Error> {
        repair::perturb(
            self.max_cuts,
            &Outline::new(shape)?,
            epsilon.map(Error::unless_positive).transpose()?,
        )
    }

    /// Moves vertices by at most `epsilon`, and adds none, so that the curves are simple. See [`Nudge`](crate::Nudge).
    ///
    /// Vertex `i` of each new curve is vertex `i` of the old one. A ring that was given without its closing vertex gains that.
    ///
    /// # Errors
    ///
    /// As for [`perturb`](Self::perturb), whose default epsilon it shares; [`Error::TooFewVertices`]; and
    /// [`Error::TooManyConditions`]. Perturb has neither of those, and needs far less room.
    pub fn nudge(
        &self,
        shape: &(impl WeakSimplicity + ?Sized),
        epsilon: Option<f64>,
    ) -> Result<PerturbOutcome, Error> {
        let epsilon = epsilon.map(Error::unless_positive).transpose()?;
        repair::nudge(self.max_cuts, &Outline::new(shape)?, epsilon)
    }
}
