//! `weakly repair` and `weakly make-valid`.

mod target;

use std::io;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use target::Target;
use weakly::io::{Encoded, Encoder, Feature, Format, Geometry, Record, Value, Writer};
use weakly::report::{self, Action, Cause, FileName, Label, Manner, Messages, Remark};
use weakly::settings::Spelling::Flags;
use weakly::{Changes, Options, Repair, text};

use crate::args::Rewrite;
use crate::console::Console;
use crate::input;
use crate::pipeline::Pipeline;

#[derive(Default)]
struct Tally {
    unchanged: usize,
    repaired: usize,
    left: usize,
    /// Of those repaired.
    emptied: usize,
    /// Unreadable, and in another format than the output's.
    omitted: usize,
    /// Segments.
    dropped: usize,
    overruled: usize,
    /// Whether some feature was a bare list, or a row for each point.
    has_lists: bool,
    has_stray_hole: bool,
}

#[derive(Default)]
struct Batch {
    features: Vec<Encoded>,
    tally: Tally,
    messages: Messages,
}

pub fn run(repair: Repair, args: &Rewrite, console: &mut Console) -> Result<()> {
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    if args.json && input::is_standard(path) {
        bail!("--json takes standard output, so -o must name a file");
    }
    let mut input =
        input::open(&args.file, &args.common, console).with_context(|| FileName::of(&args.file))?;
    let target = Target::new(repair, args, path, input.reader.format())?;
    let encoder = Encoder::new(&input.reader, target.format)?
        .with_formulas_kept(args.keep_formulas)
        .with_wrapping_dropped(target.is_chosen && !target.is_in_place);
    target.warn_of_extension(args, console);
    let mut output =
        input::output(path, target.is_in_place).with_context(|| path.display().to_string())?;
    let mut writer = Writer::to_output(&encoder, &mut output);
    let mut options = args.common.settings(args.open).options();
    options.stored_as = Some(target.format);

    let (file, mut total) = (input.name.clone(), Tally::default());
    let work = |record: &Record, batch: &mut Batch| {
        repair_record(record, &file, repair, args, &options, &encoder, batch);
    };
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
    let warnings = writer.finish().with_context(|| path.display().to_string())?;
    warnings.iter().for_each(|warning| console.warning(warning));
    if target.is_in_place {
        // A binary file keeps the bytes that its reader had doubts about.
        let has_guessed = !input.reader.warnings().is_empty() && !target.format.is_binary();
        let is_doubtful = total.unchanged + total.repaired + total.left > 0
            && (has_guessed || !warnings.is_empty());
        ensure!(total.omitted == 0, "{fate}, because unreadable features would be lost");
        ensure!(
            !total.has_stray_hole,
            "{fate}, because the area of a misplaced ring would be lost; `weakly make-valid --fill even-odd` keeps it"
        );
        ensure!(
            !total.has_lists || !matches!(target.format, Format::Csv | Format::Tsv),
            "{fate}, because its rows of points would become WKT; name another file"
        );
        ensure!(
            !is_doubtful,
            "{fate}, because something was guessed or skipped; settle the warning, or name another file"
        );
    }
    let notices = output.commit().with_context(|| path.display().to_string())?;
    notices.iter().for_each(|notice| console.warning(notice));
    console.note(&total.summary(repair));
    Ok(())
}

