//! `weakly check`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use weakly::core::Verdict;
use weakly::file::Pipeline;
use weakly::file::input::{self, Input};
use weakly::io::{Feature, Format, Geometry, Mesh, Record};
use weakly::report::{self, FileName, FindingRecord, Invalid, Label, Messages, Status, WithNotes};
use weakly::settings::Spelling::Flags;
use weakly::{FileError, Finding, Listener, MeshSurface, text};

use crate::advise;
use crate::args::{CheckArgs, Requirement};
use crate::console::Console;

const KEYHOLES_STAY: &str = "this format cannot hold a hole, so `weakly make-valid` keeps keyholes, which are not \
    OGC-valid; `--to geojson` turns them into holes";

const NETS_ARE_MULTI_LINES: &str = "--network judges each feature alone, so collect the lines of a net in one \
    MULTILINESTRING, and the nets in one GEOMETRYCOLLECTION";

/// What a batch of features came to, or all of them so far.
#[derive(Default)]
pub struct Tally {
    /// By verdict.
    judged: [usize; 3],
    empty: usize,
    failed: usize,
    invalid: usize,
    noted: usize,
    /// With `--network`, the features that are one line, which nothing can be joined to.
    lone_lines: usize,
    pub misfits: usize,
    /// The line for a file's first feature if it is not listed, in case it turns out to be the only one.
    withheld: Option<String>,
}

pub fn run(args: &CheckArgs, console: &mut Console) -> Result<()> {
    let is_layer = args.require == Requirement::Coverage;
    ensure!(
        args.mesh.is_none() || !args.require.includes_validity(),
        "--require {} is for shapes in the plane, not for walks on a mesh",
        if is_layer { "coverage" } else { "valid" }
    );
    ensure!(is_layer || args.gap.is_none(), "--gap goes with --require coverage");
    if is_layer && args.files.len() > 1 {
        console.note("each file is taken on its own");
    }
    let mesh = args
        .mesh
        .as_deref()
        .map(|path| open_mesh(path, console).with_context(|| path.display().to_string()))
        .transpose()?;
    let pipeline = Pipeline::new(args.common.threads)?;
    let (mut total, mut unread) = (Tally::default(), 0);
    for path in &args.files {
        let file = FileName::of(path);
        let label = Label { file: &file, index: None, feature: None };
        let mut messages = Messages::default();
        if let Some(mesh) = &mesh {
            let finding = judge_walks(mesh, path, args, console);
            total.add(Label { index: Some(0), ..label }, finding, args, &mut messages);
        } else if let Some(error) = check_file(path, args, &pipeline, &mut total, console)? {
            label.report_error(&format!("{error:#}"), args.json, &mut messages);
            unread += 1;
        }
        console.show(messages)?;
    }
    total.summarize(unread, args.require, console)
}

/// The inner error is the file's, and the run goes on. The outer one is the output's.
fn check_file(
    path: &Path,
    args: &CheckArgs,
    pipeline: &Pipeline,
    total: &mut Tally,
    console: &mut Console,
) -> Result<Option<anyhow::Error>> {
    let mut input = match Input::open(path, &args.common.reading.options(), console) {
        Ok(input) => input,
        Err(error) => return Ok(Some(error.into())),
    };
    if args.require == Requirement::Coverage {
        return crate::coverage::check(&mut input, args, pipeline, total, console);
    }
    let (file, options) = (input.name.clone(), args.options());
    let work = |record: &Record, (tally, messages): &mut (Tally, Messages)| {
        let feature = record.parse();
        let label =
            Label { file: &file, index: Some(record.index()), feature: feature.as_ref().ok() };
        let finding = feature
            .as_ref()
            .map_err(|error| error.clone().into())
            .and_then(|feature| weakly::judge(feature.content(), &options).map_err(advise));
        tally.add(label, finding, args, messages);
    };
    let invalid_before = total.invalid;
    let emit = |(tally, messages), console: &mut Console| {
        total.merge(tally);
        console.show(messages).map_err(FileError::Write)
    };
    let failure = pipeline.run(&mut input, console, work, emit)?;
    input.pass_on_warnings(Flags, console);
    if total.invalid > invalid_before
        && matches!(input.reader.format(), Format::Gdsii | Format::Coco)
    {
        console.note(&format!("{file}: {KEYHOLES_STAY}"));
    }
    Ok(failure.map(Into::into))
}

fn open_mesh(path: &Path, console: &mut Console) -> Result<MeshSurface> {
    let mesh = MeshSurface::new(Mesh::open(path)?)?;
    console.note(&format!("{}: {}", path.display(), report::describe_surface(mesh.surface())));
    Ok(mesh)
}

