//! Puts the result together from rebuilt polygons and the input's own.

use std::ops::Range;

use geo_types::{Coord, LineString, MultiPolygon, Polygon};

use super::outcome::{Counts, MakeValidOutcome, Source};
use super::polygons::Polygons;
use super::undamaged;
use crate::Scalar;
use crate::input::{Outline, narrow};
use crate::noding::{Origin, TaggedRings};
use crate::region::{Shells, parts};

/// The result so far. Each polygon has a *rank*: the number of an input curve, which gives its place in the order.
pub(crate) struct Gathered<'a, T: Scalar> {
    input: &'a Outline,
    polygons: Vec<(usize, Polygon<T>, Vec<Source>)>,
    wants_sources: bool,
    /// Whether it is anything but the input's own polygons.
    pub is_changed: bool,
}

impl<'a, T: Scalar> Gathered<'a, T> {
    pub fn new(input: &'a Outline, wants_sources: bool) -> Self {
        Self { input, polygons: Vec::new(), wants_sources, is_changed: false }
    }

    /// Adds what became of a cluster, whose polygons are these `curves` of the input. `keep` adds one that needed no
    /// rebuilding, given its number and its curves in the cluster.
    pub fn add_cluster(
        &mut self,
        curves: &[Range<usize>],
        cluster: &Polygons,
        rebuilt: Option<Polygons>,
        keep: impl Fn(&mut Self, usize, Range<usize>),
    ) {
        let Some(rebuilt) = rebuilt else {
            return parts(&cluster.shells)
                .enumerate()
                .for_each(|(part, own)| keep(self, part, own));
        };
        if let [only] = curves {
            return self.add_all(only.start, &rebuilt);
        }
        self.is_changed = true;
        let (own, originals): (Vec<_>, _) =
            (parts(&cluster.shells).collect(), undamaged::originals(cluster, &rebuilt));
        let rank = curves[undamaged::first_damaged(&originals, curves.len())].start;
        for (new, original) in parts(&rebuilt.shells).zip(originals) {
            match original {
                Some(part) => keep(self, part, own[part].clone()),
                None => self.add(rank, &rebuilt.rings, new),
            }
        }
    }

    /// Adds a polygon of the input as it was given, repeats included. Rings without a shell are a polygon each.
    pub fn keep(&mut self, curves: Range<usize>, shells: &Shells) {
        let input = self.input;
        let rings_each = if shells[curves.start].is_some() { curves.len() } else { 1 };
        for curves in curves.step_by(rings_each).map(|first| first..first + rings_each) {
            let sources = curves.clone().filter(|_| self.wants_sources).flat_map(|curve| {
                let vertices = input.given_vertices(input.curves[curve].points()).enumerate();
                vertices.map(move |(vertex, _)| Source { curve, vertex, share: 0.0 })
            });
            self.polygons.push((curves.start, input.given_polygon(curves), sources.collect()));
        }
    }

    pub fn add_all(&mut self, rank: usize, polygons: &Polygons) {
        self.is_changed = true;
        parts(&polygons.shells).for_each(|curves| self.add(rank, &polygons.rings, curves));
    }

    /// Adds the polygon of these curves of `rings`.
    pub fn add(&mut self, rank: usize, rings: &TaggedRings, curves: Range<usize>) {
        self.is_changed = true;
        let spans = &rings.outline.curves[curves];
        let ring =
            |&span| LineString(rings.outline.path(span).iter().copied().map(narrow).collect());
        let polygon = Polygon::new(ring(&spans[0]), spans[1..].iter().map(ring).collect());
        let vertices =
            spans.iter().filter(|_| self.wants_sources).flat_map(|&span| rings.ring(span));
        let sources = vertices.map(|(point, tag)| source(self.input, point, tag.origin));
        self.polygons.push((rank, polygon, sources.collect()));
    }

    pub(super) fn finish(self, counts: Counts) -> MakeValidOutcome<T> {
        let (rebuilt, sources) = self.is_changed.then(|| self.into_polygons()).unzip();
        MakeValidOutcome { rebuilt, sources: sources.unwrap_or_default(), counts }
    }

    /// The polygons by rank, and the sources of their vertices.
    pub fn into_polygons(mut self) -> (MultiPolygon<T>, Vec<Source>) {
        self.polygons.sort_by_key(|&(rank, ..)| rank);
        let sources = self.polygons.iter().flat_map(|(.., sources)| sources).copied().collect();
        (self.polygons.into_iter().map(|(_, polygon, _)| polygon).collect(), sources)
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
