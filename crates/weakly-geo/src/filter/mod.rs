//! Finds the few edges that may touch another, or two that cross, without a sweep.

pub(crate) mod boxes;
mod coarse;
mod crossing;
mod pairs;
mod suspects;

pub(crate) use crossing::Crossing;
pub(crate) use pairs::{Judge, KEPT_VERTICES, PairSearch};
pub(crate) use suspects::{Suspects, Telltale, all_edges};
