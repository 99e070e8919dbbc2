//! Finds the few edges that may touch another, or two that cross, without a sweep.

pub(crate) mod boxes;
mod buffers;
mod coarse;
mod crossing;
mod distance;
mod pairs;
mod star;
mod suspects;

pub(crate) use buffers::with_outline;
pub(crate) use crossing::{Crossing, ROUNDING_DISTANCE};
pub(crate) use distance::distance;
pub(crate) use pairs::{Judge, PairSearch};
pub(crate) use star::{is_star, is_star_with_clearance};
pub(crate) use suspects::{Suspects, Telltale, all_edges};
