//! Bare lists of points, which do not say which are holes.
//!
//! Valid lists cover what an odd number of them go round. They need no repair unless the options make another region of them.

use geo_types::LineString;
use weakly_geo::{Checker, Error, Fill, MakeValidOptions};
use weakly_io::Geometry;

use crate::{curves, is_valid};

/// Whether the geometry is valid lists, of which the options would change nothing.
pub(super) fn may_stay(
    checker: Checker,
    geometry: &Geometry,
    options: MakeValidOptions,
) -> Result<bool, Error> {
    let Some(rings) = curves::bare_rings(geometry) else { return Ok(false) };
    let has_repeats =
        || rings.iter().flat_map(LineString::lines).any(|edge| edge.start == edge.end);
    Ok(is_valid(geometry)?
        && !(options.snap().is_some() && has_repeats())
        && gives_even_odd_region(checker, &rings, options)?)
}

/// For valid lists.
pub(super) fn gives_even_odd_region(
    checker: Checker,
    rings: &[LineString],
    options: MakeValidOptions,
) -> Result<bool, Error> {
    let with_fill = |fill| MakeValidOptions::new().with_fill(fill);
    let fill = options.fill().unwrap_or_default();
    let is_same_rule = rings.len() < 2 || matches!(fill, Fill::NonZero | Fill::EvenOdd);
    if is_same_rule && options.with_fill(fill) == with_fill(fill) {
        return Ok(true);
    }
    let region = |options| checker.make_valid(rings, &options).map(|it| it.into_rebuilt());
    Ok(region(options)? == region(with_fill(Fill::EvenOdd))?)
}
