//! One call: its features and options, and what it answers.

use std::path::Path;

use serde::Serialize;
use weakly::Options;
use weakly::document::Document;
use weakly::io::{Feature, Format, Geometry};
use weakly::report::{FileName, Label, Messages};
use weakly::settings::{Settings, Spelling};

use crate::{flat, mending, options, reports};

pub const SPELLING: Spelling = Spelling::CamelCase;

/// The input is text, and not numbers. Otherwise any text is the name in a `crs` member.
const IS_TEXT: u32 = 1;
/// `explain` adds a witness, and a repair a record for each feature.
const IN_FULL: u32 = 2;

pub struct Question<'a> {
    /// Its place in `CALLS`.
    pub call: usize,
    pub flags: u32,
    pub numbers: &'a [f64],
    pub options: Vec<u8>,
    pub text: Vec<u8>,
}

#[derive(Default)]
pub struct Answer {
    pub numbers: Vec<f64>,
    pub text: Vec<u8>,
    /// Its results are lines of JSON: the command's records, and each [`Line`].
    pub messages: Messages,
}

#[derive(Serialize)]
pub struct Failure {
    pub message: String,
    pub index: Option<usize>,
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { message, index: None }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Line<'a> {
    /// The call has no answer.
    Fatal(Failure),
    /// A repair left one feature as it was.
    Left(Failure),
    Warning(&'a str),
    Format(&'a str),
}

impl Answer {
    pub fn clear(&mut self) {
        self.numbers.clear();
        self.text = Vec::new();
        self.messages.results.clear();
    }

    pub fn tell(&mut self, line: &Line) {
        serde_json::to_writer(&mut self.messages.results, line).expect("every key is a string");
        self.messages.results.push(b'\n');
    }

    pub fn warn(&mut self, warning: &str) {
        self.tell(&Line::Warning(warning));
    }
}

pub type Parsed = Result<Feature, weakly::io::Error>;

/// What a call works on.
pub struct Job<'a> {
    pub features: &'a [Parsed],
    pub document: Option<&'a Document>,
    pub settings: Settings,
    pub options: Options,
    pub is_in_full: bool,
    /// The numbers before the shapes: those of a picture.
    pub arguments: &'a [f64],
    name: &'a FileName,
}

impl Job<'_> {
    pub fn label(&self, index: usize) -> Label<'_> {
        Label { file: self.name, index: Some(index), feature: self.features[index].as_ref().ok() }
    }

    pub fn failure(&self, index: usize, why: String) -> Failure {
        Failure { message: format!("{}: {why}", self.label(index)), index: Some(index) }
    }

    /// Does the `work` on each feature, until one cannot be read or fails.
    pub fn for_each(
        &self,
        work: &mut dyn FnMut(&Feature) -> Result<(), String>,
    ) -> Result<(), Failure> {
        self.features.iter().enumerate().try_for_each(|(index, feature)| {
            let done = feature.as_ref().map_err(|error| SPELLING.of(error)).and_then(&mut *work);
            done.map_err(|why| self.failure(index, why))
        })
    }
}

type Work = fn(&Job, &mut Answer) -> Result<(), Failure>;

/// Each call's name, the options that it has beside the common ones, and its work. `src/engine.ts` has the same order.
const CALLS: [(&str, &str, Work); 12] = [
    ("check", "", reports::check),
    ("isValid", "", reports::is_valid),
    ("explain", "", reports::explain),
    ("lint", "", reports::lint),
    ("survey", "", reports::survey),
    ("svg", "", reports::draw),
    ("checkCoverage", "gap", reports::check_coverage),
    ("makeValid", "fill grid snap keyholes orient multi antimeridian wide", mending::make_valid),
    (
        "makeCoverage",
        "overlap gap fill grid snap keyholes orient multi antimeridian wide",
        mending::make_coverage,
    ),
    ("split", "", mending::split),
    ("perturb", "epsilon", mending::perturb),
    ("nudge", "epsilon", mending::nudge),
];

thread_local! {
    /// It makes a label read `feature #3 (Lot 4)`.
    static NAME: FileName = FileName::of(Path::new("feature"));
}

pub fn answer(question: Question, answer: &mut Answer) -> Result<(), Failure> {
    let Question { call, flags, numbers, options, text } = question;
    let (name, own_options, work) = CALLS[call];
    let settings = options::parse(&options, name, own_options)?;
    let (arguments, numbers) = numbers[1..].split_at(numbers[0] as usize);
    let (document, objects) = match flags & IS_TEXT {
        0 => (
            None,
            flat::features(numbers, str::from_utf8(&text).ok().filter(|crs| !crs.is_empty())),
        ),
        _ => {
            let document = Document::read(text, &settings.reading);
            (Some(document.map_err(|error| SPELLING.of(error))?), Vec::new())
        }
    };
    let document = document.as_ref();
    let features = document.map_or(&objects[..], Document::features);
    let mut options = settings.options();
    options.stored_as = Some(match (document, features) {
        (Some(document), _) => document.format(),
        (_, [Ok(only)]) if matches!(only.geometry(), Some(Geometry::PointLists(_))) => {
            Format::JsonPoints
        }
        _ => Format::GeoJson,
    });
    NAME.with(|name| {
        let is_in_full = flags & IN_FULL != 0;
        let job = Job { features, document, settings, options, is_in_full, arguments, name };
        if let Some(document) = document {
            answer.tell(&Line::Format(document.format().name()));
            document.warnings().iter().for_each(|warning| answer.warn(&SPELLING.of(warning)));
        }
        work(&job, answer)
    })
}

/// Passes on what the reader mended or assumed in each feature.
pub fn pass_on_warnings(job: &Job, answer: &mut Answer) {
    for feature in job.features.iter().flatten() {
        for warning in feature.warnings() {
            answer.warn(&format!("{}: {}", job.label(feature.index()), SPELLING.of(warning)));
        }
    }
}
