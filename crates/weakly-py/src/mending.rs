//! Repairs, for a batch.

use std::num::NonZeroUsize;

use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use weakly::Options;
use weakly::geo::{Error, Grid};
use weakly::io::Geometry;

use crate::batch::{Arrays, Failure, SINGLE_RING, Shape, WHOLE_RING, advise};
use crate::settings;
use crate::workers::{Indexed, for_each_shape};

/// A repair whose options have been checked.
#[derive(Debug)]
#[pyclass(frozen)]
pub struct Repair {
    repair: weakly::Repair,
    options: Options,
}

#[pymethods]
impl Repair {
    #[staticmethod]
    #[pyo3(signature = (**keywords))]
    fn make_valid(keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let settings = settings::of(keywords)?;
        Ok(Self { repair: settings.make_valid(), options: settings.options() })
    }

    /// The repair that the keyword `method` names.
    #[staticmethod]
    #[pyo3(signature = (**keywords))]
    fn by_method(keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let settings = settings::of(keywords)?;
        Ok(Self {
            repair: settings.repair().map_err(settings::refuse)?,
            options: settings.options(),
        })
    }
}

impl Repair {
    /// `kind` says what numbers the result may have.
    fn apply(&self, geometry: &Geometry, kind: u8) -> Result<Option<Geometry>, Error> {
        let mend = |geometry: &Geometry, repair| {
            Ok(weakly::mend(geometry, repair, &self.options)?.map(|it| it.geometry))
        };
        let (options, grid) = match (self.repair, kind) {
            (weakly::Repair::MakeValid(options), SINGLE_RING) => (options, Grid::F32),
            (weakly::Repair::MakeValid(options), WHOLE_RING) => (options, Grid::Size(1.0)),
            _ => return mend(geometry, self.repair),
        };
        let first = options.grid().map_or(Ok(None), |_| mend(geometry, self.repair))?;
        Ok(mend(
            first.as_ref().unwrap_or(geometry),
            weakly::Repair::MakeValid(options.with_grid(grid)),
        )?
        .or(first))
    }
}

enum New {
    Wkb(Vec<u8>),
    /// The numbers of each.
    Rings(Vec<Vec<f64>>),
}

/// What becomes of each shape that changes: WKB, or for a bare ring a list of flat arrays.
#[pyfunction]
pub fn mend(
    py: Python<'_>,
    batch: Arrays<'_>,
    threads: Option<NonZeroUsize>,
    repair: &Repair,
) -> PyResult<(Indexed<Py<PyAny>>, Indexed<Failure>)> {
    let batch = batch.borrow()?;
    let mend = |index, shape: Shape| {
        let Some(old) = shape.geometry() else { return Ok(None) };
        let mended = repair.apply(old, batch.kinds[index]).map_err(advise)?;
        Ok(mended.as_ref().or(shape.unclosed_ring.map(|_| old)).map(|new| {
            match batch.is_ring(index) {
                true => New::Rings(
                    new.curves()
                        .map(|(_, ring)| {
                            ring.coords().iter().flat_map(|point| [point.x, point.y]).collect()
                        })
                        .collect(),
                ),
                false => New::Wkb(new.to_wkb(batch.wkb(index))),
            }
        }))
    };
    let (changed, failures) = for_each_shape(py, &batch, threads, mend)?;
    let to_python = |(index, new)| {
        let object = match new {
            New::Wkb(bytes) => PyBytes::new(py, &bytes).into_py_any(py),
            New::Rings(rings) => rings
                .into_iter()
                .map(|ring| PyArray1::from_vec(py, ring))
                .collect::<Vec<_>>()
                .into_py_any(py),
        };
        Ok((index, object?))
    };
    Ok((changed.into_iter().map(to_python).collect::<PyResult<_>>()?, failures))
}
