//! A finding in JSON.

use crate::{Evidence, Finding, Orders};
use geo_types::Coord;
use serde::{Serialize, Serializer};
use weakly_core::Piece;

use super::spot::point;
use super::{Invalid, Reason, Spot, Stretch, verdict_name};

#[derive(Debug, Serialize)]
pub struct FindingRecord<'a> {
    verdict: &'static str,
    #[serde(flatten)]
    contact: Option<Spot>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<Explained>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Witness<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    valid: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    invalid: Option<Invalid>,
}

impl<'a> FindingRecord<'a> {
    /// `validity` is there if it was asked for.
    pub fn of(finding: &'a Finding, validity: Option<Option<Invalid>>) -> Self {
        let reason = Reason::of(finding).map(|reason| Explained {
            reason,
            near_vertex: finding.near_miss,
            pieces: finding.evidence.as_ref().map(Pieces::of),
        });
        Self {
            verdict: verdict_name(finding),
            contact: Spot::of(finding).filter(|_| reason.is_none()),
            reason,
            witness: finding.witness.as_ref().map(Witness),
            valid: validity.as_ref().map(Option::is_none),
            invalid: validity.flatten(),
        }
    }
}

#[derive(Debug, Serialize)]
struct Explained {
    #[serde(flatten)]
    reason: Reason,
    #[serde(skip_serializing_if = "Option::is_none")]
    near_vertex: Option<f64>,
    #[serde(flatten)]
    pieces: Option<Pieces>,
}

#[derive(Debug, Serialize)]
struct Pieces {
    pieces: Vec<Run>,
    minimal: bool,
}

#[derive(Debug, Serialize)]
struct Run {
    curve: usize,
    start: usize,
    edges: usize,
    closed: bool,
}

impl Pieces {
    fn of(evidence: &Evidence) -> Self {
        let run = |&(Piece { curve, start, edges, closed }, _): &(Piece, usize)| Run {
            curve,
            start,
            edges,
            closed,
        };
        Self { pieces: evidence.pieces.iter().map(run).collect(), minimal: evidence.is_minimal }
    }
}

#[derive(Debug)]
struct Witness<'a>(&'a Orders);

/// A segment with its passes.
#[derive(Debug, Serialize)]
struct Overlap {
    #[serde(serialize_with = "point")]
    from: Coord,
    #[serde(serialize_with = "point")]
    to: Coord,
    strands: Vec<(usize, usize)>,
}

impl Serialize for Witness<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let overlap = |(stretch, strands)| match stretch {
            Stretch::Segment(from, to) => Some(Overlap { from, to, strands }),
            Stretch::Edge(_) => None,
        };
        let edge = |(stretch, strands)| match stretch {
            Stretch::Edge(name) => Some((name, strands)),
            Stretch::Segment(..) => None,
        };
        match self.0 {
            Orders::Overlaps(_) => serializer.collect_seq(self.0.rows().filter_map(overlap)),
            Orders::Edges(_) => serializer.collect_map(self.0.rows().filter_map(edge)),
        }
    }
}
