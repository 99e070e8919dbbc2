//! The features of a layer, and selections of their rings.

use std::fmt;
use std::ops::Range;

use crate::filter::boxes::{Bounds, BoxTree, Entry, corners};
use crate::filter::with_outline;
use crate::input::{Curves, Given, Outline};
use crate::noding::TaggedRings;
use crate::region::{invalidity, shells_of};
use crate::repair::Polygons;
use crate::{Error, Scalar};

/// The most vertices that a layer may have. Mending takes about 260 bytes for each.
pub const MAX_LAYER_VERTICES: usize = 50_000_000;

/// How many pairs of boxes may be compared for each feature. Past that, all count as neighbours.
const WORK_PER_FEATURE: usize = 256;

/// Why a layer could not be judged or mended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayerError {
    /// The number of the feature at fault, if it is one feature's. Curves then count within it.
    pub feature: Option<usize>,
    /// What went wrong.
    pub error: Error,
}

impl fmt::Display for LayerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.feature, self.error) {
            (Some(feature), error) => write!(f, "feature {feature}: {error}"),
            (None, Error::TooLarge { limit }) => {
                write!(f, "the layer has more than {limit} vertices, which is the limit")
            }
            (None, error) => error.fmt(f),
        }
    }
}

impl std::error::Error for LayerError {}

impl From<Error> for LayerError {
    fn from(error: Error) -> Self {
        Self { feature: None, error }
    }
}

/// All features, as they were given.
#[derive(Default)]
pub(crate) struct Layer {
    pub(super) outline: Outline,
    /// For each ring its shell, counted within its feature.
    pub(super) shells: Vec<Option<usize>>,
    pub(super) features: Vec<Feature>,
}

pub(super) struct Feature {
    pub curves: Range<usize>,
    pub is_valid: bool,
}

impl Layer {
    pub(crate) fn new<'a, T: Scalar + 'a>(
        features: impl Iterator<Item = Given<'a, T>> + Clone,
        are_known_valid: bool,
    ) -> Result<Self, LayerError> {
        let mut layer = Self::default();
        // Growing by steps would touch three times the memory.
        let vertices: usize = features.clone().map(|given| given.vertex_count()).sum();
        layer.outline.points.reserve_exact(vertices.min(MAX_LAYER_VERTICES));
        for (number, given) in features.enumerate() {
            layer
                .add(&given, are_known_valid)
                .map_err(|error| LayerError { feature: Some(number), error })?;
            if layer.outline.points.len() > MAX_LAYER_VERTICES {
                return Err(Error::TooLarge { limit: MAX_LAYER_VERTICES }.into());
            }
        }
        layer.outline.points.shrink_to_fit();
        Ok(layer)
    }

    fn add<T: Scalar>(&mut self, given: &Given<'_, T>, is_known_valid: bool) -> Result<(), Error> {
        let first = self.shells.len();
        if let Given::Polygons(polygons) = given {
            self.shells.extend(shells_of(polygons));
        }
        let is_valid = if is_known_valid {
            given.add_to(&mut self.outline).map(|()| true)
        } else {
            with_outline(given, |outline, suspects| {
                // Bare rings have no shells.
                self.shells.resize(first + outline.curves.len(), None);
                self.outline.append(outline);
                Ok(invalidity(outline, &self.shells[first..], suspects).is_none())
            })
        }?;
        self.features.push(Feature { curves: first..self.shells.len(), is_valid });
        Ok(())
    }

    /// The feature that has this curve.
    pub(super) fn feature_of(&self, curve: usize) -> usize {
        self.features.partition_point(|feature| feature.curves.end <= curve)
    }

    pub(super) fn select(&self, is_chosen: impl Fn(usize) -> bool) -> Result<OwnedRings, Error> {
        let (mut selection, chosen) =
            (OwnedRings::default(), (0..self.features.len()).filter(|&it| is_chosen(it)));
        let spans = chosen
            .clone()
            .flat_map(|feature| &self.outline.curves[self.features[feature].curves.clone()]);
        selection.rings.reserve(spans.map(|span| span.points().len()).sum());
        chosen
            .into_iter()
            .try_for_each(|feature| selection.add_input(self, feature))
            .map(|()| selection)
    }

    /// For each feature, whether it is `marked` or its box meets that of one that is.
    pub(super) fn with_neighbors(&self, marked: &[bool]) -> Vec<bool> {
        let (mut near, mut tree) = (marked.to_vec(), BoxTree::default());
        if !marked.contains(&true) || !marked.contains(&false) {
            return near;
        }
        for (number, feature) in
            self.features.iter().enumerate().filter(|(_, it)| !it.curves.is_empty())
        {
            let spans = &self.outline.curves[feature.curves.clone()];
            let points = &self.outline.points[spans[0].first..=spans[spans.len() - 1].last];
            tree.add(number, Bounds::around(corners(points), 0.0, self.outline.points[0]));
        }
        let spread = |a: Entry, b: Entry| {
            near[a.item()] |= marked[b.item()];
            near[b.item()] |= marked[a.item()];
            Ok(())
        };
        match tree.find_pairs(WORK_PER_FEATURE * marked.len(), spread) {
            Ok(()) => near,
            Err(_) => vec![true; marked.len()],
        }
    }
}

/// The rings of some features, in the order of those.
#[derive(Default)]
pub(super) struct OwnedRings {
    pub rings: TaggedRings,
    /// For each ring, its feature.
    pub owners: Vec<u32>,
    /// For each ring its shell, counted within its feature.
    pub shells: Vec<Option<usize>>,
}

impl OwnedRings {
    pub fn add_input(&mut self, layer: &Layer, feature: usize) -> Result<(), Error> {
        let curves = layer.features[feature].curves.clone();
        self.shells.extend(&layer.shells[curves.clone()]);
        self.owners.resize(self.shells.len(), feature as u32);
        layer.outline.curves[curves]
            .iter()
            .try_for_each(|&span| self.rings.add_input(&layer.outline, span))
    }

    pub fn add(
        &mut self,
        feature: usize,
        Polygons { rings, shells, .. }: &Polygons,
    ) -> Result<(), Error> {
        self.shells.extend(shells);
        self.owners.resize(self.shells.len(), feature as u32);
        rings.outline.curves.iter().try_for_each(|&span| self.rings.add_copy(rings, span))
    }

    pub fn features(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        by_owner(&self.owners)
    }
}

/// Each feature's number with its curves, given the feature of each curve.
pub(super) fn by_owner(owners: &[u32]) -> impl Iterator<Item = (usize, Range<usize>)> {
    owners.chunk_by(|a, b| a == b).scan(0, |end, rings| {
        *end += rings.len();
        Some((rings[0] as usize, *end - rings.len()..*end))
    })
}
