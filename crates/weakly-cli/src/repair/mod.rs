//! `weakly repair`.

mod action;
mod geometry;

use std::io;
use std::path::Path;

use action::Action;
use anyhow::{Context, Result, bail};
use weakly_io::{Encoded, Encoder, Feature, Format, Record, Writer};

use crate::args::{Method, RepairArgs};
use crate::atomic::Output;
use crate::console::{Console, Messages};
use crate::input::FileName;
use crate::pipeline::Pipeline;
use crate::record::Label;
use crate::{input, text};

#[derive(Default)]
struct Tally {
    unchanged: usize,
    repaired: usize,
    left: usize,
    /// Unreadable, and in another format than the output's.
    omitted: usize,
    /// Segments.
    dropped: usize,
}

#[derive(Default)]
struct Batch {
    features: Vec<Encoded>,
    tally: Tally,
    messages: Messages,
}

pub fn run(args: &RepairArgs, console: &mut Console) -> Result<()> {
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    if args.json && input::is_standard(path) {
        bail!("--json takes standard output, so -o must name a file");
    }
    if args.epsilon.is_some() && args.method != Method::Perturb {
        bail!("--epsilon goes with --method perturb; split moves no vertex");
    }
    let mut input =
        input::open(&args.file, &args.common, console).with_context(|| FileName::of(&args.file))?;
    let format = output_format(args, path, input.reader.format());
    let encoder = Encoder::new(&input.reader, format)?;
    let mut output = Output::create(path).with_context(|| path.display().to_string())?;
    let mut writer = Writer::new(&encoder, &mut output);

    let (file, mut total) = (input.name.clone(), Tally::default());
    let work =
        |record: &Record, batch: &mut Batch| repair_record(record, &file, args, &encoder, batch);
    let emit = |batch: Batch, console: &mut Console| {
        total.merge(batch.tally);
        // Whoever stops reading the report still wants the file.
        console
            .show(batch.messages)
            .or_else(|e| if e.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(e) })?;
        batch
            .features
            .into_iter()
            .try_for_each(|feature| writer.write(feature))
            .with_context(|| path.display().to_string())
    };
    let outcome = Pipeline::new(&args.common)?.run(&mut input, console, work, emit)?;
    let fate = if args.output.is_some() {
        format!("{} was not written", path.display())
    } else {
        "the output is incomplete".into()
    };
    if let Some(error) = outcome {
        bail!("{file}: {error}; {fate}");
    }
    if total.omitted > 0 && is_same_file(&args.file, path) {
        bail!("{fate}, because {} would be lost", text::count(total.omitted, "unreadable feature"));
    }
    let warnings = writer.finish().with_context(|| path.display().to_string())?;
    output.commit().with_context(|| path.display().to_string())?;
    warnings.iter().for_each(|warning| console.warning(warning));
    console.note(&total.summary());
    Ok(())
}

/// `--to`, else the output's extension, else the input's format.
fn output_format(args: &RepairArgs, output: &Path, input: Format) -> Format {
    let named = Format::from_path(output);
    // A sequence in a `.json` file, say, stays a sequence if the output is named alike.
    let named_alike = named == Format::from_path(&args.file) && input.is_writable();
    args.to.or(named.filter(|_| !named_alike)).unwrap_or(input)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn repair_record(
    record: &Record,
    file: &FileName,
    args: &RepairArgs,
    encoder: &Encoder,
    batch: &mut Batch,
) {
    let feature = record.parse();
    let label = Label { file, index: Some(record.index()), feature: feature.as_ref().ok() };
    label.pass_on_warnings(&mut batch.messages);
    let outcome = feature
        .as_ref()
        .map_err(Clone::clone)
        .and_then(|feature| repair_feature(feature, args, encoder));
    let (action, encoded) = match outcome {
        Ok((action, encoded)) => (action, Some(encoded)),
        Err(error) => {
            let copy = encoder.verbatim(record);
            (Action::unreadable(&error, copy.is_some()), copy)
        }
    };
    match (&action, &encoded) {
        (_, None) => batch.tally.omitted += 1,
        (Action::Unchanged, _) => batch.tally.unchanged += 1,
        (Action::Left(_), _) => batch.tally.left += 1,
        (Action::Repaired(changes), _) => {
            batch.tally.repaired += 1;
            batch.tally.dropped += changes.split.as_ref().map_or(0, |split| split.dropped);
        }
    }
    batch.features.extend(encoded);
    action.report(label, args, &mut batch.messages);
}

fn repair_feature(
    feature: &Feature,
    args: &RepairArgs,
    encoder: &Encoder,
) -> Result<(Action, Encoded), weakly_io::Error> {
    let repaired = feature.geometry().map_or(Ok(None), |geometry| match args.method {
        Method::Split => geometry::split(args.common.checker(), geometry),
        Method::Perturb => geometry::perturb(args.common.checker(), geometry, args.epsilon),
    });
    Ok(match repaired {
        Ok(Some((geometry, changes))) => {
            (Action::Repaired(changes), encoder.replaced(feature, &geometry)?)
        }
        Ok(None) => (Action::Unchanged, encoder.unchanged(feature)?),
        Err(error) => (Action::Left(error.into()), encoder.unchanged(feature)?),
    })
}

impl Tally {
    fn merge(&mut self, other: Self) {
        self.unchanged += other.unchanged;
        self.repaired += other.repaired;
        self.left += other.left;
        self.omitted += other.omitted;
        self.dropped += other.dropped;
    }

    fn summary(&self) -> String {
        let features = text::tally(&[
            (self.unchanged, "good already"),
            (self.repaired, "repaired"),
            (self.left, "left unrepaired"),
            (self.omitted, "unreadable and not written"),
        ]);
        match self.dropped {
            0 => features,
            dropped => {
                format!("{features}; dropped {} of no width", text::count(dropped, "segment"))
            }
        }
    }
}
