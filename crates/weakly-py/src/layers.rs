//! A batch as one layer.

use std::num::NonZeroUsize;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use weakly::geo::{Error, Fit, Grid, LayerError, MakeValidOptions};
use weakly::io::Geometry;
use weakly::layer::{Claims, Fitter, Layers};
use weakly::report::advise_on_layer;
use weakly::settings::Spelling;

use crate::batch::{Batch, Given};
use crate::mending::{Outcome, Repair, mend_each};
use crate::reports::location;
use crate::settings;
use crate::shape::{Failure, Shape, advise, kind};
use crate::verdicts::flaw;
use crate::workers::{Indexed, for_each_shape, guarded};

/// Does the `work` on the layer of these claims, without the GIL. A shape that has none takes no part.
fn on_layer<T: Send>(
    py: Python<'_>,
    batch: &Batch<'_>,
    mut claims: Indexed<Claims>,
    work: impl FnOnce(Layers) -> Result<T, LayerError> + Send,
) -> Result<T, Failure> {
    let count = batch.count();
    let run = || {
        claims.sort_unstable_by_key(|&(index, _)| index);
        let (mut layers, mut claims) = (Layers::default(), claims.into_iter().peekable());
        for index in 0..count {
            layers.add(claims.next_if(|it| it.0 == index).map(|it| it.1).unwrap_or_default())?;
        }
        work(layers)
    };
    py.detach(|| guarded(|| run().map_err(|error| advise_on_layer(&error, Spelling::Keywords))))
}

/// Points of arrays have not been looked at yet, and one that is not finite must fail its shape and not the layer.
fn finite(shape: &Shape) -> Result<Option<&Geometry>, Failure> {
    let curves = shape.geometry().into_iter().flat_map(Geometry::curves);
    for (curve, (_, path)) in curves.enumerate() {
        if let Some(vertex) =
            path.coords().iter().position(|it| !(it.x.is_finite() && it.y.is_finite()))
        {
            return Err(advise(Error::NotFinite { curve, vertex }));
        }
    }
    Ok(shape.geometry())
}

/// Its kind, the other shape, and its point.
type Misfit = (&'static str, Option<usize>, Py<PyAny>);

/// The shapes that do not fit, the failures, and why the whole layer was refused if it was.
#[pyfunction]
#[pyo3(signature = (batch, threads, **keywords))]
pub fn check_coverage(
    py: Python<'_>,
    batch: Given<'_>,
    threads: Option<NonZeroUsize>,
    keywords: Option<&Bound<'_, PyDict>>,
) -> PyResult<(Indexed<Misfit>, Indexed<Failure>, Option<Failure>)> {
    let (batch, settings) = (batch.borrow()?, settings::of(keywords)?);
    let (options, gap) = (settings.options(), settings.gap);
    let fitter = Fitter::new(MakeValidOptions::new(), &options);
    let (claims, failures) = for_each_shape(py, &batch, threads, |_, shape| {
        let mut claims = fitter.claims_if_valid(finite(&shape)?.into()).map_err(advise)?;
        claims.is_valid = shape.unclosed_ring().map(|_| false).or(claims.is_valid);
        Ok(Some(claims))
    })?;
    let fits = match on_layer(py, &batch, claims, |layers| layers.check(options.checker, gap)) {
        Ok(fits) => fits,
        Err(refusal) => return Ok((Vec::new(), failures, Some(refusal))),
    };
    let mut misfits = Vec::new();
    for (index, fit) in fits.into_iter().enumerate() {
        let fields = match fit {
            Fit::Fits => continue,
            Fit::Misfit(it) => {
                (it.kind.as_str(), Some(it.other), Some(weakly::Location::Point(it.at)))
            }
            _ => {
                let flaw = py.detach(|| guarded(|| flaw(&batch.shape(index)?)));
                ("invalid", None, flaw.ok().flatten().map(|it| it.spot.at))
            }
        };
        let at = fields.2.map_or_else(|| Ok(py.None()), |at| location(py, at))?;
        misfits.push((index, (fields.0, fields.1, at)));
    }
    Ok((misfits, failures, None))
}

/// What becomes of each shape, or else why the whole layer was refused.
#[pyfunction]
#[pyo3(signature = (batch, threads, is_projected, wants_records, **keywords))]
pub fn make_coverage(
    py: Python<'_>,
    batch: Given<'_>,
    threads: Option<NonZeroUsize>,
    is_projected: bool,
    wants_records: bool,
    keywords: Option<&Bound<'_, PyDict>>,
) -> PyResult<(Option<Outcome>, Option<Failure>)> {
    let (batch, mut settings) = (batch.borrow()?, settings::of(keywords)?);
    // Bare rings come back in their own number type, if one grid serves them all.
    let rings = (0..batch.count()).map(|index| batch.kind(index)).filter(|&kind| kind != 0);
    settings.grid = settings.grid.or(match rings.clone().min().zip(rings.max()) {
        Some((kind::WHOLE_RING, kind::WHOLE_RING)) => Some(Grid::Size(1.0)),
        Some((kind::SINGLE_RING, kind::SINGLE_RING)) => Some(Grid::F32),
        _ => None,
    });
    let (coverage, options) = (settings.make_coverage(), settings.options());
    let fitter = Fitter::new(coverage.mending(), &options);
    let (claims, failures) = for_each_shape(py, &batch, threads, |_, shape| {
        if options.long_edges.is_some() && (is_projected || shape.is_in_degrees() == Some(false)) {
            return Err(advise(Error::NotInDegrees));
        }
        fitter.claims(finite(&shape)?.into()).map(Some).map_err(advise)
    })?;
    let shares = match on_layer(py, &batch, claims, |layers| layers.fit(&fitter, &coverage)) {
        Ok(shares) => shares,
        Err(refusal) => return Ok((None, Some(refusal))),
    };
    let finish = |index, old: &Geometry| match failures.binary_search_by_key(&index, |it| it.0) {
        Ok(place) => Err(failures[place].1.clone()),
        Err(_) => fitter.finish(old.into(), index, &shares).map_err(advise),
    };
    let repair = Repair { repair: settings.make_valid(), options };
    Ok((Some(mend_each(py, &batch, threads, &repair, is_projected, wants_records, finish)?), None))
}
