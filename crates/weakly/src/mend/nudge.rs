//! Nudge, in which each vertex keeps its Z and M.

use weakly_geo::{Checker, Error};
use weakly_io::{Geometry, Path};

use super::{Changes, Mended};
use crate::curves;

pub(super) fn nudge(
    checker: Checker,
    geometry: &Geometry,
    open: bool,
    epsilon: Option<f64>,
) -> Result<Option<Mended>, Error> {
    let outcome = checker.nudge(&curves::of(geometry, open), epsilon)?;
    if !outcome.is_changed() {
        return Ok(None);
    }
    let changes = Changes { epsilon: Some(outcome.epsilon()), ..Changes::default() };
    let mut moved = geometry.clone();
    for ((_, path), mut line) in moved.curves_mut().zip(outcome.into_curves()) {
        // A list that had no closing vertex gets none.
        line.0.truncate(path.coords().len());
        let [z, m] = [path.z(), path.m()].map(|values| values.map(<[f64]>::to_vec));
        *path = Path::new(line.0).with_z(z).with_m(m);
    }
    Ok(Some(Mended { geometry: moved, changes }))
}
