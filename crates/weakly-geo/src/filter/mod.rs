//! Finds the few edges that may touch another, or two that cross, without a sweep.

pub(crate) mod boxes;
mod coarse;
mod crossing;
mod pairs;
mod suspects;

pub(crate) use crossing::Crossing;
pub(crate) use pairs::{Judge, PairSearch};
pub(crate) use suspects::{KEPT_VERTICES, Suspects, Telltale, all_edges};