fn judge_walks(
    mesh: &MeshSurface,
    path: &Path,
    args: &CheckArgs,
    console: &mut Console,
) -> Result<Finding> {
    Ok(mesh.judge(&mesh.mesh().read_walks(input::stream(path, console)?)?, &args.options())?)
}

impl Tally {
    pub fn add(
        &mut self,
        label: Label,
        finding: Result<Finding>,
        args: &CheckArgs,
        messages: &mut Messages,
    ) {
        label.pass_on_warnings(Flags, messages);
        let finding = match &finding {
            Ok(finding) => finding,
            Err(error) => {
                self.failed += 1;
                return label.report_error(&format!("{error:#}"), args.json, messages);
            }
        };
        *finding.verdict().map_or(&mut self.empty, |verdict| &mut self.judged[verdict as usize]) +=
            1;
        let geometry = label.feature.filter(|_| args.network).and_then(Feature::geometry);
        self.lone_lines += usize::from(matches!(geometry, Some(Geometry::LineString(_))));
        let validity =
            args.require.includes_validity().then(|| Invalid::of(finding, label.feature));
        let is_invalid = matches!(validity, Some(Some(_)));
        self.invalid += usize::from(is_invalid);
        let fails = match args.require {
            Requirement::Simple => finding.verdict() > Some(Verdict::Simple),
            Requirement::WeaklySimple => finding.verdict() > Some(Verdict::WeaklySimple),
            Requirement::Valid | Requirement::Coverage => is_invalid,
        };

        let is_notable =
            if validity.is_some() { fails } else { finding.verdict() > Some(Verdict::Simple) };
        if fails {
            messages.status = messages.status.max(Status::SomeBad);
        }
        let notes = label.feature.filter(|_| args.lint).map(weakly::lint_feature);
        let has_notes = notes.as_ref().is_some_and(|notes| !notes.is_empty());
        self.noted += usize::from(has_notes);
        if args.json
            && !has_notes
            && validity.is_none()
            && finding.verdict() == Some(Verdict::Simple)
            && finding.witness.is_none()
        {
            // The commonest line of all is spared the serializer.
            let members: &[u8] = match args.lint {
                true => br#","verdict":"simple","notes":[]"#,
                false => br#","verdict":"simple""#,
            };
            label.write_members(members, messages);
        } else if let Some(notes) = notes.as_ref().filter(|_| args.json) {
            let record = FindingRecord::of(finding, validity);
            return label.write_json(WithNotes::new(record, notes), messages);
        } else if args.json {
            label.write_json(FindingRecord::of(finding, validity), messages);
        } else if is_notable || args.common.verbose > 0 {
            messages.results.extend(report::describe(label, finding, validity.as_ref()).bytes());
        } else if label.index == Some(0) {
            self.withheld = Some(report::describe(label, finding, validity.as_ref()));
        }
        for note in notes.iter().flatten() {
            messages.results.extend(report::describe_note(label, note).bytes());
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.judged = std::array::from_fn(|verdict| self.judged[verdict] + other.judged[verdict]);
        self.empty += other.empty;
        self.failed += other.failed;
        self.invalid += other.invalid;
        self.noted += other.noted;
        self.lone_lines += other.lone_lines;
        self.misfits += other.misfits;
        self.withheld = self.withheld.take().or(other.withheld);
    }

    fn summarize(self, unread: usize, require: Requirement, console: &mut Console) -> Result<()> {
        let [simple, weak, crossing] = self.judged;
        let features = simple + weak + crossing + self.empty + self.failed;
        if let Some(line) = self.withheld.filter(|_| features == 1) {
            console.print(line.as_bytes())?;
        }
        console.flush()?;
        if self.lone_lines > 1 {
            console.warning(&format!(
                "{} features are single lines; {NETS_ARE_MULTI_LINES}",
                self.lone_lines
            ));
        }
        let mut summary = text::tally(&[
            (simple, "simple"),
            (weak, "weakly simple (touching only)"),
            (crossing, "not weakly simple (crossing)"),
            (self.empty, "without lines or rings"),
            (self.failed, "could not be read or judged"),
        ]);
        if require.includes_validity() {
            summary += &format!(
                "; {} valid, {} not valid",
                features - self.failed - self.invalid,
                self.invalid
            );
        }
        if self.noted > 0 {
            summary += &format!("; {} with notes", self.noted);
        }
        if require == Requirement::Coverage {
            summary += &format!("; {} not fitting", self.misfits);
            if self.misfits > 0 {
                summary += "; see `weakly make-coverage`";
            }
        }
        if unread > 0 {
            summary += &format!("; {} could not be read to the end", text::count(unread, "file"));
        }
        if features > 0 || unread == 0 {
            console.note(&summary);
        }
        Ok(())
    }
}
