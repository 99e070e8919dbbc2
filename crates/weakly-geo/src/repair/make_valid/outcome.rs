//! What the caller gets back.

use geo_types::MultiPolygon;

use crate::Scalar;

/// The result of [`Checker::make_valid`](crate::Checker::make_valid).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct MakeValidOutcome<T: Scalar = f64> {
    pub(super) rebuilt: Option<MultiPolygon<T>>,
    pub(super) sources: Vec<Source>,
    pub(super) counts: Counts,
}

/// What a repair did on the way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Counts {
    pub crossings: usize,
    pub islands: usize,
    pub snapped: f64,
}

/// The place in the input that a vertex of the result comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Source {
    /// The number of the curve.
    pub curve: usize,
    /// The number of the vertex in it. A ring that was given without its closing vertex is numbered as if it had one.
    pub vertex: usize,
    /// 0 for that vertex itself. For a new one, how far it is along the edge to the next, up to 1.
    pub share: f64,
}

impl<T: Scalar> MakeValidOutcome<T> {
    /// The valid polygons, or `None` if the input was valid as it stood and nothing moved. With no area left there are
    /// none.
    pub fn rebuilt(&self) -> Option<&MultiPolygon<T>> {
        self.rebuilt.as_ref()
    }

    /// As [`rebuilt`](Self::rebuilt), by value.
    pub fn into_rebuilt(self) -> Option<MultiPolygon<T>> {
        self.rebuilt
    }

    /// Whether there are rebuilt polygons.
    pub fn is_changed(&self) -> bool {
        self.rebuilt.is_some()
    }

    /// How many pairs of crossing edges were cut.
    pub fn crossings(&self) -> usize {
        self.counts.crossings
    }

    /// How many holes were dropped for lying wholly inside other holes. They may have been meant as islands, which
    /// [`Fill::EvenOdd`](crate::Fill::EvenOdd) keeps.
    pub fn dropped_islands(&self) -> usize {
        self.counts.islands
    }

    /// If many edges lay within rounding of one another and had to be snapped together: a distance that no vertex or edge
    /// moved further than, beyond its rounding. It is at most 2⁻⁴⁰ of the largest coordinate, or about a cell of a grid.
    pub fn snapped(&self) -> Option<f64> {
        Some(self.counts.snapped).filter(|&distance| distance > 0.0)
    }

    /// One for each vertex of the rebuilt polygons, in order, if
    /// [`with_sources`](crate::MakeValidOptions::with_sources) asked for them. They serve to carry Z and M along.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }
}
