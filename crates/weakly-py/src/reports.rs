//! All that can be said of one shape, or of some walks. A failure is a `ValueError`, which the Python half renames.

use std::io::Cursor;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use weakly::core::Verdict;
use weakly::io::{Content, Format, ReadOptions, Reader};
use weakly::{Finding, Location, Options, Orders};

use crate::batch::{Arrays, Failure};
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
    batch: Arrays<'_>,
    witness: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let batch = batch.borrow()?;
    fields(py, detached(py, || judge(&batch.shape(0)?.content, witness))?)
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
    // The caller has never seen the text, so a place in it would not help.
    let unplaced = |error: weakly::io::Error| {
        let (text, place) = (error.to_string(), error.place().map(|place| format!("{place}: ")));
        text.strip_prefix(&place.unwrap_or_default()).unwrap_or(&text).to_owned()
    };
    let finding = detached(py, || {
        judge(&read().map_err(unplaced)?.map(|it| it.into_content()).unwrap_or_default(), witness)
    })?;
    fields(py, finding)
}

/// The batch's first shape as SVG, unless it has no curves.
#[pyfunction]
pub fn draw(py: Python<'_>, batch: Arrays<'_>, name: &str, width: u16) -> PyResult<Option<String>> {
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
    let (fields, report) = (PyDict::new(py), finding.report.as_ref());
    fields.set_item("verdict", finding.verdict().map_or("empty", Verdict::as_str))?;
    fields
        .set_item("kind", report.and_then(|report| report.fault()).map(|fault| fault.as_str()))?;
    if let Some(place) = report.and_then(|report| report.place()) {
        match &place.at {
            Location::Point(point) => fields.set_item("at", point.x_y()),
            Location::Node(name) => fields.set_item("at", name),
            other => fields.set_item("at", other.to_string()),
        }?;
        fields.set_item("curve", place.curve)?;
        fields.set_item("edge", place.edge)?;
    }
    let pieces = finding.evidence.iter().flat_map(|evidence| &evidence.pieces);
    fields.set_item(
        "pieces",
        pieces.map(|(it, _)| (it.curve, it.start, it.edges, it.closed)).collect::<Vec<_>>(),
    )?;
    match finding.witness {
        None => {}
        Some(Orders::Overlaps(overlaps)) => {
            let row = |it: &weakly::geo::Overlap| {
                (
                    (it.from.x_y(), it.to.x_y()),
                    it.strands.iter().map(|strand| (strand.curve, strand.edge)).collect::<Vec<_>>(),
                )
            };
            fields.set_item("witness", overlaps.iter().map(row).collect::<Vec<_>>())?;
        }
        Some(Orders::Edges(edges)) => {
            let row = |(name, strands): (String, Vec<weakly::core::Strand>)| {
                (name, strands.iter().map(|strand| (strand.walk, strand.step)).collect::<Vec<_>>())
            };
            fields.set_item("witness", edges.into_iter().map(row).collect::<Vec<_>>())?;
        }
    }
    Ok(fields)
}
