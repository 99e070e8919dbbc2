//! Which feature a report is about, and the lines that any feature may get.

use std::fmt::{self, Display};
use std::path::Path;

use serde::Serialize;
use serde_json::value::RawValue;
use weakly_io::Feature;

use super::{Messages, Remark, Status};
use crate::settings::Spelling;

/// How a run reports its features.
#[derive(Clone, Copy, Debug, Default)]
pub struct Manner {
    /// A line of JSON for each feature, in the place of words.
    pub json: bool,
    /// Words for every feature, and not only for those that need attention.
    pub verbose: bool,
    /// Whether features are made to fit one another.
    pub is_layer: bool,
    pub spelling: Spelling,
}

/// An input's name. It displays as messages have it.
#[derive(Clone, Debug)]
pub struct FileName {
    spoken: String,
    /// How each line of JSON about the file begins, escaped once for all of them.
    json_start: String,
}

impl FileName {
    /// `-` is standard input.
    pub fn of(path: &Path) -> Self {
        let given = path.to_string_lossy();
        let json_start = format!(r#"{{"file":{}"#, serde_json::Value::from(&*given));
        Self {
            spoken: if given == "-" { "standard input".into() } else { given.into() },
            json_start,
        }
    }
}

impl Display for FileName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spoken)
    }
}

/// Names a feature, or with no index a whole file.
#[derive(Clone, Copy, Debug)]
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

    #[inline]
    pub fn pass_on_warnings(&self, spelling: Spelling, messages: &mut Messages) {
        for warning in self.feature.map_or(&[][..], Feature::warnings) {
            messages.remarks.push(Remark::Warning(format!("{self}: {}", spelling.of(warning))));
        }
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
