//! `weakly check --require coverage` and `weakly draw --require coverage`.

use anyhow::{Context, Result, anyhow};
use weakly::file::input::Input;
use weakly::file::{Pipeline, on_whole_layers};
use weakly::geo::{Fit, LayerError, MakeValidOptions};
use weakly::io::{Feature, Record};
use weakly::layer::{Claims, Fitter, Layers};
use weakly::report::{self, Label, Messages, Names, Status};
use weakly::settings::Spelling::Flags;
use weakly::{FileError, Listener, Options};

use crate::advise;
use crate::args::{CheckArgs, DrawArgs};
use crate::check::Tally;
use crate::console::Console;

/// A file that has been read and judged.
struct Judged {
    layers: Layers,
    names: Names,
    fits: Vec<Fit>,
    /// What ended the input early.
    failure: Option<weakly::io::Error>,
}

/// Reads the file once. `work` sees each feature with its claims, and `emit` gets what it made of each batch.
fn judge<O: Default + Send>(
    input: &mut Input,
    pipeline: &Pipeline,
    (mut options, gap): (Options, Option<f64>),
    console: &mut Console,
    work: impl Fn(Label, Result<(&Feature, &mut Claims)>, &mut O) + Sync,
    mut emit: impl FnMut(O, &mut Console) -> std::io::Result<()>,
) -> Result<Judged, FileError> {
    options.stored_as = Some(input.reader.format());
    let (file, fitter) = (input.name.clone(), Fitter::new(MakeValidOptions::new(), &options));
    let refuse = |refusal: LayerError| FileError::Refused(report::advise_on_layer(&refusal, Flags));
    let add = |record: &Record, (all, names, output): &mut (Vec<Claims>, Names, O)| {
        let feature = record.parse();
        let label =
            Label { file: &file, index: Some(record.index()), feature: feature.as_ref().ok() };
        let mut claims = Claims::default();
        let found = feature.as_ref().map_err(|error| error.clone().into()).and_then(|feature| {
            claims = fitter.claims_if_valid(feature.into()).map_err(advise)?;
            Ok(feature)
        });
        work(label, found.map(|feature| (feature, &mut claims)), output);
        names.add(label);
        all.push(claims);
    };
    let (mut layers, mut names) = (Layers::default(), Names::default());
    let failure = pipeline.run(input, console, add, |(claims, more_names, output), console| {
        names.append(more_names);
        claims.into_iter().try_for_each(|claims| layers.add(claims)).map_err(refuse)?;
        emit(output, console).map_err(FileError::Write)
    })?;
    input.pass_on_warnings(Flags, console);
    let (fits, layers) = on_whole_layers(&file, layers, console, |layers| {
        (layers.check(options.checker, gap), layers)
    });
    Ok(Judged { layers, names, fits: fits.map_err(refuse)?, failure })
}

/// What a batch has to say, and where the results of each of its features end.
type Batch = (Tally, Messages, Vec<usize>);

/// The inner error is the file's, and the run goes on. The outer one is the output's.
pub fn check(
    input: &mut Input,
    args: &CheckArgs,
    pipeline: &Pipeline,
    total: &mut Tally,
    console: &mut Console,
) -> Result<Option<anyhow::Error>> {
    let options = args.options();
    let work = |label: Label,
                found: Result<(&Feature, &mut Claims)>,
                (tally, messages, ends): &mut Batch| {
        let finding = found.and_then(|(feature, claims)| {
            let mut finding = weakly::judge(feature.content(), &options).map_err(advise)?;
            claims.agree_with(&mut finding);
            Ok(finding)
        });
        tally.add(label, finding, args, messages);
        ends.push(messages.results.len());
    };
    // Results wait for their misfits, and remarks do not.
    let (mut tally, mut waiting) = (Tally::default(), Vec::new());
    let emit = |(more, mut messages, ends): Batch, console: &mut Console| {
        tally.merge(more);
        waiting.push((std::mem::take(&mut messages.results), ends));
        console.show(messages)
    };
    let Judged { names, fits, failure, .. } =
        match judge(input, pipeline, (options, args.gap), console, work, emit) {
            Err(FileError::Refused(why)) => return Ok(Some(anyhow!(why))),
            other => other?,
        };
    let mut fits = fits.iter().enumerate();
    for (results, ends) in waiting {
        let (mut messages, mut start) = (Messages::default(), 0);
        for (end, (index, fit)) in ends.into_iter().zip(&mut fits) {
            messages.results.extend_from_slice(&results[std::mem::replace(&mut start, end)..end]);
            if let Fit::Misfit(misfit) = fit {
                names.report(&input.name, index, misfit, args.json, &mut messages.results);
                (messages.status, tally.misfits) = (Status::SomeBad, tally.misfits + 1);
            }
        }
        console.show(messages)?;
    }
    total.merge(tally);
    Ok(failure.map(Into::into))
}

/// The picture, and what to say once it is written.
pub fn draw(input: &mut Input, args: &DrawArgs, console: &mut Console) -> Result<(String, String)> {
    let work = |label: Label, found: Result<(&Feature, &mut Claims)>, messages: &mut Messages| {
        label.pass_on_warnings(Flags, messages);
        if let Err(error) = found {
            label.report_error(&format!("{error:#}"), false, messages);
        }
    };
    let emit = |messages, console: &mut Console| console.show(messages);
    let (options, pipeline) =
        (args.common.settings(args.open).options(), Pipeline::new(args.common.threads)?);
    let Judged { layers, names, fits, failure } =
        judge(input, &pipeline, (options, args.gap), console, work, emit)?;
    failure.map_or(Ok(()), Err)?;
    let title = args.file.file_name().filter(|&name| name != "-").unwrap_or("The layer".as_ref());
    let picture = weakly::draw_layer(
        &layers,
        &fits,
        &names,
        args.index,
        &title.to_string_lossy(),
        args.width,
    )
    .with_context(|| match args.index {
        Some(index) => format!("there is no feature {index} with polygons"),
        None => "there are no polygons to draw".to_owned(),
    })?;
    let which =
        picture.layer.map(|name| format!(", layer {name} (--index chooses a feature of another)"));
    Ok((
        picture.svg,
        format!("Drew {}{}, with {}.", input.name, which.unwrap_or_default(), picture.verdict),
    ))
}
