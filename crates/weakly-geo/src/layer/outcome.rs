//! What the caller gets back for each feature.

use std::ops::Range;

use foldhash::HashMap;
use geo_types::MultiPolygon;

use super::features::Layer;
use super::owners::Transfer;
use crate::exact::{Key, key};
use crate::filter::boxes::corners;
use crate::input::Outline;
use crate::region::parts;
use crate::repair::{Gathered, Polygons, first_damaged};
use crate::{Scalar, Source};

/// What [`Checker::make_coverage`](crate::Checker::make_coverage) made of one feature.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct CoverageOutcome<T: Scalar = f64> {
    rebuilt: Option<MultiPolygon<T>>,
    sources: Vec<(usize, Source)>,
    pub(super) transfer: Transfer,
    pub(super) snapped: f64,
}

impl<T: Scalar> CoverageOutcome<T> {
    /// The feature's new polygons, or `None` if it needed no change. If it lost everything there are none.
    pub fn rebuilt(&self) -> Option<&MultiPolygon<T>> {
        self.rebuilt.as_ref()
    }

    /// As [`rebuilt`](Self::rebuilt), by value.
    pub fn into_rebuilt(self) -> Option<MultiPolygon<T>> {
        self.rebuilt
    }

    /// The area of the gaps that it was given.
    pub fn gained(&self) -> f64 {
        self.transfer.gained
    }

    /// The area that it claimed, and that went to other features.
    pub fn lost(&self) -> f64 {
        self.transfer.lost
    }

    /// As [`MakeValidOutcome::snapped`](crate::MakeValidOutcome::snapped), for the layer as a whole.
    pub fn snapped(&self) -> Option<f64> {
        Some(self.snapped).filter(|&distance| distance > 0.0 && self.rebuilt.is_some())
    }

    /// One for each vertex of the rebuilt polygons, in order, if
    /// [`with_sources`](crate::MakeValidOptions::with_sources) asked for them: the feature that it comes from, and the place
    /// in that. It is the feature's own wherever the vertex lies on its old boundary.
    pub fn sources(&self) -> &[(usize, Source)] {
        &self.sources
    }

    pub(super) fn unchanged() -> Self {
        Self { rebuilt: None, sources: Vec::new(), transfer: Transfer::default(), snapped: 0.0 }
    }

    /// The outcome for a feature that has come out as `new`. Parts that have the edges that they had are put back as they
    /// were given, unless it `drops_repeats` and they have any.
    pub(super) fn new(
        layer: &Layer,
        feature: usize,
        new: &Polygons,
        drops_repeats: bool,
        wants_sources: bool,
    ) -> Self {
        let (input, curves) = (&layer.outline, layer.features[feature].curves.clone());
        let old: Vec<_> = parts(&layer.shells[curves.clone()])
            .map(|own| curves.start + own.start..curves.start + own.end)
            .collect();
        let has_repeats = |curves: &Range<usize>| {
            input.curves[curves.clone()]
                .iter()
                .any(|span| input.given_vertices(span.points()).count() > span.points().len())
        };
        let may_stay = |curves: &Range<usize>| {
            layer.shells[curves.start].is_some() && !(drops_repeats && has_repeats(curves))
        };
        let by_summary: HashMap<_, _> = old
            .iter()
            .zip(0..)
            .filter(|(curves, _)| may_stay(curves))
            .map(|(curves, part)| (summary(input, curves), part))
            .collect();
        let original = |curves: Range<usize>| {
            let part: usize = *by_summary.get(&summary(&new.rings.outline, &curves))?;
            (sorted_edges(input, &old[part]) == sorted_edges(&new.rings.outline, &curves))
                .then_some(part)
        };
        let originals: Vec<_> = parts(&new.shells).map(original).collect();
        if layer.features[feature].is_valid
            && originals.len() == old.len()
            && !originals.contains(&None)
        {
            return Self::unchanged();
        }
        let mut gathered = Gathered::new(input, wants_sources);
        let rank = old.get(first_damaged(&originals, old.len())).map_or(0, |curves| curves.start);
        for (curves, original) in parts(&new.shells).zip(originals) {
            match original {
                Some(part) => gathered.keep(old[part].clone(), &layer.shells),
                None => gathered.add(rank, &new.rings, curves),
            }
        }
        let (polygons, sources) = gathered.into_polygons();
        let in_feature = |source: Source| {
            let feature = layer.feature_of(source.curve);
            (
                feature,
                Source { curve: source.curve - layer.features[feature].curves.start, ..source },
            )
        };
        Self {
            rebuilt: Some(polygons),
            sources: sources.into_iter().map(in_feature).collect(),
            ..Self::unchanged()
        }
    }
}

/// The box of a polygon's shell, and how many rings and edges it and its shell have. Few polygons that differ agree in these.
fn summary(outline: &Outline, curves: &Range<usize>) -> ([Key; 2], [usize; 3]) {
    let (shell, last) = (outline.curves[curves.start], outline.curves[curves.end - 1].last);
    (corners(outline.path(shell)).map(key), [curves.len(), shell.edges().len(), last - shell.first])
}

/// For each ring its edges without their direction. The shell comes first, and the holes in order.
fn sorted_edges(outline: &Outline, curves: &Range<usize>) -> Vec<Vec<[Key; 2]>> {
    let of_ring = |span: &crate::input::Span| {
        let ends = span.edges().map(|edge| outline.edge(edge).map(key));
        let mut edges: Vec<_> = ends.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges
    };
    let mut rings: Vec<_> = outline.curves[curves.clone()].iter().map(of_ring).collect();
    rings[1..].sort_unstable();
    rings
}
