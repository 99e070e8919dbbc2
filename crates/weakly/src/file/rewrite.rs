//! A file written again, with new geometries.

use std::io;
use std::path::Path;

use weakly_io::{Encoded, Encoder, Feature, Geometry, Output, Record, Value, Writer};

use super::input::{self, Input};
use super::target::Target;
use super::twice::{self, Version};
use super::units::Distance;
use super::{FileError, FileOptions, FileSummary, Listener, Pipeline};
use crate::layer::{Sightings, Watch};
use crate::map::jumps;
use crate::report::{self, Action, FileName, Label, Manner, Messages, Remark};
use crate::treatment::{Outcome, Treatment};
use crate::{Options, Repair};

/// An input and an output that have been found to go together. Dropping it leaves all files as they were.
#[derive(Debug)]
pub struct Rewrite<'a> {
    input: Input,
    /// For a file that is read twice, how it was before either reading.
    version: Option<Version>,
    target: Target<'a>,
    output: Output,
    pipeline: Pipeline,
    job: Job,
}

/// What each thread needs for a feature.
#[derive(Debug)]
struct Job {
    file: FileName,
    repair: Repair,
    options: Options,
    manner: Manner,
    encoder: Encoder,
    is_in_place: bool,
}

#[derive(Default)]
struct Batch {
    features: Vec<Encoded>,
    summary: FileSummary,
    messages: Messages,
    sightings: Sightings,
    /// The first feature that is not in degrees though they were asked for, with the advice.
    refusal: Option<String>,
}

impl<'a> Rewrite<'a> {
    /// Without an `output` it writes to standard output.
    pub fn open(
        file: &Path,
        output: Option<&'a Path>,
        repair: Repair,
        options: &FileOptions,
        listener: &mut impl Listener,
    ) -> Result<Self, FileError> {
        let input = Input::open(file, &options.reading, listener);
        let input = input.map_err(|error| unreadable(file, &error, options))?;
        Self::new(input, file, output, repair, options, listener)
    }

    /// For a repair that needs the whole layer. It reads the input a first time, as [`Pipeline::run`] does, so that
    /// [`Self::write`] can be given the results. A stream waits in a temporary file, and a file must not change meanwhile.
    pub fn open_and_collect<O: Default + Send, L: Listener>(
        file: &Path,
        output: Option<&'a Path>,
        repair: Repair,
        options: &FileOptions,
        listener: &mut L,
        work: impl Fn(&Record, &Options, &mut O) + Sync,
        collect: impl FnMut(O, &mut L) -> Result<(), FileError>,
    ) -> Result<Self, FileError> {
        let version = Version::of(file);
        let inputs = twice::open(file, version.is_some(), &options.reading, listener);
        let [to_write, mut to_collect] =
            inputs.map_err(|error| unreadable(file, &error, options))?;
        let mut rewrite = Self::new(to_write, file, output, repair, options, listener)?;
        // An output guards the input that it replaces, and changes a database itself.
        rewrite.version = version.filter(|_| !rewrite.target.is_in_place);
        rewrite.job.manner.is_layer = true;
        let work = |record: &Record, batch: &mut O| work(record, &rewrite.job.options, batch);
        match rewrite.pipeline.run(&mut to_collect, listener, work, collect)? {
            None => Ok(rewrite),
            Some(error) => Err(rewrite.target.cut_short(&to_collect.name, error)),
        }
    }

    fn new(
        input: Input,
        file: &Path,
        output: Option<&'a Path>,
        repair: Repair,
        options: &FileOptions,
        listener: &mut impl Listener,
    ) -> Result<Self, FileError> {
        let &FileOptions { shapes, keep_formulas, threads, json, verbose, spelling, .. } = options;
        let target = Target::new(file, input.reader.format(), output, repair, options)?;
        let is_make_valid = matches!(repair, Repair::MakeValid(_));
        let encoder = Encoder::new(&input.reader, target.format)
            .map_err(|error| FileError::Refused(spelling.of(error)))?
            .with_formulas_kept(keep_formulas)
            .with_wrapping_dropped(target.is_chosen && !target.is_in_place)
            .with_direction_kept(shapes.orient.is_some() && is_make_valid)
            .with_type_declared(shapes.multi && is_make_valid);
        let orient = shapes.orient.map(|asked| encoder.fixed_direction().unwrap_or(asked));
        if orient != shapes.orient {
            let warning = format!(
                "--orient gives way to this {}'s own rule for direction; --to geojson writes either",
                target.format
            );
            listener.remark(Remark::Warning(spelling.of(warning)));
        }
        if let Some(doubt) = target.doubt_of_extension(file) {
            listener.remark(Remark::Warning(doubt));
        }
        let output =
            input::output(target.path, target.is_in_place).map_err(|e| target.failed(e))?;
        let job = Job {
            file: input.name.clone(),
            repair,
            options: Options { stored_as: Some(target.format), orient, ..shapes },
            manner: Manner { json, verbose, spelling, is_layer: false },
            encoder,
            is_in_place: target.is_in_place,
        };
        Ok(Self { input, version: None, target, output, pipeline: Pipeline::new(threads)?, job })
    }

    /// The options for each feature, which know the output's format.
    pub fn options(&self) -> Options {
        self.job.options
    }

    /// Mends each feature on its own.
    pub fn mend(self, listener: &mut impl Listener) -> Result<FileSummary, FileError> {
        let Job { repair, options, .. } = self.job;
        self.write(|feature| crate::mend_feature(feature, repair, &options), None, listener)
    }

