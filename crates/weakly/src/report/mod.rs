//! What was found in a feature, or done to it: in JSON and in words. Nothing here prints.

mod action;
mod coverage;
mod finding_json;
mod finding_words;
mod label;
mod notes;
mod spot;
mod validity;

pub use action::{Action, Cause, unchanged};
pub use coverage::{Names, advise_on_layer, on_several_layers};
pub use finding_json::FindingRecord;
pub use finding_words::{describe, describe_surface};
pub use label::{FileName, Label, Manner};
pub use notes::{WithNotes, describe_note, setting};
pub use spot::{Reason, Spot};
pub use validity::Invalid;
use weakly_core::Verdict;
use weakly_geo::Error;

use crate::Finding;
pub use crate::judge::Stretch;
use crate::settings::Spelling;

/// A line for people. It may hold text from the input as it stood there, control characters included.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// What was done, or left undone as the repair promises.
    Note(String),
    /// Something was guessed or dropped.
    Warning(String),
    /// A feature could not be read, mended or stored.
    Error(String),
}

/// It displays as the command prints it, with control characters spelt out.
impl std::fmt::Display for Remark {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (label, text) = match self {
            Self::Note(text) => ("", text),
            Self::Warning(text) => ("warning: ", text),
            Self::Error(text) => ("error: ", text),
        };
        write!(f, "{label}{}", crate::text::Printable(text))
    }
}

/// How a run went, as the command's exit code. The worst that applies counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Good = 0,
    SomeBad = 1,
    Error = 2,
}

/// What one batch of features has to say. Workers fill it, and it is shown in order.
#[derive(Debug, Default)]
pub struct Messages {
    /// Whole lines, for standard output.
    pub results: Vec<u8>,
    pub remarks: Vec<Remark>,
    pub status: Status,
}

pub fn verdict_name(finding: &Finding) -> &'static str {
    finding.verdict().map_or("empty", Verdict::as_str)
}

/// The error, with the option or the repair that would help.
pub fn advise(error: impl Into<crate::Error>, spelling: Spelling) -> String {
    let error = error.into();
    let advice = match error {
        crate::Error::Shape(Error::TooManyCuts { .. }) => {
            "--max-cuts raises it, if there is memory for that"
        }
        crate::Error::Shape(Error::TooTangled { .. }) => {
            "--max-cuts raises it, and a small --snap untangles edges that nearly coincide"
        }
        crate::Error::Shape(Error::NotWeaklySimple { .. }) => MENDS_CROSSINGS,
        crate::Error::Shape(Error::OffTheGlobe(_) | Error::NotInDegrees) => {
            "--antimeridian and --wide need degrees, with the longitude first"
        }
        crate::Error::Shape(Error::TooFewVertices { .. } | Error::TooManyConditions { .. }) => {
            PERTURB_INSTEAD
        }
        _ => return error.to_string(),
    };
    format!("{error}; {}", spelling.of(advice))
}

/// As [`advise`], for an error of this repair.
pub fn advise_on(repair: crate::Repair, error: Error, spelling: Spelling) -> String {
    match (repair, error) {
        (crate::Repair::Nudge { .. }, Error::NoRoom { .. }) => {
            format!("{error}; {}", spelling.of(PERTURB_INSTEAD))
        }
        _ => advise(error, spelling),
    }
}

const PERTURB_INSTEAD: &str = "try `weakly repair --method perturb`, which adds vertices";

const MENDS_CROSSINGS: &str = "`weakly make-valid` mends polygons that cross";

/// For a feature with an edge that may go either way round the globe.
pub const TWO_READINGS: &str = "it seems to cross the antimeridian, and was taken as planar; \
    `weakly make-valid --antimeridian` cuts it at 180°, and --wide says that it really is that wide";
