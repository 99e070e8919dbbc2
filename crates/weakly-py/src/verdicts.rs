//! Verdicts and validity, for a batch.

use std::num::NonZeroUsize;

use numpy::{Element, PyArray1};
use pyo3::prelude::*;
use weakly::Options;
use weakly::report::Invalid;

use crate::batch::Given;
use crate::reports::location;
use crate::shape::{Failure, Shape, advise};
use crate::workers::{Indexed, for_each_shape};

type Answers<'py, T> = PyResult<(Bound<'py, PyArray1<T>>, Indexed<Failure>)>;

/// One answer for each shape. `work` gives only those that are not the `usual` one.
fn answer_each<'py, T: Element + Copy>(
    py: Python<'py>,
    batch: &Given<'_>,
    threads: Option<NonZeroUsize>,
    [usual, failed]: [T; 2],
    work: impl Fn(Shape) -> Result<Option<T>, Failure> + Sync,
) -> Answers<'py, T> {
    let batch = batch.borrow()?;
    let (unusual, failures) = for_each_shape(py, &batch, threads, |_, shape| work(shape))?;
    let mut answers = vec![usual; batch.count()];
    unusual.into_iter().for_each(|(index, answer)| answers[index] = answer);
    failures.iter().for_each(|&(index, _)| answers[index] = failed);
    Ok((PyArray1::from_slice(py, &answers), failures))
}

/// 0 for a shape without curves, 1 to 3 for the verdicts in their order, 4 for a failure and 5 for a missing shape.
#[pyfunction]
pub fn check<'py>(
    py: Python<'py>,
    batch: Given<'_>,
    threads: Option<NonZeroUsize>,
) -> Answers<'py, u8> {
    answer_each(py, &batch, threads, [0, 4], |shape| {
        let finding = weakly::judge(shape.content(), &Options::default()).map_err(advise)?;
        let verdict = finding.verdict().map(|verdict| 1 + verdict as u8);
        Ok(shape.geometry().map_or(Some(5), |_| verdict))
    })
}

#[pyfunction]
pub fn is_valid<'py>(
    py: Python<'py>,
    batch: Given<'_>,
    threads: Option<NonZeroUsize>,
) -> Answers<'py, bool> {
    answer_each(py, &batch, threads, [true, false], |shape| {
        let closed = shape.geometry().filter(|_| shape.unclosed_ring().is_none());
        let is_valid = closed.map_or(Ok(false), weakly::is_valid).map_err(advise)?;
        Ok((!is_valid).then_some(false))
    })
}

/// The name of its kind, and its point.
type Flaw = (&'static str, Py<PyAny>);

/// The shapes that are not valid. A missing one has no flaw.
#[pyfunction]
pub fn find_flaws(
    py: Python<'_>,
    batch: Given<'_>,
    threads: Option<NonZeroUsize>,
) -> PyResult<(Indexed<Option<Flaw>>, Indexed<Failure>)> {
    let find = |_, shape: Shape| match shape.geometry() {
        Some(_) => Ok(flaw(&shape)?.map(Some)),
        None => Ok(Some(None)),
    };
    let (flaws, failures) = for_each_shape(py, &batch.borrow()?, threads, find)?;
    let fields = |Invalid { kind, spot, .. }| location(py, spot.at).map(|at| (kind, at));
    let to_python = |(index, flaw): (_, Option<_>)| Ok((index, flaw.map(fields).transpose()?));
    Ok((flaws.into_iter().map(to_python).collect::<PyResult<_>>()?, failures))
}

pub fn flaw(shape: &Shape) -> Result<Option<Invalid>, Failure> {
    let Some(geometry) = shape.geometry() else { return Ok(None) };
    if let Some(curve) = shape.unclosed_ring() {
        return Ok(Invalid::unclosed(geometry, curve));
    }
    Ok(weakly::invalidity(geometry).map_err(advise)?.map(Invalid::from))
}