    /// Writes what `mend` makes of each feature, or has made already, and puts the output in place if nothing is lost.
    /// `gap` is the width of the gaps that were closed.
    pub fn write<L: Listener>(
        self,
        mend: impl Fn(&Feature) -> Outcome + Sync,
        gap: Option<f64>,
        listener: &mut L,
    ) -> Result<FileSummary, FileError> {
        let Self { mut input, version, target, mut output, pipeline, job } = self;
        let (spelling, failed) = (job.manner.spelling, |error| target.failed(error));
        let warn = |warnings: &[String], listener: &mut L| {
            warnings.iter().for_each(|text| listener.remark(Remark::Warning(spelling.of(text))));
        };
        let mut writer = Writer::to_output(&job.encoder, &mut output);
        let mut summary = FileSummary::new(job.repair, job.manner.is_layer);
        let watch = Watch::new((!job.manner.is_layer).then_some(job.repair), usize::MAX);
        let distance = Distance::of(job.repair, gap);

        let work = |record: &Record, batch: &mut Batch| {
            let mut sightings = std::mem::take(&mut batch.sightings);
            let watched = |feature: &Feature| {
                distance.iter().for_each(|distance| distance.look(feature));
                mend(feature).inspect(|new| {
                    watch.look(feature.into(), feature.index(), new.as_ref(), &mut sightings);
                })
            };
            job.add(record, watched, batch);
            batch.sightings = sightings;
        };
        let emit = |batch: Batch, listener: &mut L| {
            if let Some(refusal) = batch.refusal {
                return Err(target.refuse(&refusal));
            }
            summary.merge(&batch.summary);
            watch.add(&batch.sightings);
            // Whoever stops reading the report still wants the file.
            let shown = listener.show(batch.messages);
            if let Some(error) = shown.err().filter(|e| e.kind() != io::ErrorKind::BrokenPipe) {
                return Err(FileError::Write(error));
            }
            batch.features.into_iter().try_for_each(|feature| writer.write(feature)).map_err(failed)
        };
        let failure = pipeline.run(&mut input, listener, work, emit)?;
        input.pass_on_warnings(spelling, listener);
        if let Some(error) = failure {
            return Err(target.cut_short(&job.file, error));
        }
        if version.is_some_and(|version| !version.is_current()) {
            return Err(target.cut_short(&job.file, "another program changed it while it was read"));
        }

        let losses = writer.finish().map_err(failed)?;
        warn(&losses, listener);
        target.ensure_nothing_is_lost(&summary, input.reader.warnings(), &losses)?;
        if listener.should_stop() {
            return Err(FileError::Stopped);
        }
        warn(&output.commit().map_err(failed)?, listener);
        let mended = summary.unchanged + summary.repaired;
        warn(distance.and_then(|distance| distance.warning(mended)).as_slice(), listener);
        if let Some(note) = watch.note(mended) {
            listener.remark(Remark::Note(spelling.of(note)));
        }
        Ok(summary)
    }
}

fn unreadable(file: &Path, error: &io::Error, options: &FileOptions) -> FileError {
    FileError::Read(format!("{}: {}", FileName::of(file), options.spelling.of(error)))
}

impl Job {
    fn add(&self, record: &Record, mend: impl FnOnce(&Feature) -> Outcome, batch: &mut Batch) {
        let spelling = self.manner.spelling;
        let feature = record.parse();
        let label =
            Label { file: &self.file, index: Some(record.index()), feature: feature.as_ref().ok() };
        label.pass_on_warnings(spelling, &mut batch.messages);
        let treatment = Treatment { repair: self.repair, options: self.options, spelling };
        let (action, _, encoded) = treatment.encode(&self.encoder, record, feature.as_ref(), mend);
        batch.summary.count(&action, encoded.is_some());
        if let Ok(feature) = &feature
            && matches!(feature.geometry(), Some(Geometry::PointLists(_)))
        {
            batch.summary.has_lists = true;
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
        let earlier_remarks = batch.messages.remarks.len();
        action.report(label, self.repair, self.manner, &mut batch.messages);
        if let Ok(feature) = &feature {
            let is_mentioned = batch.messages.remarks.len() > earlier_remarks;
            self.watch_degrees(feature, label, &action, is_mentioned, batch);
        }
    }

    /// Says where a feature has two readings on the globe, or none.
    fn watch_degrees(
        &self,
        feature: &Feature,
        label: Label,
        action: &Action,
        is_mentioned: bool,
        batch: &mut Batch,
    ) {
        let Manner { json, spelling, .. } = self.manner;
        if self.options.long_edges.is_some() && matches!(self.repair, Repair::MakeValid(_)) {
            let refusal = crate::map::ensure_degrees(feature, &self.options).err();
            let words = |error| format!("{label}: {}", report::advise(error, spelling));
            batch.refusal = batch.refusal.take().or_else(|| refusal.map(words));
            return;
        }
        // Make-valid vouches for the features that it leaves alone too.
        let is_vouched =
            matches!(action, Action::Repaired(_)) || matches!(self.repair, Repair::MakeValid(_));
        if (is_mentioned || is_vouched && !json) && jumps::seems_to_cross(feature) {
            let warning = format!("{label}: {}", spelling.of(report::TWO_READINGS));
            batch.messages.remarks.push(Remark::Warning(warning));
        }
        batch.summary.is_off_the_globe |= self.is_in_place
            && feature.geometry().is_some_and(|geometry| !jumps::is_within(geometry, 360.0))
            && feature.is_in_degrees().is_none();
    }
}