fn repair_record(
    record: &Record,
    file: &FileName,
    repair: Repair,
    args: &Rewrite,
    options: &Options,
    encoder: &Encoder,
    batch: &mut Batch,
) {
    let feature = record.parse();
    let label = Label { file, index: Some(record.index()), feature: feature.as_ref().ok() };
    label.pass_on_warnings(Flags, &mut batch.messages);
    let outcome = feature.as_ref().map(|feature| repair_feature(feature, repair, options, encoder));
    let (action, encoded) = match outcome {
        Ok(Ok((action, encoded))) => (action, Some(encoded)),
        Ok(Err(error)) => match encoder.verbatim(record) {
            None => (Action::unreadable(&error, false, Flags), None),
            copy => (Action::Left(Cause::CannotBeStored { error: error.to_string() }), copy),
        },
        Err(error) => {
            let copy = encoder.verbatim(record);
            (Action::unreadable(error, copy.is_some(), Flags), copy)
        }
    };
    match (&action, &encoded) {
        (_, None) => batch.tally.omitted += 1,
        (Action::Unchanged, _) => batch.tally.unchanged += 1,
        (Action::Left(_), _) => batch.tally.left += 1,
        (Action::Repaired((_, changes)), _) => {
            batch.tally.repaired += 1;
            batch.tally.emptied += usize::from(changes.is_emptied);
            batch.tally.has_stray_hole |= changes.has_stray_hole;
            batch.tally.dropped += changes.dropped;
            batch.tally.overruled += changes.overruled;
        }
    }
    if let Some(feature) =
        label.feature.filter(|feature| matches!(feature.geometry(), Some(Geometry::PointLists(_))))
    {
        batch.tally.has_lists = true;
        let has_arrays =
            || feature.attributes().iter().any(|(_, value)| matches!(value, Value::Json(_)));
        if matches!(action, Action::Repaired(_)) && has_arrays() {
            let warning = format!(
                "{label}: attributes with a value for each row no longer match the vertices"
            );
            batch.messages.remarks.push(Remark::Warning(warning));
        }
    }
    batch.features.extend(encoded);
    let manner = Manner { json: args.json, verbose: args.common.verbose > 0, spelling: Flags };
    action.report(label, repair, manner, &mut batch.messages);
}

fn repair_feature(
    feature: &Feature,
    repair: Repair,
    options: &Options,
    encoder: &Encoder,
) -> Result<(Action, Encoded), weakly::io::Error> {
    // Only a format that tells rings from lines must be told.
    let lines = feature
        .geometry()
        .filter(|_| options.open && options.stored_as.is_some_and(Format::is_writable))
        .and_then(weakly::as_lines);
    let (action, geometry) = match weakly::mend_feature(feature, repair, options) {
        Ok(Some(mended)) => (Action::Repaired((repair, mended.changes)), Some(mended.geometry)),
        Ok(None)
            if !matches!(repair, Repair::Perturb { .. }) && feature.unclosed_ring().is_some() =>
        {
            (Action::Repaired((repair, Changes::default())), lines)
        }
        Ok(None) => (Action::Unchanged, lines),
        Err(error) => (Action::Left(Cause::of(error, Flags)), lines),
    };
    Ok((
        action,
        geometry
            .map_or_else(|| encoder.unchanged(feature), |new| encoder.replaced(feature, &new))?,
    ))
}

impl Tally {
    fn merge(&mut self, other: Self) {
        self.unchanged += other.unchanged;
        self.repaired += other.repaired;
        self.left += other.left;
        self.emptied += other.emptied;
        self.omitted += other.omitted;
        self.dropped += other.dropped;
        self.overruled += other.overruled;
        self.has_lists |= other.has_lists;
        self.has_stray_hole |= other.has_stray_hole;
    }

    fn summary(&self, repair: Repair) -> String {
        let mut features = text::tally(&[
            (self.unchanged, report::unchanged(repair)),
            (self.repaired, "repaired"),
            (self.left, "left unrepaired"),
            (self.omitted, "unreadable and not written"),
        ]);
        if self.emptied > 0 && repair != Repair::Split {
            features += &format!("; {} emptied, whole or in part", self.emptied);
        }
        let losses = [(self.dropped, "of no width"), (self.overruled, "of misplaced rings")];
        let losses = losses.into_iter().filter(|&(segments, _)| segments > 0);
        losses.fold(features, |text, (segments, kind)| {
            format!("{text}; dropped {} {kind}", text::count(segments, "segment"))
        })
    }
}
