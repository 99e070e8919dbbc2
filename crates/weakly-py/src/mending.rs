//! Repairs, for a batch.

use std::num::NonZeroUsize;

use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use weakly::geo::{Error, Grid};
use weakly::io::Geometry;
use weakly::layer::Watch;
use weakly::report::{Action, Cause, TWO_READINGS, advise_on};
use weakly::settings::Spelling;
use weakly::{Changes, Mended, Options};

use crate::batch::{Batch, Given};
use crate::settings;
use crate::shape::{Failure, Shape, advise, kind, numbers_of};
use crate::workers::{Indexed, for_each_shape};

/// A repair whose options have been checked.
#[derive(Debug)]
#[pyclass(frozen)]
pub struct Repair {
    pub repair: weakly::Repair,
    pub options: Options,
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
    fn apply(&self, geometry: &Geometry, kind: u8) -> Result<Option<Mended>, Error> {
        let mend = |geometry: &Geometry, repair| weakly::mend(geometry, repair, &self.options);
        let (options, grid) = match (self.repair, kind) {
            (weakly::Repair::MakeValid(options), kind::SINGLE_RING) => (options, Grid::F32),
            (weakly::Repair::MakeValid(options), kind::WHOLE_RING) => (options, Grid::Size(1.0)),
            _ => return mend(geometry, self.repair),
        };
        let first = options.grid().map_or(Ok(None), |_| mend(geometry, self.repair))?;
        let rounded = weakly::Repair::MakeValid(options.with_grid(grid));
        Ok(mend(first.as_ref().map_or(geometry, |it| &it.geometry), rounded)?.or(first))
    }
}

enum New {
    Wkb(Vec<u8>),
    Text(String),
    /// The numbers of each.
    Rings(Vec<Vec<f64>>),
}

impl New {
    fn of(new: &Geometry, old: &Shape, batch: &Batch<'_>, index: usize) -> Result<Self, Failure> {
        Ok(match batch.kind(index) {
            kind::RING.. => {
                let has_z = batch.is_ring_with_z(index);
                Self::Rings(new.curves().map(|(_, ring)| numbers_of(ring, has_z)).collect())
            }
            kind::TEXT | kind::DICT => {
                Self::Text(String::from_utf8_lossy(&old.spell(new)?).into_owned())
            }
            _ => Self::Wkb(old.spell(new)?),
        })
    }
}

/// The changes, the failures, a warning, and if they are wanted the records of all shapes.
pub type Outcome = (Indexed<Py<PyAny>>, Indexed<Failure>, Option<String>, Option<Vec<String>>);

/// What becomes of each shape that changes: text for text, WKB for a geometry, or for a bare ring a list of flat arrays.
#[pyfunction]
pub fn mend(
    py: Python<'_>,
    batch: Given<'_>,
    threads: Option<NonZeroUsize>,
    repair: &Repair,
    is_projected: bool,
    wants_records: bool,
) -> PyResult<Outcome> {
    let batch = batch.borrow()?;
    let advised = |error| advise_on(repair.repair, error, Spelling::Keywords);
    let watch = match &batch {
        Batch::Many(many) if batch.count() > 1 => Watch::new(Some(repair.repair), many.size()),
        _ => Watch::new(None, 0),
    };
    let apply = |index, old: &Geometry| {
        let mended = repair.apply(old, batch.kind(index)).map_err(advised);
        mended.inspect(|new| watch.see(old.into(), index, new.as_ref()))
    };
    let mut outcome = mend_each(py, &batch, threads, repair, is_projected, wants_records, apply)?;
    let torn = watch.note(batch.count()).map(|note| format!("{}.", Spelling::Keywords.of(note)));
    outcome.2 = joined([outcome.2, torn]);
    Ok(outcome)
}

