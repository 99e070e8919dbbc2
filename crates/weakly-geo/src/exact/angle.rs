//! The order of rays round a point.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use geo_types::Coord;

use super::{orientation, precedes};

/// Going counter-clockwise round `at` from the ray to `start`, whether that to `a` comes before that to `b`. `None` if two
/// of the three have one direction.
#[inline]
pub(crate) fn comes_first(at: Coord, start: Coord, a: Coord, b: Coord) -> Option<bool> {
    match half_turns(at, start, a)?
        .cmp(&half_turns(at, start, b)?)
        .then_with(|| orientation(at, b, a))
    {
        Less => Some(true),
        Equal => None,
        Greater => Some(false),
    }
}

/// How the angle from one ray to another compares with half a turn. `None` if it is zero.
#[inline]
pub(crate) fn half_turns(at: Coord, start: Coord, end: Coord) -> Option<Ordering> {
    let side = orientation(at, end, start);
    (side != Equal || precedes(start, at) != precedes(end, at)).then_some(side)
}
