//! All that can be said of one shape, or of some walks. A failure is a `ValueError`, which the Python half renames.

use std::io::Cursor;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use weakly::io::{Content, Format, ReadOptions, Reader};
use weakly::report::{self, Reason, Spot, Stretch};
use weakly::{Finding, Location, Options};

use crate::batch::Given;
use crate::shape::{Failure, unplaced};
use crate::workers::guarded;

fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    py.detach(|| guarded(work)).map_err(PyValueError::new_err)
}

fn judge(content: &Content, witness: bool) -> Result<Finding, Failure> {
    let mut options = Options::default();
    (options.explain, options.witness) = (!witness, witness);
    weakly::judge(content, &options).map_err(|error| error.to_string())
}

/// Of the batch's first shape: either the witness, or all else.
#[pyfunction]
pub fn explain<'py>(
    py: Python<'py>,
    batch: Given<'_>,
    witness: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let batch = batch.borrow()?;
    fields(py, detached(py, || judge(batch.shape(0)?.content(), witness))?)
}

/// The same for a graph document.
#[pyfunction]
pub fn explain_walks(
    py: Python<'_>,
    document: String,
    witness: bool,
) -> PyResult<Bound<'_, PyDict>> {
    let read = || {
        let mut options = ReadOptions::default();
        options.format = Some(Format::Graph);
        Reader::from_stream(Cursor::new(document), &options)?
            .next()
            .map(|record| record?.parse())
            .transpose()
    };
    let finding = detached(py, || {
        judge(&read().map_err(unplaced)?.map(|it| it.into_content()).unwrap_or_default(), witness)
    })?;
    fields(py, finding)
}

/// The batch's first shape as SVG, unless it has no curves.
#[pyfunction]
pub fn draw(py: Python<'_>, batch: Given<'_>, name: &str, width: u16) -> PyResult<Option<String>> {
    let batch = batch.borrow()?;
    detached(py, || {
        let shape = batch.shape(0)?;
        let picture = shape
            .geometry()
            .map_or(Ok(None), |geometry| weakly::draw(geometry, name, width, &Options::default()));
        Ok(picture.map_err(|error| error.to_string())?.map(|picture| picture.svg))
    })
}

fn fields(py: Python<'_>, finding: Finding) -> PyResult<Bound<'_, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("verdict", report::verdict_name(&finding))?;
    fields.set_item("kind", Reason::of(&finding).map(|reason| reason.kind.as_str()))?;
    if let Some(Spot { at, curve, edge }) = Spot::of(&finding) {
        fields.set_item("at", location(py, at)?)?;
        fields.set_item("curve", curve)?;
        fields.set_item("edge", edge)?;
    }
    let pieces = finding.evidence.iter().flat_map(|evidence| &evidence.pieces);
    fields.set_item(
        "pieces",
        pieces.map(|(it, _)| (it.curve, it.start, it.edges, it.closed)).collect::<Vec<_>>(),
    )?;
    if let Some(orders) = &finding.witness {
        let row = |(stretch, passes)| match stretch {
            Stretch::Segment(from, to) => ((from.x_y(), to.x_y()), passes).into_py_any(py),
            Stretch::Edge(name) => (name, passes).into_py_any(py),
        };
        fields.set_item("witness", orders.rows().map(row).collect::<PyResult<Vec<_>>>()?)?;
    }
    Ok(fields)
}

pub fn location(py: Python<'_>, at: Location) -> PyResult<Py<PyAny>> {
    match at {
        Location::Point(point) => point.x_y().into_py_any(py),
        Location::Node(name) => name.into_py_any(py),
        other => other.to_string().into_py_any(py),
    }
}
