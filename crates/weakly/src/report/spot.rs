//! A place in a feature, and what is wrong there.

use std::fmt::{self, Display};

use geo_types::Coord;
use serde::{Serialize, Serializer};
use weakly_core::{Fault, Place};

use crate::{Finding, Location};

fn location<S: Serializer>(at: &Location, serializer: S) -> Result<S::Ok, S::Error> {
    match at {
        Location::Point(at) => point(at, serializer),
        Location::Node(name) => name.serialize(serializer),
        Location::MeshVertex(number) => number.serialize(serializer),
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
    /// Where the feature crosses itself, or else touches itself.
    pub fn of(finding: &Finding) -> Option<Self> {
        finding.report.as_ref()?.place().map(Self::from)
    }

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

impl Reason {
    pub fn of(finding: &Finding) -> Option<Self> {
        Some(Self { kind: finding.report.as_ref()?.fault()?, spot: Spot::of(finding)? })
    }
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
