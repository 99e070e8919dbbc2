//! Repairs, for a batch.

use std::num::NonZeroUsize;

use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use weakly::Options;
use weakly::geo::{Checker, Error, Fill, Grid, MakeValidOptions};
use weakly::io::Geometry;

use crate::batch::{Arrays, Failure, SINGLE_RING, Shape, WHOLE_RING};
use crate::workers::{Indexed, for_each_shape};

/// A repair whose options have been checked.
#[derive(Debug)]
#[pyclass(frozen)]
pub struct Repair {
    repair: weakly::Repair,
    options: Options,
}

#[derive(FromPyObject)]
enum GridName {
    Size(f64),
    Name(String),
}

fn positive(name: &str, value: f64) -> PyResult<f64> {
    match value > 0.0 && value.is_finite() {
        true => Ok(value),
        false => Err(PyValueError::new_err(format!(
            "{name} must be a finite number above 0, not {value}"
        ))),
    }
}

#[pymethods]
impl Repair {
    #[staticmethod]
    fn make_valid(
        fill: &str,
        grid: Option<GridName>,
        snap: Option<f64>,
        keyholes: bool,
        max_cuts: Option<u64>,
    ) -> PyResult<Self> {
        let mut options = MakeValidOptions::new().with_fill(match fill {
            "nonzero" => Fill::NonZero,
            "even-odd" => Fill::EvenOdd,
            "winding" => Fill::Winding,
            _ => {
                return Err(PyValueError::new_err(format!(
                    r#"fill must be "nonzero", "even-odd" or "winding", not {fill:?}"#
                )));
            }
        });
        options = match grid {
            None => options,
            Some(GridName::Size(size)) => options.with_grid(Grid::Size(positive("grid", size)?)),
            Some(GridName::Name(name)) if name == "f32" => options.with_grid(Grid::F32),
            Some(GridName::Name(name)) => {
                return Err(PyValueError::new_err(format!(
                    r#"grid must be a number or "f32", not {name:?}"#
                )));
            }
        };
        if let Some(distance) = snap {
            options = options.with_snap(if distance == 0.0 {
                distance
            } else {
                positive("snap, unless it is 0,", distance)?
            });
        }
        Ok(Self::new(
            weakly::Repair::MakeValid(if keyholes { options.with_keyholes() } else { options }),
            max_cuts,
        ))
    }

    #[staticmethod]
    fn split() -> Self {
        Self::new(weakly::Repair::Split, None)
    }

    #[staticmethod]
    fn perturb(epsilon: Option<f64>, max_cuts: Option<u64>) -> PyResult<Self> {
        let epsilon = epsilon.map(|epsilon| positive("epsilon", epsilon)).transpose()?;
        Ok(Self::new(weakly::Repair::Perturb { epsilon }, max_cuts))
    }
}

impl Repair {
    fn new(repair: weakly::Repair, max_cuts: Option<u64>) -> Self {
        let mut options = Options::default();
        options.checker =
            max_cuts.map_or(Checker::new(), |limit| Checker::new().with_max_cuts(limit));
        Self { repair, options }
    }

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

fn advise(error: Error) -> Failure {
    match error {
        Error::NotWeaklySimple { .. } => format!("{error}; make_valid mends polygons that cross"),
        Error::TooManyCuts { .. } | Error::TooTangled { .. } => {
            format!("{error}; max_cuts raises it")
        }
        _ => error.to_string(),
    }
}
