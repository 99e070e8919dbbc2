//! Verdicts and validity, for a batch.

use std::num::NonZeroUsize;

use numpy::PyArray1;
use pyo3::prelude::*;
use weakly::Options;
use weakly::report::Invalid;

use crate::batch::{Arrays, Failure, Shape, advise};
use crate::reports::location;
use crate::workers::{Indexed, for_each_shape};

/// 0 for a shape without curves, and from 1 on the verdicts in their order.
#[pyfunction]
pub fn check<'py>(
    py: Python<'py>,
    batch: Arrays<'_>,
    threads: Option<NonZeroUsize>,
) -> PyResult<(Bound<'py, PyArray1<u8>>, Indexed<Failure>)> {
    let batch = batch.borrow()?;
    let judge = |_, shape: Shape| {
        let finding = weakly::judge(&shape.content, &Options::default()).map_err(advise)?;
        Ok(finding.verdict())
    };
    let (verdicts, failures) = for_each_shape(py, &batch, threads, judge)?;
    let mut codes = vec![0; batch.kinds.len()];
    verdicts.into_iter().for_each(|(index, verdict)| codes[index] = 1 + verdict as u8);
    Ok((PyArray1::from_vec(py, codes), failures))
}

/// The name of its kind, and its point.
type Flaw = (&'static str, Py<PyAny>);

/// The indexes of the invalid shapes, and if `wants_reasons` their flaws.
#[pyfunction]
pub fn find_flaws(
    py: Python<'_>,
    batch: Arrays<'_>,
    threads: Option<NonZeroUsize>,
    wants_reasons: bool,
) -> PyResult<(Vec<usize>, Vec<Flaw>, Indexed<Failure>)> {
    let batch = batch.borrow()?;
    if !wants_reasons {
        let mark = |_, shape: Shape| Ok((!is_valid(&shape)?).then_some(()));
        let (invalid, failures) = for_each_shape(py, &batch, threads, mark)?;
        return Ok((invalid.into_iter().map(|(index, ())| index).collect(), Vec::new(), failures));
    }
    let (flaws, failures) = for_each_shape(py, &batch, threads, |_, shape| flaw(&shape))?;
    let to_python =
        |(index, Invalid { kind, spot, .. })| Ok((index, (kind, location(py, spot.at)?)));
    let (indexes, flaws) = flaws.into_iter().map(to_python).collect::<PyResult<_>>()?;
    Ok((indexes, flaws, failures))
}

fn is_valid(shape: &Shape) -> Result<bool, Failure> {
    let Some(geometry) = shape.geometry() else { return Ok(true) };
    Ok(shape.unclosed_ring.is_none() && weakly::is_valid(geometry).map_err(advise)?)
}

pub fn flaw(shape: &Shape) -> Result<Option<Invalid>, Failure> {
    let Some(geometry) = shape.geometry() else { return Ok(None) };
    if let Some(curve) = shape.unclosed_ring {
        return Ok(Invalid::unclosed(geometry, curve));
    }
    Ok(weakly::invalidity(geometry).map_err(advise)?.map(Invalid::from))
}
