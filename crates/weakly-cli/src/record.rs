//! What the reports of all commands share: which feature, and which place in it.

use std::fmt::{self, Display};

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use weakly::Location;
use weakly::core::{Fault, Place};
use weakly::geo_types::Coord;
use weakly::io::Feature;

use crate::Status;
use crate::console::{Messages, Remark};
use crate::input::FileName;

/// Names a feature, or with no index a whole file.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub file: &'a FileName,
    pub index: Option<usize>,
    pub feature: Option<&'a Feature>,
}

impl Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file.fmt(f)?;
        self.index.iter().try_for_each(|index| write!(f, " #{index}"))?;
        match self.feature.map(|feature| (feature.name(), feature.id())) {
            Some((Some(name), Some(id))) => write!(f, " ({name}, id {id})"),
            Some((Some(name), None)) => write!(f, " ({name})"),
            Some((None, Some(id))) => write!(f, " (id {id})"),
            _ => Ok(()),
        }
    }
}

/// What only some features have.
#[derive(Serialize)]
struct Extras<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
}

/// Adds the members of a struct to the JSON object that `line` has begun.
fn add_members(line: &mut Vec<u8>, members: impl Serialize) {
    let start = line.len();
    serde_json::to_writer(&mut *line, &members).expect("every key is a string");
    line.pop();
    line[start] = b',';
    if line.len() == start + 1 {
        line.pop();
    }
}

#[derive(Serialize)]
struct Failure<'a> {
    error: &'a str,
}

impl Label<'_> {
    pub fn write_json(&self, body: impl Serialize, messages: &mut Messages) {
        self.start_json(&mut messages.results);
        add_members(&mut messages.results, body);
        messages.results.extend_from_slice(b"}\n");
    }

    /// The same with a body that is JSON already, each member after a comma.
    #[inline]
    pub fn write_members(&self, members: &[u8], messages: &mut Messages) {
        self.start_json(&mut messages.results);
        messages.results.extend_from_slice(members);
        messages.results.extend_from_slice(b"}\n");
    }

    fn start_json(&self, line: &mut Vec<u8>) {
        line.extend_from_slice(self.file.json_start.as_bytes());
        if let Some(index) = self.index {
            line.extend_from_slice(br#","index":"#);
            serde_json::to_writer(&mut *line, &index).expect("it is a number");
        }
        if let Some(feature) = self
            .feature
            .filter(|it| it.id().is_some() || it.name().is_some() || !it.warnings().is_empty())
        {
            let id = feature.id().and_then(|id| RawValue::from_string(id.to_json()).ok());
            add_members(line, Extras { id, name: feature.name(), warnings: feature.warnings() });
        }
    }

    pub fn pass_on_warnings(&self, messages: &mut Messages) {
        let warnings = self.feature.into_iter().flat_map(Feature::warnings);
        messages
            .remarks
            .extend(warnings.map(|warning| Remark::Warning(format!("{self}: {warning}"))));
    }

    /// In JSON an error is a result like any other. A whole file's is worth saying aloud as well.
    pub fn report_error(&self, error: &str, json: bool, messages: &mut Messages) {
        messages.status = Status::Error;
        if json {
            self.write_json(Failure { error }, messages);
        }
        if !json || self.index.is_none() {
            messages.remarks.push(Remark::Error(format!("{self}: {error}")));
        }
    }
}

fn location<S: Serializer>(at: &Location, serializer: S) -> Result<S::Ok, S::Error> {
    match at {
        Location::Point(at) => point(at, serializer),
        Location::Node(name) => name.serialize(serializer),
        Location::MeshVertex(number) => number.serialize(serializer),
        other => serializer.collect_str(other),
    }
}

/// Whole numbers are written without a fraction, as the input most likely had them.
pub fn point<S: Serializer>(point: &Coord, serializer: S) -> Result<S::Ok, S::Error> {
    let number = |value: f64| match value.fract() == 0.0 && value.abs() < 1e15 {
        true => Some((value as i64).into()),
        false => serde_json::Number::from_f64(value),
    };
    [number(point.x), number(point.y)].serialize(serializer)
}

#[derive(Clone, Debug, Serialize)]
pub struct Spot {
    #[serde(serialize_with = "location")]
    pub at: Location,
    pub curve: usize,
    pub edge: usize,
}

impl From<Place<Coord>> for Spot {
    fn from(Place { at, curve, edge, .. }: Place<Coord>) -> Self {
        Self { at: Location::Point(at), curve, edge }
    }
}

impl From<&Place<Location>> for Spot {
    fn from(place: &Place<Location>) -> Self {
        Self { at: place.at.clone(), curve: place.curve, edge: place.edge }
    }
}

impl Spot {
    /// What the input calls its curves and their edges.
    pub fn nouns(&self) -> [&'static str; 2] {
        if matches!(self.at, Location::Point(_)) { ["curve", "edge"] } else { ["walk", "step"] }
    }
}

impl Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [curve, edge] = self.nouns();
        write!(f, "{} [{curve} {}, {edge} {}]", self.at, self.curve, self.edge)
    }
}

/// Why a feature is not weakly simple.
#[derive(Clone, Debug, Serialize)]
pub struct Reason {
    #[serde(serialize_with = "kind")]
    pub kind: Fault,
    #[serde(flatten)]
    pub spot: Spot,
}

fn kind<S: Serializer>(fault: &Fault, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(fault.as_str())
}

impl Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match self.kind {
            Fault::EdgesCross => "two edges cross at",
            Fault::CrossAtVertex => "two passes cross at",
            Fault::CrossAlongOverlap => {
                "passes run together and cannot part without crossing, near"
            }
            Fault::WoundTooOften => {
                "a ring goes round more often than it can without crossing, through"
            }
            Fault::SharedOneSidedCycle => "two curves must cross on the one-sided cycle through",
            _ => "there is a crossing near",
        };
        write!(f, "{fault} {}", self.spot)
    }
}
