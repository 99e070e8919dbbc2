//! What the engine is given, and how it says no.

use std::ops::Range;

use super::index::End;
use crate::Fault;

/// Walks in a densely numbered graph. Segment `s` has the ends `2s` and `2s + 1`.
#[derive(Clone, Default)]
pub(crate) struct Input {
    /// For each step of each walk, the segment end that it leaves by.
    pub(crate) steps: Vec<End>,
    /// For each walk, where its steps end and whether it is closed.
    pub(crate) walk_ends: Vec<(u32, bool)>,
    /// For each segment.
    pub(crate) twisted: Vec<bool>,
    /// All segment ends, grouped by node and counter-clockwise in each group.
    pub(crate) ports: Vec<End>,
    /// Where each node's group starts, and where the last ends.
    pub(crate) node_bounds: Vec<u32>,
}

impl Input {
    pub(crate) fn steps_of(&self, walk: usize) -> Range<usize> {
        let start = walk.checked_sub(1).map_or(0, |before| self.walk_ends[before].0);
        start as usize..self.walk_ends[walk].0 as usize
    }

    /// The walk and the step that first run along the segment of `end`.
    pub(crate) fn first_step_along(&self, end: End) -> (usize, usize) {
        let along = |steps: &[End]| steps.iter().position(|step| step.segment() == end.segment());
        (self.walks().enumerate())
            .find_map(|(walk, (steps, _))| Some((walk, along(steps)?)))
            .expect("every segment was numbered for a step")
    }

    /// The ports of each node.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &[End]> {
        self.node_bounds
            .windows(2)
            .map(|bounds| &self.ports[bounds[0] as usize..bounds[1] as usize])
    }

    pub(crate) fn walks(&self) -> impl Iterator<Item = (&[End], bool)> {
        let mut start = 0;
        self.walk_ends.iter().map(move |&(end, closed)| {
            (&self.steps[std::mem::replace(&mut start, end) as usize..end as usize], closed)
        })
    }
}

/// Why the walks are not weakly simple.
#[derive(Debug)]
pub(crate) struct Obstruction {
    pub(crate) fault: Fault,
    /// An end of an input segment, at the node where the fault shows.
    pub(crate) origin: End,
}
