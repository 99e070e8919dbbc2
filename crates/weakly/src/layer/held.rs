//! The polygons of a file's layers, held once while they are judged or fitted.

use std::collections::HashMap;

use geo_types::{MultiPolygon, Polygon};
use weakly_geo::{Checker, CoverageOptions, Error, Fit, LayerError, MAX_LAYER_VERTICES};

use super::heights::{self, Values};
use super::{Claims, Fitter};

/// Features by their layers. They are numbered in the order in which they are added.
#[derive(Debug, Default)]
pub struct Layers {
    layers: Vec<Layer>,
    by_name: HashMap<Option<String>, usize>,
    /// The features that are known to be invalid before they are judged together.
    invalid: Vec<usize>,
    features: usize,
    vertices: usize,
}

/// A *piece* is a polygon or a multipolygon. A feature is one, unless it is a collection.
#[derive(Debug, Default)]
pub(crate) struct Layer {
    pub name: Option<String>,
    pub pieces: Vec<Vec<Polygon>>,
    /// For each piece, its feature.
    pub features: Vec<usize>,
    /// The pieces that take no part, each with its feature. They are only drawn.
    pub aside: Vec<(usize, Vec<Polygon>)>,
    /// Whether some piece's validity is not known yet.
    has_unjudged: bool,
    /// By piece, for those that have any.
    heights: HashMap<usize, Vec<Values>>,
}

/// What a piece has become.
#[derive(Debug)]
pub(super) struct Share {
    feature: usize,
    /// Its number among the feature's pieces.
    pub piece: usize,
    pub polygons: MultiPolygon,
    pub heights: Values,
    pub gained: f64,
    pub lost: f64,
    pub snapped: Option<f64>,
}

/// The pieces that have changed, in order.
#[derive(Debug)]
pub struct Shares(Vec<Share>);

impl Shares {
    pub(super) fn of(&self, feature: usize) -> &[Share] {
        let rest = &self.0[self.0.partition_point(|share| share.feature < feature)..];
        &rest[..rest.partition_point(|share| share.feature == feature)]
    }
}

impl Layers {
    /// Adds the next feature. One that could not be read has the default claims.
    ///
    /// # Errors
    ///
    /// If its vertices pass the limit. That is for all layers together, as all are held at once.
    pub fn add(&mut self, claims: Claims) -> Result<(), LayerError> {
        let feature = self.features;
        self.features += 1;
        self.vertices += claims.vertices;
        if self.vertices > MAX_LAYER_VERTICES {
            return Err(Error::TooLarge { limit: MAX_LAYER_VERTICES }.into());
        }
        let is_invalid = claims.is_valid == Some(false);
        self.invalid.extend(is_invalid.then_some(feature));
        if claims.pieces.is_empty() {
            return Ok(());
        }
        let layer = self.named(claims.layer);
        layer.has_unjudged |= claims.is_valid.is_none();
        for (polygons, heights) in claims.pieces {
            if is_invalid {
                layer.aside.push((feature, polygons));
                continue;
            }
            if !heights.is_empty() {
                layer.heights.insert(layer.pieces.len(), heights);
            }
            layer.pieces.push(polygons);
            layer.features.push(feature);
        }
        Ok(())
    }

    fn named(&mut self, name: Option<String>) -> &mut Layer {
        let last = self.layers.len().checked_sub(1).filter(|&last| self.layers[last].name == name);
        let number = last.unwrap_or_else(|| {
            *self.by_name.entry(name).or_insert_with_key(|name| {
                self.layers.push(Layer { name: name.clone(), ..Layer::default() });
                self.layers.len() - 1
            })
        });
        &mut self.layers[number]
    }

    /// How many vertices are held.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The layers that have polygons.
    pub(crate) fn all(&self) -> &[Layer] {
        &self.layers
    }

    /// The fit of each feature in its own layer.
    ///
    /// # Errors
    ///
    /// As for [`check_coverage`](crate::check_coverage).
    pub fn check(&self, checker: Checker, gap: Option<f64>) -> Result<Vec<Fit>, LayerError> {
        let mut fits = vec![Fit::Fits; self.features];
        for layer in &self.layers {
            let found = match layer.has_unjudged {
                true => checker.check_coverage(&layer.pieces, gap),
                false => checker.check_coverage_of_valid(&layer.pieces, gap),
            };
            let found = found.map_err(|error| layer.renumber(error))?;
            for (mut fit, &feature) in found.into_iter().zip(&layer.features) {
                if let Fit::Misfit(misfit) = &mut fit {
                    misfit.other = layer.features[misfit.other];
                }
                if matches!(fits[feature], Fit::Fits) {
                    fits[feature] = fit;
                }
            }
        }
        self.invalid.iter().for_each(|&feature| fits[feature] = Fit::Invalid);
        Ok(fits)
    }

    /// Makes each layer a coverage, and lets go of it.
    ///
    /// # Errors
    ///
    /// As for [`make_coverage`](crate::make_coverage).
    pub fn fit(self, fitter: &Fitter, coverage: &CoverageOptions) -> Result<Shares, LayerError> {
        let mut shares = Vec::new();
        for layer in self.layers {
            let mending = fitter.mending();
            let mending = if layer.heights.is_empty() { mending } else { mending.with_sources() };
            let outcomes =
                fitter.checker().make_coverage(&layer.pieces, &coverage.with_mending(mending));
            let outcomes = outcomes.map_err(|error| layer.renumber(error))?;
            drop(layer.pieces);
            let mut first_piece = 0;
            for (number, (outcome, &feature)) in
                outcomes.into_iter().zip(&layer.features).enumerate()
            {
                if layer.features[first_piece] != feature {
                    first_piece = number;
                }
                let heights = heights::carried(&layer.heights, number, outcome.sources());
                let (gained, lost, snapped) = (outcome.gained(), outcome.lost(), outcome.snapped());
                let piece = number - first_piece;
                let share =
                    |polygons| Share { feature, piece, polygons, heights, gained, lost, snapped };
                shares.extend(outcome.into_rebuilt().map(share));
            }
        }
        shares.sort_unstable_by_key(|share| (share.feature, share.piece));
        Ok(Shares(shares))
    }
}

impl Layer {
    fn renumber(&self, mut error: LayerError) -> LayerError {
        error.feature = error.feature.map(|piece| self.features[piece]);
        error
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_passed_while_features_are_added() {
        let (mut layers, with) =
            (Layers::default(), |vertices| Claims { vertices, ..Claims::default() });
        layers.add(with(MAX_LAYER_VERTICES)).unwrap();
        let refusal = layers.add(with(1)).unwrap_err();
        assert_eq!(refusal.error, Error::TooLarge { limit: MAX_LAYER_VERTICES });
    }
}
