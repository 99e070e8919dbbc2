//! The verdict on a layer.

use super::features::Layer;
use super::misfits::{Misfit, MisfitKind, Misfits};
use super::overlay::Overlay;
use crate::noding::{Budget, Noder, Rounding};
use crate::verdict::CutLimit;
use crate::{Error, Fill};

/// How a feature stands in its layer. The layer is a coverage if all fit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fit {
    /// It is valid, and fits every other valid feature.
    Fits,
    /// It is not OGC-valid, and was not compared with the others.
    Invalid,
    /// It is valid, but does not fit some other valid feature.
    Misfit(Misfit),
}

pub(crate) fn check_coverage(
    limit: CutLimit,
    layer: &Layer,
    gap: Option<f64>,
) -> Result<Vec<Fit>, Error> {
    let _span = tracing::debug_span!("check coverage").entered();
    let gap = gap.map(Error::unless_positive).transpose()?;
    let budget = Budget::new(limit, &layer.outline);
    let mut misfits = Misfits::of_layer(layer, budget)?;
    if let Some(width) = gap {
        let valid = layer.select(|feature| layer.features[feature].is_valid)?;
        let overlay =
            Overlay::new(valid, layer, Fill::NonZero, Noder::new(Rounding::DOUBLES, budget))?;
        for darts in overlay.narrow_gaps(width, budget)? {
            let neighbor =
                |&dart: &u32| Some((dart, *overlay.claims(overlay.face_across(dart)).first()?));
            let neighbors: Vec<_> = darts.iter().filter_map(neighbor).collect();
            let first = neighbors.first().map_or(0, |&(_, feature)| feature);
            let second = neighbors
                .iter()
                .map(|&(_, feature)| feature)
                .find(|&it| it != first)
                .unwrap_or(first);
            for (dart, feature) in neighbors {
                let other = if feature == first { second } else { first };
                misfits.add(feature, other, MisfitKind::Gap, || overlay.edge(dart)[0]);
            }
        }
    }
    let fit =
        |(misfit, feature): (Option<Misfit>, &super::features::Feature)| match feature.is_valid {
            true => misfit.map_or(Fit::Fits, Fit::Misfit),
            false => Fit::Invalid,
        };
    Ok(misfits.0.into_iter().zip(&layer.features).map(fit).collect())
}
