//! Sections 3, 5 and 6 of the paper: expand every node, then useful segments until only cycles remain.

mod cycles;
mod disc;
mod expand;
mod index;
mod journal;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use index::End;
use index::SegmentId;
use journal::{Journal, NoJournal, Record};
use state::State;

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

pub(crate) fn decide(input: &Input) -> Result<(), Obstruction> {
    reduce(input, &mut NoJournal).map(drop)
}

/// Decides, and for a "yes" puts the strands of every input segment in order.
pub(crate) fn arrange(input: &Input) -> Result<Orders, Obstruction> {
    let mut journal = Journal::default();
    let mut state = reduce(input, &mut journal)?;
    journal.replay(&mut state);
    Ok(Orders { state, step_count: input.steps.len() as u32 })
}

fn reduce<R: Record>(input: &Input, journal: &mut R) -> Result<State, Obstruction> {
    let mut state = State::new(input);
    let mut disc = disc::Disc::default();
    expand::all_nodes(&mut state, &mut disc, input)?;
    expand::useful_segments(&mut state, &mut disc, journal, input.twisted.len())?;
    cycles::check(&mut state, R::WANTS_ORDERS)?;
    tracing::trace!(steps = input.steps.len(), strands_visited = state.strands_visited);
    Ok(state)
}

pub(crate) struct Orders {
    state: State,
    step_count: u32,
}

impl Orders {
    /// The steps along an input segment, counter-clockwise round its first end.
    pub(crate) fn steps_along(&self, segment: SegmentId) -> impl Iterator<Item = u32> {
        // Later strands are the way back along open walks.
        let numbers = self.state.strands_of(segment).map(|strand| strand.index() as u32);
        numbers.filter(|&step| step < self.step_count)
    }
}
