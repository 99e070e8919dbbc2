//! Notes, for a batch.

use std::num::NonZeroUsize;

use pyo3::prelude::*;
use weakly::Note;

use crate::batch::Given;
use crate::shape::{Failure, Shape};
use crate::workers::{Indexed, for_each_shape};

/// Its kind, point, curve and edge, and the keyword of its fix with any value.
type Fields = (&'static str, (f64, f64), usize, usize, (&'static str, Option<String>));

/// The notes of each shape that has some.
#[pyfunction]
pub fn lint(
    py: Python<'_>,
    batch: Given<'_>,
    threads: Option<NonZeroUsize>,
    is_projected: bool,
) -> PyResult<(Indexed<Vec<Fields>>, Indexed<Failure>)> {
    let fields = |Note { kind, at, curve, edge, fix, .. }| {
        (kind.as_str(), at.x_y(), curve, edge, weakly::report::setting(fix))
    };
    let lint = |_, shape: Shape| {
        let Some(geometry) = shape.geometry() else { return Ok(None) };
        let points = geometry.curves().flat_map(|(_, path)| path.coords());
        if !points.fold(true, |all, point| all & point.x.is_finite() & point.y.is_finite()) {
            return Err("a vertex is not finite".to_owned());
        }
        let is_in_degrees = if is_projected { Some(false) } else { shape.is_in_degrees() };
        let notes = weakly::lint_with(geometry, is_in_degrees, None);
        Ok((!notes.is_empty()).then(|| notes.into_iter().map(fields).collect()))
    };
    for_each_shape(py, &batch.borrow()?, threads, lint)
}