/// As [`mend`], by a function that takes a shape with its index.
pub fn mend_each(
    py: Python<'_>,
    batch: &Batch<'_>,
    threads: Option<NonZeroUsize>,
    repair: &Repair,
    is_projected: bool,
    wants_records: bool,
    apply: impl Fn(usize, &Geometry) -> Result<Option<Mended>, Failure> + Sync,
) -> PyResult<Outcome> {
    let mend = |index, shape: Shape| {
        let Some(old) = shape.geometry() else { return Ok(None) };
        let is_projected = is_projected || shape.is_in_degrees() == Some(false);
        if is_projected && repair.options.long_edges.is_some() {
            return Err(advise(Error::NotInDegrees));
        }
        let mut mended = apply(index, old)?;
        let mut changes = mended.as_ref().map(|it| it.changes).unwrap_or_default();
        let is_in_doubt = !is_projected && repair.options.long_edges.is_none();
        changes.crosses_antimeridian = is_in_doubt && weakly::has_ring_that_jumps(old);
        // An unchanged ring keeps its direction, so a new shell takes it too.
        if let Some(new) = &mut mended
            && batch.kind(index) >= kind::RING
            && repair.repair == weakly::Repair::Split
        {
            weakly::keep_direction(old, &mut new.geometry);
        }
        let new = mended.as_ref().map(|it| &it.geometry).or(shape.unclosed_ring().map(|_| old));
        let new = new.map(|new| New::of(new, &shape, batch, index)).transpose()?;
        Ok((new.is_some() || changes.crosses_antimeridian).then_some((new, changes)))
    };
    let (changed, failures) = for_each_shape(py, batch, threads, mend)?;
    let warning = warning(&changed);
    let records = wants_records.then(|| records(batch.count(), repair, &changed, &failures));
    let changed = changed.into_iter().filter_map(|(index, (new, _))| Some((index, new?)));
    let to_python = |(index, new)| {
        let object = match new {
            New::Wkb(bytes) => PyBytes::new(py, &bytes).into_py_any(py),
            New::Text(text) => text.into_py_any(py),
            New::Rings(rings) => rings
                .into_iter()
                .map(|ring| PyArray1::from_vec(py, ring))
                .collect::<Vec<_>>()
                .into_py_any(py),
        };
        Ok((index, object?))
    };
    Ok((changed.map(to_python).collect::<PyResult<_>>()?, failures, warning, records))
}

/// As the command's `--json` has them.
fn records(
    count: usize,
    repair: &Repair,
    changed: &Indexed<(Option<New>, Changes)>,
    failures: &Indexed<Failure>,
) -> Vec<String> {
    let mut actions: Vec<_> = (0..count).map(|_| Action::Unchanged).collect();
    for (index, (_, changes)) in changed.iter().filter(|(_, (new, _))| new.is_some()) {
        actions[*index] = Action::Repaired((repair.repair, *changes));
    }
    for (index, error) in failures {
        actions[*index] = Action::Left(Cause::Error { error: error.clone(), written: true });
    }
    actions.iter().map(Action::to_json).collect()
}

fn warning(changed: &Indexed<(Option<New>, Changes)>) -> Option<String> {
    let sentence = |applies: fn(&Changes) -> bool, words: &str| {
        let indexes = changed.iter().filter(|(_, (_, it))| applies(it)).map(|&(index, _)| index);
        let (first, words) = (indexes.clone().min()?, Spelling::Keywords.of(words));
        Some(match indexes.count() - 1 {
            0 => format!("shape {first}: {words}."),
            more => format!("shape {first}, and {more} more: {words}."),
        })
    };
    let emptied = "no area is left of a polygon, or no length of a line, so it is now empty";
    joined([
        sentence(|it| it.crosses_antimeridian, TWO_READINGS),
        sentence(|it| it.is_emptied, emptied),
    ])
}

/// A call warns at most once.
fn joined(sentences: [Option<String>; 2]) -> Option<String> {
    sentences.into_iter().flatten().reduce(|first, second| format!("{first} And {second}"))
}
