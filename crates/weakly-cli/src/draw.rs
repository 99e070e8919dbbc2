//! `weakly draw`.

use std::io::Write;

use anyhow::{Context, Result, bail};
use weakly::file::input::{self, Input};
use weakly::geo::Verdict;
use weakly::io::{Content, Feature, Output};
use weakly::report::{FileName, Label, Messages};
use weakly::settings::Spelling::Flags;
use weakly::{Listener, text};

use crate::advise;
use crate::args::DrawArgs;
use crate::console::Console;

pub fn run(args: &DrawArgs, console: &mut Console) -> Result<()> {
    if input::would_be_replaced(&args.file, &args.output)
        || input::is_companion(&args.file, &args.output)
    {
        bail!("the picture would replace its own input, {}", args.output.display());
    }
    if args.output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        console.warning(&format!("{} will hold SVG, whatever its name", args.output.display()));
    }
    let mut input = Input::open(&args.file, &args.common.reading.options(), console)
        .with_context(|| FileName::of(&args.file))?;
    let (svg, note) = match args.require {
        Some(_) => {
            crate::coverage::draw(&mut input, args, console).with_context(|| input.name.clone())?
        }
        None => one_feature(&mut input, args, console)?,
    };
    let write =
        |mut output: Output| output.write_all(svg.as_bytes()).and_then(|()| output.commit());
    input::output(&args.output, false)
        .and_then(write)
        .with_context(|| args.output.display().to_string())?;
    console.note(&note);
    Ok(())
}

/// The picture, and what to say once it is written.
fn one_feature(
    input: &mut Input,
    args: &DrawArgs,
    console: &mut Console,
) -> Result<(String, String)> {
    let feature = match args.index {
        Some(index) => numbered(input, index),
        None => first_not_simple(input, args, console),
    };
    console.end_progress();
    let feature = feature.with_context(|| input.name.clone())?;
    let label = Label { file: &input.name, index: Some(feature.index()), feature: Some(&feature) };
    let mut messages = Messages::default();
    label.pass_on_warnings(Flags, &mut messages);
    console.show(messages)?;
    let title =
        feature.name().map_or_else(|| format!("Feature {}", feature.index()), str::to_owned);
    let draw = |geometry| weakly::draw(geometry, &title, args.width, &args.options());
    let drawn = feature
        .geometry()
        .map_or(Ok(None), draw)
        .map_err(advise)
        .with_context(|| label.to_string())?;
    let Some(picture) = drawn else {
        bail!("{label}: there are no lines or rings with coordinates to draw");
    };
    if picture.is_too_deep {
        console.warning("too many edges overlap to be drawn apart, so they are drawn as they are; --max-cuts raises the limit");
    }
    let verdict = picture.verdict.as_str().replace('-', " ");
    Ok((picture.svg, format!("Drew {label}, which is {verdict}.")))
}

fn numbered(input: &mut Input, index: usize) -> Result<Feature> {
    let mut count = 0;
    for record in &mut input.reader {
        let record = record?;
        if record.index() == index {
            return record.parse().with_context(|| format!("feature {index}"));
        }
        count += 1;
    }
    bail!(
        "there is no feature {index}: the file has {}, numbered from 0",
        text::count(count, "feature")
    )
}

/// If all are simple, the first that has curves.
fn first_not_simple(input: &mut Input, args: &DrawArgs, console: &mut Console) -> Result<Feature> {
    let mut simple = None;
    while let Some(record) = input.reader.next().transpose()? {
        console.progress(input.reader.bytes_read(), input.size);
        let feature = match record.parse() {
            Ok(feature) if matches!(feature.content(), Content::Graph(_)) => return Ok(feature),
            Ok(feature) => feature,
            Err(error) => {
                let label = Label { file: &input.name, index: Some(record.index()), feature: None };
                console.error(&format!("{label}: {error}"));
                continue;
            }
        };
        match weakly::judge(feature.content(), &args.options()).map(|finding| finding.verdict()) {
            Ok(None) => {}
            Ok(Some(Verdict::Simple)) => _ = simple.get_or_insert(feature),
            _ => return Ok(feature),
        }
    }
    simple.context("there are no lines or rings to draw")
}
