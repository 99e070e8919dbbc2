//! The answer, and where to look.

use std::fmt;

/// The three answers, ordered from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// No point is visited twice.
    Simple,
    /// Not simple, but an arbitrarily small perturbation makes all curves simple and disjoint.
    WeaklySimple,
    /// Every small perturbation still crosses itself.
    NotWeaklySimple,
}

impl Verdict {
    /// `simple`, `weakly-simple` or `not-weakly-simple`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Simple => "simple",
            Self::WeaklySimple => "weakly-simple",
            Self::NotWeaklySimple => "not-weakly-simple",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// The way in which curves fail to be weakly simple.
///
/// Curves may have several faults. One is reported, and which is not part of the contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// Two edges cross at a point inside both. Only coordinates can do this.
    EdgesCross,
    /// Two passes through one node cross there.
    CrossAtVertex,
    /// Passes share a stretch, perhaps with spurs, and no side-by-side order keeps them apart.
    CrossAlongOverlap,
    /// A closed curve repeats its course more often than the surface has room for.
    WoundTooOften,
    /// Two closed curves each go once round the same one-sided cycle, so they must cross.
    SharedOneSidedCycle,
}

impl Fault {
    /// The variant's name in lower case with hyphens, such as `edges-cross`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::EdgesCross => "edges-cross",
            Self::CrossAtVertex => "cross-at-vertex",
            Self::CrossAlongOverlap => "cross-along-overlap",
            Self::WoundTooOften => "wound-too-often",
            Self::SharedOneSidedCycle => "shared-one-sided-cycle",
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// A location `P` (a node, or a point), with one of the input's edges that meets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place<P> {
    /// The node or point.
    pub at: P,
    /// The number of a walk or curve that comes there.
    pub curve: usize,
    /// The number in that walk or curve of a step or edge that starts, ends or passes there. It is a
    /// position along the curve, never an index into a graph.
    pub edge: usize,
}

impl<P> Place<P> {
    /// The place `at`, which `edge` of `curve` meets.
    #[doc(hidden)]
    pub fn new(at: P, curve: usize, edge: usize) -> Self {
        Self { at, curve, edge }
    }
}

/// A verdict with its place and, for a "no", its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Report<P> {
    verdict: Verdict,
    fault: Option<Fault>,
    place: Option<Place<P>>,
}

/// A line for people, such as `not weakly simple: cross-at-vertex at 3 (curve 0, edge 1)`. Its wording may change.
impl<P: fmt::Debug> fmt::Display for Report<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.verdict.as_str().replace('-', " "))?;
        let Some(Place { at, curve, edge }) = &self.place else { return Ok(()) };
        let what = self.fault.map_or("touches", Fault::as_str);
        write!(f, ": {what} at {at:?} (curve {curve}, edge {edge})")
    }
}

impl<P> Report<P> {
    /// The report on simple curves.
    #[doc(hidden)]
    pub fn simple() -> Self {
        Self { verdict: Verdict::Simple, fault: None, place: None }
    }

    /// The report on weakly simple curves whose first contact is at `place`.
    #[doc(hidden)]
    pub fn touching(place: Place<P>) -> Self {
        Self { verdict: Verdict::WeaklySimple, fault: None, place: Some(place) }
    }

    /// The report on curves that have `fault` at `place`.
    #[doc(hidden)]
    pub fn failing(fault: Fault, place: Place<P>) -> Self {
        Self { verdict: Verdict::NotWeaklySimple, fault: Some(fault), place: Some(place) }
    }

    pub(crate) fn standing_still() -> Self {
        Self { verdict: Verdict::WeaklySimple, fault: None, place: None }
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Whether the verdict is [`Verdict::Simple`] or [`Verdict::WeaklySimple`].
    pub fn is_weakly_simple(&self) -> bool {
        self.verdict != Verdict::NotWeaklySimple
    }

    /// The kind of fault, exactly when the curves are not weakly simple.
    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    /// The place of the fault, or else the first contact along the curves.
    ///
    /// It is `None` for simple curves, and when only a walk of no darts keeps them from being simple.
    pub fn place(&self) -> Option<&Place<P>> {
        self.place.as_ref()
    }

    /// The same report with its place put in other terms.
    #[doc(hidden)]
    pub fn map_place<Q>(self, convert: impl FnOnce(Place<P>) -> Place<Q>) -> Report<Q> {
        Report { verdict: self.verdict, fault: self.fault, place: self.place.map(convert) }
    }
}
