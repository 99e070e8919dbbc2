//! What validity and a near miss add to a finding, in JSON and in words.

use std::fmt::{self, Display};

use crate::Finding;
use serde::Serialize;
use weakly_core::Place;
use weakly_geo::{Flaw, Invalidity};
use weakly_io::{Feature, Geometry};

use super::Spot;
use crate::text::Number;

/// Why a feature is not OGC-valid.
#[derive(Debug, Serialize)]
pub struct Invalid {
    pub kind: &'static str,
    #[serde(flatten)]
    pub spot: Spot,
    #[serde(skip)]
    words: &'static str,
}

impl From<Invalidity> for Invalid {
    fn from(Invalidity { flaw, place, .. }: Invalidity) -> Self {
        let words = match flaw {
            Flaw::TooFewPoints => "a ring or line has too few distinct points, at",
            Flaw::Crossing => "there is a crossing at",
            Flaw::RingTouchesItself => "a ring touches itself at",
            Flaw::SharedEdge => "two rings share an edge from",
            Flaw::HoleOutsideShell => "a hole is outside its shell, at",
            Flaw::NestedHoles => "a hole lies in another hole, at",
            Flaw::NestedShells => "a shell lies in another polygon, at",
            Flaw::DisconnectedInterior => "rings that touch cut the interior in two, at",
            _ => "there is a flaw at",
        };
        Self { kind: flaw.as_str(), spot: place.into(), words }
    }
}

impl Invalid {
    pub fn of(finding: &Finding, feature: Option<&Feature>) -> Option<Self> {
        let unclosed = || Self::unclosed(feature?.geometry()?, feature?.unclosed_ring()?);
        finding.invalidity.map(Self::from).or_else(unclosed)
    }

    /// For a ring that the input left open. The reader has closed it, but GEOS would not.
    pub fn unclosed(geometry: &Geometry, curve: usize) -> Option<Self> {
        let (_, ring) = geometry.curves().nth(curve)?;
        let spot = Place::new(ring.coords()[0], curve, 0).into();
        Some(Self {
            kind: "ring-not-closed",
            spot,
            words: "a ring does not end where it starts, at",
        })
    }
}

impl Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NOT valid: {} {}; `weakly make-valid` mends it", self.words, self.spot)
    }
}

/// The advice for a crossing that is `distance` from a vertex.
pub fn near_miss(distance: f64, geometry: &Geometry) -> String {
    let points = geometry.curves().flat_map(|(_, path)| path.coords());
    let largest = points.fold(0.0, |largest, point| point.x.abs().max(point.y.abs()).max(largest));
    // A round number, at least twice the distance, and well above the error of the snapping itself.
    let snap = format!(
        "1e{}",
        (2.0 * distance).max(16.0 * f64::EPSILON * largest).max(f64::MIN_POSITIVE).log10().ceil()
    );
    let distance = format!("{distance:.1e}").parse().map_or(Number(distance), Number);
    format!(
        "The crossing is only {distance} from a vertex, so rounding may have made it; `weakly make-valid --snap {snap}` removes it."
    )
}
