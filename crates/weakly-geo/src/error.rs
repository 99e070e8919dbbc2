//! Why a shape could not be judged or repaired.

use crate::{Fault, Place};

/// Why a shape could not be judged or repaired. Curves and vertices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN or infinite.
    #[error("vertex {vertex} of curve {curve} is not finite")]
    NotFinite {
        /// The curve.
        curve: usize,
        /// The vertex.
        vertex: usize,
    },
    /// An integer coordinate has no exact `f64`. It is refused, because rounding could change the verdict.
    #[error(
        "vertex {vertex} of curve {curve} has an integer coordinate that f64 cannot hold exactly"
    )]
    Inexact {
        /// The curve.
        curve: usize,
        /// The vertex.
        vertex: usize,
    },
    /// The shape has too many vertices, given or made by cutting edges.
    #[error("the shape has more than {limit} vertices, which is the limit")]
    TooLarge {
        /// The most vertices that one shape may have.
        limit: usize,
    },
    /// Overlapping edges would have to be cut at too many vertices that lie on them.
    #[error("overlapping edges would need {needed} cuts, and the limit is {limit}")]
    TooManyCuts {
        /// How many cuts it would take.
        needed: u64,
        /// The limit, which [`Checker::with_max_cuts`](crate::Checker::with_max_cuts) sets.
        limit: u64,
    },
    /// The shape is not weakly simple, and the call needs one that is.
    #[error("the shape is not weakly simple: {fault} at ({:?}, {:?})", place.at.x, place.at.y)]
    NotWeaklySimple {
        /// The kind of fault.
        fault: Fault,
        /// Where it is.
        place: Place,
    },
    /// There are too few `f64` values near a contact to pull the curves apart.
    #[error("doubles leave no room to pull the curves apart near ({:?}, {:?})", place.at.x, place.at.y)]
    NoRoom {
        /// The contact.
        place: Place,
    },
    /// A witness does not prove the shape weakly simple.
    #[error("the witness does not hold")]
    InvalidWitness,
    /// An epsilon, a spacing, a grid size or a snapping distance is not a positive finite number.
    #[error("a distance must be positive and finite, not {0}")]
    InvalidDistance(f64),
    /// Mending a shape would take too many crossings and cuts.
    #[error(
        "edges cross or overlap so often that mending them would take more than the limit of {limit} cuts"
    )]
    TooTangled {
        /// The limit, which [`Checker::with_max_cuts`](crate::Checker::with_max_cuts) sets.
        limit: u64,
    },
    /// A coordinate has no finite value on the grid.
    #[error("the coordinate {0:e} is out of the grid's range")]
    OutOfRange(f64),
    /// The shape was to be taken as longitudes and latitudes, and this point cannot be one.
    #[error("({:?}, {:?}) is out of range for a longitude and a latitude", .0.x, .0.y)]
    OffTheGlobe(geo_types::Coord),
    /// The shape was to be taken as longitudes and latitudes, and its file says that it is not.
    #[error(
        "the coordinates are not degrees, as the CRS is projected or the format is not for maps"
    )]
    NotInDegrees,
    /// A repair failed its own exact check, and was not returned. This is a bug in Weakly.
    #[error("the repair failed its own check near ({:?}, {:?}); this is a bug", place.at.x, place.at.y)]
    FailedCheck {
        /// Where the result was not valid.
        place: Place,
    },
    /// Without its repeats a ring has fewer than three vertices, or a line only one, so no nudge makes it simple.
    #[error("the curve at ({:?}, {:?}) has too few vertices to be simple", place.at.x, place.at.y)]
    TooFewVertices {
        /// The curve's first vertex.
        place: Place,
    },
    /// So many overlapping edges depend on each other that the solver would take too long to nudge them.
    #[error("the overlaps near ({:?}, {:?}) would take the solver past its limit of {limit} conditions", place.at.x, place.at.y)]
    TooManyConditions {
        /// The most conditions in one linear program. Several programs count by the root of the sum of their squares.
        limit: usize,
        /// A vertex of the largest program.
        place: Place,
    },
    /// So many lanes meet at the nodes of a network that judging it would take too long.
    #[error(
        "too many lanes meet along curve {curve}: judging the network would pass the limit of {limit} units of work"
    )]
    TooMuchWork {
        /// As in [`weakly_core::Error::TooMuchWork`].
        limit: u64,
        /// A curve that comes to where the work stopped.
        curve: usize,
    },
}

impl Error {
    /// `Ok` for a report that says simple or weakly simple.
    pub(crate) fn unless_weakly_simple(report: &crate::Report) -> Result<(), Self> {
        match (report.fault(), report.place()) {
            (Some(fault), Some(&place)) => Err(Self::NotWeaklySimple { fault, place }),
            _ => Ok(()),
        }
    }

    pub(crate) fn unless_positive(distance: f64) -> Result<f64, Self> {
        if distance > 0.0 && distance.is_finite() {
            Ok(distance)
        } else {
            Err(Self::InvalidDistance(distance))
        }
    }

    /// The walks that this crate builds are connected, so only their size can be refused.
    pub(crate) fn from_core(error: weakly_core::Error) -> Self {
        match error {
            weakly_core::Error::TooLong { limit } => Self::TooLarge { limit },
            weakly_core::Error::TooMuchWork { limit, walk, .. } => {
                Self::TooMuchWork { limit, curve: walk }
            }
            other => unreachable!("the image graph is malformed: {other}"),
        }
    }
}
