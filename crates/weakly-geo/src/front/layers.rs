//! The calls that take a whole layer.

use super::Checker;
use crate::layer::{self, Layer};
use crate::{CoverageOptions, CoverageOutcome, Fit, LayerError, Scalar, Split};

impl Checker {
    /// Says of each feature whether it is valid and fits all others, exactly. If all do, the layer is a *coverage*.
    ///
    /// Two valid features fit if their interiors are disjoint, and their boundaries meet only in vertices and edges that both
    /// have. With a `gap`, features also misfit if they border an enclosed gap that holds no circle wider than that. Bare rings
    /// have no shells, and so count as invalid.
    ///
    /// ```
    /// use geo_types::wkt;
    /// use weakly_geo::{Checker, Fit, MisfitKind};
    ///
    /// let layer = [wkt!(POLYGON((0 0,2 0,2 2,0 2))), wkt!(POLYGON((2 0,4 0,4 1,2 1)))];
    /// let Fit::Misfit(misfit) = Checker::new().check_coverage(&layer, None)?[0] else { panic!() };
    /// assert_eq!((misfit.kind, misfit.other, misfit.at), (MisfitKind::UnmatchedEdge, 1, (2.0, 1.0).into()));
    /// # Ok::<(), weakly_geo::LayerError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite or has no exact `f64`; if the gap is not positive and finite; past
    /// [`MAX_LAYER_VERTICES`](crate::MAX_LAYER_VERTICES); and if edges cross more often than the limit on cuts allows.
    pub fn check_coverage<T: Scalar, F: Split<T>>(
        &self,
        features: &[F],
        gap: Option<f64>,
    ) -> Result<Vec<Fit>, LayerError> {
        let layer = Layer::new(features.iter().map(F::rings), false)?;
        Ok(layer::check_coverage(self.max_cuts, &layer, gap)?)
    }

    /// As [`Self::check_coverage`], for a caller that has found every feature valid. It is for the crate `weakly` alone.
    #[doc(hidden)]
    pub fn check_coverage_of_valid<T: Scalar, F: Split<T>>(
        &self,
        features: &[F],
        gap: Option<f64>,
    ) -> Result<Vec<Fit>, LayerError> {
        let layer = Layer::new(features.iter().map(F::rings), true)?;
        Ok(layer::check_coverage(self.max_cuts, &layer, gap)?)
    }

    /// Makes any features a coverage, invalid ones too. There is one outcome for each, in order.
    ///
    /// - The result has passed the exact test of [`check_coverage`](Self::check_coverage).
    /// - A feature that needs no change is not rebuilt, and neither is any of a coverage.
    /// - No input vertex moves, unless the options ask for a grid or for snapping, or a crowd of edges must be
    ///   [snapped](CoverageOutcome::snapped).
    /// - A feature *claims* what make-valid would give it alone. Clear of rounding, a point with one claim stays with that
    ///   feature, and a point with several goes to one of them by the [rule](crate::OverlapRule). A point with none stays
    ///   empty, unless its gap is closed.
    ///
    /// ```
    /// use geo_types::wkt;
    /// use weakly_geo::{Checker, CoverageOptions, Fit, OverlapRule};
    ///
    /// let layer = [wkt!(POLYGON((0 0,3 0,3 2,0 2))), wkt!(POLYGON((2 0,4 0,4 2,2 2)))];
    /// let outcomes = Checker::new().make_coverage(&layer, &CoverageOptions::new().with_overlap(OverlapRule::First))?;
    /// assert_eq!(outcomes[0].rebuilt(), None);
    /// assert_eq!(outcomes[1].rebuilt(), Some(&wkt!(MULTIPOLYGON(((3 0,4 0,4 2,3 2,3 0))))));
    /// assert_eq!(outcomes[1].lost(), 2.0);
    ///
    /// // The whole new layer.
    /// let fitted: Vec<_> = (outcomes.into_iter().zip(layer))
    ///     .map(|(outcome, old)| outcome.into_rebuilt().unwrap_or_else(|| old.into()))
    ///     .collect();
    /// assert_eq!(Checker::new().check_coverage(&fitted, None)?, [Fit::Fits; 2]);
    /// # Ok::<(), weakly_geo::LayerError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`check_coverage`](Self::check_coverage) and [`make_valid`](Self::make_valid).
    pub fn make_coverage<T: Scalar, F: Split<T>>(
        &self,
        features: &[F],
        options: &CoverageOptions,
    ) -> Result<Vec<CoverageOutcome<T>>, LayerError> {
        let layer = Layer::new(features.iter().map(F::rings), false)?;
        Ok(layer::make_coverage(self.max_cuts, &layer, options)?)
    }
}
