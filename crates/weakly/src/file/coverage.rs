//! A whole file made a coverage. It is read once for its polygons, and again to be written.

use std::path::Path;

use weakly_geo::{CoverageOptions, LayerError};
use weakly_io::{Feature, Record};

use super::{FileError, FileOptions, FileSummary, Listener, Rewrite, input};
use crate::layer::{Claims, Fitter, Layers};
use crate::report::{self, FileName, Label, Remark};
use crate::{Options, Repair};

/// Fewer vertices are done before anyone wonders.
const MANY_VERTICES: usize = 200_000;

/// As [`mend_file`](crate::mend_file), but the features are made to fit one another, by [`make_coverage`](crate::make_coverage).
///
/// Each of a file's [layers](weakly_io::Feature::layer) is fitted on its own. All their polygons are held in memory. A
/// feature that cannot be read takes no part, so the input is not replaced if it has one.
///
/// # Errors
///
/// As for `mend_file`, and if a layer passes a limit.
pub fn make_coverage_file(
    input: impl AsRef<Path>,
    output: impl AsRef<Path>,
    coverage: &CoverageOptions,
    options: &FileOptions,
    listener: &mut impl Listener,
) -> Result<FileSummary, FileError> {
    let [input, output] = [input.as_ref(), output.as_ref()].map(input::as_file);
    rewrite_as_coverage(input, Some(output), coverage, options, listener)
}

/// The same, but `-` is a standard stream, and without an `output` it writes to standard output.
pub fn rewrite_as_coverage<L: Listener>(
    file: &Path,
    output: Option<&Path>,
    coverage: &CoverageOptions,
    options: &FileOptions,
    listener: &mut L,
) -> Result<FileSummary, FileError> {
    let (name, spelling, mending) = (FileName::of(file), options.spelling, coverage.mending());
    let is_in_place = output.is_some_and(|output| input::would_be_replaced(file, output));
    let refuse = |refusal: LayerError| {
        let why = report::advise_on_layer(&refusal, spelling);
        FileError::Refused(format!("{name}: {why}; nothing was written"))
    };

    let work = |record: &Record, options: &Options, batch: &mut Vec<Result<Claims, String>>| {
        let feature = record.parse();
        let label =
            Label { file: &name, index: Some(record.index()), feature: feature.as_ref().ok() };
        let claims = feature.as_ref().map_err(|error| spelling.of(error)).and_then(|feature| {
            let claims = Fitter::new(mending, options).claims(feature.into());
            claims.map_err(|error| report::advise(error, spelling))
        });
        batch.push(claims.map_err(|error| format!("{label}: {error}")));
    };
    let (mut layers, mut is_whole) = (Layers::default(), true);
    let collect = |batch: Vec<Result<Claims, String>>, listener: &mut L| {
        batch.into_iter().try_for_each(|claims| {
            // Otherwise the second reading reports it.
            if let (Err(error), true) = (&claims, is_in_place) {
                listener.remark(Remark::Error(error.clone()));
                is_whole = false;
            }
            layers.add(claims.unwrap_or_default()).map_err(refuse)
        })
    };
    let repair = Repair::MakeValid(mending);
    let rewrite =
        Rewrite::open_and_collect(file, output, repair, options, listener, work, collect)?;
    if !is_whole {
        return Err(FileError::Refused(format!(
            "{name} was not written, because the layer would be fitted without the features above; mend those, or name another file"
        )));
    }

    let fitter = Fitter::new(mending, &rewrite.options());
    let shares = on_whole_layers(&name, layers, listener, |layers| layers.fit(&fitter, coverage));
    let shares = shares.map_err(refuse)?;
    let finish = |feature: &Feature| fitter.finish(feature.into(), feature.index(), &shares);
    rewrite.write(finish, coverage.gap(), listener)
}

/// Does the `work` that follows the reading, and lets the listener know what is going on.
pub fn on_whole_layers<T>(
    file: &FileName,
    layers: Layers,
    listener: &mut impl Listener,
    work: impl FnOnce(Layers) -> T,
) -> T {
    report::on_several_layers(file, &layers).into_iter().for_each(|note| listener.remark(note));
    if layers.vertices() >= MANY_VERTICES {
        listener.start_waiting(&format!("comparing the borders of {} vertices", layers.vertices()));
    }
    let result = work(layers);
    listener.end_progress();
    result
}
