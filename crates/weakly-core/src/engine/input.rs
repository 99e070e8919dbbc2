//! What the engine is given, and how it says no.

use super::index::End;
use crate::Fault;

/// Walks in a densely numbered graph. Segment `s` has the ends `2s` and `2s + 1`.
#[derive(Default)]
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
