//! What the caller gets back.

use std::ops::Range;

use geo_types::{Coord, LineString, MultiPolygon, Polygon};

use super::rings::{Origin, TaggedRings};
use crate::Scalar;
use crate::input::{Outline, narrow};

/// The result of [`Checker::make_valid`](crate::Checker::make_valid).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct MakeValidOutcome<T: Scalar = f64> {
    rebuilt: Option<MultiPolygon<T>>,
    sources: Vec<Source>,
    crossings: usize,
    islands: usize,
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
    pub(super) const UNCHANGED: Self =
        Self { rebuilt: None, sources: Vec::new(), crossings: 0, islands: 0 };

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
        self.crossings
    }

    /// How many holes were dropped for lying wholly inside other holes. They may have been meant as islands, which
    /// [`Fill::EvenOdd`](crate::Fill::EvenOdd) keeps.
    pub fn dropped_islands(&self) -> usize {
        self.islands
    }

    /// One for each vertex of the rebuilt polygons, in order, if
    /// [`with_sources`](crate::MakeValidOptions::with_sources) asked for them. They serve to carry Z and M along.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }
}

/// Gathers the result, polygon by polygon. Each has a *rank*: the number of an input curve, which gives its place.
pub(super) struct Gathered<'a, T: Scalar> {
    input: &'a Outline,
    polygons: Vec<(usize, Polygon<T>, Vec<Source>)>,
    wants_sources: bool,
}

impl<'a, T: Scalar> Gathered<'a, T> {
    pub fn new(input: &'a Outline, wants_sources: bool) -> Self {
        Self { input, polygons: Vec::new(), wants_sources }
    }

    /// Adds a polygon of the input as it was given, repeats included.
    pub fn keep(&mut self, curves: Range<usize>) {
        let input = self.input;
        let sources = curves.clone().filter(|_| self.wants_sources).flat_map(|curve| {
            let vertices = input.given_vertices(input.curves[curve].points()).enumerate();
            vertices.map(move |(vertex, _)| Source { curve, vertex, share: 0.0 })
        });
        self.polygons.push((curves.start, input.given_polygon(curves), sources.collect()));
    }

    /// Adds the polygon of these curves of `rings`.
    pub fn add(&mut self, rank: usize, rings: &TaggedRings, curves: Range<usize>) {
        let spans = &rings.outline.curves[curves];
        let ring =
            |&span| LineString(rings.outline.path(span).iter().copied().map(narrow).collect());
        let polygon = Polygon::new(ring(&spans[0]), spans[1..].iter().map(ring).collect());
        let vertices =
            spans.iter().filter(|_| self.wants_sources).flat_map(|&span| rings.ring(span));
        let sources = vertices.map(|(point, tag)| source(self.input, point, tag.origin));
        self.polygons.push((rank, polygon, sources.collect()));
    }

    pub fn finish(mut self, crossings: usize, islands: usize) -> MakeValidOutcome<T> {
        self.polygons.sort_by_key(|&(rank, ..)| rank);
        let sources = self.polygons.iter().flat_map(|(.., sources)| sources).copied().collect();
        let polygons = self.polygons.into_iter().map(|(_, polygon, _)| polygon).collect();
        MakeValidOutcome { rebuilt: Some(polygons), sources, crossings, islands }
    }
}

pub(super) fn source(input: &Outline, point: Coord, origin: Origin) -> Source {
    let place = input.place_of(origin.point());
    if origin.is_vertex() {
        return Source {
            curve: place.curve,
            vertex: place.edge + usize::from(!input.has_edge(origin.point())),
            share: 0.0,
        };
    }
    // The longer axis is the one that rounding disturbs least. Halves cannot overflow.
    let [from, to] = input.edge(origin.point());
    let (along, offset) = (to / 2.0 - from / 2.0, point / 2.0 - from / 2.0);
    let share = if along.x.abs() > along.y.abs() { offset.x / along.x } else { offset.y / along.y };
    Source {
        curve: place.curve,
        vertex: place.edge,
        share: if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) },
    }
}
