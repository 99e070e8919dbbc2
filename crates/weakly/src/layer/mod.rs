//! Features that must fit one another.
//!
//! A [`Fitter`] reduces each feature to its [`Claims`]. [`Layers`] holds those, and nothing else of the features, while they
//! are judged or fitted. The fitter then puts each feature's [`Shares`] in the place of its polygons.

mod fitter;
mod heights;
mod held;
mod tearing;

pub use fitter::{Claims, Fitter};
pub(crate) use held::Layer;
pub use held::{Layers, Shares};
pub use tearing::{Sightings, Watch};
use weakly_geo::{CoverageOptions, Fit, LayerError, MakeValidOptions};
use weakly_io::{Feature, Geometry};

use crate::{Mended, Options};

/// One of a layer's features. It is made from a `&Feature`, a `&Geometry` or an `Option<&Geometry>`.
///
/// A `Feature` brings its format's [rule for filling](Feature::fill_rule), and need fit only the features of its own
/// [layer](Feature::layer).
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    geometry: Option<&'a Geometry>,
    feature: Option<&'a Feature>,
}

impl<'a> From<&'a Feature> for Member<'a> {
    fn from(feature: &'a Feature) -> Self {
        Self { geometry: feature.geometry(), feature: Some(feature) }
    }
}

impl<'a> From<&'a Geometry> for Member<'a> {
    fn from(geometry: &'a Geometry) -> Self {
        Some(geometry).into()
    }
}

impl<'a> From<Option<&'a Geometry>> for Member<'a> {
    fn from(geometry: Option<&'a Geometry>) -> Self {
        Self { geometry, feature: None }
    }
}

/// Says of each feature whether it fits the others, as [`Checker::check_coverage`](weakly_geo::Checker::check_coverage)
/// does for polygons.
///
/// Points and lines fit if they are valid. Each polygon or multipolygon of a collection must fit the rest of that
/// collection too. If [`Options::stored_as`] is a format without holes, a sound keyhole counts as the polygon that it
/// stands for.
///
/// # Errors
///
/// If a coordinate is not finite, `gap` is not positive, or past a limit.
pub fn check_coverage<'a>(
    features: impl IntoIterator<Item = impl Into<Member<'a>>>,
    gap: Option<f64>,
    options: &Options,
) -> Result<Vec<Fit>, LayerError> {
    let (fitter, mut layers) = (Fitter::new(MakeValidOptions::new(), options), Layers::default());
    for (index, member) in features.into_iter().enumerate() {
        layers.add(fitter.claims_if_valid(member.into()).map_err(of_feature(index))?)?;
    }
    layers.check(options.checker, gap)
}

/// Makes features fit one another, as [`Checker::make_coverage`](weakly_geo::Checker::make_coverage) does polygons. Each
/// gets `None` if it needs no change.
///
/// Z and M are carried along; a vertex on none of a feature's own edges takes them from the neighbour that it comes from.
/// Points, lines, bare lists, keyholes and the [`Options`] fare as with make-valid in [`mend`](crate::mend). Each polygon
/// or multipolygon of a collection is fitted as if it were a feature.
///
/// ```
/// use weakly::geo::{CoverageOptions, Fit, OverlapRule};
/// use weakly::geo_types::wkt;
/// use weakly::{Options, check_coverage, make_coverage};
///
/// let lots = [wkt!(POLYGON((0. 0.,4. 0.,4. 4.,0. 4.))), wkt!(POLYGON((3. 0.,7. 0.,7. 4.,3. 4.)))];
/// let lots = lots.map(weakly::io::Geometry::from);
/// assert!(matches!(check_coverage(&lots, None, &Options::default())?[0], Fit::Misfit(_)));
///
/// let first_wins = CoverageOptions::new().with_overlap(OverlapRule::First);
/// let mended = make_coverage(&lots, &first_wins, &Options::default())?;
/// assert_eq!(mended[1].as_ref().unwrap().changes.lost, Some(4.0));
/// # Ok::<(), weakly::geo::LayerError>(())
/// ```
///
/// # Errors
///
/// If a coordinate is not finite, a distance is not positive, or past a limit.
pub fn make_coverage<'a>(
    features: impl IntoIterator<Item = impl Into<Member<'a>>>,
    coverage: &CoverageOptions,
    options: &Options,
) -> Result<Vec<Option<Mended>>, LayerError> {
    let members: Vec<Member> = features.into_iter().map(Into::into).collect();
    let (fitter, mut layers) = (Fitter::new(coverage.mending(), options), Layers::default());
    for (index, &member) in members.iter().enumerate() {
        layers.add(fitter.claims(member).map_err(of_feature(index))?)?;
    }
    let shares = layers.fit(&fitter, coverage)?;
    let finish = |(index, member)| fitter.finish(member, index, &shares).map_err(of_feature(index));
    members.into_iter().enumerate().map(finish).collect()
}

fn of_feature(index: usize) -> impl Fn(weakly_geo::Error) -> LayerError {
    move |error| {
        let mut error = LayerError::from(error);
        error.feature = Some(index);
        error
    }
}
